"""A program's output is accounted for in full: right answers agree however they are spelled, wrong ones never."""

import json
from itertools import permutations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from crossval.answers.function_result import Unreadable
from solvers.instance import Instance
from tests import plain
from tests.crossval.answers.printed import FIFTY, GAP, ROWS, TWO, read, verdict

RIGHT = [
    "[ [ 2, 2, 1 ], [ 5, \n  0, 1 ] ]\n",
    "%3 = List([[2, 2, 1], [5, 0, 1]])",
    "[2, 2, 1; 5, 0, 1]",
    "[[2, 2, 1]~, Vecsmall([5, 0, 1])]",
    "[2 2 1]\n\n[5 0 1]\n",
    "{(2, 2, 1), (5, 0, 1)}",
    "2 2 1\r\n5\t0\t1\r\n",
    "x,y,z\n2,2,1\n5,0,1",
    "2;2;1\n5;0;1",
    "x;y;z\n2;2;1\n5;0;1",
    "x=2 y=2 z=1\nx = 5, y = 0, z = 1",
    "Solver v1.2\nSolution 1: (2, 2, 1)\nSolution 2: (5, 0, 1)\ndone",
    "\x1b[1m2 2 1\x1b[0m\n5 0 1",
    "[z = 1, y = 2, x = 2]\n[y = 0, x = 5, z = 1]",
    "z y x\n1 2 2\n1 0 5",
    "# Z, X, Y\n1,2,2\n1,5,0",
    "| z | y | x |\n|---|---|---|\n| 1 | 2 | 2 |\n| 1 | 0 | 5 |",
    "Solutions (z, y, x):\n(1, 2, 2)\n(1, 0, 5)",
    "(y, x, z) = (2, 2, 1)\n(z, y, x) = (1, 0, 5)",
    "c=1 b=2 a=2\na=5 b=0 c=1\ncount: 2",
    "x3=1 x_2=2 x[1]=2\nx0=5 x1=0 x2=1",
    "Found: (2,2,1)\nFound: (5,0,1)\nFound 2 solutions in 0.01 s.",
    "1. x=2, y=2, z=1\n2. x=5, y=0, z=1",
    "1) 2 2 1\n2) 5 0 1",
    "p q l n: 2 2 1\n5 0 1",
    "Enter p: Enter q: Enter l: Enter n: x=2 y=2 z=1\nx=5 y=0 z=1",
    "p = q = l = n = (2, 2, 1)\n(5, 0, 1)",
    "Enter 4 numbers: 2 2 1\n5 0 1",
    ">>> 2 2 1\n5 0 1\n>>> ",
    "Enter n: 50\n" + ROWS,
    "[(np.int64(2), np.int64(2), np.int64(1)), (5, 0, 1)]",
    "array([[2, 2, 1],\n       [5, 0, 1]], dtype=int32)",
    "x = 2; y = 2; z = 1;\n----------\nx = 5; y = 0; z = 1;\n----------\n==========",
    "x = 2;\ny = 2;\nz = 1;\n----------\nx = 5;\ny = 0;\nz = 1;\n----------\n==========",
    "x = array1d(1..3, [2, 2, 1]);\n----------\nx = [5, 0, 1];\n----------\n==========\n%%%mzn-stat: nodes=3",
    "[{'x': 2, 'y': 2, 'z': 1}, {'z': 1, 'x': 5, 'y': 0}]",
    json.dumps({"solver": "mine 1.0", "instance": list(FIFTY), "count": 2, "solutions": TWO, "time": 0.1}, indent=1),
    json.dumps({"p": 6, "q": 9, "l": 20, "n": 50, "solutions": [dict(zip("xyz", t, strict=True)) for t in TWO]}),
    "Out[1]= {{x -> 2, y -> 2, z -> 1}, {x -> 5, y -> 0,\n>    z -> 1}}",
    "(x == 2 && y == 2 && z == 1) || (x == 5 && y == 0 && z == 1)",
    "(%i1) \n(%o1) [[x = 2,y = 2,z = 1],[x = 5,y = 0,z = 1]]",
    "sat\n(\n (define-fun z () Int\n 1)\n (define-fun x () Int\n 2)\n (define-fun y () Int\n 2)\n)\n"
    "sat\n((x 5)\n (y 0)\n (z 1))\nunsat",
    "Number of solutions found: 2",
    "There are 2 solutions.",
    "2 solutions (0.01 s)",
    "Number of solutions for n = 50: 2",
    "N(6, 9, 20, 50) = 2",
    "p q l n: 2",
]
NOISE = [
    "MySolver v1.2.3",
    "GAP 4.12.1 of 2022-10-20",
    "Python 3.11.7 (main, Dec  4 2023, 18:10:11) [GCC 12.2.0]",
    "Copyright (C) 2000-2022 The Group",
    "amd64 running linux (x86-64/GMP-6.2.1 kernel) 64-bit version",
    "Counter v1.2.0 (2020.01.31)",
    "Counter v1.2.0-rc1 (31.01.2020)",
    "Counter 1.2, built 01/31/2020 (Jan 2020)",
    "Z3 version 4.12.2",
    "Time: 0.003 s",
    "elapsed 12 ms",
    "Done in 1.5e-05 seconds.",
    "real 0m0.004s",
    "[12:30:45] INFO starting with 4 threads",
    "2026-01-05 12:30:45 search started",
    "Seed: 42",
    "Done 100%",
    "Elapsed: 0:00:01.23",
    "Solver :-(",
    "Solving p*x + q*y + l*z = n",
    "Solving {p}x + {q}y + {l}z = {n} with x, y, z >= 0",
    "{p}*x + {q}*y + {l}*z == {n}",
    "p={p} q={q} l={l} n={n}",
    "a = {p}, b = {q}, c = {l}, n = {n}",
    "{p} {q} {l} {n}",
    "Input: ({p}, {q}, {l}, {n})",
    "coins: [{p}, {q}, {l}], amount: {n}",
    "Solutions for n = {n}:",
    "Searching with {p}, {q} and {l} up to {n}",
    "=======",
    "done",
    "",
]


