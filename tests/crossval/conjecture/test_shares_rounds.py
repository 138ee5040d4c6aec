"""The rule `rounds` of `shares`, against a plain closure."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossval


def plain_closure(p, q, l, n):
    solutions = {
        (x, y, z) for x, y, z in product(*(range(n // c + 1) for c in (p, q, l))) if p * x + q * y + l * z == n
    }
    found, earlier = {point for point in solutions if 0 in point}, set()
    while found != earlier:
        earlier = found
        sums = {tuple(a - b + c for a, b, c in zip(*three, strict=True)) for three in product(found, repeat=3)}
        found = found | (sums & solutions)
    return found


@settings(max_examples=40, derandomize=True)
@given(st.tuples(*[st.integers(3, 12)] * 3), st.integers(0, 36))
def test_rounds_cover_the_plain_closure(coefficients, n):
    (row,) = crossval.shares(*coefficients, min_n=n, max_n=n, reading="strict", rounds=True)["rows"]
    assert row["covered"]["rounds"] == len(plain_closure(*coefficients, n))


def test_the_n_for_which_rounds_fail(cli):
    def failing(found):
        return [row["n"] for row in found["rows"] if row["covered"]["rounds"] < row["count"]]

    found = cli.json("shares", 2, 3, 5, "--max-n", 45, "--rounds")
    assert failing(found) == [10, 12, 16, 22]
    assert len(found["rows"][0]["covered"]) == 5
    assert "rounds, the conjecture with reuse" in crossval.show(found)
    missed = failing(crossval.shares(5, 7, 11, max_n=250, reading="union", rounds=True))
    assert (len(missed), missed[0], missed[-1]) == (34, 23, 125)


def test_too_many_solutions_are_refused_before_any_work():
    with pytest.raises(crossval.InputError, match=r"shares --rounds.* 50,000"):
        crossval.shares(1, 1, 1, max_n=400, rounds=True, progress=lambda *_: pytest.fail("the work began"))
