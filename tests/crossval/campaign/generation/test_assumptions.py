"""A solver is asked only what it may be asked: under `--assume`, and with fixed coins."""

import re
import shlex
import sys
from itertools import combinations, combinations_with_replacement, product
from math import gcd

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crossval
from crossval.assumptions import ASSUMPTIONS, adjusted
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.plan import Plan
from crossval.judging.shrinking import smallest_instances
from crossval.selection.bounds import Bounds
from solvers.instance import Instance
from tests import plain

MEETS = {
    "ascending": lambda coins, n: coins == sorted(coins),
    "descending": lambda coins, n: coins == sorted(coins, reverse=True),
    "distinct": lambda coins, n: len(set(coins)) == len(coins),
    "coprime": lambda coins, n: gcd(*coins) == 1,
    "pairwise-coprime": lambda coins, n: all(gcd(a, b) == 1 for a, b in combinations(coins, 2)),
    "minimal": lambda coins, n: (
        not any(plain.coin_table(coins[:place] + coins[place + 1 :], coin) for place, coin in enumerate(coins))
    ),
    "positive": lambda coins, n: n > 0,
    "solvable": lambda coins, n: crossval.count(coins, n) > 0,
}


def test_each_assumption_means_what_its_name_says():
    for *coins, n in product(range(1, 7), range(1, 7), range(1, 7), range(8)):
        for name, meets in MEETS.items():
            assert ASSUMPTIONS[name].holds(Instance(*coins, n)) == meets(coins, n), (name, coins, n)


@pytest.mark.parametrize("k", [2, 3, 5])
@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_a_run_can_fill_its_instances_under_each_assumption(name, k):
    plan = Plan(0, default_families(fixed_coins=False), variables=(k,), assume=(name,))
    plan.check()
    drawn = [plan.case(number).instance for number in range(300)]
    sweep = list(plan.count_steps(k))
    assert [instance for instance in drawn + sweep if not ASSUMPTIONS[name].holds(instance)] == []
    assert len(set(drawn)) > 200
    assert any(crossval.count(coins, n) > 2**64 for *coins, n in reversed(sweep))


@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_each_assumption_is_in_the_help_and_has_a_rank_of_its_own(cli, name):
    assert f"({name})" in re.sub(r"-\s+", "-", cli("run", "--help").stdout)
    assert [other.hint_rank for other in ASSUMPTIONS.values()].count(ASSUMPTIONS[name].hint_rank) == 1


@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_a_default_run_and_its_shrinking_keep_to_the_assumption(tmp_path, few_small_instances, name):
    holds, broken_on = ASSUMPTIONS[name].holds, tmp_path / "asked outside"
    smallest = next(list(case) for case in smallest_instances() if case.n % 5 == 4 and holds(case))

    def right(coins, n):
        if not holds(Instance(*coins, n)):
            broken_on.write_text(f"{coins} {n}")
            return -1
        return crossval.count(coins, n)

    def faulty(coins, n):
        return right(coins, n) + (n % 5 == 4)

    crossval.assert_solver(right, assume=[name])  # a default run's instances, without its processes
    summary = crossval.run(plugins=[right, faulty], assume=[name], instances=34, jobs=1, out=tmp_path / "out")
    assert summary["standing"] == {"right": "holds", "faulty": "broken"}
    assert summary["solvers"]["right"]["agree"] == summary["instances"] == 34
    assert (summary["findings"][0]["smallest"], summary["settings"]["assume"]) == (smallest, [name])
    assert f"--assume {name}" in summary["findings"][0]["command"]
    assert not broken_on.exists()
    assert "Assumed: " in (tmp_path / "out" / "report.md").read_text(encoding="utf-8")


@settings(max_examples=200)
@given(
    st.sets(st.sampled_from(list(ASSUMPTIONS)), min_size=1, max_size=4),
    st.integers(0, 999),
    st.integers(2, 6),
    st.none() | st.integers(1, 40),
    st.none() | st.integers(0, 99),
)
def test_every_instance_meets_the_assumptions_and_the_bounds(names, number, k, top, last):
    assume(not {"ascending", "descending"} <= names)
    plan = Plan(0, default_families(fixed_coins=False), Bounds(top, last), (k,), tuple(sorted(names)))
    try:
        plan.check()
    except crossval.InputError:
        needs_a_coin = {"positive", "solvable", "minimal"} <= names and last is not None and last < 13
        assert (top is not None and top < (32 if "minimal" in names else 11)) or last == 0 or needs_a_coin
        return
    first_steps = [step for step, _ in zip(plan.count_steps(k), range(4), strict=False)]
    for *coins, n in [plan.case(number).instance, *first_steps]:
        assert all(ASSUMPTIONS[name].holds(Instance(*coins, n)) for name in names)
        assert max(coins) <= (top or max(coins))
        assert last is None or n <= last


