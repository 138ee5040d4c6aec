"""Solvers as people write them: calls, the examples, and ones that are right but slow."""

import re
import shlex
import sys
from pathlib import Path

import pytest

import crossval
from crossval.execution.size_cutoff import SizeCutoff
from solvers.instance import Instance
from solvers.interface import Answer

pytestmark = pytest.mark.usefixtures("no_hints")

ROOT = Path(__file__).parents[3]
FIFTY = (6, 9, 20, 50)
SOURCE = """
import crossval
def count(coins, amount): return crossval.count(coins, amount) + WRONG
def geeks(S, m, n): return crossval.count(S[:m], n) + WRONG
def memo(coins, amount, i=0, seen=None): return crossval.count(coins, amount) + WRONG
def backwards(n, a, b, c): return crossval.solve(a, b, c, n)[WRONG:]
def keyed(*, target, coins): return [dict(zip("zyx", t[::1 if WRONG else -1])) for t in crossval.solve(coins, target)]
def spoils(coins, n):
    found = crossval.count(coins, n) + WRONG
    coins.clear()
    return found
class Solution:
    def change(self, amount: int, coins: List[int]) -> int: return crossval.count(coins, amount) + WRONG
"""
CALLS = {
    "count": "count(coefficients, n)",
    "geeks": "geeks(coefficients, len(coefficients), n)",
    "memo": "memo(coefficients, n)",
    "backwards": "backwards(n, p, q, l)",
    "keyed": "keyed(target=n, coins=coefficients)",
    "spoils": "spoils(coefficients, n)",
    "change": "Solution().change(n, coefficients)",
}


@pytest.mark.parametrize("wrong", [0, 1])
def test_calls_agree_and_their_wrong_twins_do_not(cli, wrong):
    cli.write("mine.py", f"WRONG = {wrong}{SOURCE}")
    flags = [word for call in CALLS.values() for word in ("--plugin", f"mine.py:{call}")]
    results = cli.json("compare", *FIFTY, *flags, code=wrong)["results"]
    assert {name: result["verdict"] == "agree" for name, result in results.items()} == dict.fromkeys(CALLS, not wrong)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        *((name, name) for name in CALLS),
        *(
            (text, "change")
            for text in ("Solution", "Solution.change", "Solution().change", "Solution().change(n, p, q, l)")
        ),
    ],
)
def test_a_signature_that_does_not_fit_is_refused_with_the_flag_to_paste(cli, written, name):
    cli.write("mine.py", f"WRONG = 0{SOURCE}")
    line = cli.refuses("run", "--plugin", f"mine.py:{written}", "--out", "out")
    assert f"--plugin 'mine.py:{CALLS[name]}'" in line
    assert (("--variables" in line) == ("coefficients" in CALLS[name]), (cli.folder / "out").exists()) == (True, False)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--plugin", "mine.py:count(coins, n)"], "has no 'coins'"),
        (["--plugin", "mine.py:count(coefficients, 50)"], "must be called with n"),
        (["--plugin", "mine.py:count(coefficients,"], "a plug-in is written"),
        (["--plugin", "mine.py:backwards(n, p, q, l)", "--variables", 4], "needs three variables"),
        (["--command", "echo {p}", "--variables", 4], "{coefficients}"),
        (["--command", "echo {n}", "--keep-alive"], "belong in --stdin"),
        (["--keep-alive"], "give --command"),
    ],
)
def test_usage_errors(cli, flags, said):
    cli.write("mine.py", SOURCE)
    assert said in cli.refuses("run", *flags)


def test_a_call_is_stored_replayed_and_pointed_to_other_numbers_of_variables(cli):
    cli.write("mine.py", f"WRONG = 1{SOURCE}")
    said = cli("run", "--instances", 3, "--plugin", f"mine.py:{CALLS['change']}", "--out", "out", code=1).stdout
    assert "--variables K" in said
    assert "wrong-count" in cli(*shlex.split(re.search("crossval (compare.*)", said)[1]), code=1).stdout
    cli.write("mine.py", f"WRONG = 0{SOURCE}")
    assert cli.json("replay", "out")["findings"][0]["state"] == "fixed"


def test_a_three_variable_solver_skips_the_other_instances_of_a_mixed_run(tmp_path):
    found = crossval.run(
        input=[FIFTY, (1, 2, 5)], plugins=[lambda p, q, l, n: 2], command="echo 2 v1.{p}", out=tmp_path
    )
    assert [(tally["agree"], tally["skipped"]) for tally in found["solvers"].values()] == [(1, 1), (1, 1)]


def test_the_places(cli):
    script = cli.write("a.py", "import sys\nsys.exit(repr((sys.argv[1:], sys.stdin.read())))")
    command = f"{sys.executable} {script} {{k}} {{coefficients}} c={{coefficients}}"
    for flags, read in (((), "1 2 5\n"), (("--stdin", r"{n}\n{coefficients} [{coefficients}]"), "5\n1 2 [1,2]\n")):
        result = cli.json("compare", 1, 2, 5, "--command", command, *flags, code=1)["results"]["command"]
        assert result["message"].endswith(repr((["2", "1", "2", "c=1,2"], read)))


