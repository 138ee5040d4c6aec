"""Each question gets true verdicts: on one answer, and over a default run."""

import runpy
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

import crossval
from crossval.judging.certificate import Certificate
from crossval.judging.verdicts import judge
from crossval.question import Question
from solvers.independent.extremes import optimum
from solvers.instance import Instance
from solvers.interface import Answer
from tests import plain

NUGGETS = Instance(6, 9, 20, 50)
GAP = Instance(6, 9, 20, 43)
NOTHING = Instance(6, 9, 20, 0)


def verdict(instance, kind, listed=True, **said):
    truth = set(plain.solutions(*instance))
    certificate = (
        Certificate("solutions", len(truth), truth, "") if listed else Certificate("count", len(truth), set(), "")
    )
    return judge(instance, "exact", Answer("whole", **said), certificate, question=Question(kind)).verdict


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize(
    ("instance", "kind", "said", "expected"),
    [
        (NUGGETS, "one", {"solutions": [(5, 0, 1)]}, "agree"),
        (NUGGETS, "one", {"solutions": [(5, 1, 0)]}, "invalid"),
        (NUGGETS, "one", {"solutions": [(5, 0, 1), (9, 9, 9)]}, "invalid"),
        (NUGGETS, "one", {"solvable": False}, "wrong-answer"),
        (NUGGETS, "one", {"solvable": True}, "error"),
        (NUGGETS, "one", {"solutions": [(5, 0, 1)], "solvable": False}, "error"),
        (NUGGETS, "one", {"solutions": [], "foreign_coins": (50,)}, "invalid"),
        (GAP, "one", {"solvable": False}, "agree"),
        (GAP, "one", {}, "error"),
        (NUGGETS, "solvable", {"solvable": True}, "agree"),
        (NUGGETS, "solvable", {"solvable": False}, "wrong-answer"),
        (GAP, "solvable", {"solvable": True}, "wrong-answer"),
        (NOTHING, "solvable", {"solvable": False}, "wrong-answer"),
        (NUGGETS, "fewest", {"coins": 5}, "agree"),
        (NUGGETS, "fewest", {"coins": 6}, "wrong-answer"),
        (NUGGETS, "fewest", {"coins": 4}, "wrong-answer"),
        (NUGGETS, "fewest", {"solutions": [(2, 2, 1)]}, "agree"),
        (NUGGETS, "fewest", {"solutions": [(5, 0, 1)]}, "wrong-answer"),
        (NUGGETS, "fewest", {"coins": 5, "solutions": [(5, 0, 1)]}, "wrong-answer"),
        (NUGGETS, "fewest", {"solvable": True}, "error"),
        (GAP, "fewest", {"coins": 0}, "wrong-answer"),
        (NOTHING, "fewest", {"coins": 0}, "agree"),
        (NOTHING, "most", {"solvable": False}, "wrong-answer"),
        (NUGGETS, "most", {"coins": 6}, "agree"),
        (NUGGETS, "most", {"coins": 5}, "wrong-answer"),
    ],
)
def test_the_verdict_on_one_answer(instance, kind, said, expected, listed):
    assert verdict(instance, kind, listed, **said) == expected


def test_nothing_agrees_without_the_truth():
    unknown = Certificate(None, None, set(), "no count")
    for said in (Answer("whole", solvable=True), Answer("whole", solvable=False)):
        assert judge(NUGGETS, "exact", said, unknown, question=Question("solvable")).verdict == "unverified"
    vast = Instance(100_003, 100_019, 100_043, 10**15)
    counted = Certificate("count", crossval.count(*vast), set(), "")
    result = judge(vast, "exact", Answer("whole", coins=10**10), counted, question=Question("fewest"))
    assert (result.verdict, "the fewest coins are not known" in result.message) == ("skipped", True)


@given(st.lists(st.integers(1, 9), min_size=2, max_size=4), st.integers(0, 110), st.sampled_from([1, 1, 7]))
def test_the_table_of_extremes_equals_plain_search(coins, n, factor):
    instance = Instance(*(coin * factor for coin in coins), n)
    sizes = [sum(point) for point in plain.solutions(*instance)]
    assert optimum(instance, fewest=True) == min(sizes, default=None)
    assert optimum(instance, fewest=False) == max(sizes, default=None)


SOLVERS = """
import crossval

def listed(coins, n):
    return crossval.solution_array(coins, n)

def one(coins, n):
    found = listed(coins, n)
    return tuple(found[-1]) if len(found) else None

def one_without_the_first_coin(coins, n):
    return next((tuple(point) for point in listed(coins, n) if point[0] == 0), None)

def solvable(coins, n):
    return crossval.count(coins, n) > 0

def solvable_by_gcd(coins, n):
    import math
    return n % math.gcd(*coins) == 0

def fewest(coins, n):
    found = listed(coins, n)
    return int(found.sum(axis=1).min()) if len(found) else -1

def greedy(coins, n):
    used = 0
    for coin in sorted(coins, reverse=True):
        used, n = used + n // coin, n % coin
    return -1 if n else used

def most(coins, n):
    found = listed(coins, n)
    return int(found.sum(axis=1).max()) if len(found) else float("-inf")

def most_by_the_least_coin(coins, n):
    return n // min(coins) if solvable(coins, n) else None

def as_coins(coins, n):
    if n > 100:
        raise crossval.OutOfRange("long lists")
    return [[c for c, times in zip(coins, point) for _ in range(times)] for point in listed(coins, n)]

def as_coins_in_both_orders(coins, n):
    return [order for used in as_coins(coins, n) for order in {tuple(used), tuple(used[::-1])}]

def modular(coins, n):
    return crossval.count(coins, n) % (10**9 + 7)

def another_modulus(coins, n):
    return crossval.count(coins, n) % (10**9 + 9)
"""


