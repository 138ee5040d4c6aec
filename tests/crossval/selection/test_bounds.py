"""Every question keeps to the user's bounds, and a program's silence is read within them or not at all."""

import math
import shlex
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import crossval
from crossval.assumptions import ASSUMPTIONS, first_unmet
from crossval.judging import shrinking
from solvers.instance import InputError, Instance
from tests import plain
from tests.conftest import Command
from tests.processes import query

# The programs are shell scripts, which start in a millisecond. Each gets p, q, l and n, and logs them.
LOG = 'echo "$@" >> "$0.log"; p=$1 q=$2 l=$3 n=$4\n'
EACH_SOLUTION = """for z in $(seq 0 $((n / l))); do y=0
  while rest=$((n - l * z - q * y)); [ $rest -ge 0 ]; do
    [ $((rest % p)) = 0 ] && {}; y=$((y + 1))
  done
done
"""
LISTS = EACH_SOLUTION.format("echo $((rest / p)) $y $z")
COUNTS = "found=0\n" + EACH_SOLUTION.format("found=$((found + 1))") + "[ $found = 0 ] || echo $found\n"
GREEDY = "[ $((n % l % q % p)) != 0 ] || echo $((n % l % q / p)) $((n % l / q)) $((n / l))\n"
ONLY_ABOVE_100 = "[ $n -gt 100 ] || exit 0\n"
"""It makes a program silent on every sample that crossval chooses for the coins 6, 9 and 20."""
NUGGETS = ("--coefficients", "6,9,20", "--max-n", 200, "--instances", 25)
GREEDY_FUNCTION = """def greedy(p, q, l, n):
    return [] if n % l % q % p else [(n % l % q // p, n % l // q, n // l)]"""


def command(cli, source):
    return "--command", f"sh {cli.write('mine.sh', LOG + source)} {{p}} {{q}} {{l}} {{n}}"


def asked(cli):
    return {Instance(*map(int, line.split())) for line in (cli.folder / "mine.sh.log").read_text().splitlines()}


def verdicts(folder):
    return sorted(query(folder, "SELECT n, verdict FROM results JOIN instances USING (number)"))


def repeated(cli, finding, code):
    """The verdict that the finding's own command gives."""
    return cli.json(*shlex.split(finding["command"])[1:], code=code)["results"]["command"]["verdict"]


def test_a_sound_greedy_program_passes_as_the_same_function_does(cli, little_shrinking):
    cli("run", *NUGGETS, "--sound", *command(cli, GREEDY), "--out", "program")
    cli.write("mine.py", GREEDY_FUNCTION)
    cli("run", *NUGGETS, "--sound", "--plugin", "mine.py:greedy", "--out", "function")
    assert verdicts(cli.folder / "program") == verdicts(cli.folder / "function")
    assert {verdict for _, verdict in verdicts(cli.folder / "program")} == {"agree", "missing"}


@pytest.mark.parametrize(
    ("source", "flags", "code", "silences", "amounts", "jobs"),
    [
        (ONLY_ABOVE_100 + GREEDY, ["--sound"], 0, ["agree", "missing"], (43, 44, 120), 1),
        ("echo Greedy solver\n" + ONLY_ABOVE_100 + GREEDY, ["--sound"], 0, ["agree", "missing"], (120, 44, 43), 2),
        (ONLY_ABOVE_100 + GREEDY, [], 1, ["agree", "missing"], (43, 120, 44), 2),
        (ONLY_ABOVE_100 + COUNTS, ["--sound"], 1, ["error", "error"], (43, 44, 120), 1),
    ],
    ids=["sound", "banner", "exact", "counter"],
)
def test_silence_is_read_by_what_the_program_printed_elsewhere(
    cli, little_shrinking, source, flags, code, silences, amounts, jobs
):
    program = command(cli, source)
    rows = "\n".join(f"6 9 20 {n}" for n in amounts)
    summary = cli.json("run", "--input", "-", *program, *flags, "--jobs", jobs, "--out", "out", stdin=rows, code=code)
    assert [verdict for n, verdict in verdicts(cli.folder / "out") if n != "120"] == silences
    finding = next(finding for finding in summary["findings"] if finding["verdict"] == silences[1])
    assert "--after 6,9,20,120" in finding["command"]
    assert repeated(cli, finding, code or 3) == silences[1]
    assert {finding["state"] for finding in cli.json("replay", "out", code=code)["findings"]} == {"reproduced"}


def test_a_resumed_run_reads_the_silences_that_were_stored_before_the_sample(cli):
    program, rows = command(cli, ONLY_ABOVE_100 + GREEDY), "6 9 20 43\n6 9 20 44\n6 9 20 120"
    cli("run", "--input", "-", *program, "--sound", "--out", "whole", stdin=rows)
    cli("run", "--input", "-", *program, "--sound", "--out", "out", stdin=rows.removesuffix("\n6 9 20 120"), code=3)
    assert verdicts(cli.folder / "out") == [("43", "unverified"), ("44", "unverified")]
    # Put the whole run back to where it had judged its first row, and no other.
    ((detail,),) = query(cli.folder / "out", "SELECT detail FROM results WHERE number = 0")
    before = verdicts(cli.folder / "whole")
    for statement in (
        f"UPDATE results SET verdict = 'unverified', detail = '{detail}'",
        *(f"DELETE FROM {table} WHERE number > 0" for table in ("results", "instances")),
        "DELETE FROM shrunk",
        "DELETE FROM meta WHERE key IN ('finished', 'instances')",
        "UPDATE meta SET value = json_remove(value, '$.entrants[0].sample') WHERE key = 'settings'",
    ):
        query(cli.folder / "whole", statement)
    cli("run", "--resume", "--out", "whole")
    assert verdicts(cli.folder / "whole") == before


