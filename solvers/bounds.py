"""Upper bounds on the size of a search for solutions. The solvers use them to state their ranges and plan work."""

from collections.abc import Iterable
from math import comb, factorial, prod

MAX_LISTED = 10_000_000
"""The most solutions that are ever listed for one instance.

Solutions with many variables take more memory. With k variables, the limit is therefore divided by ⌈k/16⌉.
"""

FEW_VARIABLES = 16
"""The largest number of variables for which the size limits on a search for solutions are not lowered.

A solution with more variables takes more time and memory. The limits are therefore halved for 17 to 32 variables,
divided by 3 for 33 to 48 variables, and so on (see `length_weight`).
"""

LONG_BITS = 60_000
"""The size in bits above which a product is too large for `points_within` to compute exactly.

`points_within` bounds a number of points by multiplying and dividing integers, which is slow for huge integers. Above
this size, it rounds each factor up to a power of two instead. The bound is then cruder, but still valid.
"""


def length_weight(k: int) -> int:
    """Return ⌈k/16⌉, the factor by which the limits on a search are divided for an equation with `k` variables.

    The limits are lowered because a solution with many variables takes more time and memory.

    >>> length_weight(3), length_weight(16), length_weight(17), length_weight(1000)
    (1, 1, 2, 63)
    """
    return (k + FEW_VARIABLES - 1) // FEW_VARIABLES


def points_within(coefficients: Iterable[int], n: int) -> int:
    """Return an upper bound on the number of integer points x ≥ 0 with a·x ≤ n, where a is `coefficients`.

    The bound is quick to compute, so a solver can use it to judge the size of a search before starting.

    >>> points_within([9, 20], 84), points_within([10] * 15, 30)
    (50, 816)
    """
    used = [a for a in coefficients if a <= n]
    k = len(used)
    # The result is the least of up to three bounds:
    # - Π (n // a_i + 1), the number of points in the bounding box.
    # - (n + Σ a_i)^k / (k!·Π a_i), the volume of a simplex that contains a unit cube for each point.
    # - C(n // min(a) + k, k), the number of points if every coefficient were the smallest one.
    if k <= 2:
        return prod(n // a + 1 for a in used)
    most_coins = n // min(used)
    # For numbers with very many digits, skip the bounds that are slow to compute.
    if k * n.bit_length() > LONG_BITS:
        box = 1 << sum((n // a).bit_length() for a in used)
        if k * most_coins.bit_length() > LONG_BITS:
            return box
        return min(box, comb(most_coins + k, k))
    box = prod(n // a + 1 for a in used)
    volume: int = (n + sum(used)) ** k // (factorial(k) * prod(used))
    return min(box, volume, comb(most_coins + k, k))
