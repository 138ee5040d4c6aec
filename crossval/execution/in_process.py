"""Put instances to a function in this very process, where a debugger sees it and no limit is enforced."""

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
    """Turn `os._exit` into `SystemExit`, except in these threads and in a process that the solver forks."""
    real, ours = os._exit, os.getpid()

    def leave(status: int) -> NoReturn:
        if os.getpid() == ours and threading.current_thread() not in except_in:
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
    """The code objects of the signal handlers that are installed now."""
    return {getattr(signal.getsignal(number), "__code__", None) for number in signal.valid_signals()}


@dataclass(frozen=True, kw_only=True)
class InProcessRunner(SolverRunner):
    """Asks the user's one function, and the built-in solvers, without ever starting a sandbox."""

    caller: Caller
    _wall_times: list[float] = field(default_factory=lambda: [0.0])
    _callers_threads: set[threading.Thread] = field(default_factory=_other_threads)
    _callers_handlers: set[object] = field(default_factory=_signal_handlers)
    """A test runner enforces its time limit from such a thread or handler, which is there before the first call."""

    def _is_the_functions_failure(self, error: BaseException) -> bool:
        """False for an exception that is meant to stop the caller, such as Ctrl-C or a test runner's timeout."""
        if any(frame.f_code in self._callers_handlers for frame, _ in traceback.walk_tb(error.__traceback__)):
            return False
        # SystemExit would end the tests, and pytest's skip and xfail would excuse them.
        return isinstance(error, Exception | SystemExit) or type(error).__name__ in ("Skipped", "XFailed")

    @contextlib.contextmanager
    def fresh(self, solver: SolverSpec) -> Iterator[SolverRunner]:
        """There is no other process, so whatever the function remembers stays."""
        yield self

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        # Finding the living children takes longer than a quick answer, so it is done only after a long one.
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
