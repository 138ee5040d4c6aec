"""What a function returns, read under each question."""

import math
import sys
from collections import Counter, namedtuple
from dataclasses import dataclass
from itertools import repeat

import numpy as np
import pandas as pd
import pytest

from crossval.answers.function_result import Unreadable, read_result
from crossval.question import Question
from solvers.instance import Instance
from solvers.interface import Answer

FIFTY = Instance(6, 9, 20, 50)
ZERO = Instance(6, 9, 20, 0)
TWO = [(2, 2, 1), (5, 0, 1)]
SINGLE = ("one", "solvable", "fewest", "most")


@dataclass
class Point:
    z: int
    y: int
    x: int


def read(value, kind="all", coin_lists=False, instance=FIFTY, unknowns=()):
    return read_result(value, instance, 99, Question(kind, coin_lists), unknowns)


@pytest.mark.parametrize("kind", SINGLE)
@pytest.mark.parametrize("coin_lists", [False, True])
def test_the_spellings_of_none(kind, coin_lists):
    spellings = [None, -1, math.inf, -math.inf, np.inf, False, np.False_, "NO", "impossible", "No solution.", "-1"]
    spellings += [[], (), {}, set(), iter([]), np.array([]), [-1], (-1, -1, -1), (None, None, None), (None, None)]
    spellings += [(False, None), (-1, []), (math.inf, None), (None, -1), (0, [])]
    for value in spellings:
        answer = read(value, kind, coin_lists)
        assert (answer.status, answer.solvable, answer.solutions, answer.coins) == ("whole", False, None, None), value


@pytest.mark.parametrize("kind", ["fewest", "most"])
def test_a_number_is_the_coins_unless_it_is_a_sentinel(kind):
    for number in (5, np.int8(5), 5.0, 0, 50, 52, -2):
        assert read(number, kind) == Answer("whole", coins=int(number))
    for sentinel in (51, 9999, 2**31 - 1, sys.maxsize, 1e9, 1e300):
        assert read(sentinel, kind).solvable is False
    assert read(2**31 - 1, kind, instance=Instance(1, 1, 2**31 - 1)).coins == 2**31 - 1
    assert read(0, kind, instance=ZERO).coins == 0


def test_an_overflowed_infinity_is_no_word_that_there_is_none():
    assert read(-(2**31), "fewest").coins == -(2**31)
    assert read(-(2**31), "most").solvable is False


def test_yes_and_no():
    assert {read(value, "solvable").solvable for value in (True, np.True_, 1, "YES", "possible")} == {True}
    assert read(0, "solvable").solvable is False


@pytest.mark.parametrize("kind", SINGLE)
def test_one_solution_in_any_form(kind):
    named = {"z": 1, "y": 2, "x": 2}
    forms = [(2, 2, 1), [[2, 2, 1]], np.array([2, 2, 1]), iter([2, 2, 1]), iter([(2, 2, 1)]), named, Point(**named)]
    forms += [pd.Series(named), namedtuple("Named", named)(**named), (5, [2, 2, 1]), ((2, 2, 1), 5), (True, named)]
    for value in forms:
        answer = read(value, kind)
        assert (answer.solutions, answer.count) == ([(2, 2, 1)], None), value
    assert read(TWO, kind).solutions == TWO


def test_a_pair_keeps_its_number():
    assert read((4, [2, 2, 1]), "fewest") == Answer("whole", solutions=[(2, 2, 1)], coins=4)


@pytest.mark.parametrize(
    ("value", "kind"),
    [
        *((value, "one") for value in (True, 0, 5, (2, 2), {1, 2, 3}, (4, (2, 2, 1)), (2.0, 2.0, 1.0), "oops")),
        *((value, "solvable") for value in (2, 0.5, math.nan, "perhaps", (False, (2, 2, 1)), (True, []))),
        *((value, "fewest") for value in (True, 5.5, math.nan, (-1, (2, 2, 1)), (5, []), "no solution yet", b"5")),
        *((value, "all") for value in (None, True, math.inf, 2.0, "impossible", (2, 2, 1))),
    ],
    ids=str,
)
def test_what_is_in_doubt_is_refused(value, kind):
    with pytest.raises(Unreadable):
        read(value, kind)


