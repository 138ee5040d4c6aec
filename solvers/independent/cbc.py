"""CBC through PuLP: find the least solution in a fixed order, cut it off, and solve again."""

import warnings
from collections.abc import Iterator

from solvers.independent.plain_search import steps
from solvers.instance import Instance, Triple
from solvers.interface import Solver, Stopped, require

__all__ = ["SOLVER", "solutions"]

# CBC works in floating point and takes a value within about 10^-6 of an integer for that integer. Near
# coefficients of 10^9 it calls feasible instances infeasible; these bounds keep far from that.
MAX_COEFFICIENT = 100_000
MAX_N = 1_000_000
MAX_STEPS = 100_000
BUDGET = 24


def _least_from(instance: Instance, floor: int) -> tuple[int, Triple] | None:
    """The solution of least rank at or above `floor`, with its rank. The only code that touches PuLP."""
    import pulp

    p, q, l, n = instance
    _, j, k = sorted(range(3), key=instance.__getitem__)
    radix = n // instance[j] + 1
    problem = pulp.LpProblem("frobenius", pulp.LpMinimize)
    t = [problem.add_variable("xyz"[i], 0, n // instance[i], pulp.LpInteger) for i in range(3)]
    problem += radix * t[k] + t[j]
    problem += p * t[0] + q * t[1] + l * t[2] == n
    problem += radix * t[k] + t[j] >= floor
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # announces PuLP 4
        status = problem.solve(pulp.PULP_CBC_CMD(msg=False))
    if status == pulp.LpStatusInfeasible:
        return None
    if problem.sol_status != pulp.LpSolutionOptimal:
        raise Stopped(f"CBC ended with status {pulp.LpStatus[status]}")
    found = round(t[0].value()), round(t[1].value()), round(t[2].value())
    return radix * found[k] + found[j], found


def solutions(instance: Instance) -> Iterator[Triple]:
    """Every solution that CBC reports, at one solve each and a last one that finds nothing.

    >>> list(solutions(Instance(6, 9, 20, 39)))
    [(5, 1, 0), (2, 3, 0)]
    """
    require(
        max(instance.coefficients) <= MAX_COEFFICIENT and instance.n <= MAX_N,
        "the values are too large for CBC's floating point",
    )
    require(steps(instance) <= MAX_STEPS, f"the plain bounds leave more than {MAX_STEPS:,} pairs of values")
    floor = 0
    for _ in range(BUDGET + 1):
        least = _least_from(instance, floor)
        if least is None:
            return
        yield least[1]
        floor = least[0] + 1
    raise Stopped(f"the budget of {BUDGET + 1} solves ran out")


SOLVER = Solver(
    name="cbc",
    method="PuLP with CBC, repeated solves",
    promise="exact",
    range=(
        f"coefficients ≤ {MAX_COEFFICIENT:,}; n ≤ {MAX_N:,}; at most {BUDGET} solutions; "
        f"the two smallest plain bounds multiply to at most {MAX_STEPS:,}"
    ),
    lister=solutions,
    library="pulp",
    module="pulp",
    max_solutions=BUDGET,
)
