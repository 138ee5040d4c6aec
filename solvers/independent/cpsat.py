"""OR-Tools CP-SAT, given the equation and the plain bounds 0 ≤ t ≤ n/c and nothing else.

One enumeration slows down as it grows, so the bounds are cut into boxes of a few hundred solutions. A
box's size follows from the plain bounds and from what earlier boxes held, never from number theory.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from operator import itemgetter
from typing import Any

from solvers.bounds import FEW_VARIABLES, points_within
from solvers.independent.plain_search import steps
from solvers.instance import Instance, Solution
from solvers.interface import Solver, Stopped, import_library, require
from solvers.presolve import presolve

MAX_VALUE = 10**18
MAX_SUM = 4 * 10**18  # the terms together, each at its bound, must fit in 62 bits
MAX_STEPS = 200_000_000
MAX_STEPS_BEYOND_THREE = 1_000_000
SOLUTIONS_PER_BOX = 300
PAIRS_PER_BOX = 2000

# The layer beneath `cp_model`, which would load pandas and so take five times as long to start.
MODULE = "ortools.sat.python.cp_model_helper"


@cache
def _collector(three: bool) -> Any:
    """The class of the callback that gathers solutions. It can be defined only once OR-Tools is loaded."""
    from ortools.sat.python import cp_model_helper

    class Collector(cp_model_helper.SolutionCallback):
        def __init__(self, k: int) -> None:
            super().__init__()
            self.places = range(k)
            # A list, so that a repeated solution shows (google/or-tools#4640).
            self.found: list[Solution] = []

        def OnSolutionCallback(self) -> None:
            self.found.append(tuple([self.SolutionIntegerValue(place) for place in self.places]))

    class OfThree(Collector):
        def OnSolutionCallback(self) -> None:  # the benchmark needs this: the loop costs a third of a search
            value = self.SolutionIntegerValue
            self.found.append((value(0), value(1), value(2)))

    return OfThree if three else Collector


class _Model:
    """A model in k variables, solved again for each box and each instance: making one takes longer than most solves.

    Its variables are in the order of branching, and a box bounds the first two.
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
        """Where each variable of the instance stands in the model."""

        self._settings = settings = self._library.SatParameters()
        settings.enumerate_all_solutions = True
        settings.num_workers = 1  # enumeration works with one worker only
        settings.search_branching = self._library.SatParameters.SearchBranching.FIXED_SEARCH
        settings.catch_sigint_signal = False
        # These cost time and find nothing in one equation. Presolve stays: it refutes hard instances at once.
        settings.linearization_level = 0
        settings.cp_model_probing_level = 0
        settings.symmetry_level = 0
        settings.use_sat_inprocessing = False
        settings.use_implied_bounds = False
        settings.use_phase_saving = False
        settings.solution_pool_size = 1

    def pose(self, instance: Instance, order: list[int]) -> None:
        """Put in the equation, with its variables in this order."""
        self._places = [order.index(variable) for variable in range(instance.k)]
        self._equation.domain[0] = self._equation.domain[1] = instance.n
        for place, domain in enumerate(self._domains):
            coefficient = instance.coefficients[order[place]]
            self._equation.coeffs[place] = coefficient
            domain[0], domain[1] = 0, instance.n // coefficient

    def _solve(self, collector: Any = None) -> str:
        """Solve the model as it stands, and return the name of the status."""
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
        """The solutions with the first variables in these spans. The last variable keeps its plain bounds."""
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
"""The models that no search is using, by their number of variables."""


def solutions(instance: Instance) -> Iterator[Solution]:
    """Every solution that CP-SAT reports.

    >>> sorted(solutions(Instance(6, 9, 20, 50)))
    [(2, 2, 1), (5, 0, 1)]
    """
    fits = max(instance) <= MAX_VALUE and instance.k * instance.n <= MAX_SUM
    require(fits, "values this large could overflow CP-SAT's 64-bit integers")
    limit = MAX_STEPS if instance.k <= 3 else MAX_STEPS_BEYOND_THREE
    require(steps(instance) <= limit, f"the plain bounds leave more than {limit:,} choices")
    if instance.k <= FEW_VARIABLES:
        yield from _search(instance)
    else:  # every solve would pay for the hundreds of variables whose plain bound is 0
        part = presolve(instance)
        yield from map(part.spread, _search(part.instance))


def _search(instance: Instance) -> Iterator[Solution]:
    """The solutions, from an idle model if there is one. A model is reused only after a search has run to its end."""
    try:
        model = _IDLE[instance.k].pop()
    except IndexError:
        model = _Model(instance.k)
    yield from _in_boxes(model, instance)
    _IDLE[instance.k].append(model)


class _Width:
    """How many choices one box of a long row may hold. It follows the densest box seen so far."""

    def __init__(self, choices: int) -> None:
        self.choices = choices
        self._most = MAX_STEPS

    def adapt(self, columns: range, solutions_found: int) -> None:
        if solutions_found:
            self._most = min(self._most, 2 * SOLUTIONS_PER_BOX * len(columns) // solutions_found)
        self.choices = max(1, min(4 * self.choices, self._most))


def _in_boxes(model: _Model, instance: Instance) -> Iterator[Solution]:
    """The solutions, one box at a time.

    A row is a value of the variable with the largest coefficient, and a column is one of the next.

    A box is several short rows, or a part of one long row.
    """
    order = sorted(range(instance.k), key=lambda place: instance[place])
    order.reverse()
    largest, *inner, least = (instance[place] for place in order)
    model.pose(instance, order)
    if steps(instance) > 20 * PAIRS_PER_BOX and model.refuted_by_presolve():
        return
    # By volume, about one choice in `least` is a solution.
    choices_per_box = min(PAIRS_PER_BOX, SOLUTIONS_PER_BOX * least)
    width = _Width(choices_per_box)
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


SOLVER = Solver(
    name="cpsat",
    origin="independent",
    place="OR-Tools CP-SAT",
    method="OR-Tools CP-SAT, all solutions",
    promise="exact",
    range=(
        f"values ≤ 10^18 and k·n ≤ 4·10^18; at most {MAX_STEPS:,} choices for all variables but one "
        f"({MAX_STEPS_BEYOND_THREE:,} beyond three variables, and that divided by ⌈k/16⌉)"
    ),
    lister=solutions,
    library="ortools",
    module=MODULE,
)