def test_lists_of_coins():
    for value in ([20, 6, 9, 9, 6], "6+6+9+9+20", "20 9 9 6 6", Counter({6: 2, 9: 2, 20: 1}), {"x": 2, "y": 2, "z": 1}):
        assert read(value, "one", coin_lists=True).solutions == [(2, 2, 1)]
        assert read([value, [6] * 5 + [20]], coin_lists=True).solutions == TWO
    foreign = read([[25, 25], [6, 6, 9, 9, 20]], coin_lists=True)
    assert (foreign.solutions, foreign.foreign_coins) == ([(2, 2, 1)], (25,))
    assert read(repeat([25, 25]), coin_lists=True).status == "partial"


def test_the_empty_list_of_coins_pays_zero():
    assert read([], "fewest", True, ZERO).solutions == read((0, []), "fewest", True, ZERO).solutions == [(0, 0, 0)]
    assert read([[]], "all", True, ZERO).solutions == [(0, 0, 0)]
    assert read([], "all", True, ZERO).solutions == []
    assert read([], "one", False, ZERO).solvable is False


def test_lists_of_coins_are_hinted_at_by_asking_again(cli):
    values = {"many": "[[6, 6, 9, 9, 20], [6] * 5 + [20]]", "one": "[6, 6, 9, 9, 20]", "mapping": "{6: 5, 20: 1}"}
    cli.write("mine.py", "\n".join(f"def {name}(p, q, l, n): return {value}" for name, value in values.items()))
    flags = [word for name in values for word in ("--plugin", f"mine.py:{name}")]
    results = cli.json("compare", 6, 9, 20, 50, *flags, code=1)["results"]
    assert {name: result["hint"]["flags"][-1] for name, result in results.items()} == dict.fromkeys(
        values, "--coin-lists"
    )


def test_names_bind_values():
    table = pd.DataFrame({"z": [1, 1], "y": [2, 0], "x": [2, 5]})
    assert read(table).solutions == read(row for _, row in table.iterrows()).solutions == TWO
    assert read(table.to_records(index=False)).solutions == read(table.to_records(index=False), "one").solutions == TWO
    assert read([pd.Series([2, 2, 1])]).solutions == [(2, 2, 1)]
    own = [{"w": 0, "x": 0, "y": 1, "z": 0}]
    assert read(own, instance=Instance(2, 3, 5, 7, 3), unknowns=tuple("xyzw")).solutions == [(0, 1, 0, 0)]
    assert read([{"x": 1, "y": 2, "z": 3}], unknowns=tuple("zyx")).solutions == [(3, 2, 1)]
    with pytest.raises(Unreadable):
        read([{"a": 2, "b": 2, "c": 1}], unknowns=tuple("bcd"))


@pytest.mark.parametrize("buffer", [[0, 0, 0], np.zeros(3, dtype=int)])
def test_a_solution_that_is_changed_after_it_was_yielded_earns_a_warning(buffer):
    def generate(give):
        for solution in TWO:
            buffer[:] = solution
            yield give(buffer)

    reused, copied = read(generate(lambda same: same)), read(generate(list))
    assert reused.solutions == copied.solutions == TWO
    assert "yield a copy" in reused.warning
    assert copied.warning == ""
    assert "yield a copy" in read((True, generate(lambda same: same)), "one").warning


def test_each_kind_of_mistake_has_one_signature_whatever_the_instance():
    mistakes = [
        lambda n: None,
        lambda n: [n],
        lambda n: float(n),
        lambda n: str(n),
        lambda n: [(n, 0)],
        lambda n: [(0, n / 2, 0)],
        lambda n: [{"u": n}],
    ]
    signatures = []
    for mistake in mistakes:
        of_this_one = set()
        for n in (0, 6, 50):  # [6] is also a list of coins
            with pytest.raises(Unreadable) as raised:
                read_result(mistake(n), Instance(6, 9, 20, n), 9)
            of_this_one.add(raised.value.answer.signature)
        signatures += of_this_one
    assert len(signatures) == len(set(signatures)) == len(mistakes)


def test_two_mistakes_are_two_findings(cli):
    cli.write("mine.py", "def mine(p, q, l, n): return None if n % 2 else [n]\ndef right(p, q, l, n): return 1")
    flags = ("--plugin", "mine.py:mine", "--plugin", "mine.py:right")
    summary = cli.json("run", "--input", "-", *flags, stdin="2 3 5 0\n2 3 5 2\n2 3 5 3\n2 3 5 4", code=1)
    found = {each["message"].split()[1]: each["occurrences"] for each in summary["findings"]}
    assert (found, summary["standing"]["right"]) == ({"None,": 1, "[0],": 3}, "holds")
