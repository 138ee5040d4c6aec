"""How much there is to search. The solvers state their ranges with this, and take no answer from it."""

from collections.abc import Iterable
from math import comb, factorial, prod

MAX_LISTED = 10_000_000
"""Solutions that are ever listed, each weighted by `length_weight`."""

FEW_VARIABLES = 16
"""Up to here, the length of a solution is left out of the limits on a search."""

LONG_BITS = 60_000
"""Products longer than this take too long to divide, so their bound is rounded up to a power of two."""


def length_weight(k: int) -> int:
    """How many short solutions one with k variables counts for, in time and in memory.

    >>> length_weight(3), length_weight(16), length_weight(17), length_weight(1000)
    (1, 1, 2, 63)
    """
    return (k + FEW_VARIABLES - 1) // FEW_VARIABLES


def points_within(coefficients: Iterable[int], n: int) -> int:
    """An upper bound on the number of nonnegative integer points with a·x ≤ n.

    It is the least of three: the box around the points, the volume of a simplex that holds each point's unit
    cube, and the count with every coefficient lowered to the least. For two coefficients it is the box.

    >>> points_within([9, 20], 84), points_within([10] * 15, 30)
    (50, 816)
    """
    used = [a for a in coefficients if a <= n]
    k = len(used)
    if k <= 2:
        return prod(n // a + 1 for a in used)
    most_coins = n // min(used)
    if k * n.bit_length() > LONG_BITS:
        box = 1 << sum((n // a).bit_length() for a in used)
        if k * most_coins.bit_length() > LONG_BITS:
            return box
        return min(box, comb(most_coins + k, k))
    box = prod(n // a + 1 for a in used)
    volume: int = (n + sum(used)) ** k // (factorial(k) * prod(used))
    return min(box, volume, comb(most_coins + k, k))
