"""One instance from end to end: ask the solvers, gather what certification needs, judge."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from crossval.external.selection import EXPECTED, SolverSpec, built_in
from crossval.judging.certificate import (
    LISTERS,
    Certificate,
    certify,
    counters_for,
    valid_solutions,
)
from crossval.judging.verdicts import Result, judge
from crossval.limits import MAX_JUDGED
from solvers import registry
from solvers.independent.ilp import BUDGET
from solvers.instance import Instance, Solution
from solvers.interface import Answer

__all__ = ["Ask", "Examination", "examine"]

Ask = Callable[[SolverSpec, Instance, int], tuple[Answer, float]]

SURPLUS = 100
"""Solutions taken beyond the count. They must be invalid or repeats, which convicts an endless solver."""


@dataclass(frozen=True)
class Examination:
    instance: Instance
    certificate: Certificate
    results: dict[str, Result]
    """The solvers under test, and any other that was called in and broke its promise."""


class _Answers:
    """The answers so far; each solver is asked at most once."""

    def __init__(self, instance: Instance, ask: Ask) -> None:
        self.instance, self._ask = instance, ask
        self.answers: dict[str, Answer] = {}
        self.seconds: dict[str, float] = {}
        self.valid: dict[str, set[Solution]] = {}
        self.known: set[Solution] = set()
        self.counters = counters_for(instance)
        giving = (name for name in self.counters if self._record(built_in(name), 0).count is not None)
        self.counter = next(giving, self.counters[-1])
        self.count = self.answers[self.counter].count
        self.too_many = self.count is not None and self.count > MAX_JUDGED

    def _record(self, solver: SolverSpec, most: int) -> Answer:
        answer, self.seconds[solver.name] = self._ask(solver, self.instance, most)
        self.answers[solver.name] = answer
        self.valid[solver.name] = valid_solutions(self.instance, answer)
        self.known |= self.valid[solver.name]
        return answer

    def add(self, solver: SolverSpec) -> None:
        """The count decides how much to take from a solver. No solver is ever told it."""
        if solver.name in self.answers:
            return
        most = MAX_JUDGED + 1 if self.count is None or self.too_many else max(0, self.count) + SURPLUS
        if solver.kind == "built-in":
            method = registry.load(solver.name)
            budget = method.max_solutions or MAX_JUDGED
            if self.count is not None and self.count > budget and self.instance.k in method.variables:
                if method.counter is None:
                    self.answers[solver.name] = Answer("skipped", message=f"more than {budget:,} solutions")
                    return
                most = 0
        elif solver.kind == "engine" and (self.count or 0) > BUDGET:
            self.answers[solver.name] = Answer("skipped", message=f"more than {BUDGET} solutions, at one solve each")
            return
        self._record(solver, most)

    def listed_by_a_built_in(self) -> bool:
        given = (self.answers.get(name) for name in LISTERS)
        return any(answer and answer.status == "whole" and answer.solutions is not None for answer in given)


def examine(instance: Instance, solvers: Sequence[SolverSpec], ask: Ask, expected: int | None = None) -> Examination:
    asked = _Answers(instance, ask)
    for solver in solvers:
        asked.add(solver)
    # An exact built-in list is sought even when the solutions at hand match the count: were that
    # too low, a solver that drops solutions could otherwise match it.
    for name in LISTERS:
        if asked.listed_by_a_built_in() and len(asked.known) == asked.count:
            break
        asked.add(built_in(name))
    if len(asked.known) != asked.count:
        for name in asked.counters[asked.counters.index(asked.counter) + 1 :]:
            asked.add(built_in(name))
            if asked.answers[name].count == asked.count:
                break
    certificate = certify(instance, asked.answers, asked.known, asked.counter)

    promises = {solver.name: solver.promise for solver in solvers}
    results = {}
    for name in dict.fromkeys([*promises, *asked.answers]):
        seconds, valid = asked.seconds.get(name, 0.0), asked.valid.get(name)
        result = judge(instance, promises.get(name, "exact"), asked.answers[name], certificate, seconds, valid)
        if name in promises or result.broken:
            results[name] = result
    if expected is not None:
        results[EXPECTED] = judge(instance, "exact", Answer("whole", expected), certificate)
    return Examination(instance, certificate, results)
