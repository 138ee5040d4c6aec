"""Programs written against a release keep working, and the runs that it stored open whole.

The files under tests/data hold what each release had, printed and stored. `/project` stands for its working folder.
"""

import csv
import hashlib
import inspect
import json
import pickle
import shlex
import shutil
from collections import defaultdict
from operator import attrgetter
from pathlib import Path

import pytest
from hypothesis import find

import crossval
from crossval.campaign.changes import code_changed
from crossval.claims.auditor import CLAIMS
from crossval.cli import crossval as group
from crossval.selection.catalogue import distribution_version
from crossval.selection.spec import SolverSpec
from tests.processes import query

DATA = Path(__file__).parents[1] / "data"
RELEASES = {path.stem.removeprefix("release-"): json.loads(path.read_text()) for path in sorted(DATA.glob("release-*"))}
WRITTEN_BY = {2: "0.2.0", 3: "0.3.0", 4: "0.4.0", "4-of-0.5.0": "0.5.0"}
"""The release that wrote the stores in each folder `format-…`. Format 1 is in test_durability.py."""
STORES = [(number, path.name) for number in WRITTEN_BY for path in sorted((DATA / f"format-{number}").iterdir())]
PLUGIN_OF_0_1 = "import crossval\ndef mine(p, q, l, n):\n    return crossval.solve(p, q, l, n)[n > 20:]\n"
# Times, versions, paths and wording may change; their types may not.
FREE = {"seconds", "total", "longest", "time", "versions", "version", "command", "target", "range", "method"}
FREE |= {"commands", "title", "reason", "reasons", "message", "note", "built_in", "passed_over_example"}
# A store holds a fingerprint of its command's interpreter, which differs between machines.
SHELL_THEN = "f5adb8bf0100"
SHELL_NOW = hashlib.sha256(Path("/bin/sh").read_bytes()).hexdigest()[:12]
PULP_THEN = "pulp 3.3.2"
PULP_NOW = f"pulp {distribution_version('pulp')}"


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def assert_holds(then, now, path="", free=FREE):
    """Fields may have been added, and so may solvers."""
    if path.rpartition(".")[2] in free:
        assert type(now) is type(then), path
    elif path.endswith(".flag") and then == "--max-n 10":
        assert now is None, path  # corrected: that bound only hid a small wrong answer
    elif isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{path}.{key}"
            assert_holds(value, now[key], f"{path}.{key}", free)
    elif isinstance(then, list):
        if path == ".solvers":
            now = [entry for entry in now if entry["name"] in {old["name"] for old in then}]
        assert len(now) == len(then), path
        for old, new in zip(then, now, strict=True):
            assert_holds(old, new, path, free)
    else:
        assert (type(now), now) == (type(then), then), path


def write_files(cli, release):
    for name, text in release.get("files", {"mine.py": PLUGIN_OF_0_1}).items():
        cli.write(name, text).chmod(0o755)


@pytest.mark.parametrize(
    ("number", "name"), [(number, name) for number, release in RELEASES.items() for name in release["calls"]]
)
def test_every_argument_keeps_its_name_place_and_default(number, name):
    then = RELEASES[number]["calls"][name]
    now = inspect.signature(attrgetter(name)(crossval)).parameters
    for place, (argument, kind, default) in enumerate(then):
        assert now[argument].kind.name == kind
        assert kind == "KEYWORD_ONLY" or list(now)[place] == argument
        if default not in (None, "callable") and argument != "examples":  # the default run has grown
            assert repr(now[argument].default) == default
    required = {argument for argument, found in now.items() if found.default is found.empty}
    assert required <= {argument for argument, _, default in then if default is None}


@pytest.mark.parametrize("number", ["0.2.0", "0.3.0", "0.4.0", "0.5.0"])
def test_every_name_and_every_field_of_a_type_is_kept(number):
    release = RELEASES[number]
    assert set(release["names"]) <= set(crossval.__all__)
    for name in release["names"]:
        assert hasattr(crossval, name)
    for name in release.get("documents_names", ()):
        assert hasattr(crossval.documents, name), name
    for name, fields in release["types"].items():
        assert set(fields) <= getattr(crossval.documents, name).__annotations__.keys(), name


def test_calls_by_keyword():
    values = {"n": 50, "l": 20, "q": 9, "p": 6}
    assert crossval.count(**values) == crossval.count(6, 9, n=50, l=20) == 2
    assert crossval.solve(**values) == [(2, 2, 1), (5, 0, 1)] == list(map(tuple, crossval.solution_array(**values)))
    assert crossval.compare(**values, solvers=["exhaustive"])["count"] == 2


def test_calls_with_a_list_of_coefficients(tmp_path):
    assert crossval.count([2, 3, 5, 7], 9) == crossval.count(coefficients=(2, 3, 5, 7), n=9) == 4
    assert crossval.solve([3, 5], 18) == [(1, 3), (6, 0)] == list(map(tuple, crossval.solution_array([3, 5], 18)))
    found = crossval.compare([3, 5], 18, command="echo 2", stdin="{n}", ignore=["x"], after=[(1, 1, 1)])
    assert found["results"]["command"]["verdict"] == "agree"
    rows = [([3, 5], 18), (6, 9, 20, 50)]
    assert crossval.run(input=rows, variables=[2, 3], solvers=["coin-table"], out=tmp_path)["certified"] == 2


