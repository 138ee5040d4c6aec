"""The worked examples of the paper's section 3. The literals are the paper's figures."""

from typing import Any

from crossval.claims import truth
from crossval.claims.claim import ONCE, Claim, Correction, example, slip
from crossval.claims.nuggets import residues
from solvers.instance import Instance, Triple
from solvers.paper import combine_union, four_step

__all__ = ["CLAIMS"]

NUGGETS, SMALL, LAST = Instance(6, 9, 20, 84), Instance(1, 2, 3, 14), Instance(5, 7, 11, 71)
ON_SMALL, ON_LAST = "Section 3, on (1, 2, 3, 14)", "Section 3, on (5, 7, 11, 71)"


def _combined(s1: Triple, s2: Triple, s3: Triple = (0, 0, 0)) -> tuple[int, ...]:
    return tuple(a - b + c for a, b, c in zip(s1, s2, s3, strict=True))


def _slices(instance: Instance) -> list[set[Triple]]:
    return [{t for t in truth.solutions(*instance) if t[2] == z} for z in range(instance.n // instance.l + 1)]


def _boundary(instance: Instance) -> set[Triple]:
    return set().union(*truth.faces(*instance))


def _interior(instance: Instance) -> set[Triple]:
    return set(truth.solutions(*instance)) - _boundary(instance)


def _reduced_equations() -> set[frozenset[Triple]]:
    first = frozenset((0, y, z) for y, z in truth.pairs(9, 20, 84))
    second = frozenset((x, 0, z) for x, z in truth.pairs(6, 20, 84))
    return {first, second, frozenset((x, y, 0) for x, y in truth.pairs(6, 9, 84))}


def _zero_on_lines() -> str:
    """The coordinate that vanishes on each of the lines that are printed as S1, S2 and S3."""
    return ", ".join("xyz"[truth.faces(*SMALL).index(line)] for line in _on_lines())


def _last_slice() -> tuple[int, int, int]:
    a1, b1 = (next(v for v in range(b) if (a * v - 16) % b == 0) for a, b in ((5, 7), (7, 5)))
    return a1, b1, len(truth.pairs(5, 7, 16))


def _on_lines() -> list[set[Any]]:
    ks = range(-20, 21)
    lines = (
        [(0, 7 + 3 * k, -2 * k) for k in ks],
        [(14 + 3 * k, 0, -k) for k in ks],
        [(2 * k, 7 - k, 0) for k in ks],
    )
    return [{t for t in line if min(t) >= 0} for line in lines]


def _smallest() -> tuple[str, Triple]:
    faces = truth.faces(*SMALL)
    face = min(faces, key=len)
    return f"Ŝ{faces.index(face) + 1}", min(face, key=sum)


def _four_sums() -> set[Any]:
    sums = [
        ((1, 0, 6), (0, 7, 2), (3, 8, 0)),
        ((10, 3, 0), (3, 8, 0), (0, 7, 2)),
        ((12, 0, 1), (10, 3, 0), (0, 7, 2)),
        ((12, 0, 1), (10, 3, 0), (3, 8, 0)),
    ]
    return {_combined(*points) for points in sums if set(points) <= _boundary(LAST)} & _interior(LAST)


_NUGGETS_FLAT = {(14, 0, 0), (11, 2, 0), (8, 4, 0), (5, 6, 0), (2, 8, 0)}
_SMALL_FACES = [
    {(0, 7, 0), (0, 4, 2), (0, 1, 4)},
    {(14, 0, 0), (11, 0, 1), (8, 0, 2), (5, 0, 3), (2, 0, 4)},
    {(0, 7, 0), (2, 6, 0), (4, 5, 0), (6, 4, 0), (8, 3, 0), (10, 2, 0), (12, 1, 0), (14, 0, 0)},
]
_SMALL_UNION: set[Any] = set().union(*_SMALL_FACES)
_SMALL_INTERIOR = {
    *[(1, 5, 1), (3, 4, 1), (5, 3, 1), (7, 2, 1), (9, 1, 1)],
    *[(2, 3, 2), (4, 2, 2), (6, 1, 2), (1, 2, 3), (3, 1, 3)],
}
_SMALL_SLICES = [
    _SMALL_FACES[2],
    {(11, 0, 1), (9, 1, 1), (7, 2, 1), (5, 3, 1), (3, 4, 1), (1, 5, 1)},
    {(8, 0, 2), (6, 1, 2), (4, 2, 2), (2, 3, 2), (0, 4, 2)},
    {(5, 0, 3), (3, 1, 3), (1, 2, 3)},
    {(2, 0, 4), (0, 1, 4)},
]

CLAIMS = [
    Claim(
        "example-3.3-order",
        "Example 3.3",
        "The three reduced equations are those for z = 0, x = 0 and y = 0. No order is stated.",
        ONCE,
        lambda: (_reduced_equations(), set(map(frozenset, truth.faces(*NUGGETS)))),
    ),
    slip("example-3.3-letter", "Example 3.3, twice", "The equation is written as 6x + 9y + 20l = 84.", "20z"),
    example(
        "names-of-the-sets",
        "Section 3, before Proposition 3.2",
        "S1, S2, S3 are introduced for z = 0, x = 0, y = 0, and are later written out for (1, 2, 3, 14).",
        "z, x, y",
        _zero_on_lines,
        ("x = 0, y = 0, z = 0, which is the order used from there on", "x, y, z"),
    ),
    example(
        "example-3.3-faces",
        "Example 3.3",
        "Ŝ1 is empty, and Ŝ2 and Ŝ3 have the listed 2 and 5 points.",
        [set(), {(14, 0, 0), (4, 0, 3)}, _NUGGETS_FLAT],
        lambda: truth.faces(*NUGGETS),
    ),
    example(
        "example-3.3-seventh",
        "Example 3.3",
        "The one other solution is (8, 4, 0) − (11, 2, 0) + (4, 0, 3) = (1, 2, 3).",
        ({(1, 2, 3)}, (1, 2, 3)),
        lambda: (_interior(NUGGETS), _combined((8, 4, 0), (11, 2, 0), (4, 0, 3))),
    ),
    example(
        "example-3.3-slices",
        "Example 3.3",
        "The slices z = 0 to 3 are as listed, and hold all the solutions.",
        [_NUGGETS_FLAT, set(), set(), {(4, 0, 3), (1, 2, 3)}, set()],
        lambda: _slices(NUGGETS),
    ),
    example(
        "small-faces",
        ON_SMALL,
        "The three lines, and their 3, 5 and 8 nonnegative points, are as listed.",
        (_SMALL_FACES, _on_lines()),
        lambda: (truth.faces(*SMALL), truth.faces(*SMALL)),
    ),
    example(
        "small-count",
        ON_SMALL,
        "There are 8 + 6 + 5 + 3 + 2 = 24 solutions, in the listed slices.",
        ([8, 6, 5, 3, 2], 24, _SMALL_SLICES),
        lambda: ([len(truth.pairs(1, 2, m)) for m in (14, 11, 8, 5, 2)], truth.count(*SMALL), _slices(SMALL)),
    ),
    example(
        "small-union",
        ON_SMALL,
        "The union of the Ŝi is the 14 listed points, the last printed as (0.1.4).",
        _SMALL_UNION - {(0, 1, 4)} | {"(0.1.4)"},
        lambda: _boundary(SMALL),
        ("(0, 1, 4)", _SMALL_UNION),
    ),
    Claim(
        "weights-sum-to-one",
        ON_SMALL,
        "The weights (1, 1, −1) and (1, 3, −2) each add up to 1.",
        ONCE,
        lambda: ([1, 1], [sum((1, 1, -1)), sum((1, 3, -2))]),
        Correction("(1, 2, −2), for one", lambda: ([1, 1], [sum((1, 1, -1)), sum((1, 2, -2))])),
    ),
    example(
        "small-smallest-set",
        ON_SMALL,
        "The smallest set is Ŝ3, and its smallest element is (0, 1, 4).",
        ("Ŝ3", (0, 1, 4)),
        _smallest,
        ("Ŝ1", ("Ŝ1", (0, 1, 4))),
    ),
    example(
        "small-differences",
        ON_SMALL,
        "Step 2 gives (−5, 1, 1), (−8, 1, 2), (−11, 1, 3) and (−14, 1, 4).",
        {(-5, 1, 1), (-8, 1, 2), (-11, 1, 3), (-14, 1, 4)},
        lambda: {_combined((0, 1, 4), s) for s in truth.faces(*SMALL)[1] if s[2] < 4},
    ),
    example(
        "small-four-steps",
        ON_SMALL,
        "The four steps give the 10 listed solutions, and no other is left.",
        (_SMALL_INTERIOR, _SMALL_INTERIOR),
        lambda: (four_step.solutions(SMALL) - _boundary(SMALL), _interior(SMALL)),
    ),
    example(
        "last-faces",
        ON_LAST,
        "The three faces have the printed (a1, b1, M) and points.",
        ([(7, 2, 0), (1, 1, 1), (3, 3, 1)], [{(0, 7, 2)}, {(1, 0, 6), (12, 0, 1)}, {(3, 8, 0), (10, 3, 0)}]),
        lambda: ([residues(*c, 71) for c in ((7, 11), (5, 11), (5, 7))], truth.faces(*LAST)),
    ),
    example(
        "last-four-sums",
        ON_LAST,
        "Four printed sums give the solutions (4, 1, 4), (7, 2, 2), (2, 4, 3) and (5, 5, 1).",
        {(4, 1, 4), (7, 2, 2), (2, 4, 3), (5, 5, 1)},
        _four_sums,
    ),
    example(
        "last-count",
        ON_LAST,
        "The slices hold 2, 2, 2, 1, 1, 0, 1 solutions, and all 9 are s1 − s2 + s3.",
        ([2, 2, 2, 1, 1, 0, 1], 9),
        lambda: (list(map(len, _slices(LAST))), len(combine_union.solutions(LAST) & truth.solutions(*LAST))),
    ),
    example(
        "last-empty-slice",
        ON_LAST,
        "For z = 5, a1 = 6 and b1 = 3 make M(5) negative, so that 5x + 7y = 16 has no solution.",
        (6, 3, 1 + (16 - 5 * 6 - 7 * 3) // 35),
        _last_slice,
    ),
    example(
        "last-negative-sum",
        ON_LAST,
        "(12, 0, 1) − (0, 7, 2) + (3, 8, 0) = (13, 1, −1).",
        (13, 1, -1),
        lambda: _combined((12, 0, 1), (0, 7, 2), (3, 8, 0)),
        ("(15, 1, −1)", (15, 1, -1)),
        hedge="its point, that the sum has a negative coordinate, stands",
    ),
]
