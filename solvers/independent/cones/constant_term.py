"""Compute the count as the t^0 coefficient of a sum with one term ± exp(c·t) / Π (1 − exp(g_j·t)) for each cone.

With s = t/2 and C = 2c − Σ g_j, a cone equals ± exp(C·s) / Π (−2·sinh(g_j·s)). The logarithm of x/sinh(x) is a power
series in x². The product of the factors g_j·s/sinh(g_j·s) therefore depends only on the even power sums of the g_j.

The cones' constant terms are fractions, and their sum is an integer. Each fraction is scaled by `_denominator`, and is
then rounded down to a multiple of 2^−`GUARD_BITS`. The total rounding error is so small that the rounded sum determines
the integer. A rounded sum that is close to no integer reveals a bug, and raises `ArithmeticError`.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from math import comb, factorial, lcm
from typing import Any, NamedTuple

from solvers.independent.cones.decomposition import Cones

GUARD_BITS = 60


class _Series(NamedTuple):
    """The first coefficients of the power series of log(x/sinh x), scaled so that they are integers.

    For j ≥ 1, the coefficient of x^(2j) is cumulants[j − 1] / (scale^j·(2j)!).
    """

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
    """Expand the product Π g_i·s/sinh(g_i·s) as a power series in s, for many cones at once.

    `slopes` has the shape (d, cones), and a cone's column is (g_1, …, g_d). The series has only even powers of s. The
    result is a list with the entries j = 0, …, d // 2. Entry j gives each cone's coefficient of s^(2j), multiplied by
    scale^j·(2j)! to make it an integer. The constant `scale` is `_series(d).scale`.
    """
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
    """Return the sum of the t^0 coefficients of a batch of cones, scaled up to an integer.

    Cone i has the sign `signs[i]`, and the column `exponents[:, i]` is its (g_1, …, g_d, c). Each cone's coefficient is
    a fraction. It is multiplied by `_denominator(d)`·2^`GUARD_BITS` and rounded down before it is added.
    """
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
    """Return the number of solutions, which is the sum of the t^0 coefficients of all the cones in `batches`.

    `dimension` is the number of factors 1 − exp(g_j·t) in each cone's denominator. Raise `ZeroDivisionError` if some
    g_j is 0. Raise `ArithmeticError` if the sum is not an integer, which would be a bug.
    """
    total = cones = 0
    for batch in batches:
        total += _rounded_sum(batch.signs, batch.exponents)
        cones += len(batch.signs)
    # Rounding lowered each term by less than 1. So `total + cones` exceeds the true sum, by at most `cones`.
    count, excess = divmod(total + cones, _denominator(dimension) << GUARD_BITS)
    if not 0 < excess <= cones:
        raise ArithmeticError("the cones do not add up to an integer")
    return count
