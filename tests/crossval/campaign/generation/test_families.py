import hashlib
from collections import defaultdict
from itertools import combinations, product
from math import gcd

import pytest
from hypothesis import given
from hypothesis import strategies as st

import crossval
from crossval.campaign.generation.families import FAMILIES, PAPER, default_families, frobenius_number
from crossval.campaign.generation.plan import TURNS, Plan
from crossval.selection.bounds import Bounds

DRAWN = tuple(name for name, family in FAMILIES.items() if family.coins == "drawn")


def draw(family, size=120):
    return [Plan(0, (family,)).case(k).instance for k in range(size)]


def gcds(instance):
    return [gcd(a, b) for a, b in combinations(instance[:3], 2)]


@pytest.mark.parametrize(
    ("family", "holds"),
    [
        ("coprime", lambda i: gcds(i) == [1, 1, 1]),
        ("shared", lambda i: max(gcds(i)) > 1),
        ("repeated", lambda i: len(set(i[:3])) < 3),
        ("unit", lambda i: 1 in i[:3]),
        ("frobenius", lambda i: i.n <= frobenius_number(i[:3]) + 2),
        ("huge", lambda i: min(i[:3]) > 300 and crossval.count(*i) < 500),
        ("rounding", lambda i: any(i.n % c == 0 and float(i.n) / float(c) < i.n // c for c in i[:3])),
        ("vast", lambda i: max(i[:3]) <= 30),
        ("many", lambda i: crossval.count(*i) > 250),
    ],
)
def test_a_family_is_what_its_name_says(family, holds):
    assert all(map(holds, draw(family)))


def test_the_families_reach_their_edges():
    assert {-1, 0, 1} <= {i.n - i.p * i.q * i.l for i in draw("product")}
    assert {0, 1} <= {i.n - frobenius_number(i[:3]) for i in draw("frobenius")}
    assert any(i.n == 0 for i in draw("edge"))
    assert any(i.n > 2**64 for i in draw("huge"))
    assert draw("paper", 6) == PAPER


def test_the_grid_is_exhaustive():
    plan = Plan(0, ("grid",), Bounds(4, 9))
    assert sorted(plan.case(k).instance for k in range(plan.grid_size)) == list(product(*[range(1, 5)] * 3, range(10)))


@given(st.integers(), st.integers(0, 999), st.integers(1, 40) | st.integers(1, 10**40), st.none() | st.integers(0, 999))
def test_bounds_hold_for_every_family(seed, number, top, last):
    instance = Plan(seed, DRAWN, Bounds(top, last)).case(number).instance
    assert 1 <= min(instance[:3]) <= max(instance[:3]) <= top
    assert 0 <= instance.n <= (instance.n if last is None else last)


@given(st.tuples(*[st.integers(1, 25)] * 3))
def test_the_frobenius_number_is_the_last_gap(c):
    c = tuple(value // gcd(*c) for value in c)
    assert frobenius_number(c) == max((n for n in range(625) if not crossval.count(*c, n)), default=-1)


def test_seeds_differ():
    assert [Plan(1, ("uniform",)).case(k).instance for k in range(5)] != draw("uniform", 5)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_default_run_reaches_every_doubling_on_instances_with_solutions(seed):
    plan, reached = Plan(seed, default_families(fixed_coins=False)), defaultdict(set)
    for instance in (plan.case(k).instance for k in range(TURNS * len(default_families(fixed_coins=False)))):
        _, q, l, n = instance
        assert (n // q + 1) * (n // l + 1) < 3_000_000  # the steps of the two loops in the manual
        if len(points := crossval.solution_array(*instance)):
            for name, value in instance._asdict().items():
                reached[name].add(value.bit_length())
            reached["length"].add(len(points).bit_length())
            for name, column in zip("xyz", points.T.tolist(), strict=True):
                reached[name].update(value.bit_length() for value in column)
    for names, power in (("pqln", 32), ("xyz", 17), (["length"], 14)):
        for name in names:
            assert set(range(1, power + 2)) <= reached[name]
    assert max(reached["n"]) > 100


def test_the_released_families_keep_their_instances():
    names = list(FAMILIES)[:13]
    all_bounds = [Bounds(), Bounds(50, 1000), Bounds(10**9)]
    plans = [Plan(seed, (*names, "vast"), bounds) for seed, bounds in enumerate(all_bounds)]
    drawn = [tuple(plan.case(k).instance) for plan in plans for k in range(1400)]
    assert hashlib.sha256(repr(drawn).encode()).hexdigest()[:16] == "b3be9639845be59a"
