"""Draw the triangle picture, which plots an equation's solutions in a triangle and shows a few triples that give them.

The triangle is the part of the plane px + qy + lz = n in which x, y and z are nonnegative. Drawing every triple in one
triangle would be illegible, so each example triple has a small panel of its own. Floating-point numbers are used only
for positions in the figure.
"""

from math import ceil

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.rule import CONJECTURED
from crossval.render import notation
from crossval.render.notation import COVERED, MARKS, coordinates, sum_text
from crossval.render.sheet import BLUE, PALE, TIE, TINT, Sheet
from crossval.render.words.numbers import many
from solvers.instance import Instance, Triple

Places = NDArray[np.float64]
"""An array of positions in a figure, with one row (x, y) for each point."""

HEIGHT = 3**0.5 / 2
OUTWARDS = np.array([[1, -0.2], [-1, -0.2], [0, 2]])
"""The direction (dx, dy) in which to place the label of a point on a side of the triangle, so that it is outside.

The three rows are for the sides x = 0, y = 0 and z = 0. A corner lies on two sides, and uses the sum of their rows. The
values are chosen so that the labels of the two bottom corners go below the triangle.
"""
LABELLED = 40
"""The maximum number of solutions for which the picture labels the solutions with their coordinates.

A label that does not fit is left out.
"""
FEW = 2000
"""The number of solutions below which a class of solutions keeps a minimum marker size.

Markers get smaller when a figure has many solutions, which could make a rare class invisible. An example of a class is
the solutions that no allowed triple gives.
"""
PANEL_EMS, ROW_EMS = 13, 16
"""The width and the maximum height of a panel that shows one triple, as multiples of the font size."""
NAMES = ("$s_1$", "$s_2$", "$s_3$", "$t$")


def _places(instance: Instance, points: ArrayLike, corners: Places) -> Places:
    """Return the position in the figure of each solution in `points`, inside the triangle with the given `corners`.

    The solution (x, y, z) has the barycentric coordinates (px/n, qy/n, lz/n). If n is 0, it is placed at the centre.
    """
    rows = np.array(points, object).reshape(-1, 3)
    if instance.n == 0:
        return np.tile(corners.mean(axis=0), (len(rows), 1))
    shares = rows * np.array(instance.coefficients, object) / instance.n
    return np.asarray(shares.astype(float) @ corners)


def _frame(sheet: Sheet, middle: float, top: float, side: float) -> Places:
    """Draw an equilateral triangle with its apex at (`middle`, `top`) and with sides of length `side`.

    Return the positions of the bottom left, bottom right and top corners, which represent the x, y and z axes.
    """
    corners: Places = np.array([[-0.5, HEIGHT], [0.5, HEIGHT], [0, 0]]) * side + [middle, top]
    sheet.line(corners, PALE, fill=TINT)
    return corners


def _outwards(solution: Triple, otherwise: ArrayLike) -> ArrayLike:
    """Return the preferred direction for the label of `solution`.

    A solution with a zero coordinate lies on a side of the triangle, and its direction points out of the triangle. For
    any other solution, return `otherwise`.
    """
    return OUTWARDS[[value == 0 for value in solution]].sum(axis=0) if 0 in solution else otherwise


def _overview(sheet: Sheet, coverage: CoverageTable, left: float, width: float, top: float) -> float:
    """Draw the large triangle with a marker for every solution, and return the y coordinate of its lower edge."""
    em, kinds = sheet.em, notation.rows_by_kind(coverage)
    is_sparse = coverage.count <= LABELLED
    side = width - 4 * em
    corners = _frame(sheet, left + width / 2, top + 1.6 * em, side)
    places = _places(coverage.instance, coverage.solutions, corners)
    for kind, rows in sorted(kinds.items(), key=lambda each: -each[1].sum()):  # draw the rarest kind on top
        size = min(0.6 * em, max(0.5 * side / (coverage.count or 1) ** 0.5, 0.25 * em if rows.sum() < FEW else 0))
        sheet.marks(places[rows], MARKS[kind], None if is_sparse else size)
    faces = [[f"$Ŝ_{i + 1}$: ${'xyz'[i]}$ = 0", many(size, "point")] for i, size in enumerate(coverage.face_sizes)]
    # Put the titles of Ŝ1 and Ŝ2 on either side of the apex. Leave room for the solutions' labels, if any.
    for face, sign in enumerate([1, -1]):
        place = corners[2] + [sign * (0.2 * side + (3 if is_sparse else 1) * em), 0.17 * side]
        sheet.label(faces[face], place, (sign, 0), [0])
    if is_sparse and coverage.solutions.max(initial=0) < 10**4:
        for rows in kinds["uncovered"], kinds["boundary"], kinds[COVERED]:  # earlier labels get more room
            for solution, place in zip(coverage.solutions[rows].tolist(), places[rows], strict=True):
                sheet.label([coordinates(solution)], place, _outwards(solution, (0, 1)), [0.5])
    base = max(corners[0, 1], *(box.y1 for box in sheet.boxes)) + 1.2 * em
    sheet.text(corners[2, 0], base, ["; ".join(faces[2])])
    return float(base + em / 2)


