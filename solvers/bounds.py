"""Upper bounds on the size of a search for solutions. The solvers use them to state their ranges and plan work."""

from collections.abc import Iterable
from math import comb, factorial, prod

MAX_LISTED = 10_000_000
"""The most solutions that are ever listed for one instance.

With more than 16 variables, each solution counts several times towards this limit (see `length_weight`).
"""

FEW_VARIABLES = 16
"""The largest number of variables for which a solution counts only once towards the limits on a search.

A longer solution takes more time and memory, so it counts several times (see `length_weight`).
"""

LONG_BITS = 60_000
"""The bit length of a product above which `points_within` uses a cruder bound, because dividing would be too slow.

The cruder bound rounds each factor of the product up to a power of two.
"""


def length_weight(k: int) -> int:
    """Return how many times a solution with `k` variables counts towards the limits on time and memory: ⌈k/16⌉.

    >>> length_weight(3), length_weight(16), length_weight(17), length_weight(1000)
    (1, 1, 2, 63)
    """
    return (k + FEW_VARIABLES - 1) // FEW_VARIABLES


def points_within(coefficients: Iterable[int], n: int) -> int:
    """Return an upper bound on the number of integer points x ≥ 0 with a·x ≤ n, where a is `coefficients`.

    The result is the least of three bounds. The first is the number of points in the bounding box. The second is the
    volume of a simplex that contains the unit cube of every point. The third is the exact number of points when every
    coefficient is replaced by the smallest one. If at most two coefficients are at most `n`, only the box is used. For
    very long numbers, the bounds that are slow to compute are skipped.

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
