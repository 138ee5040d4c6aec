"""The coverage picture: solutions in their triangle, and a few witnesses in panels of their own.

Drawing every triple in one place gives a hairball, so each panel shows one. Floats place marks only.
"""

import textwrap
from pathlib import Path
from typing import Any, BinaryIO

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.witnesses import Witnesses
from crossval.render.words.numbers import equation, many, point
from solvers.instance import Instance, Triple

Places = NDArray[np.float64]
"""A row for each point, with its two coordinates on the page."""


HEIGHT = 3**0.5 / 2
CORNERS = np.array([[0, 0], [1, 0], [0.5, HEIGHT]])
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
RASTERIZED = 5000
"""Beyond this many marks, even an SVG or a PDF holds them as an image."""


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
        axes.scatter(*marks.T, s=size, marker=marker, c=colour, linewidths=0, rasterized=len(marks) > RASTERIZED)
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
    """The parallelogram of the solution's first witness."""
    s1, s2, s3 = next(Witnesses(coverage.instance, coverage.reading).folded(solution))
    _frame(axes)
    axes.set_ylim(bottom=-0.3)
    if coverage.count <= FEW:
        axes.scatter(*places.T, s=min(10, FEW / coverage.count), c="#b6bdc6", linewidths=0)
    corners = _places(coverage.instance, [s1, s2, s3, solution])
    axes.fill(*corners.T, facecolor="#0072b222", edgecolor="#0072b2", linewidth=1)
    for name, place in zip(("s1", "s2", "s3", "t"), corners, strict=True):
        kind = "covered" if name == "t" else "boundary"
        axes.scatter(*place, s=28, marker=MARKERS[kind], c=COLOURS[kind], zorder=3)
        outwards = place - corners.mean(axis=0)
        offset = 11 * outwards / (np.hypot(*outwards) or 1)
        axes.annotate(name, place, offset, textcoords="offset points", ha="center", va="center", fontsize=8)
    caption = f"{point(s1)} − {point(s2)} + {point(s3)}\n= {point(solution)}"
    if len(caption) >= 75:
        caption = "t = s1 − s2 + s3"
    axes.text(0.5, -0.12, caption, ha="center", va="top", fontsize=8)


def _spread_over(solutions: NDArray[Any], most: int) -> list[Triple]:
    """Cut the solutions into at most `most` equal runs, and take the middle one of each."""
    runs = min(most, len(solutions))
    middles = [(2 * run + 1) * len(solutions) // (2 * runs) for run in range(runs)]
    return [tuple(solutions[middle].tolist()) for middle in middles]


def _title(coverage: CoverageTable, panels: int, covered_inside: int) -> str:
    lines = textwrap.wrap(equation(coverage.instance), 60, max_lines=4, placeholder=" …")
    lines.append(f"{coverage.covered:,} of {coverage.count:,} solutions covered in the {coverage.reading} reading")
    if panels:
        lines.append(f"At right, one witness each for {panels} of the {covered_inside:,} covered interior solutions")
    return "\n".join(lines)


@matplotlib.style.context("default")  # a user's own settings may ask for LaTeX, or for fonts that are not there
def save_figure(coverage: CoverageTable, file: Path | BinaryIO, kind: str, dpi: int = 150) -> None:
    """Write the picture as svg, png or pdf. The panels stand two to a column, at the right of the overview."""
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
    # No dates or random names: the same instance gives the same file.
    undated: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with matplotlib.rc_context({"svg.hashsalt": "crossval"}):
        figure.savefig(file, format=kind, dpi=dpi, metadata=undated.get(kind))
