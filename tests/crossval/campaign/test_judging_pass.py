"""What a run adds for a quick solver, what it spares a slow or unreadable one, and what it says as it goes."""

import sys

import pytest

import crossval
from crossval.campaign import settings
from crossval.campaign.generation import plan
from crossval.campaign.generation.plan import SMALL_INSTANCES
from tests.processes import query, verdicts

FEWEST = """
def fewest(coins, n, shorter_replaces=True):
    "A cell holds the largest sum that fits, and its coins."
    cells = [(0, 0)] * (n + 1)
    for coin in sorted(coins, reverse=True):
        for total in range(coin, n + 1):
            reached, used = cells[total - coin]
            new, old = (reached + coin, used + 1), cells[total]
            if new[0] > old[0] or (new[1] < old[1] and (shorter_replaces or new[0] == old[0])):
                cells[total] = new
    return cells[n][1] if cells[n][0] == n else -1

def right(coins, n):
    return fewest(coins, n, shorter_replaces=False)

def slow(coins, n):
    import time
    time.sleep(0.1 * (n > 50 and max(coins) <= 30))
    return right(coins, n)
"""
TERMS = ("--question", "fewest", "--max-n", 2000)


def test_a_rare_small_fault_is_caught_and_no_bound_is_offered_to_hide_it(cli, little_shrinking):
    cli.write("fewest.py", FEWEST)
    summary = cli.json("run", "--plugin", "fewest.py:fewest(coefficients, n)", *TERMS, code=1)
    assert [found["verdict"] for found in summary["findings"]] == ["wrong-answer"]
    assert summary["checked"]["fewest"]["flag"] is None


def test_assert_solver_meets_the_small_instances_too():
    space, asked = {}, set()
    exec(FEWEST, space)
    with pytest.raises(AssertionError, match="wrong-answer"):
        crossval.assert_solver(lambda coins, n: space["fewest"](coins, n), question="fewest", max_n=2000)

    def right(coins, n):
        asked.add((*coins, n))
        return space["right"](coins, n)

    crossval.assert_solver(right, question="fewest", max_n=300)
    assert len(asked) > SMALL_INSTANCES


def test_only_a_quick_solver_gets_all_small_instances_and_resuming_gives_the_same(cli, monkeypatch):
    monkeypatch.setattr(settings, "SMALL_INSTANCES", 100)
    cli.write("fewest.py", FEWEST)
    plugins = ("--plugin", "fewest.py:right(coefficients, n)", "--plugin", "fewest.py:slow(coefficients, n)")
    monkeypatch.setattr(plan, "TURNS", 1)
    summary = cli.json("run", *plugins, *TERMS, "--out", "out")
    small = {name: rate["judged"] for name, rate in summary["by_family"]["small"].items()}
    (entry,) = summary["cut_short"]
    assert (entry["solver"], entry["what"], entry["reached"] <= 40) == ("slow", "small instances", True)
    assert small == {"right": 100, "slow": entry["reached"]}
    assert summary["planned"] == summary["instances"] == summary["settings"]["instances"] + 100

    whole, last = verdicts(cli.folder / "out"), summary["instances"] - 30
    for table in ("results", "instances"):
        query(cli.folder / "out", f"DELETE FROM {table} WHERE number > {last}")
    assert "some of its rows are gone" in cli.refuses("report", "out")
    query(cli.folder / "out", "UPDATE meta SET value = 'false' WHERE key = 'finished'")
    assert cli.json("run", "--resume", "--out", "out")["cut_short"] == [entry]
    assert verdicts(cli.folder / "out") == whole


UNREADABLE = ("--command", "sh -c 'echo x >> calls; echo 7 ways in 12 steps of 4'")


def test_a_run_on_an_unreadable_program_ends_early_with_the_advice(cli):
    done = cli("run", *UNREADABLE, "--out", "out", code=1)
    summary = crossval.report(cli.folder / "out")
    assert (summary["instances"], summary["partial"]) == (20, False)
    assert [(entry["what"], entry["reason"]) for entry in summary["cut_short"]] == [("run", "unreadable")]
    assert ("--read" in done.stderr, "--read" in done.stdout, "ended early" in done.stdout) == (True, True, True)
    assert len((cli.folder / "calls").read_text().split()) < 200


