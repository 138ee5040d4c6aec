"""Lines as people type or paste them: named values, a list beside n, and the items of a list."""

import pytest

from crossval.inputs.decoding import InputWarning
from crossval.inputs.reader import read_bytes
from solvers.instance import InputError

NUGGETS, COINS = (6, 9, 20, 84), (1, 2, 5, 11)
LINES = {
    "p=6 q=9 l=20 n=84": NUGGETS,
    "n = 84; l = 20; q = 9; p = 6": NUGGETS,
    "p: 6, q: 9, r: 20, n: 84": NUGGETS,
    "(a=6, b=9, c=20, target=84)": NUGGETS,
    "coins = [1,2,5], amount = 11": COINS,
    "Input: amount = 11, coins = [1, 2, 5]": COINS,
    "coins[] = {1, 2, 5}, sum = 11": COINS,
    "coins=2,5\tamount=10^6": (2, 5, 10**6),
    "[1,2,5] 11": COINS,
    "[1, 2, 5], 11": COINS,
    "[1.0, 2.0, ５] 11": COINS,
    "{1,2,5} 11": COINS,
    "11 [1 2 5]": COINS,
    "([1, 2, 5], 11),": COINS,
    "[[1, 2, 5], 11]": COINS,
    "6x+9y+20z=84": NUGGETS,
    "6 9 20 84": NUGGETS,
}


def read(text):
    return [entry.instance for entry in read_bytes(text.encode(), "file")]


@pytest.mark.parametrize("marker", ["", "1. ", "12.\t", "2) ", "(3) ", "b) ", "iv. ", "* ", "• ", "\\item "])
def test_each_line_is_read_alone_and_in_a_list(marker):
    for line, instance in LINES.items():
        assert read(f"{marker}{line}\n{marker}{line}") == [instance, instance], line


def test_named_values_may_have_a_label_and_a_count():
    (entry,) = read_bytes(b"label=small change, coins=[1,2,5], amount=11, expected=12", "file")
    assert (entry.instance, entry.label, entry.expected) == (COINS, "small change", 12)


def test_pairs_in_a_json_list_and_numbered_equations_in_a_column():
    assert read("[[[1, 2, 5], 11], [[6, 9, 20], 84]]") == [COINS, NUGGETS]
    assert read("equation\n1. 6x+9y+20z=84") == [NUGGETS]


@pytest.mark.parametrize(
    ("text", "instance", "note"),
    [
        ("[6,9,20,84] 7", (6, 9, 20, 84, 7), "not as an expected count"),
        ("p=6 q=9 l=20 n=84 seed=1", NUGGETS, "'seed'"),
        ("# p=1 q=2 l=5 n=11\n6 9 20 84", NUGGETS, "in comments"),
    ],
)
def test_what_is_assumed_or_ignored_is_noted(text, instance, note):
    with pytest.warns(InputWarning, match=note):
        assert read(text) == [instance]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("p=6 q=9 n=84", "no key l"),
        ("p=6 p=7 q=9 l=20 n=84", "both mean p"),
        ("p=6 q=9 l=20 n=84 117", "thousands or a count"),
        ("p=6 q=9 l=20 n=84 max=3", "could change the equation"),
        ("p=6 q=9 l=20 n=84 anzahl=7", "may be an expected count"),
        ("coins = [2], amount = 3\ncoins = [2, 5], amount = 3", "line 1: .* not 1"),
        ("1 [6,9,20,84]", "n or a row number"),
        ("[1,2,5]\n11", "line 2 .* found 1 value"),
        ("(2) x + 9y = 84", "a coefficient or with an item's number"),
        ("- 6x + 9y = 84", "not -6"),
        ("1.6x + 9y = 84", "not '1.6'"),
        ("84: 6 9 20 30", "found 5 value"),
        ("1. 1 117x + 2y = 5", "thousands or a row number"),
        ("System of equations\n1. x + y = 3\n2. x + 2y = 5", "announces a system"),
        ("x + y = 3, x + 2y = 5", "is a system"),
    ],
)
def test_what_is_in_doubt_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_a_note_that_many_lines_give_cause_for_is_given_once_in_each_run(cli):
    cli.write("lines.txt", "[1,2,5,10] 11\n[1,2,5,10] 12\n")
    for out in ("first", "second"):
        said = cli("run", "--input", "lines.txt", "--solver", "coin-table", "--out", out).stderr
        assert said.count("not as an expected count") == 1
