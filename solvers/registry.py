"""The registry of the built-in solvers, by name. docs/development.md explains how to add a solver."""

from functools import cache
from importlib import import_module
from typing import NamedTuple

from solvers.instance import InputError
from solvers.interface import Hypotheses, Solver


class Entry(NamedTuple):
    """One row of the registry: the module that defines a built-in solver, and what crossval may use the solver for.

    Before crossval judges any answer, it establishes the right answer with the help of some built-in solvers. The
    fields say whether this solver's counts or lists may be used to establish the right answer. They are kept here so
    that they can be looked up without importing every solver.
    """

    module: str
    count_rank: int = 0
    """The solver's place in the order of preference among the solvers that crossval compares to confirm a count.

    The first solver has the rank 1. The value 0 means that the solver's counts are never used to confirm an answer.
    Solvers with a nonzero rank must share no counting code, so that one bug cannot make two of them agree.
    """
    is_reference: bool = False
    """Whether crossval may ask this solver for the reference count of an instance.

    The reference count is the number of solutions with which all other answers are compared. A solver with this flag
    must define `Solver.cost`, because crossval asks the quickest such solver first.
    """
    list_rank: int = 0
    """The solver's place in the order in which crossval asks built-in solvers for the true list of solutions.

    The solver with the rank 1 is asked first, and the rank 0 means never. crossval stops at the first list that has the
    expected length. A ranked solver may be asked even if the user did not select it.
    """
    needs_extra: bool = False
    """Whether the solver needs an optional library. Such a solver is tested only if the user names it."""


ENTRIES = {
    "partition-sum": Entry("paper.partition_sum", count_rank=6),
    "residue-formula": Entry("paper.residue_formula", count_rank=7, list_rank=1),
    "exhaustive": Entry("paper.exhaustive"),
    "generating-function": Entry("paper.generating_function", count_rank=5, is_reference=True),
    "combine-union": Entry("paper.combine_union"),
    "combine-faces": Entry("paper.combine_faces"),
    "four-step": Entry("paper.four_step"),
    "combine-affine": Entry("paper.combine_affine"),
    "combine-lines": Entry("repair.combine_lines"),
    "cpsat": Entry("independent.cpsat", list_rank=3),
    "cbc": Entry("independent.cbc"),
    "kernel-lattice": Entry("independent.lattice", list_rank=2),
    "floor-sum": Entry("independent.floor_sum", count_rank=1, is_reference=True),
    "dedekind-sum": Entry("independent.dedekind_sum", count_rank=2, is_reference=True),
    "coin-table": Entry("independent.coin_table", count_rank=4, is_reference=True),
    "cone-sum": Entry("independent.cone_sum", count_rank=3, is_reference=True),
    "barvinok": Entry("independent.barvinok", count_rank=8, needs_extra=True),
}


def _in_rank_order(ranks: dict[str, int]) -> tuple[str, ...]:
    return tuple(sorted((name for name, rank in ranks.items() if rank), key=lambda name: ranks[name]))


CPSAT = "cpsat"
"""The name of the CP-SAT solver, with which the main table of a run compares every other solver."""
NAMES = tuple(ENTRIES)
DEFAULT_NAMES = tuple(name for name in NAMES if not ENTRIES[name].needs_extra)
"""The names of the built-in solvers that are tested when the user names no solver."""
LISTERS = _in_rank_order({name: entry.list_rank for name, entry in ENTRIES.items()})
COUNTERS = _in_rank_order({name: entry.count_rank for name, entry in ENTRIES.items()})
REFERENCE_COUNTERS = tuple(name for name in COUNTERS if ENTRIES[name].is_reference)
OPTIONAL_COUNTERS = tuple(name for name in COUNTERS if ENTRIES[name].needs_extra)


@cache
def load(name: str) -> Solver:
    """Return the built-in solver called `name`, or raise `InputError` if there is no such solver.

    The solver's module is imported, but the third-party library that it uses is not imported until it is needed.
    """
    if name not in ENTRIES:
        raise InputError(f"unknown solver {name!r}; the built-in ones are {', '.join(NAMES)}")
    solver: Solver = import_module(f"solvers.{ENTRIES[name].module}").SOLVER
    return solver


def hypotheses(name: str) -> Hypotheses | None:
    """Return the conditions on an instance that the paper assumes for the solver called `name`, or None.

    Only the paper's combination methods have such conditions. Those methods build new solutions from solutions that
    have a zero coordinate.
    """
    return load(name).hypotheses if name in ENTRIES else None
