"""Cross-validate solvers of p·x + q·y + l·z = n, and of longer such equations, over the nonnegative integers.

- One equation: `count`, `solve`, `solution_array`, `export`.
- Testing solvers: `compare` on one equation, `run` on many, `assert_solver` and `instances` in your own tests.
- Stored runs: `report`, `replay`, `diff`.
- The paper by He, Shiue and Venkat: `coverage`, `explain` and `shares` on its ways of combining solutions or on your
  own, `exceptions` and `census` on its conjecture, and `audit` on all its statements.

Most calls return a *document*: the plain dictionary that the command prints with `--json`, typed in
`crossval.documents`. `show` formats any result as the command's text. Bad input raises `InputError`. The names
in `__all__` are the whole public API; docs/reference/python.md describes them.

Examples
--------
>>> import crossval
>>> crossval.count(6, 9, 20, 84)
7
>>> crossval.coverage(2, 3, 5, 10).uncovered
[(1, 1, 1)]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crossval import shadow  # noqa: F401  (must come before anything imports `solvers`)
from crossval.api.direct import count, solution_array, solve
from crossval.version import __version__
from solvers.instance import InputError
from solvers.interface import OutOfRange

if TYPE_CHECKING:
    from crossval.api.audit import audit
    from crossval.api.census import census
    from crossval.api.compare import compare
    from crossval.api.conjecture import Coverage, coverage, exceptions, explain
    from crossval.api.export import export
    from crossval.api.replay import replay
    from crossval.api.run import run
    from crossval.api.shares import Shares, shares
    from crossval.api.show import show
    from crossval.api.stored import diff, report
    from crossval.api.strategy import instances
    from crossval.api.testing import assert_solver
    from crossval.documents import *  # noqa: F403  (`__all__` lists the types that are exported here)

# ruff: noqa: F405
__all__ = [
    "Audit",
    "Census",
    "Comparison",
    "Coverage",
    "CoverageSummary",
    "Diff",
    "Exceptions",
    "Explanation",
    "Finding",
    "InputError",
    "OutOfRange",
    "Replay",
    "ResultDocument",
    "Rounds",
    "Shares",
    "SmallestCover",
    "Summary",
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
    "export",
    "instances",
    "replay",
    "report",
    "run",
    "shares",
    "show",
    "solution_array",
    "solve",
]

# The modules of `crossval.api` and `crossval.documents` are imported on first use, so that `crossval count` does not
# wait for NumPy to load. A public function is defined in the module of `crossval.api` that has the function's name,
# unless this table names another module. A class that is not in this table is a type from `crossval.documents`.
_DEFINED_IN = {
    **dict.fromkeys(("Coverage", "coverage", "exceptions", "explain"), "conjecture"),
    **dict.fromkeys(("diff", "report"), "stored"),
    "Shares": "shares",
    "assert_solver": "testing",
    "instances": "strategy",
}


def __getattr__(name: str) -> Any:
    if name == "documents":
        return import_module("crossval.documents")
    if name not in __all__:
        raise AttributeError(f"module 'crossval' has no attribute {name!r}")
    is_document_type = name[0].isupper() and name not in _DEFINED_IN
    module = "crossval.documents" if is_document_type else f"crossval.api.{_DEFINED_IN.get(name, name)}"
    return getattr(import_module(module), name)


def __dir__() -> list[str]:
    return sorted(__all__)
