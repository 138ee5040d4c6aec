"""The coverage picture: solutions in their triangle, and a few witnesses in panels of their own.

Drawing every triple in one place gives a hairball, so each panel shows one. Floats place marks only.
"""

import textwrap
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.rule import CONJECTURED, Witness
from crossval.render import pictures
from crossval.render.escaping import printable
from crossval.render.words.numbers import equation, many, point
from solvers.instance import Instance, Triple

Places = NDArray[np.float64]
"""A row for each point, with its two coordinates on the page."""


HEIGHT = 3**0.5 / 2
CORNERS = np.array([[0, 0], [1, 0], [0.5, HEIGHT]])
OUTWARDS = np.array([[HEIGHT, 0.5], [-HEIGHT, 0.5], [0, -1]])
"""For each face, the direction that leaves the triangle."""
MARKERS = {"boundary": "s", "covered": "o", "uncovered": "X"}
COLOURS = {"boundary": "#2b3440", "covered": "#0072b2", "uncovered": "#c43c00"}
SIDE_LABELS = ((0.85, 0.49, -60), (0.15, 0.49, 60), (0.5, -0.09, 0))
"""For each face, the x and y of its label, and the degrees by which that is turned."""
GREY = "#4b5561"
PANELS = 4
LABELLED = 30
"""Up to this many solutions, each has its coordinates beside it."""
FEW = 2000
"""Marks are kept visible up to this number, however small the crowd makes the others."""


def _places(instance: Instance, points: ArrayLike) -> Places:
    """Where the points lie in the triangle: the mean of its corners, each weighted by its term's share of n."""
    coordinates = np.array(points, object).reshape(-1, 3)
    if instance.n == 0:
        return np.tile(CORNERS.mean(axis=0), (len(coordinates), 1))
    shares = coordinates * np.array(instance.coefficients, object) / instance.n
    return np.asarray(shares.astype(float) @ CORNERS)


def _frame(axes: Any) -> None:
    axes.fill(*CORNERS.T, facecolor="#f6f7f9", edgecolor="#9aa3ad", linewidth=1, zorder=0)
    axes.set(xlim=(-0.1, 1.1), ylim=(-0.12, HEIGHT + 0.08), aspect="equal")
    axes.set_axis_off()


def _overview(axes: Any, coverage: CoverageTable, places: Places) -> None:
    """The triangle with every solution."""
    _frame(axes)
    usual_size = min(70, 30_000 / max(1, coverage.count))
    places_by_kind = {
        "boundary": places[coverage.on_boundary],
        "covered": places[coverage.is_covered & ~coverage.on_boundary],
        "uncovered": places[~coverage.is_covered],
    }
    for kind, marks in places_by_kind.items():
        marker, colour = MARKERS[kind], COLOURS[kind]
        size = max(usual_size, 5) if len(marks) < FEW else usual_size
        is_crowd = len(marks) > pictures.RASTERIZED
        axes.scatter(*marks.T, s=size, marker=marker, c=colour, linewidths=0, rasterized=is_crowd)
        # An empty series gives the legend a mark of a size that can be seen.
        label = "covered inside" if kind == "covered" else kind
        axes.scatter([], [], s=50, marker=marker, c=colour, linewidths=0, label=f"{label} ({len(marks):,})")
    axes.legend(loc="upper left", frameon=False)
    for face, (x, y, degrees) in enumerate(SIDE_LABELS):
        text = f"face {face + 1}: {'xyz'[face]} = 0, {many(coverage.face_sizes[face], 'point')}"
        axes.text(x, y, text, rotation=degrees, ha="center", va="center", color=GREY, fontsize=9)
    if coverage.count == 0:
        axes.text(0.5, 0.3, "no solution", ha="center", color=GREY)
    elif coverage.count <= LABELLED and coverage.solutions.max() < 1000:
        for solution, place in zip(coverage.solutions.tolist(), places, strict=True):
            axes.annotate(point(solution), place, (0, -13), textcoords="offset points", ha="center", fontsize=8)


