import json
import random
import resource
import shutil
import signal
import time
from pathlib import Path

import pytest

import crossval
from crossval.campaign.store import formats, open_store
from tests.processes import query, stored, verdicts, working_in

FIXTURE = Path(__file__).parents[2] / "data" / "format-1"
SLOW = """
import time, crossval
def slow(p, q, l, n):
    time.sleep(0.012)
    return crossval.count(p, q, l, n) + (n == 0)
"""
SAMPLING = ("--instances", 400, "--seed", 3, "--family", "uniform", "--family", "edge", "--max-n", 60)
RUN = ("run", *SAMPLING, "--jobs", 2, "--solver", "combine-union", "--plugin", "slow.py:slow")


@pytest.fixture
def slow(cli):
    cli.write("slow.py", SLOW)
    return cli


@pytest.fixture(scope="module")
def unbroken(module_cli):
    """The verdicts and the findings of the run when nothing disturbs it."""
    module_cli.write("slow.py", SLOW.replace("0.012", "0"))
    findings = module_cli.json(*RUN, "--out", "whole", code=1)["findings"]
    return verdicts(module_cli.folder / "whole"), json.dumps(findings).replace(str(module_cli.folder), "")


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_run_killed_at_random_moments_resumes_to_the_same_verdicts(slow, unbroken, until):
    moments, out, before = random.Random(1), slow.folder / "out", 0
    for delay in [0.1, 0.3, *(moments.uniform(0.4, 1.6) for _ in range(6))]:
        process = slow.start(*RUN, "--out", "out", "--resume")
        time.sleep(delay)
        process.kill()
        process.communicate()
        until(lambda: not working_in(slow.folder))
        if (out / "run.sqlite").exists():
            assert crossval.report(out)["instances"] == stored(out) >= before
            before = stored(out)
    resumed = slow.json(*RUN, "--out", "out", "--resume", code=1)
    assert (verdicts(out), json.dumps(resumed["findings"]).replace(str(slow.folder), "")) == unbroken
    assert not resumed["partial"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_a_partial_report(slow, until, number):
    out = slow.folder / "out"
    process = slow.start(*RUN, "--out", "out", "--json")
    until(lambda: stored(out))
    process.send_signal(number)
    printed, complaint = process.communicate()
    summary = json.loads(printed)
    assert (process.returncode, summary["partial"], working_in(slow.folder)) == (130, True, [])
    assert "--resume" in complaint
    assert 0 < summary["instances"] == stored(out)
    assert summary["solvers"]["slow"]["error"] == 0
    assert "This report is partial" in (out / "report.html").read_text(encoding="utf-8")
    assert "PARTIAL" in (out / "report.md").read_text(encoding="utf-8")
    assert slow.json("run", "--resume", "--out", "out", code=1)["instances"] == 400


def test_a_second_run_on_the_same_folder_is_refused(slow, until):
    first = slow.start("run", "--instances", 10**6, "--plugin", "slow.py:slow", "--out", "out")
    try:
        until(lambda: stored(slow.folder / "out"))
        assert "another run is using" in slow.refuses("run", "--resume", "--out", "out")
        assert "already holds a run" in slow.refuses("run", "--out", "out")
        assert first.poll() is None
    finally:
        first.kill()
        first.communicate()


def test_a_full_disk_keeps_what_was_finished(slow, unbroken):
    def shrink_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (90_000, 90_000))

    assert "--resume" in slow(*RUN, "--out", "out", preexec_fn=shrink_disk, code=2).stderr
    assert 0 < crossval.report(slow.folder / "out")["instances"] < 400
    slow("run", "--resume", "--out", "out", code=1)
    assert verdicts(slow.folder / "out") == unbroken[0]


def test_resume_names_each_changed_setting(slow):
    slow("run", "--instances", 2, "--plugin", "slow.py:slow", "--out", "out")
    before = snapshot(slow.folder / "out")
    resume = ("run", "--resume", "--out", "out")
    line = slow.refuses(*resume, "--seed", 9, "--timeout", 1, "--max-n", 5, "--family", "unit", "--strict")
    assert all(f"{flag} was" in line for flag in ("--seed", "--timeout", "--max-n", "--family", "--strict"))
    assert "--solver" in slow.refuses(*resume, "--solver", "cbc")
    assert "--input" in slow.refuses(*resume, "--input", "-", stdin="1 2 3 4")
    slow.write("slow.py", SLOW + "# edited")
    assert "slow.py changed after this run" in slow(*resume, code=3).stdout
    assert snapshot(slow.folder / "out") == before


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copytree(FIXTURE, tmp_path / "old"))


