"""Nothing passes that was not checked, and no finding is reported that was not seen again."""

import json
import shlex
import subprocess
import sys

import pytest

import crossval
from tests.processes import query

RIGHT = "import crossval\ndef mine(p, q, l, n):\n    return crossval.solve(p, q, l, n)\n"
SKIPS = "import crossval\ndef mine(*_): raise crossval.OutOfRange('no')\n"
CACHED = """
import crossval
seen = {}
def mine(p, q, l, n):
    return seen.setdefault(n, crossval.count(p, q, l, n))
"""
THIRD_CALL = (
    "import crossval\ncalls = []\ndef mine(*i):\n    calls.append(i)\n    return crossval.count(*i) + (len(calls) == 3)"
)
RANDOM = "import crossval, random\ndef mine(*i):\n    return crossval.count(*i) + (random.random() < {})"
MINE = ("--plugin", "mine.py:mine")


def rerun(cli, command, code=1):
    return cli.json(*shlex.split(command)[1:], code=code)["results"]


def test_names_bind_values_through_the_command(cli):
    def verdict(text, code):
        return cli.json("compare", 2, 3, 5, 2, "--command", f"echo {text}", code=code)["results"]["command"]["verdict"]

    assert (verdict("z=1 y=0 x=0", 1), verdict("z=0 y=0 x=1", 0)) == ("invalid", "agree")


def test_every_summary_says_what_was_checked_and_passed_over(cli):
    cli.write("in.txt", "A title\n6 9 20 84\n6 9 20 84")
    script = cli.write("count.sh", "echo Counter v1.0; echo debug 1 2; echo 7")
    said = cli("run", "--input", "in.txt", "--command", f"sh {script}", "--ignore", "^debug", "--out", "out").stdout
    cli("report", "out", "--junit", "out/junit.xml", "--latex", "out/table.tex")
    texts = [said, *((cli.folder / "out" / name).read_text() for name in ("report.md", "report.html", "junit.xml"))]
    for text in (" ".join(text.split()) for text in texts):
        for part in ("counts alone", "n up to", "Counter v1.0", "because of --ignore", "for a title"):
            assert part in text
    assert "counts alone on 2 instances, with coefficients up to 20 and n up to 84" in " ".join(said.split())
    assert "| command | exact | 2 | 20 | 84 | 7 |" in texts[1]
    assert "ignored 1 line(s) because of" in (cli.folder / "out" / "table.tex").read_text()
    checked = json.loads((cli.folder / "out" / "summary.json").read_text())["checked"]["command"]
    assert [checked[key] for key in ("lists", "counts", "max_coefficient", "max_n", "passed_over")] == [0, 2, 20, 84, 2]
    assert "on the count alone" in cli("compare", 6, 9, 20, 84, "--command", "echo 7").stdout


def test_a_solver_of_the_users_that_was_never_judged_exits_3(cli):
    cli.write("mine.py", RIGHT)
    cli("run", "--instances", 5, *MINE, "--out", "a")
    cli.write("mine.py", SKIPS)
    assert (
        "No answer was checked" in cli("run", "--instances", 5, *MINE, "--solver", "cpsat", "--out", "b", code=3).stdout
    )
    cli("compare", 6, 9, 20, 84, *MINE, code=3)
    assert "but on no shared instance in the second" in cli("diff", "a", "b", code=3).stdout
    cli("diff", "b", "a")


def test_endless_wrong_output_is_judged_even_where_only_counts_are_compared(cli):
    found = cli.json("compare", 6, 9, 20, 100_000, "--command", "yes 1 1 1", code=1)
    assert found["results"]["command"]["verdict"] == "invalid"


@pytest.mark.parametrize("leave", ["sys.exit()", "os._exit(0)", "pytest.skip()"])
def test_assert_solver_outlasts_a_function_that_leaves(leave):
    script = f"import crossval, os, pytest, sys\ncrossval.assert_solver(lambda *_: {leave}, examples=1)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, "AssertionError" in done.stderr) == (1, True)


