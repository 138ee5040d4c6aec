import os
import shlex
import subprocess
import sys
import tomllib
from collections import namedtuple
from dataclasses import make_dataclass
from pathlib import Path

import numpy as np
import pytest

from crossval.answers.function_result import Unreadable, read_result
from solvers.instance import Instance

EXAMPLES = Path(__file__).parents[3] / "examples"
TWO = [(2, 2, 1), (5, 0, 1)]
NAMED = [
    [{"z": z, "x": x, "y": y} for x, y, z in TWO],
    [namedtuple("Point", "z y x")(*t[::-1]) for t in TWO],
    [make_dataclass("Point", ["c", "b", "a"])(*t[::-1]) for t in TWO],
    np.array([t[::-1] for t in TWO], [(name, int) for name in "zyx"]),
]
LISTER = (EXAMPLES / "lister.py").read_text()


def python(code):
    return shlex.join([sys.executable, "-c", code])


@pytest.mark.parametrize("value", [np.array(TWO), np.array(TWO, np.uint8), map(list, TWO), list(np.array(TWO)), *NAMED])
def test_returned_triples_become_python_integers(value):
    found = read_result(value, Instance(6, 9, 20, 50), 99).solutions
    assert (found, type(found[0][0])) == (TWO, int)


def test_numpy_counts_and_empty_arrays():
    assert read_result(np.int32(7), Instance(6, 9, 20, 50), 99).count == 7
    assert read_result(np.empty((0, 3)), Instance(6, 9, 20, 50), 99).solutions == []
    with pytest.raises(Unreadable):
        read_result(np.array(TWO, float), Instance(6, 9, 20, 50), 99)


def test_the_example_plug_ins_and_file(cli):
    plugins = ("--plugin", f"{EXAMPLES}/lister.py:by_slices", "--plugin", f"{EXAMPLES}/counter.py:by_coin_change")
    summary = cli.json("run", "--input", EXAMPLES / "instances.csv", *plugins)
    assert {name: (tally["agree"], tally["skipped"]) for name, tally in summary["solvers"].items()} == {
        "by_slices": (4, 1),
        "by_coin_change": (4, 1),
        "expected": (5, 0),
    }


def test_the_example_entry_point(cli):
    project = tomllib.loads((EXAMPLES / "package" / "pyproject.toml").read_text())["project"]
    ((group, points),) = project["entry-points"].items()
    cli.write("site/numpy_grid-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: numpy-grid\nVersion: 1.0")
    cli.write("site/numpy_grid-1.0.dist-info/entry_points.txt", f"[{group}]\nnumpy-grid = {points['numpy-grid']}")
    env = os.environ | {"PYTHONPATH": f"{cli.folder / 'site'}:{EXAMPLES / 'package'}"}
    assert cli.json("solvers", env=env)["solvers"][-1]["version"] == "numpy-grid 1.0"
    assert cli("count", 6, 9, 20, 84, "--solver", "numpy-grid", env=env).stdout == "7\n"
    assert cli.json("run", "--instances", 24, "--solver", "numpy-grid", env=env)["standing"] == {"numpy-grid": "holds"}


def test_the_example_in_c(cli, program):
    subprocess.run([program("cc"), "-o", cli.folder / "solve", EXAMPLES / "solve.c"], check=True)
    summary = cli.json(
        "run", "--instances", 48, "--max-coefficient", 999, "--max-n", 300, "--command", "./solve {p} {q} {l} {n}"
    )
    assert summary["solvers"]["command"]["agree"] == 48


def test_the_real_pari(cli, program):
    summary = cli.json("run", "--instances", 48, "--command", f"{program('gp')} -q -f {EXAMPLES}/solve.gp")
    assert summary["solvers"]["command"]["agree"] == 48
    cli.write("broken.gp", "print(1/0)")
    found = cli.json("compare", 6, 9, 20, 43, "--command", "gp -q -f broken.gp {n}", code=1)
    assert found["results"]["command"]["verdict"] == "error"


def test_the_real_gap(cli, program):
    command = program("gap") + " -q -A -c 'p:={p};;q:={q};;l:={l};;n:={n};;' " + str(EXAMPLES / "solve.g")
    summary = cli.json("run", "--input", "-", "--command", command, "--timeout", 60, stdin="6 9 20 43\n6 9 20 900")
    assert summary["solvers"]["command"]["agree"] == 2


