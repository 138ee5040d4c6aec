"""Estimate how many unimodular cones Barvinok's reduction produces for a cone or for an equation.

The estimates are used to choose multipliers and to limit the solvers' ranges. The value of a count never depends on
them.
"""

from collections.abc import Sequence
from math import gcd, log, log2

MAX_LOG2 = 200
"""The cap on the base-2 logarithm of an estimated number of cones, which keeps the float from overflowing.

2^200 cones are far more than any solver accepts, so the cap changes no decision.
"""


def cones_of_modulus(modulus: int, dimension: int) -> float:
    """Estimate how many pieces Barvinok's reduction splits one cone into.

    A cone is the set of integer points x ≥ 0, with `dimension` coordinates, that satisfy one linear congruence modulo
    `modulus`. The reduction splits it repeatedly until every piece has the modulus 1.

    >>> round(cones_of_modulus(10**6, 3)), round(cones_of_modulus(10**6, 6))
    (103, 54546)
    """
    # For a random congruence, one split gives about `dimension` cones, each with a modulus near
    # modulus^(1 − 1/dimension). The formula is fitted to runs in 2 to 45 dimensions, and is within a factor of 1.5 of
    # most of them.
    # The constant 1.8 is the fitted value.
    if dimension < 2:
        return 1.0
    depth = log(1 + log2(modulus) / (1.8 * dimension - 1)) / -log(1 - 1 / dimension)
    return float(2 ** min(MAX_LOG2, depth * log2(dimension)))


def cones_of_equation(coefficients: Sequence[int]) -> int:
    """Return the expected total number of unimodular cones for an equation with these `coefficients`."""
    common = gcd(*coefficients)
    return round(sum(cones_of_modulus(a // common, len(coefficients) - 1) for a in coefficients))
