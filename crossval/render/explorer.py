"""The data behind the coverage explorer."""

from collections.abc import Iterable, Sequence
from typing import NotRequired, TypedDict

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from solvers.instance import Instance
from solvers.repair.lines import Lines


class _RepairData(TypedDict):
    """What witnesses.js needs in order to repeat `Lines.witness`. Each field is the attribute of its name."""

    period: str
    offset: str
    slope: str
    g: list[str]
    r: list[str]


class ExplorerData(TypedDict):
    """The JSON that explorer.js reads."""

    lines: _RepairData | None
    """None for an instance without solutions."""
    instance: list[str]
    reading: str
    start: list[str]
    """The solution that is chosen at first; empty for none."""
    faces: list[int]
    """The number of points in each."""
    points: str
    """The coordinates of all solutions, with spaces between them."""
    witnesses: dict[str, str]
    """By reading, the witness count of each solution, written in the same way."""
    graph: NotRequired[str]
    """The name of a graph file beside the page."""


def _as_texts(values: Iterable[int]) -> list[str]:
    """The values as strings, since JavaScript would round a JSON number above 2^53."""
    return [str(value) for value in values]


def _repair_data(lines: Lines) -> _RepairData:
    return {
        "period": str(lines.period),
        "offset": str(lines.offset),
        "slope": str(lines.slope),
        "g": _as_texts(lines.g),
        "r": _as_texts(lines.r),
    }


def explorer_data(instance: Instance, reading: str, start: Sequence[int] = ()) -> ExplorerData:
    tables = {name: CoverageTable(instance, name) for name in READINGS}
    shown = tables[reading]
    return {
        "lines": _repair_data(Lines(instance)) if shown.count else None,
        "instance": _as_texts(instance),
        "reading": reading,
        "start": _as_texts(start),
        "faces": shown.face_sizes,
        "points": " ".join(_as_texts(shown.solutions.ravel().tolist())),
        "witnesses": {name: " ".join(_as_texts(table.witnesses.tolist())) for name, table in tables.items()},
    }
