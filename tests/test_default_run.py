"""One default run, which the tutorial makes, serves all that needs one."""

import json
import re
import shlex
import shutil
from math import gcd

import pytest

from tests.known import COMBINERS
from tests.manual import JOURNAL_NOTE, README, TUTORIAL, commands_in, follow, is_shown_by
from tests.triples import assert_graphs_show_the_solvers
from tests.typeset import CLASSES, compile_file, complaints, pages_filled


@pytest.fixture(scope="module")
def first_page(module_cli, program):
    printed, *_ = follow(TUTORIAL, module_cli, program)
    return printed


def test_the_tutorial_and_the_readme_show_what_is_printed(first_page):
    (block,) = re.findall(r"(?s)```console\n(.*?)```", README.read_text(encoding="utf-8"))
    ((words, shown),) = commands_in(block)
    assert words == ["crossval", "run"]
    assert is_shown_by(shown, first_page), first_page


def test_the_default_run(first_page, module_cli, program):
    cli = module_cli
    assert "807 of 807" in first_page.splitlines()[6]
    assert len(first_page.splitlines()) <= 65
    assert max(map(len, first_page.splitlines())) <= 100
    (folder,) = (cli.folder / "reports" / "runs").iterdir()
    assert first_page.startswith("The paper's four exact methods agree with CP-SAT; its conjecture is false.\n")
    graphs = {f"triples-{name}.graphml" for name in (*COMBINERS, "example")}
    assert {path.name for path in folder.iterdir()} == {
        "run.sqlite",
        "summary.json",
        "report.md",
        "report.html",
        "covered-shares.svg",
        *graphs,
    }
    assert set(re.findall(r'href="(.*?graphml)"', (folder / "report.html").read_text())) == graphs - {
        "triples-example.graphml"
    }
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["certified"] == summary["instances"] >= 500
    assert summary["solvers"]["cbc"]["agree"] >= 250
    assert {name for name, standing in summary["standing"].items() if standing != "holds"} == set(COMBINERS)
    assert summary["findings"][0]["smallest"] == [2, 2, 3, 7]
    assert "face 3 is empty" in summary["findings"][0]["reason"]
    for finding in summary["findings"]:
        again = cli.json(*shlex.split(finding["command"])[1:])["results"][finding["solver"]]
        assert (again["verdict"], again["missing"]) == ("missing", finding["missing"])
        p, q, l, n = finding["smallest"]
        assert gcd(p, q, l) == 1 <= n
        assert p < q < l if finding["solver"] == "four-step" else p <= q <= l
    assert_graphs_show_the_solvers(folder)


def test_the_four_outputs_have_the_same_numbers_and_no_pooled_share(first_page, module_cli, program):
    cli = module_cli
    (folder,) = (cli.folder / "reports" / "runs").iterdir()
    summary = cli.json("report", folder, "--latex", "default.tex")
    assert summary["against_cpsat"]["partition-sum"] == {"equations": 807, "agree": 807}
    assert summary["against_cpsat"]["generating-function"] == {"equations": 701, "agree": 701}
    files = (folder / "report.md", folder / "report.html", cli.folder / "default.tex")
    for text in (first_page, *(file.read_text(encoding="utf-8") for file in files)):
        rows = [r"Theorem 2\.1\D+877\D+0\D+807 of 807", r"3\.4\D+775\D+0\D+701 of 701", r"conjecture\D+59 of 148"]
        assert re.search(".*".join([*rows, r"5x \+ 13y \+ 14z = 275"]), text, re.DOTALL)
        assert re.search(r"y +(>|&gt;) 0.{0,60}(≥|\\ge) 0", " ".join(text.split()))
        assert not re.search(r"41\.0|27,627", text)
    assert complaints(program("pdflatex"), cli.folder, ["default"], "{amsart}") == []
    assert 1 < pages_filled(cli.folder) <= 1.5


def test_the_note_of_the_manual_compiles_in_one_column_and_in_two(first_page, module_cli, cli, program):
    (folder,) = (module_cli.folder / "reports" / "runs").iterdir()
    shutil.copytree(folder, cli.folder / "first")
    follow(JOURNAL_NOTE, cli, program)
    note = (cli.folder / "note.tex").read_text()
    for document_class in CLASSES[:2]:
        cli.write("main.tex", note.replace("{amsart}", document_class))
        (cli.folder / "main.aux").unlink(missing_ok=True)
        for _ in range(2):
            assert compile_file(program("pdflatex"), cli.folder, "main") == []
        assert "undefined" not in (cli.folder / "main.log").read_text(errors="replace")
