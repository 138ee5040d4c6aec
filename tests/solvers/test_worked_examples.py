"""Every worked example of the paper, as the paper works it, through the solver that it illustrates."""

import pytest

from solvers.instance import Instance
from solvers.paper import (
    combine_affine,
    combine_union,
    exhaustive,
    four_step,
    partition_sum,
    residue_formula,
    two_variables,
)
from solvers.paper.faces import combine, faces
from solvers.paper.generating_function import coefficient

NUGGETS, SMALL, LAST = Instance(6, 9, 20, 84), Instance(1, 2, 3, 14), Instance(5, 7, 11, 71)


@pytest.mark.parametrize(
    ("n", "z_a1_b1_M", "listed"),
    [
        (39, (0, 2, 1, 1), [(2, 3, 0), (5, 1, 0)]),
        (46, (2, 1, 0, 0), [(1, 0, 2)]),
        (50, (1, 2, 0, 1), [(2, 2, 1), (5, 0, 1)]),
    ],
)
def test_theorem_2_2_on_the_nuggets(n, z_a1_b1_M, listed):
    assert list(residue_formula.slices(6, 9, 20, n)) == [z_a1_b1_M]
    assert (residue_formula.count(6, 9, 20, n), list(residue_formula.solutions(6, 9, 20, n))) == (len(listed), listed)


@pytest.mark.parametrize(
    ("instance", "terms"),
    [
        (NUGGETS, {(2, 3, 28): 5, (2, 3, 8): 2}),
        (SMALL, {(1, 2, 14): 8, (1, 2, 11): 6, (1, 2, 8): 5, (1, 2, 5): 3, (1, 2, 2): 2}),
    ],
)
def test_theorem_2_1_adds_the_papers_terms(monkeypatch, instance, terms):
    added, table = {}, partition_sum.partitions
    monkeypatch.setattr(partition_sum, "partitions", lambda *asked: added.setdefault(asked, table(*asked)))
    assert (partition_sum.SOLVER.counter(instance), added) == (sum(terms.values()), terms)


def test_the_two_variable_examples():
    assert list(two_variables.solutions(2, 3, 28)) == [(2, 8), (5, 6), (8, 4), (11, 2), (14, 0)]
    assert list(two_variables.solutions(2, 3, 8)) == [(1, 2), (4, 0)]
    assert (two_variables.first_solution(3, 5, 14), two_variables.first_solution(3, 4, 5)) == ((3, 1), None)
    assert list(residue_formula.slices(2, 3, 29, 28)) == [(0, 2, 0, 4)]  # Remark 2.5


def test_the_series_of_remarks_2_6_and_3_4():
    assert coefficient((1, 2, 3), 14) == 24
    assert [coefficient((1, 2), m) for m in (14, 11, 8, 5, 2)] == [8, 6, 5, 3, 2]


def test_example_3_3_finds_its_seventh_solution_with_an_empty_face():
    first, second, third = faces(NUGGETS)
    assert (first, second, len(third)) == ([], [(4, 0, 3), (14, 0, 0)], 5)
    assert combine([(8, 4, 0)], [(11, 2, 0)], [(4, 0, 3)]) == {(1, 2, 3)}
    assert combine_affine.solutions(NUGGETS) == combine_union.solutions(NUGGETS) == {*second, *third, (1, 2, 3)}


@pytest.mark.parametrize(
    ("instance", "sizes"), [(NUGGETS, [5, 0, 0, 2]), (SMALL, [8, 6, 5, 3, 2]), (LAST, [2, 2, 2, 1, 1, 0, 1])]
)
def test_the_slices(instance, sizes):
    for found in (list(exhaustive.solutions(*instance)), list(residue_formula.solutions(*instance))):
        assert ([sum(t[2] == z for t in found) for z in range(len(sizes))], len(found)) == (sizes, sum(sizes))


def test_the_four_steps_on_1_2_3_14():
    _, _, third = sets = faces(SMALL)
    steps = {
        (5, 0, 3): {(1, 5, 1), (3, 4, 1), (5, 3, 1), (7, 2, 1), (9, 1, 1)},
        (8, 0, 2): {(2, 3, 2), (4, 2, 2), (6, 1, 2)},
        (11, 0, 1): {(1, 2, 3), (3, 1, 3)},
        (14, 0, 0): set(),
    }
    assert {s: {t for t in combine([(0, 1, 4)], [s], third) if min(t) > 0} for s in steps} == steps
    assert four_step.solutions(SMALL) == set().union(*sets, *steps.values())


def test_the_last_example_defeats_the_four_steps_but_not_the_conjecture():
    boundary = {(0, 7, 2), (1, 0, 6), (12, 0, 1), (3, 8, 0), (10, 3, 0)}
    assert [next(residue_formula.slices(*c, 72, 71))[1:] for c in ((5, 7), (7, 11), (5, 11))] == [
        (3, 3, 1),
        (7, 2, 0),
        (1, 1, 1),
    ]
    assert list(residue_formula.slices(*LAST))[5] == (5, 6, 3, -1)
    assert four_step.solutions(LAST) == boundary
    assert combine_union.solutions(LAST) == boundary | {(4, 1, 4), (7, 2, 2), (2, 4, 3), (5, 5, 1)}