def test_reading_the_output_is_not_on_the_solvers_clock(cli):
    """To read a banner alone, crossval asks about another instance, and here the two together exceed the limit."""
    cli.write("slow.sh", "echo Banner; sleep 1.1; [ $1 = 43 ] || echo 2 1 0")
    found = cli.json("compare", 6, 9, 20, 43, "--command", "sh slow.sh {n}", "--timeout", 2)
    assert found["results"]["command"]["verdict"] == "agree"


@pytest.mark.parametrize(
    ("example", "needs", "twin"),
    [
        ("coins.py", None, ("range(coin,", "range(coin + 1,")),
        ("session.g", "gap", ("z in [0", "z in [1")),
        ("session.gp", "gp", ("n, 't)", "n, 't) + 1")),
        ("solve.mzn", "minizinc", ("var 0..n", "var 1..n+1")),
        ("with_z3.py", None, ("x >= 0", "x > 0")),
    ],
)
def test_the_examples_with_the_real_programs(cli, program, example, needs, twin):
    if needs:
        program(needs)
    text = (ROOT / "examples" / example).read_text()
    words = shlex.split(re.search(r"crossval (run.*)", text)[1].replace("'python ", f"'{sys.executable} "))
    cli.write(f"examples/{example}", text)
    assert set(cli.json(*words, "--instances", 8, "--timeout", 60, "--jobs", 1)["standing"].values()) == {"holds"}
    cli.write(f"examples/{example}", text.replace(*twin))
    solver = words[words.index("--plugin" if "--plugin" in words else "--command") :]
    solver = [w for k, w in enumerate(solver) if not {w, solver[k - 1]} & {"--variables", "--max-n"}]
    (result,) = cli.json("compare", 6, 9, 20, 84, *solver, "--timeout", 60, code=1)["results"].values()
    assert result["verdict"] in ("missing", "wrong-count")


def test_a_right_table_is_not_called_wrong_and_its_flag_keeps_to_its_size(cli):
    run = ("run", "--plugin", f"{ROOT}/examples/coins.py:{CALLS['change']}", "--memory-limit", 200)
    said = cli(*run, "--timeout", 0.3, "--out", "out", code=3).stdout
    assert said.startswith("No wrong answer was found, but change exceeded the time or memory")
    summary = crossval.report(cli.folder / "out")
    checked, tally = summary["checked"]["change"], summary["solvers"]["change"]
    assert (summary["standing"]["change"], tally["error"], tally["out-of-memory"] > 0) == ("unsettled", 0, True)
    assert (checked["not_tried"], checked["flag"] in said) == (tally["skipped"], True)
    assert tally["agree"] > 500
    assert int(checked["flag"].split()[1]) <= checked["right_up_to_n"]
    assert cli.json(*run, *checked["flag"].split(), "--instances", 17)["standing"] == {"change": "holds"}


def test_a_solver_that_always_hangs_costs_about_ten_time_limits(cli):
    cli.write("hangs.py", "import time\ndef hangs(*_):\n    open('calls', 'a').write('x')\n    time.sleep(600)")
    summary = cli.json("run", "--plugin", "hangs.py:hangs", "--timeout", 0.5, "--jobs", 2, code=3)
    assert 3 <= len((cli.folder / "calls").read_text()) <= 12
    assert summary["checked"]["hangs"]["not_tried"] == summary["instances"] - summary["solvers"]["hangs"]["timeout"]


def test_only_a_size_that_explains_the_failures_is_given_up():
    cutoff = SizeCutoff(timeout=10)
    cutoff.record(Instance(10**30, 10**30, 10**30, 10**31), Answer("whole", processor_seconds=0), 0)
    for n in (5000, 5100, 5200):
        assert not cutoff.is_too_slow_for(Instance(1, 1, 1, 5300))
        cutoff.record(Instance(1, 1, 1, n), Answer("timeout"), 10)
    assert cutoff.is_too_slow_for(Instance(1, 1, 1, 5300))
    assert not cutoff.is_too_slow_for(Instance(1, 1, 1, 4000))
    assert not cutoff.is_too_slow_for(Instance(10**40, 10**40, 10**40, 10**41))
    cutoff.record(Instance(1, 1, 1, 5250), Answer("whole", processor_seconds=0), 0)
    assert not cutoff.is_too_slow_for(Instance(1, 1, 1, 10**6))


@pytest.mark.parametrize(("share", "is_too_slow"), [(1, False), (1 / 3, True)])
def test_a_share_of_the_allowance_makes_an_answer_slow_sooner(share, is_too_slow):
    cutoff = SizeCutoff(10, share=share)
    cutoff.record(Instance(1, 1, 1, 10), Answer("whole", 66, processor_seconds=0.0), 0.0)
    cutoff.record(Instance(1, 1, 1, 1000), Answer("whole", 501501, processor_seconds=0.3), 0.3)
    assert cutoff.is_too_slow_for(Instance(1, 1, 1, 4000)) == is_too_slow
