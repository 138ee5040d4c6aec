"""A default run has no blind spot in size or in count. `make faults` measures the whole of this."""

import pytest

import crossval
from benchmarks import detection, mutants, truth
from benchmarks.mutants import Mutant, Span
from tests import plain


@pytest.mark.parametrize("name", mutants.VARIABLES)
def test_the_solvers_that_are_mutated_are_right(name):
    for k in mutants.VARIABLES[name]:
        crossval.assert_solver(truth.solver_named(name), variables=k, examples=34, max_n=20 if k < 8 else 12)


@pytest.mark.parametrize(
    ("quantity", "span"), [("p", Span(31, 100)), ("x", Span(1000)), ("y", Span(32_768)), ("length", Span(4097))]
)
def test_a_fault_that_begins_at_some_size_is_caught(quantity, span):
    assert detection.is_caught(Mutant("", "", mutants.losing_solutions(quantity, span), "residues"))


def test_a_sample_of_faults_at_random_sizes_is_caught():
    assert [m.change for m in mutants.at_random_sizes(2, seed=5) if not detection.is_caught(m)] == []


def test_a_mechanical_change_is_wrong_by_the_truth_and_is_caught_unless_it_changes_nothing(monkeypatch):
    monkeypatch.setattr(detection, "QUICK_SECONDS", {"two_loops": 0.1})
    monkeypatch.setattr(truth, "ALL_STEPS", 100_000)
    found = {mutant.change: mutant for mutant in mutants.mechanical("two_loops")}
    wrong, equivalent = found["line 2: n // l + 1 → n // l"], found["line 5: rest == 0 → rest <= 0"]
    assert (detection.is_wrong(wrong), detection.is_caught(wrong)) == (True, True)
    assert (detection.is_wrong(equivalent), detection.is_caught(equivalent)) == (False, False)
    small = [(values, answer) for values, answer in truth.known_answers("two_loops", 3) if values[-1] < 300]
    assert len(small) > 10
    assert all(answer.text == repr(plain.solutions(*values)) for values, answer in small)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("any_fixed_arrays", "line 2: 1501 → 1500"),
        ("any_forward_table", "line 5: amount + coin → _wrap(amount + coin, 32)"),
    ],
)
def test_a_fault_at_a_stated_bound_is_wrong_by_the_truth_and_is_caught(name, change):
    (mutant,) = [mutant for mutant in mutants.mechanical(name) if mutant.change == change]
    assert (detection.is_wrong(mutant), detection.is_caught(mutant)) == (True, True)
