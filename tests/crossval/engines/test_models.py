"""Exported models, read back by the real tools. test_engines.py gives the .lp and .mps files to the engines."""

import re
import subprocess

import pytest
import z3

import crossval
from solvers.instance import Instance
from tests import plain
from tests.crossval.answers.printed import read

INSTANCES = [Instance(*i) for i in [(6, 9, 20, 84), (6, 9, 20, 43), (6, 9, 20, 0), (11, 13, 15, 19, 100), (1, 200, 5)]]


def glpsol(program, reader, path):
    return subprocess.run([program("glpsol"), reader, path, "-o", "/dev/stdout"], capture_output=True, text=True)


def test_an_mps_file_is_in_the_fixed_format_up_to_twelve_digits(tmp_path, program):
    path = tmp_path / "a.mps"
    crossval.export(6, 9, 20, 84, to=path, after=(14, 0, 0))
    printed = glpsol(program, "--mps", path).stdout
    assert dict(re.findall(r"(?m)^ +\d+ (\w) +\* +(\d+)", printed)) == {"x": "11", "y": "2", "z": "0"}
    for coefficient, status in ((10**12 - 1, 0), (10**12, 1)):
        crossval.export([coefficient, 10**11], coefficient, to=path)
        assert (glpsol(program, "--mps", path).returncode, glpsol(program, "--freemps", path).returncode) == (status, 0)


def test_ranks_past_doubles_leave_the_first_solve_without_an_objective_and_refuse_a_cut(tmp_path):
    coefficients, path = [*range(2, 31, 2), 201], tmp_path / "a.lp"
    crossval.export(coefficients, 201, to=path)
    assert " rank: 0 x1\n" in path.read_text()
    with pytest.raises(crossval.InputError, match="exactly only up to"):
        crossval.export(coefficients, 201, to=path, after=[0] * 15 + [1])


@pytest.mark.parametrize("instance", INSTANCES, ids=str)
def test_minizinc_reads_the_model_back(cli, program, instance):
    cli("export", *instance, "--to", "a.mzn")
    printed = subprocess.check_output(
        [program("minizinc"), "-a", "--solver", "gecode", cli.folder / "a.mzn"], text=True
    )
    answer = read(printed, instance)
    assert (answer.status, sorted(answer.solutions)) == ("whole", plain.solutions(*instance))


@pytest.mark.parametrize("instance", [*INSTANCES, Instance(10**40 + 1, 10**40 + 3, 3 * 10**40 + 5)], ids=str)
def test_z3_reads_the_model_back(cli, instance):
    cli("export", *instance, "--to", "a.smt2")
    solver, found = z3.Solver(), []
    solver.from_file(str(cli.folder / "a.smt2"))
    while solver.check() == z3.sat:
        found += read((model := solver.model()).sexpr(), instance).solutions
        solver.add(z3.Or([name() != model[name] for name in model]))
    assert sorted(found) == plain.solutions(*instance)


@pytest.mark.parametrize(("file", "n"), [("a.lp", 2**53 + 1), ("a.mps", 2**53 + 1), ("a.mzn", 2**63)])
def test_numbers_that_a_format_cannot_hold_are_refused(cli, file, n):
    assert "exactly only up to" in cli.refuses("export", 6, 9, 20, n, "--to", file)
    assert "unknown extension" in cli.refuses("export", 6, 9, 20, 84, "--to", "a.txt")
    assert list(cli.folder.iterdir()) == []
    cli("export", 6, 9, 20, 2**53, "--to", file)
    assert str(2**53) in (cli.folder / file).read_text()