@pytest.mark.parametrize(("source", "calls"), [(CACHED, 1), (THIRD_CALL, 2)], ids=["cache", "third call"])
def test_a_fault_that_needs_earlier_calls_is_shown_by_its_command(cli, source, calls):
    cli.write("mine.py", source)
    (finding,) = cli.json("run", "--instances", 200, *MINE, "--out", "out", code=1)["findings"]
    assert (finding["repeats"], len(finding["after"])) == ("after earlier calls", calls)
    assert "depends on earlier calls" in finding["reason"]
    assert rerun(cli, finding["command"])["mine"]["verdict"] == "wrong-count"
    assert cli.json("replay", "out", code=1)["findings"][0]["state"] == "reproduced"
    cli.write("mine.py", RIGHT)
    assert cli.json("replay", "out")["findings"][0]["state"] == "fixed"


def test_a_fault_by_chance_is_called_so_and_is_never_fixed_by_luck(cli):
    cli.write("mine.py", RANDOM.format(0.1))
    (finding,) = cli.json("run", "--instances", 300, *MINE, "--out", "out", code=1)["findings"]
    assert finding["repeats"] in ("by chance", "never")
    assert "chance" in finding["reason"]
    replayed = crossval.replay(cli.folder / "out")
    assert (replayed["findings"][0]["state"] != "fixed", replayed["exit_code"] != 0) == (True, True)


def test_replay_says_fixed_only_of_code_that_changed(cli):
    cli.write("mine.py", "import helper\ndef mine(*i): return helper.count(*i)")
    cli.write("helper.py", "import crossval, os\ndef count(*i): return crossval.count(*i) + os.path.exists('bad')")
    cli.write("bad", "")
    cli("run", "--instances", 1, *MINE, "--out", "out", code=1)
    (cli.folder / "bad").unlink()
    assert "not reproduced: depends on earlier calls or chance" in cli("replay", "out", code=3).stdout
    cli.write("helper.py", "from crossval import count")
    assert cli.json("replay", "out")["findings"][0]["state"] == "fixed"


@pytest.mark.parametrize(
    ("flags", "files"),
    [
        (MINE, {"mine.py": "def mine(*i):\n    from lib.inner import f\n    return 7", "lib/inner.py": "f = 1"}),
        (("--command", "sh run.sh"), {"run.sh": "echo 7"}),
        (("--command", "sh run"), {"run": "echo x >> calls.log; sh ./inner.sh", "inner.sh": "echo 7"}),
        (("--command", f"{sys.executable} main.py"), {"main.py": "import inner", "inner.py": "print(7)"}),
    ],
)
def test_resume_notices_an_edit_and_says_when_it_ran_nothing(cli, flags, files):
    paths = [cli.write(name, text) for name, text in files.items()]
    cli("run", "--input", "-", *flags, "--out", "out", stdin="6 9 20 84")
    resume = ("run", "--resume", "--out", "out")
    assert cli(*resume).stdout.startswith("Nothing was run: this run was already finished")
    paths[-1].write_text(paths[-1].read_text() + " # edited")
    assert cli(*resume, code=3).stdout.startswith(f"Nothing was run: {paths[-1].name} changed")
    query(cli.folder / "out", "UPDATE meta SET value = 'false' WHERE key = 'finished'")
    assert f"{paths[-1].name} changed" in cli.refuses(*resume)


def test_the_printed_command_reproduces_a_finding_under_strict(cli):
    summary = cli.json("run", "--input", "-", "--solver", "combine-union", "--strict", stdin="2 3 5 10", code=1)
    assert rerun(cli, summary["findings"][0]["command"])["combine-union"]["verdict"] == "missing"


def test_the_printed_command_survives_line_breaks_and_control_characters(cli):
    command = shlex.join([sys.executable, "-c", "if True:\n\tprint(len('\x1b') + 8)\n"])
    said = cli("run", "--input", "-", "--command", command, "--timeout", 9.1234567, stdin="1 1 1 0", code=1).stdout
    printed = said[said.index("crossval compare") : said.rindex("\nReport")]
    assert ("\x1b" in said, "9.1234567" in printed) == (False, True)
    again = subprocess.run(printed.replace("crossval", cli.program, 1), shell=True, capture_output=True, text=True)
    assert "it counts 9, but there are 1" in again.stdout


