"""`make run` finds a Python that will do, and recovers from an environment that will not.

The interpreters are shell scripts that only know their version, so nothing is installed.
"""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSIONS = [name.split()[-1] for name in PROJECT["classifiers"] if name.startswith("Programming Language")]
TOO_NEW = int(VERSIONS[-1].removeprefix("3.")) + 1
# `-c` goes to the real interpreter, which is given this one's version and modules.
FAKE = """#!/bin/sh
case "$1 $2" in
-c*) exec {real} -S -c "
import sys
sys.version_info = (3, {minor}, 0)
sys.modules.update(pip={pip}, ensurepip={ensurepip}, venv=sys)
$2" ;;
-VV*) echo Python 3.{minor} ;;
"-m venv") rm -rf .venv; mkdir -p .venv/bin; cp "$0" .venv/bin/python; touch .venv/pyvenv.cfg ;;
"-m pip") echo install >> log; echo 'echo ran on 3.{minor}' > .venv/bin/crossval; chmod +x .venv/bin/crossval ;;
esac
"""


class Machine:
    """A copy of the Makefile, and a PATH with no Python but those that a test puts there."""

    def __init__(self, folder, make):
        self.folder, self.make = folder, make
        for name in ("Makefile", "pyproject.toml"):
            shutil.copy(ROOT / name, folder)
        shutil.copytree(ROOT / "scripts", folder / "scripts")
        (folder / "a bin").mkdir()
        for tool in ("sh", "rm", "mkdir", "cp", "touch", "chmod"):
            (folder / "a bin" / tool).symlink_to(shutil.which(tool))

    def python(self, path, minor, pip="sys", ensurepip="sys"):
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(FAKE.format(real=f"'{sys.executable}'", minor=minor, pip=pip, ensurepip=ensurepip))
        file.chmod(0o755)

    def run(self, *words):
        environment = {"PATH": str(self.folder / "a bin"), "HOME": str(self.folder)}
        words = [self.make, "--silent", "run", *words]
        return subprocess.run(words, cwd=self.folder, env=environment, capture_output=True, text=True)

    def ran_on(self, *words):
        done = self.run(*words)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.splitlines()[-1].removeprefix("ran on ")

    def refusal(self, *words):
        done = self.run(*words)
        ours, _from_make = done.stderr.splitlines()
        assert (done.returncode, done.stdout) == (2, "")
        return ours


@pytest.fixture
def machine(tmp_path, program):
    return Machine(tmp_path, program("make"))


def test_python3_is_taken_if_it_will_do_and_installs_once(machine):
    machine.python("a bin/python3", 14)
    machine.python("a bin/python3.12", 12)
    assert [machine.ran_on(), machine.ran_on()] == ["3.14", "3.14"]
    assert (machine.folder / "log").read_text() == "install\n"


@pytest.mark.parametrize("path", ["a bin/python3.14", ".pyenv/versions/3.14.1/bin/python3"])
@pytest.mark.parametrize("default", [9, TOO_NEW])
def test_another_one_stands_in_for_those_that_will_not(machine, path, default):
    machine.python("a bin/python3", default)
    machine.python("a bin/python3.10", 10)
    machine.python("a bin/python3.11", 11, ensurepip=None)
    machine.python(path, 14)
    assert machine.ran_on() == "3.14"


def test_the_readme_and_the_package_name_the_same_versions():
    assert f"You need Python {VERSIONS[0]} to {VERSIONS[-1]}," in (ROOT / "README.md").read_text(encoding="utf-8")
    assert PROJECT["requires-python"] == f">={VERSIONS[0]}"


@pytest.mark.parametrize("minor", [10, TOO_NEW])
def test_with_none_it_names_the_versions_that_work_and_leaves_nothing(machine, minor):
    machine.python("a bin/python3", minor)
    assert f"needs one of Python {', '.join(VERSIONS)} with" in machine.refusal()
    assert not (machine.folder / ".venv").exists()


def test_the_one_that_is_named_is_used_or_refused(machine):
    machine.python("a bin/python3", 11)
    machine.python("mine", 13)
    machine.python("old", 8)
    assert [machine.ran_on(), machine.ran_on("PYTHON=./mine"), machine.ran_on()] == ["3.11", "3.13", "3.13"]
    assert "PYTHON=./old is not" in machine.refusal("PYTHON=./old")
    assert "PYTHON=./absent is not" in machine.refusal("PYTHON=./absent")
    assert machine.ran_on("PYTHON=./mine") == "3.13"
    assert (machine.folder / "log").read_text() == "install\n" * 2


@pytest.mark.parametrize("trouble", ["too old", "too new", "no pip", "no interpreter"])
def test_an_environment_that_will_not_do_is_made_anew(machine, trouble):
    machine.python("a bin/python3", 11)
    assert machine.ran_on() == "3.11"
    if trouble == "too old":
        machine.python(".venv/bin/python", 10)
    elif trouble == "too new":
        machine.python(".venv/bin/python", TOO_NEW)
    elif trouble == "no pip":
        machine.python(".venv/bin/python", 11, pip=None)
    else:
        (machine.folder / ".venv/bin/python").unlink()
    machine.python("a bin/python3", 12)
    assert machine.ran_on() == "3.12"
