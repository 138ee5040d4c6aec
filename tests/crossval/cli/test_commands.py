import csv
import os
import pty
import subprocess

import pytest

from solvers import registry
from tests import plain

NUGGETS = [list(t) for t in plain.solutions(6, 9, 20, 84)]


@pytest.mark.parametrize("words", [(6, 9, 20, 84), ("6x + 9y + 20z = 84",), ("6x", "+", "9y+20z", "=", "84")])
def test_count_prints_the_bare_number(cli, words):
    assert cli("count", *words).stdout == "7\n"


@pytest.mark.parametrize("flags", [(), ("--solver", "cpsat"), ("--solver", "cbc"), ("--solver", "exhaustive")])
def test_solve_ascends(cli, flags):
    found = cli.json("solve", 6, 9, 20, 84, *flags)
    assert (found["count"], found["solutions"], found["complete"]) == (7, NUGGETS, True)


def test_solve_streams_many_blocks_in_each_format(cli):
    truth = [list(t) for t in plain.solutions(6, 9, 20, 6000)]
    header, *rows = csv.reader(cli("solve", 6, 9, 20, 6000, "--format", "csv").stdout.splitlines())
    assert (header, [list(map(int, row)) for row in rows]) == (["x", "y", "z"], truth)
    assert cli.json("solve", 6, 9, 20, 6000)["solutions"] == truth
    table = cli("solve", 6, 9, 20, 6000).stdout.splitlines()
    assert [list(map(int, line.split())) for line in table[1:-1]] == truth
    assert cli.json("solve", 6, 9, 20, 43)["solutions"] == []


def test_a_sound_solver_says_what_it_lacks(cli):
    assert "finds 3 of the 4" in cli("solve", 2, 3, 5, 10, "--solver", "combine-union").stderr
    assert cli.json("count", 2, 3, 5, 10, "--solver", "combine-union")["complete"] is False


def test_the_largest_numbers_print(cli):
    n = 10**1000 - 1
    assert cli.json("count", 1, 1, 1, n)["count"] == (n + 1) * (n + 2) // 2
    assert cli.json("compare", 1, 1, 1, n)["basis"] == "count"
    assert cli.json("coverage", 1, 1, 1, n, "--explain", f"0,1,{n - 1}")["explanation"]["witnesses"] > n


def test_compare(cli):
    found = cli.json("compare", 2, 3, 5, 10)
    assert (found["certified"], found["count"], tuple(found["results"])) == (True, 4, registry.DEFAULT_NAMES)
    union = found["results"]["combine-union"]
    assert (union["verdict"], union["missing"], union["invalid"]) == ("missing", [[1, 1, 1]], [])
    assert "count alone" in cli("compare", 1, 1, 1, 10**12).stdout


def test_solvers_lists_method_promise_version_and_range(cli):
    entries = cli.json("solvers")["solvers"]
    text = " ".join(cli("solvers").stdout.split())
    assert tuple(entry["name"] for entry in entries) == registry.NAMES
    assert all(entry[key] in text for entry in entries for key in ("method", "promise", "version", "range"))


def test_coverage(cli):
    found = cli.json("coverage", 2, 3, 5, 10, "--rounds", "--smallest-cover", "--explain", "1,1,1")
    assert (found["count"], found["covered"], found["uncovered"]) == (4, 3, [[1, 1, 1]])
    assert found["solutions"][:2] == [
        {"solution": [0, 0, 2], "boundary": True, "witnesses": 5},
        {"solution": [1, 1, 1], "boundary": False, "witnesses": 0},
    ]
    assert (found["reuse"]["never_reached"], found["explanation"]["covered"]) == ([[1, 1, 1]], False)
    text = cli("coverage", 5, 7, 11, 71, "--rounds", "--smallest-cover").stdout
    assert all(part in text for part in ("9 covered, 0 uncovered", "5 -> 9", "proved optimal"))
    assert cli.json("coverage", 6, 9, 20, 43)["solutions"] == []


