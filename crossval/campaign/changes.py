"""Detect whether a solver's code has changed since a stored run.

If a failure disappears although the code is unchanged, the failure must not be reported as fixed.
"""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

from crossval.documents import Start
from crossval.selection.catalogue import built_in_code, distribution_version, versions
from crossval.selection.sources import changed_files
from crossval.selection.spec import SolverSpec


def this_start(command_line: str | None = None) -> Start:
    """Return the record to store when a run starts or resumes: the current time, command line and software versions."""
    return {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "command_line": command_line,
        "versions": versions(),
        "built_in": built_in_code(),
    }


def _same_built_in_code(one: Start, other: Start) -> bool:
    return one["versions"] == other["versions"] and one.get("built_in") == other.get("built_in")


def same_engine(then: SolverSpec, now: SolverSpec) -> bool:
    """Return whether the ILP engine `now` has the same version numbers as `then`, the engine of a stored run.

    An ILP engine solves integer linear programs. The numbers are read from a label such as "pulp 3.3.2, CBC 2.10.3".
    The label's wording is ignored, because it differs between releases of crossval.
    """
    recorded, present = (dict(re.findall(r"(\S+) v?(\d[^\s,]*)", solver.version)) for solver in (then, now))
    # Only the numbers in the stored label are compared. An older label may omit the engine, or name the engine's Python
    # package instead.
    for name, number in recorded.items():
        if name in present:
            if number != present[name]:
                return False
        elif number not in present.values() and number != distribution_version(name):
            return False
    return True


def code_changed(then: SolverSpec, starts_then: Sequence[Start], now: SolverSpec, start_now: Start | None) -> bool:
    """Return whether a solver's code differs between a stored run (`then`) and a later use (`now`).

    A run records its software versions each time it starts or resumes. `starts_then` holds the stored run's records,
    and `start_now` holds the later one. A built-in solver is unchanged if the later record matches any stored record.
    """
    if then.kind == "built-in":
        return start_now is None or not any(_same_built_in_code(start, start_now) for start in starts_then)
    # For the other solvers, the result is False if too little was recorded to detect a change.
    if then.kind == "engine":
        return not same_engine(then, now)
    if changed_files(then.sources, now.sources):
        return True
    if then.kind == "command":
        return then.program != now.program
    return then.version != now.version or then.call != now.call
