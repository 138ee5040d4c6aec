"""Under `--modulo`, a run asks instances whose count is a positive multiple of the modulus."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval
from crossval.assumptions import ASSUMPTIONS, first_unmet
from crossval.campaign.generation.multiples import _by_period
from crossval.campaign.generation.plan import Plan
from crossval.campaign.settings import Sampling
from crossval.selection.bounds import Bounds
from crossval.selection.terms import Terms
from tests import plain

PRIME = 10**9 + 7


def reducing(modulo, has_slip):
    """It answers as a table does that reduces with `>`, or else with `>=`."""

    def ways(coins, n):
        count = crossval.count(coins, n)
        return (count - 1) % modulo + 1 if has_slip and count else count % modulo

    return ways


@pytest.mark.parametrize(
    ("modulo", "terms"),
    [
        (10007, {"max_n": 5000}),
        (10007, {"max_n": 5000, "variables": 5, "assume": ["descending", "distinct"]}),
        (97, {"max_n": 3000, "coefficients": [1, 5, 10, 25, 50]}),
        (PRIME, {"max_n": 10**5, "variables": 6, "assume": ["distinct"]}),
        (PRIME, {"variables": 2}),
        (998244353, {}),
    ],
)
def test_the_slip_is_caught_and_its_right_twin_passes_without_a_warning(little_shrinking, recwarn, modulo, terms):
    with pytest.raises(AssertionError, match=f"not reduced: modulo {modulo}, it should be 0"):
        crossval.assert_solver(reducing(modulo, has_slip=True), modulo=modulo, examples=1, **terms)
    crossval.assert_solver(reducing(modulo, has_slip=False), modulo=modulo, examples=1, **terms)
    assert not recwarn


TABLE = """
def ways(coins, n):
    table = [1] + [0] * n
    for coin in coins:
        for total in range(coin, n + 1):
            table[total] += table[total - coin]
            if table[total] {} 10007:
                table[total] -= 10007
    return table[n]
"""


@pytest.mark.parametrize(("comparison", "code"), [(">", 1), (">=", 0)])
def test_even_a_short_run_asks_them(cli, little_shrinking, comparison, code):
    cli.write("table.py", TABLE.format(comparison))
    flags = ("--modulo", 10007, "--max-n", 5000, "--instances", 8, "--jobs", 1)
    summary = cli.json("run", "--plugin", "table.py:ways(coefficients, n)", *flags, code=code)
    assert [found["count"] % 10007 for found in summary["findings"]] == [0] * code


@settings(max_examples=25)
@given(st.integers(0, 99), st.integers(2, 6), st.integers(2, 200), st.sampled_from(list(ASSUMPTIONS)))
def test_each_is_a_positive_multiple_within_the_bounds_and_the_assumption(seed, k, modulo, name):
    plan = Plan(seed, ("multiples",), Bounds(40, 1500), (k,), (name,), modulo=modulo)
    assert plan.corners or k == 2
    for _, instance in plan.corners:
        count = plain.coin_table(instance.coefficients, instance.n)
        assert (count > 0, count % modulo) == (True, 0)
        assert (max(instance.coefficients) <= 40, instance.n <= 1500) == (True, True)
        assert first_unmet([name], instance) is None


@settings(max_examples=60)
@given(st.lists(st.integers(1, 6), min_size=2, max_size=7), st.integers(2, 72) | st.just(PRIME))
def test_the_period_gives_a_positive_multiple_of_any_modulus(coins, modulo):
    count = crossval.count(coins, _by_period(coins, modulo).n)
    assert (count > 0, count % modulo) == (True, 0)


def test_without_a_bound_on_n_only_the_sweep_asks_large_ones():
    plan = Sampling().plan(Terms(modulo=998244353))
    assert plan.corners == []
    assert [step.n for step in plan.count_steps(3) if crossval.count(*step) % 998244353 == 0][:1] == [1320149]


def test_a_stored_run_without_the_family_keeps_its_instances():
    plan = Plan(0, ("uniform", "corners", "counts"), Bounds(max_n=5000), modulo=10007)
    assert {family for family, _ in plan.corners} == {"corners"}
    assert plan.sweep_size == 90
