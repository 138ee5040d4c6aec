"""Count the lattice points of the solution triangle with floor sums, in logarithmic time."""

from math import gcd

from solvers.instance import MAX_DIGITS, Instance
from solvers.interface import Solver

__all__ = ["SOLVER", "count", "floor_sum"]


def floor_sum(terms: int, slope: int, offset: int, divisor: int) -> int:
    """The sum of ⌊(slope·k + offset)/divisor⌋ over 0 ≤ k < terms.

    It counts the lattice points under a line. Take out the whole part of the slope, then count the
    rest by rows instead of columns, which swaps slope and divisor as Euclid's algorithm does.

    >>> floor_sum(4, 3, 1, 2)
    10
    """
    total = 0
    while terms:
        whole, slope = divmod(slope, divisor)
        lift, offset = divmod(offset, divisor)
        total += terms * (whole * (terms - 1) + 2 * lift)
        terms, offset = divmod(slope * terms + offset, divisor)
        slope, divisor = divisor, slope
    return total // 2


def count(instance: Instance) -> int:
    """The number of solutions.

    The integer solutions are a plane lattice: origin + k·(dx, dy, g) + j·(b, −a, 0). Column k holds the
    j between the triangle's edges x = 0 and y = 0, and summing each edge over k is a floor sum.

    >>> count(Instance(6, 9, 20, 100_000))
    4629815
    """
    p, q, l, n = instance
    common = gcd(p, q, l)
    if n % common:
        return 0
    p, q, l, n = p // common, q // common, l // common, n // common
    g = gcd(p, q)
    a, b = p // g, q // g
    z0 = n * pow(l, -1, g) % g
    columns = (n // l - z0) // g + 1
    rest = (n - l * z0) // g
    s = pow(a, -1, b)
    t = (1 - a * s) // b
    return floor_sum(columns, -l * s, rest * s, b) + floor_sum(columns, -l * t, rest * t, a) + columns


SOLVER = Solver(
    name="floor-sum",
    method="lattice-point count by floor sums",
    promise="exact",
    range=f"any instance (up to {MAX_DIGITS:,} digits)",
    counter=count,
)
