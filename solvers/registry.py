"""The built-in solvers by name. A new one is a file with a `SOLVER` and a line here."""

from functools import cache
from importlib import import_module

from solvers.instance import InputError
from solvers.interface import Hypotheses, Solver

_MODULES = {
    "partition-sum": "paper.partition_sum",
    "residue-formula": "paper.residue_formula",
    "exhaustive": "paper.exhaustive",
    "generating-function": "paper.generating_function",
    "combine-union": "paper.combine_union",
    "combine-faces": "paper.combine_faces",
    "four-step": "paper.four_step",
    "combine-affine": "paper.combine_affine",
    "combine-lines": "repair.combine_lines",
    "cpsat": "independent.cpsat",
    "cbc": "independent.cbc",
    "kernel-lattice": "independent.lattice",
    "floor-sum": "independent.floor_sum",
    "dedekind-sum": "independent.dedekind_sum",
    "coin-table": "independent.coin_table",
    "cone-sum": "independent.cone_sum",
    "barvinok": "independent.barvinok",
}

NAMES = tuple(_MODULES)
DEFAULT_NAMES = tuple(name for name in NAMES if name != "barvinok")
"""Those that are tested when no solver is named: all that need no extra."""
OF_THE_PAPER = tuple(name for name, module in _MODULES.items() if module.startswith("paper."))


@cache
def load(name: str) -> Solver:
    """Import a solver's module, which leaves its library unloaded until it is used."""
    if name not in _MODULES:
        raise InputError(f"unknown solver {name!r}; the built-in ones are {', '.join(NAMES)}")
    solver: Solver = import_module(f"solvers.{_MODULES[name]}").SOLVER
    return solver


def hypotheses(name: str) -> Hypotheses | None:
    """What the paper assumes for this solver. None for any solver but its combination methods."""
    return load(name).hypotheses if name in OF_THE_PAPER else None
