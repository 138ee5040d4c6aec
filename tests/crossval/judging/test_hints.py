"""A hint names the flag under which a solver is right. It changes no verdict, and a real fault gets none."""

import pytest

import crossval

SOLVERS = """
import math, crossval

def listed(coins, n):
    return crossval.solve(coins, n)

def fewest(coins, n):
    return min(map(sum, listed(coins, n)), default=-1)

def most(coins, n):
    return max(map(sum, listed(coins, n)), default=-1)

def one(coins, n):
    return next(iter(listed(coins, n)), None)

def solvable(coins, n):
    return bool(listed(coins, n))

def as_coins(coins, n):
    return [[c for c, times in zip(coins, point) for _ in range(times)] for point in listed(coins, n)]

def fewest_as_coins(coins, n):
    return min(as_coins(coins, n), key=len, default=None)

def sorts_first(coins, n):
    return listed(sorted(coins), n)

def needs_distinct(coins, n):
    return crossval.count([*set(coins), n + 1], n)

def needs_positive(coins, n):
    return crossval.count(coins, n) if n else 0

def needs_coprime(coins, n):
    return crossval.count([c // math.gcd(*coins) for c in coins], n)

def drops_redundant(coins, n):
    kept = []
    for coin in sorted(coins):
        if not crossval.count([*kept, coin + 1, coin + 1], coin):
            kept.append(coin)
    return crossval.count([*kept, n + 1], n)

def needs_above_one(coins, n):
    assert min(coins) > 1
    return crossval.count(coins, n)

def modular(coins, n):
    return crossval.count(coins, n) % (10**9 + 7)

def one_too_many(coins, n):
    return crossval.count(coins, n) + 1

def loses_the_last(coins, n):
    return listed(coins, n)[:-1]

def wrong_at_seven(coins, n):
    return crossval.count(coins, n) + (n % 7 == 6)

def counts_orders(coins, n):
    ways = [1] + [0] * n
    for amount in range(1, n + 1):
        ways[amount] = sum(ways[amount - coin] for coin in coins if coin <= amount)
    return ways[n]
"""
SMALL = ("--instances", 34, "--max-n", 60, "--max-coefficient", 12)


def plugin(name):
    return "--plugin", f"mine.py:{name}(coefficients, n)"


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("fewest", "--question fewest"),
        ("most", "--question most"),
        ("one", "--question one"),
        ("solvable", "--question solvable"),
        ("as_coins", "--coin-lists"),
        ("fewest_as_coins", "--question fewest --coin-lists"),
        ("sorts_first", "--assume ascending"),
        ("needs_distinct", "--assume distinct"),
        ("needs_positive", "--assume positive"),
        ("needs_coprime", "--assume coprime"),
        ("drops_redundant", "--assume minimal"),
        ("needs_above_one", "--assume minimal"),
    ],
)
def test_a_run_gives_the_flag_under_which_the_solver_passes(cli, name, flags):
    cli.write("mine.py", SOLVERS)
    said = " ".join(cli("run", *SMALL, *plugin(name), "--out", "out", code=1).stdout.split())
    assert f"unless it is meant for {flags}." in said
    assert f"if that is meant, add {flags}." in said
    assert "--max-coefficient 1 " not in said
    assert f"add <code>{flags}</code>" in (cli.folder / "out" / "report.html").read_text(encoding="utf-8")
    assert cli.json("run", *SMALL, *plugin(name), *flags.split())["standing"] == {name: "holds"}


def test_a_question_and_an_assumption_are_found_together_in_a_small_run(cli):
    cli.write("mine.py", SOLVERS + "def mine(n): return fewest([1, 5, 7], n) if n else 1 / n")
    summary = cli.json("run", "--plugin", "mine.py:mine", "--coefficients", "1,5,7", "--instances", 20, code=1)
    assert summary["hints"]["mine"]["flags"] == ["--question", "fewest", "--assume", "positive"]