@settings(max_examples=150)
@given(st.lists(st.integers(1, 90), min_size=2, max_size=7), st.sampled_from([1, 10**6, 10**40]))
def test_minimal_is_told_alike_by_a_table_a_count_and_a_search(coins, scale):
    scaled = Instance(*(coin * scale for coin in coins), 0)
    assert ASSUMPTIONS["minimal"].holds(scaled) == MEETS["minimal"](coins, 0)
    assert MEETS["minimal"](list(adjusted(["minimal"], Instance(*coins, 0)).coefficients), 0)


@settings(max_examples=100)
@given(st.integers(2, 60), st.lists(st.integers(61, 240), min_size=1, max_size=6))
def test_minimal_is_told_rightly_where_one_coin_is_small(least, others):
    assert ASSUMPTIONS["minimal"].holds(Instance(least, *others, 0)) == MEETS["minimal"]([least, *others], 0)


@pytest.mark.parametrize("top", [10**6, 10**7, 10**18])
def test_a_hundred_coins_are_made_minimal_without_counting(monkeypatch, top):
    monkeypatch.setattr("crossval.assumptions.count", lambda instance: pytest.fail(f"it counted {instance}"))
    for coins in ([1] * 99 + [top], [501] + [top] * 99):
        least, *others = sorted(adjusted(["minimal"], Instance(*coins, 500)).coefficients)
        assert others[-1] < 3 * others[0]  # so a sum holds at most two of them
        pairs = set(map(sum, combinations_with_replacement(others, 2)))
        assert not any(pair <= coin and (coin - pair) % least == 0 for pair in pairs for coin in others)
        assert len({coin % least for coin in [least, *others]}) == 100


@pytest.mark.parametrize("k", [2, 3, 8])
def test_under_minimal_a_coordinate_still_passes_64_bits(k):
    for steps in Plan(0, ("counts",), variables=(k,), assume=("minimal",)).coordinate_sweeps(k):
        assert max(map(max, crossval.solve(steps[-1].coefficients, steps[-1].n))) > 2**64


@settings(max_examples=60)
@given(crossval.instances(40, 500, variables=[2, 3, 6], assume=["minimal", "descending", "solvable"]))
def test_the_strategy_meets_assumptions_within_its_bounds(instance):
    *coins, n = instance
    assert all(MEETS[name](coins, n) for name in ("minimal", "descending", "solvable"))
    assert (max(coins) <= 40, n <= 500) == (True, True)


def test_an_instance_that_the_user_names_outside_the_assumptions_is_skipped(cli):
    flags = ("--command", "echo 2", "--assume", "ascending")
    result = cli.json("compare", 9, 6, 20, 50, *flags, code=3)["results"]["command"]
    assert (result["verdict"], result["reason"]) == ("skipped", "it assumes that the coefficients ascend")
    tally = cli.json("run", "--input", "-", *flags, stdin="9 6 20 50\n6 9 20 50")["solvers"]["command"]
    assert (tally["agree"], tally["skipped"]) == (1, 1)


US_COINS = """
import sys
from itertools import accumulate
def ways(n):
    table = [1] + [0] * n
    for coin in (1, 5, 10, 25, 50):
        for first in range(coin):
            table[first::coin] = accumulate(table[first::coin])
    return table[n] % 2**32
if __name__ == "__main__":
    for line in sys.stdin:
        print(ways(int(line)), "end", sep="\\n", flush=True)
"""
PROGRAM = ("--command", f"{sys.executable} -S us.py", "--stdin", "{n}", "--keep-alive")


