"""List the solutions with the integer programming engine CBC, on instances small enough for its floating point."""

from collections.abc import Iterator

from solvers.bounds import FEW_VARIABLES
from solvers.independent import ilp, ranking
from solvers.instance import Instance, Solution
from solvers.interface import Budget, independent_solver, require
from solvers.presolve import presolve

# CBC works in floating point, and starts to give wrong answers at coefficients of about 10^6 (reports/engines.md).
# Also, the solution file that PuLP reads keeps only 8 digits of each value. The bounds below avoid both problems.
MAX_COEFFICIENT = 100_000
MAX_N = 1_000_000
MAX_RANK = 100_000
MAX_SOLUTIONS_BY_DEFAULT = 3
"""The most solutions that a generated instance may have for CBC to be asked about it in a default run.

Each solution costs one CBC subprocess. The limit saves three quarters of the subprocesses, and still keeps three fifths
of the instances that CBC can handle. It is lifted if the user selects the solver `cbc` by name.
"""
REMEDY = "put a `cbc` on the PATH, with `brew install cbc` or `apt install coinor-cbc`"


def engine() -> str:
    """Return PuLP's name for a CBC executable that works on this machine, or raise `Unavailable`.

    The CBC that is bundled with PuLP 3 is tried first, and then a `cbc` on the PATH.
    """
    return ilp.working_engine(["PULP_CBC_CMD", "COIN_CMD"], "CBC", REMEDY)


def solutions(instance: Instance) -> Iterator[Solution]:
    """Return an iterator over the solutions that CBC reports. Raise `OutOfRange` if `instance` is too large for CBC.

    >>> list(solutions(Instance(6, 9, 20, 39)))
    [(5, 1, 0), (2, 3, 0)]
    """
    small_enough = max(instance.coefficients) <= MAX_COEFFICIENT and instance.n <= MAX_N
    require(small_enough, "the values are too large for CBC's floating point")
    require(ranking.highest_rank(instance) < MAX_RANK, f"the search space has more than {MAX_RANK:,} points")
    if instance.k > FEW_VARIABLES:  # drop the variables that must be 0, because they would slow down every solve
        part = presolve(instance)
        return map(part.spread, ilp.solutions(engine(), part.instance))
    return ilp.solutions(engine(), instance)


SOLVER = independent_solver(
    name="cbc",
    place="CBC, through PuLP",
    method="PuLP with CBC, repeated solves",
    range=(
        f"coefficients ≤ {MAX_COEFFICIENT:,}; n ≤ {MAX_N:,}; at most {ilp.BUDGET} solutions; "
        f"at most {MAX_RANK:,} choices of values from 0 to n/coefficient for all variables but one"
    ),
    lister=solutions,
    library="pulp",
    module="pulp",
    max_solutions=ilp.BUDGET,
    budget=Budget(
        MAX_SOLUTIONS_BY_DEFAULT,
        f"more than {MAX_SOLUTIONS_BY_DEFAULT} solutions, its budget in a default run; "
        f"for up to {ilp.BUDGET}, give --solver cbc",
        only_drawn=True,
    ),
    probe=engine,
)
