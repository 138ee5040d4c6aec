"""The general statements of the paper's section 2."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd

from crossval.claims import truth
from crossval.claims.claim import INSTANCES, PAIRS, Claim, Correction, values_of_n
from solvers.paper import residue_formula
from solvers.paper.generating_function import coefficient
from solvers.paper.partition_sum import partitions

__all__ = ["CLAIMS", "SOLVABLE_PAIRS", "stepping"]

SOLVABLE_PAIRS = PAIRS.where("with a solution", lambda p, q, m: bool(truth.pairs(p, q, m)))
Pair = tuple[int, int]


def _sums_for_each_j(p: int, q: int, l: int, n: int) -> list[int]:
    u = gcd(p, q)
    return [
        sum(partitions(p // u, q // u, (n - j * l) // u - l * k) for k in range((n - j * l) // (u * l) + 1))
        for j in range(u)
        if (n - l * j) % u == 0
    ]


def _theorem_2_1(p: int, q: int, l: int, n: int) -> tuple[int, int]:
    """Any j that meets the congruence is allowed; the first whose sum is wrong is shown."""
    actual = truth.count(p, q, l, n)
    return next((total for total in _sums_for_each_j(p, q, l, n) if total != actual), actual), actual


def _theorem_2_1_reduced(p: int, q: int, l: int, n: int) -> tuple[list[int], list[int]]:
    g = gcd(p, q, l)
    return [0] if n % g else _sums_for_each_j(p // g, q // g, l // g, n // g), [truth.count(p, q, l, n)]


def stepping(divide: bool) -> Callable[[int, int, int], tuple[set[Pair], set[Pair]]]:
    """Step from one solution by (q, −p), or by that over gcd(p, q), and keep what is nonnegative."""

    def check(p: int, q: int, m: int) -> tuple[set[Pair], set[Pair]]:
        actual, d = truth.pairs(p, q, m), gcd(p, q) if divide else 1
        x0, y0 = min(actual)
        stepped = ((x0 + q // d * t, y0 - p // d * t) for t in range(-m, m + 1))
        return {pair for pair in stepped if min(pair) >= 0}, actual

    return check


def _modular_steps(p: int, q: int, m: int, least: int) -> tuple[Pair | None, Pair | None]:
    """What Step 3 and Step 4 each accept, where a coordinate must reach `least`."""
    d = gcd(p, q)
    y = next(y for y in range(p) if (q * y - m) % p == 0)
    x = (m - q * y) // p
    shifted = [(x + k * q // d, y - k * p // d) for k in range(1, p * q + 1)] if x < 0 else []
    return (x, y) if min(x, y) >= least else None, next((s for s in shifted if min(s) >= least), None)


def _two_variable_algorithm(least: int) -> Callable[[int, int, int], tuple[str, str]]:
    def check(p: int, q: int, m: int) -> tuple[str, str]:
        third, fourth = _modular_steps(p, q, m, least)
        found, actual = third or fourth, truth.pairs(p, q, m)
        said = "no solution" if found is None else "a solution" if found in actual else f"the non-solution {found}"
        return said, "a solution" if actual else "no solution"

    return check


def _wobble(n: int) -> Fraction:
    """−7/72 + (−1)^n/8 + (2/9)·cos(2nπ/3), exactly."""
    return Fraction(-7, 72) + Fraction((-1) ** n, 8) + Fraction(2 if n % 3 == 0 else -1, 9)


def _partial_fractions(n: int) -> Fraction:
    """The coefficient of t^n in the six printed fractions; ω^n + ω^2n is 2 or −1."""
    poles_at_one = Fraction((n + 1) * (n + 2), 12) + Fraction(n + 1, 4) + Fraction(17, 72)
    return poles_at_one + Fraction((-1) ** n, 8) + Fraction(2 if n % 3 == 0 else -1, 9)


_DIVISIBLE = PAIRS.where("gcd(p, q) dividing m", lambda p, q, m: m % gcd(p, q) == 0 and m > 0)

CLAIMS = [
    Claim(
        "theorem-2.1",
        "Theorem 2.1",
        "For any p, q, l, the count is one sum of two-part partition numbers, for a j with l·j ≡ n modulo gcd(p, q).",
        INSTANCES,
        _theorem_2_1,
        Correction("assume gcd(p, q, l) = 1, dividing it out first", _theorem_2_1_reduced),
    ),
    Claim(
        "theorem-2.2-count",
        "Theorem 2.2",
        "The count is the sum of 1 + M(z).",
        INSTANCES,
        lambda *i: (residue_formula.count(*i), truth.count(*i)),
    ),
    Claim(
        "theorem-2.2-solutions",
        "Theorem 2.2",
        "a1(z), b1(z) and M(z) list every solution once.",
        INSTANCES,
        lambda *i: (sorted(residue_formula.solutions(*i)), sorted(truth.solutions(*i))),
    ),
    Claim(
        "proposition-2.3",
        "Proposition 2.3",
        "The solutions of p·x + q·y = m lie (q, −p) apart.",
        SOLVABLE_PAIRS,
        stepping(divide=False),
        Correction("divide the step by gcd(p, q), as Lemma 3.1 does", stepping(divide=True)),
    ),
    Claim(
        "two-variable-algorithm",
        "Section 2, Steps 1 to 4",
        "Accepting only x, y > 0, the steps find a nonnegative solution whenever there is one.",
        _DIVISIBLE,
        _two_variable_algorithm(least=1),
        Correction("accept x, y ≥ 0", _two_variable_algorithm(least=0)),
    ),
    Claim(
        "two-variable-step-4",
        "Section 2, Step 4",
        "Where Step 3 gives x < 0, Step 4 decides if there is a solution. (It never finds one: y is least already.)",
        _DIVISIBLE.where("Step 3 failing", lambda p, q, m: _modular_steps(p, q, m, 0)[0] is None),
        lambda p, q, m: (_modular_steps(p, q, m, 1)[1], min(truth.pairs(p, q, m), default=None)),
    ),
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
]
