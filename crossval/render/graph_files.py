"""Write a coverage as a graph file, a picture or a page."""

from pathlib import Path

from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.graph import TripleGraph
from crossval.limits import MAX_DRAWN
from crossval.render.files import replacing, require_writable, write_text
from crossval.render.graph_formats import FORMATS, graphml
from solvers.counting import count_within
from solvers.instance import InputError

PICTURES = (".svg", ".png", ".pdf")


def checked_format(path: Path) -> str:
    """The extension in lower case, if it is known and the file can be written."""
    known = (*FORMATS, *PICTURES, ".html")
    if path.suffix.lower() not in known:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(known)}")
    require_writable(path)
    return path.suffix.lower()


def write_graph(coverage: CoverageTable, path: Path, witnesses: int, whole: bool, valid_ids: bool) -> None:
    suffix = checked_format(path)
    if suffix not in FORMATS:
        count_within(coverage.instance, MAX_DRAWN, "a picture or a page shows", "take a smaller n")
    if suffix == ".html":
        from crossval.render.explorer import explorer_data
        from crossval.render.jinja import render

        data = explorer_data(coverage.instance, coverage.reading)
        write_text(path, render("coverage.html", instance=coverage.instance, data=data))
    elif suffix in PICTURES:
        from crossval.render.figure import save_figure

        with replacing(path) as draft:
            save_figure(coverage, draft, suffix.removeprefix("."))
    elif suffix == ".graphml":
        write_text(path, graphml(TripleGraph(coverage, witnesses, whole), valid_ids))
    else:
        write_text(path, FORMATS[suffix](TripleGraph(coverage, witnesses, whole)))
