"""The data behind the coverage explorer."""

from collections.abc import Iterable, Sequence

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from solvers.instance import Instance
from solvers.repair.lines import Lines


def _as_texts(values: Iterable[int]) -> list[str]:
    """The values as strings, since JavaScript would round a JSON number above 2^53."""
    return [str(value) for value in values]


def _repair_data(lines: Lines) -> dict[str, object]:
    """What witnesses.js needs in order to repeat `Lines.witness`."""
    return {
        "period": str(lines.period),
        "offset": str(lines.offset),
        "slope": str(lines.slope),
        "g": _as_texts(lines.g),
        "r": _as_texts(lines.r),
    }


def explorer_data(instance: Instance, reading: str, start: Sequence[int] = ()) -> dict[str, object]:
    """The JSON that explorer.js reads. `start` is the solution that is chosen at first, if any.

    The coordinates of all solutions are one text with spaces between them, and so are each reading's witness counts.
    """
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
