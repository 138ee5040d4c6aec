"""Every entry of the registry is complete, and the registry holds every solver."""

from pathlib import Path

import pytest

from solvers import registry
from solvers.interface import Solver

ROOT = Path(registry.__file__).parent
WIDEST_PLACE = 21
"""A wider one pushes the terminal's table past its width."""


def test_every_file_that_declares_a_solver_has_an_entry():
    declaring = {path for path in ROOT.rglob("*.py") if "\nSOLVER = " in path.read_text(encoding="utf-8")}
    assert declaring == {ROOT / f"{entry.module.replace('.', '/')}.py" for entry in registry.ENTRIES.values()}


@pytest.mark.parametrize("name", registry.NAMES)
def test_an_entry_is_complete(name):
    entry, solver = registry.ENTRIES[name], registry.load(name)
    assert solver.name == name
    assert solver.method
    assert solver.range
    assert solver.lister or solver.counter
    assert 0 < len(solver.place) <= WIDEST_PLACE
    assert solver.origin.partition("-")[0] == entry.module.partition(".")[0], "its origin must be its folder's"
    combines = solver.origin == "paper-combination"
    assert (solver.promise == "sound") == bool(solver.hypotheses) == bool(solver.combination) == combines
    assert f"\n| `{name}` |" in (ROOT.parent / "docs/explanation/methods.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", registry.NAMES)
def test_a_solver_that_certifies_is_able_to(name):
    entry, solver = registry.ENTRIES[name], registry.load(name)
    assert not entry.list_rank or (solver.lister and solver.promise == "exact")
    assert not entry.count_rank or (solver.counter and solver.cost is not Solver.cost)
    assert not entry.is_reference or (entry.count_rank and not entry.needs_extra)


def test_a_solver_declared_without_an_origin_is_not_the_papers():
    solver = Solver("mine", "nested loops", "exact", "any", None, lambda instance: 1)
    assert (solver.origin, solver.is_of_the_paper, solver.gives) == ("user", False, "count")
