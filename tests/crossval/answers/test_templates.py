"""Where a template's count ends, how long matching takes, and advice that works on the whole output."""

import re
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossval.answers.read_flag import Template
from crossval.answers.statements import Unreadable
from solvers.instance import Instance
from tests.crossval.answers.printed import read, refusal, verdict

THIRTY = Instance(3, 5, 7, 30)
"""It has 7 solutions."""


@pytest.mark.parametrize(
    ("line", "template"),
    [
        ("7 120 ms", "{count} {}"),
        ("7 120 ms", "{count}{}"),
        ("7 120.5 ms", "{count} {}"),
        ("7\t120\tms", "{count} {}"),
        ("7\t120\tleft", "{count}\t{}"),
        ("7    120 left", "{count} {}"),
        ("7, 120, left", "{count}, {}"),
        ("7,12,left", "{count},{}"),
        ("7;120;left", "{count};{}"),
        ("7 120 left", "{count} {} left"),
        ("ways: 7 120 ms", "ways: {count} {}"),
    ],
)
def test_a_count_does_not_swallow_the_next_column(line, template):
    assert verdict(line, THIRTY, templates=[template]) == "agree"
    assert verdict(line.replace("7", "8"), THIRTY, templates=[template]) == "wrong-count"


@pytest.mark.parametrize(("line", "template"), [("7,120,ms", "{count},{}"), ("7 120 left", "{count} {}")])
def test_a_count_that_may_end_at_two_points_is_refused(line, template):
    with pytest.raises(Unreadable, match=r"may be 7 or 7[ ,]120"):
        read(line, THIRTY, templates=[template])


@pytest.mark.parametrize(
    ("line", "template"),
    [("7 120 ways", "{count} ways"), ("7,120 ways", "{count}{}"), ("7,120 300 ms", "{count} {}"), ("7 120", "{count}")],
)
def test_marked_thousands_are_read_where_nothing_else_fits(line, template):
    assert read(line, THIRTY, templates=[template]).count == 7120


@pytest.mark.parametrize("row", ["12 " * 60, "123 " * 100_000, "1" * 300_000, "1,234" * 60_000], ids=len)
@pytest.mark.parametrize("template", ["{} {} {} {} {} {} {count}", "{}{}{}{count}", "{count} {} {} {} {} {} {x}"])
def test_a_long_row_that_does_not_fit_is_ignored(row, template):
    """With backtracking this would not end."""
    assert Template(template).matches(row + "end") == []
    assert Template(template).matches("1 2 3 4 5 6 7") != []


@given(
    st.lists(st.sampled_from(["{}", "{x}", "a", "b", ":", " "]), max_size=6),
    st.lists(st.sampled_from(["a", "b", ":", " 1 ", " 23 ", " "]), max_size=8),
)
def test_matching_without_backtracking_finds_what_backtracking_finds(pieces, words):
    text, line = (" ".join("".join(parts).split()) for parts in ([*pieces, ":{y}"], [*words, ":5"]))
    plain = re.sub(r"\{[xy]\}", r"(?<!\\d)(\\d+)(?!\\d)", text.replace("{}", ".*?"))
    found = re.fullmatch(plain, line) or re.fullmatch(plain, f" {line}")
    matches = [tuple(value for _, value in values) for values in Template(text).matches(line)]
    assert matches == ([found.groups()] if found else [])


TABLE = [1, 0, 0, 1, 0, 1, 1, 1, 1, 1, 2]


def advised(output, templates):
    """The advice, and the templates of a user who follows it."""
    advice = refusal(output, THIRTY, templates=templates)
    verb, flags = re.search(r"(add|use only) (--read '[^']*')", advice).groups()
    return advice, [*(templates if verb == "add" else []), shlex.split(flags)[1]]


@pytest.mark.parametrize("templates", [[], ["{count}"]])
def test_a_table_that_looks_like_the_answer_is_met_by_a_label(templates):
    table = "".join(f"{ways}\n" for ways in TABLE)
    assert "a distinct label" in refusal(table + "7", THIRTY, templates=templates)
    followed = ["answer: {count}"]
    assert verdict(table + "answer: 7", THIRTY, templates=followed) == "agree"
    assert verdict(table + "answer: 8", THIRTY, templates=followed) == "wrong-count"


@pytest.mark.parametrize(
    ("row", "last", "templates"),
    [("{ways}", "Ways: 7", ["{count}"]), ("{ways}", "Ways: 7", []), ("dp[{n}] = {ways}", "7", [])],
)
def test_a_table_before_an_answer_of_another_form_is_met_by_a_template(row, last, templates):
    table = "".join(row.format(n=n, ways=ways) + "\n" for n, ways in enumerate(TABLE))
    _, followed = advised(table + last, templates)
    assert verdict(table + last, THIRTY, templates=followed) == "agree"
    assert verdict(table + last.replace("7", "8"), THIRTY, templates=followed) == "wrong-count"