@pytest.mark.parametrize(
    ("code", "verdict", "message"),
    [
        ("import sys; print(7); sys.exit('out of cheese')", "error", "status 1: out of cheese"),
        ("import os; print(7, flush=True); os.abort()", "error", "signal 6"),
        ("while True: print('1 2 3 ' * 9999)", "error", "limit of 16 MB"),
        ("import time; print(7, flush=True); time.sleep(600)", "timeout", "within 3 s"),
        ("import sys; sys.stdout.buffer.write(bytes(range(256)))", "error", "printed"),
        ("print(7 if input() == '6 9 20 84' else 0)", "agree", ""),
    ],
)
def test_a_misbehaving_command(cli, code, verdict, message):
    exit_code = {"agree": 0, "timeout": 3}.get(verdict, 1)
    result = cli.json("compare", 6, 9, 20, 84, "--command", python(code), "--timeout", 3, code=exit_code)["results"]
    assert result["command"]["verdict"] == verdict
    assert message in result["command"]["message"]


def test_a_command_gets_no_shell(cli):
    cli("compare", 6, 9, 20, 84, "--command", "echo {n} ; touch a $(touch b) > c", code=1)
    assert list(cli.folder.iterdir()) == []


def test_sound_by_flag_or_by_attribute(cli):
    compare = ("compare", 6, 9, 20, 84, "--plugin", "some.py:some")
    cli.write("some.py", "def some(*_): return [(1, 2, 3)]")
    cli(*compare, code=1)
    assert cli.json(*compare, "--sound")["results"]["some"]["verdict"] == "missing"
    cli(*compare, "--sound", "--strict", code=1)
    cli.write("some.py", "def some(*_): return [(1, 2, 3)]\nsome.promise = 'sound'")
    assert cli.json(*compare)["results"]["some"]["promise"] == "sound"


@pytest.mark.parametrize(
    ("files", "plugin"),
    [
        ({"solvers.py": LISTER}, "solvers.py"),
        ({"solvers.py": LISTER, "mine.py": "from solvers import by_slices"}, "mine.py"),
        ({"solvers/a.py": LISTER, "solvers/b.py": "from solvers.a import by_slices"}, "solvers/b.py"),
        (
            {"solvers/__init__.py": "", "solvers/a.py": LISTER, "solvers/b.py": "from .a import by_slices"},
            "solvers/b.py",
        ),
        ({"solvers.py": "import crossval\ndef by_slices(*i): return crossval.solve(*i)"}, "solvers.py"),
        ({"random.py": "raise SystemExit", "numpy.py": "raise SystemExit", "lib/a.py": LISTER}, "lib/a.py"),
    ],
)
def test_a_users_own_solvers_module_does_not_get_in_the_way(cli, files, plugin):
    for name, text in files.items():
        cli.write(name, text)
    summary = cli.json("run", "--instances", 12, "--solver", "exhaustive", "--plugin", f"{plugin}:by_slices")
    assert summary["standing"] == {"exhaustive": "holds", "by_slices": "holds"}


def test_a_shadowed_import_says_so(cli):
    cli.write("solvers.py", "import crossval")
    done = subprocess.run([sys.executable, "-c", "import crossval"], cwd=cli.folder, capture_output=True, text=True)
    assert f"shadowed by {cli.folder / 'solvers.py'}" in done.stderr


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("def other(): pass", "no function f"),
        ("def f(:", "SyntaxError"),
        ("f = 3", "not a function"),
        ("import os; os.abort()", "signal 6"),
    ],
)
def test_a_plug_in_that_cannot_load_is_refused_before_the_run(cli, text, said):
    cli.write("a.py", text)
    assert said in cli.refuses("run", "--plugin", "a.py:f", "--out", "out")
    assert not (cli.folder / "out").exists()


def test_a_function_of_three_coefficients_is_refused_for_other_variables_with_that_cause(cli):
    cli.write("mine.py", "def solve(p, q, l, n): return 0")
    said = cli.refuses("run", "--plugin", "mine.py:solve", "--variables", "4")
    assert ("takes three coefficients" in said, "give --plugin" in said) == (True, False)


def test_the_advice_for_a_function_of_coins_names_the_command_that_has_its_flag(cli):
    cli.write("mine.py", "def f(coins, n): return 0")
    assert "crossval run --variables K" in cli.refuses("coverage", 2, 3, 5, 10, "--plugin", "mine.py:f")