@pytest.mark.parametrize("text", RIGHT)
def test_a_right_answer_agrees_and_its_wrong_twins_do_not(text):
    assert verdict(text) == "agree"
    assert verdict(text.replace("2", "3")) != "agree"
    assert verdict(text + "\n9 9 9") != "agree"


@pytest.mark.parametrize("line", NOISE)
def test_text_without_an_answer_is_ignored(line):
    said, on_gap = (line.format(**instance._asdict()) for instance in (FIFTY, GAP))
    assert verdict(f"{said}\n{ROWS}{said}") == verdict(f"{said}\n2\n{said}") == "agree"
    assert verdict(f"{on_gap}\n{on_gap}", GAP, on_fifty=f"{said}\n{ROWS}{said}") == "agree"


@pytest.mark.parametrize(
    "line",
    [
        "Found 9/9/9",
        "Also 9 9 9",
        "Rejected: (2, 2, 1)",
        "# 9 9 9",
        "Anzahl: 3",
        "x=9",
        "x=9 y=9",
        "x=9 b=9 z=9",
        "x=9 x=9 z=9",
        "u=9 v=9 w=9",
        "x=nan y=nan z=nan",
        "Found 2.0 2.0 1.0",
        "Solution: 9.9.9",
        "x9 y9 z9",
        "Counter v1.2.0 (2020.1.3)",
        "Counter v1.2.0 (2020.01.31) 9",
        "Also found: nine",
        "l q p",
        "[",
        "]",
        "0x9 0x9 0x9",
        "10:11:12",
        "９ ９ ９",
        "nine nine nine",
        "three solutions",
        "There is no way to do it",
        "loop order: z, y, x",
        "n = 49",
        "Solutions for 49:",
        "6x + 9y + 20z = 49",
        "2,002,001",
        "[(), ()]",
        "(9, 9, 9]",
        '{"complete": false}',
        "=====ERROR=====",
        *["2.0 2 1", "1e3", "1/2 2 3", "2 2", "2 2 1 5 0 1", "[[2, 2, 1]", "[7]", "nan 1 2", "1-2 3"],
    ],
)
def test_a_line_that_could_hold_part_of_an_answer_is_quoted_unless_it_is_ignored(line):
    with pytest.raises(Unreadable) as refusal:
        read(ROWS + line)
    assert repr(line) in str(refusal.value)
    answer = read(f"{ROWS}note {line}", ignore=["^note"])
    assert (answer.solutions, answer.ignored) == (TWO, "ignored 1 line(s) because of --ignore")


