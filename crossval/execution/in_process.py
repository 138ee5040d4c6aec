"""Call a user's solver function in the current process, where a debugger works but no time or memory limit applies."""

import contextlib
import os
import signal
import threading
import time
import traceback
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NoReturn

from crossval.execution.in_sandbox import call_function, failure
from crossval.execution.sandbox import TICK
from crossval.execution.solver_runner import SolverRunner
from crossval.execution.usage import own_processor_seconds, seconds_without_living_children
from crossval.selection.calls import Caller
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer


@contextlib.contextmanager
def _no_exit(except_in: Collection[threading.Thread]) -> Iterator[None]:
    """Make `os._exit` raise `SystemExit` inside the `with` block, so that a solver cannot end the process.

    `os._exit` still works normally in the threads `except_in`, and in any child process that the solver forks.
    """
    real, own_pid = os._exit, os.getpid()

    def leave(status: int) -> NoReturn:
        if os.getpid() == own_pid and threading.current_thread() not in except_in:
            raise SystemExit(status)
        real(status)

    os._exit = leave
    try:
        yield
    finally:
        os._exit = real


def _other_threads() -> set[threading.Thread]:
    return set(threading.enumerate()) - {threading.current_thread()}


def _signal_handlers() -> set[object]:
    """Return the code objects of the Python signal handlers that are currently installed."""
    return {getattr(signal.getsignal(number), "__code__", None) for number in signal.valid_signals()}


@dataclass(frozen=True, kw_only=True)
class InProcessRunner(SolverRunner):
    """A solver runner that calls the user's function and the built-in solvers directly, without any subprocess.

    `assert_solver` uses this runner. It can test only one function, and the field `caller` is the wrapper that calls
    that function.
    """

    caller: Caller
    _wall_times: list[float] = field(default_factory=lambda: [0.0])
    _callers_threads: set[threading.Thread] = field(default_factory=_other_threads)
    _callers_handlers: set[object] = field(default_factory=_signal_handlers)
    """The code objects of the signal handlers that were installed before the user's function was first called.

    A test runner such as pytest-timeout may raise its timeout from one of these handlers. An exception with such a
    handler in its traceback must stop the test, and is not recorded as the solver's error. (A test runner may instead
    end the test from a thread, which `_callers_threads` allows for.)
    """

    def _is_the_functions_failure(self, error: BaseException) -> bool:
        """Return whether `error`, raised during a call of the user's function, counts as a failure of that function.

        The result is False for an exception that is meant to stop the whole program or test, such as
        `KeyboardInterrupt` or a test runner's timeout.
        """
        if any(frame.f_code in self._callers_handlers for frame, _ in traceback.walk_tb(error.__traceback__)):
            return False
        # These count as failures because SystemExit would end the test session, and pytest's skip and xfail would let
        # the test pass unchecked.
        return isinstance(error, Exception | SystemExit) or type(error).__name__ in ("Skipped", "XFailed")

    @contextlib.contextmanager
    def fresh(self, solver: SolverSpec) -> Iterator[SolverRunner]:
        """Yield this same runner, because an in-process runner cannot give the solver a new process.

        Any state that the user's function keeps between calls, such as a cache, therefore survives.
        """
        yield self

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        # Measuring running child processes takes longer than a quick answer, so they are measured only if the previous
        # answer was slow.
        clock = own_processor_seconds if self._wall_times[-1] > TICK else seconds_without_living_children
        before, started = clock(), time.perf_counter()
        try:
            with _no_exit(except_in=self._callers_threads):
                answer = call_function(solver, self.caller, instance, most)
        except BaseException as error:
            if not self._is_the_functions_failure(error):
                raise
            answer = failure(error)
        self._wall_times.append(time.perf_counter() - started)
        return replace(answer, processor_seconds=clock() - before), self._wall_times[-1]
