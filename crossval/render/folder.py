"""Build the files in a run's output folder (the summary, the reports, a picture and the graphs) from the stored run."""

import json

from crossval.campaign.rates import SoundRates
from crossval.campaign.run_command import run_command
from crossval.campaign.store import Store
from crossval.documents import Summary
from crossval.render.instance_table import table_data
from crossval.render.jinja import render
from crossval.render.run_explorers import explorers_of, graph_files, methods_on_example
from crossval.render.words import main_table, rates
from crossval.render.words.headline import conclusion
from solvers.instance import ORDER

PICTURE = "covered-shares.svg"


def _shares_picture(store: Store, summary: Summary, misses: main_table.Table) -> str:
    """Return an SVG chart that shows what fraction of each equation's solutions a solver finds.

    `misses` is the report's table of the solvers that may miss solutions, and the chart has one panel for each of its
    rows. A panel uses the same equations as its row, except those that have no solution. Return "" if that leaves no
    equation for any panel.
    """
    percentages = SoundRates(store, summary["promises"], summary["standing"]).percentages if misses.rows else {}
    keys = [(row, (rates.base_of(summary, row.solver), row.solver)) for row in misses.rows]
    panels = [(row, sorted(percentages[key].items())) for row, key in keys if key in percentages]
    return render(PICTURE, panels=panels) if panels else ""


def run_files(store: Store, summary: Summary) -> dict[str, str]:
    """Return the contents of the files to write in the run's output folder, keyed by file name."""
    methods, misses = methods_on_example(summary), main_table.misses(summary)
    picture = _shares_picture(store, summary, misses)
    for_both = {
        "summary": summary,
        "conclusion": conclusion(summary),
        "order": ORDER,
        "answers": main_table.answers(summary),
        "misses": misses,
        "picture": picture,
        "methods": methods,
        "command": run_command(summary),
    }
    for_html = {"table": table_data(store, summary), "explorers": explorers_of(summary)}
    return {
        "summary.json": json.dumps(summary, indent=1) + "\n",
        "report.md": render("report.md", **for_both),
        "report.html": render("report.html", **for_both, **for_html),
        **({PICTURE: picture} if picture else {}),
        **graph_files(summary, methods),
    }