@pytest.mark.parametrize(
    ("instance", "text", "right"),
    [
        ((2, 3, 5, 2), "z=1 y=0 x=0", "invalid"),
        ((2, 3, 5, 2), "z=0 y=0 x=1", "agree"),
        ((2, 3, 5, 2), "z y x\n1 0 0", "invalid"),
        ((2, 3, 5, 2), "x y z\n1 solution", "missing"),
        ((2, 3, 5, 2), "p q l n: 9 9 9\n1 0 0", "invalid"),
        ((6, 9, 20, 84), "Found: (9,9,9)\n7 solutions", "invalid"),
        (FIFTY, "a=6 b=0 c=1\na=3 b=2 c=1\ncount: 2", "invalid"),
        (FIFTY, ROWS + "(6, 9, 20)", "invalid"),
        (FIFTY, ROWS + "Total: 3", "wrong-count"),
        (FIFTY, ROWS + "no solutions", "error"),
        (FIFTY, "2\n2", "error"),
        (FIFTY, "x=2 y=2\nz=1\nx=5 y=0 z=1", "error"),
        (FIFTY, "x = 2; y = 2; z = 1;\n----------", "unverified"),
        (FIFTY, "2 2 1\nunsat\n5 0 1", "error"),
        (FIFTY, "9" * 5000, "error"),
        (FIFTY, "=====UNSATISFIABLE=====", "missing"),
        ((1, 1, 1, 3), "\n".join("a={} b={} c={}".format(*t) for t in plain.solutions(1, 1, 1, 3)), "agree"),
        ((6, 9, 20, 43), "=====UNKNOWN=====", "unverified"),
        *(((6, 9, 20, 43), text, "error") for text in ("oops", "sat", "solver failed", "None")),
        *(
            ((6, 9, 20, 43), text, "agree")
            for text in ("", "[  ]", "[;]", "List([])", "set()", "{}", "No solutions.", "unsat", "p q l n: ", "x y z")
        ),
        ((6, 9, 20, 43), "=====UNSATISFIABLE=====", "agree"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_verdicts(instance, text, right):
    assert verdict(text, Instance(*instance), on_fifty="p q l n: " + ROWS) == right


def test_a_long_integer_may_go_on_in_the_next_line():
    assert read("12\\\n34").count == 1234


def named(form, between, around="{}", names="xyz"):
    return lambda t, order: around.format(between.join(form.format(names[i], t[i]) for i in order))


SPELLINGS = [
    *(lambda t, _, form=form: form.format(*t) for form in ("{} {} {}", "{},{},{}", "({}, {}, {})", "[{}, {}, {}]")),
    lambda t, _: "Found: ({}, {}, {})".format(*t),
    lambda t, _: "Solution 1: {} {} {}".format(*t),
    named("{}={}", " "),
    named("{} = {}", ", ", "[{}]", "abc"),
    named("{} = {}", "\n"),
    named("{}: {}", ", ", names=["x1", "x2", "x3"]),
    named("'{}': {}", ", ", "{{{}}}"),
    named('"{}": {}', ",\n", "{{\n{}\n}}"),
    named("{} -> {}", ", ", "{{{}}}"),
    named("({} {})", "\n", "({})"),
]
orders = st.sampled_from(list(permutations(range(3))))
spelled = st.tuples(st.sampled_from(SPELLINGS), orders)


def verdict_among_banners(data, instance, rows):
    lines = [spelling(solution, order) for solution, (spelling, order) in rows]
    banners = data.draw(st.lists(st.sampled_from(NOISE), max_size=3))
    for line in banners:
        lines.insert(data.draw(st.integers(0, len(lines))), line.format(**instance._asdict()))
    prompt = data.draw(st.sampled_from(["", "", "p q l n: ", "> "]))
    on_fifty = prompt + ROWS + "\n".join(banners).format(**FIFTY._asdict())
    return verdict(prompt + "\n".join(lines), instance, on_fifty=on_fifty)


@settings(max_examples=300)
@given(plain.small(9, 24), spelled, st.data())
def test_any_spelling_agrees_and_no_change_of_one_solution_does(instance, spelling, data):
    truth = plain.solutions(*instance)
    rows = [(t, spelling) for t in truth]
    assert verdict_among_banners(data, instance, rows) == "agree"

    place = data.draw(st.integers(0, len(rows)))
    dropped = [t for t, _ in rows[place : place + data.draw(st.integers(0, 1))]]
    added = data.draw(st.lists(st.tuples(*[st.integers(-1, 9)] * 3) | st.sampled_from([*truth, (0, 0, 0)]), max_size=1))
    assume(added != dropped)
    rows[place : place + len(dropped)] = [(t, data.draw(spelled)) for t in added]
    assert verdict_among_banners(data, instance, rows) != "agree"


@settings(max_examples=300)
@given(st.text("abxyz :=.,()-/#", max_size=8), st.sampled_from([" ", ", ", "/", "-", "; ", " y=", "|"]), st.data())
def test_three_numbers_in_any_text_never_go_unseen(before, between, data):
    line = before + between.join(map(str, data.draw(st.tuples(*[st.integers(6, 99)] * 3))))
    assert verdict(ROWS + line) != "agree"
