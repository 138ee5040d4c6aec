"""A program written against release 0.1.0 keeps working. The data file holds what that release had and printed."""

import inspect
import json
import pickle
import shlex
from operator import attrgetter
from pathlib import Path

import pytest
from hypothesis import find

import crossval
from crossval.cli import crossval as group

RELEASED = json.loads((Path(__file__).parents[1] / "data" / "release-0.1.0.json").read_text())
PLUGIN = "import crossval\ndef mine(p, q, l, n):\n    return crossval.solve(p, q, l, n)[n > 20:]\n"
# Times, versions, paths and wording may change; their types may not.
FREE = {"seconds", "total", "longest", "time", "versions", "version", "command", "target", "range", "method"}
FREE |= {"reason", "message"}


def assert_holds(then, now, path=""):
    """Fields may have been added, and so may solvers."""
    if path.rpartition(".")[2] in FREE:
        assert type(now) is type(then), path
    elif isinstance(then, dict):
        for key, value in then.items():
            assert_holds(value, now[key], f"{path}.{key}")
    elif isinstance(then, list):
        if path == ".solvers":
            now = [entry for entry in now if entry["name"] in {old["name"] for old in then}]
        for old, new in zip(then, now, strict=True):
            assert_holds(old, new, path)
    else:
        assert (type(now), now) == (type(then), then), path


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_every_argument_keeps_its_name_place_and_default(name):
    now = inspect.signature(attrgetter(name)(crossval)).parameters
    for place, (argument, kind, default) in enumerate(RELEASED["calls"][name]):
        assert now[argument].kind.name == kind
        assert kind == "KEYWORD_ONLY" or list(now)[place] == argument
        if default not in (None, "callable") and argument != "examples":  # the default run has grown
            assert repr(now[argument].default) == default
    required = {argument for argument, found in now.items() if found.default is found.empty}
    assert required <= {argument for argument, _, default in RELEASED["calls"][name] if default is None}


def test_calls_by_keyword():
    values = {"n": 50, "l": 20, "q": 9, "p": 6}
    assert crossval.count(**values) == crossval.count(6, 9, n=50, l=20) == 2
    assert crossval.solve(**values) == [(2, 2, 1), (5, 0, 1)] == list(map(tuple, crossval.solution_array(**values)))
    assert crossval.compare(**values, solvers=["exhaustive"])["count"] == 2


def test_a_coverage_keeps_its_members():
    found = crossval.coverage(2, 3, 5, 10)
    assert isinstance(found, crossval.Coverage)
    assert set(RELEASED["coverage_members"]) <= set(dir(found))


def test_an_instance_is_still_a_named_tuple():
    for instance in (crossval.coverage(1, 1, 1, 0).instance, find(crossval.instances(), lambda _: True)):
        assert (instance.p, instance.q, instance.l, instance.n) == instance == (1, 1, 1, 0)
        assert (instance._fields, instance._asdict()["n"], instance._replace(q=5)) == (tuple("pqln"), 0, (1, 5, 1, 0))
        assert (instance.coefficients, instance.solved_by((0, 0, 0))) == ((1, 1, 1), True)
        assert repr(pickle.loads(pickle.dumps(instance))) == "Instance(p=1, q=1, l=1, n=0)"
        assert type(instance)(1, 1, n=0, l=1) == instance


def test_every_flag_is_kept():
    for command, flags in RELEASED["flags"].items():
        assert set(flags) <= {flag for parameter in group.commands[command].params for flag in parameter.opts}


def test_every_document_keeps_its_fields_and_values(cli):
    cli.write("mine.py", PLUGIN)
    for line, code, document in RELEASED["documents"]:
        assert_holds(document, cli.json(*shlex.split(line), code=code))
    assert (cli.folder / "a.csv").read_text().startswith(RELEASED["csv_header"])


def test_the_audit_keeps_its_fields_and_ids():
    found, then = crossval.audit(), RELEASED["audit"]
    assert set(then["keys"]) <= found.keys()
    assert set(then["totals"]) <= found["totals"].keys()
    assert set(then["claim_keys"]) <= found["claims"][0].keys()
    assert set(then["ids"]) <= {claim["id"] for claim in found["claims"]}
