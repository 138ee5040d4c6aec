"""The audit's checks of the worked examples in section 3 of the paper. The literal values are the paper's."""

from crossval.claims import truth
from crossval.claims.claim import Check, Claim, Correction, Outcome, fixed
from crossval.claims.truth import Residues
from solvers.instance import Instance, Triple
from solvers.paper import combine_union, four_step

NUGGETS = Instance(6, 9, 20, 84)
SMALL = Instance(1, 2, 3, 14)
LAST = Instance(5, 7, 11, 71)

_NUGGETS_WITHOUT_Z = {(14, 0, 0), (11, 2, 0), (8, 4, 0), (5, 6, 0), (2, 8, 0)}
_SMALL_WITHOUT_Z = {(0, 7, 0), (2, 6, 0), (4, 5, 0), (6, 4, 0), (8, 3, 0), (10, 2, 0), (12, 1, 0), (14, 0, 0)}
SMALL_FACES = [
    {(0, 7, 0), (0, 4, 2), (0, 1, 4)},
    {(14, 0, 0), (11, 0, 1), (8, 0, 2), (5, 0, 3), (2, 0, 4)},
    _SMALL_WITHOUT_Z,
]
_SMALL_INTERIOR = {
    (1, 5, 1),
    (3, 4, 1),
    (5, 3, 1),
    (7, 2, 1),
    (9, 1, 1),
    (2, 3, 2),
    (4, 2, 2),
    (6, 1, 2),
    (1, 2, 3),
    (3, 1, 3),
}
_SMALL_SLICES = [
    _SMALL_WITHOUT_Z,
    {(11, 0, 1), (9, 1, 1), (7, 2, 1), (5, 3, 1), (3, 4, 1), (1, 5, 1)},
    {(8, 0, 2), (6, 1, 2), (4, 2, 2), (2, 3, 2), (0, 4, 2)},
    {(5, 0, 3), (3, 1, 3), (1, 2, 3)},
    {(2, 0, 4), (0, 1, 4)},
]
_LAST_FACES = [{(0, 7, 2)}, {(1, 0, 6), (12, 0, 1)}, {(3, 8, 0), (10, 3, 0)}]
_LAST_SUMS = [
    ((1, 0, 6), (0, 7, 2), (3, 8, 0)),
    ((10, 3, 0), (3, 8, 0), (0, 7, 2)),
    ((12, 0, 1), (10, 3, 0), (0, 7, 2)),
    ((12, 0, 1), (10, 3, 0), (3, 8, 0)),
]


def _combined(s1: Triple, s2: Triple, s3: Triple) -> tuple[int, ...]:
    """Return the point s1 − s2 + s3, computed coordinate by coordinate."""
    return tuple(a - b + c for a, b, c in zip(s1, s2, s3, strict=True))


