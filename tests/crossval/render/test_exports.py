import csv
import json
import re
from xml.etree import ElementTree

import networkx as nx
import pytest
from markdown_it import MarkdownIt

import crossval
from crossval.render import escaping
from tests.awkward import AWKWARD


@pytest.fixture(scope="module")
def folder(awkward_folder):
    folder = awkward_folder
    crossval.report(folder, csv=folder / "out.csv", junit=folder / "out.xml")
    return folder


def test_csv_holds_every_verdict_and_no_formula(folder):
    with (folder / "out.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == len(AWKWARD) ** 2
    for column in ("label", "solver"):
        assert {row[column].removeprefix("'") for row in rows} == set(AWKWARD)
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "+", "-", "@"))]


def test_junit_parses_and_keeps_the_names(folder):
    suite = ElementTree.parse(folder / "out.xml").find("testsuite")
    failed = {case.get("name"): case.find("failure").text for case in suite if case.find("failure") is not None}
    assert list(failed) == AWKWARD
    assert all(name in text for name, text in failed.items())
    assert (suite.get("tests"), suite.get("failures")) == (str(len(AWKWARD) + 1), str(len(AWKWARD)))


def test_markdown_renders_the_names_as_text(folder):
    tokens = MarkdownIt("commonmark").enable("table").parse((folder / "report.md").read_text(encoding="utf-8"))
    inline = [token.children for token in tokens if token.type == "inline"]
    kinds = {child.type for children in inline for child in children} | {token.type for token in tokens}
    assert not kinds & {"html_inline", "html_block", "link_open", "image", "code_inline"}
    assert set(AWKWARD) <= {"".join(child.content for child in children) for children in inline}


def test_control_characters_reach_neither_terminal_nor_xml():
    assert escaping.printable("a\x1b[2J\x00b\nc") == "a\ufffd[2J\ufffdb c"
    assert escaping.code_block("a ``` b").startswith("````\n")


def test_an_export_cannot_replace_the_store(folder):
    with pytest.raises(crossval.InputError, match="must not replace"):
        crossval.report(folder, csv=folder / "run.sqlite")


READERS = {
    "graphml": nx.read_graphml,
    "gexf": nx.read_gexf,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
}


@pytest.mark.parametrize("extension", READERS)
@pytest.mark.parametrize("instance", [(5, 7, 11, 71), (1, 10**30, 10**30, 3 * 10**30), (6, 9, 20, 43)])
def test_graph_files_read_back(tmp_path, extension, instance):
    found = crossval.coverage(*instance)
    found.write(tmp_path / f"graph.{extension}")
    graph, back = found.graph(), READERS[extension](tmp_path / f"graph.{extension}")
    assert sorted(back.edges(data="sign")) == sorted(graph.edges(data="sign"))
    for key in ("x", "witnesses", "status"):
        assert {n: str(v) for n, v in back.nodes(data=key)} == {n: str(v) for n, v in graph.nodes(data=key)}


@pytest.mark.parametrize("extension", ["graphml", "gexf", "json", "dot"])
def test_every_graph_file_names_its_instance_and_reading(tmp_path, extension):
    crossval.coverage(5, 7, 11, 71, reading="faces").write(tmp_path / f"g.{extension}")
    if extension in ("graphml", "json"):
        assert READERS[extension](tmp_path / f"g.{extension}").graph.items() >= {"n": 71, "reading": "faces"}.items()
    elif extension == "dot":
        assert 'label="5x + 7y + 11z = 71, strict reading"' in (tmp_path / "g.dot").read_text()
    else:
        assert "p=5, q=7, l=11, n=71, reading=faces" in (tmp_path / "g.gexf").read_text()


def test_dot_has_every_edge(tmp_path):
    found = crossval.coverage(5, 7, 11, 71)
    found.write(tmp_path / "graph.dot", whole=True)
    edges = re.findall(r'"(.+)" -> "(.+?)" \[', (tmp_path / "graph.dot").read_text())
    assert sorted(edges) == sorted(found.graph(whole=True).edges())
    assert len(edges) == 4 * 53


@pytest.mark.parametrize("picture", ["triangle", "graph"])
@pytest.mark.parametrize(
    ("extension", "magic", "n"), [("svg", b"<?xml", 84), ("PNG", b"\x89PNG", 43), ("pdf", b"%PDF", 0)]
)
def test_pictures(tmp_path, extension, magic, n, picture):
    crossval.coverage(6, 9, 20, n).write(tmp_path / f"picture.{extension}", picture=picture)
    (written,) = tmp_path.iterdir()
    assert written.read_bytes().startswith(magic)
