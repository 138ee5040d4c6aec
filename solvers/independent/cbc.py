"""CBC through PuLP, kept within a range in which its floating point is safe."""

from collections.abc import Iterator
from math import prod

from solvers.independent import ilp
from solvers.instance import Instance, Solution
from solvers.interface import Solver, require

__all__ = ["REMEDY", "SOLVER", "solutions"]

# CBC works in floating point and takes a value within about 10^-6 of an integer for that integer. Near
# coefficients of 10^9 it calls feasible instances infeasible; these bounds keep far from that.
MAX_COEFFICIENT = 100_000
MAX_N = 1_000_000
MAX_RANK = 100_000
REMEDY = "put a `cbc` on the PATH, with `brew install cbc` or `apt install coinor-cbc`"


def _engine() -> str:
    """The CBC that PuLP 3 ships, or else one on the PATH."""
    return ilp.working_engine(["PULP_CBC_CMD", "COIN_CMD"], "CBC", REMEDY)


def solutions(instance: Instance) -> Iterator[Solution]:
    """Every solution that CBC reports.

    >>> list(solutions(Instance(6, 9, 20, 39)))
    [(5, 1, 0), (2, 3, 0)]
    """
    c, n = sorted(instance.coefficients), instance.n
    require(c[-1] <= MAX_COEFFICIENT and n <= MAX_N, "the values are too large for CBC's floating point")
    require(prod(n // a + 1 for a in c[1:]) <= MAX_RANK, f"the plain bounds leave more than {MAX_RANK:,} choices")
    return ilp.solutions(_engine(), instance)


SOLVER = Solver(
    name="cbc",
    method="PuLP with CBC, repeated solves",
    promise="exact",
    range=(
        f"coefficients ≤ {MAX_COEFFICIENT:,}; n ≤ {MAX_N:,}; at most {ilp.BUDGET} solutions; "
        f"the plain bounds of all variables but one multiply to at most {MAX_RANK:,}"
    ),
    lister=solutions,
    library="pulp",
    module="pulp",
    max_solutions=ilp.BUDGET,
    probe=_engine,
)
