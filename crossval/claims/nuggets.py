"""Section 2's work on 6x + 9y + 20z = n, and its other worked examples."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, example, values_of_n
from solvers.instance import Triple
from solvers.paper.partition_sum import partitions

__all__ = ["CLAIMS", "residues"]

PLACE = "Section 2, on (6, 9, 20)"
SCOPE = values_of_n(200)
_MODULI = "a1 and b1 are taken modulo 9 and 6, as under nuggets-congruences"


def _nuggets(n: int) -> set[Triple]:
    return set(truth.solutions(6, 9, 20, n))


def residues(a: int, b: int, m: int) -> tuple[int, int, int]:
    """a1, b1 and M as the solutions show them: the least x, the least y, and one less than their number."""
    pairs = truth.pairs(a, b, m)
    return min(x for x, _ in pairs), min(y for _, y in pairs), len(pairs) - 1


def _z_classes(order: tuple[int, int, int]) -> Check:
    return lambda n: ({order[n % 3]}, {z % 3 for _, _, z in _nuggets(n)})


def _three_sums(n: int) -> int:
    shift = (0, 40, 20)[n % 3]
    return sum(partitions(2, 3, (n - shift) // 3 - 20 * k) for k in range((n - shift) // 60 + 1))


def _least(coefficient: int, m: int, modulus: int) -> int:
    return next(v for v in range(modulus) if (coefficient * v - m) % modulus == 0)


def _congruences(moduli: tuple[int, int]) -> Check:
    def check(n: int) -> tuple[Any, Any]:
        slices = sorted({n - 20 * z for _, _, z in _nuggets(n)})
        said = [(_least(6, m, moduli[0]), _least(9, m, moduli[1])) for m in slices]
        return said, [residues(6, 9, m)[:2] for m in slices]

    return check


def _M(z_class: int, constant: int) -> Check:
    """The printed M(3k + z_class) against one less than the number of solutions in that slice."""

    def check(n: int) -> tuple[list[Fraction], list[int]]:
        said, actual = [], []
        for k in range((n - 20 * z_class) // 60 + 1):
            m = n - 20 * (3 * k + z_class)
            said.append(Fraction(n - n % 3 - 60 * k - constant - 6 * _least(6, m, 9) - 9 * _least(9, m, 6), 18))
            actual.append(len(truth.pairs(6, 9, m)) - 1)
        return said, actual

    return check


def _listed(n: int) -> set[Triple]:
    """The printed solution set, over the printed ranges of k."""
    z_class, shift = ((0, 0), (2, 13), (1, 6))[n % 3]
    found = set()
    for k in range((n // 3 - shift) // 20 + 1):
        z = 3 * k + z_class
        a1, b1 = _least(6, n - 20 * z, 9), _least(9, n - 20 * z, 6)
        M = (n - 20 * z - 6 * a1 - 9 * b1) // 18
        found |= {(3 * i + a1, 2 * (M - i) + b1, z) for i in range(M + 1)}
    return found


def _worked(n: int, z: int) -> Callable[[], Any]:
    return lambda: (residues(6, 9, n - 20 * z), _nuggets(n))


_FIRST_SLICE = {(2, 8, 0), (5, 6, 0), (8, 4, 0), (11, 2, 0), (14, 0, 0)}

CLAIMS = [
    Claim(
        "nuggets-classes-of-z",
        PLACE,
        "n ≡ 0, 1, 2 modulo 3 go with z ≡ 0, 1, 2, in that order.",
        SCOPE.where("with a solution", lambda n: bool(_nuggets(n))),
        _z_classes((0, 1, 2)),
        Correction("z ≡ 0, 2, 1, which the text goes on to use", _z_classes((0, 2, 1))),
    ),
    Claim(
        "nuggets-three-sums",
        PLACE,
        "Three sums of partition numbers, one for each n modulo 3, give the count.",
        SCOPE,
        lambda n: (_three_sums(n), len(_nuggets(n))),
    ),
    Claim(
        "nuggets-congruences",
        PLACE,
        "The three pairs of congruences fix (a1, b1) through 6·a1 modulo 3 and 9·b1 modulo 2.",
        SCOPE,
        _congruences((3, 2)),
        Correction("take them modulo 9 and 6", _congruences((9, 6))),
        hedge="the three examples divide by 3 first, and get the right values",
    ),
    Claim(
        "nuggets-m-3k",
        PLACE,
        "18·M(3k) = 3r − 60k − 6·a1 − 9·b1.",
        SCOPE.assuming("n = 3r", lambda n: n % 3 == 0),
        _M(0, 0),
        applied=_MODULI,
    ),
    Claim(
        "nuggets-m-3k+2",
        PLACE,
        "18·M(3k + 2) = 3r − 60k − 39 − 6·a1 − 9·b1.",
        SCOPE.assuming("n = 3r + 1", lambda n: n % 3 == 1),
        _M(2, 39),
        applied=_MODULI,
    ),
    Claim(
        "nuggets-m-3k+1",
        PLACE,
        "18·M(3k + 1) = 3r − 60k − 39 − 6·a1 − 9·b1.",
        SCOPE.assuming("n = 3r + 2", lambda n: n % 3 == 2),
        _M(1, 39),
        Correction("−18 for −39", _M(1, 18)),
        applied=_MODULI,
        hedge="the example n = 50 uses the right value",
    ),
    Claim(
        "nuggets-solution-set",
        PLACE,
        "The solutions are (3i + a1, 2(M − i) + b1, z), with k up to r/20, (r − 13)/20 or (r − 6)/20.",
        SCOPE,
        lambda n: (_listed(n), _nuggets(n)),
        applied=f"{_MODULI}; M(3k + 1) has −18, as under nuggets-m-3k+1",
    ),
    example(
        "nuggets-39",
        PLACE,
        "n = 39 has (a1, b1, M) = (2, 1, 1) and two listed solutions.",
        ((2, 1, 1), {(2, 3, 0), (5, 1, 0)}),
        _worked(39, 0),
    ),
    example(
        "nuggets-46",
        PLACE,
        "n = 46 has (a1, b1, M) = (1, 0, 0) and one listed solution.",
        ((1, 0, 0), {(1, 0, 2)}),
        _worked(46, 2),
    ),
    example(
        "nuggets-50",
        PLACE,
        "n = 50 has (a1, b1, M) = (2, 0, 1) and two listed solutions.",
        ((2, 0, 1), {(2, 2, 1), (5, 0, 1)}),
        _worked(50, 1),
    ),
    example(
        "example-2.4-count",
        "Example 2.4",
        "(6, 9, 20, 84) has 5 + 2 = 7 solutions.",
        (5, 2, 7),
        lambda: (len(truth.pairs(2, 3, 28)), len(truth.pairs(2, 3, 8)), len(_nuggets(84))),
    ),
    example(
        "example-2.4-solutions",
        "Example 2.4",
        "Its solutions are five with z = 0, and (1, 2, 1) and (4, 0, 1).",
        _FIRST_SLICE | {(1, 2, 1), (4, 0, 1)},
        lambda: _nuggets(84),
        ("z = 3 in the last two", _FIRST_SLICE | {(1, 2, 3), (4, 0, 3)}),
        hedge="the two are listed as solving 2x + 3y = 28 − 20z, where z stands for k; Example 3.3 has them right",
    ),
    example(
        "two-variable-examples",
        "Section 2, Steps 1 to 4",
        "3x + 4y = 5 has no solution; 3x + 5y = 14 has (3, 1).",
        (set(), {(3, 1)}),
        lambda: (truth.pairs(3, 4, 5), truth.pairs(3, 5, 14)),
        applied="the second is printed as 3x + 5z = 14, and worked in x and y",
    ),
    example(
        "remark-2.5",
        "Remark 2.5",
        "2x + 3y = 28 has (a1, b1, M) = (2, 0, 4) and the solutions (3i + 2, 2(4 − i)).",
        ((2, 0, 4), {(3 * i + 2, 2 * (4 - i)) for i in range(5)}),
        lambda: (residues(2, 3, 28), truth.pairs(2, 3, 28)),
    ),
]