def _panel(axes: Any, coverage: CoverageTable, places: Places, solution: Triple) -> None:
    """The solution's first witness: a parallelogram for s1 − s2 + s3, and otherwise a line from each weighted point."""
    witness = next(coverage.rule.folded(solution))
    _frame(axes)
    axes.set_ylim(bottom=-0.3)
    if coverage.count <= FEW:
        axes.scatter(*places.T, s=min(10, FEW / coverage.count), c="#b6bdc6", linewidths=0)
    corners = _places(coverage.instance, [*witness.points, solution])
    names = ["s1", "s2", "s3", "t"]
    if witness.weights == CONJECTURED:
        axes.fill(*corners.T, facecolor="#0072b222", edgecolor="#0072b2", linewidth=1)
    else:
        for place, weight in enumerate(witness.weights):
            names[place] = f"{weight}·{names[place]}".replace("-", "−") if abs(weight) < 10**5 else names[place]
            if weight:
                axes.plot(*corners[[place, 3]].T, "-" if weight > 0 else "--", color="#0072b2", linewidth=1)
    names_by_point: dict[Triple, list[str]] = {}
    for point_of_witness, name in zip([*witness.points, solution], names, strict=True):
        names_by_point.setdefault(point_of_witness, []).append(name)
    for marked, place in zip(names_by_point, _places(coverage.instance, list(names_by_point)), strict=True):
        kind = "boundary" if 0 in marked else "covered"
        axes.scatter(*place, s=28, marker=MARKERS[kind], c=COLOURS[kind], zorder=3)
        label = ", ".join(names_by_point[marked])
        # A name stands outside the triangle if its point is on a side, and else away from the other points.
        outwards = OUTWARDS[np.array(marked) == 0].sum(axis=0) if 0 in marked else place - corners.mean(axis=0)
        offset = np.array([6 + 2 * len(label), 10]) * (outwards / np.hypot(*outwards) if outwards.any() else [0, 1])
        axes.annotate(label, place, offset, textcoords="offset points", ha="center", va="center", fontsize=8)
    axes.text(0.5, -0.14, _caption(witness, solution), ha="center", va="top", fontsize=8)


def _caption(witness: Witness, solution: Triple) -> str:
    """The sum in up to three lines, with each term whole; or only its form, if the numbers are too long."""
    unbroken = f"{witness} =\0{point(solution)}".replace(", ", ",\0").replace("+ ", "+\0").replace("- ", "-\0")
    lines = textwrap.wrap(unbroken, 42, break_long_words=False, break_on_hyphens=False)
    if len(lines) > 3 or max(map(len, lines)) > 42:
        return "t = s1 − s2 + s3" if witness.weights == CONJECTURED else "t = (a·s1 + b·s2 + c·s3)/(a + b + c)"
    return "\n".join(lines).translate(str.maketrans("\0-*", " −·"))


def _spread_over(solutions: NDArray[Any], most: int) -> list[Triple]:
    """Cut the solutions into at most `most` equal runs, and take the middle one of each."""
    runs = min(most, len(solutions))
    middles = [(2 * run + 1) * len(solutions) // (2 * runs) for run in range(runs)]
    return [tuple(solutions[middle].tolist()) for middle in middles]


def _title(coverage: CoverageTable, panels: int, covered_inside: int) -> str:
    lines = textwrap.wrap(equation(coverage.instance), 60, max_lines=4, placeholder=" …")
    covered = f"{coverage.covered:,} of {coverage.count:,} solutions covered; {printable(coverage.rule.title)}"
    lines += textwrap.wrap(covered, 75, max_lines=2, placeholder=" …")
    if panels:
        lines.append(f"At right, one witness each for {panels} of the {covered_inside:,} covered interior solutions")
    return "\n".join(lines)


@pictures.style()
def picture(coverage: CoverageTable) -> Figure:
    """The panels stand two to a column, at the right of the overview."""
    places = _places(coverage.instance, coverage.solutions)
    covered_inside = coverage.solutions[coverage.is_covered & ~coverage.on_boundary]
    in_panels = _spread_over(covered_inside, PANELS)
    columns = (len(in_panels) + 1) // 2
    figure = Figure(figsize=(6.5 + 2.7 * columns, 6.2), layout="constrained")
    grid = figure.add_gridspec(2, 1 + columns, width_ratios=[2.4] + [1] * columns)
    _overview(figure.add_subplot(grid[:, 0]), coverage, places)
    for number, solution in enumerate(in_panels):
        column, row = divmod(number, 2)
        _panel(figure.add_subplot(grid[row, 1 + column]), coverage, places, solution)
    figure.suptitle(_title(coverage, len(in_panels), len(covered_inside)), fontsize=11)
    return figure
