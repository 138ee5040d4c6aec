"""The constant term of a sum of end cones, each of which is ± exp(c·t) / Π (1 − exp(g_j·t)).

With s = t/2 and C = 2c − Σ g_j, such a cone is ± exp(C·s) / Π (−2·sinh(g_j·s)). The logarithm of x/sinh(x) is a series
in x², so the product of the g_j·s/sinh(g_j·s) needs only the even power sums of the g_j.

The terms are fractions whose sum is an integer. Each is rounded down to a multiple of 2^−`GUARD_BITS`, which loses
less than one such unit. So the rounded sum names that integer, and one that is near no integer reveals a fault.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from math import comb, factorial, lcm
from typing import Any, NamedTuple

from solvers.independent.cones.decomposition import Cones

GUARD_BITS = 60


class _Series(NamedTuple):
    """log(x/sinh x) = Σ cumulants[j − 1]·x^(2j) / (scale^j·(2j)!), with whole numbers as cumulants."""

    scale: int
    cumulants: list[int]


@cache
def _series(dimension: int) -> _Series:
    bernoulli = [Fraction(1)]
    for order in range(1, dimension + 1):
        earlier = sum(comb(order + 1, j) * bernoulli[j] for j in range(order))
        bernoulli.append(-earlier / Fraction(order + 1))
    fractions = [-(2**order) * bernoulli[order] / order for order in range(2, dimension + 1, 2)]
    scale = lcm(*(fraction.denominator for fraction in fractions))
    return _Series(scale, [int(fraction * scale**j) for j, fraction in enumerate(fractions, 1)])


def _even_moments(slopes: Any) -> list[Any]:
    """Entry j is scale^j·(2j)! times the coefficient of s^(2j) in the product of the g·s/sinh(g·s)."""
    squares = slopes * slopes
    powers = squares
    cumulants: list[Any] = [0]
    moments: list[Any] = [1]
    for j, factor in enumerate(_series(len(slopes)).cumulants, 1):
        if j > 1:
            powers = powers * squares
        cumulants.append(powers.sum(axis=0) * factor)
        moment = cumulants[j]
        for i in range(1, j):
            moment = moment + comb(2 * j - 1, 2 * i - 1) * cumulants[i] * moments[j - i]
        moments.append(moment)
    return moments


def _rounded_sum(signs: Any, exponents: Any) -> int:
    """The sum of the cones' constant terms, each times `_denominator` and 2^GUARD_BITS, and rounded down."""
    slopes, shifts = exponents[:-1], exponents[-1]
    dimension = len(slopes)
    centres = 2 * shifts - slopes.sum(axis=0)
    step = centres * centres * _series(dimension).scale
    numerators = 1
    for j, moment in enumerate(_even_moments(slopes)[1:], 1):  # Horner's rule in the square of the centre
        numerators = numerators * step + comb(dimension, 2 * j) * moment
    if dimension % 2:
        numerators = -centres * numerators
    denominators = slopes.prod(axis=0) * signs
    terms = (numerators << GUARD_BITS) // denominators
    return int(terms.sum())


def _denominator(dimension: int) -> int:
    return int(_series(dimension).scale ** (dimension // 2) * factorial(dimension) * 2**dimension)


def constant_term(batches: Iterable[Cones], dimension: int) -> int:
    """The constant term of the sum of all end cones, an integer. Raises `ZeroDivisionError` if some g_j is 0."""
    total = cones = 0
    for batch in batches:
        total += _rounded_sum(batch.signs, batch.exponents)
        cones += len(batch.signs)
    # Each cone lost less than one unit in rounding, so adding one for each passes the true sum by at most `cones`.
    count, excess = divmod(total + cones, _denominator(dimension) << GUARD_BITS)
    if not 0 < excess <= cones:
        raise ArithmeticError("the cones do not add up to an integer")
    return count
