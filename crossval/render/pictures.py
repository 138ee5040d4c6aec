"""Check a request for a picture, and write the picture in one style, whatever the user's own settings are.

Importing this module does not load Matplotlib, so a bad request is refused at once.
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
"""The pictures of a coverage. The first is the default."""
POINTS_PER_UNIT = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "pt": 72 / 72.27}
"""In a PDF's points of 1/72 in. The unit `pt` is TeX's 1/72.27 in, in which TeX prints the width of a column."""
NARROWEST_CM, WIDEST_CM = 6, 50
SCREEN_DPI, PRINT_DPI, NOTEBOOK_DPI = 150, 600, 90
_SETTINGS = {
    "svg.hashsalt": "crossval",  # no random names: the same input gives the same file
    "pdf.fonttype": 42,  # embedded outlines, since journals refuse Type 3 fonts
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # Matplotlib ships both; the second has more scripts
    "axes.linewidth": 0.6,
    "mathtext.fontset": "stix",
    "text.hinting": "no_hinting",  # a text is then as wide in a PNG as it was measured
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _points(width: object) -> float:
    """Convert a width with its unit to a PDF's points.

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
    """Refuse a width or a kind of picture that is invalid, or that applies to none of the files that are to be written.

    Return the width in a PDF's points, or None if no width was given.
    """
    if picture is not None and picture not in KINDS:
        raise InputError(f"the picture is {' or '.join(KINDS)}, not {picture!r:.60}")
    if (width, picture) != (None, None) and not any(file.suffix.lower() in EXTENSIONS for file in files):
        instead = f"not with {', '.join(file.name for file in files)}" if files else "but none is to be written"
        flag = "--width" if picture is None else "--picture"
        raise InputError(f"{flag} goes with a picture ({' '.join(EXTENSIONS)}), {instead}")
    return None if width is None else _points(width)


def _load_matplotlib() -> None:
    """Import Matplotlib with MPLBACKEND hidden, because the import fails if that variable names an unknown backend.

    Writing a file needs no backend. A valid one is set afterwards, for the caller's own plots.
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
    """Use crossval's settings while a figure is built or written. A user's own may ask for LaTeX or absent fonts."""
    _load_matplotlib()
    import matplotlib.style

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a letter of a rule's name that the font lacks shows as a box
        yield


@style()
def draw(subject: CoverageTable | SharesDocument, width: float | None = None, picture: str | None = None) -> "Figure":
    """Build the figure. With a width, in a PDF's points, it is a figure for a paper; without one it is for a screen."""
    from crossval.render import figure, graph_picture, shares_plot

    if not isinstance(subject, CoverageTable):
        return shares_plot.plot(subject, width)
    return graph_picture.picture(subject, width) if picture == "graph" else figure.picture(subject, width)


@style()
def save(subject: CoverageTable | SharesDocument, path: Path, width: float | None, picture: str | None = None) -> None:
    """Draw the figure, and write it as SVG, PNG or PDF, by the extension."""
    figure, kind = draw(subject, width, picture), path.suffix.lower().removeprefix(".")
    inches = figure.get_figwidth()
    # This resolution makes the width a whole number of pixels. The small fraction guards against rounding down.
    dpi = (round(inches * (PRINT_DPI if width else SCREEN_DPI)) + 1e-6) / inches
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=dpi, metadata=_UNDATED.get(kind))


@style()
def for_notebook(subject: CoverageTable | SharesDocument) -> str:
    """Draw the figure as a PNG in base 64, at a resolution at which it fits a notebook's column."""
    png = io.BytesIO()
    draw(subject).savefig(png, format="png", dpi=NOTEBOOK_DPI)
    return base64.b64encode(png.getvalue()).decode()
