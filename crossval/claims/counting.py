"""The general statements of the paper's section 2."""

from collections.abc import Callable
from math import gcd

from crossval.claims import truth
from crossval.claims.claim import INSTANCES, PAIRS, Check, Claim, Correction
from solvers.paper import residue_formula
from solvers.paper.partition_sum import theorem_2_1

__all__ = ["CLAIMS", "SOLVABLE_PAIRS", "stepping"]

SOLVABLE_PAIRS = PAIRS.assuming("with a solution", lambda p, q, m: bool(truth.pairs(p, q, m)))
Pair = tuple[int, int]


def stepping(divide: bool) -> Callable[[int, int, int], tuple[set[Pair], set[Pair]]]:
    """Step from one solution by (q, −p), or by that over gcd(p, q), and keep what is nonnegative."""

    def check(p: int, q: int, m: int) -> tuple[set[Pair], set[Pair]]:
        actual, d = truth.pairs(p, q, m), gcd(p, q) if divide else 1
        x0, y0 = min(actual)
        stepped = ((x0 + q // d * t, y0 - p // d * t) for t in range(-m, m + 1))
        return {pair for pair in stepped if min(pair) >= 0}, actual

    return check


def _step_3(p: int, q: int, m: int) -> Pair:
    y = next(y for y in range(p) if (q * y - m) % p == 0)
    return (m - q * y) // p, y


def _step_4(p: int, q: int, m: int) -> str:
    """Whether the steps end by saying that there is no solution."""
    (x, y), d = _step_3(p, q, m), gcd(p, q)
    shifted = any(x + k * q // d > 0 and y - k * p // d > 0 for k in range(1, p * q + 1))
    return "no solution" if x < 0 and not shifted else "a solution"


def _two_variable_algorithm(least: int) -> Check:
    """Step 3 accepts coordinates from `least` on."""

    def check(p: int, q: int, m: int) -> tuple[str, str]:
        found, actual = _step_3(p, q, m), truth.pairs(p, q, m)
        accepted = "a solution" if found in actual else f"the non-solution {found}"
        said = accepted if min(found) >= least else _step_4(p, q, m) if found[0] < 0 else "no answer"
        return said, "a solution" if actual else "no solution"

    return check


_DIVISIBLE = PAIRS.assuming("gcd(p, q) dividing m", lambda p, q, m: m % gcd(p, q) == 0 and m > 0)

CLAIMS = [
    Claim(
        "theorem-2.1",
        "Theorem 2.1",
        "The count is one sum of two-part partition numbers, for the j with l·j ≡ n modulo gcd(p, q).",
        INSTANCES,
        lambda *i: (theorem_2_1(*i), truth.count(*i)),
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
        hedge="it is used only with the coprime pair (2, 3), where it holds",
    ),
    Claim(
        "two-variable-algorithm",
        "Section 2, Steps 1 to 4",
        "The steps settle the equation: Step 3 takes the case x, y > 0, and Step 4 the case x < 0.",
        _DIVISIBLE,
        _two_variable_algorithm(least=1),
        Correction("x, y ≥ 0 in Step 3, since no step takes a coordinate 0", _two_variable_algorithm(least=0)),
    ),
    Claim(
        "two-variable-step-4",
        "Section 2, Step 4",
        "There is no solution just when Step 3 gives x < 0 and no shift by Step 4 makes both coordinates positive.",
        _DIVISIBLE,
        lambda p, q, m: (_step_4(p, q, m), "a solution" if truth.pairs(p, q, m) else "no solution"),
    ),
]
