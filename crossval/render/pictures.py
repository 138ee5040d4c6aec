"""Write a Matplotlib figure in one style, whatever the user's own settings are."""

import base64
import contextlib
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from crossval.render.files import replacing

_SETTINGS = {
    "svg.hashsalt": "crossval",  # no random names: the same input gives the same file
    "pdf.fonttype": 42,  # embedded outlines, since journals refuse Type 3 fonts
    "text.parse_math": False,  # a rule's name may hold a dollar sign
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
NOTEBOOK_DPI = 90
"""The widest picture then fits a notebook's column."""
RASTERIZED = 5000
"""Beyond this many marks, even an SVG or a PDF holds them as an image."""


@contextlib.contextmanager
def style() -> Iterator[None]:
    """For building a figure and for writing it. A user's own settings may ask for LaTeX, or for absent fonts."""
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a letter of a rule's name that the font lacks shows as a box
        yield


@style()
def save(figure: Figure, path: Path) -> None:
    """As svg, png or pdf, by the extension."""
    kind = path.suffix.lower().removeprefix(".")
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=150, metadata=_UNDATED.get(kind))


@style()
def for_notebook(figure: Figure) -> str:
    """A PNG in base 64."""
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=NOTEBOOK_DPI)
    return base64.b64encode(picture.getvalue()).decode()
