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
"""The number of entries beyond the true count that crossval reads from a solver's list of solutions.

If an instance has c solutions, crossval stops reading after c + SURPLUS entries. A list that long must contain invalid
or duplicate points. A solver that yields points forever is thus stopped and shown to be wrong.
"""

QUICK = 500_000_000
"""The maximum estimated running time, in nanoseconds, of a built-in counting solver that is considered quick.

Quick solvers are asked first to confirm a count. A slower one is asked only if nothing else can establish the correct
answer.
"""


class Answers:
    """The answers that solvers have given to one instance so far. Each solver is run at most once.

    The constructor runs a built-in solver to count the solutions. That count is the reference with which the other
    answers are compared.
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
        """Run the built-in solvers that count solutions, the quickest first, until one gives a count. Return its name.

        That count is the reference with which all other answers are compared. The paper's own counting method is tried
        last, because it is itself under test. If no solver gives a count, the last one's name is returned.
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
        """Return how many solutions crossval reads from a solver before it cuts the list off.

        The limit is normally the true number of solutions plus 100, so that an endless list is stopped. A user's solver
        is never shown the limit, because it would reveal the answer.
        """
        # With an unknown or huge count, read one entry more than the longest list that crossval checks.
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
        """Return whether a built-in solver has listed all solutions, and an independent count confirms their number."""
        given = [self.answers[name] for name in registry.LISTERS if name in self.answers]
        whole = any(answer.status == "whole" and answer.solutions is not None for answer in given)
        return whole and len(self.known) == self.count

    def _seek_list(self) -> None:
        """Run built-in solvers one by one, until one has listed all solutions and their number matches the known count.

        This is done even if the solvers under test have already found that many solutions. Otherwise a count that is
        too low could confirm a solver that misses solutions.
        """
        for name in registry.LISTERS:
            if self._listed_by_a_built_in():
                break
            self.add(built_in(name))

    def _walk(self) -> bool:
        """List the solutions of an instance with over 16 variables, and return whether all of them are now known.

        The built-in solvers can seldom list the solutions of such an instance, so the algorithm of `crossval.solve` is
        used. Each point is checked against the equation, and then added to `self.known`. Return False at once if there
        are fewer variables, or if listing would take too long.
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
        """Return whether a built-in solver in `names` confirms `self.count`, the number of solutions found first.

        The solvers are run in order until one gives the same count. The solver that gave `self.count` is skipped.
        """
        if self.count is None:
            return False
        return any(self._count_of(name) == self.count for name in names if name != self.counter)

    def _quick_counters(self) -> Iterator[str]:
        return (name for name in self.counters if registry.load(name).cost(self.instance) <= QUICK)

    def _gather(self, count_suffices: bool) -> None:
        """Run further built-in solvers until the evidence is enough to establish the correct answer.

        One built-in solver has already counted the solutions. To confirm that count, these are tried in order:

        - A list of all solutions.
        - A second count from a quick solver. If `count_suffices` is true, this is tried before the list.
        - A second count from a slow solver, and then from an optional external program such as barvinok.
        """
        needs_no_list = count_suffices or self._walk()
        if needs_no_list and self._confirmed_by(self._quick_counters()):
            return
        self._seek_list()
        if self._listed_by_a_built_in() or self._confirmed_by(self._quick_counters()):
            return
        # A slow count is needed only if neither the verified solutions nor a brute-force search can certify the answer.
        if self.count != len(self.known) and not plain_search.in_range(self.instance):
            self._confirmed_by([*self.counters, *registry.OPTIONAL_COUNTERS])

    def certificate(self, count_suffices: bool = False) -> Certificate:
        """Run any further built-in solvers that are needed as evidence, and return the instance's verified answer.

        If `count_suffices` is true and two counters agree, the solutions are not listed.
        """
        self._gather(count_suffices)
        return certify(self.instance, self.answers, self.known, self.counter)
