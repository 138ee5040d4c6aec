"""A repeated flag is never dropped in silence, and an output never overwrites a file that the command needs."""

import os

import click
import pytest

import crossval
from crossval.cli import crossval as group

RULE = "import helper\n\ndef good(p, q, l, n):\n    return []\n"


@pytest.fixture(scope="module")
def stored(module_cli):
    module_cli.write("mine.py", "def ways(p, q, l, n):\n    return 4\n")
    module_cli("run", "--plugin", "mine.py:ways", "--input", "-", "--out", "run", "--jobs", 1, stdin="2 3 5 10\n")
    return module_cli


@pytest.mark.parametrize(
    "line",
    [
        "coverage 5 7 11 71 --graph 1.html --graph 2.dot --graph 3.json",
        "shares 2 3 5 --max-n 12 --csv 4.csv --csv 5.csv",
        "exceptions 2 3 5 --html 6.html --html 7.html",
        "export 2 3 5 10 --to 8.lp --to 9.mzn",
        "report run --csv 10.csv --csv 11.csv --junit 12.xml --junit 13.xml --latex 14.tex --latex 15.tex",
    ],
)
def test_every_named_file_is_written(stored, line):
    assert stored(*line.split()).stderr == ""
    assert all((stored.folder / word).stat().st_size > 50 for word in line.split() if "." in word)


def test_every_flag_that_names_an_output_can_be_repeated():
    flags = [flag for command in group.commands.values() for flag in command.params if isinstance(flag, click.Option)]
    assert {flag.opts[0] for flag in flags if flag.metavar == "FILE" and not flag.multiple} == {"--input"}


def test_the_last_value_of_a_scalar_flag_wins_with_a_note(cli):
    done = cli("shares", 2, 3, 5, "--max-n", 5, "--max-n=7", "--step", 1)
    assert "7 values of n" in done.stdout
    assert done.stderr == "crossval: note: --max-n takes one value but is given 2 times; only '7' is used\n"
    assert cli("count", 2, 3, 5, 10, "--json", "--json").stderr == ""


def test_shares_takes_both_readings(cli):
    words = "shares", 5, 7, 11, "--min-n", 71, "--max-n", 71, "--reading", "strict", "--reading", "union"
    assert cli.json(*words)["rows"][0]["covered"] == {"combine-faces": 5, "combine-union": 9}
    words += "--weights", "1,-1,1"
    assert cli.json(*words)["rows"][0]["covered"] == {"weights-faces": 5, "weights": 9}
    assert "weights (1, -1, 1), strict reading" in cli(*words).stdout


def test_each_solution_is_explained(cli):
    words = "coverage", 2, 3, 5, 10, "--explain", "1,1,1", "--explain", "5,0,0"
    for shown in cli(*words).stdout, cli(*words, "--rounds").stdout, crossval.show(cli.json(*words)):
        assert "(1, 1, 1) is uncovered" in shown
        assert "(5, 0, 0) is on the boundary" in shown
    assert cli.json(*words)["explanation"]["solution"] == [5, 0, 0]


@pytest.mark.parametrize("line", ["coverage 5 7 11 71", "exceptions 2 3 5", "shares 2 3 5 --max-n 9 --weights 1,1,1"])
def test_strict_is_the_name_of_the_reading_whose_value_is_faces(cli, line):
    found = cli.json(*line.split(), "--reading", "strict")
    assert found == cli.json(*line.split(), "--reading", "faces")
    assert found["reading"] == "faces"
    assert "strict reading" in crossval.show(found)


@pytest.mark.parametrize(
    ("line", "role"),
    [
        ("shares 2 3 5 --max-n 9 --plugin keep.py:good --csv keep.py", "code of the plug-in good"),
        ("shares 2 3 5 --max-n 9 --plugin keep.py:good --csv helper.py", "code of the plug-in good"),
        ("coverage 2 3 5 9 --plugin keep.py:good --graph link.dot", "code of the plug-in good"),
        ("shares 2 3 5 --max-n 9 --csv a.png --plot run/../a.png", "another output"),
        ("census --max-coefficient 4 --csv keep.py --html hard.html", "another output"),
        ("census --max-coefficient 4 --csv run/run.sqlite", "a run's store"),
        ("export 2 3 5 10 --to store.lp", "a run's store"),
        ("report run --csv run/run.sqlite-wal", "the run's store"),
        ("report run --latex run/report.md", "the run's own files"),
        ("report run --csv mine.py", "code of the solver ways"),
    ],
)
def test_an_output_overwrites_nothing_that_is_needed(stored, line, role):
    folder = stored.folder
    if not (folder / "keep.py").exists():
        os.link(stored.write("keep.py", RULE), folder / "hard.html")
        stored.write("helper.py", "x = 1\n")
        (folder / "link.dot").symlink_to("keep.py")
        (folder / "store.lp").symlink_to("run/run.sqlite")
    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    assert role in stored.refuses(*line.split())
    assert {path: path.read_bytes() for path in before} == before


def test_the_python_calls_refuse_two_outputs_with_one_path(stored):
    with pytest.raises(crossval.InputError, match="another output"):
        crossval.report(stored.folder / "run", csv=stored.folder / "same", junit=f"{stored.folder}/./same")
    assert stored("report", "run", "--csv", os.devnull, "--junit", os.devnull).stderr == ""
