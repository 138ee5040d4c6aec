"""The rows of the report's instance table: as many as keep the page small, the troubled ones first."""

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
"""A row spells each solver's verdict as one letter, to keep the page small."""
_NO_VERDICT = "-"

Cell = int | str | bool | None


def _row(verdicts: queries.Verdicts, solvers: list[str], three_variables: bool) -> list[Cell]:
    """The columns, then whether only a count is certified, then the codes of the verdicts."""
    stored = verdicts.on
    coefficients = [str(coefficient) for coefficient in stored.instance.coefficients]
    codes = {solver: _CODES[verdict] for solver, verdict in verdicts.pairs}
    cells: list[Cell] = [stored.number + 1, stored.family, stored.label]
    cells += coefficients if three_variables else [", ".join(coefficients)]
    cells.append(str(stored.instance.n))
    cells.append(None if stored.count is None else str(stored.count))
    cells.append(stored.basis == "count")
    cells.append("".join(codes.get(solver, _NO_VERDICT) for solver in solvers))
    return cells


def table_data(store: Store, summary: Summary) -> dict[str, object]:
    """The JSON that static/table.js reads."""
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
