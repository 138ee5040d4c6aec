"""CBC through PuLP, kept within a range in which its floating point is safe."""

from collections.abc import Iterator

from solvers.bounds import FEW_VARIABLES
from solvers.independent import ilp, ranking
from solvers.instance import Instance, Solution
from solvers.interface import Budget, Solver, require
from solvers.presolve import presolve

# CBC works in floating point, and goes wrong from coefficients of about 10^6 (reports/engines.md). Its solution
# file, which PuLP reads, keeps 8 digits of each value. These bounds stay below both.
MAX_COEFFICIENT = 100_000
MAX_N = 1_000_000
MAX_RANK = 100_000
MAX_SOLUTIONS_UNASKED = 3
"""Each solution costs a start of CBC. This keeps three fifths of its instances in a default run, for a quarter of the
starts."""
REMEDY = "put a `cbc` on the PATH, with `brew install cbc` or `apt install coinor-cbc`"


def engine() -> str:
    """PuLP's name for the CBC that PuLP 3 ships, or else one on the PATH."""
    return ilp.working_engine(["PULP_CBC_CMD", "COIN_CMD"], "CBC", REMEDY)


def solutions(instance: Instance) -> Iterator[Solution]:
    """Every solution that CBC reports.

    >>> list(solutions(Instance(6, 9, 20, 39)))
    [(5, 1, 0), (2, 3, 0)]
    """
    small_enough = max(instance.coefficients) <= MAX_COEFFICIENT and instance.n <= MAX_N
    require(small_enough, "the values are too large for CBC's floating point")
    require(ranking.highest_rank(instance) < MAX_RANK, f"the plain bounds leave more than {MAX_RANK:,} choices")
    if instance.k > FEW_VARIABLES:  # every solve would pay for the hundreds of variables whose plain bound is 0
        part = presolve(instance)
        return map(part.spread, ilp.solutions(engine(), part.instance))
    return ilp.solutions(engine(), instance)


SOLVER = Solver(
    name="cbc",
    origin="independent",
    place="CBC, through PuLP",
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
    budget=Budget(
        MAX_SOLUTIONS_UNASKED,
        f"more than {MAX_SOLUTIONS_UNASKED} solutions, its budget in a default run; "
        f"for up to {ilp.BUDGET}, give --solver cbc",
        only_drawn=True,
    ),
    probe=engine,
)
