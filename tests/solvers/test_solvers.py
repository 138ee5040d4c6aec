from itertools import permutations, product
from math import gcd

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from solvers import registry
from solvers.independent import cpsat, floor_sum, plain_search
from solvers.instance import Instance
from solvers.paper import combine_affine, generating_function, partition_sum
from solvers.paper.faces import faces
from tests import plain
from tests.known import COMBINERS, KNOWN

EXACT = [name for name in registry.NAMES if name not in COMBINERS]
IN_PROCESS = [name for name in EXACT if name != "cbc"]
"""CBC starts a process for each solution, so it has a smaller property of its own."""
ANSWERS_UP_TO = {"cpsat": 2**26, "generating-function": 2**26, "coin-table": 2**26, "cbc": 100_000}
"""The solvers that may skip an instance of these tests, if it has a larger number. Any other must answer them all."""


def ask(name, instance):
    return registry.load(name).answer(Instance(*instance))


def assert_exact(name, instance, truth):
    solver = registry.load(name)
    if len(truth) > (solver.max_solutions or len(truth)):
        assert ask(name, instance).status in ("partial", "skipped")
        return
    answer = ask(name, instance)
    assert answer.status == "whole"
    assert answer.count == (len(truth) if solver.counter else None)
    assert (answer.solutions and sorted(answer.solutions)) == (truth if solver.lister else None)


def assert_exact_within_range(name, instance, truth):
    if max(instance) <= ANSWERS_UP_TO.get(name, max(instance)) or ask(name, instance).status != "skipped":
        assert_exact(name, instance, truth)


@pytest.mark.parametrize("known", KNOWN, ids=lambda known: str(known.instance))
def test_known_figures(known):
    truth = plain.solutions(*known.instance)
    assert len(truth) == known.solutions
    assert tuple(map(len, faces(Instance(*known.instance)))) == known.face_sizes
    assert tuple(len(ask(name, known.instance).solutions) for name in COMBINERS) == known.found
    for name in EXACT:
        assert_exact_within_range(name, known.instance, truth)


def test_the_promises_are_as_designed():
    assert {name for name in registry.NAMES if registry.load(name).promise == "sound"} == set(COMBINERS)


@pytest.mark.parametrize("name", IN_PROCESS)
@settings(max_examples=60)
@given(instance=plain.small())
def test_exact_solvers_equal_plain_search(name, instance):
    assert_exact(name, instance, plain.solutions(*instance))


@settings(max_examples=25)
@given(plain.small(12, 30) | plain.of_any_length(), st.sampled_from([1, 7]))
def test_cbc_equals_plain_search_or_is_out_of_range(instance, factor):
    truth = plain.solutions(*instance)
    assume(len(truth) <= 8)
    scaled = [factor * value for value in instance]
    if ask("cbc", scaled).status == "skipped":
        assert max(scaled) > 100_000 or instance.k > 3
    else:
        assert_exact("cbc", scaled, truth)


@pytest.mark.parametrize("name", EXACT)
@settings(max_examples=40)
@given(instance=plain.huge())
def test_with_huge_values_a_solver_is_right_or_skips(name, instance):
    assert_exact_within_range(name, instance, plain.solutions(*instance))


@pytest.mark.parametrize("name", COMBINERS)
@given(instance=plain.small() | plain.huge())
def test_sound_solvers_return_a_subset_that_holds_the_boundary(name, instance):
    truth, found = set(plain.solutions(*instance)), ask(name, instance).solutions
    assert len(found) == len(set(found))
    assert {t for t in truth if 0 in t} <= set(found) <= truth


@pytest.mark.parametrize("reading", ["union", "faces"])
@given(instance=plain.with_corners())
def test_combinations_equal_the_cubic_search(reading, instance):
    expected = {t for t, triples in plain.witnesses(instance, reading).items() if triples or 0 in t}
    assert set(ask(f"combine-{reading}", instance).solutions) == expected


@settings(max_examples=50)
@given(plain.small(9, 30))
def test_affine_combinations_equal_the_span_of_each_triple(instance):
    def rank(*vectors):
        pairs = [(a, b) for a in vectors for b in vectors]
        return any(map(any, vectors)) + any(a[i] * b[i - 1] != a[i - 1] * b[i] for a, b in pairs for i in range(3))

    def spanned(t, s1, s2, s3):
        u, v, w = ([a - b for a, b in zip(s, s1, strict=True)] for s in (s2, s3, t))
        return rank(u, v, w) == rank(u, v)

    truth = plain.solutions(*instance)
    pools = [[s for s in truth if 0 in s]] * 3
    expected = {t for t in truth if 0 in t or any(spanned(t, *triple) for triple in product(*pools))}
    assert combine_affine.solutions(instance) == expected


