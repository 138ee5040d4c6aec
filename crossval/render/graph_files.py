"""Write a coverage as a graph file, a picture or a page."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossval.direct import count_within
from crossval.limits import MAX_DRAWN
from crossval.output import replacing, require_writable, write_text
from solvers.instance import InputError

if TYPE_CHECKING:
    from crossval.conjecture.coverage import Coverage

__all__ = ["checked_format", "write_graph"]

GRAPHS = (".graphml", ".gexf", ".json", ".dot", ".gv")
PICTURES = (".svg", ".png", ".pdf")
_DOT_STYLES = {
    "boundary": 'shape=box, style=filled, fillcolor="#dfe3e8"',
    "covered": 'shape=ellipse, color="#0072b2"',
    "uncovered": 'shape=octagon, color="#c43c00", fontcolor="#c43c00"',
}


def checked_format(path: Path) -> str:
    known = (*GRAPHS, *PICTURES, ".html")
    if path.suffix.lower() not in known:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(known)}")
    require_writable(path)
    return path.suffix.lower()


def _dot(graph: Any) -> str:
    """Node names hold digits, commas, signs and brackets only, so quotes are all that they need."""
    lines = ["digraph coverage {", "  rankdir=LR;"]
    for node, data in graph.nodes(data=True):
        style = _DOT_STYLES[data["status"]] if data["kind"] == "solution" else "shape=point, width=0.12"
        lines.append(f'  "{node}" [{_attributes(data)}, {style}];')
    for tail, head, data in graph.edges(data=True):
        style = {1: 'label="+"', -1: 'label="-", style=dashed', 0: "penwidth=2"}[data["sign"]]
        lines.append(f'  "{tail}" -> "{head}" [{_attributes(data)}, {style}];')
    return "\n".join([*lines, "}\n"])


def _attributes(data: dict[str, Any]) -> str:
    return ", ".join(f'{key}="{value}"' for key, value in data.items())


def _spell_long_integers(graph: Any) -> None:
    """GraphML's and GEXF's integers have 64 bits. An attribute that outgrows them becomes text throughout."""
    for group in ([graph.graph], [data for _, data in graph.nodes(data=True)]):
        long = {key for data in group for key, value in data.items() if isinstance(value, int) and value >= 2**63}
        for data in group:
            data.update({key: str(data[key]) for key in long & data.keys()})


def write_graph(coverage: "Coverage", path: Path, witnesses: int, whole: bool) -> None:
    suffix = checked_format(path)
    if suffix not in GRAPHS:
        count_within(coverage.instance, MAX_DRAWN, "a picture or a page shows", "take a smaller n")
    if suffix == ".html":
        from crossval.render.explorer import explorer_data
        from crossval.render.templating import render

        data = explorer_data(coverage.instance, coverage.reading)
        write_text(path, render("coverage.html", instance=coverage.instance, data=data))
    elif suffix in PICTURES:
        from crossval.render.figure import save_figure

        with replacing(path) as draft:
            save_figure(coverage, draft, suffix[1:])
    else:
        import networkx as nx

        graph = coverage.graph(witnesses, whole)
        if suffix == ".json":
            write_text(path, json.dumps(nx.node_link_data(graph, edges="edges")) + "\n")
        elif suffix in (".dot", ".gv"):
            write_text(path, _dot(graph))
        else:
            _spell_long_integers(graph)
            # Both formats name an edge by its key, which must be unique in the whole file.
            named = nx.MultiDiGraph(**graph.graph)
            named.add_nodes_from(graph.nodes(data=True))
            named.add_edges_from((u, v, k, data) for k, (u, v, data) in enumerate(graph.edges(data=True)))
            with replacing(path) as draft:
                (nx.write_graphml if suffix == ".graphml" else nx.write_gexf)(named, draft)
