"""The size sweep: test solvers on instances with ever larger counts or coordinates, until each solver gets too slow.

The user did not ask for these sizes. A solver that runs out of time, memory or stack on them has therefore not failed,
and is only left out of the larger instances.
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
"""A solver leaves the sweep after this many answers in a row that could not be checked, such as errors or skips."""
BUILT_IN_NANOSECONDS = 20_000_000
"""A built-in solver is given an instance of the sweep only if it expects to need at most this many nanoseconds.

The solver's own estimate is used instead of a measurement, so that a seed always gives the same run.
"""
MOST_COINS = 10_000
"""The sweep ends for a solver that lists its coins once a solution could have more than this many coins.

Such a solver writes 21 = 6 + 6 + 9 as [6, 6, 9], so its output grows in proportion to n. The test is
`n > MOST_COINS * min(coefficients)`.
"""
_UNCHECKED: dict[str, CutReason] = {"skipped": "declined", "error": "error"}


def _limit_hit(result: Result) -> CutReason | None:
    if result.verdict in EXHAUSTED:
        return "timeout" if result.verdict == "timeout" else "out-of-memory"
    return "out-of-stack" if result.cause == "out-of-stack" else None


@dataclass
class _Progress:
    """The state of one solver in one sweep: whether it is still taking part, and the largest size that was checked."""

    solver: SolverSpec
    what: Literal["counts", "coordinates"]
    cutoff: SizeCutoff
    is_going: bool = True
    cut_by: CutReason | None = None
    """The reason why the solver was stopped before the end of the sweep, such as "timeout", or None.

    The value is also None if the solver was stopped only because larger instances could reveal nothing new.
    """
    reached: int | None = None
    trouble: CutReason | None = None
    """The reason why the solver's latest answer could not be checked, such as "timeout". None if it was checked."""
    unchecked_in_a_row: int = 0
    lists: bool = False
    """Whether the solver has returned a list of solutions, and can therefore be tested on large coordinates too."""

    def stop(self, reason: CutReason) -> None:
        if self.is_going:
            self.is_going, self.cut_by = False, reason

    def takes(self, instance: Instance) -> bool:
        """Return whether the solver should be run on `instance`, the next instance of the sweep.

        A built-in solver is run only to count, and only if it expects to be quick. Any other solver is run until it
        becomes too slow, or until three of its answers in a row could not be checked. This method then stops it for the
        rest of the sweep.
        """
        if self.solver.kind == "built-in":
            method = registry.load(self.solver.name)
            counts_here = method.counter is not None and instance.k in method.variables
            return self.what == "counts" and counts_here and method.cost(instance) <= BUILT_IN_NANOSECONDS
        if self.cutoff.is_too_slow_for(instance) or self.unchecked_in_a_row >= UNCHECKED_IN_A_ROW:
            self.stop(self.trouble or "slow")
        return self.is_going

    def note(self, examination: Examination) -> None:
        """Update the solver's state with its result in `examination`, which covers one instance of the sweep."""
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
        """Return whether larger instances could reveal anything new, after the solver gave `result` on `instance`.

        - If the solver gave a count, they could.
        - If it listed solutions, they could only in a sweep that grows the coordinates. In a sweep that grows the
          number of solutions, the lists get too long to check.
        - If it answered another question, such as the fewest coins, they could only if its coefficients are fixed. Such
          a solver gets a large n only from the sweep. If it prints each coin that it uses, it stops once a solution
          could have over 10,000 coins.
        """
        if result.checked != "answer":
            return result.checked == "count" or self.what == "coordinates"
        has_many_coins = self.solver.question.coin_lists and instance.n > MOST_COINS * min(instance.coefficients)
        return self.solver.fixed_coins and not has_many_coins


def _left_behind(solver: SolverSpec, instance: Instance) -> Result:
    needs_three = solver.kind == "built-in" and instance.k not in registry.load(solver.name).variables
    return Result("skipped", solver.promise, message=THREE_ONLY if needs_three else NOT_SWEPT)


class SizeSweep:
    """Runs solvers on ever larger instances in `k` variables, and drops each solver when it gets too slow.

    Call `examinations` to run the sweep. It yields the verdicts for at most `room` instances, or for all if `room` is
    None. Afterwards, the property `cut_short` says which solvers were stopped early and why.
    """

    def __init__(
        self, solvers: Sequence[SolverSpec], ask: Ask, k: int, timeout: float = TIMEOUT, room: int | None = None
    ) -> None:
        self._solvers, self._ask, self._k, self._timeout, self._room = solvers, ask, k, timeout, room
        self._all_progress: list[_Progress] = []

    def examinations(
        self, count_steps: Iterable[Instance], coordinate_sweeps: Iterable[Iterable[Instance]] = ()
    ) -> Iterator[Examination]:
        """Run the sweeps, and yield an `Examination` (the verdicts) for each instance on which some solver was judged.

        First, all solvers are run on `count_steps`, a series of instances with more and more solutions. Then come the
        series in `coordinate_sweeps`, in which the solutions have larger and larger coordinates. Those series are only
        for the user's solvers that returned a list of solutions in the first series.
        """
        counting = [_Progress(solver, "counts", SizeCutoff(self._timeout)) for solver in self._solvers]
        yield from self._sweep(count_steps, counting)
        # A solver that writes out every coin of a solution could not print such large coordinates.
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
        for progress in everyone:  # a solver may have failed on the last instances, too few times to be stopped
            if progress.trouble:
                progress.stop(progress.trouble)

    def _step(self, instance: Instance, taking: list[_Progress]) -> Examination | None:
        """Run the solvers in `taking` on `instance`, record their progress, and return the verdicts.

        The sweep's other solvers get the verdict "skipped". A solver that runs out of time, memory or stack gets it
        too. Return None if the correct answer could not be certified, or if every solver was skipped.
        """
        by_name = {progress.solver.name: progress for progress in taking}

        def ask(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
            answer, seconds = self._ask(solver, instance, most)
            if solver.kind != "built-in":
                by_name[solver.name].cutoff.record(instance, answer, seconds)
            return answer, seconds

        examination = examine(instance, [progress.solver for progress in taking], ask, avoid_long_lists=True)
        for progress in taking:
            progress.note(examination)
        results = {solver.name: _left_behind(solver, instance) for solver in self._solvers}
        results |= {name: result for name, result in examination.results.items() if not _limit_hit(result)}
        if examination.certificate.basis is None or all(result.verdict == "skipped" for result in results.values()):
            return None
        return replace(examination, results=results)

    @property
    def cut_short(self) -> list[CutShort]:
        """A list that says which of the user's solvers were stopped before the end of a sweep, at what size and why.

        A sweep increases either the number of solutions or their coordinates. A solver has at most one entry for each
        of these two kinds. If it was stopped in several sweeps of one kind, the entry is for the sweep in which it
        reached the smallest size.
        """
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