@given(plain.small(9, 60), st.sampled_from(list(permutations(range(3)))))
@example(Instance(2, 3, 4, 12), (0, 1, 2))
def test_four_step_finds_what_the_printed_steps_find_in_any_order_of_the_coefficients(instance, order):
    c = sorted(instance.coefficients)
    assume(c[0] < c[1] < c[2])
    truth = plain.solutions(*c, instance.n)
    sets = [[s for s in truth if s[i] == 0] for i in range(3)]
    found = set(ask("four-step", [*(c[i] for i in order), instance.n]).solutions)
    for start, subtracted, added in (sets, sorted(sets, key=len)):
        least = [s for s in start if sum(s) == min(map(sum, start))]
        for s1, s2, s3 in product(least if len(least) == 1 else [], subtracted, added):
            t = plain.combined(s1, s2, s3)
            assert min(t) <= 0 or tuple(t[i] for i in order) in found


@pytest.mark.parametrize("name", IN_PROCESS)
@settings(max_examples=25)
@given(instance=plain.small(12, 18), order=st.sampled_from(list(permutations(range(3)))), factor=st.integers(2, 50))
def test_permuting_and_scaling(name, instance, order, factor):
    truth = plain.solutions(*instance)
    permuted = sorted(tuple(t[i] for i in order) for t in truth)
    assert_exact_within_range(name, [*(instance[i] for i in order), instance.n], permuted)
    assert_exact_within_range(name, [factor * value for value in instance], truth)
    assert_exact_within_range(name, [*(factor * c for c in instance.coefficients), factor * instance.n + 1], [])


@given(st.integers(1, 15), st.integers(1, 15), st.integers(0, 500))
def test_the_table_counts_two_part_partitions(a, b, n):
    a, b = a // gcd(a, b), b // gcd(a, b)
    assert partition_sum.partitions(a, b, n) == sum((n - a * x) % b == 0 for x in range(n // a + 1))


@given(st.lists(st.integers(1, 40), min_size=1, max_size=3), st.integers(0, 2000))
def test_halving_equals_the_series_term_by_term(parts, n):
    series = [1] + [0] * n
    for part in parts:
        for k in range(part, n + 1):
            series[k] += series[k - part]
    assert generating_function.coefficient(parts, n) == series[n]


@given(st.integers(0, 60), st.integers(-999, 999), st.integers(-999, 999), st.integers(1, 99))
def test_floor_sum_equals_its_loop(terms, slope, offset, divisor):
    assert floor_sum.floor_sum(terms, slope, offset, divisor) == sum(
        (slope * k + offset) // divisor for k in range(terms)
    )


@given(st.tuples(*[st.integers(1, 200)] * 3), st.integers(0, 10**60))
def test_two_counts_agree_on_60_digits(c, n):
    assert floor_sum.count(Instance(*c, n)) == generating_function.coefficient(c, n)


@given(plain.small())
def test_the_arbiter_equals_plain_search(instance):
    assert sorted(plain_search.search(instance)) == plain.solutions(*instance)


@settings(max_examples=60)
@given(plain.small(9, 70), st.integers(1, 6), st.integers(1, 30))
def test_cpsat_boxes_neither_lose_nor_repeat(instance, window, pairs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cpsat, "SOLUTIONS_PER_BOX", window)
        patch.setattr(cpsat, "PAIRS_PER_BOX", pairs)
        assert sorted(cpsat.solutions(instance)) == plain.solutions(*instance)


def test_cpsat_at_the_edges_of_its_range():
    assert ask("cpsat", (10**18, 10**18 - 1, 5 * 10**17, 10**18)).status == "whole"
    assert ask("cpsat", (10**18, 10**18 - 1, 5 * 10**17, 10**18 + 1)).status == "skipped"
    assert ask("cpsat", (12223, 12224, 36674, 89643481)).solutions == []


def test_cbc_declines_where_its_floats_fail():
    answer = ask("cbc", (510367037, 517184232, 777936143, 6666359851))
    assert (answer.status, answer.solutions) == ("skipped", None)
    assert "floating point" in answer.message


@pytest.mark.parametrize("name", registry.NAMES)
def test_on_a_vast_instance_a_solver_is_right_or_skips_with_a_reason(name):
    instance = Instance(10**9 + 7, 10**9 + 9, 10**9 + 21, 10**40)
    answer = registry.load(name).answer(instance, most=3)
    if answer.status == "skipped":
        assert answer.message
    elif answer.count is None:
        assert [instance.solved_by(point) for point in answer.solutions] == [True] * 3
    else:
        assert answer.count == floor_sum.count(instance)
