"""The data behind the coverage explorer."""

from collections.abc import Sequence
from typing import Any

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import CoverageTable
from solvers.instance import Instance
from solvers.repair.lines import Lines

__all__ = ["explorer_data"]


def explorer_data(instance: Instance, reading: str, start: Sequence[int] = ()) -> dict[str, Any]:
    """`start` is the solution chosen at first. Integers go as text, because JavaScript would round those above 2^53."""
    found = {name: CoverageTable(instance, name) for name in READINGS}
    lines = Lines(instance) if found[reading].count else None
    return {
        "lines": lines and list(map(str, (lines.p * lines.l, lines.offset, lines.slope, *lines.g, *lines.r))),
        "instance": list(map(str, instance)),
        "reading": reading,
        "start": list(map(str, start)),
        "faces": found[reading].face_sizes,
        "points": " ".join(map(str, found[reading].solutions.ravel().tolist())),
        "witnesses": {name: " ".join(map(str, found[name].witnesses.tolist())) for name in READINGS},
    }
