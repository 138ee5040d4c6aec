"""A run's pages and files, drawn from its store."""

import json

from crossval.campaign.store import Store
from crossval.documents import Summary, Verdict
from crossval.judging.verdicts import VERDICTS
from crossval.render.instance_table import table_data
from crossval.render.jinja import render
from crossval.render.run_explorers import example_of, explorers_of
from crossval.render.words.headline import conclusion
from solvers.instance import ORDER

_COMMONEST: tuple[Verdict, ...] = ("agree", "missing", "skipped")
"""These columns come first, where a narrow screen still shows them."""


def _columns(summary: Summary) -> list[Verdict]:
    others = [verdict for verdict in reversed(VERDICTS) if verdict not in _COMMONEST]
    tallied = {verdict for tally in summary["solvers"].values() for verdict in tally}
    return [verdict for verdict in (*_COMMONEST, *others) if verdict in tallied]


def run_files(store: Store, summary: Summary) -> dict[str, str]:
    """The text of each file in a run's folder, by its name."""
    explorers, example = explorers_of(summary["findings"]), example_of(store)
    for_both = {"summary": summary, "conclusion": conclusion(summary), "verdicts": _columns(summary), "order": ORDER}
    for_html = {
        "table": table_data(store, summary),
        "explorers": {place: explorer.data() for place, explorer in explorers.items()},
        "example": example.data() if example else None,
    }
    files = {
        "summary.json": json.dumps(summary, indent=1) + "\n",
        "report.md": render("report.md", **for_both),
        "report.html": render("report.html", **for_both, **for_html),
    }
    for explorer in [*explorers.values(), example]:
        if explorer:
            files[explorer.graph_file] = explorer.graphml()
    return files


def latex_table(summary: Summary) -> str:
    """The table of verdicts. To stay narrow, it leaves out those that no solver got, but for two."""
    tallies = summary["solvers"].values()
    verdicts = []
    for verdict in _columns(summary):
        if verdict in ("agree", "skipped") or any(tally.get(verdict) for tally in tallies):
            verdicts.append(verdict)
    return render("table.tex", summary=summary, verdicts=verdicts)
