"""The solvers on offer, and the versions of what is installed."""

import platform
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from crossval.documents import SolverEntry
from crossval.external.selection import installed
from crossval.external.sources import fingerprint
from crossval.version import __version__
from solvers import registry

__all__ = ["built_in_code", "catalogue", "distribution_version", "versions"]


def distribution_version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"


def versions() -> dict[str, str]:
    libraries = {name: distribution_version(name) for name in ("ortools", "pulp", "python-flint")}
    return {"crossval": __version__, "python": platform.python_version(), **libraries}


def built_in_code() -> str:
    """A fingerprint of the built-in solvers' source, which can change while the version stays."""
    return fingerprint(b"".join(path.read_bytes() for path in sorted(Path(registry.__file__).parent.rglob("*.py"))))


def catalogue(unavailable: Mapping[str, str]) -> list[SolverEntry]:
    """`unavailable` says why a built-in solver cannot run here. Nothing that a user installed is run."""
    entries: list[SolverEntry] = [
        {
            "name": s.name,
            "method": s.method,
            "gives": s.gives,
            "promise": s.promise,
            "version": f"{s.library} {distribution_version(s.library)}" if s.library else f"crossval {__version__}",
            "range": s.range,
            "available": not unavailable[s.name],
            "reason": unavailable[s.name],
        }
        for s in map(registry.load, registry.NAMES)
    ]
    for solver in installed().values():
        entries.append(
            {
                "name": solver.name,
                "method": solver.target,
                "gives": "its own",
                "promise": "its own",
                "version": solver.version,
                "range": "its own",
                "available": None,
                "reason": "",
            }
        )
    return entries
