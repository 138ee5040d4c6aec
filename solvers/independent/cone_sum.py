"""Count the solutions as a sum over cones (Brion, Barvinok), in a time that depends on the numbers of digits.

The solutions are the lattice points of a simplex. Brion's theorem writes their generating function as a sum of one cone
for each vertex of the simplex. Barvinok's reduction splits each cone into unimodular cones, whose generating functions
are products of geometric series. The code calls these unimodular cones "end cones".

The form of the reduction for a single equation follows Xin, Zhang and Zhang, "A Combinatorial Decomposition of Knapsack
Cones". docs/explanation/cone-sum.md has the proof.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd
from random import Random
from typing import TYPE_CHECKING

from solvers.independent.cones.effort import cones_of_equation
from solvers.instance import Instance
from solvers.interface import Budget, CountProgress, independent_solver, no_progress, require

if TYPE_CHECKING:
    from solvers.independent.cones.decomposition import Cones


MAX_COEFFICIENTS = 64
MAX_SECONDS = 120
"""The longest estimated running time that the solver accepts, in seconds on the machine of docs/performance.md."""
OVERRUN = 10
"""The factor by which a count that has started may exceed the time limit `MAX_SECONDS` before it is abandoned.

The solver accepts an instance by estimating its number of cones, and that estimate can be too low. The solver therefore
counts the cones as it goes, and multiplies their number by the estimated time for one cone. If the product exceeds
`OVERRUN` × `MAX_SECONDS`, the solver raises `OutOfRange`.
"""
WEIGHT_BITS = 28
MAX_COST_BY_DEFAULT = 20_000_000
"""The longest estimated time, in nanoseconds, that this solver may spend on one instance in a default run.

The solver skips slower instances so that the run stays quick. The limit is lifted if the user selects this solver by
name, or if crossval needs its count to establish the right answer.
"""


def _used(instance: Instance) -> list[int]:
    """Return the coefficients that are at most n, because only their variables can be nonzero."""
    return [a for a in instance.coefficients if a <= instance.n]


def _cost_of_a_cone(coefficients: Sequence[int], n: int) -> int:
    """Return the estimated time to compute and evaluate one cone of the final sum, in nanoseconds.

    The formula is fitted to measured runs. With few variables, most of the time goes into the module `multipliers`,
    which decides how to split a cone into simpler ones.
    """
    dimension = max(1, len(coefficients) - 1)
    words = dimension * (n.bit_length() + WEIGHT_BITS) // 30
    multipliers = 100 * (1000 + max(coefficients).bit_length()) // dimension**3
    return 3500 + 12 * dimension**3 + words**2 // 2 + multipliers


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds."""
    used = _used(instance)
    if not used:
        return 1000
    return 300_000 + cones_of_equation(used) * _cost_of_a_cone(used, instance.n)


def _with_progress(
    batches: Iterable["Cones"], coefficients: Sequence[int], n: int, progress: CountProgress
) -> Iterator["Cones"]:
    """Pass on the `batches` of cones unchanged, and report the running total of cones to `progress`.

    Raise `OutOfRange` if there are far too many cones: enough to take `OVERRUN` times the solver's time limit. Such an
    excess is possible because the solver accepted the instance on a mere estimate of the number of cones.
    """
    expected = cones_of_equation(coefficients)
    limit = OVERRUN * MAX_SECONDS * 10**9 // _cost_of_a_cone(coefficients, n)
    done = 0
    for batch in batches:
        done += len(batch.signs)
        require(done <= limit, f"the count needs more than {limit:,} cones")
        a_little_more = done + done // 20 + 1  # if the estimate was too low, the work must not seem finished
        progress(done, max(expected, a_little_more))
        yield batch


def _sum_of_cones(coefficients: Sequence[int], n: int, progress: CountProgress) -> int:
    """Return the number of solutions of the equation with `coefficients` and `n`, by summing over its cones.

    There must be at least two coefficients, and their gcd must be 1.
    """
    from solvers.independent.cones.constant_term import constant_term
    from solvers.independent.cones.decomposition import end_cones, vertex_cones

    # The count is the value at t = 0 of Σ exp(t·(w·x)), summed over the solutions x. The vector w is `weights`. It is
    # drawn at random, and the count does not depend on it. An unlucky w causes a division by zero in some cone, and the
    # loop then starts again with a new w that has larger entries.
    random = Random(0)
    bits = WEIGHT_BITS
    while True:
        weights = [random.getrandbits(bits) for _ in coefficients]
        batches = end_cones(vertex_cones(coefficients, n, weights))
        try:
            return constant_term(_with_progress(batches, coefficients, n, progress), len(coefficients) - 1)
        except ZeroDivisionError:  # the weights are perpendicular to an edge of some cone
            bits += WEIGHT_BITS


def count(instance: Instance, progress: CountProgress = no_progress) -> int:
    """Return the number of solutions. Raise `OutOfRange` if there are too many coefficients or too many cones.

    >>> count(Instance(11003, 12007, 13001, 14009, 10**12))
    6926586546604464984
    """
    used = _used(instance)
    if not used:
        return 1 if instance.n == 0 else 0
    common = gcd(*used)
    if instance.n % common:
        return 0
    if len(used) == 1:
        return 1
    require(len(used) <= MAX_COEFFICIENTS, f"more than {MAX_COEFFICIENTS} of the coefficients are ≤ n")
    require(_cost(instance) <= MAX_SECONDS * 10**9, f"the count would take more than {MAX_SECONDS} seconds")
    return _sum_of_cones([a // common for a in used], instance.n // common, progress)


SOLVER = independent_solver(
    name="cone-sum",
    place="Brion's theorem",
    method="Brion's sum over the vertex cones, each split as by Barvinok",
    range=f"at most {MAX_COEFFICIENTS} coefficients that are ≤ n, and an estimated time ≤ {MAX_SECONDS} seconds",
    counter=count,
    reporting_counter=count,
    module="numpy",
    cost=_cost,
    budget=Budget(MAX_COST_BY_DEFAULT, "other methods are much quicker here; to ask it, give --solver cone-sum", _cost),
)
