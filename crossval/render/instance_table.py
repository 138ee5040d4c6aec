"""Build the data for the table of instances in report.html, limited in size so that the page stays small.

If not all instances fit, those with a failure or without a certified answer are kept in preference to the others.
"""

from string import ascii_lowercase

from jinja2.utils import htmlsafe_json_dumps

from crossval.campaign.store import Store, queries
from crossval.documents import Summary
from crossval.judging.verdicts import VERDICTS, WRONG
from crossval.limits import MAX_COVERAGE
from crossval.render.words.runs import verdicts_met

MAX_ROWS = 10_000
MAX_BYTES = 2_500_000
_CODES = dict(zip(VERDICTS, ascii_lowercase, strict=False))
"""The one-letter code of each verdict. The table's rows store these codes instead of names, to keep the page small."""
_NO_VERDICT = "-"


def _row(verdicts: queries.Verdicts, solvers: list[str], three_variables: bool) -> list[object]:
    """Return the table's row for one instance, as the list that static/table.js reads.

    The list starts with the visible cells: the instance's number, family (the generator that produced it), label,
    coefficients, n and number of solutions. A Boolean follows, which is true if crossval verified only the number of
    solutions and not the list of solutions. The last item is a string with one verdict letter for each name in
    `solvers`.
    """
    stored = verdicts.on
    coefficients = [str(coefficient) for coefficient in stored.instance.coefficients]
    codes = {solver: _CODES[verdict] for solver, verdict in verdicts.pairs}
    letters = "".join(codes.get(solver, _NO_VERDICT) for solver in solvers)
    equation = [*(coefficients if three_variables else [", ".join(coefficients)]), str(stored.instance.n)]
    count = None if stored.count is None else str(stored.count)
    return [stored.number + 1, stored.family, stored.label, *equation, count, stored.basis == "count", letters]


def table_data(store: Store, summary: Summary) -> dict[str, object]:
    """Return the JSON data from which static/table.js builds the report's table of instances."""
    solvers = list(summary["solvers"])
    sound = [name for name in solvers if summary["promises"][name] == "sound"]
    three_variables = summary["settings"]["variables"] == [3]
    rows_by_number, size = {}, 0
    for verdicts in queries.troubled_first(store, sound, MAX_ROWS):
        row = _row(verdicts, solvers, three_variables)
        size += len(htmlsafe_json_dumps(row))
        if size > MAX_BYTES:
            break
        rows_by_number[verdicts.on.number] = row
    coefficients = ["p", "q", "l"] if three_variables else ["coefficients"]
    return {
        "columns": ["#", "family", "label", *coefficients, "n", "solutions"],
        "solvers": solvers,
        "mostCovered": MAX_COVERAGE,
        "codes": _CODES | {"differ": "".join(_CODES[verdict] for verdict in WRONG)},
        "choices": ["differ", *verdicts_met(summary)],
        "findings": [
            [" ".join(map(str, each["smallest"])), each["solver"], each["verdict"]] for each in summary["findings"]
        ],
        "rows": [rows_by_number[number] for number in sorted(rows_by_number)],
    }
