"""The strict reading for every n: Theorem 6 of docs/mathematics.md, and what `exceptions` makes of it."""

from itertools import product
from math import gcd

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import crossval
from crossval.conjecture.classes import Classes
from crossval.conjecture.strict_reading import StrictReading
from tests import plain


def strict_exceptions(*c):
    return crossval.exceptions(*c, reading="faces")


def fails_as_stated(found, n):
    if n < found["threshold"]:
        return n in found["below_threshold"]
    return n % found["period"] in found["residues"]


def fails_by_search(c, n):
    return any(not triples and 0 not in t for t, triples in plain.witnesses((*c, n), "faces").items())


def fails_by_coverage(c, n):
    return bool(crossval.coverage(*c, n, reading="faces").uncovered)


@pytest.mark.parametrize(
    ("c", "start", "holds"),
    [
        ((2, 3, 5), 0, lambda n: n <= 9 or n in (11, 13)),
        ((3, 2, 5), 0, lambda n: n <= 9 or n in (11, 14)),
        ((5, 7, 11), 47, lambda n: n == 47),
        ((1, 2, 3), 0, lambda n: n < 7 or n % 3 != 1),
        ((6, 9, 20), 73, lambda n: n % 60 in (0, 18)),
    ],
)
def test_the_table_of_the_manual(c, start, holds):
    found = strict_exceptions(*c)
    assert [n for n in range(start, 1000) if fails_as_stated(found, n) == holds(n)] == []


@settings(max_examples=80)
@given(st.tuples(*[st.integers(1, 10)] * 3), st.sampled_from([1, 1, 1, 2, 3]))
@example((6, 10, 15), 1)
@example((1, 1, 1), 2)
@example((1, 2, 2), 1)
@example((2, 1, 2), 1)
@example((3, 1, 7), 1)
@example((7, 2, 6), 1)
def test_every_n_to_beyond_the_bound_equals_plain_search(c, common):
    c = [common * value for value in c]
    found = strict_exceptions(*c)
    truth = [fails_by_search(c, n) for n in range(found["bound"] + 2 * found["period"] + 8)]
    assert [fails_as_stated(found, n) for n in range(len(truth))] == truth
    assert found["first"] == (truth.index(True) if any(truth) else None)
    assert found["finite"] == (not any(truth))
    if threshold := found["threshold"]:  # it is the least
        assert truth[threshold - 1] != ((threshold - 1) % found["period"] in found["residues"])


@settings(max_examples=100)
@given(st.tuples(*[st.integers(1, 150)] * 3), st.data())
def test_larger_coefficients_equal_coverage(c, data):
    found = strict_exceptions(*c)
    for n in (found["threshold"], max(0, found["threshold"] - 1), data.draw(st.integers(0, found["bound"] + 50))):
        assert fails_as_stated(found, n) == fails_by_coverage(c, n)


def test_it_holds_for_every_n_just_where_the_theorem_says():
    for p, q, l in product(range(1, 7), repeat=3):
        if gcd(p, q, l) == 1:
            assert strict_exceptions(p, q, l)["finite"] == ({p, l} == {1} or ({p, l} == {1, 2} and q % 2 == 1))


@given(st.tuples(*[st.sampled_from([1, 2, 3, 11, 13, 100_003])] * 3), st.tuples(*[st.sampled_from([1, 2, 5, 7])] * 3))
def test_it_decides_no_more_n_than_the_union_reading(reduced, gcds):
    """So it takes all coefficients above 1 that the union reading takes."""
    (p, q, l), (g1, g2, g3) = reduced, gcds
    c = p * g2 * g3, q * g1 * g3, l * g1 * g2
    assume(gcd(*c) == 1 and 1 not in c)
    faces, union = StrictReading(c), Classes(c)
    assert max(faces.bound - faces.start, faces.period) <= union.bound + 1 + union.period


def test_huge_numbers_with_a_short_answer():
    q = 10**50
    assert strict_exceptions(2, q + 1, 1)["exceptions"] == []
    assert strict_exceptions(2 * q, 3 * q, 5 * q)["below_threshold"] == [10 * q, 12 * q]
    for c in [(1, q, 7), (1, q, 2), (6, q, 1)]:
        found = strict_exceptions(*c)
        for n in range(q - 3, q + 30):
            witnesses = [crossval.explain(*c, n, t, reading="faces")["witnesses"] for t in with_y_of_1(c, n)]
            assert fails_as_stated(found, n) == (0 in witnesses)


def with_y_of_1(c, n):
    p, q, l = c
    return [(x, 1, z) for x, z in plain.solutions(p, l, n - q) if x > 0 and z > 0]


@pytest.mark.parametrize(
    "c", [(1, 2, 10**40 + 1), (10**9, 1, 10**9 + 1), (10**6, 10**6 + 1, 10**6 + 3), (2, 10**9 + 1, 3)]
)
def test_an_answer_past_the_limit_is_refused(cli, c):
    assert "the limit is 30,000,000" in cli.refuses("exceptions", *c, "--reading", "faces")


def test_an_unknown_reading_is_refused():
    with pytest.raises(crossval.InputError, match="union or strict"):
        crossval.exceptions(2, 3, 5, reading="printed")


@pytest.mark.parametrize(
    ("c", "sentence"),
    [
        ((2, 3, 5), "From n = 14 on, it fails for every n."),
        ((4, 6, 10), "it fails for every multiple of 2."),
        ((6, 9, 20), "it fails for every n, unless n modulo 60 is 0 or 18."),
        ((12, 18, 40), "it fails for every multiple of 2, unless n modulo 120 is 0 or 36."),
        ((1, 1, 5), "unless n modulo 5 is 0 or 1."),
        ((1, 10**30 + 3, 5), "unless n modulo 5 is 0 or 3."),
        ((1, 4, 5), "unless n modulo 5 is 0 or 4."),
        ((1, 3, 2), "holds for every n."),
    ],
)
def test_the_terminal_the_page_and_the_json(cli, c, sentence):
    text = cli("exceptions", *c, "--reading", "faces", "--html", "strip.html").stdout
    page = (cli.folder / "strip.html").read_text(encoding="utf-8")
    for shown in (text, page):
        assert sentence in shown
        assert "strict reading" in shown
        assert "examples use the wider union reading" in shown
    assert "--reading strict</code>" in page
    found = cli.json("exceptions", *c, "--reading", "faces")
    assert found == strict_exceptions(*c)
    assert found.keys() == crossval.exceptions(*c).keys()
