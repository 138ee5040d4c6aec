"""Whether a solver's code has changed. A failure that goes away while it has not was never fixed."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

from crossval.documents import Start
from crossval.selection.catalogue import built_in_code, distribution_version, versions
from crossval.selection.sources import changed_files
from crossval.selection.spec import SolverSpec


def this_start(command_line: str | None = None) -> Start:
    """The record of a run's beginning, or of a `--resume`, that happens now."""
    return {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "command_line": command_line,
        "versions": versions(),
        "built_in": built_in_code(),
    }


def _same_built_in_code(one: Start, other: Start) -> bool:
    return one["versions"] == other["versions"] and one.get("built_in") == other.get("built_in")


def same_engine(then: SolverSpec, now: SolverSpec) -> bool:
    """Whether an engine still has every version that was recorded for it, as in "pulp 3.3.2, CBC 2.10.3".

    Our releases word that label differently. An older one may leave the engine out, or name its Python package.
    """
    recorded, present = (dict(re.findall(r"(\S+) v?(\d[^\s,]*)", solver.version)) for solver in (then, now))
    for name, number in recorded.items():
        if name in present:
            if number != present[name]:
                return False
        elif number not in present.values() and number != distribution_version(name):
            return False
    return True


def code_changed(then: SolverSpec, starts_then: Sequence[Start], now: SolverSpec, start_now: Start | None) -> bool:
    """Whether the solver's code differs between then and now.

    False also where too little was recorded to tell. The starts hold the built-in solvers' versions.
    """
    if then.kind == "built-in":
        return start_now is None or not any(_same_built_in_code(start, start_now) for start in starts_then)
    if then.kind == "engine":
        return not same_engine(then, now)
    if changed_files(then.sources, now.sources):
        return True
    if then.kind == "command":
        return then.program != now.program
    return then.version != now.version or then.call != now.call
