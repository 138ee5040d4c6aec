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
    """Return `table` without the rows that a journal article about the paper does not need.

    crossval has solvers of its own, which are the independent solvers and the repaired conjecture. Their rows are
    dropped, unless the solver gave a wrong answer or crashed. `has_other_rows` says whether the export has rows outside
    `table`. If dropping the rows would leave the whole export without a row, `table` is returned unchanged.
    """
    rows = [row for row in table.rows if row.origin not in ("independent", "repair") or row.standing == "broken"]
    return table._replace(rows=rows) if rows or has_other_rows else table


def latex_export(template: str, summary: Summary, file_name: str, run_name: str) -> str:
    """Return the LaTeX source of one export of the run. `template` is "report.tex" or "table.tex".

    The table gets a LaTeX label such as "tab:crossval-results-3fa9c1". The middle part comes from `file_name`. The last
    part is a checksum of the template's name, `run_name`, the run's command and the table's numbers. Tables of
    different runs thus have different labels and can share a document, and the same export always has the same label.
    """
    answers, misses, command = main_table.answers(summary), main_table.misses(summary), run_command(summary)
    shown = _for_a_journal(answers, bool(misses.rows))
    numbers = [(row.solver, row.cells) for row in (*answers.rows, *misses.rows)]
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