def _panel(sheet: Sheet, coverage: CoverageTable, solution: Triple, middle: float, top: float) -> float:
    """Draw a small triangle that shows how three solutions s1, s2 and s3 combine to give `solution`.

    If `solution` is s1 − s2 + s3, the four points are drawn as a parallelogram. For any other weighted sum, a line
    joins each point in the sum to `solution`. The sum is written below the triangle. Return the y coordinate of the
    panel's lower edge.
    """
    em, witness = sheet.em, next(coverage.rule.folded(solution))
    corners = _frame(sheet, middle, top + 1.6 * em, (PANEL_EMS - 3.2) * em)
    points = [*witness.points, solution]
    places = _places(coverage.instance, points, corners)
    if witness.weights == CONJECTURED:
        sheet.line(places, BLUE, fill=f"{BLUE}22")
    else:
        for place, weight in zip(places, witness.weights, strict=False):
            if weight:
                sheet.line([place, places[3]], BLUE, is_dashed=weight < 0)
    marked = dict(zip(points, places, strict=True))
    for point, place in marked.items():
        sheet.marks(place, MARKS[notation.kind_of(coverage, point)])
    for point, place in marked.items():
        label = [", ".join(name for name, named in zip(NAMES, points, strict=True) if named == point)]
        sheet.label(label, place, _outwards(point, place - places.mean(axis=0)), [0.5, 0.75])

    room = (PANEL_EMS - 0.5) * em
    for *names, result in [coordinates(point) for point in points], NAMES:
        lines = sheet.wrap(f"{sum_text(witness, names)} ={TIE}{result}", room)
        if len(lines) <= 3 and sheet.measure(*lines) <= room:
            break
    height = len(lines) * sheet.leading
    sheet.text(middle, corners[0, 1] + 1.8 * em + height / 2, lines)
    return float(corners[0, 1] + 1.8 * em + height)


def picture(coverage: CoverageTable, width: float | None) -> Figure:
    """Return the triangle picture of `coverage`: a triangle with all solutions, and panels with example triples.

    Up to four panels are placed to the right of the large triangle. In a narrow figure, one row of panels is placed
    below it. `width` is the width of a figure for print in PDF points (1/72 inch), or None for a figure for the screen.
    """
    covered = coverage.solutions[notation.rows_by_kind(coverage)[COVERED]]
    columns = min(2, (len(covered) + 1) // 2)
    sheet = Sheet(width, 38 + (PANEL_EMS + 1) * columns, notation.title(coverage))
    panel, room, top = PANEL_EMS * sheet.em, sheet.width - 2 * sheet.margin, sheet.bottom
    columns = max(0, min(columns, int((room - 25 * sheet.em) // panel)))
    panel += 1.5 * sheet.em * (columns == 2)  # a gutter keeps the sums of the two columns apart
    overview = min(room - columns * panel, 38 * sheet.em)
    left = (sheet.width - overview - columns * panel) / 2
    chosen = notation.spread_over(covered, 2 * columns or int(room // panel))
    per_row = columns or len(chosen)
    # `taller` is the height of the side panels minus the height of the overview. The shorter of the two is centred
    # vertically beside the other.
    taller = (ceil(len(chosen) / columns) * ROW_EMS - 2) * sheet.em - HEIGHT * overview if columns else 0
    sheet.bottom = _overview(sheet, coverage, left, overview, top + max(0, taller / 2)) + 0.4 * sheet.em
    left, top = (left + overview, top + max(0, -taller / 2)) if columns else (sheet.margin, sheet.bottom)
    for number, solution in enumerate(chosen):
        row, column = divmod(number, per_row)
        middle = left + (column + 0.5) * (panel if columns else room / per_row)
        end = _panel(sheet, coverage, solution, middle, top + row * ROW_EMS * sheet.em)
        sheet.bottom = max(sheet.bottom, end)
    sheet.bottom += 0.6 * sheet.em
    note = f"Each small triangle shows one triple of {notation.rule_name(coverage.rule)}, and its result t."
    return notation.finish(sheet, coverage, note if chosen else "")