def test_a_coverage_keeps_its_members(release):
    found = crossval.coverage(2, 3, 5, 10)
    assert isinstance(found, crossval.Coverage)
    assert set(release["coverage_members"]) <= set(dir(found))


def test_a_coverage_is_made_from_an_instance_and_a_reading():
    instance = crossval.coverage(2, 3, 5, 10).instance
    assert crossval.Coverage(instance, "union").uncovered == [(1, 1, 1)]
    assert crossval.Coverage(instance, reading="faces").reading == "faces"
    assert "(1, 1, 1)" in crossval.show(crossval.Coverage(instance, "union"))


def test_an_instance_is_still_a_named_tuple():
    for instance in (crossval.coverage(1, 1, 1, 0).instance, find(crossval.instances(), lambda _: True)):
        assert (instance.p, instance.q, instance.l, instance.n) == instance == (1, 1, 1, 0)
        assert (instance._fields, instance._asdict()["n"], instance._replace(q=5)) == (tuple("pqln"), 0, (1, 5, 1, 0))
        assert (instance.coefficients, instance.solved_by((0, 0, 0))) == ((1, 1, 1), True)
        assert repr(pickle.loads(pickle.dumps(instance))) == "Instance(p=1, q=1, l=1, n=0)"
        assert type(instance)(1, 1, n=0, l=1) == instance


def test_every_flag_is_kept(release):
    for command, flags in release["flags"].items():
        assert set(flags) <= {flag for parameter in group.commands[command].params for flag in parameter.opts}


@pytest.mark.parametrize("numbers", [["0.1.0"], ["0.2.0", "0.3.0", "0.4.0", "0.5.0"]], ids=" ".join)
def test_every_document_keeps_its_fields_and_values(cli, numbers):
    """Releases that have the same files share a folder, in which each line is run once."""
    printed = {}
    for number in numbers:
        release = RELEASES[number]
        write_files(cli, release)
        for line, code, document in release["documents"]:
            print(number, line)  # shown if it fails
            if (line, code) not in printed:
                printed[line, code] = cli.json(*shlex.split(line), code=code)
            in_this_folder = json.loads(json.dumps(document).replace("/project", str(cli.folder)))
            assert_holds(in_this_folder, printed[line, code])
        assert (cli.folder / "a.csv").read_text().startswith(release["csv_header"])


def test_the_audit_keeps_its_fields_and_ids(release, monkeypatch):
    """One claim shows the fields. The audit's own tests evaluate them all."""
    monkeypatch.setattr("crossval.api.audit.CLAIMS", CLAIMS[:1])
    found, then = crossval.audit(), release["audit"]
    assert set(then["keys"]) <= found.keys()
    assert set(then["totals"]) <= found["totals"].keys()
    assert set(then["claim_keys"]) <= found["claims"][0].keys()
    assert set(then["ids"]) <= {claim.id for claim in CLAIMS}


def restore(cli, store_format, name):
    """Put an old store beside its solvers' files. Returns what its own release made of it."""
    write_files(cli, RELEASES[WRITTEN_BY[store_format]])
    fixture, folder = DATA / f"format-{store_format}" / name, cli.folder / name
    folder.mkdir()
    shutil.copyfile(fixture / "run.sqlite", folder / "run.sqlite")
    here = {"/project": str(cli.folder), SHELL_THEN: SHELL_NOW, PULP_THEN: PULP_NOW}
    for table, column in (("meta", "value"), ("shrunk", "document")):
        for then, now in here.items():
            query(folder, f"UPDATE {table} SET {column} = replace({column}, '{then}', '{now}')")
    assert query(folder, "PRAGMA user_version") == [(int(str(store_format)[0]),)]
    expected = (fixture / "expected.json").read_text()
    for then, now in here.items():
        expected = expected.replace(then, now)
    return json.loads(expected)


def exported_rows(cli, name, columns):
    cli("report", name, "--csv", "rows.csv")
    with (cli.folder / "rows.csv").open(encoding="utf-8") as stream:
        return [[row[column] for column in columns] for row in csv.DictReader(stream)]


def without_wording(rows, columns):
    return [[cell for column, cell in zip(columns, row, strict=True) if column not in FREE] for row in rows]


def digests_by_family(folder):
    """Each instance's number, coefficients, n and count, in short: a run can have a thousand."""
    rows = defaultdict(list)
    for family, *row in query(folder, "SELECT family, number, coefficients, n, count FROM instances ORDER BY number"):
        rows[family].append(row)
    return {family: hashlib.sha256(json.dumps(rows[family]).encode()).hexdigest()[:12] for family in rows}


