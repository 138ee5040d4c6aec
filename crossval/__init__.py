"""Cross-validate solvers of p·x + q·y + l·z = n over the nonnegative integers.

The names in `__all__` are the whole public API; docs/python.md describes them.

>>> count(6, 9, 20, 84)
7
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crossval import shadow  # noqa: F401  (must come before anything imports `solvers`)
from crossval.direct import count, solution_array, solve
from crossval.version import __version__
from solvers.instance import InputError
from solvers.interface import OutOfRange

if TYPE_CHECKING:
    from crossval.campaign.diffing import diff
    from crossval.campaign.replaying import replay
    from crossval.campaign.runner import run
    from crossval.claims.auditor import audit
    from crossval.conjecture.all_n import exceptions
    from crossval.conjecture.census import census
    from crossval.conjecture.coverage import Coverage, coverage
    from crossval.conjecture.explanation import explain
    from crossval.judging.comparison import compare
    from crossval.render.folder import report
    from crossval.testing import assert_solver, instances

__all__ = [
    "Coverage",
    "InputError",
    "OutOfRange",
    "__version__",
    "assert_solver",
    "audit",
    "census",
    "compare",
    "count",
    "coverage",
    "diff",
    "exceptions",
    "explain",
    "instances",
    "replay",
    "report",
    "run",
    "solution_array",
    "solve",
]

# Loaded on first use, so that `crossval count` does not wait for NumPy.
_LAZY = {
    "Coverage": "conjecture.coverage",
    "assert_solver": "testing",
    "audit": "claims.auditor",
    "census": "conjecture.census",
    "compare": "judging.comparison",
    "coverage": "conjecture.coverage",
    "diff": "campaign.diffing",
    "exceptions": "conjecture.all_n",
    "explain": "conjecture.explanation",
    "instances": "testing",
    "replay": "campaign.replaying",
    "report": "render.folder",
    "run": "campaign.runner",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'crossval' has no attribute {name!r}")
    return getattr(import_module(f"crossval.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