@pytest.mark.parametrize("solver", [("--plugin", "us.py:ways"), ("--plugin", "us.py:ways(n)"), PROGRAM], ids=range(3))
def test_with_fixed_coins_only_n_is_drawn_and_only_n_shrinks(cli, solver):
    cli.write("us.py", US_COINS)
    flags = ("--coefficients", "1,5,10,25,50", "--max-n", 20_000, "--family", "counts", "--instances", 40)
    summary = cli.json("run", *flags, *solver, "--out", "out", code=1)
    (finding,) = summary["findings"]
    assert (finding["smallest"], finding["count"]) == ([1, 5, 10, 25, 50, 8915], 4301466660)
    assert cli.json(*shlex.split(finding["command"])[1:], code=1)["count"] == 4301466660
    assert "Fixed coins: 1, 5, 10, 25, 50." in cli("report", "out").stdout


def test_a_number_that_a_program_is_not_given_is_not_shrunk(cli):
    cli.write("us.py", US_COINS)
    summary = cli.json("run", "--input", "-", "--variables", 5, *PROGRAM, stdin="1 5 10 25 50 12000", code=1)
    assert summary["findings"][0]["smallest"] == [1, 5, 10, 25, 50, 8915]
    told_p_and_n = cli.json("run", "--input", "-", "--command", "echo {p}{n}", stdin="6 9 20 50", code=1)
    assert told_p_and_n["findings"][0]["smallest"] == [1, 9, 20, 0]


def test_fixed_coins_keep_their_order_and_meet_every_small_amount():
    plan = Plan(0, default_families(fixed_coins=True), Bounds(coins=(25, 1, 10, 5)), variables=(4,))
    drawn = [plan.case(number).instance for number in range(plan.default_size)]
    assert {instance.coefficients for instance in drawn} == {(25, 1, 10, 5)}
    assert set(range(150)) <= {instance.n for instance in drawn}


@pytest.mark.parametrize("question", ["fewest", "solvable"])
def test_with_fixed_coins_any_question_is_taken_to_a_large_n(question):
    def in_a_short_table(n):
        fewest = n // 25 + n % 25 // 5 + n % 5
        return [fewest if question == "fewest" else True][n // 50_000]

    with pytest.raises(AssertionError, match=r"\(1, 5, 25, 50000\): error"):
        crossval.assert_solver(in_a_short_table, coefficients=[1, 5, 25], question=question, examples=3)


def test_assert_solver_takes_fixed_coins():
    crossval.assert_solver(lambda n: plain.solutions(6, 9, 20, n), coefficients=[6, 9, 20], examples=30, max_n=200)
    with pytest.raises(AssertionError, match=r"\(6, 9, 20, 18\): wrong-count"):
        crossval.assert_solver(lambda n: min(1, crossval.count(6, 9, 20, n)), coefficients=[6, 9, 20])
    with pytest.raises(crossval.InputError, match="give its fixed coefficients with `coefficients`"):
        crossval.assert_solver(lambda n: 0)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--plugin us.py:ways", "give its fixed coefficients with --coefficients"),
        ("--coefficients 1,5 --family unit", "draws its own coefficients"),
        ("--family amounts", "give the coins with --coefficients"),
        ("--coefficients 1,5 --variables 3", "names 2 coins"),
        ("--coefficients 1,5 --max-coefficient 9", "fixes the coins"),
        ("--coefficients 5", "from 2 to"),
        ("--coefficients 5,0", "at least 1"),
        ("--coefficients 5,1 --assume ascending", "do not meet that"),
        ("--assume distinct --max-coefficient 2", "the nearest found is (1, 2, 3, 0)"),
        ("--assume positive --max-n 0", "found no instance that meets"),
        # (19, 17, 16, 15, 13, 11) meets these, so the message must not say that no instance does.
        (
            "--assume minimal --assume pairwise-coprime --assume descending --variables 6 --max-coefficient 20",
            "crossval: found no instance that meets",
        ),
        ("--family multiples", "needs --modulo"),
    ],
)
def test_a_run_that_can_have_no_fair_instance_is_refused(cli, flags, said):
    cli.write("us.py", US_COINS)
    assert said in cli.refuses("run", *flags.split(), "--out", "out")
    assert not (cli.folder / "out").exists()


def test_a_positive_n_may_be_below_every_coin(tmp_path):
    terms = {"coefficients": (6, 9, 20), "max_n": 5, "assume": ["positive"], "solvers": ["floor-sum"]}
    summary = crossval.run(**terms, instances=12, out=tmp_path, jobs=1)
    assert (summary["solvers"]["floor-sum"]["agree"], summary["checked"]["floor-sum"]["max_n"]) == (12, 5)
