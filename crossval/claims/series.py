"""The paper's Remarks 2.6 and 3.4, on generating functions."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, factorial

from crossval.claims import truth
from crossval.claims.claim import INSTANCES, PAIRS, Check, Claim, Correction, Scope, values_of_n
from solvers.paper.generating_function import coefficient

__all__ = ["CLAIMS"]


def _wobble(n: int) -> Fraction:
    """−7/72 + (−1)^n/8 + (2/9)·cos(2nπ/3), exactly."""
    return Fraction(-7, 72) + Fraction((-1) ** n, 8) + Fraction(2 if n % 3 == 0 else -1, 9)


def _partial_fractions(n: int) -> Fraction:
    """The coefficient of t^n in the six printed fractions; ω^n + ω^2n is 2 or −1."""
    poles_at_one = Fraction((n + 1) * (n + 2), 12) + Fraction(n + 1, 4) + Fraction(17, 72)
    return poles_at_one + Fraction((-1) ** n, 8) + Fraction(2 if n % 3 == 0 else -1, 9)


def _derivatives(parts: Sequence[int], last: int) -> list[int]:
    """At 0, of F = 1/D with D the product of the 1 − t^a: Leibniz's rule on D·F = 1 gives each from those before."""
    terms = [(0, 1)]
    for a in parts:
        terms += [(power + a, -sign) for power, sign in terms]
    found = [1]
    for n in range(1, last + 1):
        found.append(-sum(sign * factorial(k) * comb(n, k) * found[n - k] for k, sign in terms[1:] if k <= n))
    return found


def _derivative_identity(orders: int) -> Check:
    """The first Taylor coefficients of its two sides, as functions of t."""

    def check(p: int, q: int, l: int, n: int) -> tuple[list[Fraction], list[int]]:
        of_two = _derivatives((p, q), n + orders)
        right = [
            sum(Fraction(factorial(n) * of_two[m + j], factorial(m)) for m in range(n, -1, -l)) for j in range(orders)
        ]
        left = [factorial(n + j) * truth.count(p, q, l, n + j) for j in range(orders)]
        return list(map(Fraction, right)), left

    return check


def _at_a_point(m: int) -> tuple[Fraction, Fraction]:
    t = Fraction(1, m)
    return (1 / (1 + t) + 1 / (1 - t) + 2 / (1 - t) ** 2) / 4, 1 / ((1 - t) * (1 - t * t))


CLAIMS = [
    Claim(
        "generating-function",
        "Remark 2.6",
        "The count is the coefficient of t^n in 1/((1 − t^p)(1 − t^q)(1 − t^l)).",
        INSTANCES,
        lambda p, q, l, n: (coefficient((p, q, l), n), truth.count(p, q, l, n)),
    ),
    Claim(
        "partial-fractions-1-2-3",
        "Remark 2.6",
        "For (1, 2, 3), the six partial fractions and the closed form with a cosine both give the count.",
        values_of_n(72),
        lambda n: (
            [_partial_fractions(n), Fraction((n + 3) ** 2, 12) + _wobble(n)],
            [truth.count(1, 2, 3, n)] * 2,
        ),
    ),
    Claim(
        "nearest-integer-1-2-3",
        "Remark 2.6",
        "The periodic part is at most 32/72, and the count for (1, 2, 3) is the integer nearest to (n + 3)²/12.",
        values_of_n(72),
        lambda n: (
            (round(Fraction((n + 3) ** 2, 12)), True),
            (truth.count(1, 2, 3, n), abs(_wobble(n)) <= Fraction(32, 72)),
        ),
    ),
    Claim(
        "taylor-three-parts",
        "Remark 2.6",
        "The count is the n-th derivative of that function at t = 0, divided by n!.",
        INSTANCES,
        lambda p, q, l, n: (Fraction(_derivatives((p, q, l), n)[n], factorial(n)), truth.count(p, q, l, n)),
    ),
    Claim(
        "taylor-two-parts",
        "Remark 3.4",
        "Likewise, 1/((1 − t^p)(1 − t^q)) and its derivatives at t = 0 count the solutions in two variables.",
        PAIRS,
        lambda p, q, m: (Fraction(_derivatives((p, q), m)[m], factorial(m)), len(truth.pairs(p, q, m))),
    ),
    Claim(
        "remark-3.4-derivatives",
        "Remark 3.4",
        "The n-th derivative for three parts is n! times a sum of derivatives for two (in value and slope at 0).",
        INSTANCES,
        _derivative_identity(2),
        Correction("both sides are taken at t = 0, as in the formulas from which it follows", _derivative_identity(1)),
        if_false="convention",
    ),
    Claim(
        "remark-3.4-partial-fractions",
        "Remark 3.4",
        "1/((1 − t)(1 − t²)) is a quarter of 1/(1 + t) + 1/(1 − t) + 2/(1 − t)².",
        Scope("t = 1/m, 2 ≤ m ≤ 20", "m", lambda: ((m,) for m in range(2, 21)), "|t| < 1"),
        _at_a_point,
    ),
    Claim(
        "remark-3.4-sum",
        "Remark 3.4",
        "The count is the sum of the coefficients of 1/((1 − t^p)(1 − t^q)) at n − l·k.",
        INSTANCES,
        lambda p, q, l, n: (sum(coefficient((p, q), m) for m in range(n, -1, -l)), truth.count(p, q, l, n)),
    ),
    Claim(
        "remark-3.4-closed-form",
        "Remark 3.4",
        "x + 2y = n has (2n + 3 + (−1)^n)/4 solutions.",
        values_of_n(50),
        lambda n: (Fraction(2 * n + 3 + (-1) ** n, 4), len(truth.pairs(1, 2, n))),
    ),
]