def test_the_other_solvers_go_on_and_so_does_a_program_that_is_read_at_times(cli):
    summary = cli.json("run", *UNREADABLE, "--solver", "floor-sum", "--instances", 40, code=1)
    assert (summary["solvers"]["floor-sum"]["agree"], summary["solvers"]["command"]["skipped"]) == (40, 20)
    at_times = "sh -c 'test {n} = 0 && echo 1'"
    assert cli.json("run", "--command", at_times, "--instances", 40, code=1)["instances"] == 40


TWO_ERRORS = """
from math import gcd
import crossval

def ways(p, q, l, n):
    if gcd(p, q, l) > 1:
        raise ValueError(f"{p}, {q} and {l} share a factor")
    if FAULTY and p > q > l > n > 0:
        return [][n]
    return crossval.count(p, q, l, n)
"""


def test_each_distinct_error_is_a_finding_told_once_as_it_is_met_and_replayed_by_itself(cli):
    cli.write("two.py", "FAULTY = True" + TWO_ERRORS)
    grid = ("--family", "grid", "--max-coefficient", 5, "--max-n", 2)
    done = cli("run", "--plugin", "two.py:ways", *grid, "--out", "out", code=1)
    findings = crossval.report(cli.folder / "out")["findings"]
    assert {found["signature"]: found["smallest"] for found in findings} == {
        "ValueError (two.py, line 7)": [2, 2, 2, 0],
        "IndexError (two.py, line 9)": [4, 3, 2, 1],
    }
    told = [line for line in done.stderr.splitlines() if line.startswith("crossval: found: ways, error on (")]
    assert sorted("IndexError" in line for line in told) == [False, True]
    cli.write("two.py", "FAULTY = False" + TWO_ERRORS)
    replayed = cli.json("replay", "out", code=1)["findings"]
    assert {found["smallest"][0]: found["state"] for found in replayed} == {2: "reproduced", 4: "fixed"}


def test_a_finding_is_told_before_the_run_ends(tmp_path):
    events = []
    crossval.run(
        plugins=[lambda p, q, l, n: 0],
        instances=200,
        max_n=30,
        out=tmp_path,
        progress=lambda stage, done, total: events.append(done if stage == "judging" else None),
        on_finding=lambda finding: events.append(finding["verdict"]),
    )
    assert events.count("wrong-count") == 1
    assert events.index("wrong-count") < events.index(200)


@pytest.mark.parametrize(("answer", "code"), [(7, 0), (8, 1)])
def test_resuming_a_finished_run_whose_plug_in_has_changed_exits_3(cli, answer, code):
    cli.write("mine.py", f"def mine(*_): return {answer}")
    cli("run", "--input", "-", "--plugin", "mine.py:mine", "--out", "out", stdin="6 9 20 84", code=code)
    cli.write("mine.py", "def mine(*_): return 9")
    for flags in ((), ("--plugin", "mine.py:mine")):
        assert cli.json("run", "--resume", "--out", "out", *flags, code=3)["edited"] == ["mine.py"]


def test_a_programs_errors_are_parted_by_exception_and_place_and_not_by_their_values(cli):
    lines = ["import sys", "n = int(sys.argv[1])", "if n == 3: sys.exit(3)", "if n > 3: raise KeyError(n)", "[][n]"]
    cli.write("main.py", "\n".join(lines))
    rows = "\n".join(f"2 3 5 {n}" for n in range(6))
    summary = cli.json("run", "--input", "-", "--command", f"{sys.executable} -S main.py {{n}}", stdin=rows, code=1)
    assert {found["signature"]: found["occurrences"] for found in summary["findings"]} == {
        "IndexError (main.py, line 5)": 3,
        "exit code 3": 1,
        "KeyError (main.py, line 4)": 2,
    }
