"""The data behind the coverage explorer."""

from collections.abc import Sequence
from typing import Any

from crossval.conjecture.boundary import READINGS
from crossval.conjecture.coverage import Coverage
from solvers.instance import Instance

__all__ = ["explorer_data"]


def explorer_data(instance: Instance, reading: str, start: Sequence[int] = ()) -> dict[str, Any]:
    """`start` is the solution chosen at first. Integers go as text, because JavaScript would round those above 2^53."""
    found = {name: Coverage(instance, name) for name in READINGS}
    return {
        "instance": list(map(str, instance)),
        "reading": reading,
        "start": list(map(str, start)),
        "faces": found[reading].face_sizes,
        "points": " ".join(map(str, found[reading].solutions.ravel().tolist())),
        "witnesses": {name: " ".join(map(str, found[name].witnesses.tolist())) for name in READINGS},
    }
