"""The size sweep: what overflows is caught, and a right solver is not made to pay for it."""

import sys
from math import comb

import pytest

import crossval
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.growing_counts import COUNT_STEPS, SWEEP_STEPS, steps_of_coins, steps_of_ones
from crossval.campaign.generation.plan import Plan
from crossval.judging.size_sweep import SizeSweep
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer
from tests.processes import query, verdicts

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
def test_a_default_runs_sweep_catches_a_table_that_overflows(cli, little_shrinking, k):
    cli.write("tables.py", TABLES)
    plan = Plan(0, default_families(fixed_coins=False), variables=(k,))
    assert [len(each.numbers) for each in plan.sweeps(plan.default_size)] == [SWEEP_STEPS]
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
def test_assert_solver_goes_past_64_bits(little_shrinking, k, cut):
    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(lambda coins, n: cut(crossval.count(coins, n)), variables=k, examples=1)


@pytest.mark.parametrize("k", [2, 3, 5, 24, 300])
def test_every_doubling_has_a_step_with_the_least_n_for_its_coefficients(k):
    steps = list(steps_of_ones(k))
    assert len(steps) == COUNT_STEPS > 64
    for power, (*coins, n) in enumerate(steps, 1):
        ones = coins.count(1)
        assert (len(coins), all(coin == 1 or coin > n for coin in coins)) == (k, True)
        assert comb(n - 1 + ones - 1, ones - 1) <= 2**power < comb(n + ones - 1, ones - 1) < 2 ** (power + 1)


def test_given_coins_pass_every_doubling():
    counts = [crossval.count(*instance) for instance in steps_of_coins([12, 18, 40])]
    assert {count.bit_length() for count in counts} >= set(range(2, COUNT_STEPS + 2))


MINE = SolverSpec("mine", "function", "exact")


def swept(behaviour, steps=None, coordinate_sweeps=(), room=None):
    """Sweep a solver whose answer `behaviour` makes from the instance and its count."""
    asked = []

    def ask(solver, instance, most):
        if solver.kind == "built-in":
            return registry.load(solver.name).answer(instance, most), 0.0
        asked.append(instance)
        return behaviour(instance, crossval.count(*instance)), 5.0  # the wall time must decide nothing

    sweep = SizeSweep([MINE], ask, 3, room=room)
    examinations = list(sweep.examinations(steps or steps_of_ones(3), coordinate_sweeps))
    return examinations, asked, sweep.cut_short


def costing(seconds):
    return lambda instance, count: Answer("whole", count, processor_seconds=seconds(count))


def giving_up(status, cause=""):
    return lambda instance, count: (
        Answer("whole", count, processor_seconds=0) if count < 2**10 else Answer(status, cause=cause)
    )


@pytest.mark.parametrize(
    ("behaviour", "agreed", "asked", "reason"),
    [
        (costing(lambda count: 0), COUNT_STEPS, COUNT_STEPS, None),
        (costing(lambda count: 2 + count % 3), COUNT_STEPS, COUNT_STEPS, None),
        (costing(lambda count: 3 * (count.bit_length() % 7 == 0)), COUNT_STEPS, COUNT_STEPS, None),
        (costing(lambda count: count / 2**20), 20, 20, "slow"),
        (lambda instance, count: Answer("whole", None, crossval.solve(*instance)), 1, 1, None),
        (giving_up("timeout"), 9, 11, "timeout"),
        (giving_up("out-of-memory"), 9, 11, "out-of-memory"),
        (giving_up("error", "out-of-stack"), 9, 11, "out-of-stack"),
        (giving_up("skipped"), 9, 12, "declined"),
        (giving_up("error"), 9, 12, "error"),
    ],
    ids=["quick", "slow start", "bursts", "loops", "lists", "time", "memory", "stack", "declines", "crashes"],
)
def test_a_solver_goes_on_while_it_counts_and_stays_quick_and_its_end_is_recorded(behaviour, agreed, asked, reason):
    examinations, instances, cut_short = swept(behaviour)
    verdicts = [examination.results["mine"].verdict for examination in examinations]
    assert (verdicts, len(instances)) == (["agree"] * agreed + ["error"] * 3 * (reason == "error"), asked)
    reached = examinations[agreed - 1].certificate.count
    entry = {"solver": "mine", "what": "counts", "reason": reason, "variables": 3, "reached": reached}
    assert cut_short == ([entry] if reason else [])


def test_a_sweep_without_room_says_so():
    examinations, _, (entry,) = swept(costing(lambda count: 0), room=5)
    assert (len(examinations), entry["reason"], entry["reached"]) == (5, "no-room", 36)


