"""Limits on memory and on the size of files, and a system that tells less of a process than Linux does."""

import contextlib
import os
import resource
import signal
import subprocess
import sys
from collections import namedtuple

import psutil
import pytest

from crossval.execution import usage
from solvers import memory
from tests.processes import working_in

NUGGETS = "x,y,z\n2,2,1\n5,0,1\n"
SOLVE = "solve", 6, 9, 20, 50, "--format", "csv"
AT_IMPORT = """
import ctypes, os, sys, threading, time
class Finder:
    def find_spec(name, *_):
        if name == "numpy":
            {}
sys.meta_path.insert(0, Finder)
"""
HOLDS = "import time\ndef a(*_):\n    held = b'x' * ({} << 20)\n    time.sleep({})\n    return 7"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on the address space")


def limited(**megabytes):
    """Options for a process under such limits: AS for `ulimit -v`, DATA for -d, STACK for -s."""

    def apply():
        for kind, size in megabytes.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{kind}"), (size * 2**20,) * 2)

    return {"preexec_fn": apply}


def at_numpys_import(cli, statement):
    site = cli.write("site/sitecustomize.py", AT_IMPORT.format(statement))
    return {"env": os.environ | {"PYTHONPATH": str(site.parent)}}


@on_linux
@pytest.mark.parametrize(("kind", "sizes"), [("AS", [19, 40, 80, 100, 4000]), ("DATA", [20, 4000])])
def test_under_any_limit_a_command_succeeds_or_ends_in_one_line(cli, kind, sizes):
    """The limits strike in turn at our own imports, at NumPy's, and within its OpenBLAS."""
    codes = []
    for size in sizes:
        process = cli.start(*SOLVE, **limited(**{kind: size}))
        out, err = process.communicate()
        codes.append(process.returncode)
        if process.returncode:
            assert (process.returncode, out, err.count("\n")) == (2, "", 1), err
            assert err.startswith("crossval: out of memory")
        else:
            assert (out, err) == (NUGGETS, "")
    assert (codes[0], codes[-1]) == (2, 0)


@on_linux
@pytest.mark.parametrize(
    ("statement", "quoted"),
    [
        ("os.write(2, b'std::bad_alloc\\n'); os.abort()", "std::bad_alloc"),
        ("ctypes.CDLL(None).exit(1)", "exit code 1"),
        ("threading.Thread(target=bytes, args=[2**40]).start(); time.sleep(600)", ""),
    ],
)
def test_a_library_or_a_thread_that_gives_up_ends_in_one_line(cli, statement, quoted):
    line = cli.refuses(*SOLVE, **limited(AS=4000, CORE=0), **at_numpys_import(cli, statement))
    assert line.startswith("crossval: out of memory")
    assert quoted in line


@on_linux
def test_a_thread_that_cannot_start_ends_in_one_line(cli):
    line = cli.refuses("run", "--instances", 3, "--solver", "floor-sum", **limited(AS=3000, STACK=3000))
    assert line == "crossval: out of memory (can't start new thread)"


@on_linux
def test_a_built_in_solver_is_neither_charged_nor_skipped_for_want_of_memory(cli):
    line = cli.refuses("compare", 6, 9, 20, 50, **limited(AS=60))
    assert (line.startswith("crossval: out of memory"), "pip install" in line) == (True, False)


@on_linux
def test_far_from_the_limit_a_fault_of_ours_shows_and_libraries_are_heard(cli):
    process = cli.start(*SOLVE, **limited(AS=4000), **at_numpys_import(cli, "os.write(2, b'a word'); undefined"))
    _, err = process.communicate()
    assert (process.returncode, "NameError" in err, "a word" in err, "of memory" in err) == (1, True, True, False)


@on_linux
@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_under_a_limit_signals_reach_the_work(cli, until, number, code):
    waiting = at_numpys_import(cli, "open('begun', 'w').close(); time.sleep(600)")
    process = cli.start(*SOLVE, **limited(AS=4000), **waiting)
    until((cli.folder / "begun").exists)
    process.send_signal(number)
    assert (process.communicate(timeout=60)[0], process.returncode) == ("", code)
    until(lambda: not working_in(cli.folder))


