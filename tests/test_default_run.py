"""One default run, which the tutorial makes, serves all that needs one."""

import json
import re
import shlex
from math import gcd

import networkx as nx
import pytest

from tests.known import COMBINERS
from tests.manual import README, TUTORIAL, commands_in, follow, is_shown_by
from tests.typeset import complaints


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
    assert len(first_page.splitlines()) <= 50
    assert max(map(len, first_page.splitlines())) <= 100
    (folder,) = (cli.folder / "reports" / "runs").iterdir()
    assert first_page.startswith("The paper's four exact methods agree with CP-SAT; its conjecture is false.\n")
    graphs = {f"triples-{name}.graphml" for name in (*COMBINERS, "example")}
    assert {path.name for path in folder.iterdir()} == {
        "run.sqlite",
        "summary.json",
        "report.md",
        "report.html",
        *graphs,
    }
    assert set(re.findall(r'href="(.*?graphml)"', (folder / "report.html").read_text())) == graphs
    assert nx.read_graphml(folder / "triples-combine-union.graphml").nodes["1,1,1"]["status"] == "uncovered"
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
    cli("report", folder, "--latex", "default.tex")
    assert complaints(program("pdflatex"), cli.folder, ["default"]) == []
