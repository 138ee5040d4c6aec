"""Find out which built-in solver failed when many answers are computed in one call into their shared sandbox.

Such a call loses its results if the process dies or is killed. The solvers are then asked again one by one, but a
failure need not happen twice. The first failure is therefore kept as a `Mishap`, and stands for that solver's answer.
"""

import signal
import time
from dataclasses import dataclass, field
from typing import NamedTuple

from crossval.execution.in_sandbox import ask_here, ensure_loaded
from crossval.execution.sandbox import Died, TimedOut
from crossval.execution.supervisor import leave_note
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance
from solvers.interface import Answer


class Mishap(NamedTuple):
    """A built-in solver's failure to answer the case with this number."""

    case: int
    solver: str
    answer: Answer
    seconds: float


def _too_late(timeout: float) -> Answer:
    return Answer("timeout", message=f"no answer within {timeout:g} s")


@dataclass
class WatchedAsk:
    """Asks built-in solvers one case inside their sandbox, and leaves a note of which solver is running."""

    case: int
    timeout: float
    mishaps: list[Mishap] = field(default_factory=list)
    """The failures that the process survived."""

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if not ensure_loaded(solver):  # the caller then asks one by one, which reports the reason
            return Answer("error"), 0.0
        leave_note(f"{self.case} {solver.name} {time.monotonic()}")
        answer, seconds = ask_here(solver, instance, most)
        leave_note("")
        if seconds > self.timeout:
            answer = _too_late(self.timeout)
        if answer.status not in ("whole", "skipped"):
            self.mishaps.append(Mishap(self.case, solver.name, answer, seconds))
        return answer, seconds


def fatal_mishap(error: Died | TimedOut, note: str, timeout: float) -> Mishap | None:
    """The failure of the solver that was running when its sandbox ended, or None if no solver is to blame."""
    if not note:
        return None
    case, solver, started = note.split()
    seconds = time.monotonic() - float(started)
    if isinstance(error, TimedOut):  # the other answers of the call may have used up its time
        return Mishap(int(case), solver, _too_late(timeout), timeout) if seconds > timeout else None
    if error.code == -signal.SIGTERM:  # a batch system sends it to every process of a job
        return None
    return Mishap(int(case), solver, Answer("error", message=str(error), signature="died"), seconds)
