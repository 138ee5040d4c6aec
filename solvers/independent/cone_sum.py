"""Count by a sum over cones, in a time that grows with the digits of the numbers and not with their size.

Brion's theorem writes the generating function of the solutions as a sum of one cone for each vertex of their
simplex, and Barvinok's reduction splits each cone into ones whose sums are plain products. The form for a single
equation follows Xin, Zhang and Zhang, "A Combinatorial Decomposition of Knapsack Cones".
docs/explanation/cone-sum.md has the proof.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd
from random import Random
from typing import TYPE_CHECKING

from solvers.independent.cones.effort import cones_of_equation
from solvers.instance import Instance
from solvers.interface import Budget, Progress, Solver, no_progress, require

if TYPE_CHECKING:
    from solvers.independent.cones.decomposition import Cones


MAX_COEFFICIENTS = 64
MAX_SECONDS = 120
"""By the estimate, on the machine of docs/performance.md."""
OVERRUN = 10
"""The work is given up at this many times the cones that the range allows."""
WEIGHT_BITS = 28
MAX_COST_UNASKED = 20_000_000
"""Nanoseconds. In the default set it skips a slower instance, unless certification needs its count."""


def _used(instance: Instance) -> list[int]:
    """The coefficients up to n. The variables of the others must be 0."""
    return [a for a in instance.coefficients if a <= instance.n]


def _cost_of_a_cone(coefficients: Sequence[int], n: int) -> int:
    """Nanoseconds, fitted to runs. With few dimensions, finding multipliers takes most of them."""
    dimension = max(1, len(coefficients) - 1)
    words = dimension * (n.bit_length() + WEIGHT_BITS) // 30
    multipliers = 100 * (1000 + max(coefficients).bit_length()) // dimension**3
    return 3500 + 12 * dimension**3 + words**2 // 2 + multipliers


def _cost(instance: Instance) -> int:
    """Estimated nanoseconds."""
    used = _used(instance)
    if not used:
        return 1000
    return 300_000 + cones_of_equation(used) * _cost_of_a_cone(used, instance.n)


def _followed(batches: Iterable["Cones"], coefficients: Sequence[int], n: int, progress: Progress) -> Iterator["Cones"]:
    """The same batches, counted as they pass, since their number is only an estimate."""
    expected = cones_of_equation(coefficients)
    limit = OVERRUN * MAX_SECONDS * 10**9 // _cost_of_a_cone(coefficients, n)
    done = 0
    for batch in batches:
        done += len(batch.signs)
        require(done <= limit, f"it takes more than {limit:,} cones")
        a_little_more = done + done // 20 + 1  # if the estimate was too low, the work must not seem finished
        progress(done, max(expected, a_little_more))
        yield batch


def _sum_of_cones(coefficients: Sequence[int], n: int, progress: Progress) -> int:
    """The count, for two or more coefficients with gcd 1. Any weights that divide by no zero give the same."""
    from solvers.independent.cones.constant_term import constant_term
    from solvers.independent.cones.decomposition import end_cones, vertex_cones

    random = Random(0)
    bits = WEIGHT_BITS
    while True:
        weights = [random.getrandbits(bits) for _ in coefficients]
        batches = end_cones(vertex_cones(coefficients, n, weights))
        try:
            return constant_term(_followed(batches, coefficients, n, progress), len(coefficients) - 1)
        except ZeroDivisionError:  # the weights are perpendicular to an edge of some cone
            bits += WEIGHT_BITS


def count(instance: Instance, progress: Progress = no_progress) -> int:
    """The number of solutions.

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
    require(len(used) <= MAX_COEFFICIENTS, f"more than {MAX_COEFFICIENTS} coefficients are at most n")
    require(_cost(instance) <= MAX_SECONDS * 10**9, f"its cones would take more than {MAX_SECONDS} seconds")
    return _sum_of_cones([a // common for a in used], instance.n // common, progress)


SOLVER = Solver(
    name="cone-sum",
    origin="independent",
    place="Brion's theorem",
    method="Brion's sum over the vertex cones, each split as by Barvinok",
    promise="exact",
    range=f"at most {MAX_COEFFICIENTS} coefficients up to n, and an estimated {MAX_SECONDS} seconds",
    counter=count,
    reporting_counter=count,
    module="numpy",
    cost=_cost,
    budget=Budget(MAX_COST_UNASKED, "other methods are much quicker here; to ask it, give --solver cone-sum", _cost),
)
