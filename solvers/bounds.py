"""How much there is to search. The solvers state their ranges with this, and take no answer from it."""

from collections.abc import Iterable
from math import comb, factorial, prod

__all__ = ["points_within"]


def points_within(coefficients: Iterable[int], n: int) -> int:
    """At least the number of nonnegative integer points with a·x ≤ n. For two coefficients, the box around them.

    The other two bounds are the volume of a simplex that holds each point's unit cube, and the count with
    every coefficient lowered to the least.

    >>> points_within([9, 20], 84), points_within([10] * 15, 30)
    (50, 816)
    """
    used = [a for a in coefficients if a <= n]
    box, m = prod(n // a + 1 for a in used), len(used)
    if m <= 2:
        return box
    return min(box, (n + sum(used)) ** m // (factorial(m) * prod(used)), comb(n // min(used) + m, m))
