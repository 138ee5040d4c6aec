import subprocess
import sys
from math import factorial
from random import Random

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import crossval
from solvers import registry
from solvers.independent import lattice
from solvers.instance import Instance
from solvers.interface import Answer, BrokenPromise, Solver
from solvers.listing import arrays
from solvers.listing.line import Line
from tests import plain


@given(plain.small(12, 150) | plain.huge(), st.integers(1, 9))
def test_the_array_equals_plain_search_whatever_the_block_size(instance, block):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "BLOCK", block)
        assert crossval.solve(*instance) == plain.solutions(*instance)


@pytest.mark.parametrize(("top", "dtype"), [(2**30 - 1, np.int64), (2**30, object)])
def test_both_sides_of_the_int64_edge_in_the_coefficients(top, dtype):
    instance = top - 2, top, top - 1, 40 * (top - 1)
    array = crossval.solution_array(*instance)
    assert array.dtype == dtype
    assert list(map(tuple, array.tolist())) == plain.solutions(*instance) != []


@pytest.mark.parametrize(("n", "dtype"), [(2**61 - 1, np.int64), (2**61, object)])
def test_both_sides_of_the_int64_edge_in_n(n, dtype):
    """So many solutions can only be sampled: the first block is held against the definition."""
    instance = Instance(2**30 - 35, 2**30 - 1, 2**30 - 3, n)
    block = next(arrays.blocks(instance, crossval.count(*instance)))
    rows = list(map(tuple, block.tolist()))
    assert block.dtype == dtype
    assert rows == sorted(set(rows))
    assert all(map(instance.solved_by, rows))
    beyond = crossval.count(*instance[:3], n - instance.p * rows[-1][0])
    assert crossval.count(*instance) - beyond == sum(x < rows[-1][0] for x, _, _ in rows)


@pytest.mark.parametrize(
    "instance", [Instance(1, 10**30, 10**30 + 1, 9 * 10**30 + 50), Instance(3**38, 5**26, 7**21, 10**28)]
)
def test_a_sparse_instance_is_listed_without_walking_its_range(instance):
    found = crossval.solve(*instance)
    assert len(set(found)) == crossval.count(*instance) > 0
    assert all(map(instance.solved_by, found))


@st.composite
def very_sparse(draw):
    """Up to some hundreds of solutions, whose values have on either side of 8, 16, 32 or 64 bits."""
    k, bits = draw(st.integers(3, 5)), draw(st.sampled_from([8, 16, 32, 63, 64, 70]))
    random = Random(draw(st.integers()))
    size = 2 ** (bits * (k - 1)) // (factorial(k - 1) * draw(st.integers(5, 200))) + 1
    coefficients = [random.randint(size, 2 * size) for _ in range(k)]
    return Instance(*coefficients, coefficients[0] * (2**bits + draw(st.integers(-2, 1))))


@settings(max_examples=60)
@given(very_sparse(), st.integers(1, 300))
def test_a_list_held_in_narrow_types_equals_the_sorted_tuples(instance, block):
    truth = sorted(lattice.solutions(instance))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "BLOCK", block)
        patch.setattr(arrays, "_is_sparse", lambda *_: True)
        assert crossval.solve(instance.coefficients, instance.n) == truth != []


def test_a_very_sparse_list_is_held_narrowly_and_comes_out_whole_in_every_form(cli, monkeypatch):
    instance = Instance(1000000000039, 1414213562373, 1732050807569, 49492320039362845736)
    truth = sorted(map(list, lattice.solutions(instance)))
    held, sort = [], arrays._sorted_rows
    monkeypatch.setattr(arrays, "_sorted_rows", lambda *arguments: held.append(sort(*arguments)) or held[-1])

    assert cli.json("solve", *instance)["solutions"] == truth
    rows = cli("solve", *instance, "--format", "csv").stdout.splitlines()[1:]
    assert [list(map(int, row.split(","))) for row in rows] == truth
    assert [list(map(int, row.split())) for row in cli("solve", *instance).stdout.splitlines()[1:-1]] == truth
    exact, compact = crossval.solution_array(*instance), crossval.solution_array(*instance, int64=True)
    assert (compact.dtype, compact.tolist()) == (np.int64, truth)
    assert set(exact @ np.array(instance.coefficients)) == {instance.n}
    assert [sum(row.nbytes for row in rows) for rows in held] == [8 * len(truth)] * 5


