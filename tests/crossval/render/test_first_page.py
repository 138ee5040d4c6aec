"""The first page says what the run showed of the paper, and never more."""

import json
import re
import shutil
from pathlib import Path

import pytest

import crossval
from crossval.judging.verdicts import VERDICTS
from crossval.render.terminal import runs, single
from crossval.render.words.groups import TITLES
from crossval.render.words.headline import conclusion
from crossval.render.words.runs import MEANINGS
from solvers import registry

DATA = Path(__file__).parents[2] / "data"
EXACT = ["partition-sum", "residue-formula", "exhaustive", "generating-function"]
READINGS = ["combine-union", "combine-faces"]
HOLDS, FAILS, FAILS_AS_PRINTED, UNSORTED = (1, 2, 3, 14), (2, 3, 5, 10), (1, 2, 3, 7), (5, 3, 2, 10)
PAST_THE_SERIES, PAST_CPSAT = (10**9 + 7, 10**9 + 9, 10**9 + 21, 3 * 10**9 + 37), (1, 1, 1, 10**19)


def printed(lines):
    return " ".join(" ".join(lines).split())


@pytest.fixture
def run(tmp_path):
    return lambda rows, solvers, **more: crossval.run(input=rows, solvers=solvers, out=tmp_path, jobs=1, **more)


@pytest.mark.parametrize(
    ("rows", "solvers", "headline"),
    [
        ([FAILS], [*EXACT, *READINGS, "cpsat"], "four exact methods agree with CP-SAT; its conjecture is false."),
        ([FAILS], EXACT, "four exact methods agree with the certified answers."),
        ([FAILS], ["partition-sum", "four-step"], "partition-sum agrees with the certified answers."),
        ([FAILS], ["combine-faces"], "conjecture is false in the strict reading."),
        (
            [FAILS_AS_PRINTED],
            READINGS,
            "conjecture is false in the strict reading, but no counterexample to the union reading was met.",
        ),
        (
            [HOLDS],
            ["exhaustive", "combine-union"],
            "exhaustive agrees with the certified answers; no counterexample to its conjecture was met.",
        ),
        (
            [PAST_THE_SERIES],
            [*EXACT, "cpsat"],
            "partition-sum, residue-formula and exhaustive agree with CP-SAT.",
        ),
        (
            [PAST_THE_SERIES, PAST_CPSAT],
            ["generating-function", "cpsat"],
            "generating-function agrees with the certified answers.",
        ),
        (
            [(2, 3, 5, 7, 12)],
            ["partition-sum", "exhaustive", "combine-union", "cpsat"],
            "exhaustive agrees with CP-SAT (the paper has three variables; the extension is crossval's).",
        ),
    ],
)
def test_the_verdict_on_the_paper(run, rows, solvers, headline):
    assert conclusion(run(rows, solvers)).headline == f"The paper's {headline}"


def test_nothing_is_said_of_the_paper_without_its_methods(run):
    headline = conclusion(run([FAILS], ["combine-lines", "floor-sum"])).headline
    assert headline == "combine-lines and floor-sum are right on every instance checked."


def test_an_unfinished_run_speaks_only_of_what_it_has_seen(run):
    summary = run([FAILS], ["exhaustive"]) | {"partial": True, "exit_code": 3, "planned": 9}
    assert printed(runs.run(summary)).startswith(
        "No wrong answer was found, but the check is not complete. "
        "So far, the paper's exhaustive agrees with the certified answers. PARTIAL RUN of 9 planned"
    )


def test_a_run_that_stopped_after_its_last_instance_does_not_seem_to_lack_instances(run):
    summary = run([FAILS], ["exhaustive"]) | {"partial": True, "exit_code": 3}
    assert "PARTIAL RUN, stopped before its last checks: 1 instance," in printed(runs.run(summary))


def test_a_fault_in_our_code_for_a_method_is_not_held_against_the_paper(run):
    summary = run([FAILS], ["partition-sum", "exhaustive", "combine-union"])
    (miss,) = summary["findings"]
    for name in ("partition-sum", "combine-union"):
        summary["standing"][name] = "broken"
        summary["findings"].append(miss | {"solver": name, "verdict": "invalid", "broken": True})
    said = printed(runs.run(summary))
    assert said.startswith(
        "partition-sum and combine-union gave wrong answers. The paper's exhaustive agrees with the certified answers. "
    )
    assert "code for Theorem 2.1 failed, so the fault may lie in crossval" in said
    assert "refutes" not in said


def test_a_users_solver_with_one_of_our_names_is_not_the_papers(run):
    summary = run([FAILS], ["partition-sum", "combine-union"])
    for solver in summary["settings"]["entrants"]:
        solver["kind"] = "installed"
    summary["shares"]["within_hypotheses"] = {}
    said = printed(runs.run(summary | {"coverage": {}, "example": None}))
    assert "Your solvers partition-sum" in said
    assert not re.search("The paper|Theorem|onjecture", said)