@pytest.mark.parametrize(("store_format", "name"), [store for store in STORES if "unfinished" not in store[1]])
def test_a_finished_store_opens_whole_and_replays(cli, store_format, name):
    then = restore(cli, store_format, name)
    before = (cli.folder / name / "run.sqlite").read_bytes()
    assert_holds(then["report"], cli.json("report", name))
    assert exported_rows(cli, name, then["columns"]) == then["rows"]
    page = (cli.folder / name / "report.html").read_text(encoding="utf-8")
    assert all(solver in page for solver in then["report"]["solvers"])
    assert_holds(then["replay"], cli.json("replay", name, code=1))
    assert cli.json("diff", name, name)["shared"] == then["report"]["distinct"]
    assert cli.json("run", "--resume", "--out", name, code=1)["nothing_run"]
    assert (cli.folder / name / "run.sqlite").read_bytes() == before


@pytest.mark.parametrize("store_format", WRITTEN_BY)
def test_a_mended_solver_of_an_old_store_is_fixed(cli, store_format):
    restore(cli, store_format, "drawn")
    cli.write("mine.py", (cli.folder / "mine.py").read_text().replace("amount > 20", "amount < 0"))
    states = {finding["solver"]: finding["state"] for finding in cli.json("replay", "drawn", code=1)["findings"]}
    assert (states["any_length"], states["command"]) == ("fixed", "reproduced")


def test_an_unfinished_store_of_format_2_is_completed_as_its_release_would_have(cli):
    then = restore(cli, 2, "unfinished")
    assert_holds(then["report"], cli.json("report", "unfinished"))
    assert then["report"]["instances"] < then["resumed"]["instances"]
    now = cli.json("run", "--resume", "--out", "unfinished", "--jobs", 1, code=1)
    assert_holds(then["resumed"], now, free=FREE | {"starts"})
    rows = exported_rows(cli, "unfinished", then["columns"])
    assert without_wording(rows, then["columns"]) == without_wording(then["rows"], then["columns"])


@pytest.mark.parametrize(("store_format", "name"), [store for store in STORES if "unfinished-" in store[1]])
def test_an_unfinished_run_resumes_with_its_own_instances(cli, store_format, name):
    """Those named `plugin` and `built-in` are runs of the default families."""
    then = restore(cli, store_format, name)
    assert_holds(then["report"], cli.json("report", name))
    assert then["report"]["instances"] < then["resumed"]["instances"]
    now = cli.json("run", "--resume", "--out", name, "--jobs", 1, code=then["resumed"]["exit_code"])
    assert digests_by_family(cli.folder / name) == then["instances"]
    assert_holds(then["resumed"], now, free=FREE | {"starts"})


@pytest.mark.parametrize(
    ("store_format", "recorded", "other"),
    [(2, PULP_NOW, "pulp 3.0.1"), (3, "CBC 2.10.3", "CBC 2.9.9"), (4, "CBC 2.10.3", "CBC 2.9.9")],
)
def test_an_unfinished_run_does_not_resume_on_another_version_of_its_engine(cli, store_format, recorded, other):
    restore(cli, store_format, "unfinished-engine")
    query(cli.folder / "unfinished-engine", f"UPDATE meta SET value = replace(value, '{recorded}', '{other}')")
    refusal = cli.refuses("run", "--resume", "--out", "unfinished-engine")
    assert "cannot resume" in refusal
    assert other in refusal


@pytest.mark.parametrize(
    ("then", "now", "changed"),
    [
        ("pulp 3.3.2", "pulp 3.3.2, CBC 2.10.3", False),
        ("pulp 3.3.2", "pulp 3.3.3, CBC 2.10.3", True),
        ("pulp 3.3.2, CBC 2.10.3", "pulp 3.3.2, CBC 2.10.12", True),
        ("pulp 3.3.2, CBC of unknown version", "pulp 3.3.2, CBC 2.10.3", False),
        ("pulp 3.3.2, highspy 1.6.0", "pulp 3.3.2, HiGHS 1.6.0", False),
        ("pulp 3.3.2, highspy 1.5.3", "pulp 3.3.2, HiGHS 1.6.0", True),
        (f"pulp 3.3.2, highspy {distribution_version('highspy')}", "pulp 3.3.2, HiGHS 99.0", False),
        ("pulp 3.3.2, GLPSOL--GLPK LP/MIP Solver 5.0", "pulp 3.3.2, GLPK 5.0", False),
        ("pulp 3.3.2, GLPSOL: GLPK LP/MIP Solver, v4.65", "pulp 3.3.2, GLPK 4.65", False),
        ("pulp 3.3.2, GLPSOL: GLPK LP/MIP Solver, v4.65", "pulp 3.3.2, GLPK 5.0", True),
    ],
)
def test_an_engine_changes_with_its_version_and_not_with_our_label_for_it(then, now, changed):
    """`replay` and `diff` call a failure fixed only if the code has changed."""
    before, after = (SolverSpec("pulp:ANY", "engine", "exact", version=version) for version in (then, now))
    assert code_changed(before, [], after, None) == changed
