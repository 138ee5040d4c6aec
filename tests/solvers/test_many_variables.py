"""Seventeen to a thousand variables, and the counts that the size sweep asks for."""

from math import comb, lcm, prod
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.plan import Plan
from crossval.judging.evidence import Answers
from crossval.judging.examination import examine
from crossval.selection.bounds import Bounds
from crossval.selection.spec import built_in
from solvers import bounds, counting, registry
from solvers.independent import plain_search
from solvers.instance import Instance
from solvers.interface import Answer
from solvers.listing import walk
from tests import plain

PARTITIONS = {30: 5604, 100: 190569292, 1000: 24061467864032622473692149727991}


def ask(solver, instance, most):
    return registry.load(solver.name).answer(instance, most), 0.0


def certificate_of(instance):
    return examine(instance, [], ask).certificate


def partitions_of(n):
    return Instance(*range(1, n + 1), n)


@pytest.mark.parametrize("n", PARTITIONS)
def test_the_partitions_are_counted_and_certified(n):
    certificate = certificate_of(partitions_of(n))
    assert crossval.count(range(1, n + 1), n) == certificate.count == PARTITIONS[n]
    assert certificate.basis == ("solutions" if n == 30 else "count")


@pytest.mark.parametrize(("k", "largest", "n"), [(24, 50, 250), (24, 500, 10_000), (300, 5000, 5000)])
def test_real_coin_problems_are_counted_and_certified(k, largest, n):
    coins = Random(k).sample(range(1, largest + 1), k)
    assert crossval.count(coins, n) == certificate_of(Instance(*coins, n)).count == plain.coin_table(coins, n)


@pytest.mark.parametrize("k", [2, 3, 4, 5, 8, 24, 1000])
def test_a_count_of_any_height_is_certified_by_two_counts(k):
    for ones in {2, min(k, 3), min(k, 6), min(k, 40)}:
        for bits in range(1, 70, 17):
            n = 2 ** (bits // (ones - 1)) + 1
            evidence = Answers(Instance(*[1] * ones, *[n + 1] * (k - ones), n), ask)
            certificate = evidence.certificate(count_suffices=True)
            assert (certificate.basis, certificate.count) == ("count", comb(n + ones - 1, n))
            assert len(evidence.answers) == 2


@st.composite
def many_coins(draw):
    coins = draw(st.lists(st.integers(4, 60), min_size=17, max_size=40))
    return Instance(*coins, draw(st.integers(0, 26)))


@settings(max_examples=40)
@given(many_coins(), st.sampled_from([1, 10**20]))
def test_many_variables_are_listed_in_order_with_and_without_the_table(instance, scale):
    truth = plain.solutions(*instance)
    assert crossval.solve([scale * a for a in instance.coefficients], scale * instance.n) == truth
    assert sorted(plain_search.search(instance)) == truth


@settings(max_examples=60)
@given(plain.of_any_length())
def test_the_walk_equals_plain_search(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(walk, "MAX_TABLE_BITS", 10**6)
        assert sorted(walk.solutions(instance)) == plain.solutions(*instance)


def test_a_thousand_variables_need_no_deep_recursion():
    units = [tuple(int(i == j) for i in range(1000)) for j in range(1000)]
    for coin in (1, 10**30):
        assert crossval.solve([coin] * 1000, coin) == units[::-1]


@pytest.mark.parametrize("name", registry.NAMES)
def test_every_solver_refuses_a_thousand_long_coefficients(name):
    random = Random(0)
    instance = Instance(*(random.randrange(10**900) for _ in range(1000)), 10**999)
    answer = registry.load(name).answer(instance, 1)
    assert answer.status == "skipped"
    assert answer.message


def test_the_limits_on_variables_and_on_long_lists():
    with pytest.raises(crossval.InputError, match="from 2 to 1,000 variables, not 1001"):
        crossval.count([1] * 1001, 5)
    with pytest.raises(crossval.InputError, match="500,500 solutions, and `solve` lists at most 158,730"):
        crossval.solve([1] * 1000, 2)


@given(st.lists(st.integers(1, 40), min_size=3, max_size=30), st.integers(0, 200), st.sampled_from([0, 100]))
def test_the_bound_for_long_numbers_is_a_bound(coins, n, long_bits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "LONG_BITS", long_bits)
        assert bounds.points_within(coins, n) >= plain.coin_table([*coins, 1], n)


@pytest.mark.parametrize("change", [-1, 1])
def test_a_wrong_leading_count_certifies_nothing_with_many_variables(change):
    def ask_with_a_fault(solver, instance, most):
        if solver.name == "coin-table":
            return Answer("whole", PARTITIONS[30] + change), 0.0
        if solver.name == "cone-sum":  # it would take a minute
            return Answer("timeout"), 0.0
        return ask(solver, instance, most)

    examination = examine(partitions_of(30), [built_in("coin-table")], ask_with_a_fault)
    assert examination.certificate.count in (None, PARTITIONS[30])
    assert examination.results["coin-table"].verdict != "agree"


@pytest.mark.parametrize(("k", "max_coefficient"), [(17, None), (300, None), (300, 100), (1000, None)])
def test_every_family_draws_instances_that_can_be_certified(k, max_coefficient):
    plan = Plan(0, default_families(fixed_coins=False), Bounds(max_coefficient), variables=(k,))
    for number in range(14 * len(plan.slots), 15 * len(plan.slots)):
        case = plan.case(number)
        coins = case.instance.coefficients
        assert len(coins) == k
        assert max(coins) <= (max_coefficient or max(coins))
        assert case.family != "coprime" or lcm(*coins) == prod(coins)
        assert certificate_of(case.instance).basis


def test_a_small_budget_is_not_lowered_for_long_solutions():
    assert counting.count_within(Instance(2, 3, *[50] * 998, 12), 3, "it lists") == 3


def test_sparse_solutions_among_many_variables_go_through_the_lattice(monkeypatch):
    usable, n = [30_011, 31_013, 32_027], 3 * 10**8
    monkeypatch.setattr(walk, "solutions", None)
    expected = [(*point, *[0] * 20) for point in crossval.solve(usable, n)]
    assert crossval.solve([*usable, *[n + 1] * 20], n) == expected
    assert certificate_of(Instance(*usable, *[n + 1] * 20, n)).known == set(expected)
