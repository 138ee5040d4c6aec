import gc
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from crossval.cli import run_command
from crossval.execution.fork_server import ForkServer
from crossval.execution.pool import cores
from crossval.execution.sandbox import Sandbox, Sandboxes
from crossval.judging import shrinking
from tests import warm

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# The tests start Python hundreds of times. Without cached bytecode, each start compiles all that it imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# As the command does for itself: starting OpenBLAS's threads slows NumPy's import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The tests make many objects and few cycles, and the collector would take a tenth of their time.
gc.set_threshold(50_000)

# Java then starts in half the processor time.
os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")

collect_ignore = ["warm_libraries.py"]

MOST_WORKERS = 8
LONGEST_FIRST = """
    docs cluster default_run as_written durability questions assumptions shrinking every_combination released
    machines size_sweep variables wrappers detection corners pages explorer crashes unchecked judging_pass programs
    hints run shortages rule_commands testing native_code rules large_n rates latex isolation
"""
NEW_SANDBOX = Sandboxes._new_sandbox
PACKAGES = dict(
    line.split() for line in Path(__file__).with_name("programs.txt").read_text().splitlines() if line[0] != "#"
)
"""By optional program, its Debian package."""


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """More than there are cores, since many tests wait for a time limit to pass."""
    return min(cores() + 2, MOST_WORKERS)


def pytest_collection_modifyitems(items):
    """A file goes to one worker, so that its tests share their fixtures. A long one must not be the last to start."""
    places = {f"test_{name}.py": place for place, name in enumerate(LONGEST_FIRST.split())}
    items.sort(key=lambda item: places.get(item.path.name, len(places)))


def pytest_collection_finish():
    gc.freeze()
    gc.set_threshold(20_000)  # the tests make many small objects, and few cycles


def pytest_terminal_summary(terminalreporter):
    missing = sorted({package for name, package in PACKAGES.items() if not shutil.which(name)})
    if missing and terminalreporter.stats.get("skipped"):
        terminalreporter.write_line(f"To run the skipped tests too: apt-get install {' '.join(missing)}")


@pytest.fixture(scope="session", autouse=True)
def warm_sandboxes():
    """The jobs of this process share two fork servers, so that crossval and its libraries are not loaded for each.

    A command in a process of its own, and a test that asks for `cold_sandboxes`, start theirs as a user's job does.
    """
    for_users = ForkServer(["crossval.execution.in_sandbox", "tests.warm", "solvers.listing.arrays"])
    for_built_ins = ForkServer(["crossval.execution.in_sandbox", "tests.warm", "tests.warm_libraries"])
    lock = threading.Lock()
    first_environment, first_path = dict(os.environ), list(sys.path)

    def new_sandbox(sandboxes, built_in):
        with lock:
            sandbox = Sandbox(for_built_ins if built_in else for_users, sandboxes.memory_mb(built_in))
        environment = dict(os.environ)
        changed, removed = environment.items() - first_environment.items(), first_environment.keys() - environment
        sandbox.call(warm.move_to, os.getcwd(), changed, removed, None if sys.path == first_path else sys.path)
        return sandbox

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Sandboxes, "_new_sandbox", new_sandbox)
        for built_in in (False, True):  # now, while the folder and the environment are no test's own
            new_sandbox(Sandboxes(1000), built_in).close()
        yield
    for_users.close()
    for_built_ins.close()


@pytest.fixture
def cold_sandboxes(monkeypatch):
    monkeypatch.setattr(Sandboxes, "_new_sandbox", NEW_SANDBOX)


@pytest.fixture
def little_shrinking(monkeypatch):
    """For a test of what is caught, and not of how small its case gets."""
    monkeypatch.setattr(shrinking, "MAX_TRIES", 10)
    monkeypatch.setattr(shrinking, "smallest_instances", lambda k: [])


class Command:
    """The `crossval` command, run in a folder of its own.

    A call runs in this process, which saves starting Python. It gets a process of its own if it has options for
    `Popen`, such as `env`, or if `apart` is set. `start` always makes one.
    """

    program = str(Path(sys.executable).parent / "crossval")

    def __init__(self, folder, apart=False):
        self.folder = folder
        self.apart = apart

    def start(self, *words, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([self.program, *map(str, words)], cwd=self.folder, **pipes | options)

    def _run_apart(self, words, stdin, options):
        process = self.start(*words, stdin=subprocess.PIPE, **options)
        out, err = process.communicate(stdin, timeout=600)
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    def _run_here(self, words, stdin):
        digits = sys.get_int_max_str_digits()
        with (
            pytest.MonkeyPatch.context() as patch,
            warnings.catch_warnings(),
            tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as out,
            tempfile.TemporaryFile("w+", encoding="utf-8", errors="backslashreplace") as err,
        ):
            warnings.resetwarnings()  # to Python's own filters, in place of pytest's
            for category in (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning):
                warnings.simplefilter("ignore", category)
            patch.chdir(self.folder)
            patch.setattr(sys, "argv", [self.program, *map(str, words)])
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), encoding="utf-8"))
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            try:
                code = run_command(sys.argv[1:])
            finally:
                sys.set_int_max_str_digits(digits)
            out.seek(0)
            err.seek(0)
            return subprocess.CompletedProcess(words, code, out.read(), err.read())

    def __call__(self, *words, code=0, stdin="", **options):
        done = self._run_apart(words, stdin, options) if self.apart or options else self._run_here(words, stdin)
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == code, done.stdout + done.stderr
        return done

    def json(self, *words, **options):
        return json.loads(self(*words, "--json", **options).stdout)

    def refuses(self, *words, **options):
        """The one line of a refusal."""
        done = self(*words, code=2, **options)
        assert done.stdout == ""
        (line,) = done.stderr.splitlines()
        return line

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path


@pytest.fixture
def cli(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def real_cli(tmp_path):
    """For tests of what only a new process shows: its streams, its signals, and what it imports."""
    return Command(tmp_path, apart=True)


@pytest.fixture(scope="module")
def module_cli(tmp_path_factory):
    """For a run that the tests of a file share."""
    return Command(tmp_path_factory.mktemp("shared"))


@pytest.fixture(scope="session")
def program():
    def find(*names):
        assert names[0] in PACKAGES, f"add {names[0]} to tests/programs.txt, so that it gets installed"
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            missing = pytest.fail if os.environ.get("CROSSVAL_REQUIRE_PROGRAMS") else pytest.skip
            missing(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def until():
    def wait(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.02)

    return wait
