"""The rows of the report's instance table: as many as keep the page small, the troubled ones first."""

import json
from string import ascii_lowercase
from typing import NamedTuple, TypedDict

from crossval.campaign.store import Store, queries
from crossval.documents import Summary
from crossval.judging.verdicts import VERDICTS

MAX_ROWS = 10_000
MAX_BYTES = 2_500_000
_CODES = dict(zip(VERDICTS, ascii_lowercase, strict=False))
"""A row spells each solver's verdict as one letter, to keep the page small."""
_NO_VERDICT = "-"

Cell = int | str | bool | None


class TableData(TypedDict):
    """What static/table.js reads. A row has the columns, then whether only a count is certified, then the codes."""

    columns: list[str]
    solvers: list[str]
    codes: dict[str, str]
    """By verdict."""
    rows: list[list[Cell]]


class _Row(NamedTuple):
    number: int
    cells: list[Cell]


def _row(verdicts: queries.Verdicts, solvers: list[str], three_variables: bool) -> _Row:
    stored = verdicts.on
    coefficients = [str(coefficient) for coefficient in stored.instance.coefficients]
    codes = {solver: _CODES[verdict] for solver, verdict in verdicts.pairs}
    cells: list[Cell] = [stored.number + 1, stored.family, stored.label]
    cells += coefficients if three_variables else [", ".join(coefficients)]
    cells.append(str(stored.instance.n))
    cells.append(None if stored.count is None else str(stored.count))
    cells.append(stored.basis == "count")
    cells.append("".join(codes.get(solver, _NO_VERDICT) for solver in solvers))
    return _Row(stored.number, cells)


def _bytes_in_page(cells: list[Cell]) -> int:
    """The row's size in the page, which spells <, >, & and ' in six characters each."""
    text = json.dumps(cells)
    return len(text) + 5 * sum(text.count(character) for character in "<>&'")


def table_data(store: Store, summary: Summary) -> TableData:
    solvers = list(summary["solvers"])
    sound = [name for name in solvers if summary["promises"][name] == "sound"]
    three_variables = summary["settings"]["variables"] == [3]
    rows, size = [], 0
    for verdicts in queries.troubled_first(store, sound, MAX_ROWS):
        row = _row(verdicts, solvers, three_variables)
        size += _bytes_in_page(row.cells)
        if size > MAX_BYTES:
            break
        rows.append(row)
    coefficients = ["p", "q", "l"] if three_variables else ["coefficients"]
    return {
        "columns": ["#", "family", "label", *coefficients, "n", "solutions"],
        "solvers": solvers,
        "codes": {str(verdict): code for verdict, code in _CODES.items()},
        "rows": [row.cells for row in sorted(rows, key=lambda row: row.number)],
    }
