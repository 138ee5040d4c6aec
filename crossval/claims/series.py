"""The audit's checks of the paper's Remarks 2.6 and 3.4, which count solutions with generating functions."""

from fractions import Fraction
from functools import cache
from math import factorial, perm

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, Outcome
from crossval.claims.scopes import INSTANCES, PAIRS, Scope, values_of_n
from solvers.paper.generating_function import coefficient


def _twice_the_cosine(n: int) -> int:
    """Return the exact value of 2·cos(2nπ/3). It equals ω^n + ω^(2n), where ω is a primitive cube root of unity."""
    return 2 if n % 3 == 0 else -1


def _periodic_part(n: int) -> Fraction:
    """Return −7/72 + (−1)^n/8 + (2/9)·cos(2nπ/3), the periodic term in the paper's count for x + 2y + 3z = n."""
    return Fraction(-7, 72) + Fraction((-1) ** n, 8) + Fraction(_twice_the_cosine(n), 9)


def _partial_fractions(n: int) -> Fraction:
    """Return the coefficient of t^n in 1/((1 − t)(1 − t²)(1 − t³)), computed from the paper's six partial fractions."""
    poles_at_one = Fraction((n + 1) * (n + 2), 12) + Fraction(n + 1, 4) + Fraction(17, 72)
    return poles_at_one + Fraction((-1) ** n, 8) + Fraction(_twice_the_cosine(n), 9)


def _both_forms(n: int) -> Outcome:
    closed_form = Fraction((n + 3) ** 2, 12) + _periodic_part(n)
    count = truth.count(1, 2, 3, n)
    return Outcome([_partial_fractions(n), closed_form], [count, count])


def _nearest_integer(n: int) -> Outcome:
    is_small = abs(_periodic_part(n)) <= Fraction(32, 72)
    return Outcome((round(Fraction((n + 3) ** 2, 12)), True), (truth.count(1, 2, 3, n), is_small))


@cache
def _derivative(parts: tuple[int, ...], order: int) -> int:
    """Return the `order`-th derivative at t = 0 of F = 1/D, where D is the product of (1 − t^a) over all a in `parts`.

    Applying Leibniz's product rule to D·F = 1 expresses this derivative in terms of the derivatives of lower order.
    """
    if order == 0:
        return 1
    terms = [(0, 1)]  # the terms of the polynomial D, each as (power of t, sign)
    for a in parts:
        terms += [(power + a, -sign) for power, sign in terms]
    derivative = 0
    for power, sign in terms:
        if 0 < power <= order:
            derivative -= sign * perm(order, power) * _derivative(parts, order - power)
    return derivative


def _taylor_coefficient(parts: tuple[int, ...], n: int) -> Fraction:
    return Fraction(_derivative(parts, n), factorial(n))


def _derivative_identity(orders: int) -> Check:
    """Return a check of the identity in Remark 3.4: F^(n)(t) = n!·Σ G^(m)(t)/m!, summed over m = n, n − l, … ≥ 0.

    Here G(t) = 1/((1 − t^p)(1 − t^q)) and F(t) = G(t)/(1 − t^l), and F^(n) is the n-th derivative of F.

    With `orders` = 1, the check compares the two sides at t = 0. With `orders` = 2, it also compares their first
    derivatives at t = 0.
    """

    def check(p: int, q: int, l: int, n: int) -> Outcome:
        right, left = [], []
        for order in range(orders):
            terms = (Fraction(_derivative((p, q), m + order), factorial(m)) for m in range(n, -1, -l))
            right.append(factorial(n) * sum(terms))
            left.append(factorial(n + order) * truth.count(p, q, l, n + order))
        return Outcome(right, left)

    return check


def _at_a_point(m: int) -> Outcome:
    t = Fraction(1, m)
    partial_fractions = (1 / (1 + t) + 1 / (1 - t) + 2 / (1 - t) ** 2) / 4
    return Outcome(said=partial_fractions, actual=1 / ((1 - t) * (1 - t * t)))


def _sum_over_z(p: int, q: int, l: int, n: int) -> Outcome:
    return Outcome(sum(coefficient((p, q), m) for m in range(n, -1, -l)), truth.count(p, q, l, n))


CLAIMS = [
    Claim(
        id="generating-function",
        place="Remark 2.6, (26)",
        statement="The count is the coefficient of t^n in 1/((1 − t^p)(1 − t^q)(1 − t^l)).",
        scope=INSTANCES,
        printed=lambda p, q, l, n: Outcome(coefficient((p, q, l), n), truth.count(p, q, l, n)),
    ),
    Claim(
        id="taylor-three-parts",
        place="Remark 2.6, (27)",
        statement="The count is the n-th derivative of the generating function (26) at t = 0, divided by n!.",
        scope=INSTANCES,
        printed=lambda p, q, l, n: Outcome(_taylor_coefficient((p, q, l), n), truth.count(p, q, l, n)),
    ),
    Claim(
        id="partial-fractions-1-2-3",
        place="Remark 2.6, the partial fractions",
        statement="For (1, 2, 3), the six partial fractions and the closed form with a cosine both give the count.",
        scope=values_of_n(72),
        printed=_both_forms,
    ),
    Claim(
        id="nearest-integer-1-2-3",
        place="Remark 2.6, the nearest integer",
        statement=(
            "The periodic part is at most 32/72, and the count for (1, 2, 3) is the integer nearest to (n + 3)²/12."
        ),
        scope=values_of_n(72),
        printed=_nearest_integer,
    ),
    Claim(
        id="taylor-two-parts",
        place="Remark 3.4, (40) and (41)",
        statement="1/((1 − t^p)(1 − t^q)) and its derivatives at t = 0 count the solutions in two variables.",
        scope=PAIRS,
        printed=lambda p, q, m: Outcome(_taylor_coefficient((p, q), m), len(truth.pairs(p, q, m))),
    ),
    Claim(
        id="remark-3.4-sum",
        place="Remark 3.4, the sum after (41)",
        statement="The count is the sum of the coefficients of 1/((1 − t^p)(1 − t^q)) at n − l·k.",
        scope=INSTANCES,
        printed=_sum_over_z,
    ),
    Claim(
        id="remark-3.4-derivatives",
        place="Remark 3.4, the identity of derivatives",
        statement=(
            "The n-th derivative of the generating function for (p, q, l) is n! times a sum of derivatives of that for "
            "(p, q). The audit compares the values and the slopes of the two sides at t = 0."
        ),
        scope=INSTANCES,
        printed=_derivative_identity(orders=2),
        failure="the value and slope at t = 0 are {actual} on the left, but {said} on the right",
        correction=Correction(
            "both sides are taken at t = 0, as in the formulas from which it follows", _derivative_identity(orders=1)
        ),
        if_false="convention",
    ),
    Claim(
        id="remark-3.4-partial-fractions",
        place="Remark 3.4, the partial fractions",
        statement="1/((1 − t)(1 − t²)) is a quarter of 1/(1 + t) + 1/(1 − t) + 2/(1 − t)².",
        scope=Scope("t = 1/m, 2 ≤ m ≤ 20", "m", lambda: [(m,) for m in range(2, 21)], "|t| < 1"),
        printed=_at_a_point,
    ),
    Claim(
        id="remark-3.4-closed-form",
        place="Remark 3.4, the closed form",
        statement="x + 2y = n has (2n + 3 + (−1)^n)/4 solutions.",
        scope=values_of_n(50),
        printed=lambda n: Outcome(Fraction(2 * n + 3 + (-1) ** n, 4), len(truth.pairs(1, 2, n))),
    ),
]