def test_a_format_1_store_opens_whole(old):
    then, store = json.loads((old / "expected.json").read_text()), (old / "run.sqlite").read_bytes()
    assert query(old, "PRAGMA user_version") == [(1,)]
    now = crossval.report(old)
    for finding, stored_finding in zip(now["findings"], then.pop("findings"), strict=True):
        assert {key: finding[key] for key in stored_finding} == stored_finding
    assert {key: now[key] for key in then} == then
    replayed = {finding["solver"]: finding for finding in crossval.replay(old)["findings"]}
    assert {finding["state"] for finding in replayed.values()} == {"reproduced"}
    assert replayed["combine-affine"]["note"].startswith("the smallest case passes now")
    assert (old / "run.sqlite").read_bytes() == store


def test_a_format_1_store_exports_and_diffs_without_being_rewritten(old, tmp_path):
    store = (old / "run.sqlite").read_bytes()
    crossval.report(old, csv=tmp_path / "a.csv", junit=tmp_path / "a.xml", latex=tmp_path / "a.tex")
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 1 + len(verdicts(old))
    crossval.run(input=[(6, 9, 20, 84)], solvers=["combine-affine"], out=tmp_path / "new")
    assert crossval.diff(old, tmp_path / "new")["fixed"][0]["examples"] == [[6, 9, 20, 84]]
    assert crossval.run(out=old, resume=True)["nothing_run"]
    assert (old / "run.sqlite").read_bytes() == store


def reopen(folder):
    query(folder, "UPDATE meta SET value = 'false' WHERE key = 'finished'")


@pytest.mark.parametrize("fixture", ["format-1", "format-1-families"])
def test_the_migration_keeps_every_row(tmp_path, fixture):
    old = Path(shutil.copytree(FIXTURE.with_name(fixture), tmp_path / "old"))
    tables = ("meta", "inputs", "instances", "results", "shrunk")
    columns = {table: ",".join(row[1] for row in query(old, f"PRAGMA table_info({table})")) for table in tables}

    def content():
        return crossval.report(old), [
            query(old, f"SELECT {columns[table]} FROM {table} ORDER BY 1, 2") for table in tables
        ]

    before = content()
    with open_store(old, write=True) as store:
        store.bring_up_to_date()
    assert (content(), query(old, "PRAGMA user_version")) == (before, [(4,)])


def test_a_migration_that_fails_leaves_format_1_whole(old, monkeypatch):
    before = crossval.report(old)
    monkeypatch.setitem(formats._FROM_FORMAT_1, "shrunk", "solver, verdict, document, 1, 2")
    with pytest.raises(crossval.InputError), open_store(old, write=True) as store:
        store.bring_up_to_date()
    monkeypatch.undo()
    assert (crossval.report(old), query(old, "PRAGMA user_version")) == (before, [(1,)])


def test_a_format_1_store_resumes(tmp_path, old):
    drawn = Path(shutil.copytree(FIXTURE.with_name("format-1-families"), tmp_path / "drawn"))
    for folder, redone in ((drawn, "number % 2"), (old, "n = '10'")):
        whole = verdicts(folder)
        reopen(folder)
        query(folder, "DELETE FROM shrunk")
        query(folder, f"DELETE FROM results WHERE number IN (SELECT number FROM instances WHERE {redone})")
        query(folder, f"DELETE FROM instances WHERE {redone}")
        assert not crossval.run(out=folder, resume=True)["partial"]
        assert verdicts(folder) == whole


def spoil(change):
    return lambda folder: (folder / "run.sqlite").write_bytes(change((folder / "run.sqlite").read_bytes()))


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda folder: (folder / "run.sqlite").unlink(), "holds no run"),
        (spoil(lambda data: b""), "not a crossval store"),
        (spoil(lambda data: b"text" * 100), "damaged"),
        (spoil(lambda data: data[: len(data) // 2]), "damaged"),
        (spoil(lambda data: data[:8192] + bytes(len(data) - 8192)), "damaged"),
        (lambda folder: query(folder, "PRAGMA user_version = 5"), "newer format 5"),
        (lambda folder: query(folder, "DROP TABLE results"), "damaged"),
        (lambda folder: query(folder, "DELETE FROM results WHERE verdict = 'missing'"), "rows are gone"),
        (lambda folder: query(folder, "UPDATE meta SET value = '{'"), "damaged"),
        (lambda folder: query(folder, "UPDATE results SET verdict = 'fine' WHERE verdict = 'missing'"), "damaged"),
    ],
)
def test_a_bad_store_is_refused_and_left_alone(cli, old, damage, said):
    damage(old)
    before = snapshot(old)
    for words in (("report", old), ("replay", old), ("diff", FIXTURE, old), ("run", "--resume", "--out", old)):
        assert said in cli.refuses(*words)
    assert snapshot(old) == before
