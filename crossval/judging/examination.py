"""One instance from end to end: ask the solvers, gather what certification needs, judge."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from crossval.external.entrants import EXPECTED, Entrant, built_in
from crossval.judging.certificate import (
    COUNTER,
    LISTERS,
    SECOND_COUNTERS,
    Certificate,
    certify,
    valid_triples,
)
from crossval.judging.verdicts import Result, judge
from crossval.limits import MAX_JUDGED
from solvers import registry
from solvers.instance import Instance, Solution
from solvers.interface import Answer

__all__ = ["Ask", "Examination", "examine"]

Ask = Callable[[Entrant, Instance, int], tuple[Answer, float]]

SURPLUS = 100
"""Solutions taken beyond the count. They must be invalid or repeats, which convicts an endless solver."""


@dataclass(frozen=True)
class Examination:
    instance: Instance
    certificate: Certificate
    results: dict[str, Result]
    """The solvers under test, and any other that was called in and broke its promise."""


class _Hearing:
    """The answers so far; each solver is asked at most once."""

    def __init__(self, instance: Instance, ask: Ask) -> None:
        self.instance, self._ask = instance, ask
        self.answers: dict[str, Answer] = {}
        self.seconds: dict[str, float] = {}
        self.valid: dict[str, set[Solution]] = {}
        self.known: set[Solution] = set()
        self.count = self._record(built_in(COUNTER), 0).count
        self.too_many = self.count is not None and self.count > MAX_JUDGED

    def _record(self, entrant: Entrant, most: int) -> Answer:
        answer, self.seconds[entrant.name] = self._ask(entrant, self.instance, most)
        self.answers[entrant.name] = answer
        self.valid[entrant.name] = valid_triples(self.instance, answer)
        self.known |= self.valid[entrant.name]
        return answer

    def hear(self, entrant: Entrant) -> None:
        """The count decides how much to take from a solver. No solver is ever told it."""
        if entrant.name in self.answers:
            return
        most = MAX_JUDGED + 1 if self.count is None or self.too_many else max(0, self.count) + SURPLUS
        if entrant.kind == "built-in":
            solver = registry.load(entrant.name)
            budget = solver.max_solutions or MAX_JUDGED
            if self.count is not None and self.count > budget:
                if solver.counter is None:
                    self.answers[entrant.name] = Answer("skipped", message=f"more than {budget:,} solutions")
                    return
                most = 0
        self._record(entrant, most)

    def listed_by_a_built_in(self) -> bool:
        heard = (self.answers.get(name) for name in LISTERS)
        return any(answer and answer.status == "whole" and answer.solutions is not None for answer in heard)


def examine(instance: Instance, entrants: Sequence[Entrant], ask: Ask, expected: int | None = None) -> Examination:
    hearing = _Hearing(instance, ask)
    for entrant in entrants:
        hearing.hear(entrant)
    # An exact built-in list is sought even when the triples at hand match the count: were floor-sum
    # too low, a solver that drops solutions could otherwise match it.
    for name in LISTERS:
        if hearing.listed_by_a_built_in() and len(hearing.known) == hearing.count:
            break
        hearing.hear(built_in(name))
    if len(hearing.known) != hearing.count:
        for name in SECOND_COUNTERS:
            hearing.hear(built_in(name))
    certificate = certify(instance, hearing.answers, hearing.known)

    promises = {entrant.name: entrant.promise for entrant in entrants}
    results = {}
    for name in dict.fromkeys([*promises, *hearing.answers]):
        seconds, valid = hearing.seconds.get(name, 0.0), hearing.valid.get(name)
        result = judge(instance, promises.get(name, "exact"), hearing.answers[name], certificate, seconds, valid)
        if name in promises or result.broken:
            results[name] = result
    if expected is not None:
        results[EXPECTED] = judge(instance, "exact", Answer("whole", expected), certificate)
    return Examination(instance, certificate, results)
