"""`cone-sum` against plain search and known counts, and the certificates that it and barvinok make possible."""

import sys
from dataclasses import replace
from math import comb, gcd
from random import Random

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import crossval
from benchmarks.knapsacks import KNAPSACKS
from benchmarks.large import LARGE
from crossval.api import direct
from crossval.judging.evidence import Answers
from crossval.judging.examination import examine
from crossval.selection.spec import built_in
from solvers import counting, registry
from solvers.independent import coin_table, cone_sum, floor_sum
from solvers.independent.cones import constant_term, decomposition, multipliers
from solvers.instance import Instance
from solvers.interface import Answer, OutOfRange
from tests import plain
from tests.solvers.test_many_variables import ask

FIVE_DIGITS = Instance(11003, 12007, 13001, 14009, 10**12)
FIRST_LARGE = Instance(*LARGE[0][0], LARGE[0][1])


@st.composite
def awkward(draw):
    """Coefficients from a short pool, so that they repeat, with shared factors and ones."""
    factors = st.sampled_from([1, 1, 2, 3, 4, 6])
    pool = [draw(factors) * draw(st.integers(1, 9)) for _ in range(4)] + [1]
    common = draw(factors)
    coefficients = [common * a for a in draw(st.lists(st.sampled_from(pool), min_size=2, max_size=6))]
    n = draw(st.integers(0, 100 // len(coefficients))) * common + draw(st.sampled_from([0, 0, 0, 1]))
    return Instance(*coefficients, n)


@settings(max_examples=200)
@given(awkward())
@example(Instance(6, 9, 20, 4, 0))
@example(Instance(1, 1, 1, 1, 1, 9))
@example(Instance(6, 10, 15, 30, 30, 61))
def test_it_equals_plain_search(instance):
    assert cone_sum.count(instance) == len(plain.solutions(*instance))


@settings(max_examples=60)
@given(
    st.lists(st.integers(1, 60), min_size=2, max_size=7),
    st.integers(0, 3000),
    st.sampled_from([2, 16, 2048]),
    st.sampled_from([0, 20, 2**31]),
    st.sampled_from([20, 512]),
)
def test_it_equals_the_plain_table_however_multipliers_words_and_batches_are_chosen(coins, n, tried, word, batch):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multipliers, "MAX_TRIED", tried)
        patch.setattr(decomposition, "WORD_MODULUS", word)
        patch.setattr(decomposition, "BATCH", batch)
        assert cone_sum.count(Instance(*coins, n)) == plain.coin_table(coins, n)


@settings(max_examples=40)
@given(st.sampled_from([2**12, 2**31 - 50, 2**31 + 50, 2**64, 10**40]), st.data())
def test_it_equals_floor_sums_on_both_sides_of_a_word(top, data):
    factor = data.draw(st.sampled_from([1, 6, 2310]))
    near_top = st.integers(top - 99, top) | st.integers(1, top)
    a, b, c = (data.draw(near_top) for _ in range(3))
    instance = Instance(a, factor * b, factor * c, data.draw(st.integers(0, top**4)))
    assert cone_sum.count(instance) == floor_sum.count(instance)


def test_it_takes_many_dimensions_and_long_amounts():
    instance = Instance(*[1, 2, 3, 4] * 4, 10**50)
    assert cone_sum.count(instance) == coin_table.count(instance)
    assert cone_sum.count(Instance(*[1] * 64, 1000)) == comb(1063, 63)


@given(st.integers(2, 300), st.lists(st.integers(0, 300), min_size=1, max_size=5))
def test_trying_all_multipliers_equals_its_loop(modulus, values):
    residues = [value % modulus for value in values]
    costs = multipliers._child_costs(multipliers.MAX_TRIED, len(residues))
    units = [u for u in range(1, modulus) if gcd(u, modulus) == 1]
    best = min(units, key=lambda u: sum(costs[min(u * b % modulus, -u * b % modulus)] for b in residues))
    assert multipliers.multipliers(np.array([modulus] * 2), np.array([residues] * 2).T).tolist() == [best, best]


def test_weights_that_divide_by_zero_are_drawn_again(monkeypatch):
    draws = []
    vertex_cones = decomposition.vertex_cones
    monkeypatch.setattr(decomposition, "vertex_cones", lambda *given: draws.append(given) or vertex_cones(*given))
    monkeypatch.setattr(cone_sum, "WEIGHT_BITS", 1)
    assert cone_sum.count(Instance(2, 3, 5, 7, 11, 100)) == plain.coin_table([2, 3, 5, 7, 11], 100)
    assert len(draws) > 1


def test_a_lost_cone_is_noticed():
    vertices = decomposition.vertex_cones([11, 13, 15, 19], 100, [5, 1009, 77_777, 123_457])
    batches = list(decomposition.end_cones(vertices))
    assert constant_term.constant_term(batches, 3) == 8
    with pytest.raises(ArithmeticError, match="integer"):
        constant_term.constant_term([*batches[:-1], batches[-1].select(slice(1, None))], 3)


@pytest.mark.parametrize("row", range(len(LARGE) - 1))
def test_the_large_equations_are_counted(row):
    """The last takes seconds, and is left to the benchmark."""
    coefficients, n, expected = LARGE[row]
    assert crossval.count(coefficients, n) == expected


def test_a_hard_knapsack_is_counted():
    coefficients, n, expected = KNAPSACKS["cuww2"]
    assert [cone_sum.count(Instance(*coefficients, amount)) for amount in (n, n - 1)] == [expected, 0]


def test_the_quickest_method_is_chosen():
    assert counting.counters(FIVE_DIGITS)[0] == counting.counters(FIRST_LARGE)[0] == "cone-sum"
    coefficients, n, _ = KNAPSACKS["prob10"]
    assert counting.counters(Instance(*coefficients, n))[0] == "generating-function"


def test_an_estimate_that_proves_far_too_low_ends_the_work(monkeypatch):
    monkeypatch.setattr(cone_sum, "cones_of_equation", lambda _: 1)
    monkeypatch.setattr(cone_sum, "MAX_SECONDS", 0.001)
    with pytest.raises(OutOfRange, match="cones"):
        cone_sum.count(Instance(*LARGE[4][0], LARGE[4][1]))


@pytest.mark.parametrize("instance", [Instance(*LARGE[4][0], LARGE[4][1]), Instance(*range(1, 1001), 1000)])
def test_only_a_long_count_reports_progress(monkeypatch, instance):
    reports = []
    monkeypatch.setattr(direct, "QUIET_SECONDS", 600)
    expected = crossval.count(instance.coefficients, instance.n, progress=lambda *report: reports.append(report))
    assert reports == []
    monkeypatch.setattr(direct, "QUIET_SECONDS", 0)
    assert crossval.count(instance.coefficients, instance.n, progress=lambda *r: reports.append(r)) == expected
    percentages = [done for _, done, _ in reports]
    assert percentages == sorted(percentages)
    assert 0 <= percentages[0] < 50 < percentages[-1] < 100


@pytest.fixture
def without_barvinok(monkeypatch):
    monkeypatch.setitem(sys.modules, "islpy", None)


@pytest.mark.usefixtures("without_barvinok")
def test_two_of_our_methods_certify_and_convict():
    examination = examine(FIVE_DIGITS, [built_in("cone-sum")], ask, expected=1)
    assert examination.certificate.reason == "a count alone, on which cone-sum and generating-function agree"
    assert examination.results["expected"].verdict == "wrong-count"


@pytest.mark.usefixtures("without_barvinok")
def test_one_count_is_no_certificate_and_the_reason_says_how_to_get_a_second():
    examination = examine(FIRST_LARGE, [built_in("cone-sum")], ask)
    assert (examination.certificate.basis, examination.results["cone-sum"].verdict) == (None, "unverified")
    assert "pip install islpy-barvinok" in examination.certificate.reason


def test_barvinok_gives_the_second_count_only_where_nothing_else_does():
    large, smaller = Answers(FIRST_LARGE, ask), Answers(FIVE_DIGITS, ask)
    assert large.certificate().reason == "a count alone, on which cone-sum and barvinok agree"
    assert smaller.certificate().basis == "count"
    assert "barvinok" not in {*smaller.answers, *registry.DEFAULT_NAMES}


@pytest.mark.parametrize(
    ("answer", "words"), [(Answer("timeout"), "a longer --timeout"), (Answer("whole", 1), "conflict: cone-sum counts")]
)
def test_a_late_or_differing_barvinok_certifies_nothing(answer, words):
    def ask_with_a_fault(solver, instance, most):
        return (answer, 0.0) if solver.name == "barvinok" else ask(solver, instance, most)

    certificate = Answers(FIRST_LARGE, ask_with_a_fault).certificate()
    assert certificate.basis is None
    assert words in certificate.reason


def test_it_is_spared_in_the_default_set_unless_it_is_needed(monkeypatch):
    def answer_on(instance, sparing):
        evidence = Answers(instance, ask)
        evidence.add(replace(built_in("cone-sum"), unasked=sparing))
        assert evidence.certificate().basis
        return evidence.answers["cone-sum"]

    few_solutions = Instance(*range(20, 32), 75)
    assert "--solver cone-sum" in answer_on(few_solutions, sparing=True).message
    assert answer_on(few_solutions, sparing=False).count == plain.coin_table(range(20, 32), 75)
    many_solutions = Instance(*range(20, 32), 10**9)
    monkeypatch.setattr(coin_table, "MAX_ADDITIONS", 0)
    assert answer_on(many_solutions, sparing=True).status == "whole"


def test_few_solutions_are_found_by_search_before_a_slow_count(monkeypatch):
    coefficients = Random(0).sample(range(10**12, 2 * 10**12), 6)
    instance = Instance(*coefficients, 200 * sum(coefficients))
    assert counting.counters(instance)[0] == "cone-sum"
    monkeypatch.setattr(cone_sum, "_sum_of_cones", None)
    found = crossval.solve(coefficients, instance.n)
    assert (200,) * 6 in found
    assert crossval.count(coefficients, instance.n) == len(found)
