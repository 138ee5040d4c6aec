"""`report`: draw a run's files from its store."""

import json
import os
from pathlib import Path
from typing import Any

from crossval.campaign.store import FILE, Store, instance_of, open_store
from crossval.campaign.summary import summarise
from crossval.judging.shrinking import ORDER
from crossval.judging.verdicts import VERDICTS
from crossval.output import require_writable, write_text
from crossval.render import exports, words
from crossval.render.instance_table import table_data
from crossval.render.templating import render
from solvers.instance import InputError, Instance
from solvers.paper.hypotheses import STANDING

__all__ = ["report"]

File = str | os.PathLike[str] | None

COLUMNS = tuple(dict.fromkeys(["agree", "missing", "skipped", *VERDICTS[::-1]]))
"""The commonest first, where a narrow screen still shows them."""
ANY_FACE = ("combine-union", "combine-affine")
EXPLORED_SOLUTIONS = 2000
GRAPH_WITNESSES = 40
"""As many as the explorer lists."""


def _explorers(findings: list[dict[str, Any]]) -> dict[int, dict[str, Any]]:
    """By the finding's place: one for each combination method that misses a solution."""
    explorers = {}
    for place, finding in enumerate(findings):
        small = 0 < (finding["count"] or 0) <= EXPLORED_SOLUTIONS
        if small and finding["meets_hypotheses"] is not None and finding["verdict"] == "missing":
            from crossval.render.explorer import explorer_data

            reading = "union" if finding["solver"] in ANY_FACE else "faces"
            explorers[place] = explorer_data(Instance(*finding["smallest"]), reading, *finding["missing"][:1])
            explorers[place]["graph"] = f"triples-{finding['solver']}.graphml"
    return explorers


def _example(store: Store) -> dict[str, Any] | None:
    """The least counterexamples have no triple to draw. This is one of the run that has some."""
    for row in store.query(
        """SELECT coefficients, n FROM results JOIN instances USING (number)
           WHERE solver = 'combine-union' AND verdict = 'missing' AND CAST(count AS INTEGER) BETWEEN 12 AND 100
           ORDER BY size LIMIT 200"""
    ):
        from crossval.conjecture.coverage import Coverage
        from crossval.render.explorer import explorer_data

        found = Coverage(instance_of(row), "union")
        made = found.solutions[found.is_covered & ~found.on_boundary].tolist()
        if made and STANDING.hold(found.instance):
            return explorer_data(found.instance, "union", made[len(made) // 2]) | {"graph": "triples-example.graphml"}
    return None


def _graphml(explorer: dict[str, Any]) -> str:
    from crossval.conjecture.coverage import Coverage
    from crossval.conjecture.graph import TripleGraph
    from crossval.render.graph_formats import FORMATS

    found = Coverage(Instance(*map(int, explorer["instance"])), explorer["reading"])
    return "".join(FORMATS[".graphml"](TripleGraph(found, GRAPH_WITNESSES, whole=False)))


def report(
    folder: str | os.PathLike[str], *, csv: File = None, junit: File = None, latex: File = None
) -> dict[str, Any]:
    """Write summary.json, report.md, report.html and the exports asked for. Returns the summary."""
    folder = Path(folder)
    for file in filter(None, (csv, junit, latex)):
        require_writable(Path(file))
        if Path(file).resolve().name == FILE:
            raise InputError(f"an export must not replace {FILE}")
    with open_store(folder) as store:
        summary = summarise(store)
        values = {
            "s": summary,
            "conclusion": words.conclusion(summary),
            "verdicts": COLUMNS,
            "order": ORDER,
        }
        explorers, example = _explorers(summary["findings"]), _example(store)
        page = {"table": table_data(store, summary), "explorers": explorers, "example": example}
        # Everything is drawn before anything is written, so a damaged store leaves the old files alone.
        files = {
            folder / "summary.json": json.dumps(summary, indent=1) + "\n",
            folder / "report.md": render("report.md", **values),
            folder / "report.html": render("report.html", **values, **page),
            **{folder / data["graph"]: _graphml(data) for data in [*explorers.values(), example] if data},
        }
        if junit:
            files[Path(junit)] = exports.junit(summary)
        if latex:
            files[Path(latex)] = render("table.tex", **values)
        if csv:
            exports.write_results(store, Path(csv))
    for path, text in files.items():
        write_text(path, text)
    return summary | {"out": str(folder)}