@on_linux
@pytest.mark.parametrize(("allowed", "blamed"), [(None, "not a readable xlsx"), (2**20, "out of memory")])
def test_a_file_is_not_blamed_for_want_of_memory(cli, monkeypatch, allowed, blamed):
    monkeypatch.setattr(memory, "limit", lambda: allowed)
    cli.write("a.xlsx", "PK\x03\x04")
    assert blamed in cli.refuses("run", "--input", "a.xlsx")
    assert not memory.is_the_cause(ModuleNotFoundError())


@contextlib.contextmanager
def files_of_at_most(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.fixture(scope="module")
def stored(module_cli):
    module_cli("run", "--instances", 30, "--family", "unit", "--solver", "floor-sum", "--out", "out")
    return module_cli


@pytest.mark.parametrize(
    "line",
    [
        "export 1234567 2345678 3456789 4567891 12345678 --to a.lp",
        "report out --csv a.csv",
        "report out --junit a.xml",
        "report out --latex a.tex",
        *(f"coverage 2 3 5 10 --graph a.{kind}" for kind in ("pdf", "png", "svg", "html", "graphml", "gexf", "dot")),
        "exceptions 2 3 5 --html b.html",
        *(f"census --max-coefficient 4 --{kind} c.{kind}" for kind in ("csv", "html", "markdown")),
    ],
)
def test_an_export_that_meets_a_limit_on_file_size_is_named_and_the_old_file_stays(stored, line):
    file = stored.folder / line.split()[-1]
    stored(*line.split())
    before = file.read_bytes()
    with files_of_at_most(200):
        done = stored(*line.split(), code=2)
    assert done.stderr.splitlines()[-1] == f"crossval: cannot write {file.name}: File too large"
    assert (file.read_bytes(), list(stored.folder.glob(".*"))) == (before, [])


def test_standard_output_is_named_too(cli):
    with (cli.folder / "out").open("w") as out:
        process = cli.start("solve", 1, 1, 1, 600, stdout=out, **limited(FSIZE=1))
        assert process.communicate()[1] == "crossval: cannot write standard output: File too large\n"
    assert process.returncode == 2


@pytest.fixture
def as_on_macos(monkeypatch):
    def denied(process):
        raise psutil.AccessDenied(process.pid)

    times = psutil.Process.cpu_times
    monkeypatch.setattr(psutil.Process, "memory_full_info", denied)
    monkeypatch.setattr(
        psutil.Process, "cpu_times", lambda each: times(each)._replace(children_user=0, children_system=0)
    )


@pytest.mark.usefixtures("as_on_macos")
@pytest.mark.parametrize(
    ("megabytes", "seconds", "verdict", "code"), [(200, 60, "out-of-memory", 3), (1, 0.3, "agree", 0)]
)
def test_the_memory_limit_holds_by_resident_size(cli, megabytes, seconds, verdict, code):
    cli.write("a.py", HOLDS.format(megabytes, seconds))
    found = cli.json("compare", 6, 9, 20, 84, "--plugin", "a.py:a", "--memory-limit", 100, code=code)
    assert found["results"]["a"]["verdict"] == verdict


@pytest.mark.usefixtures("as_on_macos")
def test_the_time_of_our_own_ended_children_is_counted():
    before = usage.own_processor_seconds()
    subprocess.run([sys.executable, "-S", "-c", "import time\nwhile time.process_time() < 0.2: pass"], check=True)
    assert usage.own_processor_seconds() - before > 0.15


@pytest.mark.parametrize(
    ("figures", "total"),
    [
        ([{"rss": 90, "uss": 10, "pss": 50}] * 2, 100),
        ([{"rss": 90, "uss": 10}] * 2, 100),
        ([{"rss": 90, "uss": 10, "pss": 50}, {"rss": 70}], 120),
        ([{"rss": 90}] * 2, 180),
    ],
)
def test_a_shared_page_counts_once_wherever_that_can_be_told(monkeypatch, figures, total):
    def full_info(process):
        if process._fields == ("rss",):
            raise psutil.AccessDenied
        return process

    class Process:
        def __init__(self, known):
            self.known = namedtuple("Figures", known)(**known)

        def memory_info(self):
            return self.known

        def memory_full_info(self):
            return full_info(self.known)

    monkeypatch.setattr(psutil, "Process", Process)
    processes = list(map(Process, figures))
    assert (usage.exceed_memory(processes, total - 1), usage.exceed_memory(processes, total)) == (True, False)
