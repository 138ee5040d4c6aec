"""Test solvers on instances with ever larger counts or coordinates, until each solver gets too slow.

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
"""The number of unchecked answers in a row after which a solver is dropped from the test on ever larger instances.

An answer is unchecked if the solver crashed or declined the instance, for example.
"""
BUILT_IN_NANOSECONDS = 20_000_000
"""The maximum time, in nanoseconds, that a built-in solver may need to be run in the test on ever larger instances.

The solver's own estimate is used instead of a measurement, so that a seed always gives the same run.
"""
MOST_COINS = 10_000
"""The maximum number of coins per solution when ever larger instances are given to a solver that prints every coin.

Such a solver prints [6, 6, 9] for n = 21, for example, so its output grows with n. It gets no larger instances once a
solution could have more than `MOST_COINS` coins.
"""
_UNCHECKED: dict[str, CutReason] = {"skipped": "declined", "error": "error"}


def _limit_hit(result: Result) -> CutReason | None:
    if result.verdict in EXHAUSTED:
        return "timeout" if result.verdict == "timeout" else "out-of-memory"
    return "out-of-stack" if result.cause == "out-of-stack" else None


@dataclass
class _Progress:
    """One solver's progress through a series of ever larger instances: how far it got, and whether it continues."""

    solver: SolverSpec
    what: Literal["counts", "coordinates"]
    cutoff: SizeCutoff
    is_going: bool = True
    cut_by: CutReason | None = None
    """The reason why the solver was dropped before the largest instance, such as "timeout".

    The value is None if the solver was not dropped, or if larger instances could simply reveal nothing new.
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
        """Return whether the solver should be run on `instance`, the next in a series of ever larger instances.

        A user's solver is dropped for good once it is too slow, or once three answers in a row could not be checked.
        """
        # A built-in solver is run only to count, and only if it expects to be quick.
        if self.solver.kind == "built-in":
            method = registry.load(self.solver.name)
            counts_here = method.counter is not None and instance.k in method.variables
            return self.what == "counts" and counts_here and method.cost(instance) <= BUILT_IN_NANOSECONDS
        if self.cutoff.is_too_slow_for(instance) or self.unchecked_in_a_row >= UNCHECKED_IN_A_ROW:
            self.stop(self.trouble or "slow")
        return self.is_going

    def note(self, examination: Examination) -> None:
        """Update the solver's progress with its result on one instance, taken from `examination`."""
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
        """Return whether it is worth testing the solver on larger instances, after it gave `result` on `instance`.

        For example, it is worthwhile for a solver that counts, because a larger count may overflow.
        """
        # A list of solutions is worth testing on larger coordinates. With more solutions, it gets too long to check.
        if result.checked != "answer":
            return result.checked == "count" or self.what == "coordinates"
        # The solver gives a single answer, such as the fewest coins. It goes on only if its coefficients are fixed,
        # because it then gets a large n nowhere else. If it prints every coin, it stops before its output gets huge.
        has_many_coins = self.solver.question.coin_lists and instance.n > MOST_COINS * min(instance.coefficients)
        return self.solver.fixed_coins and not has_many_coins


def _left_behind(solver: SolverSpec, instance: Instance) -> Result:
    needs_three = solver.kind == "built-in" and instance.k not in registry.load(solver.name).variables
    return Result("skipped", solver.promise, message=THREE_ONLY if needs_three else NOT_SWEPT)


class SizeSweep:
    """Runs solvers on ever larger instances in `k` variables, and drops each solver when it gets too slow.

    Call `examinations` to run the solvers. It yields the verdicts for at most `room` instances, or for all if `room` is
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
        """Run the solvers on ever larger instances, and yield the verdicts for each instance that could be judged.

        All solvers first get `count_steps`, a series of instances with more and more solutions. Those of the user's
        solvers that list solutions then get each series in `coordinate_sweeps`, where the solutions have larger and
        larger coordinates.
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

        Running out of time, memory or stack gives the verdict "skipped", because the user did not ask for so large an
        instance. Return None if the instance has no verified correct answer, or if every solver was skipped.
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
        # Every solver starts as "skipped", which is also the verdict of those that were not run.
        results = {solver.name: _left_behind(solver, instance) for solver in self._solvers}
        results |= {name: result for name, result in examination.results.items() if not _limit_hit(result)}
        if examination.certificate.basis is None or all(result.verdict == "skipped" for result in results.values()):
            return None
        return replace(examination, results=results)

    @property
    def cut_short(self) -> list[CutShort]:
        """The user's solvers that were dropped before the largest instance, each with the size reached and the reason.

        Instances grow either in their number of solutions or in their coordinates. A solver has at most one entry for
        each of these two directions.
        """
        found: dict[tuple[str, str], CutShort] = {}
        # If a solver was dropped from several series of one direction, report the smallest size that it reached.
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
