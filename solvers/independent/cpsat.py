"""List the solutions with OR-Tools CP-SAT, which is given only the equation and bounds on the variables.

A variable with the coefficient c has the trivial bounds 0 and n/c. CP-SAT's enumeration slows down as it finds more
solutions. The search space is therefore cut into boxes of a few hundred solutions, and each box is enumerated
separately. The size of a box depends on the trivial bounds and on the number of solutions in earlier boxes. No number
theory is used, so that this solver stays independent of the others.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from operator import itemgetter
from typing import Any

from solvers.bounds import FEW_VARIABLES, points_within
from solvers.independent.plain_search import steps
from solvers.instance import Instance, Solution
from solvers.interface import Stopped, import_library, independent_solver, require
from solvers.presolve import presolve

MAX_VALUE = 10**18
MAX_SUM = 4 * 10**18  # the sum of all terms, with each variable at its upper bound, must fit in 62 bits
MAX_STEPS = 200_000_000
MAX_STEPS_BEYOND_THREE = 1_000_000
SOLUTIONS_PER_BOX = 300
PAIRS_PER_BOX = 2000

# This is the low-level module beneath `cp_model`. `cp_model` itself imports pandas, and takes five times as long.
MODULE = "ortools.sat.python.cp_model_helper"


@cache
def _collector(three: bool) -> Any:
    """Return a CP-SAT callback class that appends each solution to its list `found`.

    If `three` is true, the class is a faster version for exactly three variables. The class is defined inside this
    function because its base class comes from OR-Tools, which is imported lazily.
    """
    from ortools.sat.python import cp_model_helper

    class Collector(cp_model_helper.SolutionCallback):
        def __init__(self, k: int) -> None:
            super().__init__()
            self.places = range(k)
            # A set would hide a solution that CP-SAT reports twice (google/or-tools#4640), so this is a list.
            self.found: list[Solution] = []

        def OnSolutionCallback(self) -> None:
            self.found.append(tuple([self.SolutionIntegerValue(place) for place in self.places]))

    class OfThree(Collector):
        def OnSolutionCallback(self) -> None:  # unrolled for the benchmark: the loop takes a third of a search's time
            value = self.SolutionIntegerValue
            self.found.append((value(0), value(1), value(2)))

    return OfThree if three else Collector


class _Model:
    """A reusable CP-SAT model of one linear equation in k variables.

    Building a model takes longer than most solves, so one model is modified and solved many times. The method `pose`
    sets the equation. The method `box` restricts the first two variables to given ranges, and lists the solutions
    there. The model's variables are stored in the order in which CP-SAT branches on them.
    """

    def __init__(self, k: int) -> None:
        self._library = import_library(MODULE, "ortools")
        self._proto = proto = self._library.CpModelProto()
        for _ in range(k):
            proto.variables.add().domain.extend([0, 1])
        self._domains = [variable.domain for variable in proto.variables]
        self._equation = proto.constraints.add().linear
        self._equation.vars.extend(range(k))
        self._equation.coeffs.extend([1] * k)
        self._equation.domain.extend([1, 1])
        strategy = proto.search_strategy.add()
        strategy.variables.extend(range(k - 1))
        strategy.variable_selection_strategy = strategy.VariableSelectionStrategy.CHOOSE_FIRST
        strategy.domain_reduction_strategy = strategy.DomainReductionStrategy.SELECT_MAX_VALUE
        self._places: list[int] = []
        """For each variable of the instance, the index of that variable in the CP-SAT model."""

        self._settings = settings = self._library.SatParameters()
        settings.enumerate_all_solutions = True
        settings.num_workers = 1  # enumeration works with one worker only
        settings.search_branching = self._library.SatParameters.SearchBranching.FIXED_SEARCH
        settings.catch_sigint_signal = False
        # The features below cost time and do not help with a single equation. Presolve stays on, because it proves
        # at once that some hard instances have no solution.
        settings.linearization_level = 0
        settings.cp_model_probing_level = 0
        settings.symmetry_level = 0
        settings.use_sat_inprocessing = False
        settings.use_implied_bounds = False
        settings.use_phase_saving = False
        settings.solution_pool_size = 1

    def pose(self, instance: Instance, order: list[int]) -> None:
        """Set the model's equation to `instance`, and bound each variable by 0 and n // coefficient.

        `order` lists the indices of the instance's variables, in the order in which CP-SAT should branch on them.
        """
        self._places = [order.index(variable) for variable in range(instance.k)]
        self._equation.domain[0] = self._equation.domain[1] = instance.n
        for place, domain in enumerate(self._domains):
            coefficient = instance.coefficients[order[place]]
            self._equation.coeffs[place] = coefficient
            domain[0], domain[1] = 0, instance.n // coefficient

    def _solve(self, collector: Any = None) -> str:
        """Run CP-SAT on the model, and return the name of its status, such as "OPTIMAL" or "INFEASIBLE".

        `collector` is an optional callback that receives each solution.
        """
        solver = self._library.SolveWrapper()
        solver.set_parameters(self._settings)
        if collector is not None:
            solver.add_solution_callback(collector)
        return str(solver.solve(self._proto).status.name)

    def refuted_by_presolve(self) -> bool:
        self._settings.stop_after_presolve = True
        status = self._solve()
        self._settings.stop_after_presolve = False
        return status == "INFEASIBLE"

    def box(self, *spans: range) -> list[Solution]:
        """Return the solutions inside a box. `spans[i]` is the range of allowed values for the model's variable i.

        The coordinates of each solution are in the order of the original equation. Raise `Stopped` if CP-SAT does not
        finish the enumeration.
        """
        # The equation determines the model's last variable, so a span for that variable is ignored.
        for domain, span in zip(self._domains[:-1], spans, strict=False):
            domain[0], domain[1] = span.start, span.stop - 1
        k = len(self._places)
        collector_class = _collector(three=k == 3)
        collector = collector_class(k)
        status = self._solve(collector)
        if status not in ("OPTIMAL", "INFEASIBLE"):
            raise Stopped(f"CP-SAT ended with status {status}")
        in_instances_order = itemgetter(*self._places)
        return list(map(in_instances_order, collector.found))


_IDLE: defaultdict[int, list[_Model]] = defaultdict(list)
"""The cache of CP-SAT models that no search is currently using, keyed by their number of variables."""


def solutions(instance: Instance) -> Iterator[Solution]:
    """Yield every solution that CP-SAT reports. Raise `OutOfRange` if the values or the search space are too large.

    >>> sorted(solutions(Instance(6, 9, 20, 50)))
    [(2, 2, 1), (5, 0, 1)]
    """
    fits = max(instance) <= MAX_VALUE and instance.k * instance.n <= MAX_SUM
    require(fits, "values this large could overflow CP-SAT's 64-bit integers")
    limit = MAX_STEPS if instance.k <= 3 else MAX_STEPS_BEYOND_THREE
    require(steps(instance) <= limit, f"the search space could have more than {limit:,} points")
    if instance.k <= FEW_VARIABLES:
        yield from _search(instance)
    else:  # drop the variables that must be 0, because they would slow down every solve
        part = presolve(instance)
        yield from map(part.spread, _search(part.instance))


def _search(instance: Instance) -> Iterator[Solution]:
    """Yield the solutions of `instance`, reusing a cached CP-SAT model if one is available.

    The model is put back into the cache only if the search runs to its end.
    """
    try:
        model = _IDLE[instance.k].pop()
    except IndexError:
        model = _Model(instance.k)
    yield from _in_boxes(model, instance)
    _IDLE[instance.k].append(model)


class _Width:
    """Decides how large a piece of the search space the next call of CP-SAT gets.

    `choices` is the number of candidate points in that piece. The method `adapt` makes the piece grow fourfold, up to a
    cap. The cap keeps one call to about 2·`SOLUTIONS_PER_BOX` solutions, even where the solutions are as dense as in
    the densest piece so far.
    """

    def __init__(self, choices: int) -> None:
        self.choices = choices
        self._most = MAX_STEPS

    def adapt(self, columns: range, solutions_found: int) -> None:
        if solutions_found:
            self._most = min(self._most, 2 * SOLUTIONS_PER_BOX * len(columns) // solutions_found)
        self.choices = max(1, min(4 * self.choices, self._most))


def _in_boxes(model: _Model, instance: Instance) -> Iterator[Solution]:
    """Yield the solutions of `instance`. Cut the search space into small boxes, and call CP-SAT once for each box.

    A box is a range of values for each of the two variables with the largest coefficients.
    """
    order = sorted(range(instance.k), key=lambda place: instance[place])
    order.reverse()
    largest, *inner, least = (instance[place] for place in order)
    model.pose(instance, order)
    if steps(instance) > 20 * PAIRS_PER_BOX and model.refuted_by_presolve():
        return
    # On average, about one in `least` choices of the other variables extends to a solution.
    choices_per_box = min(PAIRS_PER_BOX, SOLUTIONS_PER_BOX * least)
    width = _Width(choices_per_box)
    # A row is a value of the variable with the largest coefficient, and a column is a value of the variable with the
    # second largest. If a row leaves few points to try, a box covers several whole rows. Otherwise a box covers an
    # interval of columns in one row.
    row, last_row = 0, instance.n // largest
    while row <= last_row:
        left = instance.n - largest * row
        last_column = left // inner[0] if inner else 0
        choices_in_row = points_within(inner, left)
        row_count = max(1, choices_per_box // choices_in_row)
        rows = range(row, min(last_row + 1, row + row_count))
        column = 0
        while column <= last_column:
            if len(rows) > 1:
                columns = range(column, last_column + 1)
            else:
                column_count = max(1, width.choices * (last_column + 1) // choices_in_row)
                columns = range(column, min(last_column + 1, column + column_count))
            found = model.box(rows, columns)
            yield from found
            if last_column >= choices_per_box:
                width.adapt(columns, len(found))
            column = columns.stop
        row = rows.stop


SOLVER = independent_solver(
    name="cpsat",
    place="OR-Tools CP-SAT",
    method="OR-Tools CP-SAT, all solutions",
    range=(
        f"values ≤ 10^18 and k·n ≤ 4·10^18; at most {MAX_STEPS:,} choices of values for all variables but one "
        f"({MAX_STEPS_BEYOND_THREE:,} / ⌈k/16⌉ if the number of variables k is more than three)"
    ),
    lister=solutions,
    library="ortools",
    module=MODULE,
)
