"""The ladder of counts: what overflows is caught, and a right solver is not made to pay for it."""

from math import comb

import pytest

import crossval
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.growing_counts import PLACES, RUNGS, rungs_of_coins, rungs_of_ones
from crossval.campaign.generation.plan import Plan
from crossval.judging import shrinking, size_sweep
from crossval.judging.size_sweep import climb
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer
from tests.processes import query, verdicts


@pytest.fixture(autouse=True)
def patient_ladder(monkeypatch):
    """A busy machine must not end a climb. The tests of slowness give their own seconds."""
    monkeypatch.setattr(size_sweep, "SLOW_SECONDS", 20)


TABLES = """
import numpy, crossval

def table(coins, n, modulus):
    if n > 200_000:
        raise crossval.OutOfRange("the table would be too long")
    ways = numpy.zeros(2 * n + 2, numpy.int64)
    ways[0] = 1
    for coin in (coin for coin in coins if coin <= n):
        rows = ways[: (n // coin + 1) * coin].reshape(-1, coin)
        rows[:] = rows.cumsum(axis=0) % modulus
    return int(ways[n])

def in_16_bits(coins, n): return table(coins, n, 2**16)
def in_32_bits(coins, n): return table(coins, n, 2**32)
def modular(coins, n): return table(coins, n, 10**9 + 7)
"""


@pytest.mark.parametrize("k", [3, 5, 8])
def test_a_default_runs_ladder_catches_a_table_that_overflows(cli, k):
    cli.write("tables.py", TABLES)
    ladder = Plan(0, default_families(fixed_coins=False), variables=(k,))
    assert [len(each.numbers) for each in ladder.ladders(ladder.default_size)] == [PLACES]
    moduli = {"in_16_bits": 2**16, "in_32_bits": 2**32, "modular": 10**9 + 7}
    plugins = [word for name in moduli for word in ("--plugin", f"tables.py:{name}(coefficients, n)")]
    summary = cli.json(
        "run", "--variables", k, "--family", "counts", "--instances", 36, *plugins, "--out", "out", code=1
    )
    assert {finding["solver"]: finding["verdict"] for finding in summary["findings"]} == dict.fromkeys(
        moduli, "wrong-count"
    )
    for finding in summary["findings"]:
        assert finding["count"] >= moduli[finding["solver"]] > finding["claimed"]
    said = " ".join(cli("report", "out").stdout.split())
    assert said.startswith(
        "in_16_bits and in_32_bits gave wrong answers. modular gave wrong answers, unless it is meant"
    )
    assert "The largest count checked was" in said


@pytest.mark.parametrize("k", [2, 3, 8, 40])
@pytest.mark.parametrize(
    "cut", [lambda count: count % 2**64, lambda count: int(float(count))], ids=["64 bits", "double"]
)
def test_assert_solver_climbs_past_64_bits(k, cut):
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(lambda coins, n: cut(crossval.count(coins, n)), variables=k, examples=1)


@pytest.mark.parametrize("k", [2, 3, 5, 24, 300])
def test_every_doubling_has_a_rung_with_the_least_n_for_its_coefficients(k):
    rungs = list(rungs_of_ones(k))
    assert len(rungs) == RUNGS > 64
    for power, (*coins, n) in enumerate(rungs, 1):
        ones = coins.count(1)
        assert (len(coins), all(coin == 1 or coin > n for coin in coins)) == (k, True)
        assert comb(n - 1 + ones - 1, ones - 1) <= 2**power < comb(n + ones - 1, ones - 1) < 2 ** (power + 1)


def test_given_coins_pass_every_doubling():
    counts = [crossval.count(*instance) for instance in rungs_of_coins([12, 18, 40])]
    assert {count.bit_length() for count in counts} >= set(range(2, RUNGS + 2))


def climbed(behaviour):
    """The verdicts of a solver whose answer and seconds `behaviour` makes from the count."""
    asked = []

    def ask(solver, instance, most):
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        asked.append(instance)
        return behaviour(instance, crossval.count(*instance))

    examinations = climb(rungs_of_ones(3), [SolverSpec("mine", "function", "exact")], ask)
    return [examination.results["mine"].verdict for examination in examinations], len(asked)


def giving_up(status, cause=""):
    return lambda instance, count: (Answer("whole", count) if count < 2**10 else Answer(status, cause=cause), 0.0)


