"""Theorems 7 and 8 of docs/mathematics.md, against the solvers and plain search."""

from fractions import Fraction
from itertools import combinations, product
from math import gcd, lcm, prod

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crossval
from crossval.conjecture.rules.listed import witnesses_among
from examples.lowest_slices import lowest_slices
from solvers.instance import Instance
from tests import plain

coefficients = st.tuples(*[st.integers(1, 15)] * 3).filter(lambda c: gcd(*c) == 1)


def pair_gcds(c):
    return [gcd(*c[:i], *c[i + 1 :]) for i in range(3)]


def reduced(c, n):
    g = pair_gcds(c)
    rest = n - sum(c[i] * next(r for r in range(g[i]) if (c[i] * r - n) % g[i] == 0) for i in range(3))
    return [c[i] * g[i] // prod(g) for i in range(3)], rest // prod(g)


def limits(c, n):
    """By rule. None where the theorem says nothing."""
    dead = [i for i, g in enumerate(pair_gcds(c)) if n % g]
    if not dead:
        return [1, 1, Fraction(1, c[0]) if lcm(*c) == prod(c) and c[0] < c[1] < c[2] else None, 1]
    if len(dead) > 1:
        return [0, 0, 0, 0]
    reduced_c, reduced_n = reduced(c, n)
    modulus = reduced_c[dead[0]]
    return [Fraction(1 if reduced_n % modulus == 0 else 2, modulus), 0, 0, 1]


@pytest.mark.parametrize(
    ("c", "residue"),
    [*(((6, 9, 20), residue) for residue in (0, 1, 2, 3, 9, 20)), ((5, 7, 11), 3), ((2, 3, 5), 1), ((6, 10, 15), 1)],
)
def test_the_shares_of_a_large_n_are_near_their_limits(c, residue):
    n = residue + lcm(*c) * (int((2 * prod(c) * 400_000) ** 0.5) // lcm(*c))
    (row,) = crossval.shares(*c, min_n=n, max_n=n)["rows"]
    for covered, limit in zip(row["covered"].values(), limits(c, n), strict=True):
        assert limit is None or abs(Fraction(covered, row["count"]) - limit) < Fraction(1, 40)


@settings(max_examples=150)
@given(coefficients, st.integers(30, 200))
def test_which_solutions_the_four_steps_reach(c, n):
    p, q, l = sorted(c)
    everything = plain.solutions(p, q, l, n)
    faces = [[t for t in everything if t[i] == 0] for i in range(3)]
    assume(p < q < l and 0 < len(faces[0]) <= len(faces[1]) <= len(faces[2]))
    least = min(y for _, y, _ in faces[0]) + min(y for _, y, _ in faces[2])
    reached = [t for t in everything if 0 in t or (t[1] >= least and (t[1] - least) % (p // gcd(p, q)) == 0)]
    assert crossval.solve(p, q, l, n, solver="four-step") == reached


@settings(max_examples=200)
@given(coefficients, st.integers(0, 150))
def test_when_proposition_3_2_fails(c, n):
    everything = plain.solutions(*c, n)
    assume(sum(0 in t for t in everything) <= 100)
    fails = crossval.solve(*c, n, solver="combine-affine") != everything
    periods = sorted(lcm(*pair) for pair in combinations(c, 2) if n % gcd(*pair) == 0)
    if len(periods) <= 1:
        assert fails == any(0 not in t for t in everything)
    elif n >= 2 * periods[1]:
        assert not fails


@settings(max_examples=120)
@given(coefficients, st.integers(0, 110), st.sampled_from([1, 1, 4]))
def test_the_lowest_slices_fail_just_for_the_exceptions_of_the_reduced_equation(c, n, common):
    assume(crossval.count(*c, n) <= 25)
    instance = Instance(*(common * value for value in (*c, n)))
    reached = witnesses_among(instance, lowest_slices(*instance))
    reduced_c, reduced_n = reduced(c, n)
    assert (len(reached) < crossval.count(*instance)) == (reduced_n in crossval.exceptions(*reduced_c)["exceptions"])


def test_the_nuggets_reduce_to_a_coefficient_1():
    assert reduced((6, 9, 20), 0)[0] == [1, 3, 10]


def test_the_papers_two_weights_together_leave_2_3_5_no_exception():
    """Only the exceptions of the conjecture are in question."""
    for n in crossval.exceptions(2, 3, 5)["exceptions"]:
        assert all(plain.weighted_witnesses((2, 3, 5, n), "union", [(1, -1, 1), (1, 3, -2)]).values())


def test_the_least_counterexamples_are_midpoints_and_the_papers_own_equations_are_not():
    for instance in [(2, 2, 3, 7), (2, 3, 5, 10)]:
        boundary = [t for t in plain.solutions(*instance) if 0 in t]
        assert (1, 1, 1) in {plain.result_of((a, b, b), (1, 1, 0)) for a, b in product(boundary, repeat=2)}
    assert plain.solutions(6, 9, 20, 35) == plain.solutions(5, 7, 11, 23) == [(1, 1, 1)]