def test_exceptions_and_census(cli):
    assert "10, 12, 16, 22, 42" in cli("exceptions", 2, 3, 5).stdout
    assert "modulo 6 is one of 1, 2, 3, 4, 5" in cli("exceptions", 6, 9, 20).stdout
    text = cli(
        "census", "--max-coefficient", 10, "--max-n", 100, "--sample", 9, "--csv", "c.csv", "--markdown", "c.md"
    ).stdout
    assert "3,703 of 11,009" in text
    assert "9 verdicts" in text
    assert "3,703 of 11,009" in (cli.folder / "c.md").read_text(encoding="utf-8")
    with (cli.folder / "c.csv").open() as rows:
        assert sum(int(row["failures"]) for row in csv.DictReader(rows)) == 3703


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("count 0 9 20 84", "p must be at least 1, not 0"),
        ("solve 6 -9 20 84", "q must be at least 1, not -9"),
        ("compare 6 9 2.5 84", "l must be an integer"),
        ("coverage six 9 20 84", "p must be an integer"),
        ("count 6 9 20 -1", "n must be at least 0"),
        ("count 6 9", "got 2 value"),
        ("count" + " 1" * 1002, "from 2 to 1,000 variables, not 1001"),
        ("coverage 1 2 3 4 5", "needs three variables"),
        ("run --variables 1", "from 2 to 1,000 variables, not 1"),
        ("run --variables 4 --family paper", "needs three variables"),
        ("run --coefficients 1,500;2,500", "two kinds of separator"),
        ("count 6 9 20 84 --jsn", "--jsn"),
        (f"count 1 1 1 {'9' * 5000}", "more than 1000 digits"),
        ("count 6 9 20 84 --solver nobody", "unknown solver 'nobody'"),
        ("solve 6 9 20 84 --solver floor-sum", "only counts"),
        ("solve 6 9 20 8400 --solver cbc", "at most 24"),
        ("solve 1 1 1 1000000000000", "crossval count"),
        ("compare 6 9 20 84 --timeout nan", "positive number"),
        ("compare 6 9 20 84 --sound", "--plugin"),
        ("compare 6 9 20 84 --plugin none.py:f", "cannot read the plug-in"),
        ("compare 6 9 20 84 --plugin file", "FILE.py:FUNCTION"),
        ("compare 6 9 20 84 --command no-such-program", "not found"),
        ("run --solver nobody", "unknown solver"),
        ("run --family nothing", "unknown family"),
        ("run --instances 0", "--instances must be at least 1"),
        ("run --instances 10000000000", "at most"),
        ("run --max-n -1", "--max-n must be at least 0"),
        ("run --jobs 0", "jobs must be at least 1"),
        ("run --out file/inside", "cannot write"),
        ("run --out file", "not a folder"),
        ("run --scheduler foo://127.0.0.1", "tcp://HOST:PORT"),
        ("run --scheduler 127.0.0.1", "tcp://HOST:PORT"),
        ("run --out=", "--out is empty"),
        ("run --resume", "needs --out"),
        ("run --input absent.csv", "cannot read absent.csv"),
        ("run --input file --instances 3", "cannot go with --input"),
        ("coverage 2 3 5 10 --explain 1,1,2", "is no solution"),
        ("coverage 2 3 5 10 --explain 1,1", "X,Y,Z"),
        ("coverage 2 3 5 10 --graph out.bmp", "unknown extension"),
        ("coverage 2 3 5 10 --graph absent/out.svg", "cannot write"),
        ("coverage 2 3 5 10 --reading other", "--reading"),
        ("coverage 1 1 1 1000000", "--explain"),
        ("coverage 6 9 20 3000 --graph out.gexf --whole", "limit is 200,000"),
        ("coverage 1 1 1 1000 --graph out.png", "at most 200,000"),
        ("coverage 6 9 20 20001 --rounds", "at most 50,000"),
        ("coverage 1 1 1 200 --smallest-cover", "at most 200,000"),
        ("exceptions 1009 1013 1019", "the limit is"),
        ("exceptions 2 3", "three coefficients"),
        ("census --max-coefficient 1000", "up to 100"),
        ("census", "--max-coefficient"),
        ("nonsense", "No such command"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_input_gets_one_line_and_writes_nothing(cli, line, said):
    file = cli.write("file", "1 2 3 4")
    assert said in cli.refuses(*line.split())
    assert (list(cli.folder.iterdir()), file.read_text()) == ([file], "1 2 3 4")


def test_output_through_a_link_keeps_the_link(cli):
    (cli.folder / "link.html").symlink_to(cli.write("target.html", ""))
    cli("exceptions", 2, 3, 5, "--html", "link.html")
    assert (cli.folder / "link.html").is_symlink()
    assert "from 10 to 42" in (cli.folder / "target.html").read_text(encoding="utf-8")


def test_a_closed_pipe_is_no_error_message(cli):
    with cli.start("solve", 6, 9, 20, 50_000) as process:
        assert process.stdout.readline().split() == ["x", "y", "z"]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


def test_a_terminal_gets_a_progress_bar_beside_clean_json(cli):
    screen, device = pty.openpty()
    run = ("run", "--instances", 20, "--solver", "floor-sum", "--json")
    with cli.start(*run, stderr=device, stdin=subprocess.DEVNULL, env=os.environ | {"TERM": "xterm"}) as process:
        assert process.stdout.read().startswith('{"partial": false')
    shown = os.read(screen, 1 << 16)
    os.close(screen)
    os.close(device)
    assert b"judging" in shown
