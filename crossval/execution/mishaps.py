"""Record which built-in solver failed when a batch of instances is solved in a single call to a child process.

The built-in solvers share one sandbox (a supervised child process). A batch loses all its results if that process dies
or is killed. The solvers are then asked again one by one, but the failure may not happen a second time. The first
failure is therefore saved as a `Mishap`, and is used as that solver's answer.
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
    """A record of one built-in solver's failure, such as a crash or a timeout, on one instance of a run.

    `case` is the instance's number in the run, `solver` is the solver's name, and `answer` describes the failure.
    """

    case: int
    solver: str
    answer: Answer
    seconds: float


def _too_late(timeout: float) -> Answer:
    return Answer("timeout", message=f"no answer within {timeout:g} s")


@dataclass
class WatchedAsk:
    """A callable that runs built-in solvers on one instance inside their child process, and records their failures.

    Before each solver starts, its name is written to shared memory. If the process dies, crossval can then tell which
    solver was running. `case` is the instance's number in the run, and `timeout` is the time limit in seconds for each
    answer.
    """

    case: int
    timeout: float
    mishaps: list[Mishap] = field(default_factory=list)
    """The solver failures so far that did not kill the process, such as exceptions and late answers."""

    def __call__(self, solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if not ensure_loaded(solver):  # the caller retries each solver separately, which reports the reason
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
    """Return a record that blames the solver that was running when the child process died or timed out.

    Before each solver starts, the process writes a `note` such as "17 cpsat 5021.3": the instance's number, the
    solver's name and the start time. Return None if no solver is to blame, for example because none was running.
    """
    if not note:
        return None
    case, solver, started = note.split()
    seconds = time.monotonic() - float(started)
    if isinstance(error, TimedOut):  # earlier answers in the batch may have used up the batch's time
        return Mishap(int(case), solver, _too_late(timeout), timeout) if seconds > timeout else None
    if error.code == -signal.SIGTERM:  # a job scheduler such as Slurm sends SIGTERM to every process of a job
        return None
    return Mishap(int(case), solver, Answer("error", message=str(error), signature="died"), seconds)
