"""Draw the graph picture, which shows how a rule combines triples of solutions into the other solutions of an equation.

The picture has three columns: the starting points, the triples, and the interior solutions that the triples give. Each
triple is written out as its sum, so a reader can check it without following the edges.
"""

from itertools import islice
from statistics import mean

import numpy as np
from matplotlib.figure import Figure

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.rules.rule import Witness
from crossval.render import notation
from crossval.render.notation import MARKS, coordinates, spread_over, sum_text
from crossval.render.sheet import BLUE, GREY, PALE, TINT, Mark, Sheet
from crossval.render.words.numbers import listed
from solvers.instance import Triple

MOST_TRIPLES = 16
"""The most triples that the graph picture draws. With more triples, a reader could not follow the edges."""
# The interior solutions that the rule produces are sampled too, if there are more than `MOST_TRIPLES` of them. So are
# the solutions that it misses.
SAMPLED = 6
"""The maximum number of triples that the graph picture draws for one solution.

The value also applies when there are too many interior solutions (with no zero coordinate) to draw. The picture then
shows at most `SAMPLED` of them that some triple gives, and at most `SAMPLED` that no triple gives.
"""
EDGE_EMS, ARROW_EMS = 4.5, 2.2
"""The horizontal space on each side of a triple's box, in multiples of the font size.

At least `EDGE_EMS` is kept on the left for the incoming edges. `ARROW_EMS` is kept on the right for the arrow to the
resulting solution.
"""