def test_every_format_has_the_groups_and_the_counterexample(run, tmp_path):
    def mine(p, q, l, n):
        return crossval.count(p, q, l, n)

    solvers = ["floor-sum", "combine-lines", "combine-union", "partition-sum"]
    summary = run([(2, 2, 3, 7), PAST_CPSAT], solvers, plugins=[mine])
    pages = [
        (tmp_path / name).read_text(encoding="utf-8").replace("&#39;", "'") for name in ("report.md", "report.html")
    ]
    compared = printed(single.comparison(crossval.compare(2, 2, 3, 7, solvers=solvers, plugins=[mine])))
    titles = [title for origin, title in TITLES.items() if origin not in ("input", "engine")]
    for text in (printed(runs.run(summary)), compared, *pages):
        assert all(title in text for title in titles)
        assert re.search(r"partition-sum\W+(span> <small>)?Theorem 2.1", text)
    for text in (printed(runs.run(summary)), *pages):
        assert "misses the solution (1, 1, 1) of 2x + 2y + 3z = 7. That refutes the conjecture" in text
        assert "Ŝ1 = {(0, 2, 1)}, Ŝ2 = {(2, 0, 1)} and Ŝ3 = {}" in text
    for page in pages:
        assert re.search("is false.*right answers.*miss solutions.*which triples.*What was checked", page, re.DOTALL)
        assert re.search("<details[^>]*><summary>Why instances were skipped.*combine-union", page, re.DOTALL)
        assert set(re.findall(r"(agree|wrong-count)(?:</th>| \|)", page)) == {"agree"}
    assert summary["solvers"]["mine"]["wrong-count"] == 0


@pytest.mark.parametrize(("instance", "is_held"), [(FAILS, True), (UNSORTED, False), ((4, 6, 10, 20), False)])
def test_a_comparison_refutes_only_under_the_papers_hypotheses(instance, is_held):
    said = printed(single.comparison(crossval.compare(*instance, solvers=["combine-union"])))
    assert "lacks (1, 1, 1)" in said
    assert ("conjecture is false" in said, "refutes" in said, "this miss does not count" not in said) == (is_held,) * 3


def test_every_verdict_is_explained():
    assert set(MEANINGS) == set(VERDICTS)


def test_unverified_answers_are_explained_and_no_range_is_called_safe(cli):
    cli.write("a.sh", "case $1 in 20) echo unknown;; 40) echo 1;; *) echo $(( ($1 + 1) * ($1 + 2) / 2 ));; esac")
    rows = "1 1 1 10\n1 1 1 20\n1 1 1 40"
    flags = ("--input", "-", "--command", "sh a.sh {n}", "--out", "out")
    said = cli("run", *flags, stdin=rows, code=1).stdout
    (reason,) = json.loads((cli.folder / "out" / "summary.json").read_text())["unverified_reasons"]["command"]
    assert "unknown" in reason
    for text in (said, *((cli.folder / "out" / name).read_text() for name in ("report.md", "report.html"))):
        assert re.search(r"neither right nor wrong\) on 1 instance: [^.]*unknown", printed([text]))
        assert "with n up to 10; they are a sample, not a safe range" in printed([text])


@pytest.mark.parametrize(
    ("flags", "is_told"),
    [
        (["--command", "sh one.sh {k} {coefficients} {n}"], True),
        (["--command", "sh one.sh", "--stdin", r"{k} {n}\n{coefficients}"], True),
        (["--command", "sh one.sh {k} {coefficients} {n}", "--variables", 4], False),
        (["--command", "sh one.sh {p} {q} {l} {n}"], False),
    ],
)
def test_a_command_that_takes_any_length_is_told_that_only_three_were_tried(cli, flags, is_told):
    cli.write("one.sh", "echo 1")
    said = cli("run", "--family", "uniform", "--instances", 2, "--max-n", 0, *flags, "--out", "out").stdout
    for text in (said, (cli.folder / "out" / "report.md").read_text()):
        assert ("Only three coefficients were tried" in text) == is_told


@pytest.mark.parametrize("store", sorted(DATA.rglob("run.sqlite")), ids=lambda path: str(path.parent.relative_to(DATA)))
def test_a_run_of_an_earlier_release_has_the_groups(store, tmp_path):
    shutil.copy(store, tmp_path)
    summary = crossval.report(tmp_path)
    for text in (printed(runs.run(summary)), (tmp_path / "report.md").read_text(encoding="utf-8")):
        for name in summary["solvers"].keys() & set(registry.NAMES):
            assert re.search(f"{TITLES[registry.load(name).origin]}.*{name}", text, re.DOTALL)
        assert any(title in text for title in TITLES.values())


@pytest.mark.parametrize("release", sorted(DATA.glob("release-*.json")), ids=lambda path: path.stem)
def test_the_json_of_an_earlier_release_has_the_groups(release):
    documents = [document for _, _, document in json.loads(release.read_text())["documents"]]
    shown = [crossval.show(document) for document in documents if "standing" in document or "results" in document]
    assert len(shown) >= 8
    assert not any("has no miss" in text for text in shown if release.stem == "release-0.1.0")  # it cannot tell
    assert all(any(title in text for title in TITLES.values()) for text in shown)
