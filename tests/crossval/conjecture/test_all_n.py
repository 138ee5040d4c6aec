from itertools import combinations
from math import gcd, lcm

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import crossval
from crossval.conjecture import census as census_module
from crossval.conjecture import coprime, positions
from crossval.conjecture.classes import Classes
from crossval.execution.sandbox import Sandbox
from tests import plain


def fails_by_coverage(c, n):
    found = crossval.coverage(*c, n)
    return found.covered < found.count


def fails_as_stated(found, n):
    if n < found["threshold"]:
        return n in (found["exceptions"] if found["finite"] else found["below_threshold"])
    return n % found["period"] in found["residues"]


@pytest.mark.parametrize(
    ("c", "size", "tail"),
    [
        ((2, 3, 5), 5, [10, 12, 16, 22, 42]),
        ((2, 3, 7), 8, [12, 14, 18, 20, 26, 32, 54, 60]),
        ((3, 4, 5), 41, [127]),
        ((5, 7, 11), 594, [943]),
        ((21, 22, 23), 20214, [30196]),
    ],
)
def test_the_known_lists(c, size, tail):
    found = crossval.exceptions(*c)
    assert found["finite"]
    assert (len(found["exceptions"]), found["exceptions"][-len(tail) :]) == (size, tail)
    assert found["bound"] == 3 * c[0] * c[1] * c[2] - 2 * sum(c)


def test_a_unit_coefficient_never_fails_however_large_the_others():
    assert crossval.exceptions(10**50, 1, 10**60)["exceptions"] == []
    assert crossval.exceptions(7 * 10**50, 7, 7 * 10**60)["exceptions"] == []


def test_a_common_factor_scales_the_list():
    assert crossval.exceptions(2 * 10**50, 3 * 10**50, 5 * 10**50)["exceptions"][-1] == 42 * 10**50


@settings(max_examples=40)
@given(st.tuples(*[st.integers(1, 9)] * 3))
def test_small_n_equal_the_cubic_search(c):
    found = crossval.exceptions(*c)
    for n in range(6 * sorted(c)[1] + 10):
        truth = any(not triples and 0 not in t for t, triples in plain.witnesses((*c, n), "union").items())
        assert fails_as_stated(found, n) == truth


@settings(max_examples=40)
@given(st.tuples(*[st.integers(2, 11)] * 3))
@example((6, 9, 20))
@example((2, 9, 15))
@example((2, 3, 3))
@example((4, 10, 15))
@example((6, 10, 15))
@example((2, 3, 31))
def test_every_n_to_beyond_the_bound_equals_coverage(c):
    found = crossval.exceptions(*c)
    assert lcm(*c) % found["period"] == 0
    last = found["bound"] + 2 * found["period"] + 12
    for n in [*range(0, last, 1 + last // 700), *range(last - 12, last), found["threshold"]]:
        assert fails_as_stated(found, n) == fails_by_coverage(c, n)


@settings(max_examples=150)
@given(st.tuples(*[st.integers(2, 60)] * 3), st.integers(0, 12_000))
def test_larger_coefficients_equal_coverage(c, n):
    c = [value // gcd(*c) for value in c]
    assume(crossval.count(*c, n) < 100_000)
    assert Classes(tuple(c)).failing(n + 1)[n] == fails_by_coverage(c, n)


def test_one_large_coefficient_beside_a_shared_factor():
    found = crossval.exceptions(100_000, 3, 3)
    assert (found["first"], found["period"], found["residues"]) == (100_006, 3, [1, 2])
    assert [fails_by_coverage((100_000, 3, 3), n) for n in (100_003, 100_006)] == [False, True]


@given(st.lists(st.booleans()), st.integers(1, 10**30), st.integers(1, 5), st.slices(9))
def test_lazy_positions_equal_the_list(flags, scale, block, part):
    truth = [scale * place for place, flag in enumerate(flags) if flag]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(positions, "BLOCK", block)
        found = positions.Positions(np.array(flags, bool), scale)
        assert (list(found), len(found), found[part]) == (truth, len(truth), truth[part])


@pytest.mark.parametrize("c", [(2, 3, 5), (6, 9, 20), (1, 2, 3), (4, 6, 10)])
def test_the_streamed_document_equals_the_call(cli, c):
    assert cli.json("exceptions", *c) == crossval.exceptions(*c)


def test_chunks_do_not_matter(monkeypatch):
    whole = coprime.failing((5, 7, 11), 1200)
    monkeypatch.setattr(coprime, "CHUNK", 1)
    assert (coprime.failing((5, 7, 11), 1200) == whole).all()


def test_p_prime_two_fails_on_the_proved_residues():
    """(2, 9, 15) reduces to (2, 3, 5): off the multiples of 3, n' fails if even or 3 modulo 10."""
    found = crossval.exceptions(2, 9, 15)
    reduced = {n: (n - 2 * (2 * n % 3)) // 3 for n in range(30, 60) if n % 3}
    assert found["residues"] == [n - 30 for n, m in reduced.items() if m % 2 == 0 or m % 10 == 3]


def test_the_known_census():
    found = crossval.census(10, 100, sample=60)
    assert (found["triples"], found["instances"], found["failures"]) == (109, 11009, 3703)
    assert found["least_counterexample"] == [2, 3, 4, 9]
    assert found["classes"]["pairwise coprime"]["least_counterexample"] == [2, 3, 5, 10]
    check = found["rechecked"]
    assert (check["verdicts"], check["disagreements"], found["exit_code"]) == (60, [], 0)
    assert 0 < check["failing"] < 60


def test_the_census_for_all_n_matches_exceptions_whatever_the_jobs():
    found = crossval.census(9, sample=20, jobs=1)
    assert found == crossval.census(9, sample=20, jobs=3)
    assert [tuple(row["coefficients"]) for row in found["rows"]] == [
        c for c in combinations(range(1, 10), 3) if gcd(*c) == 1
    ]
    for row in found["rows"]:
        alone = crossval.exceptions(*row["coefficients"])
        assert (row["finite"], row["first"]) == (alone["finite"], alone["first"])
        assert row["last"] == max(alone["exceptions"] or [None])
        assert row["density"][0] * alone["period"] == row["density"][1] * len(alone["residues"])


def test_the_recheck_catches_a_wrong_census(monkeypatch):
    real = Sandbox.call

    def call(sandbox, function, *arguments, **options):
        result = real(sandbox, function, *arguments, **options)
        if function is census_module.survey_all:
            rows, probes = result
            return rows, [probe._replace(fails=not probe.fails) for probe in probes]
        return result

    monkeypatch.setattr(Sandbox, "call", call)
    found = crossval.census(6, 30, sample=5)
    assert (len(found["rechecked"]["disagreements"]), found["exit_code"]) == (5, 1)
