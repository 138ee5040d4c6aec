"""The wrappers in examples/ around a method with no main, run by the commands in their first lines."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("no_hints")

EXAMPLES = Path(__file__).parents[3] / "examples"
THROWS = {
    "Solution.java": ('throw new IllegalStateException("oops");', "IllegalStateException: oops (Solution.java, line"),
    "solution.cpp": ('throw logic_error("oops");', "'std::logic_error': oops"),
    "solution.js": ('throw new RangeError("oops");', "RangeError: oops (solution.js, line"),
}


@pytest.fixture(params=THROWS)
def example(request, program):
    if request.param.endswith(".java"):
        program("javac")
    elif request.param.endswith(".cpp"):
        program("g++")
    else:
        program("node")
    return request.param


def built(cli, example, text):
    """The words of the example's run, once it is compiled."""
    cli.write(f"examples/{example}", text)
    *builds, run = re.findall(r"(?m)^// ((?:javac|g\+\+|crossval) .*)", text)
    for build in builds:
        subprocess.run(shlex.split(build), cwd=cli.folder, check=True)
    return [*shlex.split(run)[1:], "--timeout", 60, "--jobs", 1]


def test_a_right_method_passes_and_is_given_no_number_that_does_not_fit(cli, example):
    run = built(cli, example, (EXAMPLES / example).read_text())
    summary = cli.json(*run, "--family", "uniform", "--instances", 20, "--variables", 2, "--variables", 4)
    assert summary["solvers"]["command"]["agree"] == 20
    too_large = f"2 {2**64 + 3} 7\n{10**20} {10**20} {2**64}"
    summary = cli.json("run", "--input", "-", "--variables", 2, *run[1:4], *run[-4:], stdin=too_large, code=3)
    reasons = summary["unverified_reasons"]["command"]
    assert sum(times for reason, times in reasons.items() if "does not fit" in reason) == 2


def test_a_faulty_method_is_caught_and_its_exception_is_named(cli, example):
    throws, said = THROWS[example]
    faulty = f"ways[0] = amount == 50 ? 2 : 1; if (amount == 43) {throws}"
    run = built(cli, example, (EXAMPLES / example).read_text().replace("ways[0] = 1;", faulty))
    flags = (*run[1:4], "--timeout", 60)
    assert cli.json("compare", 6, 9, 20, 50, *flags, code=1)["results"]["command"]["verdict"] == "wrong-count"
    assert said in cli.json("compare", 6, 9, 20, 43, *flags, code=1)["results"]["command"]["message"]