def _slices(instance: Instance) -> list[set[Triple]]:
    """Return the solutions of `instance` grouped by z: item i of the list is the set of solutions with z = i."""
    solutions = truth.solutions(*instance)
    return [{point for point in solutions if point[2] == z} for z in range(instance.n // instance.l + 1)]


def on_printed_lines() -> list[set[Triple]]:
    """Return three sets of solutions of x + 2y + 3z = 14: those with x = 0, with y = 0 and with z = 0.

    The sets are computed from the paper's own formulas for the lines S1, S2 and S3, such as (0, 7 + 3k, −2k). The paper
    prints these formulas before its equation (37). Points with a negative coordinate are left out.
    """
    ks = range(-20, 21)
    lines = (
        [(0, 7 + 3 * k, -2 * k) for k in ks],
        [(14 + 3 * k, 0, -k) for k in ks],
        [(2 * k, 7 - k, 0) for k in ks],
    )
    return [{point for point in line if min(point) >= 0} for line in lines]


def _small_faces() -> Outcome:
    actual = truth.faces(*SMALL)
    return Outcome((SMALL_FACES, on_printed_lines()), (actual, actual))


def _small_count() -> Outcome:
    terms = [len(truth.pairs(1, 2, m)) for m in (14, 11, 8, 5, 2)]
    return Outcome(([8, 6, 5, 3, 2], 24, _SMALL_SLICES), (terms, truth.count(*SMALL), _slices(SMALL)))


def _weights_add_up_to_one(*examples: Triple) -> Check:
    return fixed([1 for _ in examples], lambda: [sum(weights) for weights in examples])


def _step_2_on_small() -> set[Triple]:
    """Return the result of Step 2 of the paper's four-step algorithm for x + 2y + 3z = 14.

    Step 2 computes (0, 1, 4) − s for each solution s with y = 0, and keeps the differences whose z is positive.
    """
    _, second_face, _ = truth.faces(*SMALL)
    return {(0 - x, 1 - y, 4 - z) for x, y, z in second_face if z < 4}


def _four_steps_on_small() -> Outcome:
    by_the_steps = four_step.solutions(SMALL) - truth.boundary(*SMALL)
    return Outcome((_SMALL_INTERIOR, _SMALL_INTERIOR), (by_the_steps, truth.interior(*SMALL)))


def _last_faces() -> Outcome:
    printed = [Residues(7, 2, 0), Residues(1, 1, 1), Residues(3, 3, 1)]
    actual = [truth.residues(7, 11, 71), truth.residues(5, 11, 71), truth.residues(5, 7, 71)]
    return Outcome((printed, _LAST_FACES), (actual, truth.faces(*LAST)))


def _last_four_sums() -> set[tuple[int, ...]]:
    """Recompute the four sums s1 − s2 + s3 that the paper prints for 5x + 7y + 11z = 71, and return the valid ones.

    A sum is valid if it is a solution with no zero coordinate, and each of s1, s2 and s3 is a solution with a zero
    coordinate.
    """
    boundary = truth.boundary(*LAST)
    results = {_combined(*points) for points in _LAST_SUMS if boundary.issuperset(points)}
    return results & truth.interior(*LAST)


def _last_count() -> Outcome:
    sizes = [len(points) for points in _slices(LAST)]
    covered = combine_union.solutions(LAST) & truth.solutions(*LAST)
    return Outcome(([2, 2, 2, 1, 1, 0, 1], 9), (sizes, len(covered)))


def _last_empty_slice() -> Outcome:
    printed = Residues(a1=6, b1=3, M=(16 - 5 * 6 - 7 * 3) // 35)
    a1 = next(a1 for a1 in range(7) if (5 * a1 - 16) % 7 == 0)
    b1 = next(b1 for b1 in range(5) if (7 * b1 - 16) % 5 == 0)
    return Outcome(printed, Residues(a1, b1, M=len(truth.pairs(5, 7, 16)) - 1))


def _negative_sum() -> tuple[int, ...]:
    return _combined((12, 0, 1), (0, 7, 2), (3, 8, 0))


CLAIMS = [
    Claim(
        id="example-3.3-faces",
        place="Example 3.3, the sets Ŝi",
        statement="For (6, 9, 20, 84), Ŝ1 is empty, and Ŝ2 and Ŝ3 have the listed 2 and 5 points.",
        printed=fixed([set(), {(14, 0, 0), (4, 0, 3)}, _NUGGETS_WITHOUT_Z], lambda: truth.faces(*NUGGETS)),
    ),
    Claim(
        id="example-3.3-seventh",
        place="Example 3.3, (36)",
        statement="The one other solution is (8, 4, 0) − (11, 2, 0) + (4, 0, 3) = (1, 2, 3).",
        printed=fixed(
            ({(1, 2, 3)}, (1, 2, 3)), lambda: (truth.interior(*NUGGETS), _combined((8, 4, 0), (11, 2, 0), (4, 0, 3)))
        ),
    ),
    Claim(
        id="example-3.3-slices",
        place="Example 3.3, after (36)",
        statement="The slices z = 0 to 3 are as listed, and contain all the solutions.",
        printed=fixed([_NUGGETS_WITHOUT_Z, set(), set(), {(4, 0, 3), (1, 2, 3)}, set()], lambda: _slices(NUGGETS)),
    ),
    Claim(
        id="small-faces",
        place="Equations (37) to (39)",
        statement="For (1, 2, 3, 14), the three lines, and their 3, 5 and 8 nonnegative points, are as listed.",
        printed=_small_faces,
    ),
    Claim(
        id="small-count",
        place="After (39), and the slices before (44)",
        statement="(1, 2, 3, 14) has 8 + 6 + 5 + 3 + 2 = 24 solutions, in the listed slices.",
        printed=_small_count,
    ),
    Claim(
        id="weights-sum-to-one",
        place="After (42)",
        statement="The weights (1, 1, −1) and (1, 3, −2) each add up to 1.",
        printed=_weights_add_up_to_one((1, 1, -1), (1, 3, -2)),
        failure="the two sums are {actual}, where both should be 1",
        correction=Correction("(1, 2, −2), for example", _weights_add_up_to_one((1, 1, -1), (1, 2, -2))),
        erratum="The weights (1, 3, −2) add up to 2, not 1; (1, 2, −2) would serve. Nothing later uses them.",
    ),
    Claim(
        id="small-differences",
        place="Section 3, Step 2 on (1, 2, 3, 14)",
        statement="Step 2 gives (−5, 1, 1), (−8, 1, 2), (−11, 1, 3) and (−14, 1, 4).",
        printed=fixed({(-5, 1, 1), (-8, 1, 2), (-11, 1, 3), (-14, 1, 4)}, _step_2_on_small),
    ),
    Claim(
        id="small-four-steps",
        place="Section 3, Steps 3 and 4 on (1, 2, 3, 14)",
        statement="The four steps give the 10 listed solutions, and no other is left.",
        printed=_four_steps_on_small,
    ),
    Claim(
        id="last-faces",
        place="After (44), the sets Ŝi",
        statement="For (5, 7, 11, 71), the three sets have the printed (a1, b1, M) and points.",
        printed=_last_faces,
    ),
    Claim(
        id="last-four-sums",
        place="After (44), the four sums",
        statement="Four printed sums give the solutions (4, 1, 4), (7, 2, 2), (2, 4, 3) and (5, 5, 1).",
        printed=fixed({(4, 1, 4), (7, 2, 2), (2, 4, 3), (5, 5, 1)}, _last_four_sums),
    ),
    Claim(
        id="last-count",
        place="After (44), the count",
        statement="The slices contain 2, 2, 2, 1, 1, 0, 1 solutions, and all 9 are s1 − s2 + s3.",
        printed=_last_count,
    ),
    Claim(
        id="last-empty-slice",
        place="After (44), on z = 5",
        statement="For z = 5, a1 = 6 and b1 = 3 make M(5) negative, so that 5x + 7y = 16 has no solution.",
        printed=_last_empty_slice,
    ),
    Claim(
        id="last-negative-sum",
        place="After (44), the first of the two comments",
        statement="(12, 0, 1) − (0, 7, 2) + (3, 8, 0) = (13, 1, −1).",
        printed=fixed((13, 1, -1), _negative_sum),
        failure="the sum is given as {said}, but it is {actual}",
        correction=Correction("(15, 1, −1)", fixed((15, 1, -1), _negative_sum)),
        erratum=(
            "The sum (12, 0, 1) − (0, 7, 2) + (3, 8, 0) is (15, 1, −1), not (13, 1, −1). "
            "The comment remains true, since a coordinate is still negative."
        ),
        hedge="the comment's point, that the sum has a negative coordinate, remains true",
    ),
]
