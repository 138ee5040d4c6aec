"""Two to sixteen variables: the solvers, and the fast paths that they need."""

from fractions import Fraction
from math import comb, gcd, isqrt

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import crossval
from benchmarks.knapsacks import KNAPSACKS
from crossval.cli import streams
from solvers import registry
from solvers.bounds import points_within
from solvers.independent import coin_table, dedekind_sum, floor_sum, lattice, plain_search
from solvers.instance import Instance
from solvers.listing import arrays
from solvers.paper import generating_function
from tests import plain
from tests.solvers.test_solvers import IN_PROCESS, ask, assert_exact, assert_exact_within_range

ANY_LENGTH = ["exhaustive", "generating-function", "cpsat", "cbc", "kernel-lattice", "floor-sum", "coin-table"]
ANY_LENGTH += ["cone-sum", "barvinok"]


@pytest.mark.parametrize("name", IN_PROCESS)
@settings(max_examples=50)
@given(instance=plain.of_any_length())
def test_every_exact_solver_equals_plain_search_or_says_why_it_skips(name, instance):
    if name in ("cone-sum", "barvinok"):  # test_cone_sum.py has the slow ones; Hypothesis draws others in their place
        assume(registry.load(name).cost(instance) <= 10_000_000)
    if name in ANY_LENGTH or instance.k in registry.load(name).variables:
        assert_exact_within_range(name, instance, plain.solutions(*instance))
    else:
        answer = ask(name, instance)
        assert (answer.status, answer.message) == ("skipped", "it needs three variables")


@settings(max_examples=25)
@given(plain.of_any_length(range(7, 17)))
def test_up_to_sixteen_variables(instance):
    truth = sorted(plain_search.search(instance))
    for name in ("exhaustive", "kernel-lattice", "floor-sum"):
        assert_exact(name, instance, truth)


@given(plain.of_any_length())
def test_the_arbiter_and_the_bound_equal_their_loops(instance):
    assert sorted(plain_search.search(instance)) == plain.solutions(*instance)
    if instance.n < 200:
        assert points_within(instance.coefficients, instance.n) >= len(
            plain.solutions(*instance.coefficients, 1, instance.n)
        )


@given(plain.of_any_length(), st.integers(1, 9), st.booleans())
def test_both_ways_of_listing_equal_plain_search(instance, block, sparse):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "BLOCK", block)
        patch.setattr(arrays, "_is_sparse", lambda *_: sparse)
        assert crossval.solve(instance.coefficients, instance.n) == plain.solutions(*instance)


@given(
    st.lists(st.integers(1, 40), min_size=2, max_size=16), st.integers(0, 3000), st.integers(1, 500), st.integers(1, 50)
)
@example([1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 1, 1, 1], 3000, 64, 10)
def test_arrays_of_words_and_of_residues_equal_the_table_past_64_bits(parts, n, block, small):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coin_table, "BLOCK", 20 * block)
        patch.setattr(coin_table, "SMALL_COIN", small)
        truth = plain.coin_table(parts, n)
        assert generating_function._with_numpy(parts, n) == coin_table.count(Instance(*parts, n)) == truth
        patch.setattr(coin_table, "MAX_LISTED_BITS", -1)
        assert coin_table.count(Instance(*parts, n)) == truth


@given(st.lists(st.integers(1, 8), min_size=2, max_size=16), st.integers(0, 10**80))
@settings(max_examples=40)
def test_interpolation_equals_halving_at_80_digits(parts, n):
    assert (
        coin_table.count(Instance(*parts, n))
        == generating_function.coefficient(parts, n)
        == generating_function._with_numpy(parts, n)
    )


@given(st.integers(0, 99), st.integers(1, 60), st.integers(0, 99))
def test_a_dedekind_sum_equals_its_loop(h, k, c):
    def sawtooth(m):
        return Fraction(m % k, k) - Fraction(1, 2) if m % k else 0

    k //= gcd(h, k) if gcd(h, k // gcd(h, k)) == 1 else k
    assert dedekind_sum.dedekind(h, k, c) == 12 * k * sum(sawtooth(j) * sawtooth(h * j + c) for j in range(k))


@settings(max_examples=200)
@given(st.sampled_from([2, 12, 60, 330]).flatmap(lambda d: st.tuples(*[st.integers(1, 10**d)] * 7)), st.booleans())
def test_dedekind_sums_equal_floor_sums_at_any_size(values, shared):
    a, b, c, f, g, h, n = values
    instance = Instance(a * g * h, b * f * h, c * f * g, n**3 + a) if shared else Instance(a, b, c, n**2)
    assert dedekind_sum.count(instance) == floor_sum.count(instance)


@pytest.mark.parametrize("label", [label for label in KNAPSACKS if label.startswith("cuww")])
def test_the_lattice_lists_a_hard_knapsack_in_a_few_steps(label):
    c, n, count = KNAPSACKS[label]
    assert sum(run.length for run in lattice.runs(Instance(*c, n), 10_000)) == count == len(crossval.solve(c, n))


def test_eleven_solutions_at_600_digits():
    c = 7**680 + 2, 3**1205 + 4, 5**822 + 6
    instance = Instance(*c, isqrt(20 * c[0] * c[1] * c[2]))
    found = crossval.solve(*instance)
    assert (len(set(found)), all(map(instance.solved_by, found)), found) == (11, True, sorted(found))


@given(
    st.integers(2, 5).flatmap(
        lambda k: st.lists(st.tuples(*[st.integers(0, 2**63 - 1) | st.integers(0, 120)] * k), min_size=1)
    )
)
def test_digits_by_columns_equal_plain_formatting(rows):
    block = np.array(rows)
    assert streams._formatted(block, ",", ()).decode() == "".join(",".join(map(str, row)) + "\n" for row in rows)
    widths = [20] * len(rows[0])
    assert streams._formatted(block, "  ", widths) == streams._formatted(block.astype(object), "  ", widths)


def test_the_largest_count():
    n = 10**1000 - 1
    assert crossval.count([1] * 16, n) == comb(n + 15, 15)
