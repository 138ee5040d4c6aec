"""A fault of the machine is never a solver's verdict, and no library keeps a handler or a file."""

import contextlib
import errno
import json
import os
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import crossval
from crossval.campaign.store import sharing
from crossval.execution import in_sandbox
from crossval.selection.choosing import choose
from crossval.selection.program import Program
from solvers.instance import Instance
from tests.processes import stored

WITH_CBC = """
import pulp
from solvers.independent import ilp
pulp.PULP_CBC_CMD.pulp_cbc_path = {!r}
pulp.COIN_CMD.defaultPath = lambda self: "no-cbc"
ilp._driver.cache_clear()
ilp._startup_error.cache_clear()
"""
WITHOUT = "import sys\nsys.modules.update((name, None) for name in list(sys.modules) if name.startswith({!r}))"
SLOW = "import crossval, time\ndef slow(*i):\n    time.sleep(0.01)\n    return crossval.count(*i)"


def with_site(cli, text):
    return os.environ | {"PYTHONPATH": str(cli.write("site/sitecustomize.py", text).parent)}


def with_cbc(cli, script):
    cbc = cli.write("cbc", script)
    cbc.chmod(0o755)
    return WITH_CBC.format(str(cbc))


def python(script, **options):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, **options)


@pytest.mark.parametrize("script", ["made for another processor", "#!/bin/sh\nexit 127"])
def test_a_cbc_that_cannot_start_is_skipped_with_the_remedy(cli, in_every_sandbox, script):
    in_every_sandbox(with_cbc(cli, script))
    summary = cli.json("run", "--instances", 6, "--family", "unit", "--max-n", 2)
    (reason,) = [reason for reason in summary["skip_reasons"]["cbc"] if "CBC cannot start here" in reason]
    assert (summary["solvers"]["cbc"]["skipped"], "install cbc" in reason) == (6, True)
    assert [entry["name"] for entry in cli.json("solvers")["solvers"] if not entry["available"]] == ["cbc"]
    assert "NOT AVAILABLE: CBC cannot start" in cli("solvers").stdout
    assert "cannot start" in cli.refuses("solve", 6, 9, 20, 84, "--solver", "cbc")


@pytest.mark.parametrize(("module", "solver"), [("ortools", "cpsat"), ("pulp", "cbc"), ("flint", "kernel-lattice")])
def test_a_library_that_cannot_be_loaded_is_no_verdict(cli, in_every_sandbox, monkeypatch, module, solver):
    in_every_sandbox(WITHOUT.format(module))
    for name in [module, *(name for name in sys.modules if name.startswith(f"{module}."))]:
        monkeypatch.setitem(sys.modules, name, None)
    result = cli.json("compare", 6, 9, 20, 84)["results"][solver]
    assert (result["verdict"], "pip install" in result["message"]) == ("skipped", True)
    assert "cannot be loaded" in cli.refuses("solve", 6, 9, 20, 84, "--solver", solver)
    if solver == "cpsat":
        assert "needs CP-SAT" in cli.refuses("audit")
        assert "needs CP-SAT" in cli.refuses("coverage", 5, 7, 11, 71, "--smallest-cover")


def test_a_fault_in_our_model_is_not_taken_for_an_engine_that_cannot_start(cli, in_every_sandbox):
    in_every_sandbox("from solvers.independent import ilp\nilp._startup_error.cache_clear()\ndel ilp.unknowns")
    assert "NameError" in (line := cli.refuses("compare", 6, 9, 20, 50, "--solver", "pulp:PULP_CBC_CMD"))
    assert "cannot start" not in line


def test_a_machine_out_of_processes_is_no_verdict(monkeypatch):
    (solver,) = choose(program=Program("echo 1"))
    in_sandbox.load(solver)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: os.read(-1, 0))
    monkeypatch.setattr(in_sandbox, "_MACHINE_FAULTS", (errno.EBADF,))
    monkeypatch.setattr(in_sandbox, "_CROSSVAL_FOLDER", str(Path(__file__).parents[2]))
    assert in_sandbox.ask_here(solver, Instance(1, 1, 1, 0), 9)[0].status == "skipped"


def test_a_space_in_the_temporary_folder(cli):
    (folder := cli.folder / "my temp").mkdir()
    env = os.environ | dict.fromkeys(("TMPDIR", "TMP"), str(folder))
    assert cli.json("solve", 6, 9, 20, 50, "--solver", "cbc", env=env)["count"] == 2
    assert list(folder.iterdir()) == []


