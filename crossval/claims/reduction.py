"""The general statements of the paper's section 3, the conjecture among them."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import product
from math import comb, gcd
from operator import mul
from typing import Any

from crossval.claims import truth
from crossval.claims.claim import (
    INSTANCES,
    PAIRS,
    PAIRWISE_COPRIME,
    WITH_GCD_1,
    Check,
    Claim,
    Correction,
    values_of_n,
)
from crossval.claims.counting import SOLVABLE_PAIRS, stepping
from solvers.instance import Instance, Triple
from solvers.paper import combine_affine, combine_faces, combine_union, exhaustive, four_step
from solvers.paper.faces import faces
from solvers.paper.generating_function import coefficient

__all__ = ["CLAIMS"]


def _finds_all(method: Callable[[Instance], Iterable[Triple]]) -> Check:
    return lambda *i: (set(method(Instance(*i))), set(truth.solutions(*i)))


def _has_integer_solution(p: int, q: int, m: int) -> bool:
    """Adding p·q to m keeps the answer, and is enough to make a solution nonnegative."""
    return bool(truth.pairs(p, q, m % (p * q) + p * q))


def _range_of_k(p: int, q: int, m: int) -> tuple[set[Any], set[Any]]:
    actual, d = truth.pairs(p, q, m), gcd(p, q)
    x0, y0 = sorted(actual)[len(actual) // 2]
    ks = (k for k in range(-m, m + 1) if Fraction(-x0 * d, q) <= k <= Fraction(y0 * d, p))
    return {(x0 + k * q // d, y0 - k * p // d) for k in ks}, actual


def _names_agree(order: tuple[int, int, int]) -> Check:
    """`order` is the coordinate that is zero in S1, S2 and S3."""

    def check(*instance: int) -> tuple[Any, Any]:
        pairs = [
            (truth.faces(*instance)[k], set(face)) for k, face in zip(order, faces(Instance(*instance)), strict=True)
        ]
        return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])

    return check


def _affine_points(whole_only: bool) -> Check:
    def check(*instance: int) -> tuple[str, str]:
        actual: frozenset[Any] = truth.solutions(*instance)
        for weights, points in product(product((1, -1, 2), repeat=3), product(*map(sorted, truth.faces(*instance)))):
            sums = [sum(map(mul, weights, column)) for column in zip(*points, strict=True)]
            t = tuple(Fraction(value, sum(weights) or 1) for value in sums)
            kept = sum(weights) and min(t) >= 0 and not (whole_only and any(v.denominator > 1 for v in t))
            if kept and t not in actual:
                return f"the point ({', '.join(map(str, t))})", "a solution"
        return "a solution", "a solution"

    return check


def _sizes(*instance: int) -> list[int]:
    return list(map(len, truth.faces(*instance)))


def _bound(*instance: int) -> tuple[str, str]:
    bound, count = 3 * comb(sum(_sizes(*instance)), 3), truth.count(*instance)
    return f"N ≤ {bound}", f"N ≤ {bound}" if count <= bound else f"N = {count}"


def _conjecture_holds(*instance: int) -> bool:
    return combine_union.solutions(Instance(*instance)) == truth.solutions(*instance)


_DISTINCT = WITH_GCD_1.where("p < q < l", lambda p, q, l, n: p < q < l)
_SMALL = INSTANCES.where("only n ≤ 8", lambda p, q, l, n: n <= 8)

CLAIMS = [
    Claim(
        "lemma-3.1-solvable",
        "Lemma 3.1",
        "p·x + q·y = m has an integer solution exactly when gcd(p, q) divides m.",
        PAIRS,
        lambda p, q, m: (m % gcd(p, q) == 0, _has_integer_solution(p, q, m)),
    ),
    Claim(
        "lemma-3.1-steps",
        "Lemma 3.1",
        "The solutions lie (q, −p)/gcd(p, q) apart.",
        SOLVABLE_PAIRS,
        stepping(True),
    ),
    Claim(
        "divisibility-suffices",
        "Section 3",
        "If gcd(p, q) divides m, then p·x + q·y = m has a nonnegative solution.",
        PAIRS.where("gcd(p, q) dividing m", lambda p, q, m: m % gcd(p, q) == 0),
        lambda p, q, m: (True, bool(truth.pairs(p, q, m))),
        Correction("an integer solution", lambda p, q, m: (True, _has_integer_solution(p, q, m))),
    ),
    Claim(
        "range-of-k",
        "Section 3",
        "The set K picks out the nonnegative solutions.",
        SOLVABLE_PAIRS,
        _range_of_k,
    ),
    Claim(
        "no-gcd-divides",
        "Section 3",
        "If no pair's gcd divides n, the reduction has nothing to start from.",
        INSTANCES.where(
            "no pair's gcd dividing n", lambda p, q, l, n: all(n % gcd(*c) for c in ((p, q), (q, l), (p, l)))
        ),
        lambda *i: ([0, 0, 0], _sizes(*i)),
    ),
    Claim(
        "coprime-solvable",
        "Section 3",
        "With pairwise coprime coefficients the algorithm solves the equation (here given every s1 − s2 + s3).",
        PAIRWISE_COPRIME,
        _finds_all(combine_union.solutions),
    ),
    Claim(
        "combinations-complete",
        "Section 3",
        "The combinations (a·s1 + b·s2 + c·s3)/(a + b + c) complete the solution set.",
        PAIRWISE_COPRIME,
        _finds_all(combine_affine.solutions),
    ),
    Claim(
        "names-of-the-sets",
        "Section 3, before Proposition 3.2",
        "S1, S2, S3 are introduced for z = 0, x = 0, y = 0, and Ŝi is the nonnegative part of Si.",
        INSTANCES,
        _names_agree((2, 0, 1)),
        Correction("x = 0, y = 0, z = 0, as in Proposition 3.2", _names_agree((0, 1, 2))),
    ),
    Claim(
        "proposition-3.2",
        "Proposition 3.2",
        "Every nonnegative combination is a solution (tested with the weights −1, 1 and 2).",
        _SMALL,
        _affine_points(whole_only=False),
        Correction("keep the integer points only", _affine_points(whole_only=True)),
    ),
    Claim(
        "exhaustive-method",
        "Section 3",
        "The slices S(z_i) together are the solution set.",
        INSTANCES,
        _finds_all(lambda instance: exhaustive.solutions(*instance)),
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
    Claim(
        "conjecture-union",
        "Conjecture",
        "Every solution is s1 − s2 + s3, with the three points from any of the sets Ŝi.",
        WITH_GCD_1,
        _finds_all(combine_union.solutions),
    ),
    Claim(
        "conjecture-faces",
        "Conjecture",
        "Every solution outside the sets Ŝi is s1 − s2 + s3, with s_i from Ŝi.",
        WITH_GCD_1,
        _finds_all(combine_faces.solutions),
    ),
    Claim(
        "order-of-the-sets",
        "Section 3, before Step 1",
        'For p < q < l, the sizes of Ŝ1, Ŝ2, Ŝ3 ascend. The paper says "in general"; it is tested here as always.',
        _DISTINCT,
        lambda *i: (sorted(_sizes(*i)), _sizes(*i)),
    ),
    Claim(
        "four-step-algorithm",
        "Section 3, Steps 1 to 4",
        "The four steps give the whole solution set. The paper itself notes later that they may not.",
        _DISTINCT,
        _finds_all(four_step.solutions),
    ),
    Claim(
        "consequence",
        "Consequence",
        "N ≤ 3·C(N̂, 3), where N̂ is the sum of the sizes of the Ŝi.",
        WITH_GCD_1,
        _bound,
    ),
    Claim(
        "consequence-three-points",
        "Consequence",
        "The same bound, where N̂ ≥ 3 so that it is not zero.",
        _DISTINCT.where("N̂ ≥ 3", lambda *i: sum(_sizes(*i)) >= 3),
        _bound,
    ),
    Claim(
        "consequence-implied",
        "Consequence",
        "The bound holds wherever the conjecture does.",
        _DISTINCT.where("the conjecture holding", _conjecture_holds),
        _bound,
    ),
]
