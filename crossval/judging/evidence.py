"""Collect the answers to one instance from the solvers under test, and from the built-in solvers that verify them."""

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
"""A function `ask(solver, instance, most)` that runs a solver, and returns its answer and the elapsed seconds.

`most` is the largest number of solutions to take from the solver.
"""

SURPLUS = 100
"""The number of extra solutions that are taken from a solver beyond the known number of solutions.

Any extra solution must be invalid or a duplicate. A solver that yields solutions forever is thus stopped and shown to
be wrong.
"""

QUICK = 500_000_000
"""The largest estimated running time, in nanoseconds, at which a built-in counter is considered cheap.

A cheap counter is readily asked to confirm a count. A slower one is asked only if nothing else can certify the answer.
"""


class Answers:
    """The answers that solvers have given to one instance so far. Each solver is run at most once.

    The constructor first gets the reference count, which is the number of solutions according to a built-in counter.
    """

    def __init__(self, instance: Instance, ask: Ask) -> None:
        self.instance = instance
        self._ask = ask
        self.answers: dict[str, Answer] = {}
        self.seconds: dict[str, float] = {}
        self.valid: dict[str, set[Solution]] = {}
        """For each solver's name, the points in that solver's answer that really are solutions."""
        self.known: set[Solution] = set()
        """The verified solutions of the instance that have been found so far, by any solver."""
        self.counters = counters(instance)
        self.counter = self._reference_counter()
        """The name of the built-in solver that gave the reference count, with which the other answers are compared."""
        self.count = self.answers[self.counter].count

    def _reference_counter(self) -> str:
        """Run the built-in counters, the quickest first, until one gives a count, and return that counter's name.

        The paper's own counting method is tried last, because it is under test and should not be the reference for
        others. If no counter gives a count, the last counter's name is returned.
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
        """Return the largest number of solutions to take from a solver's output.

        The limit is a little above the reference count. If that count is unknown or too large, the limit is
        `MAX_JUDGED` + 1. A user's solver is never shown the limit, which would reveal the count.
        """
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
        """Run `solver` on the instance and record its answer, unless the solver already has a recorded answer.

        If the instance is too large for a built-in solver or an ILP engine, a "skipped" answer is recorded instead.
        """
        if solver.name in self.answers:
            return
        if solver.kind == "built-in":
            self._add_built_in(solver)
        elif solver.kind == "engine" and self._exceeds(BUDGET):
            self._skip(solver, f"more than {BUDGET} solutions, at one solve each")
        else:
            self._record(solver, self._most_to_take())

    def _listed_by_a_built_in(self) -> bool:
        """Return whether a built-in lister has finished its list, and the verified solutions match the reference count.

        The listers are the exact solvers in `registry.LISTERS`.
        """
        given = [self.answers[name] for name in registry.LISTERS if name in self.answers]
        whole = any(answer.status == "whole" and answer.solutions is not None for answer in given)
        return whole and len(self.known) == self.count

    def _seek_list(self) -> None:
        """Run the exact built-in listers in turn, until one has finished and the solutions match the reference count.

        A lister is run even if the solutions from the solvers under test already match the count. Otherwise a count
        that is too low could confirm a solver that misses solutions.
        """
        for name in registry.LISTERS:
            if self._listed_by_a_built_in():
                break
            self.add(built_in(name))

    def _walk(self) -> bool:
        """For an instance in over 16 variables, collect solutions with the enumeration that `crossval.solve` uses.

        The built-in listers can handle few such instances. The enumeration is not trusted, so each point is checked
        against the equation. Return True if the enumeration was run and the verified solutions now match the reference
        count.
        """
        instance = self.instance
        if instance.k <= FEW_VARIABLES or self.count is None:
            return False
        if not 0 <= self.count <= MAX_JUDGED // length_weight(instance.k) or not walk.is_quick(instance, self.count):
            return False
        self.known.update(filter(instance.solved_by, islice(walk.solutions(instance), self.count + 1)))
        return len(self.known) == self.count

    def _count_of(self, name: str) -> int | None:
        """Return the number of solutions according to the built-in solver `name`, or None if it gives no count.

        The solver is run now if it has not been run yet. That includes a solver that was skipped earlier as too slow.
        """
        if name not in self.seconds:
            self._record(built_in(name), 0)
        return self.answers[name].count

    def _confirmed_by(self, names: Iterable[str]) -> bool:
        """Return whether one of the built-in solvers in `names` gives the same count as the reference counter.

        The solvers are run in order until one agrees. The reference counter cannot confirm itself.
        """
        if self.count is None:
            return False
        return any(self._count_of(name) == self.count for name in names if name != self.counter)

    def _quick_counters(self) -> Iterator[str]:
        return (name for name in self.counters if registry.load(name).cost(self.instance) <= QUICK)

    def _needs_a_second_count(self) -> bool:
        """Return whether a second counter is the only remaining way to certify the answer.

        That is so when the verified solutions do not match the reference count, and the instance is too large for a
        brute-force search.
        """
        return self.count != len(self.known) and not plain_search.in_range(self.instance)

    def _gather(self, count_suffices: bool) -> None:
        """Run further built-in solvers, the cheapest first, until the evidence is enough to certify the answer.

        If `count_suffices` is true, a quick second count is tried first. The usual order is a list of all solutions, a
        quick second count, a slow second count, and finally an optional counter such as barvinok.
        """
        needs_no_list = count_suffices or self._walk()
        if needs_no_list and self._confirmed_by(self._quick_counters()):
            return
        self._seek_list()
        if self._listed_by_a_built_in() or self._confirmed_by(self._quick_counters()):
            return
        if self._needs_a_second_count():
            self._confirmed_by([*self.counters, *registry.OPTIONAL_COUNTERS])

    def certificate(self, count_suffices: bool = False) -> Certificate:
        """Run any further built-in solvers that are needed as evidence, and return the instance's certified answer.

        If `count_suffices` is true and two counters agree, the solutions are not listed.
        """
        self._gather(count_suffices)
        return certify(self.instance, self.answers, self.known, self.counter)
