"""Validate the options for a picture, and draw and save the picture with crossval's own Matplotlib settings.

Importing this module does not import Matplotlib, so invalid options are rejected without delay.
"""

import base64
import contextlib
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossval.conjecture.coverage import CoverageTable
from crossval.documents import SharesDocument
from crossval.render.files import replacing
from solvers.instance import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

EXTENSIONS = (".svg", ".png", ".pdf")
KINDS = ("triangle", "graph")
"""The values of `--picture`, which selects how the solutions and triples of one equation are drawn.

The first value is the default.
"""
POINTS_PER_UNIT = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "pt": 72 / 72.27}
"""The length of each unit that `--width` accepts, in PDF points (1/72 inch).

The unit `pt` is TeX's point of 1/72.27 inch, because TeX reports the width of a column in that unit.
"""
NARROWEST_CM, WIDEST_CM = 6, 50
SCREEN_DPI, PRINT_DPI, NOTEBOOK_DPI = 150, 600, 90
_SETTINGS = {
    "svg.hashsalt": "crossval",  # makes the SVG's ids deterministic, so the same input gives the same file
    "pdf.fonttype": 42,  # embeds TrueType fonts, because journals reject Type 3 fonts
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with Matplotlib; DejaVu covers more alphabets
    "axes.linewidth": 0.6,
    "mathtext.fontset": "stix",
    "text.hinting": "no_hinting",  # keeps the width of text in a PNG equal to its measured width
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _points(width: object) -> float:
    """Convert `width`, a string with a unit such as "12cm", to PDF points (1/72 inch).

    Raise `InputError` if `width` has another form, or is outside the range from `NARROWEST_CM` to `WIDEST_CM`.

    >>> _points("4in"), round(_points("289.08 pt"), 6)
    (288.0, 288.0)
    """
    parts = re.fullmatch(r"(-?(?:\d+\.?\d*|\.\d+)) *(cm|mm|in|pt)", width.strip()) if isinstance(width, str) else None
    if not parts:
        raise InputError(f"the width must be a number with the unit cm, mm, in or pt, such as 12cm, not {width!r:.60}")
    points = float(parts[1]) * POINTS_PER_UNIT[parts[2]]
    centimetres = round(points / POINTS_PER_UNIT["cm"], 9)
    if centimetres < NARROWEST_CM:
        raise InputError(f"a figure {width:.60} wide could not be read; give a width of at least {NARROWEST_CM}cm")
    if centimetres > WIDEST_CM:
        raise InputError(f"a figure {width:.60} wide fits no page; give a width of at most {WIDEST_CM}cm")
    return points


def checked_request(files: Sequence[Path], width: str | None, picture: str | None = None) -> float | None:
    """Validate the options `--width` and `--picture`, and return the width in PDF points, or None if `width` is None.

    `files` are the outputs that are to be written. Raise `InputError` if `width` or `picture` is invalid, or if either
    is given although none of `files` is an SVG, PNG or PDF file.
    """
    if picture is not None and picture not in KINDS:
        raise InputError(f"the picture is {' or '.join(KINDS)}, not {picture!r:.60}")
    if (width, picture) != (None, None) and not any(file.suffix.lower() in EXTENSIONS for file in files):
        instead = f"not with {', '.join(file.name for file in files)}" if files else "but none is to be written"
        flag = "--width" if picture is None else "--picture"
        raise InputError(f"{flag} goes with a picture ({' '.join(EXTENSIONS)}), {instead}")
    return None if width is None else _points(width)


def _load_matplotlib() -> None:
    """Import Matplotlib while the environment variable MPLBACKEND is unset, if that variable has a value.

    The import would fail if MPLBACKEND named an unknown backend, and saving a figure needs no backend. Afterwards the
    variable is restored, and its backend is selected if it is valid, so that the caller's own plots still use it.
    """
    if "matplotlib" not in sys.modules and (backend := os.environ.pop("MPLBACKEND", None)):
        try:
            import matplotlib
        finally:
            os.environ["MPLBACKEND"] = backend
        with contextlib.suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


@contextlib.contextmanager
def style() -> Iterator[None]:
    """Return a context manager that applies crossval's Matplotlib settings while a figure is built or saved.

    The user's own settings are ignored, because they may require LaTeX or fonts that are not installed.
    """
    _load_matplotlib()
    import matplotlib.style

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a character that the fonts lack is drawn as a box
        yield


@style()
def draw(subject: CoverageTable | SharesDocument, width: float | None = None, picture: str | None = None) -> "Figure":
    """Return a Matplotlib figure of `subject`.

    A `SharesDocument` is drawn as a plot against n. A `CoverageTable` records which triples give which solutions of one
    equation. It is drawn as a graph if `picture` is "graph", and otherwise as points in a triangle.

    For a figure for print, pass its `width` in PDF points (1/72 inch). For a figure for the screen, pass None.
    """
    from crossval.render import figure, graph_picture, shares_plot

    if not isinstance(subject, CoverageTable):
        return shares_plot.plot(subject, width)
    return graph_picture.picture(subject, width) if picture == "graph" else figure.picture(subject, width)


@style()
def save(subject: CoverageTable | SharesDocument, path: Path, width: float | None, picture: str | None = None) -> None:
    """Draw the figure of `subject`, and write it to `path` as SVG, PNG or PDF, according to the file's extension."""
    figure, kind = draw(subject, width, picture), path.suffix.lower().removeprefix(".")
    inches = figure.get_figwidth()
    # This resolution makes the width a whole number of pixels. The small fraction guards against rounding down.
    dpi = (round(inches * (PRINT_DPI if width else SCREEN_DPI)) + 1e-6) / inches
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=dpi, metadata=_UNDATED.get(kind))


@style()
def for_notebook(subject: CoverageTable | SharesDocument) -> str:
    """Return the figure of `subject` as a base64-encoded PNG, at a resolution that suits a Jupyter notebook."""
    png = io.BytesIO()
    draw(subject).savefig(png, format="png", dpi=NOTEBOOK_DPI)
    return base64.b64encode(png.getvalue()).decode()