def test_a_bad_pattern_is_refused(cli):
    assert "not a regular expression" in cli.refuses("compare", 1, 1, 1, 1, "--command", "echo", "--ignore", "(")
    assert "--command" in cli.refuses("compare", 1, 1, 1, 1, "--ignore", "a")


def test_replay_does_not_call_a_fault_fixed_while_other_failures_remain(cli):
    rows = "".join(f"6 9 20 {n}\n" for n in range(50, 56))
    faulty = "import crossval\ndef mine(p, q, l, n):\n    return crossval.count(p, q, l, n) + (n >= {})\n"
    cli.write("mine.py", faulty.format(50))
    cli("run", "--input", "-", *MINE, "--out", "out", stdin=rows, code=1)
    cli.write("mine.py", faulty.format(51))
    (finding,) = cli.json("replay", "out", code=1)["findings"]
    assert (finding["state"], "(6, 9, 20, 51)" in finding["note"]) == ("reproduced", True)
    cli.write("mine.py", faulty.format(56))
    assert cli.json("replay", "out")["findings"][0]["state"] == "fixed"


@pytest.mark.parametrize("nothing", ["[]", "0"])
def test_a_sound_solver_that_never_returns_a_solution_is_not_checked(cli, nothing):
    cli.write("mine.py", f"def mine(p, q, l, n): return {nothing}")
    said = cli("run", "--instances", 17, *MINE, "--sound", "--out", "out", code=3).stdout
    assert ("returned no solution" in said, "Checked" in said) == (True, False)
    cli("compare", 6, 9, 20, 50, *MINE, "--sound", code=3)
    cli("compare", 6, 9, 20, 43, *MINE, "--sound")
    with pytest.raises(AssertionError, match="returned no solution"):
        crossval.assert_solver(lambda *_: eval(nothing), sound=True, examples=17)


def test_a_sound_solver_is_credited_with_its_own_lists_only(cli):
    cli.write("mine.py", RIGHT.replace("n)\n", "n)[:2]\n").replace("n)[:2]:", "n):"))
    said = cli("run", "--input", "-", *MINE, "--sound", stdin="1 1 1 19").stdout
    assert "Checked lists of up to 2 solutions" in said


def test_a_warning_reaches_the_summary(cli):
    cli.write("mine.py", "def mine(*i):\n    row = []\n    for row[:] in ((2, 2, 1), (5, 0, 1)):\n        yield row")
    assert "Warning, for 1 answer" in cli("run", "--input", "-", *MINE, stdin="6 9 20 50").stdout
    assert "warning: " in cli("compare", 6, 9, 20, 50, *MINE).stdout


def test_a_findings_command_keeps_the_users_letters(cli):
    flags = ("--command", "echo w=1 x=0 y=0 z=0")
    (finding,) = cli.json("run", "--input", "-", *flags, stdin="2x+3y+5z+7w=3", code=1)["findings"]
    assert rerun(cli, finding["command"])["command"]["invalid"] == [[0, 0, 0, 1]]


def test_a_template_is_offered_from_an_instance_with_several_solutions(cli):
    cli.write("mine.sh", 'echo "Case 1: $(($1 * 0 + 2))"')
    rows = "6 9 20 0\n6 9 20 50"
    (finding,) = cli.json("run", "--input", "-", "--command", "sh mine.sh {n}", stdin=rows, code=1)["findings"]
    assert (finding["instance"], crossval.count(*finding["smallest"]) >= 2) == ([6, 9, 20, 0], True)


def test_a_modulus_that_no_count_reached_is_said_to_be_unchecked(cli):
    said = cli("run", "--input", "-", "--command", "echo 2", "--modulo", 7, stdin="6 9 20 50").stdout
    assert "No count was as large as the modulus" in " ".join(said.split())
    assert "No count" not in cli("run", "--input", "-", "--command", "echo 0", "--modulo", 7, stdin="6 9 20 84").stdout
