"""`show` gives what the command prints, and a notebook displays that and a coverage's triangle."""

import base64
import copy
import json
import shlex
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import crossval

DATA = Path(__file__).parents[2] / "data"
MARKUP = "<script>alert(1)</script> $x^2$ **bold** [red]rich[/red]"
PLUGIN = f"def mine(p, q, l, n):\n    raise ValueError({MARKUP + chr(27) + '[31m'!r})\n"


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("count 6 9 20 84", 0),
        ("solve 6 9 20 200", 0),
        ("solve 2 3 5 7 20", 0),
        ("solve 6 9 20 43", 0),
        ("export 6 9 20 50 --to '<b>a.lp'", 0),
        ("solvers", 0),
        ("compare 2 3 5 10 --solver combine-union --solver floor-sum", 0),
        ("compare 2 3 5 10 --plugin mine.py:mine", 1),
        ("coverage 2 3 5 10", 0),
        ("coverage 31 37 41 3000 --reading faces", 0),
        ("coverage 5 7 11 71 --rounds --smallest-cover --explain 4,1,4", 0),
        ("coverage 2 3 5 10 --explain 1,1,1", 0),
        ("coverage 1 1 1 3000000 --explain 1000000,1000000,1000000", 0),
        ("exceptions 5 7 11", 0),
        ("exceptions 6 9 20 --reading faces", 0),
        ("census --max-coefficient 5 --sample 0 --jobs 1", 0),
    ],
)
def test_a_commands_json_shows_as_its_text(cli, line, code):
    cli.write("mine.py", PLUGIN)
    words = shlex.split(line)
    assert f"{crossval.show(cli.json(*words, code=code))}\n" == cli(*words, code=code).stdout


def test_a_run_and_what_follows_from_it(cli, monkeypatch):
    cli.write("mine.py", PLUGIN)
    cli.write("cases.txt", "2 3 5 10\n6 9 20 84\n")
    monkeypatch.chdir(cli.folder)
    summary = crossval.run(input="cases.txt", plugins=["mine.py:mine"], solvers=["combine-union"], out="a", jobs=1)
    before = copy.deepcopy(summary)
    shown = str(crossval.show(summary))
    assert summary == before
    assert f"{shown}\n" == cli("report", "a").stdout
    assert MARKUP in shown
    assert "\x1b" not in shown
    stored = json.loads(Path("a/summary.json").read_text())
    assert crossval.show(stored) == shown.replace("a/report.html", "./report.html")
    assert f"{crossval.show(crossval.replay('a'))}\n" == cli("replay", "a", code=1).stdout
    assert f"{crossval.show(crossval.diff('a', 'a'))}\n" == cli("diff", "a", "a").stdout


def test_what_the_calls_return(cli):
    found = crossval.coverage(2, 3, 5, 10)
    for result, line in [
        (found, "coverage 2 3 5 10"),
        (found.summary(), "coverage 2 3 5 10"),
        (
            crossval.explain(5, 7, 11, 71, (4, 1, 4), reading="faces"),
            "coverage 5 7 11 71 --explain 4,1,4 --reading faces",
        ),
        (crossval.count(6, 9, 20, 84), "count 6 9 20 84"),
        (crossval.solve(6, 9, 20, 84), "solve 6 9 20 84"),
        (crossval.solution_array(6, 9, 20, 84), "solve 6 9 20 84"),
        (crossval.solution_array(6, 9, 20, 43), "solve 6 9 20 43"),
    ]:
        assert f"{crossval.show(result)}\n" == cli(*line.split()).stdout
    parts = f"{crossval.show(found.rounds())}\n\n{crossval.show(found.smallest_cover())}\n"
    parts = parts.replace("the covered interior solutions", "the 0 covered interior solutions, of 1")
    assert cli("coverage", 2, 3, 5, 10, "--rounds", "--smallest-cover").stdout.endswith(parts)
    assert crossval.show(found.instance) == "2x + 3y + 5z = 10"
    assert crossval.show(10**5000) == "1" + "0" * 5000


@pytest.mark.parametrize("release", sorted(DATA.glob("release-*.json")), ids=lambda path: path.stem)
def test_every_document_of_an_earlier_release(release):
    for line, _, document in json.loads(release.read_text())["documents"]:
        text = " ".join(crossval.show(document).split())
        assert text, line
        assert "None" not in text, line
        for finding in document.get("findings", [])[:1]:
            assert finding["solver"] in text, line
        if "standing" in document and "broken" in document["standing"].values():
            assert "right on every instance checked" not in text, line
        if explanation := document.get("explanation"):
            assert " ".join(crossval.show(explanation).split()) in text


def test_an_earlier_summary_charges_no_engine_that_was_not_tried_alone():
    documents = json.loads((DATA / "release-0.2.0.json").read_text())["documents"]
    summary = next(document for line, _, document in documents if line.startswith("report"))
    name = next(finding["solver"] for finding in summary["findings"] if finding["broken"])
    text = crossval.show(json.loads(json.dumps(summary).replace(f'"{name}"', '"pulp:HiGHS"')))
    assert "not tried alone" in " ".join(text.split())
    assert "WRONG" not in text


def test_an_audit_of_the_first_release_shows_its_entries():
    entry = {"id": "a", "status": "refuted", "evidence": "It fails.", "place": "(43)", "statement": "It holds."}
    text = crossval.show({"claims": [entry], "totals": {"refuted": 1}, "order": ""})
    assert " ".join(text.split()) == "refuted a ((43)) It holds. It fails."


@pytest.mark.parametrize(
    "thing",
    [None, True, 1.5, "summary.json", Path("a"), {}, {"a": 1}, [1, 2, 3], [[1, 2], [3]], [(1, 2), ("a", "b")], len],
    ids=repr,
)
def test_what_is_no_result_is_refused(thing):
    with pytest.raises(crossval.InputError, match="is not a result of crossval"):
        crossval.show(thing)


def test_a_damaged_document_is_refused():
    found = crossval.exceptions(2, 3, 5)
    del found["finite"]
    with pytest.raises(crossval.InputError, match=r"damaged.*finite"):
        crossval.show(found)


def test_in_a_real_kernel(tmp_path, monkeypatch):
    for variable in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "mine.py").write_text(PLUGIN)
    sources = [
        "import crossval; crossval.coverage(5, 7, 11, 71)",
        "crossval.coverage(1, 1, 1, 1000)",
        "crossval.show(crossval.compare(2, 3, 5, 10, plugins=['mine.py:mine']))",
        "crossval.show(crossval.solve(1, 1, 1, 100))",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    small, large, comparison, listing = (cell.outputs[-1].data for cell in notebook.cells)
    assert base64.b64decode(small["image/png"]).startswith(b"\x89PNG")
    assert small["text/plain"].endswith("9 of 9>")
    assert large.keys() == comparison.keys() == {"text/plain"}
    assert "No picture above 200,000 solutions" in large["text/plain"]
    assert comparison["text/plain"].startswith("2x + 3y + 5z = 10: 4 solutions")
    assert MARKUP in comparison["text/plain"]
    assert "\x1b" not in comparison["text/plain"]
    assert listing["text/plain"].splitlines()[2000:] == ["… and more lines, which print() shows."]
