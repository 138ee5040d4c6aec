import pytest
from hypothesis import find, given

import crossval
from benchmarks import faulty_solvers
from tests import plain


def test_a_right_solver_passes():
    assert crossval.assert_solver(plain.solutions, examples=100, max_n=60) is None


def test_a_wrong_solver_fails_with_the_shrunk_case():
    with pytest.raises(AssertionError, match=r"no_gcd_of_all\(2, 2, 2, 2\): wrong-count: it counts 2, but there are 3"):
        crossval.assert_solver(faulty_solvers.no_gcd_of_all)


def test_missing_is_allowed_only_to_a_sound_solver():
    crossval.assert_solver(faulty_solvers.z_stops_short, sound=True, examples=50, max_n=60)
    with pytest.raises(AssertionError, match=r"missing \[\(0, 0, 0\)\]"):
        crossval.assert_solver(faulty_solvers.z_stops_short, examples=50)


def test_a_solver_that_always_declines_does_not_pass():
    def declines(p, q, l, n):
        raise crossval.OutOfRange

    with pytest.raises(AssertionError, match="not judged"):
        crossval.assert_solver(declines, examples=5)


@given(crossval.instances(max_coefficient=9, max_n=50))
def test_the_strategy_keeps_its_bounds(instance):
    assert 1 <= min(instance[:3]) <= max(instance[:3]) <= 9
    assert 0 <= instance[3] <= 50


def test_the_strategy_shrinks():
    assert find(crossval.instances(), lambda instance: crossval.count(*instance) > 2) == (1, 1, 1, 1)


def test_the_strategy_reaches_solvable_instances_beyond_64_bits():
    assert find(crossval.instances(), lambda instance: instance[3] > 2**64 and crossval.count(*instance)).n > 2**64
