"""Theorems 1, 4 and 5 of docs/mathematics.md, against plain search."""

from functools import cache
from itertools import combinations, product
from math import comb, gcd

from hypothesis import example, given, settings
from hypothesis import strategies as st

import crossval
from solvers.instance import Instance
from solvers.repair.lines import Lines
from tests import plain

factors = st.integers(1, 4)
coefficients = st.one_of(
    st.tuples(*[st.integers(1, 14)] * 3),
    st.tuples(st.integers(1, 14), st.integers(1, 14)).flatmap(lambda c: st.permutations([*c, c[0]])),
    st.builds(lambda a, b, c, f, g, h: (a * g * h, b * f * h, c * f * g), *[factors] * 6),
).map(lambda c: tuple(value // gcd(*c) for value in c))


@cache  # Hypothesis draws the same coefficients again and again
def uncovered(instance):
    return [t for t, triples in plain.witnesses(instance, "union").items() if not triples]


def least_values(instance):
    *c, n = (value // gcd(*instance[:3]) for value in instance)
    return [next(r for r in range(max(c)) if (n - c[i] * r) % gcd(c[i - 1], c[i - 2]) == 0) for i in range(3)]


def assert_repairs(instance, t, points):
    assert plain.combined(*points) == t
    assert [s[i] for i, s in enumerate(points)] == least_values(instance)
    assert {sum(a * b for a, b in zip(instance[:3], s, strict=True)) for s in points} == {instance.n}


@settings(max_examples=150)
@given(coefficients)
@example((2, 2, 3))
@example((6, 10, 15))
def test_the_least_counterexample(c):
    failures = {
        n: lost for n in range(min(sum(c) + 9 * (1 in c), 45 if 1 in c else 999) + 1) if (lost := uncovered((*c, n)))
    }
    assert failures == ({} if 1 in c else {sum(c): [(1, 1, 1)]})
    assert crossval.exceptions(*c)["first"] == min(failures, default=None)


@settings(max_examples=300)
@given(coefficients, st.integers(0, 120), factors)
def test_every_solution_is_a_sum_on_the_three_lines(c, n, common):
    instance = Instance(*(common * value for value in (*c, n)))
    truth = plain.solutions(*instance)
    assert crossval.solve(*instance, solver="combine-lines") == truth
    for t in truth:
        assert_repairs(instance, t, Lines(instance).witness(t))


def test_both_changes_are_needed():
    assert plain.solutions(6, 10, 15, 31) == [(1, 1, 1)]
    assert all(31 % gcd(*pair) for pair in combinations((6, 10, 15), 2))
    box = [t for t in product(range(-12, 13), repeat=3) if 0 in t and 2 * t[0] + 2 * t[1] + 3 * t[2] == 9]
    assert len(box) > 9
    assert (2, 1, 1) not in {plain.combined(*triple) for triple in product(box, repeat=3)}
    assert (least_values(Instance(2, 3, 5, 10)), uncovered((2, 3, 5, 10))) == ([0, 0, 0], [(1, 1, 1)])


def face_total(solutions):
    """The paper's N̂."""
    return sum(t.count(0) for t in solutions)


@settings(max_examples=200)
@given(st.tuples(*[st.integers(2, 14)] * 3), st.integers(1, 70))
@example((3, 4, 5), 17)
@example((5, 7, 11), 71)
def test_three_boundary_points_give_at_most_one_interior_solution_which_bounds_the_count(c, n):
    solutions = plain.solutions(*c, n)
    boundary = [t for t in solutions if 0 in t]
    covered = set(boundary)
    for points in combinations(boundary, 3):
        sums = [plain.combined(*points[k:], *points[:k]) for k in range(3)]
        interior = [t for t in sums if min(t) > 0]
        assert len(interior) <= 1
        covered.update(interior)
    assert len(covered) == crossval.coverage(*c, n).covered
    n_hat = face_total(solutions)
    assert len(covered) <= n_hat + comb(n_hat, 3)
    assert n_hat < 4 or len(covered) <= 3 * comb(n_hat, 3)


def test_the_bound_on_the_count_is_attained_and_falls_with_the_conjecture():
    figures = {(3, 4, 5, 17): (3, 4, False), (2, 2, 5, 21): (4, 13, True), (15, 16, 23, 350): (4, 13, True)}
    for instance, (n_hat, count, conjecture_fails) in figures.items():
        solutions = plain.solutions(*instance)
        assert (face_total(solutions), len(solutions), bool(uncovered(instance))) == (n_hat, count, conjecture_fails)


def test_explain_repairs_an_uncovered_solution_at_any_size(cli):
    assert cli.json("coverage", 2, 3, 5, 10, "--explain", "1,1,1")["explanation"]["repair"] == [
        [0, 5, -1],
        [10, 0, -2],
        [11, -4, 0],
    ]
    assert "(0, 5, -1) - (10, 0, -2) + (11, -4, 0)" in cli("coverage", 2, 3, 5, 10, "--explain", "1,1,1").stdout
    assert crossval.explain(6, 9, 20, 84, (1, 2, 3))["repair"] is None
    t = 10**300, 10**400 + 1, 10**500
    instance = Instance(6, 9, 20, 6 * t[0] + 9 * t[1] + 20 * t[2])
    assert_repairs(instance, t, crossval.explain(*instance, t)["repair"])