def test_a_cbc_that_times_out_leaves_no_file(cli, in_every_sandbox):
    import pulp

    script = f'#!/bin/sh\ngrep -q 8.4000 "$1" && pwd > "{cli.folder}/where" && sleep 600\n'
    in_every_sandbox(with_cbc(cli, script + f'exec {pulp.PULP_CBC_CMD.pulp_cbc_path} "$@"'))
    found = cli.json("compare", 6, 9, 20, 84, "--solver", "cbc", "--timeout", 1, code=3)
    its_folder = Path((cli.folder / "where").read_text().strip())
    assert (found["results"]["cbc"]["verdict"], its_folder.parent.exists()) == ("timeout", False)


def test_highspy_and_or_tools_never_share_a_process(cli):
    """As with highspy 1.15.1: whichever of the two is loaded second fails."""
    guard = """
import sys
class Conflict:
    def find_spec(name, *_):
        if {name, *filter(sys.modules.get, ("highspy", "ortools"))} >= {"highspy", "ortools"}:
            raise ImportError("undefined symbol")
sys.meta_path.insert(0, Conflict)
"""
    solve = "print(crossval.solve(6, 9, 20, 50, solver={!r}))\n".format
    for script in (solve("cbc") + solve("cpsat"), "import highspy\n" + solve("cpsat") + solve("cbc")):
        assert python("import crossval\n" + script, env=with_site(cli, guard)).stdout == "[(2, 2, 1), (5, 0, 1)]\n" * 2
    flags = ("--solver", "cbc", "--solver", "cpsat", "--solver", "pulp:HiGHS")
    results = cli.json("compare", 6, 9, 20, 50, *flags, env=with_site(cli, guard))["results"]
    assert [result["verdict"] for result in results.values()] == ["agree"] * 3


def test_ctrl_c_during_the_smallest_cover(cli, until):
    process = cli.start("coverage", 2, 3, 5, 160, "--smallest-cover", "--timeout", 500)
    command = psutil.Process(process.pid)
    until(lambda: command.num_threads() > 4)  # CP-SAT's workers have begun
    begun = command.cpu_times().user
    until(lambda: command.cpu_times().user > begun + 0.3)
    process.send_signal(signal.SIGINT)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("crossval: interrupted\n", 130)


def test_ctrl_c_after_a_library_has_run():
    calls = [f"solve(6, 9, 20, 50, solver={name!r})" for name in ("kernel-lattice", "cpsat")]
    script = "import crossval, signal\nsignal.signal(2, signal.default_int_handler)\n"
    for call in [*calls, "coverage(5, 7, 11, 71).smallest_cover()"]:
        script += f"crossval.{call}\ntry: signal.raise_signal(2)\nexcept KeyboardInterrupt: print('caught')\n"
    assert python(script).stdout == "caught\n" * 3


def test_readers_never_stop_a_run(cli, until):
    cli.write("slow.py", SLOW)
    run = cli.start("run", "--instances", 400, "--family", "unit", "--plugin", "slow.py:slow", "--out", "out", "--json")
    until(lambda: stored(cli.folder / "out"))
    os.mkfifo(cli.folder / "pager")
    export = cli.start("report", "out", "--csv", "pager")
    with contextlib.closing(sqlite3.connect(cli.folder / "out" / "run.sqlite")) as reader:
        reader.execute("BEGIN")
        assert reader.execute("SELECT count(*) FROM instances").fetchone()[0] < 400
        printed, complaint = run.communicate(timeout=200)
    assert (run.returncode, json.loads(printed)["instances"]) == (0, 400), complaint
    assert (cli.folder / "pager").read_text().startswith("number,")
    export.communicate()
    assert json.loads((cli.folder / "out" / "summary.json").read_text())["instances"] == 400
    assert crossval.report(cli.folder / "out")["instances"] == 400


def test_on_a_network_file_system_a_run_waits_for_a_reader(tmp_path, monkeypatch):
    readers = []

    def progress(stage, done, total):
        if not readers:
            readers.append(sqlite3.connect(tmp_path / "run.sqlite"))
            assert readers[0].execute("PRAGMA journal_mode").fetchone() == ("delete",)
            readers[0].execute("BEGIN")
            readers[0].execute("SELECT * FROM meta").fetchall()

    monkeypatch.setattr(sharing, "_is_networked", lambda _: True)
    monkeypatch.setattr(sharing.warnings, "warn", lambda *_, **__: readers[0].close())
    assert crossval.run(instances=3, solvers=["floor-sum"], out=tmp_path, progress=progress)["instances"] == 3