@pytest.mark.parametrize(("source", "code"), [(LISTS, 0), (COUNTS, 1)], ids=["lister", "counter"])
def test_a_program_that_refuses_a_large_n_is_never_asked_one(cli, source, code):
    program = command(cli, "[ $n -le 150 ] || exit 1\n" + source)
    summary = cli.json("run", "--coefficients", "101,103,107", "--max-n", 150, "--instances", 30, *program, code=code)
    assert [repeated(cli, finding, 1) for finding in summary["findings"]] == ["error"] * code
    assert all(instance.coefficients == (101, 103, 107) and instance.n <= 150 for instance in asked(cli))


@pytest.mark.parametrize("source", [LISTS, COUNTS], ids=["lister", "counter"])
def test_silence_that_cannot_be_read_within_the_bounds_is_neither_passed_nor_blamed(cli, source):
    flags = (*command(cli, source), "--max-n", 100)
    summary = cli.json("run", "--coefficients", "101,103,107", "--family", "corners", *flags, code=3)
    assert (summary["solvers"]["command"]["unverified"], summary["findings"]) == (summary["instances"], [])
    said = cli("compare", 101, 103, 107, 150, "--fixed-coins", *flags, code=3).stdout
    assert "within the bounds" in " ".join(said.split())
    assert [instance for instance in asked(cli) if instance.n > 100] == [(101, 103, 107, 150)]


@pytest.mark.parametrize("hang", ["exec sleep 9", "exec sleep 9 >&- 2>&-"])
def test_a_sample_gets_the_users_time_limit_and_is_not_charged_to_the_instance(cli, hang):
    program = command(cli, f"[ $n = 7 ] || {{ sleep 0.6; echo 1 0 0; {hang}; }}")
    flags = ("--fixed-coins", "--max-n", 7, "--timeout", 0.5)
    result = cli.json("compare", 6, 9, 20, 7, *program, *flags, code=3)["results"]["command"]
    assert (result["verdict"], result["seconds"] < 0.5) == ("unverified", True)
    assert asked(cli) == {(6, 9, 20, 7), (6, 9, 20, 6)}


def test_replay_does_not_ask_a_case_that_was_shrunk_out_of_the_bounds(cli, little_shrinking):
    cli("run", "--max-n", 9, "--instances", 3, *command(cli, "echo 77"), "--out", "out", code=1)
    query(cli.folder / "out", "UPDATE shrunk SET document = json_set(document, '$.smallest', json('[1, 1, 1, 10]'))")
    command(cli, COUNTS.replace("[ $found = 0 ] ||", ""))
    assert [finding["state"] for finding in cli.json("replay", "out")["findings"]] == ["fixed"]
    assert max(instance.n for instance in asked(cli)) <= 9


def test_compare_refuses_a_bound_that_is_no_size(cli):
    assert "--max-count must be at least 1" in cli.refuses("compare", 6, 9, 20, 50, "--max-count", 0)


MAXIMA = st.fixed_dictionaries(
    {"max_n": st.integers(1, 25)}, optional={"max_coefficient": st.integers(1, 12), "max_count": st.integers(1, 4)}
)
SUSPECTS = [LISTS, COUNTS, GREEDY, f"[ $p != $q ] || exit 1\n{LISTS}", "echo 3"]
"""Between them they cause samples, shrinking, repetition and hints."""


@settings(max_examples=8)
@given(
    MAXIMA,
    st.sampled_from([(), (), (3, 5, 7), (7, 4, 9)]),
    st.sets(st.sampled_from(sorted(ASSUMPTIONS.keys() - {"descending"})), max_size=2),
    st.sampled_from(SUSPECTS),
    st.integers(0, 99),
)
def test_no_command_asks_an_instance_outside_the_bounds_and_assumptions(maxima, coins, assume, source, seed):
    if coins:
        maxima.pop("max_coefficient", None)
    named = Instance(*(coins or (13, 17, 19)), 37)
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setattr(shrinking, "MAX_TRIES", 5)
        patch.setattr(shrinking, "TINY_N_FOR_FIXED_COINS", 5)
        patch.setattr(shrinking, "smallest_instances", lambda k: [Instance(1, 1, 1, 2), Instance(5, 4, 3, 0)])
        cli, out = Command(Path(folder)), Path(folder, "out")
        terms = {"command": command(cli, source)[1], "assume": sorted(assume), **maxima}
        try:
            summary = crossval.run(coefficients=coins, instances=6, seed=seed, jobs=1, out=out, **terms)
        except InputError:
            reject()  # no instance meets these terms
        crossval.replay(out)
        crossval.compare(*named, fixed_coins=bool(coins), **terms)
        for finding in summary["findings"]:
            assert repeated(cli, finding, code=1) == finding["verdict"]
        for instance in asked(cli) - {named}:
            assert instance.n <= maxima["max_n"]
            assert max(instance.coefficients) <= maxima.get("max_coefficient", math.inf)
            assert len(plain.solutions(*instance)) <= maxima.get("max_count", math.inf)
            assert coins in ((), instance.coefficients)
            assert first_unmet(assume, instance) is None


def test_the_command_of_a_plugins_finding_carries_the_bounds(cli, little_shrinking):
    cli.write("mine.py", "def mine(p, q, l, n):\n    return 7\n")
    flags = ("--plugin", "mine.py:mine", "--coefficients", "2,3,7", "--max-n", 12, "--instances", 3, "--out", "out")
    (finding,) = cli.json("run", *flags, code=1)["findings"]
    assert finding["command"].endswith("--fixed-coins --max-n 12")
