import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Command:
    """The installed `crossval` command, run in a folder of its own."""

    program = str(Path(sys.executable).parent / "crossval")

    def __init__(self, folder):
        self.folder = folder

    def start(self, *words, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([self.program, *map(str, words)], cwd=self.folder, **pipes | options)

    def __call__(self, *words, code=0, stdin="", **options):
        process = self.start(*words, stdin=subprocess.PIPE, **options)
        out, err = process.communicate(stdin, timeout=600)
        assert "Traceback" not in err, err
        assert process.returncode == code, out + err
        return subprocess.CompletedProcess(words, code, out, err)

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


@pytest.fixture(scope="session")
def program():
    def find(*names):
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
