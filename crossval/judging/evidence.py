"""The answers to one instance: those of the solvers under test, and whatever else its certificate needs."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from crossval.judging.certificate import Certificate, certify, valid_solutions
from crossval.limits import MAX_JUDGED
from crossval.selection.spec import SolverSpec, built_in
from solvers import registry
from solvers.bounds import FEW_VARIABLES, length_weight
from solvers.counting import counters
from solvers.independent import plain_search
from solvers.independent.ilp import BUDGET
from solvers.instance import Instance, Solution
from solvers.interface import Answer, Budget
from solvers.listing import walk

Ask = Callable[[SolverSpec, Instance, int], tuple[Answer, float]]
"""Given a solver, an instance and the most solutions to take, it returns the answer and its seconds."""

SURPLUS = 100
"""Solutions taken beyond the count. They must be invalid or repeats, which convicts an endless solver."""

QUICK = 500_000_000
"""The cost, in nanoseconds, up to which a second count is asked for even where something else might do."""


class Answers:
    """The answers so far, starting with the reference count. Each solver is asked at most once."""

    def __init__(self, instance: Instance, ask: Ask) -> None:
        self.instance = instance
        self._ask = ask
        self.answers: dict[str, Answer] = {}
        self.seconds: dict[str, float] = {}
        self.valid: dict[str, set[Solution]] = {}
        """Each solver's points that solve the equation."""
        self.known: set[Solution] = set()
        """All such points together."""
        self.counters = counters(instance)
        self.counter = self._reference_counter()
        """The name of the method whose count the other evidence is held against."""
        self.count = self.answers[self.counter].count

    def _reference_counter(self) -> str:
        """Ask the counters, the quickest first, until one gives a count, and return its name.

        The paper's own counter is asked last: it is under test, so it should not be what others are held against.
        """
        for name in sorted(self.counters, key=lambda name: registry.load(name).is_of_the_paper):
            if self._record(built_in(name), 0).count is not None:
                break
        return name

    def _record(self, solver: SolverSpec, most: int) -> Answer:
        answer, self.seconds[solver.name] = self._ask(solver, self.instance, most)
        self.answers[solver.name] = answer
        self.valid[solver.name] = valid_solutions(self.instance, answer)
        self.known |= self.valid[solver.name]
        return answer

    def _exceeds(self, solutions: int) -> bool:
        return self.count is not None and self.count > solutions

    def _is_past(self, budget: Budget) -> bool:
        return budget.measure(self.instance) > budget.most if budget.measure else self._exceeds(budget.most)

    def _most_to_take(self) -> int:
        """How many solutions to take from a solver. The count decides that, but no solver is ever told it."""
        if self.count is None or self.count > MAX_JUDGED:
            return MAX_JUDGED + 1
        return max(0, self.count) + SURPLUS

    def _skip(self, solver: SolverSpec, reason: str) -> None:
        self.answers[solver.name] = Answer("skipped", message=reason)

    def _add_built_in(self, solver: SolverSpec) -> None:
        method = registry.load(solver.name)
        longest_list = method.max_solutions or MAX_JUDGED // length_weight(self.instance.k)
        takes_these_variables = self.instance.k in method.variables
        if solver.unasked and method.budget and takes_these_variables and self._is_past(method.budget):
            self._skip(solver, method.budget.reason)
        elif not self._exceeds(longest_list) or not takes_these_variables:
            self._record(solver, self._most_to_take())
        elif method.counter:
            self._record(solver, 0)
        else:
            self._skip(solver, f"more than {longest_list:,} solutions")

    def add(self, solver: SolverSpec) -> None:
        """Ask a solver, unless it has been asked or the instance is past its budget."""
        if solver.name in self.answers:
            return
        if solver.kind == "built-in":
            self._add_built_in(solver)
        elif solver.kind == "engine" and self._exceeds(BUDGET):
            self._skip(solver, f"more than {BUDGET} solutions, at one solve each")
        else:
            self._record(solver, self._most_to_take())

    def _listed_by_a_built_in(self) -> bool:
        """Whether one of `LISTERS` has given its whole list, and the solutions at hand match the count."""
        given = [self.answers[name] for name in registry.LISTERS if name in self.answers]
        whole = any(answer.status == "whole" and answer.solutions is not None for answer in given)
        return whole and len(self.known) == self.count

    def _seek_list(self) -> None:
        """Ask the `LISTERS` for an exact list, even when the solutions at hand match the count.

        Were that count too low, a solver that drops solutions could otherwise match it.
        """
        for name in registry.LISTERS:
            if self._listed_by_a_built_in():
                break
            self.add(built_in(name))

    def _walk(self) -> bool:
        """Let the walk behind `solve` propose the points, since with many variables the listers reach little.

        It is trusted for nothing: each point is put into the equation. Returns whether they match the count.
        """
        instance = self.instance
        if instance.k <= FEW_VARIABLES or self.count is None:
            return False
        if not 0 <= self.count <= MAX_JUDGED // length_weight(instance.k) or not walk.is_quick(instance, self.count):
            return False
        self.known.update(filter(instance.solved_by, islice(walk.solutions(instance), self.count + 1)))
        return len(self.known) == self.count

    def _count_of(self, name: str) -> int | None:
        """A built-in count. Only a solver that was really asked has `seconds`, so one past its budget is asked now."""
        if name not in self.seconds:
            self._record(built_in(name), 0)
        return self.answers[name].count

    def _confirmed_by(self, names: Iterable[str]) -> bool:
        """Whether one of these methods gives the reference count too. They are asked in turn until one does."""
        if self.count is None:
            return False
        return any(self._count_of(name) == self.count for name in names if name != self.counter)

    def _quick_counters(self) -> Iterator[str]:
        return (name for name in self.counters if registry.load(name).cost(self.instance) <= QUICK)

    def _needs_a_second_count(self) -> bool:
        """Whether it is the only way to a certificate: the solutions are not at hand, and cannot be searched for."""
        return self.count != len(self.known) and not plain_search.in_range(self.instance)

    def _gather(self, count_suffices: bool) -> None:
        """The cheap evidence first: a quick second count, a list, a slow second count, and at last barvinok."""
        needs_no_list = count_suffices or self._walk()
        if needs_no_list and self._confirmed_by(self._quick_counters()):
            return
        self._seek_list()
        if self._listed_by_a_built_in() or self._confirmed_by(self._quick_counters()):
            return
        if self._needs_a_second_count():
            self._confirmed_by([*self.counters, *registry.OPTIONAL_COUNTERS])

    def certificate(self, count_suffices: bool = False) -> Certificate:
        """Call in the solvers that certification needs. With `count_suffices`, two equal counts spare it the list."""
        self._gather(count_suffices)
        return certify(self.instance, self.answers, self.known, self.counter)
