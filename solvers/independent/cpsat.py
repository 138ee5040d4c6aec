"""OR-Tools CP-SAT, given the equation and the plain bounds 0 ≤ t ≤ n/c and nothing else.

One enumeration slows down as it grows, so the ranges of the variables are cut into windows that each
hold a few hundred solutions. A window's width follows from what the last one held, never from number
theory.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from solvers.independent.plain_search import steps
from solvers.instance import Instance, Triple
from solvers.interface import Solver, Stopped, require

__all__ = ["SOLVER", "solutions"]

MAX_VALUE = 10**18  # the three terms together must fit in int64
MAX_STEPS = 10**9
WINDOW = 400

Span = tuple[int, int]


@cache
def _collector() -> Any:
    from ortools.sat.python import cp_model

    class Collector(cp_model.CpSolverSolutionCallback):
        def __init__(self) -> None:
            super().__init__()
            # A list, so that a repeated solution shows (google/or-tools#4640).
            self.found: list[Triple] = []

        def on_solution_callback(self) -> None:
            value = self.SolutionIntegerValue
            self.found.append((value(0), value(1), value(2)))

    return Collector


def _solve_box(instance: Instance, order: list[int], outer: Span, inner: Span) -> list[Triple]:
    """All solutions with the variables of the largest and the middle coefficient in the two spans."""
    from ortools.sat.python import cp_model

    p, q, l, n = instance
    spans = dict(zip(order, [(0, n // instance[order[0]]), inner, outer], strict=True))
    model = cp_model.CpModel()
    t = [model.new_int_var(*spans[i], "") for i in range(3)]
    model.add(p * t[0] + q * t[1] + l * t[2] == n)
    model.add_decision_strategy([t[order[2]], t[order[1]]], cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)

    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.enumerate_all_solutions = True
    settings.num_workers = 1  # enumeration works with one worker only
    settings.search_branching = cp_model.FIXED_SEARCH
    # These cost time and find nothing in one equation. Presolve stays: it refutes hard instances at once.
    settings.linearization_level = 0
    settings.cp_model_probing_level = 0
    settings.symmetry_level = 0
    settings.use_sat_inprocessing = False
    settings.catch_sigint_signal = False

    collector = _collector()()
    status = solver.solve(model, collector)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise Stopped(f"CP-SAT ended with status {solver.status_name(status)}")
    found: list[Triple] = collector.found
    return found


def _sweep(last: int, width: int, solve: Callable[[Span], list[Triple]]) -> Iterator[Triple]:
    """Cover 0 to `last` with windows, steering each towards `WINDOW` solutions."""
    first = 0
    while first <= last:
        found = solve((first, min(last, first + width - 1)))
        yield from found
        first += width
        width = max(1, min(8 * width, width * WINDOW // (len(found) + 1)))


def solutions(instance: Instance) -> Iterator[Triple]:
    """Every solution that CP-SAT reports.

    >>> sorted(solutions(Instance(6, 9, 20, 50)))
    [(2, 2, 1), (5, 0, 1)]
    """
    require(max(instance) <= MAX_VALUE, "values above 10^18 could overflow CP-SAT's 64-bit integers")
    require(steps(instance) <= MAX_STEPS, "the plain bounds leave more than 10^9 pairs of values")
    order = sorted(range(3), key=instance.__getitem__)
    n, middle, largest = instance.n, instance[order[1]], instance[order[2]]

    def solve_rows(outer: Span) -> list[Triple]:
        box = partial(_solve_box, instance, order, outer)
        last = (n - largest * outer[0]) // middle
        if outer[0] == outer[1] and last > 4 * WINDOW:
            return list(_sweep(last, 4 * WINDOW, box))
        return box((0, last))

    return _sweep(n // largest, max(1, 4 * WINDOW // (n // middle + 1)), solve_rows)


SOLVER = Solver(
    name="cpsat",
    method="OR-Tools CP-SAT, all solutions",
    promise="exact",
    range="values ≤ 10^18; the two smallest plain bounds multiply to at most 10^9",
    lister=solutions,
    library="ortools",
    module="ortools.sat.python.cp_model",
)