class _Drawing:
    """One attempt at the graph picture: it chooses which triples and solutions to show, and lays them out on `sheet`.

    It shows at most `most` triples. It also shows at most `most` of the solutions that no triple gives.
    """

    def __init__(self, sheet: Sheet, coverage: CoverageTable, most: int) -> None:
        self.sheet, self.coverage = sheet, coverage
        boundary, *inside = (coverage.solutions[rows] for rows in notation.rows_by_kind(coverage).values())
        covered, self.uncovered = (
            spread_over(kind, min(most, SAMPLED if len(kind) > MOST_TRIPLES else most)) for kind in inside
        )
        found = {t: list(islice(coverage.rule.folded(t), SAMPLED + 1)) for t in covered}
        self.each = max(k for k in range(1, SAMPLED + 1) if sum(len(triples[:k]) for triples in found.values()) <= most)
        self.has_more_triples = any(len(triples) > self.each for triples in found.values())
        used = {t: [point for witness in found[t][: self.each] for point, _ in witness.terms] for t in covered}
        self.starts = list(dict.fromkeys(point for points in used.values() for point in points))
        if len(boundary) <= most + SAMPLED or not covered:
            # Sort the boundary solutions by face, in the order Ŝ1, Ŝ2, Ŝ3. Then put each interior solution near the
            # points of its triples, so that fewer edges cross.
            starts = {*self.starts, *spread_over(boundary, most + SAMPLED)}
            self.starts = sorted(starts, key=lambda point: ((*point, 0).index(0), point))
            covered.sort(key=lambda t: mean(map(self.starts.index, used[t])))
        self.triples = {t: found[t][: self.each] for t in covered}
        points = dict.fromkeys([*self.starts, *covered, *self.uncovered])
        self.has_coordinates = self._lay_out({point: coordinates(point) for point in points})
        if not self.has_coordinates:
            self._lay_out({point: f"P{number}" for number, point in enumerate(points, 1)})

    def _lay_out(self, names: dict[Triple, str]) -> bool:
        """Compute where to draw the picture's three columns: the starting points, the triples and their results.

        `names` maps each point to its label. A triple is written as a sum of these labels. Return whether every sum
        fits within the width of the figure.
        """
        sheet, em, self.names = self.sheet, self.sheet.em, names
        left = sheet.measure("boundary", *(names[point] for point in self.starts)) + 0.7 * em
        right = sheet.measure("interior", *(names[t] for t in [*self.triples, *self.uncovered])) + 0.7 * em
        room = sheet.width - 2 * sheet.margin - left - right - (EDGE_EMS + ARROW_EMS + 0.8) * em
        witnesses = [witness for triples in self.triples.values() for witness in triples]
        self.sums = {each: sheet.wrap(sum_text(each, [names[s] for s in each.points]), room) for each in witnesses}
        widest = sheet.measure("no triple", *(line for lines in self.sums.values() for line in lines))
        indent = sheet.margin + max(0, room - widest - (18 * em if witnesses else 0)) / 2
        self.start_x, self.result_x = indent + left, sheet.width - indent - right
        self.box_right = self.result_x - ARROW_EMS * em
        self.box_left = self.box_right - widest - 0.8 * em
        self.box_height = (max(map(len, self.sums.values()), default=1) + 0.2) * sheet.leading
        self.pitch = self.box_height + (1.2 if len(witnesses) <= SAMPLED else 0.5) * sheet.leading
        """The vertical distance between the centres of two consecutive triples' boxes, in PDF points."""
        self.starts_height = max(len(witnesses) * self.pitch, len(self.starts) * sheet.leading)
        self.height = max(self.starts_height, len(witnesses) * self.pitch + len(self.uncovered) * sheet.leading)
        return widest <= room

    def note(self) -> str:
        """Return the note below the picture, which explains the solid and dashed edges and says what is not drawn."""
        rule, kinds = self.coverage.rule, notation.rows_by_kind(self.coverage)
        drawn = sum(0 in point for point in self.starts), len(self.triples), len(self.uncovered)
        counts = zip(drawn, map(np.sum, kinds.values()), kinds, strict=True)
        cut = [f"{some} of the {total:,} {kind}" for some, total, kind in counts if some < total]
        sentences = []
        if self.triples:
            sentences.append(f"Triples of {notation.rule_name(rule)}: solid edges add, and dashed edges subtract.")
            if rule.is_sampled:
                sentences.append("Each is one example of infinitely many.")
        if self.has_more_triples:
            total = self.coverage.interior_triples
            of_all = f"{len(self.sums)} of the {total:,} triples are drawn" if total else "Not every triple is drawn"
            sentences.append(f"{of_all}, at most {self.each} per solution.")
        if cut:
            sentences.append(f"Only a sample is drawn: {listed(cut)} solutions.")
        if not self.has_coordinates:
            sentences.append("The points are numbered, because their coordinates do not fit.")
        return " ".join(sentences)

    def _node(self, point: Triple, x: float, y: float, side: int) -> None:
        self.sheet.marks((x, y), MARKS[notation.kind_of(self.coverage, point)])
        self.sheet.text(x + side * 0.7 * self.sheet.em, y, [self.names[point]], "left" if side > 0 else "right")

    def _edge(self, start: tuple[float, float], end: tuple[float, float], colour: str, is_dashed: bool = False) -> None:
        """Draw an edge from `start` to `end` as an S-shaped curve that is horizontal at both ends."""
        along = np.linspace(0, 1, 33)
        shape = np.column_stack([along, along**2 * (3 - 2 * along)])
        self.sheet.line(start + shape * np.subtract(end, start), colour, is_dashed=is_dashed)

    def _triple(self, witness: Witness, y: float, start_ys: dict[Triple, float], result_y: float) -> None:
        sheet, left, right, half = self.sheet, self.box_left, self.box_right, self.box_height / 2
        for port, (start_y, weight) in enumerate(sorted((start_ys[point], weight) for point, weight in witness.terms)):
            self._edge(
                (self.start_x, start_y), (left, y + half * (port - 1) / 2), BLUE if weight > 0 else GREY, weight < 0
            )
        sheet.line([(left, y - half), (right, y - half), (right, y + half), (left, y + half)], PALE, fill=TINT)
        sheet.text((left + right) / 2, y, self.sums[witness])
        self._edge((right, y), (self.result_x - 0.8 * sheet.em, result_y), GREY)

    def draw(self) -> None:
        """Draw the three columns (starting points, triples and interior solutions) with their headings and edges."""
        sheet, middle, y = self.sheet, (self.box_left + self.box_right) / 2, self.sheet.bottom + self.sheet.leading / 2
        first = "boundary" if all(0 in point for point in self.starts) else "points"
        sheet.text(self.start_x + 0.3 * sheet.em, y, [first], "right", style="italic")
        sheet.text(middle, y, ["triples"], style="italic")
        sheet.text(self.result_x - 0.3 * sheet.em, y, ["interior"], "left", style="italic")
        y += 0.8 * sheet.leading
        sheet.bottom = y + self.height + 0.6 * sheet.em
        start_ys = {s: y + (row + 0.5) * self.starts_height / len(self.starts) for row, s in enumerate(self.starts)}
        for t, triples in self.triples.items():
            result_y = y + len(triples) * self.pitch / 2
            for witness in triples:
                self._triple(witness, y + self.pitch / 2, start_ys, result_y)
                y += self.pitch
            sheet.marks((self.result_x - 0.65 * sheet.em, result_y), Mark(">", GREY), 0.45 * sheet.em)
            self._node(t, self.result_x, result_y, 1)
        for row, t in enumerate(self.uncovered):
            sheet.text(middle, y + (row + 0.5) * sheet.leading, ["no triple"], color=GREY)
            self._node(t, self.result_x, y + (row + 0.5) * sheet.leading, 1)
        for point, start_y in start_ys.items():
            self._node(point, self.start_x, start_y, -1)


def picture(coverage: CoverageTable, width: float | None) -> Figure:
    """Return the graph picture of `coverage`, with as many triples as fit the figure's height, up to `MOST_TRIPLES`.

    `width` is the width of a figure for print in PDF points (1/72 inch), or None for a figure for the screen.
    """
    sheet = Sheet(width, 42, notation.title(coverage))
    for most in range(MOST_TRIPLES, 0, -1):
        drawing = _Drawing(sheet, coverage, most)
        # Reserve room for the note. Reserve eight more lines for the headings, the legend, and the sentence that is
        # added if the rule gives no interior solution.
        other_lines = len(sheet.wrap(drawing.note(), sheet.width - 2 * sheet.margin)) + 8
        if drawing.height + other_lines * sheet.leading <= sheet.greatest_height:
            break
    if coverage.count:
        drawing.draw()
    return notation.finish(sheet, coverage, drawing.note())
