"""The audit's list of the paper's slips of typing: a wrong letter, bracket, name or reference whose meaning is clear.

The slips are in the paper's order. The audit reports them, but they never count against the paper. Mistakes of spelling
and grammar are not listed.
"""

from crossval.claims import truth
from crossval.claims.claim import Claim, Correction, fixed
from crossval.claims.reduction_examples import NUGGETS, SMALL, SMALL_FACES, on_printed_lines
from crossval.claims.scopes import Scope
from solvers.instance import Triple

_THE_WORDING = Scope("the wording", "", cases=list)
_SMALL_UNION: set[object] = {point for face in SMALL_FACES for point in face}


def _unchecked_slip(id: str, place: str, sentence: str, meant: str) -> Claim:
    """Return the claim for a slip of typing that was found by reading the paper and has no computed check.

    `sentence` describes the slip for the report, and `meant` is what the authors evidently meant to write.
    """
    return Claim(
        id=id,
        place=place,
        statement=sentence,
        scope=_THE_WORDING,
        printed=None,
        correction=Correction(meant),
        erratum=sentence,
    )


def _zero_coordinates(point_sets: list[set[Triple]], faces: list[set[Triple]]) -> str:
    """Return a text that says which coordinate is zero in each of `point_sets`, such as "y = 0, x = 0, z = 0".

    `faces` contains three sets: the solutions with x = 0, those with y = 0, and those with z = 0. Each item of
    `point_sets` must equal one of these sets.
    """
    return ", ".join(f"{'xyz'[faces.index(points)]} = 0" for points in point_sets)


def _order_of_the_lines() -> str:
    return _zero_coordinates(on_printed_lines(), truth.faces(*SMALL))


def _order_of_equations_33_to_35() -> str:
    solution_sets = [
        {(0, y, z) for y, z in truth.pairs(9, 20, 84)},
        {(x, 0, z) for x, z in truth.pairs(6, 20, 84)},
        {(x, y, 0) for x, y in truth.pairs(6, 9, 84)},
    ]
    return _zero_coordinates(solution_sets, truth.faces(*NUGGETS))


def _smallest_set_and_element() -> str:
    faces = truth.faces(*SMALL)
    smallest = min(faces, key=len)
    return f"Ŝ{faces.index(smallest) + 1}, with the smallest element {min(smallest, key=sum)}"


CLAIMS = [
    _unchecked_slip(
        "letters-of-the-coefficients",
        "Section 1, paragraph 3",
        "The coefficients are called m and n, where the paragraph before has a1 and a2.",
        meant="a1 and a2",
    ),
    _unchecked_slip(
        "letters-of-the-unknowns",
        "After (1)",
        "The condition a, b, c ≥ 0 is meant for x, y, z.",
        meant="x, y, z",
    ),
    _unchecked_slip(
        "brackets-theorem-2.2",
        "After (8), between (10) and (11), and after (11)",
        "In these three places, a condition on the sign of M(z) lacks a closing bracket.",
        meant="a closing bracket before ≥ 0 and < 0",
    ),
    _unchecked_slip(
        "letters-a-and-b",
        "Between (16) and (17)",
        "The expressions 6a + 9b and 2a + 3b stand for 6x + 9y and 2x + 3y.",
        meant="x and y",
    ),
    _unchecked_slip(
        "bracket-21",
        "Equation (21)",
        "The last line lacks a closing bracket.",
        meant="a second closing bracket after 9·b1(z)",
    ),
    _unchecked_slip(
        "reference-24",
        "The example n = 46, first sentence",
        "It refers to (25) for M(3k + 2), which is (24); the two equations share a label in the source.",
        meant="(24)",
    ),
    _unchecked_slip(
        "letter-z",
        "Section 2, after Step 4",
        "The illustration 3x + 5z = 14 is worked as 3x + 5y = 14.",
        meant="5y",
    ),
    _unchecked_slip(
        "order-of-29",
        "Before (29)",
        "The three equations come from setting z, x and y to 0, where the text has x, y and z in that order.",
        meant="z, x, y",
    ),
    _unchecked_slip("letter-k1", "Equation (31), the set K", "The k1 between the two bounds should be k.", meant="k"),
    Claim(
        id="names-of-the-sets",
        place="After (31), the names of the sets",
        statement="S1, S2, S3 are introduced for z = 0, x = 0, y = 0, and are later written out for (1, 2, 3, 14).",
        printed=fixed("z = 0, x = 0, y = 0", _order_of_the_lines),
        failure="S1, S2 and S3 are introduced as the sets with {said}, but are written out as those with {actual}",
        correction=Correction(
            "x = 0, y = 0, z = 0, which is the order used from there on",
            fixed("x = 0, y = 0, z = 0", _order_of_the_lines),
        ),
        erratum=(
            "S1, S2 and S3 are named in the order of (29), that is z = 0, x = 0, y = 0, "
            "but from Proposition 3.2 on they stand for x = 0, y = 0, z = 0."
        ),
        if_false="slip",
    ),
    _unchecked_slip(
        "non-integers",
        "Proposition 3.2, first sentence",
        'The weights a, b, c are called "non integers", where integers are meant.',
        meant="integers, as elsewhere",
    ),
    Claim(
        id="example-3.3-order",
        place="Example 3.3, after (35)",
        statement="Equations (33), (34) and (35) are the cases z = 0, x = 0 and y = 0.",
        printed=fixed("z = 0, x = 0, y = 0", _order_of_equations_33_to_35),
        failure="the cases are named as {said}, but the equations are in the order {actual}",
        correction=Correction("x = 0, y = 0, z = 0", fixed("x = 0, y = 0, z = 0", _order_of_equations_33_to_35)),
        erratum="The cases are named as z = 0, x = 0, y = 0, while (33) to (35) are those with x = 0, y = 0, z = 0.",
        if_false="slip",
        hedge="the paper does not say that the two orders match",
    ),
    _unchecked_slip(
        "example-3.3-letter",
        "Example 3.3, before (36) and in its last line",
        "The equation 6x + 9y + 20l = 84 should have 20z.",
        meant="20z",
    ),
    _unchecked_slip("letter-r", "After Example 3.3", "The third coefficient is written r instead of l.", meant="l"),
    Claim(
        id="small-union",
        place="Equation (42)",
        statement="The union of the Ŝi is the 14 listed points, the last printed as (0.1.4).",
        printed=fixed(_SMALL_UNION - {(0, 1, 4)} | {"(0.1.4)"}, lambda: truth.boundary(*SMALL)),
        failure="the list has (0.1.4) for the point {lost}",
        correction=Correction("(0, 1, 4)", fixed(_SMALL_UNION, lambda: truth.boundary(*SMALL))),
        erratum="The last point, (0.1.4), should be (0, 1, 4).",
        if_false="slip",
    ),
    _unchecked_slip(
        "reference-39",
        "Section 3, the references before Step 1",
        "The list (37), (38), (37) should end with (39).",
        meant="(39)",
    ),
    Claim(
        id="small-smallest-set",
        place="Section 3, after Step 4",
        statement="For (1, 2, 3, 14), the smallest set is Ŝ3, and its smallest element is (0, 1, 4).",
        printed=fixed("Ŝ3, with the smallest element (0, 1, 4)", _smallest_set_and_element),
        failure="the smallest set is named as {said}, but it is {actual}",
        correction=Correction("Ŝ1", fixed("Ŝ1, with the smallest element (0, 1, 4)", _smallest_set_and_element)),
        erratum="The smallest set, that of (37), is Ŝ1, not Ŝ3.",
        if_false="slip",
    ),
]
