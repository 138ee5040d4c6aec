"""Build the two LaTeX exports of a run: the main table alone, and the main table followed by the findings."""

import hashlib
import re

from crossval.campaign.run_command import run_command
from crossval.documents import Summary
from crossval.render.jinja import render
from crossval.render.run_explorers import methods_on_example
from crossval.render.words import main_table
from crossval.render.words.headline import conclusion


def _for_a_journal(table: main_table.Table, has_other_rows: bool) -> main_table.Table:
    """Return `table` without the rows of crossval's own solvers, which a journal article about the paper does not need.

    A solver that gave a wrong answer or crashed keeps its row. `has_other_rows` says whether the export has rows
    outside `table`.
    """
    # crossval's own solvers are the independent solvers and the repaired conjecture.
    rows = [row for row in table.rows if row.origin not in ("independent", "repair") or row.standing == "broken"]
    # Keep all the rows if the export would otherwise be empty.
    return table._replace(rows=rows) if rows or has_other_rows else table


def latex_export(template: str, summary: Summary, file_name: str, run_name: str) -> str:
    """Return the LaTeX source of one export of the run. `template` is "report.tex" or "table.tex".

    The table gets a LaTeX label such as "tab:crossval-results-3fa9c1", made from `file_name` and a checksum. The
    checksum lets tables from different runs share one document without a clash of labels.
    """
    answers, misses, command = main_table.answers(summary), main_table.misses(summary), run_command(summary)
    shown = _for_a_journal(answers, bool(misses.rows))
    numbers = [(row.solver, row.cells) for row in (*answers.rows, *misses.rows)]
    # The checksum depends only on these values, so the same export always has the same label.
    checksum = hashlib.sha256(ascii((template, run_name, command, numbers)).encode()).hexdigest()[:6]
    return render(
        template,
        summary=summary,
        conclusion=conclusion(summary),
        parts=[part for part in (shown, misses) if part.rows],
        omitted=[row for row in answers.rows if row not in shown.rows],
        command=command,
        label="-".join(["tab:crossval", *re.findall("[A-Za-z0-9]+", file_name), checksum]),
        methods=methods_on_example(summary),
    )
