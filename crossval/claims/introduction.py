"""The statements of the paper's section 1."""

from math import gcd

from crossval.claims import truth
from crossval.claims.claim import COPRIME_PAIRS, PAIRS, Claim, Correction, example, slip
from solvers.paper.partition_sum import partitions

__all__ = ["CLAIMS"]


def _gaps(a: int, b: int) -> list[int]:
    """The n without a solution. After a run of a values that have one, every n has."""
    gaps, n = [-1], 0
    while n - gaps[-1] <= a:
        if not truth.pairs(a, b, n):
            gaps.append(n)
        n += 1
    return gaps[1:]


def _symmetry(a: int, b: int) -> tuple[set[int], set[int]]:
    top = (a - 1) * (b - 1) - 1
    return {1}, {bool(truth.pairs(a, b, k)) + bool(truth.pairs(a, b, top - k)) for k in range(top + 1)}


CLAIMS = [
    Claim(
        "sylvester",
        "Introduction",
        "The Frobenius number of coprime a and b is (a − 1)(b − 1).",
        COPRIME_PAIRS,
        lambda a, b: ((a - 1) * (b - 1), _gaps(a, b)[-1]),
        Correction("one less, as the next sentence has it", lambda a, b: (a * b - a - b, _gaps(a, b)[-1])),
    ),
    Claim(
        "gap-count",
        "Introduction",
        "(a − 1)(b − 1)/2 positive integers have no representation.",
        COPRIME_PAIRS,
        lambda a, b: ((a - 1) * (b - 1), 2 * len(_gaps(a, b))),
        applied="the paper's m and n here are the two coefficients",
    ),
    Claim(
        "gap-symmetry",
        "Introduction",
        "Of k and (a − 1)(b − 1) − k − 1, exactly one has a representation.",
        COPRIME_PAIRS,
        _symmetry,
        applied="the paper's m and n here are the two coefficients",
    ),
    example("nuggets-9-20", "Introduction", "Packs of 9 and 20 last fail at 151.", 151, lambda: _gaps(9, 20)[-1]),
    slip(
        "letters-of-the-unknowns",
        "Introduction, under the equation",
        "The equation's unknowns are x, y, z, but the condition of being nonnegative is put on a, b, c.",
        "x, y, z",
    ),
    Claim(
        "table",
        "Introduction",
        "The four-case table of Brown, Chou and Shiue counts the solutions in two variables.",
        PAIRS.assuming("coprime", lambda a, b, m: gcd(a, b) == 1),
        lambda a, b, m: (partitions(a, b, m), len(truth.pairs(a, b, m))),
    ),
]
