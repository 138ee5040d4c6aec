"""List the available solvers, and the versions of crossval and of the libraries that they use."""

import platform
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from crossval.documents import SolverEntry
from crossval.selection.choosing import installed
from crossval.selection.sources import fingerprint_of_packages
from crossval.selection.spec import SolverSpec
from crossval.version import __version__
from solvers import registry
from solvers.interface import Solver


def distribution_version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"


def versions() -> dict[str, str]:
    libraries = {name: distribution_version(name) for name in ("ortools", "pulp", "python-flint")}
    return {"crossval": __version__, "python": platform.python_version(), **libraries}


def built_in_code() -> str:
    """Return a hash of the built-in solvers' source code, to detect edits that leave crossval's version unchanged."""
    return fingerprint_of_packages(Path(registry.__file__).parent)


def _built_in_entry(method: Solver, why_unavailable: str) -> SolverEntry:
    library = method.library
    return {
        "name": method.name,
        "method": method.method,
        "gives": method.gives,
        "promise": method.promise,
        "version": f"{library} {distribution_version(library)}" if library else f"crossval {__version__}",
        "range": method.range,
        "available": not why_unavailable,
        "reason": why_unavailable,
    }


def _installed_entry(solver: SolverSpec) -> SolverEntry:
    return {
        "name": solver.name,
        "method": solver.target,
        "gives": "its own",
        "promise": "its own",
        "version": solver.version,
        "range": "its own",
        "available": None,
        "reason": "",
    }


def catalogue(unavailable: Mapping[str, str]) -> list[SolverEntry]:
    """Return an entry for each built-in solver, and for each solver that another installed package registers.

    `unavailable` maps each built-in solver's name to the reason why it cannot run on this machine, or to "" if it can.
    The solvers of other packages are not run.
    """
    entries = [_built_in_entry(registry.load(name), unavailable[name]) for name in registry.NAMES]
    return entries + [_installed_entry(solver) for solver in installed().values()]
