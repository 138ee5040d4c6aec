"""The sheet on which every figure is laid out. It fixes the width, the size of the text and the greatest height.

Lengths are in a PDF's points, from the top left corner, with y running down. Text is measured and never scaled, so a
figure can decide what fits. Text between dollar signs is typeset as mathematics, so a user's text must be escaped
with `notation.name_in_figure`.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

import numpy as np
from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox, ScaledTranslation
from numpy.typing import ArrayLike

PAPER_TEXT, SCREEN_TEXT = 8, 12
"""The size of all text but subscripts, in a figure for a paper and in one for a screen."""
PAPER_HEIGHT = 450
"""The greatest height of a figure for a paper. It is just under 16 cm, which leaves room on a page for a caption."""
RASTERIZED = 5000
"""Beyond this many marks, even an SVG or a PDF holds them as an image."""
TIE = "\N{NO-BREAK SPACE}"
"""A space at which `Sheet.wrap` does not break a line."""
GREY, PALE, BLUE, TINT = "#444c56", "#9aa3ad", "#0065a0", "#f8f9fb"
AROUND = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), *((x, y) for y in (1, -1) for x in (0.5, -0.5, 1, -1))])
"""The places of a label around its point. For example, (0, 1) is centred below it, and (1, -1) is up to the right."""


class Mark(NamedTuple):
    """How one kind of point is drawn. The marks of one figure differ in shape and in lightness, for greyscale print."""

    shape: str
    colour: str


@lru_cache(maxsize=4096)
def _width(text: str, size: float) -> float:
    return text_to_path.get_text_width_height_descent(text, FontProperties(size=size), is_math_text(text))[0]


class Sheet:
    """A figure that is filled from the top down. It remembers what is drawn, so that a label can find a free place.

    With a `width`, it is a figure for a paper, and its caption takes the place of the `title`. Otherwise it is for a
    screen, and is `usual_ems` wide. An em is the size of the text.
    """

    def __init__(self, width: float | None, usual_ems: float, title: Sequence[str]) -> None:
        self.em: float = PAPER_TEXT if width else SCREEN_TEXT
        self.margin = 1.5 if width else self.em
        self.greatest_height = PAPER_HEIGHT if width else inf
        self.leading = 1.3 * self.em
        self.width = width or usual_ems * self.em
        self.bottom = self.margin
        """Where the next block starts."""
        self.figure = Figure()
        top_left = ScaledTranslation(0, 1, self.figure.transFigure)  # type: ignore[arg-type]  # it is affine
        self._transform = Affine2D().scale(1 / 72, -1 / 72) + self.figure.dpi_scale_trans + top_left
        self.boxes: list[Bbox] = []
        """The places of the labels and marks that a new label must keep clear of."""
        self._lines: list[Path] = []
        if not width:
            for text in title:
                self.paragraph(text)
            self.bottom += self.em

    def measure(self, *texts: str) -> float:
        """The width of the widest text."""
        return max((_width(text.replace(TIE, " "), self.em) for text in texts), default=0)

    def wrap(self, text: str, width: float) -> list[str]:
        """Break the text into lines at its spaces. A word that is wider than `width` stays whole on a line."""
        lines: list[str] = []
        for word in text.split(" "):
            if lines and self.measure(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def text(self, x: float, y: float, lines: Sequence[str], ha: str = "center", **looks: Any) -> None:
        """Write lines whose middle is at the height y. `ha` says whether x is their left, center or right."""
        for number, line in enumerate(lines):
            baseline = y + (number - (len(lines) - 1) / 2) * self.leading + 0.25 * self.em
            self.figure.text(
                x, baseline, line.replace(TIE, " "), size=self.em, ha=ha, transform=self._transform, **looks
            )

    def line(self, points: ArrayLike, colour: str, *, is_dashed: bool = False, fill: str | None = None) -> None:
        """Draw a line through the points. With a `fill`, it is closed and filled."""
        looks: Any = {"edgecolor": colour, "facecolor": fill or "none", "linestyle": "--" if is_dashed else "-"}
        shape = Polygon(points, closed=bool(fill), linewidth=self.em / 14, transform=self._transform, **looks)
        self.figure.add_artist(shape)
        self._lines.append(shape.get_path())

    def marks(self, places: ArrayLike, mark: Mark, size: float | None = None) -> None:
        """Draw a mark at each place. Labels keep clear of marks of the usual size, but not of those given a `size`."""
        x, y = np.reshape(places, (-1, 2)).T
        if size is None:
            size = 0.6 * self.em
            self.boxes += [Bbox([place, place]).padded(size / 2) for place in zip(x, y, strict=True)]
        looks: Any = {"marker": mark.shape, "color": mark.colour, "markersize": size, "markeredgewidth": 0}
        self.figure.add_artist(Line2D(x, y, ls="", transform=self._transform, rasterized=len(x) > RASTERIZED, **looks))

    def label(self, lines: Sequence[str], place: ArrayLike, towards: ArrayLike, gaps: Iterable[float]) -> None:
        """Write the lines beside `place`, clear of every line, mark and label. Without room, write nothing.

        Each gap, in ems, is tried all `AROUND` the place, beginning with the direction nearest to `towards`.
        """
        half = np.array([self.measure(*lines), self.em + self.leading * (len(lines) - 1)]) / 2
        nearness = (AROUND @ np.asarray(towards) / np.hypot(*AROUND.T)).round(6)
        for gap in gaps:
            for direction in AROUND[np.argsort(-nearness, kind="stable")]:
                middle = np.add(place, direction * (half + gap * self.em))
                box = Bbox([middle - half, middle + half])
                clear = box.padded(0.15 * self.em)
                is_crossed = any(line.intersects_bbox(clear, filled=False) for line in self._lines)
                if clear.x0 >= 0 and clear.x1 <= self.width and not is_crossed and not clear.count_overlaps(self.boxes):
                    self.boxes.append(box)
                    self.text(middle[0], middle[1], lines)
                    return

    def paragraph(self, text: str, colour: str = "black", left: float | None = None) -> None:
        """Add text that is centred, or starts at `left`. A word that is too wide, such as a user's name, is cut."""
        room = self.width - self.margin - (left or self.margin)
        for line in self.wrap(text, room):
            while self.measure(line) > room:
                line = line[:-2] + "…"
            y = self.bottom + self.leading / 2
            self.text(left or self.width / 2, y, [line], "left" if left else "center", color=colour)
            self.bottom += self.leading

    def legend(self, entries: dict[str, Mark]) -> None:
        """Add the marks with their meanings: in one row if that fits, and otherwise one below the other."""
        widths = [self.measure(text) + 2.2 * self.em for text in entries]
        is_one_row = sum(widths) <= self.width
        x = (self.width - (sum(widths) if is_one_row else max(widths))) / 2 + 0.8 * self.em
        y = self.bottom + self.leading / 2
        for (text, mark), width in zip(entries.items(), widths, strict=True):
            self.marks((x, y), mark)
            self.text(x + 0.7 * self.em, y, [text], "left")
            self.bottom = y + 0.7 * self.leading
            x, y = (x + width, y) if is_one_row else (x, y + self.leading)

    def finish(self) -> Figure:
        """End the sheet below its last block."""
        self.figure.set_size_inches(self.width / 72, (self.bottom + self.margin) / 72)
        return self.figure