def test_a_solver_that_is_wrong_under_its_own_question_too_is_still_told_of_it(cli):
    greedy = """
def greedy(coins, n):
    used = 0
    for coin in sorted(coins, reverse=True):
        used, n = used + n // coin, n % coin
    return -1 if n else used
"""
    cli.write("mine.py", greedy)
    said = cli("run", "--instances", 136, *plugin("greedy"), code=1).stdout
    assert " ".join(said.split()).startswith("greedy gave wrong answers. It may be meant for --question fewest, under")


def test_a_real_fault_gets_no_hint(cli):
    cli.write("mine.py", SOLVERS)
    names = ["one_too_many", "loses_the_last", "wrong_at_seven", "counts_orders"]
    summary = cli.json("run", *SMALL, *(word for name in names for word in plugin(name)), code=1)
    assert (summary["hints"], set(summary["standing"].values())) == ({}, {"broken"})


@pytest.mark.parametrize(
    ("instance", "name", "flags"),
    [
        ("1 1 1 44957", "modular", "--modulo 10^9+7"),
        ("6 9 20 35", "as_coins", "--coin-lists"),
        ("6 9 20 50", "fewest", "--question fewest"),
        ("9 6 20 50", "sorts_first", "--assume ascending"),
        ("6 6 20 50", "needs_distinct", "--assume distinct"),
        ("6 6 20 50", "drops_redundant", "--assume minimal"),
        ("1 9 20 50", "drops_redundant", "--assume minimal"),
        ("6 9 20 0", "needs_positive", "--assume positive"),
        ("6 9 20 50", "one_too_many", None),
        ("6 9 20 50", "loses_the_last", None),
        ("6 9 20 6", "wrong_at_seven", None),
    ],
)
def test_compare_gives_the_flag_and_keeps_the_verdict(cli, instance, name, flags):
    cli.write("mine.py", SOLVERS)
    result = cli.json("compare", *instance.split(), *plugin(name), code=1)["results"][name]
    assert result["verdict"] != "agree"
    assert result.get("hint", {}).get("flags") == (flags and flags.split())


@pytest.mark.parametrize(("printed", "question"), [("5", "fewest"), ("5 0 1", "most"), ("YES", "solvable")])
def test_a_pasted_output_gets_the_question_that_it_answers(cli, printed, question):
    result = cli.json("compare", 6, 9, 20, 50, "--command", f"echo {printed}", code=1)["results"]["command"]
    assert result["hint"]["flags"] == ["--question", question]


def test_a_program_that_is_given_n_alone_is_told_of_fixed_coins(cli):
    summary = cli.json("run", "--instances", 6, "--command", "echo {n}", code=1)
    assert summary["hints"]["command"]["flags"][0] == "--coefficients"


@pytest.mark.parametrize(("k", "seed"), [(2, 1), (3, 0), (3, 2), (5, 0)])
@pytest.mark.parametrize("name", ["drops_redundant", "needs_above_one"])
def test_one_failure_is_enough_for_the_hint_to_minimal(name, k, seed, monkeypatch):
    monkeypatch.setattr("crossval.api.testing.passes_with_hint", lambda *_: True)  # the last line is a shorter check
    space = {}
    exec(SOLVERS, space)
    with pytest.raises(AssertionError, match=r"add assume=\['minimal'\]\.$"):
        crossval.assert_solver(space[name], variables=k, seed=seed)
    crossval.assert_solver(space[name], variables=k, seed=seed, assume="minimal", examples=17, max_n=200)


def test_assert_solver_gives_the_hint_as_an_argument():
    def fewest(coins, amount):
        return min(map(sum, crossval.solve(coins, amount)), default=-1)

    with pytest.raises(AssertionError, match=r"add question='fewest'\.$"):
        crossval.assert_solver(fewest, examples=40, max_n=200)
    crossval.assert_solver(fewest, question="fewest", examples=40)
    with pytest.raises(AssertionError, match=r"add modulo=10\*\*9\+7\.$"):
        crossval.assert_solver(lambda *values: crossval.count(*values) % (10**9 + 7), examples=1)
