"""The built-in solvers by name. docs/development.md says how to add one."""

from functools import cache
from importlib import import_module
from typing import NamedTuple

from solvers.instance import InputError
from solvers.interface import Hypotheses, Solver


class Entry(NamedTuple):
    """Where a solver is, and when it is called unasked. That must be known without importing every solver."""

    module: str
    count_rank: int = 0
    """For a count that may certify, its turn among them. It must share no counting code with the others."""
    is_reference: bool = False
    """Whether its count may be the one that the other evidence is held against. It then needs a `cost`."""
    list_rank: int = 0
    """For a list that is called in when the solvers under test do not list enough, its turn among them."""
    needs_extra: bool = False
    """Its library is optional, so it is tested only when named."""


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


def _in_turn(ranks: dict[str, int]) -> tuple[str, ...]:
    return tuple(sorted((name for name, rank in ranks.items() if rank), key=lambda name: ranks[name]))


CPSAT = "cpsat"
"""The solver with which a run's main table compares the others."""
NAMES = tuple(ENTRIES)
DEFAULT_NAMES = tuple(name for name in NAMES if not ENTRIES[name].needs_extra)
"""Those that are tested when no solver is named."""
LISTERS = _in_turn({name: entry.list_rank for name, entry in ENTRIES.items()})
COUNTERS = _in_turn({name: entry.count_rank for name, entry in ENTRIES.items()})
REFERENCE_COUNTERS = tuple(name for name in COUNTERS if ENTRIES[name].is_reference)
OPTIONAL_COUNTERS = tuple(name for name in COUNTERS if ENTRIES[name].needs_extra)


@cache
def load(name: str) -> Solver:
    """Import a solver's module, which leaves its library unloaded until it is used."""
    if name not in ENTRIES:
        raise InputError(f"unknown solver {name!r}; the built-in ones are {', '.join(NAMES)}")
    solver: Solver = import_module(f"solvers.{ENTRIES[name].module}").SOLVER
    return solver


def hypotheses(name: str) -> Hypotheses | None:
    """What the paper assumes for this solver. None for any solver but its combination methods."""
    return load(name).hypotheses if name in ENTRIES else None
