"""Provide `Sheet`, the drawing surface on which every Matplotlib figure is laid out.

A sheet fixes the figure's width, font size and maximum height. Lengths are in PDF points (1/72 inch). The origin is the
top left corner, and y increases downwards. Text is measured and never scaled, so the code for a figure can decide what
fits. Matplotlib typesets text between dollar signs as mathematics, so a user's text must be escaped with
`notation.name_in_figure`.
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
"""The font size in points of a figure for print, and of a figure for the screen. Only subscripts are smaller."""
PAPER_HEIGHT = 450
"""The maximum height of a figure for print, in PDF points. It is just under 16 cm, which leaves room for a caption."""
RASTERIZED = 5000
"""The maximum number of markers in a set that is stored as vector graphics.

A larger set is stored as a bitmap, even in an SVG or PDF file.
"""
TIE = "\N{NO-BREAK SPACE}"
"""A no-break space. `Sheet.wrap` never breaks a line there, and `Sheet.text` draws it as an ordinary space."""
GREY, PALE, BLUE, TINT = "#444c56", "#9aa3ad", "#0065a0", "#f8f9fb"
AROUND = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), *((x, y) for y in (1, -1) for x in (0.5, -0.5, 1, -1))])
"""The directions (dx, dy) in which a label may be placed relative to its point, with y increasing downwards.

For example, (0, 1) centres the label below the point, and (1, -1) puts it above and to the right.
"""


class Mark(NamedTuple):
    """The Matplotlib marker shape and the colour with which one kind of point is drawn.

    The markers in one figure differ in both shape and lightness, so that they can be distinguished in greyscale print.
    """

    shape: str
    colour: str


@lru_cache(maxsize=4096)
def _width(text: str, size: float) -> float:
    return text_to_path.get_text_width_height_descent(text, FontProperties(size=size), is_math_text(text))[0]


class Sheet:
    """A Matplotlib figure that is filled from the top down. It records what is drawn, so that labels avoid it.

    For a figure for print, pass its `width` in PDF points. `title` is then not drawn, because the figure will have a
    caption. For a figure for the screen, pass `width=None`. The figure then starts with the lines of `title`, and its
    width is `usual_ems` times the font size.
    """

    def __init__(self, width: float | None, usual_ems: float, title: Sequence[str]) -> None:
        self.em: float = PAPER_TEXT if width else SCREEN_TEXT
        self.margin = 1.5 if width else self.em
        self.greatest_height = PAPER_HEIGHT if width else inf
        self.leading = 1.3 * self.em
        self.width = width or usual_ems * self.em
        self.bottom = self.margin
        """The y coordinate at which the next block of content starts, in PDF points from the top of the figure."""
        self.figure = Figure()
        top_left = ScaledTranslation(0, 1, self.figure.transFigure)  # type: ignore[arg-type]  # it is affine
        self._transform = Affine2D().scale(1 / 72, -1 / 72) + self.figure.dpi_scale_trans + top_left
        self.boxes: list[Bbox] = []
        """The bounding boxes of the labels and markers drawn so far, which a new label must not overlap."""
        self._lines: list[Path] = []
        if not width:
            for text in title:
                self.paragraph(text)
            self.bottom += self.em

    def measure(self, *texts: str) -> float:
        """Return the width in PDF points of the widest of `texts` at the sheet's font size, or 0 if there are none."""
        return max((_width(text.replace(TIE, " "), self.em) for text in texts), default=0)

    def wrap(self, text: str, width: float) -> list[str]:
        """Break `text` at its spaces into lines of at most `width` PDF points. A wider word gets its own line."""
        lines: list[str] = []
        for word in text.split(" "):
            if lines and self.measure(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def text(self, x: float, y: float, lines: Sequence[str], ha: str = "center", **style: Any) -> None:
        """Draw `lines` of text, centred vertically on `y`.

        `ha` is "left", "center" or "right", and says which part of each line is at `x`. The keyword arguments `style`
        are passed to Matplotlib's `Figure.text`.
        """
        for number, line in enumerate(lines):
            baseline = y + (number - (len(lines) - 1) / 2) * self.leading + 0.25 * self.em
            self.figure.text(
                x, baseline, line.replace(TIE, " "), size=self.em, ha=ha, transform=self._transform, **style
            )

    def line(self, points: ArrayLike, colour: str, *, is_dashed: bool = False, fill: str | None = None) -> None:
        """Draw a polyline through `points`. If a `fill` colour is given, draw a polygon filled with that colour."""
        style: Any = {"edgecolor": colour, "facecolor": fill or "none", "linestyle": "--" if is_dashed else "-"}
        shape = Polygon(points, closed=bool(fill), linewidth=self.em / 14, transform=self._transform, **style)
        self.figure.add_artist(shape)
        self._lines.append(shape.get_path())

    def marks(self, places: ArrayLike, mark: Mark, size: float | None = None) -> None:
        """Draw the marker `mark` at each (x, y) position in `places`.

        If `size` is None, the markers have the default size, and labels that are added later avoid them. If `size` is
        given (in PDF points), labels may overlap the markers.
        """
        x, y = np.reshape(places, (-1, 2)).T
        if size is None:
            size = 0.6 * self.em
            self.boxes += [Bbox([place, place]).padded(size / 2) for place in zip(x, y, strict=True)]
        style: Any = {"marker": mark.shape, "color": mark.colour, "markersize": size, "markeredgewidth": 0}
        self.figure.add_artist(Line2D(x, y, ls="", transform=self._transform, rasterized=len(x) > RASTERIZED, **style))

    def label(self, lines: Sequence[str], place: ArrayLike, towards: ArrayLike, gaps: Iterable[float]) -> None:
        """Draw the text `lines` next to the point `place`, where it overlaps no line, marker or other label.

        The distances in `gaps`, which are multiples of the font size, are tried in order. For each distance, every
        direction in `AROUND` is tried, starting with the one closest to the vector `towards`. If no position is free,
        nothing is drawn.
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
        """Add `text` as a wrapped paragraph below the existing content. The lines are centred, or start at x = `left`.

        A word that is wider than the available space, such as a long name from the user, is truncated with an ellipsis.
        """
        room = self.width - self.margin - (left or self.margin)
        for line in self.wrap(text, room):
            while self.measure(line) > room:
                line = line[:-2] + "…"
            y = self.bottom + self.leading / 2
            self.text(left or self.width / 2, y, [line], "left" if left else "center", color=colour)
            self.bottom += self.leading

    def legend(self, entries: dict[str, Mark]) -> None:
        """Add a legend below the existing content. `entries` maps each description to its marker.

        The entries are placed in one row if they fit, and otherwise in one column.
        """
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
        """Set the figure's size so that the figure ends just below its content, and return the figure."""
        self.figure.set_size_inches(self.width / 72, (self.bottom + self.margin) / 72)
        return self.figure