def test_the_lock_is_on_a_file_and_a_system_without_locks_is_mentioned(tmp_path, monkeypatch):
    with sharing.claim_folder(tmp_path):
        assert (tmp_path / sharing.LOCK).is_file()
    monkeypatch.setattr(sharing.fcntl, "flock", lambda *_: os.close(-1))
    with pytest.warns(UserWarning, match="cannot lock"), sharing.claim_folder(tmp_path):
        pass
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_a_read_only_run_exports(cli, mode):
    cli("run", "--instances", 3, "--solver", "floor-sum", "--out", "out")
    with contextlib.closing(sqlite3.connect(cli.folder / "out" / "run.sqlite")) as database:
        database.execute(f"PRAGMA journal_mode = {mode}")
    for path in [*(cli.folder / "out").iterdir(), cli.folder / "out"]:
        path.chmod(0o555)

    def without_roots_rights():
        import ctypes

        if os.geteuid() == 0:
            ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)  # drop CAP_DAC_OVERRIDE

    done = cli("report", "out", "--junit", "junit.xml", preexec_fn=without_roots_rights)
    assert ("not drawn again" in done.stderr, "floor-sum" in (cli.folder / "junit.xml").read_text()) == (True, True)
    assert "cannot write" in cli.refuses("report", "out", preexec_fn=without_roots_rights)
    (cli.folder / "out").chmod(0o755)


def test_a_picture_ignores_the_users_own_settings(cli):
    settings = cli.write("matplotlibrc", "text.usetex: True\nfont.family: no-such-font")
    variables = {"MATPLOTLIBRC": str(settings), "MPLBACKEND": "no-such-backend"}
    done = cli("coverage", 2, 3, 5, 10, "--graph", "a.png", env=os.environ | variables)
    assert (done.stderr, (cli.folder / "a.png").read_bytes()[:4]) == ("", b"\x89PNG")


@pytest.mark.parametrize("file", ["solvers/__init__.py", "solvers.py"])
def test_a_solvers_of_the_users_on_the_path_gets_one_true_line(cli, file):
    theirs = cli.write(f"lib/{file}", "raise SystemExit('it was imported')")
    shadowed = f"crossval's own package 'solvers' is shadowed by {theirs}; rename it, "
    command, module = [cli.program], [sys.executable, "-m", "crossval"]

    def ending(words, folder, **variables):
        options = {"cwd": folder, "env": os.environ | variables, "capture_output": True, "text": True}
        done = subprocess.run([*words, "count", "6", "9", "20", "84"], **options)
        return done.returncode, done.stdout + done.stderr

    line = shadowed + "or take its folder out of PYTHONPATH\n"
    for words in (command, module):
        assert ending(words, cli.folder, PYTHONPATH="lib") == (2, f"crossval: {line}")
    code, printed = ending([sys.executable, "-c", "import crossval"], cli.folder, PYTHONPATH="lib")
    assert (code, printed.endswith(f"ImportError: {line}")) == (1, True)

    code, printed = ending(module, cli.folder / "lib")
    assert (code, printed.startswith(f"crossval: {shadowed}start Python with -P, or use the `crossval`")) == (2, True)
    for words in (command, [sys.executable, "-P", "-m", "crossval"]):
        assert ending(words, cli.folder / "lib") == (0, "7\n")


def test_pulp_4_is_skipped_with_the_release_to_install(cli, cold_sandboxes, monkeypatch):
    assert cli.json("count", 6, 9, 20, 50, "--solver", "cbc")["count"] == 2
    monkeypatch.syspath_prepend(cli.write("lib/pulp.py", "__version__ = '4.0.0'").parent)
    remedy = "crossval cannot drive PuLP 4.0.0; pip install --upgrade 'pulp<4'"
    result = cli.json("compare", 6, 9, 20, 50, "--solver", "cbc")["results"]["cbc"]
    assert (result["verdict"], result["message"]) == ("skipped", remedy)
    assert cli.refuses("compare", 6, 9, 20, 50, "--solver", "pulp:HiGHS").endswith(remedy)
