"""The rows of the report's instance table: as many as keep the page small, the troubled ones first."""

import json
from typing import Any

from crossval.campaign.store import Store, instance_of
from crossval.documents import Summary
from crossval.judging.verdicts import VERDICTS

__all__ = ["table_data"]

MAX_ROWS = 10_000
MAX_BYTES = 2_500_000


def table_data(store: Store, summary: Summary) -> dict[str, Any]:
    """A row's verdicts are one digit a solver: the place in `VERDICTS`, or - for none."""
    solvers = list(summary["solvers"])
    sound = [name for name in solvers if summary["promises"][name] == "sound"]
    chosen = store.query(
        f"""SELECT i.*, group_concat(verdict || ' ' || solver, char(31)) AS verdicts
            FROM (SELECT *, basis IS NULL OR number IN (
                      SELECT number FROM results WHERE verdict NOT IN ('agree', 'skipped')
                      AND NOT (verdict = 'missing' AND solver IN ({",".join("?" * len(sound))}))) AS troubled
                  FROM instances ORDER BY troubled DESC, number LIMIT {MAX_ROWS}) AS i
            JOIN results USING (number) GROUP BY number ORDER BY troubled DESC, number""",
        sound,
    )
    rows, size, three = [], 0, summary["settings"]["variables"] == [3]
    for row in chosen:
        pairs = (pair.partition(" ") for pair in row["verdicts"].split("\x1f"))
        codes = {solver: str(VERDICTS.index(verdict)) for verdict, _, solver in pairs}
        *c, n = instance_of(row)
        cells = [
            row["number"] + 1,
            row["family"],
            row["label"],
            *(map(str, c) if three else [", ".join(map(str, c))]),
            str(n),
            row["count"],
        ]
        cells += [row["basis"] == "count", "".join(codes.get(name, "-") for name in solvers)]
        # The page spells <, >, & and ' in six characters each.
        size += len(text := json.dumps(cells)) + 5 * sum(map(text.count, "<>&'"))
        if size > MAX_BYTES:
            break
        rows.append(cells)
    columns = ["#", "family", "label", *("pql" if three else ["coefficients"]), "n", "solutions"]
    return {"columns": columns, "solvers": solvers, "verdicts": VERDICTS, "rows": sorted(rows)}