ARGUMENTS = {
    **{f"--question {kind}": {"question": kind} for kind in ("one", "solvable", "fewest", "most")},
    "--coin-lists": {"coin_lists": True},
    "--modulo 10^9+7": {"modulo": 10**9 + 7},
}


def plugins(*names):
    return [word for name in names for word in ("--plugin", f"mine.py:{name}(coefficients, n)")]


@pytest.mark.parametrize(
    ("flags", "right", "faulty", "fault", "smallest"),
    [
        ("--question one", "one", "one_without_the_first_coin", "wrong-answer", [1, 2, 2, 1]),
        ("--question solvable", "solvable", "solvable_by_gcd", "wrong-answer", [2, 2, 3, 1]),
        ("--question fewest", "fewest", "greedy", "wrong-answer", [2, 2, 3, 4]),
        ("--question most", "most", "most_by_the_least_coin", "wrong-answer", [2, 2, 5, 5]),
        ("--coin-lists", "as_coins", "as_coins_in_both_orders", "duplicate", [1, 2, 3, 3]),
        ("--modulo 10^9+7", "modular", "another_modulus", "wrong-count", [1, 1, 1, 44720]),
    ],
)
def test_a_default_run_passes_a_right_solver_and_shrinks_a_planted_fault(cli, flags, right, faulty, fault, smallest):
    # All of a default run's instances are asked in this process, which is quicker; a part of them go through a run.
    functions = runpy.run_path(str(cli.write("mine.py", SOLVERS)))
    crossval.assert_solver(functions[right], **ARGUMENTS[flags])
    with pytest.raises(AssertionError, match=fault):
        crossval.assert_solver(functions[faulty], **ARGUMENTS[flags])
    part = ("--family", "counts") if "--modulo" in flags else ("--instances", 34)
    summary = cli.json("run", *part, *plugins(right, faulty), *flags.split(), "--out", "out", code=1)
    assert summary["standing"] == {right: "holds", faulty: "broken"}
    (finding,) = summary["findings"]
    assert (finding["verdict"], finding["smallest"], summary["hints"]) == (fault, smallest, {})
    assert flags in finding["command"].replace("'", "")
    assert cli.json(*shlex.split(finding["command"])[1:], code=1)["results"][faulty]["verdict"] == fault
    assert cli.json("replay", "out", code=1)["findings"][0]["state"] == "reproduced"
    for page in ("report.md", "report.html"):
        assert "Asked for: " in (cli.folder / "out" / page).read_text(encoding="utf-8")


def test_a_greedy_choice_that_always_pays_is_shrunk_to_the_textbook_case():
    def greedy(coins, amount):
        if 1 not in coins:
            raise crossval.OutOfRange("it needs a coin of 1")
        used = 0
        for coin in sorted(coins, reverse=True):
            used, amount = used + amount // coin, amount % coin
        return used

    with pytest.raises(AssertionError, match=r"greedy\(1, 3, 4, 6\).*it says 3 coins, but the fewest is 2"):
        crossval.assert_solver(greedy, question="fewest")


@pytest.mark.parametrize(
    ("instance", "printed", "flags", "twin"),
    [
        ("6 9 20 35", "6+9+20", "--coin-lists", "6+9+9"),
        ("6 9 20 50", "5", "--question fewest", "6"),
        ("6 9 20 50", "6", "--question most", "5"),
        ("6 9 20 50", "5 0 1", "--question one", "5 1 0"),
        ("6 9 20 50", "YES", "--question solvable", "NO"),
        ("6 9 20 43", "NO", "--question solvable", "YES"),
        ("1 1 1 44957", "10633354", "--modulo 10^9+7", "10633355"),
    ],
)
def test_a_programs_answer_agrees_under_its_question_and_a_wrong_twin_does_not(cli, instance, printed, flags, twin):
    compare = ("compare", *instance.split(), *flags.split(), "--command")
    assert cli.json(*compare, f"echo {printed}")["results"]["command"]["verdict"] == "agree"
    assert cli.json(*compare, f"echo {twin}", code=1)["results"]["command"]["verdict"] != "error"


def test_the_question_is_kept_on_resuming_and_cannot_be_changed(cli):
    cli.write("mine.py", SOLVERS)
    cli("run", "--instances", 9, *plugins("fewest"), "--question", "fewest", "--assume", "positive", "--out", "out")
    resume = ("run", "--resume", "--out", "out")
    for same in ((), plugins("fewest"), ("--question", "fewest", "--assume", "positive")):
        assert cli.json(*resume, *same)["settings"]["question"] == "fewest"
    assert "--question was fewest, and is now most" in cli.refuses(*resume, "--question", "most")
    assert "--assume was positive, and is now distinct" in cli.refuses(*resume, "--assume", "distinct")
    assert "--modulo was not given" in cli.refuses(*resume, "--modulo", 7)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--question least --command true", "unknown question"),
        ("--question one", "describes your own solver"),
        ("--modulo 7 --solver cpsat", "describes your own solver"),
        ("--modulo 1 --command true", "at least 2"),
        ("--modulo 7 --question one --command true", "cannot go with --question one"),
        ("--sound --question fewest --command true", "sound"),
        ("--assume sorted --command true", "unknown assumption"),
        ("--assume ascending --assume descending", "cannot go with"),
    ],
)
def test_terms_that_cannot_work_are_refused(cli, flags, said):
    assert said in cli.refuses("compare", 6, 9, 20, 50, *flags.split())
    assert said in cli.refuses("run", *flags.split(), "--out", "out")
    assert not (cli.folder / "out").exists()
