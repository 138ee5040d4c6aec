"""The registry of the built-in solvers, by name. docs/development.md explains how to add a solver."""

from functools import cache
from importlib import import_module
from typing import NamedTuple

from solvers.instance import InputError
from solvers.interface import Hypotheses, Solver


class Entry(NamedTuple):
    """A built-in solver's module, and the roles that the solver has when an answer is certified.

    These facts are kept in the registry so that they can be looked up without importing every solver.
    """

    module: str
    count_rank: int = 0
    """The solver's position, from 1, among the solvers whose counts may certify an answer, or 0 if its count may not.

    A solver with a nonzero position must share no counting code with the other such solvers.
    """
    is_reference: bool = False
    """Whether the solver may give the reference count, with which all other answers for an instance are compared.

    Such a solver must define `Solver.cost`, because the quickest of them is asked first.
    """
    list_rank: int = 0
    """The solver's position, from 1, among the solvers that are asked for a full list in order to certify an answer.

    These solvers are asked in order, even if they are not under test, until one gives a list that matches the count.
    The value 0 means that the solver is never asked for this purpose.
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
    """Return the paper's hypotheses for the solver called `name`, or None if the solver has none.

    Only the paper's methods that combine boundary solutions have hypotheses.
    """
    return load(name).hypotheses if name in ENTRIES else None
