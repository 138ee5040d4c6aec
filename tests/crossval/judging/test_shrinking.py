import re
from ast import literal_eval
from itertools import product

import pytest
from hypothesis import given, settings

import crossval
from benchmarks import faults, faulty_solvers
from crossval.campaign.store.rows import sortable
from crossval.judging import shrinking
from crossval.judging.shrinking import shrink
from solvers.instance import Instance, size
from tests import plain


@settings(max_examples=30)
@given(plain.small(40, 400))
def test_the_result_still_fails_and_is_no_larger(start):
    def fails(instance):
        return instance.n % 7 == start.n % 7 and instance.l % 3 == start.l % 3, None

    assert shrink(start, None, fails).instance == (1, 1, start.l % 3 or 3, start.n % 7)


def test_the_budgets_hold(monkeypatch):
    start, calls = Instance(10**200, 10**201, 10**202, 10**203), []
    shrunk = shrink(start, None, lambda instance: (calls.append(instance), None))
    assert shrunk.instance == start
    assert len(calls) == len(set(calls)) <= shrinking.MAX_TRIES + len(shrinking.smallest_instances())
    monkeypatch.setattr(shrinking, "MAX_SECONDS", -1)
    assert shrink(start, None, lambda _: pytest.fail("tried after the deadline")) == (start, False)


@given(plain.small(120, 120) | plain.huge(), plain.small(120, 120) | plain.huge())
def test_the_store_sorts_by_the_same_order(a, b):
    assert (sortable(a) < sortable(b)) == (size(a) < size(b))


BITS_WHEN_SHRUNK = {
    "constant_39_as_printed": 5,
    "fermat_inverse": 5,
    "float_reciprocal": 17,
    "int32_product": 18,
    "float_tolerance": 21,
    "int32_sum": 32,
    "int64_product": 45,
    "float_division": 55,
    "float_bound": 55,
    "int64_input": 65,
}
"""The faults that no coefficients up to 5 show, with a bound on the numbers of a shrunk case. Shrinking is a local
search, so its end depends on where the fault was met."""


def is_wrong(solver, instance, truth):
    try:
        answer = solver(*instance)
        if isinstance(answer, int):
            return answer != len(truth)
        return repr(sorted(answer)) != repr(truth)  # 0.0 is no answer for 0
    except ValueError:
        return True


def least_failing(solver):
    """By plain search over the coefficients up to 5: the least n, then the least sum, then the first."""
    triples = sorted(product(range(1, 6), repeat=3), key=sum)
    instances = ((*triple, n) for n in range(50) for triple in triples)
    return next(instance for instance in instances if is_wrong(solver, instance, plain.solutions(*instance)))


@pytest.mark.parametrize("name", faults.FAULTS)
def test_a_default_runs_instances_catch_each_faulty_variant_and_it_is_shrunk(name, monkeypatch):
    monkeypatch.setattr("crossval.campaign.hint_check.MAX_SECONDS", 0)  # this test does not look at hints
    solver = faults.FAULTS[name]
    with pytest.raises(AssertionError) as raised:
        crossval.assert_solver(solver)
    smallest = literal_eval(re.match(rf"{name}(\(.*?\)): ", str(raised.value))[1])
    assert "not reproduced" not in str(raised.value)
    if name in BITS_WHEN_SHRUNK:
        assert is_wrong(solver, smallest, crossval.solve(*smallest))
        assert max(smallest).bit_length() <= BITS_WHEN_SHRUNK[name]
    else:
        assert smallest == least_failing(solver)


def test_a_run_shrinks_every_finding_of_many_faulty_variants(tmp_path):
    assert len(faults.FAULTS) >= 30
    names = ["z_stops_short", "assumes_coprime", "corners_twice", "order_not_restored", "k_stops_short"]
    summary = crossval.run(plugins=[f"{faulty_solvers.__file__}:{name}" for name in names], instances=17, out=tmp_path)
    assert summary["standing"] == dict.fromkeys(names, "broken")
    for finding in summary["findings"]:
        assert finding["shrinking"] == "finished"
        assert size(Instance(*finding["smallest"])) <= size(Instance(*finding["instance"]))
    for name in names:
        shrunk = [Instance(*finding["smallest"]) for finding in summary["findings"] if finding["solver"] == name]
        assert min(shrunk, key=size) == least_failing(faults.FAULTS[name])
