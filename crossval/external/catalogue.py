"""The solvers on offer, and the versions of what is installed."""

import platform
from importlib import metadata
from pathlib import Path

from crossval.external.selection import installed
from crossval.external.sources import fingerprint
from crossval.version import __version__
from solvers import registry

__all__ = ["built_in_code", "catalogue", "versions"]


def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"


def versions() -> dict[str, str]:
    libraries = {name: _version(name) for name in ("ortools", "pulp")}
    return {"crossval": __version__, "python": platform.python_version(), **libraries}


def built_in_code() -> str:
    """A fingerprint of the built-in solvers' source, which can change while the version stays."""
    return fingerprint(b"".join(path.read_bytes() for path in sorted(Path(registry.__file__).parent.rglob("*.py"))))


def catalogue() -> list[dict[str, str]]:
    """The list that `crossval solvers --json` prints. Nothing that a user installed is run for it."""
    entries = [
        {
            "name": s.name,
            "method": s.method,
            "gives": s.gives,
            "promise": s.promise,
            "version": f"{s.library} {_version(s.library)}" if s.library else f"crossval {__version__}",
            "range": s.range,
        }
        for s in map(registry.load, registry.NAMES)
    ]
    for solver in installed().values():
        its_own = dict.fromkeys(("gives", "promise", "range"), "its own")
        entries.append({"name": solver.name, "method": solver.target, "version": solver.version, **its_own})
    return entries
