"""The general statements of the paper's section 3, as far as the conjecture."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations, product
from math import gcd
from operator import mul
from typing import Any

from crossval.claims import truth
from crossval.claims.claim import (
    INSTANCES,
    PAIRS,
    PAIRWISE_COPRIME,
    Check,
    Claim,
    Correction,
    Scope,
    instances_up_to,
    slip,
)
from crossval.claims.counting import SOLVABLE_PAIRS, stepping
from solvers.instance import Instance, Triple
from solvers.paper import exhaustive

__all__ = ["CLAIMS", "finds_all"]


def finds_all(method: Callable[[Instance], Iterable[tuple[int, ...]]]) -> Check:
    return lambda *i: (set(method(Instance(*i))), set(truth.solutions(*i)))


def _has_integer_solution(p: int, q: int, m: int) -> bool:
    """Adding p·q to m keeps the answer, and is enough to make a solution nonnegative."""
    return bool(truth.pairs(p, q, m % (p * q) + p * q))


def _range_of_k(p: int, q: int, m: int) -> tuple[set[Any], set[Any]]:
    actual, d = truth.pairs(p, q, m), gcd(p, q)
    x0, y0 = sorted(actual)[len(actual) // 2]
    ks = (k for k in range(-m, m + 1) if Fraction(-x0 * d, q) <= k <= Fraction(y0 * d, p))
    return {(x0 + k * q // d, y0 - k * p // d) for k in ks}, actual


def _line(instance: Instance, i: int) -> list[list[int]]:
    """Some points of the paper's S_i, negative coordinates and all."""
    j, k = (place for place in range(3) if place != i)
    points = []
    for value in range(-instance[k], 2 * instance[k]):
        other, rest = divmod(instance.n - instance[j] * value, instance[k])
        points += [[{i: 0, j: value, k: other}[place] for place in range(3)]] * (rest == 0)
    return points


def _by_weights(instance: Instance) -> set[Triple]:
    """The solutions that are (a·s1 + b·s2 + c·s3)/(a + b + c) with s_i in S_i, the weights being areas."""
    found = set()
    for t in truth.solutions(*instance):
        for points in product(*(_line(instance, i) for i in range(3))):
            x, y = ([s[axis] - t[axis] for s in points] for axis in (0, 1))
            weights = [x[i - 2] * y[i - 1] - x[i - 1] * y[i - 2] for i in range(3)]
            sums = [sum(map(mul, weights, column)) for column in zip(*points, strict=True)]
            if sum(weights) and sums == [sum(weights) * value for value in t]:
                found.add(t)
                break
    return found


def _dividing(p: int, q: int, l: int, n: int) -> int:
    return sum(n % gcd(*pair) == 0 for pair in combinations((p, q, l), 2))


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


_UNREDUCIBLE = (
    Scope("p ≤ q ≤ l ≤ 21, 1 ≤ n ≤ 90, gcd 1", "p, q, l, n", lambda: instances_up_to(21, 90), INSTANCES.hypotheses)
    .assuming("no pair's gcd dividing n", lambda *i: not _dividing(*i))
    .where("with a solution", lambda *i: truth.count(*i) > 0)
)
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
        PAIRS.assuming("gcd(p, q) dividing m", lambda p, q, m: m % gcd(p, q) == 0),
        lambda p, q, m: (True, bool(truth.pairs(p, q, m))),
        Correction("an integer solution", lambda p, q, m: (True, _has_integer_solution(p, q, m))),
        hedge="section 2 shows that 3x + 4y = 5 has none",
    ),
    Claim(
        "range-of-k",
        "Section 3",
        "The set K picks out the nonnegative solutions.",
        SOLVABLE_PAIRS,
        _range_of_k,
        applied="k for the k1 that is printed between the two bounds",
    ),
    Claim(
        "no-gcd-divides",
        "Section 3",
        "If no pair's gcd divides n, none of the three reduced equations has a solution, so the algorithm fails.",
        _UNREDUCIBLE,
        lambda *i: (set(), set().union(*truth.faces(*i))),
    ),
    Claim(
        "coprime-solvable",
        "Section 3",
        "With pairwise coprime coefficients the algorithm solves the equation, by the general weights given next.",
        PAIRWISE_COPRIME,
        finds_all(_by_weights),
    ),
    Claim(
        "combinations-complete",
        "Section 3, before Proposition 3.2",
        "The combinations (a·s1 + b·s2 + c·s3)/(a + b + c), s_i in the integer line Si, complete the solution set.",
        INSTANCES.assuming("S1, S2 and S3 not empty", lambda *i: _dividing(*i) == 3),
        finds_all(_by_weights),
    ),
    slip("non-integers", "Proposition 3.2", 'The weights a, b, c are called "non integers".', "integers, as elsewhere"),
    slip("letter-r", "Section 3, after Example 3.3", "The equation is written with r as its third coefficient.", "l"),
    Claim(
        "proposition-3.2",
        "Proposition 3.2",
        "Every nonnegative combination is a solution (tested with the weights −1, 1 and 2).",
        _SMALL,
        _affine_points(whole_only=False),
        Correction("only integer points are meant, as throughout the paper", _affine_points(whole_only=True)),
        if_false="convention",
        applied='integer weights, where "non integers" is printed',
    ),
    Claim(
        "exhaustive-method",
        "Section 3",
        "The slices S(z_i) together are the solution set.",
        INSTANCES,
        finds_all(lambda instance: exhaustive.solutions(*instance)),
    ),
]
