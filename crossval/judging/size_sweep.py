"""Take solvers through ever larger counts or coordinates, for as long as each stays quick.

Nobody asked for these sizes, so a solver that exceeds its time, memory or stack on them is only taken no further.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from crossval.documents import CutReason, CutShort
from crossval.execution.size_cutoff import SizeCutoff
from crossval.judging.evidence import Ask
from crossval.judging.examination import Examination, examine
from crossval.judging.verdicts import EXHAUSTED, Result
from crossval.limits import TIMEOUT
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import THREE_ONLY, Answer

NOT_SWEPT = "the largest sizes go only to solvers that can take them and stay quick"

UNCHECKED_IN_A_ROW = 3
"""So many errors or skips end a solver's sweep."""
BUILT_IN_NANOSECONDS = 20_000_000
"""A built-in solver goes by its own estimate instead of a measurement, so that a seed always gives the same run."""
MOST_COINS = 10_000
"""In a solution that is given as the coins used."""
_UNCHECKED: dict[str, CutReason] = {"skipped": "declined", "error": "error"}


def _limit_hit(result: Result) -> CutReason | None:
    if result.verdict in EXHAUSTED:
        return "timeout" if result.verdict == "timeout" else "out-of-memory"
    return "out-of-stack" if result.cause == "out-of-stack" else None


@dataclass
class _Progress:
    """How far one solver has come in one sweep."""

    solver: SolverSpec
    what: Literal["counts", "coordinates"]
    cutoff: SizeCutoff
    is_going: bool = True
    cut_by: CutReason | None = None
    """Why it was stopped before the end. None also where larger sizes could show nothing more."""
    reached: int | None = None
    trouble: CutReason | None = None
    """Why its latest answer was not checked."""
    unchecked_in_a_row: int = 0
    lists: bool = False
    """It has given a list, and so belongs in the sweeps of coordinates."""

    def stop(self, reason: CutReason) -> None:
        if self.is_going:
            self.is_going, self.cut_by = False, reason

    def takes(self, instance: Instance) -> bool:
        """Whether it is asked this instance."""
        if self.solver.kind == "built-in":
            method = registry.load(self.solver.name)
            counts_here = method.counter is not None and instance.k in method.variables
            return self.what == "counts" and counts_here and method.cost(instance) <= BUILT_IN_NANOSECONDS
        if self.cutoff.is_too_slow_for(instance):
            self.stop(self.trouble or "slow")
        elif self.trouble and self.unchecked_in_a_row >= UNCHECKED_IN_A_ROW:
            self.stop(self.trouble)
        return self.is_going

    def note(self, examination: Examination) -> None:
        """Take in its result on a step."""
        result, certificate = examination.results[self.solver.name], examination.certificate
        if result.checked is None:
            self.trouble = _limit_hit(result) or _UNCHECKED.get(result.verdict, "unverified")
            self.unchecked_in_a_row += 1
            return
        self.trouble, self.unchecked_in_a_row = None, 0
        self.lists = self.lists or result.checked == "list"
        size = certificate.count if self.what == "counts" else max(map(max, certificate.known), default=0)
        self.reached = max(self.reached or 0, size or 0)
        if not self._has_use_for_more(examination.instance, result):
            self.is_going = False

    def _has_use_for_more(self, instance: Instance, result: Result) -> bool:
        """A list cannot be judged at large counts. Other answers go on only where no other family has a large n."""
        if result.checked != "answer":
            return result.checked == "count" or self.what == "coordinates"
        has_many_coins = self.solver.question.coin_lists and instance.n > MOST_COINS * min(instance.coefficients)
        return self.solver.fixed_coins and not has_many_coins


def _left_behind(solver: SolverSpec, instance: Instance) -> Result:
    needs_three = solver.kind == "built-in" and instance.k not in registry.load(solver.name).variables
    return Result("skipped", solver.promise, message=THREE_ONLY if needs_three else NOT_SWEPT)


class SizeSweep:
    """The sweeps in k variables. They yield at most `room` examinations, and then `cut_short` says where they ended."""

    def __init__(
        self, solvers: Sequence[SolverSpec], ask: Ask, k: int, timeout: float = TIMEOUT, room: int | None = None
    ) -> None:
        self._solvers, self._ask, self._k, self._timeout, self._room = solvers, ask, k, timeout, room
        self._all_progress: list[_Progress] = []

    def examinations(
        self, count_steps: Iterable[Instance], coordinate_sweeps: Iterable[Iterable[Instance]] = ()
    ) -> Iterator[Examination]:
        """The steps on which some solver was judged. A solver that turns out to list gets the `coordinate_sweeps`."""
        counting = [_Progress(solver, "counts", SizeCutoff(self._timeout)) for solver in self._solvers]
        yield from self._sweep(count_steps, counting)
        # One that spells out each coin could not write so large a coordinate.
        listing = [each for each in counting if each.lists and each.solver.is_own]
        listing = [each for each in listing if not each.solver.question.coin_lists]
        for steps in coordinate_sweeps:
            yield from self._sweep(
                steps, [_Progress(each.solver, "coordinates", each.cutoff.afresh()) for each in listing]
            )

    def _sweep(self, steps: Iterable[Instance], everyone: list[_Progress]) -> Iterator[Examination]:
        self._all_progress += everyone
        for instance in steps:
            taking = [progress for progress in everyone if progress.takes(instance)]
            if self._room == 0:
                for progress in taking:
                    progress.stop("no-room")
            if not taking or self._room == 0:
                return
            if examination := self._step(instance, taking):
                self._room = None if self._room is None else self._room - 1
                yield examination
        for progress in everyone:  # its last steps may have failed, with too few after them to stop it
            if progress.trouble:
                progress.stop(progress.trouble)

    def _step(self, instance: Instance, taking: list[_Progress]) -> Examination | None:
        """Examine the instance with these solvers. None where no solver could be judged."""
        by_name = {progress.solver.name: progress for progress in taking}

        def ask(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
            answer, seconds = self._ask(solver, instance, most)
            if solver.kind != "built-in":
                by_name[solver.name].cutoff.record(instance, answer, seconds)
            return answer, seconds

        examination = examine(instance, [progress.solver for progress in taking], ask, avoid_long_lists=True)
        for progress in taking:
            progress.note(examination)
        if examination.certificate.basis is None:
            return None
        results = {solver.name: _left_behind(solver, instance) for solver in self._solvers}
        results |= {name: result for name, result in examination.results.items() if not _limit_hit(result)}
        if all(result.verdict == "skipped" for result in results.values()):
            return None
        return replace(examination, results=results)

    @property
    def cut_short(self) -> list[CutShort]:
        """For each of the user's solvers, the sweep of each kind that was stopped soonest, if any was."""
        found: dict[tuple[str, str], CutShort] = {}
        for progress in sorted(self._all_progress, key=lambda progress: progress.reached or 0):
            if progress.cut_by and progress.solver.is_own:
                entry = CutShort(
                    solver=progress.solver.name,
                    what=progress.what,
                    reason=progress.cut_by,
                    variables=self._k,
                    reached=progress.reached,
                )
                found.setdefault((progress.solver.name, progress.what), entry)
        return list(found.values())
