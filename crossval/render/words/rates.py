"""Compute the failure counts that a run's report shows, including its table of failure rates by coefficient size."""

from typing import NamedTuple

from crossval.documents.runs import Base, RateRow, Summary
from crossval.render.words import engines
from crossval.render.words.numbers import many

LEAST_ROW = 20
"""The minimum number of equations for a row of the table of failure rates.

A rate over fewer equations means little, so such a row is merged with a neighbouring row.
"""
MOST_ROWS = 25
"""The approximate maximum number of rows in the table of failure rates.

To keep to the limit, a row with fewer than (all equations) / `MOST_ROWS` equations is merged with its neighbour.
"""


def base_of(summary: Summary, solver: str) -> Base:
    """Return which equations count when the report says how often `solver` missed a solution.

    The paper's methods that combine three solutions into a new one assume hypotheses, such as gcd(p, q, l) = 1. They
    get "within_hypotheses", so that only the equations that meet the hypotheses count. Other solvers get "all". The
    result is a key of `summary["shares"]`.
    """
    within = summary["shares"]["within_hypotheses"].get(solver)
    # A method that was checked on no equation within the hypotheses gets "all" too, or nothing would be counted.
    return "within_hypotheses" if within and within["instances"] else "all"


def side_by_side(summary: Summary) -> str:
    """Return sentences that compare the solvers that are allowed to miss solutions, by how often each missed one.

    For fairness, only the equations on which all of these solvers were checked count. Return "" if the run has fewer
    than two such solvers, or if none of them is the user's.
    """
    common = summary["shares"]["common"]
    if not common:
        return ""
    equations = many(next(iter(common.values()))["instances"], "equation")
    missed = ", ".join(f"{name} {share['failed']:,}" for name, share in common.items())
    return f"Every sound solver was judged on {equations}. Each missed a solution on this many of those: {missed}."


def totals(summary: Summary, solver: str) -> tuple[int, int]:
    """Return the number of distinct equations on which `solver` was judged, and the number on which it failed."""
    rates = [row["solvers"][solver] for row in summary["failure_rates"]["by_size"] if solver in row["solvers"]]
    return sum(rate["judged"] for rate in rates), sum(rate["failed"] for rate in rates)


class Column(NamedTuple):
    title: str
    solver: str
    counted: str = "failed"
    """Which of the solver's failures the column counts. The default, "failed", counts them all.

    The failures of an integer-programming engine that is called through PuLP are split into three columns. "engine"
    counts the failures that also occur without PuLP. "pulp" counts those that occur only with PuLP. "untried" counts
    those for which this is not known.
    """


class RateTable(NamedTuple):
    columns: list[Column]
    rows: dict[str, list[tuple[int, int]]]
    """The table's rows, keyed by a range of the largest coefficient, such as "10^2 to 10^3".

    A row has one pair (failed equations, judged equations) for each of the table's `columns`.
    """


def _columns(summary: Summary, solver: str) -> list[Column]:
    """Return the columns for `solver` in the table of failure rates.

    Most solvers have one column. An ILP engine that is called through the PuLP library has up to three, so that the
    engine is never blamed for a fault of PuLP.
    """
    if solver not in summary["engines"]:
        return [Column(solver, solver)]
    # The columns count the failures that also occur without PuLP, those that occur only with PuLP, and those for which
    # this is not known. An empty column is left out.
    faults = [fault for fault, tally in summary["engines"][solver].items() if tally["instances"]]
    return [Column(f"{solver}, {engines.FAULTS[fault]}", solver, fault) for fault in faults]


def _joined(rows: list[RateRow], columns: list[Column]) -> dict[str, list[tuple[int, int]]]:
    """Merge neighbouring rows of the table of failure rates, so that each row has enough equations for a useful rate.

    A row counts the equations whose largest coefficient is in one range. The result maps each merged range, such as
    "10^2 to 10^3", to one pair (failed, checked) for each of `columns`.
    """

    def total(group: list[RateRow], key: str, solver: str) -> int:
        return sum(row["solvers"].get(solver, {}).get(key, 0) for row in group)

    def most(group: list[RateRow], key: str) -> int:
        return max(total(group, key, column.solver) for column in columns)

    least = max(LEAST_ROW, most(rows, "judged") // MOST_ROWS)
    groups: list[list[RateRow]] = []
    # A row with no checked equation is dropped. Neighbouring rows without any failure are merged too.
    for row in filter(lambda row: most([row], "judged"), rows):
        if groups and (most(groups[-1], "judged") < least or not most([*groups[-1], row], "failed")):
            groups[-1].append(row)
        else:
            groups.append([row])
    if len(groups) > 1 and most(groups[-1], "judged") < least:
        groups[-2:] = [groups[-2] + groups[-1]]
    joined = {}
    for group in groups:
        lower, upper = group[0]["lower"], group[-1]["upper"]
        cells = [(total(group, counted, solver), total(group, "judged", solver)) for _, solver, counted in columns]
        joined[f"{lower} to {upper}" if upper else f"{lower} and up"] = cells
    return joined


def by_size(summary: Summary) -> RateTable | None:
    """Return the table that shows how often each failing solver fails as the largest coefficient grows.

    Return None if the table would have fewer than two rows.
    """
    tests_an_engine = any(solver["kind"] == "engine" for solver in summary["settings"]["entrants"])
    # If the run tests an ILP engine through PuLP, the solvers that never failed have columns too, for comparison.
    rated = [name for name in summary["solvers"] if totals(summary, name)[1] or tests_an_engine]
    # The paper's combination methods never have a column.
    columns = [column for name in rated if name not in summary["coverage"] for column in _columns(summary, name)]
    rows = _joined(summary["failure_rates"]["by_size"], columns) if columns else {}
    return RateTable(columns, rows) if len(rows) > 1 else None
