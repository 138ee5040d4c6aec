"""Count the lattice points of the solution triangle with floor sums, in logarithmic time.

With more than three variables, those with the largest coefficients are gone through, and each leaves a triangle.
"""

from collections import Counter
from collections.abc import Sequence
from math import gcd

from solvers.bounds import FEW_VARIABLES, points_within
from solvers.instance import MAX_DIGITS, Instance
from solvers.interface import Solver, require

MAX_COST = 4 * 10**9


def floor_sum(terms: int, slope: int, offset: int, divisor: int) -> int:
    """The sum of ⌊(slope·k + offset)/divisor⌋ over 0 ≤ k < terms.

    It counts the lattice points under a line. Take out the whole part of the slope, then count the
    rest by rows instead of columns, which swaps slope and divisor as Euclid's algorithm does.

    >>> floor_sum(4, 3, 1, 2)
    10
    """
    doubled = 0
    while terms:
        whole, slope = divmod(slope, divisor)
        lift, offset = divmod(offset, divisor)
        doubled += terms * (whole * (terms - 1) + 2 * lift)
        terms, offset = divmod(slope * terms + offset, divisor)
        slope, divisor = divisor, slope
    return doubled // 2


def _triangle(p: int, q: int, l: int, n: int) -> int:
    """The number of solutions with three variables.

    The integer solutions are a plane lattice: origin + k·(dx, dy, g) + j·(b, −a, 0). Column k holds the
    j between the triangle's edges x = 0 and y = 0, and summing each edge over k is a floor sum.

    >>> _triangle(6, 9, 20, 100_000)
    4629815
    """
    common = gcd(p, q, l)
    if n % common:
        return 0
    p, q, l, n = p // common, q // common, l // common, n // common
    g = gcd(p, q)
    a, b = p // g, q // g
    least_z = n * pow(l, -1, g) % g
    columns = (n // l - least_z) // g + 1
    rest = (n - l * least_z) // g
    # Bézout: a·s + b·t = 1.
    s = pow(a, -1, b)
    t = (1 - a * s) // b
    return floor_sum(columns, -l * s, rest * s, b) + floor_sum(columns, -l * t, rest * t, a) + columns


def _cost(instance: Instance) -> int:
    """Estimated nanoseconds. Each choice of the variables beyond three leaves a triangle, for Euclid's algorithm."""
    n = instance.n
    ascending = sorted(instance.coefficients)
    others = [a for a in ascending[3:] if a <= n]
    bits = min(max(ascending[:3]), n).bit_length()
    euclid = bits * (300 + n.bit_length() * (1 + bits // 500))
    finding_rests = 150 * max(0, len(others) - FEW_VARIABLES)
    return points_within(others, n) * (5000 + euclid + finding_rests)


def _rests(coefficients: Sequence[int], n: int) -> Counter[int]:
    """What the choices for these variables leave of n, and how many choices leave each amount."""
    rests = Counter([n])
    for coefficient in coefficients:
        before, rests = rests, Counter()
        for rest, times in before.items():
            for left in range(rest, -1, -coefficient):
                rests[left] += times
    return rests


def count(instance: Instance) -> int:
    """The number of solutions.

    >>> count(Instance(11, 13, 15, 19, 100)), count(Instance(1, 2, 5))
    (8, 3)
    """
    if len(instance) == 4:  # three variables; `instance.k` would slow the benchmark of a few microseconds
        return _triangle(*instance)
    if instance.k == 2:  # a third coefficient above n changes nothing
        return _triangle(instance[0], instance[1], instance.n + 1, instance.n)
    require(_cost(instance) <= MAX_COST, "there are too many triangles to go through")
    p, q, l, *others = sorted(instance.coefficients)
    rests = _rests([a for a in others if a <= instance.n], instance.n)
    return sum(times * _triangle(p, q, l, rest) for rest, times in rests.items())


SOLVER = Solver(
    name="floor-sum",
    origin="independent",
    place="floor sums",
    method="lattice-point count by floor sums",
    promise="exact",
    range=f"up to three variables, any instance (up to {MAX_DIGITS:,} digits); with more, about 100,000 triangles",
    cost=_cost,
    counter=count,
)
