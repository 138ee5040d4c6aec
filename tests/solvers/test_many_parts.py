"""The paper's methods that take any number of variables, far beyond three."""

from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.instance import Instance
from solvers.paper import exhaustive, generating_function


def by_table(parts, n):
    ways = [1] + [0] * n
    for part in parts:
        for total in range(part, n + 1):
            ways[total] += ways[total - part]
    return ways[n]


@settings(max_examples=25)
@given(st.lists(st.integers(1, 12), min_size=2, max_size=150), st.integers(0, 300))
def test_the_series_in_words_carries_before_any_word_overflows(parts, n):
    assert generating_function._with_numpy(parts, n) == by_table(parts, n)


def test_the_series_takes_more_odd_parts_than_a_word_has_bits():
    assert generating_function._with_numpy([1] * 200, 150) == by_table([1] * 200, 150)
    partitions_of_1000 = Instance(*range(1, 1001), 1000)
    assert generating_function.SOLVER.counter(partitions_of_1000) == 24061467864032622473692149727991


def test_the_exhaustive_method_takes_a_thousand_variables():
    instance = Instance(*range(1, 1001), 6)
    found = set(exhaustive.SOLVER.lister(instance))
    assert len(found) == 11
    assert all(map(instance.solved_by, found))
