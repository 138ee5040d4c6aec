"""A default run has no blind spot in size. `make faults` measures the whole of this."""

import pytest

import crossval
from benchmarks import detection, mutants, right_solvers
from benchmarks.mutants import Mutant


@pytest.mark.parametrize("name", mutants.SOLVERS)
def test_the_solvers_that_are_mutated_are_right(name):
    assert not detection.is_shown_wrong(Mutant(name, "none", getattr(right_solvers, name)), [0])


@pytest.mark.parametrize("fault", [("p", 31, 100), ("x", 1000, None), ("y", 32_768, None), ("length", 4097, None)])
def test_a_fault_that_begins_at_some_size_is_caught(fault):
    with pytest.raises(AssertionError, match="missing"):
        crossval.assert_solver(mutants._beginning_at(*fault))


def test_a_sample_of_faults_at_random_sizes_is_caught():
    assert [m.change for m in mutants.at_random_sizes(2, seed=5) if not detection.is_shown_wrong(m, [0])] == []


def test_a_mechanical_change_makes_a_mutant_that_is_caught():
    found = {mutant.change: mutant for mutant in mutants.mechanical("two_loops")}
    assert detection.is_shown_wrong(found["line 2: n // l + 1 → n // l"], [0])
    assert not detection.is_shown_wrong(found["line 5: rest == 0 → rest <= 0"], [0])
