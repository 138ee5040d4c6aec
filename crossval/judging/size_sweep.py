"""Take solvers up ladders of ever larger counts or coordinates, for as long as each stays quick.

Nobody asked for these sizes, so a solver that runs out of time, memory or stack on them only stops climbing.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from crossval.judging.evidence import Ask
from crossval.judging.examination import Examination, examine
from crossval.judging.verdicts import EXHAUSTED, Result
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import THREE_ONLY

NOT_CLIMBED = "the largest sizes go only to solvers that can take them and stay quick"

SLOW_SECONDS = 0.2
"""An answer is slow if it takes this much longer than the quickest, so that a slow start is not held against it."""
SLOW_ANSWERS = 2
"""So many slow answers in a row end a climb. A single one may be the machine's doing."""
FRUITLESS_ANSWERS = 3
"""So many errors or skips in a row end it too."""
BUILT_IN_NANOSECONDS = 20_000_000
"""A built-in solver goes by its own estimate instead of the clock, so that a seed always gives the same run."""
MOST_COINS = 10_000
"""In a solution that is given as the coins used."""


@dataclass
class _Climber:
    """One solver on the ladder, and how it has fared so far."""

    solver: SolverSpec
    stopped: bool = False
    quickest: float = float("inf")
    slow_answers: int = 0
    fruitless_answers: int = 0
    last_n: int = 0
    lists: bool = False
    """It has given a list, and so belongs on the far ladders instead."""
    on_far_ladder: bool = False

    def at_foot_of_far_ladder(self) -> "_Climber":
        """Only a solver of the user's goes up one, and not one that would have to spell out each coin."""
        goes = self.lists and self.solver.is_own and not self.solver.question.coin_lists
        return _Climber(self.solver, stopped=not goes, quickest=self.quickest, on_far_ladder=True)

    def takes(self, instance: Instance) -> bool:
        """Whether it is asked this instance."""
        if self.solver.kind != "built-in" or self.on_far_ladder:
            # After a slow answer, it is asked nothing that could take many times as long.
            is_a_leap = instance.n > 2 * self.last_n + 2
            if self.slow_answers > 0 and is_a_leap:
                self.stopped = True
            return not self.stopped
        method = registry.load(self.solver.name)
        if method.counter is None or instance.k not in method.variables:
            return False
        return method.cost(instance) <= BUILT_IN_NANOSECONDS

    def note(self, instance: Instance, result: Result) -> None:
        """Decide from this result whether it goes on."""
        self.last_n = instance.n
        self.lists = self.lists or result.checked == "list"
        self.quickest = min(self.quickest, result.seconds)
        if result.seconds > self.quickest + SLOW_SECONDS:
            self.slow_answers += 1
        else:
            self.slow_answers = 0
        if result.checked is None:
            self.fruitless_answers += 1
        else:
            self.fruitless_answers = 0
        is_fruitless = self.fruitless_answers >= FRUITLESS_ANSWERS
        has_slowed = self.slow_answers >= SLOW_ANSWERS or _ran_out(result)
        self.stopped = self._has_no_use_for_more(instance, result) or has_slowed or is_fruitless

    def _has_no_use_for_more(self, instance: Instance, result: Result) -> bool:
        """A list cannot be judged at large counts. Other answers climb only where no other family has a large n."""
        if result.checked != "answer":
            return result.checked == "list" and not self.on_far_ladder
        has_many_coins = self.solver.question.coin_lists and instance.n > MOST_COINS * min(instance.coefficients)
        return not self.solver.fixed_coins or has_many_coins


def _ran_out(result: Result) -> bool:
    return result.verdict in EXHAUSTED or result.cause == "out-of-stack"


def _left_behind(solver: SolverSpec, instance: Instance) -> Result:
    needs_three = solver.kind == "built-in" and instance.k not in registry.load(solver.name).variables
    return Result("skipped", solver.promise, message=THREE_ONLY if needs_three else NOT_CLIMBED)


def _take_rung(instance: Instance, climbers: Sequence[_Climber], ask: Ask) -> Examination | None:
    """Examine the instance with the solvers that still climb. None where no solver could be judged."""
    climbing = [climber for climber in climbers if climber.takes(instance)]
    if not climbing:
        return None
    examination = examine(instance, [climber.solver for climber in climbing], ask, avoid_long_lists=True)
    for climber in climbing:
        climber.note(instance, examination.results[climber.solver.name])
    if examination.certificate.basis is None:
        return None

    results = {climber.solver.name: _left_behind(climber.solver, instance) for climber in climbers}
    results |= {name: result for name, result in examination.results.items() if not _ran_out(result)}
    if all(result.verdict == "skipped" for result in results.values()):
        return None
    return replace(examination, results=results)


def _climb_one(rungs: Iterable[Instance], climbers: Sequence[_Climber], ask: Ask) -> Iterator[Examination]:
    for instance in rungs:
        examination = _take_rung(instance, climbers, ask)
        if examination is not None:
            yield examination
        elif not any(climber.takes(instance) for climber in climbers):
            return


def climb(
    rungs: Iterable[Instance], solvers: Sequence[SolverSpec], ask: Ask, far_ladders: Iterable[Iterable[Instance]] = ()
) -> Iterator[Examination]:
    """The examinations of the rungs on which some solver was judged.

    `rungs` are for the solvers that count. Those that turn out to list go up each of the `far_ladders` instead.
    """
    climbers = [_Climber(solver) for solver in solvers]
    yield from _climb_one(rungs, climbers, ask)
    for ladder in far_ladders:
        yield from _climb_one(ladder, [climber.at_foot_of_far_ladder() for climber in climbers], ask)
