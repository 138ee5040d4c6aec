"""`assert_solver` gives a hint only after it has tried the function under that hint."""

import pytest

import crossval


def needs_distinct_coins(coins, n):
    return crossval.count(coins, n) if len(set(coins)) == len(coins) else 0


def also_overflows(coins, n):
    return needs_distinct_coins(coins, n) % 256


def also_stops_at_twenty(coins, n):
    return min(needs_distinct_coins(coins, n), 20)


@pytest.mark.parametrize("function", [also_overflows, also_stops_at_twenty])
def test_no_hint_is_given_under_which_the_function_fails_too(function):
    with pytest.raises(AssertionError, match="wrong-count") as raised:
        crossval.assert_solver(function, max_n=200, examples=20)
    assert "assume" not in str(raised.value)
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(function, max_n=200, examples=20, assume=["distinct"])


def test_a_hint_that_cures_the_function_is_given():
    with pytest.raises(AssertionError, match=r"add assume=\['distinct'\]\.$"):
        crossval.assert_solver(needs_distinct_coins, max_n=200, examples=20)
    crossval.assert_solver(needs_distinct_coins, max_n=200, examples=20, assume=["distinct"])
