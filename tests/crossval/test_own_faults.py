"""A fault in crossval is never put down to a user's solver, rule or file, and theirs still are."""

import sqlite3
from importlib import import_module

import pytest

import crossval
from crossval.campaign.store import open_store
from crossval.execution import cluster
from crossval.execution.sandbox import Raised
from tests.processes import query

pytestmark = pytest.mark.usefixtures("no_hints")

MINE = """
def counts(p, q, l, n): return 4
def lists(p, q, l, n): return [(0, 0, 2), (2, 2, 0), (5, 0, 0), (1, 1, 1)]
def compiled(p, q, l, n): return map(int, ["one"])
def rule(p, q, l, n): yield (0, 0, 2), (2, 2, 0), (2, 2, 0)
"""


@pytest.fixture
def cli(cli):
    cli.write("mine.py", MINE)
    return cli


@pytest.fixture
def folder(cli):
    cli.write("wrong.py", "def ways(p, q, l, n): return 9")
    cli("run", "--input", "-", "--plugin", "wrong.py:ways", "--out", "out", stdin="1 1 1 0", code=1)
    return cli.folder / "out"


def test_a_fault_in_the_reader_is_not_charged_to_a_function(cli, in_every_sandbox):
    def results(code, *names):
        plugins = [word for name in names for word in ("--plugin", f"mine.py:{name}")]
        return cli.json("compare", 2, 3, 5, 10, *plugins, code=code)["results"].values()

    assert [each["verdict"] for each in results(1, "counts", "lists", "compiled")] == ["agree", "agree", "error"]
    in_every_sandbox(
        "from crossval.answers import statements\n"
        "exec(compile('def faulty(self, value): return len(0)', statements.__file__, 'exec'))\n"
        "statements.Statements.add_number = statements.Statements.add_solution = faulty"
    )
    for each in results(3, "counts", "lists"):
        assert (each["verdict"], "a fault in crossval" in each["message"]) == ("unverified", True)


def test_a_fault_in_checking_a_rule_is_not_charged_to_the_rule(cli, in_every_sandbox):
    cli("coverage", 2, 3, 5, 10, "--plugin", "mine.py:rule")
    assert "the rule compiled fails" in cli.refuses("coverage", 2, 3, 5, 10, "--plugin", "mine.py:compiled")
    in_every_sandbox("from crossval.conjecture.rules import listed\ndel listed.CONJECTURED")
    with pytest.raises(Raised, match="NameError"):
        cli("coverage", 2, 3, 5, 10, "--plugin", "mine.py:rule")


def test_a_fault_in_the_census_is_not_taken_for_bad_input(monkeypatch):
    monkeypatch.setattr(import_module("crossval.api.census"), "survey_all", abs)
    with pytest.raises(Raised, match="TypeError"):
        crossval.census(max_coefficient=3, jobs=1)


def test_a_fault_beside_a_sound_store_is_not_called_damage(folder):
    with pytest.raises(KeyError), open_store(folder):
        raise KeyError("ours")
    with pytest.raises(sqlite3.OperationalError), open_store(folder) as store:
        store.database.execute("SELECT misspelt FROM results")


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE results SET detail = '{}'",
        "UPDATE shrunk SET document = json_remove(document, '$.smallest')",
        "UPDATE instances SET n = 'x'",
        "DROP TABLE shrunk",
    ],
)
def test_a_damaged_record_is_still_called_so(cli, folder, damage):
    query(folder, damage)
    assert "is damaged" in cli.refuses("report", folder)


def test_a_timeout_inside_a_task_is_not_taken_for_a_result_that_is_still_to_come():
    def task(item):
        raise TimeoutError

    with pytest.raises(crossval.InputError, match="a worker's machine failed: TimeoutError"):
        cluster._run_batch(cluster._code(), task, [1])
    assert cluster._run_batch(cluster._code(), abs, [-1]) == [1]


def test_a_fault_in_showing_a_sound_result_is_not_called_damage(folder, monkeypatch):
    results = [crossval.report(folder), crossval.exceptions(2, 3, 5), crossval.coverage(2, 3, 5, 10), 7]
    monkeypatch.setattr(import_module("crossval.api.show"), "_lines", lambda result: {}["misspelt"])
    for result in results:
        with pytest.raises(KeyError):
            crossval.show(result)
    del results[0]["standing"]
    with pytest.raises(crossval.InputError, match="damaged"):
        crossval.show(results[0])
