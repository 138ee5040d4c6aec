"""A run's pages and files, drawn from its store."""

import json
import re

from crossval.campaign.store import Store
from crossval.documents import Summary
from crossval.render.instance_table import table_data
from crossval.render.jinja import render
from crossval.render.run_explorers import example_of, explorers_of
from crossval.render.words.headline import conclusion
from solvers.instance import ORDER


def run_files(store: Store, summary: Summary) -> dict[str, str]:
    """The text of each file in a run's folder, by its name."""
    explorers, example = explorers_of(summary), example_of(store)
    for_both = {"summary": summary, "conclusion": conclusion(summary), "order": ORDER}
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


def latex_report(summary: Summary, name: str) -> str:
    """The table's label has the file's `name` in it, so that one paper can hold several runs."""
    label = "-".join(["crossval", *re.findall("[A-Za-z0-9]+", name)])
    return render("report.tex", summary=summary, conclusion=conclusion(summary), label=label)