@pytest.mark.parametrize("k", [2, 3, 6])
def test_a_quick_solver_is_taken_past_64_bits_of_n(little_shrinking, k):
    def cuts_a_quotient(coins, n):
        return crossval.count(coins, n) + (n // max(coins) >= 2**69)

    with pytest.raises(AssertionError, match="wrong-count"):
        crossval.assert_solver(cuts_a_quotient, variables=k, examples=1)


def test_one_slow_answer_is_enough_before_a_much_larger_step():
    def reached(*amounts):
        _, asked, _ = swept(costing(lambda count: 100 * (count == 231)), [Instance(1, 1, 1, n) for n in amounts])
        return [instance.n for instance in asked]

    assert (reached(10, 20, 25, 500), reached(10, 20, 500)) == ([10, 20, 25, 500], [10, 20])


PAUSING = """
import itertools, time, crossval
calls = itertools.count()

def in_32_bits(p, q, l, n):
    if next(calls) % 7 < 3 and 100 < n < 400:
        time.sleep(0.7)
    return (crossval.count(p, q, l, n) + 2**31) % 2**32 - 2**31
"""


def test_pauses_do_not_end_the_sweep(cli, little_shrinking):
    cli.write("pausing.py", PAUSING)
    summary = cli.json("run", "--family", "counts", "--plugin", "pausing.py:in_32_bits", code=1)
    assert (summary["findings"][0]["count"] > 2**31, summary["cut_short"]) == (True, [])


BUSY = """
import sys, time
from math import comb
def work(n):
    started = time.process_time()
    while n > 40 and time.process_time() < started + 0.4:
        pass
    return comb(n + 2, 2)
if __name__ == "__main__":
    for line in sys.stdin:
        print(work(int(line.split()[-1])), "end", sep="\\n", flush=True)
"""


@pytest.mark.parametrize(
    "solver",
    [("--plugin", "busy.py:work(n)"), ("--command", f"sh -c '{sys.executable} busy.py; true'", "--keep-alive")],
    ids=["function", "child of a program"],
)
def test_processor_time_ends_the_sweep_and_the_first_lines_say_so(cli, soon_slow, solver):
    cli.write("busy.py", BUSY)
    words = ("--family", "counts", "--coefficients", "1,1,1", "--instances", 14, "--out", "out")
    opening, _ = cli("run", *words, *solver).stdout.split("\n\n", 1)
    (entry,) = crossval.report(cli.folder / "out")["cut_short"]
    assert (entry["what"], entry["reason"], entry["reached"] < 2**12) == ("counts", "slow", True)
    said = f"ended at {entry['reached']:,}, because the solver became slow. Overflow at larger sizes was not tested"
    assert said in " ".join(opening.split())


def test_a_run_too_short_for_the_sweep_says_so(tmp_path):
    summary = crossval.run(plugins=[lambda p, q, l, n: crossval.count(p, q, l, n)], instances=5, out=tmp_path)
    assert [(entry["what"], entry["reason"]) for entry in summary["cut_short"]] == [("counts", "no-room")]


def test_the_summary_gives_the_largest_count_and_a_resumed_run_does_not_sweep_twice(cli):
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


def test_the_numbers_that_a_sweep_leaves_are_filled_with_other_instances(tmp_path):
    summary = crossval.run(families=["counts"], solvers=["exhaustive"], out=tmp_path)
    assert summary["solvers"]["exhaustive"]["agree"] == summary["instances"] == SWEEP_STEPS
    assert list(summary["by_family"]) == ["uniform"]


@pytest.mark.parametrize(("k", "place"), [(2, 1), (3, 0), (3, 1), (3, 2), (5, 2)])
def test_a_quick_lister_is_taken_to_coordinates_past_64_bits(little_shrinking, k, place):
    def loses_a_far_solution(coins, n):
        return [point for point in crossval.solve(coins, n) if point[place] < 2**64]

    with pytest.raises(AssertionError, match="missing"):
        crossval.assert_solver(loses_a_far_solution, variables=k, examples=1)


def test_a_lister_that_slows_in_one_coordinate_still_gets_the_others():
    def behaviour(instance, count):
        return Answer("whole", None, crossval.solve(*instance), processor_seconds=100 * (instance.q < 10 < instance.n))

    by_p, by_q, by_l = Plan(0, default_families(fixed_coins=False)).coordinate_sweeps(3)
    _, asked, (entry,) = swept(behaviour, coordinate_sweeps=[by_p, by_q, by_l])
    assert [step for step in asked if step not in by_q[1:3]] == [(1, 1, 1, 1), *by_p, by_q[0], *by_l]
    assert (entry["what"], entry["reason"], entry["reached"] < 2**24) == ("coordinates", "slow", True)
