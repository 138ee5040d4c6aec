"""Put instances to a function in this very process, where a debugger sees it and no limit is enforced."""

import contextlib
import os
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NoReturn

from crossval.execution.in_sandbox import call_function, failure
from crossval.execution.sandbox import TICK
from crossval.execution.solver_runner import SolverRunner
from crossval.execution.usage import own_processor_seconds
from crossval.selection.calls import Caller
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer


@contextlib.contextmanager
def _no_exit() -> Iterator[None]:
    """Turn `os._exit` into `SystemExit`, except in a process that the solver forks."""
    real, ours = os._exit, os.getpid()

    def leave(status: int) -> NoReturn:
        if os.getpid() == ours:
            raise SystemExit(status)
        real(status)

    os._exit = leave
    try:
        yield
    finally:
        os._exit = real


def _seconds_without_living_children() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


@dataclass(frozen=True, kw_only=True)
class InProcessRunner(SolverRunner):
    """Asks the user's one function, and the built-in solvers, without ever starting a sandbox."""

    caller: Caller
    _wall_times: list[float] = field(default_factory=lambda: [0.0])

    @contextlib.contextmanager
    def fresh(self, solver: SolverSpec) -> Iterator[SolverRunner]:
        """There is no other process, so whatever the function remembers stays."""
        yield self

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        # Finding the living children takes longer than a quick answer, so it is done only after a long one.
        clock = own_processor_seconds if self._wall_times[-1] > TICK else _seconds_without_living_children
        before, started = clock(), time.perf_counter()
        try:
            with _no_exit():
                answer = call_function(solver, self.caller, instance, most)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # SystemExit would end the tests, and pytest.skip would excuse them
            answer = failure(error)
        self._wall_times.append(time.perf_counter() - started)
        return replace(answer, processor_seconds=clock() - before), self._wall_times[-1]
