"""How many end cones a count takes. These estimates choose multipliers and set ranges; no answer rests on them."""

from collections.abc import Sequence
from math import gcd, log, log2

MAX_LOG2 = 200
"""Far past every range, and far below what a float holds."""


def cones_of_modulus(modulus: int, dimension: int) -> float:
    """The end cones to expect from one cone with random residues.

    A split gives about `dimension` children, each with a modulus near the power 1 − 1/dimension of its parent's.
    The constant is fitted to runs in 2 to 45 dimensions, most of which it meets within a factor of 1.5.

    >>> round(cones_of_modulus(10**6, 3)), round(cones_of_modulus(10**6, 6))
    (103, 54546)
    """
    if dimension < 2:
        return 1.0
    depth = log(1 + log2(modulus) / (1.8 * dimension - 1)) / -log(1 - 1 / dimension)
    return float(2 ** min(MAX_LOG2, depth * log2(dimension)))


def cones_of_equation(coefficients: Sequence[int]) -> int:
    """The end cones to expect from all the vertices."""
    common = gcd(*coefficients)
    return round(sum(cones_of_modulus(a // common, len(coefficients) - 1) for a in coefficients))