def test_int64_is_refused_where_a_value_may_not_fit():
    assert crossval.solution_array([1, 2**64], 2**63 - 1, int64=True).tolist() == [[2**63 - 1, 0]]
    with pytest.raises(crossval.InputError, match="int64"):
        crossval.solution_array([1, 2**64], 2**63, int64=True)


@pytest.mark.parametrize("spoil", [lambda runs: runs * 2, lambda runs: runs[1:]])
def test_a_faulty_sparse_listing_is_never_returned(monkeypatch, spoil):
    honest = lattice.runs
    monkeypatch.setattr(lattice, "runs", lambda *arguments: iter(spoil(list(honest(*arguments)))))
    with pytest.raises(ArithmeticError, match="counted"):
        crossval.solve(3**38, 5**26, 7**21, 10**28)


@pytest.mark.parametrize("call", [crossval.solve, crossval.count])
@pytest.mark.parametrize("solver", [len, ["exhaustive"], 3, b"exhaustive", registry.load("exhaustive")], ids=range(5))
def test_a_solver_is_given_by_its_name(call, solver):
    assert call(2, 3, 5, 10, solver="exhaustive")
    with pytest.raises(crossval.InputError, match="solver must be a name"):
        call(2, 3, 5, 10, solver=solver)


def test_other_bad_arguments_are_named():
    with pytest.raises(crossval.InputError, match="progress must be a function"):
        crossval.count(2, 3, 5, 10, progress=True)
    with pytest.raises(crossval.InputError, match="entry 2 of the coefficients must be at least 1"):
        crossval.solve([2, 0, 5], 10)


@given(st.integers(1, 20), st.integers(1, 20), st.integers(-30, 300))
@example(4, 6, 0)
def test_a_line_equals_its_loop(a, b, m):
    us = [u for u in range(m // a + 1) if (m - a * u) % b == 0]
    line = Line.of(a, b)
    assert line.size(m) == line.size(np.array([m]))[0] == len(us)
    assert us == [line.least(m) + k * line.du for k in range(len(us))]


@pytest.mark.parametrize("spoil", [lambda block: block + 1, lambda block: block[:, 1:]])
def test_a_faulty_listing_is_never_returned(monkeypatch, spoil):
    honest = arrays._unchecked_blocks
    monkeypatch.setattr(arrays, "_unchecked_blocks", lambda *arguments: map(spoil, honest(*arguments)))
    with pytest.raises(ArithmeticError):
        crossval.solve(6, 9, 20, 84)


def test_a_named_solver_that_drops_a_solution_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(Solver, "answer", lambda *_: Answer("whole", None, [(5, 0, 0)]))
    with pytest.raises(BrokenPromise, match="missing"):
        crossval.solve(2, 3, 5, 10, solver="exhaustive")


@pytest.mark.parametrize("name", registry.NAMES)
def test_every_solver_counts(name):
    assert crossval.count(1, 2, 3, 14, solver=name) == 24


@pytest.mark.parametrize("bad", [0, -1, 2.0, True, "2", None, 10**1000], ids=range(7))
def test_bad_coefficients_are_refused(bad):
    with pytest.raises(crossval.InputError, match=r"^q "):
        crossval.count(1, bad, 1, 1)


def test_numpy_integers_do_not_overflow():
    assert crossval.count(*np.array([1, 1, 1, 2**62])) == (2**62 + 1) * (2**62 + 2) // 2


def test_the_public_api_is_as_promised():
    promised = {"Coverage", "InputError", "OutOfRange", "__version__", "assert_solver", "audit", "census", "compare"}
    promised |= {"count", "coverage", "diff", "exceptions", "explain", "instances", "replay", "report", "run"}
    assert set(crossval.__all__) >= promised | {"solution_array", "solve", "Summary", "Comparison"}
    assert all(callable(getattr(crossval, name)) for name in crossval.__all__ if name != "__version__")


def test_counting_loads_no_heavy_library():
    script = "import sys, crossval.cli; crossval.count(6, 9, 20, 84); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "click" in loaded
    assert not loaded & {"numpy", "ortools", "pulp", "networkx", "matplotlib", "jinja2", "rich", "sqlite3"}