@pytest.mark.parametrize(
    ("behaviour", "expected", "asked"),
    [
        (lambda instance, count: (Answer("whole", count), 500.0), ["agree"] * RUNGS, RUNGS),
        (lambda instance, count: (Answer("whole", count), count / 10**4), ["agree"] * 19, 19),
        (lambda instance, count: (Answer("whole", None, crossval.solve(*instance)), 0.0), ["agree"], 1),
        (giving_up("timeout"), ["agree"] * 9, 10),
        (giving_up("out-of-memory"), ["agree"] * 9, 10),
        (giving_up("error", "out-of-stack"), ["agree"] * 9, 10),
        (giving_up("skipped"), ["agree"] * 9, 12),
        (giving_up("error"), ["agree"] * 9 + ["error"] * 3, 12),
    ],
    ids=["slow start", "loops", "lists", "time", "memory", "stack", "declines", "crashes"],
)
def test_a_solver_climbs_only_while_it_counts_and_stays_quick(behaviour, expected, asked):
    assert climbed(behaviour) == (expected, asked)


@pytest.mark.parametrize("k", [2, 3, 6])
def test_a_quick_solver_is_taken_past_64_bits_of_n(k):
    def cuts_a_quotient(coins, n):
        return crossval.count(coins, n) + (n // max(coins) >= 2**69)

    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(cuts_a_quotient, variables=k, examples=1)


def test_one_slow_answer_is_enough_before_a_leap():
    def ask(solver, instance, most):
        return Answer("whole", crossval.count(*instance)), 100.0 if instance.n == 20 else 0.0

    def climbed_to(*amounts):
        rungs = [Instance(1, 1, 1, n) for n in amounts]
        return [examination.instance.n for examination in climb(rungs, [SolverSpec("mine", "function", "exact")], ask)]

    assert (climbed_to(10, 20, 40, 500), climbed_to(10, 20, 500)) == ([10, 20, 40, 500], [10, 20])


def test_the_summary_gives_the_largest_count_and_a_resumed_run_does_not_climb_twice(cli):
    said = cli("run", "--family", "counts", "--solver", "floor-sum", "--solver", "exhaustive", "--out", "out").stdout
    summary = crossval.report(cli.folder / "out")
    (largest,) = max(query(cli.folder / "out", "SELECT count FROM instances"), key=lambda row: int(row[0]))
    assert summary["checked"]["floor-sum"]["max_count"] == int(largest) > 2**68
    assert f"The largest count checked was {largest[0]}.{largest[1]}e{len(largest) - 1}." in said
    assert summary["checked"]["exhaustive"]["max_count"] is None
    whole = verdicts(cli.folder / "out")
    query(cli.folder / "out", "UPDATE meta SET value = 'false' WHERE key = 'finished'")
    cli("run", "--resume", "--out", "out")
    assert verdicts(cli.folder / "out") == whole


def test_the_places_that_a_climb_leaves_are_filled_with_other_instances(tmp_path):
    summary = crossval.run(families=["counts"], solvers=["exhaustive"], out=tmp_path)
    assert summary["solvers"]["exhaustive"]["agree"] == summary["instances"] == PLACES
    assert list(summary["by_family"]) == ["uniform"]


@pytest.mark.parametrize(("k", "place"), [(2, 1), (3, 0), (3, 1), (3, 2), (5, 2)])
def test_a_quick_lister_is_taken_to_coordinates_past_64_bits(k, place, monkeypatch):
    def loses_a_far_solution(coins, n):
        return [point for point in crossval.solve(coins, n) if point[place] < 2**64]

    monkeypatch.setattr(shrinking, "MAX_TRIES", 0)
    monkeypatch.setattr(shrinking, "smallest_instances", lambda k: [])
    with pytest.raises(AssertionError, match="missing"):
        crossval.assert_solver(loses_a_far_solution, variables=k, examples=1)


def test_a_lister_that_slows_on_one_far_ladder_still_climbs_the_others():
    def ask(solver, instance, most):
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        return Answer("whole", None, crossval.solve(*instance)), 100.0 if instance.q < 10 < instance.n else 0.0

    plan, mine = Plan(0, default_families(fixed_coins=False)), SolverSpec("mine", "function", "exact")
    judged = [examination.instance for examination in climb(plan.rungs(3), [mine], ask, plan.far_ladders(3))]
    by_p, by_q, by_l = plan.far_ladders(3)
    assert judged == [(1, 1, 1, 1), *by_p, by_q[0], *by_l]
    assert len(judged) + len(by_q) < PLACES
