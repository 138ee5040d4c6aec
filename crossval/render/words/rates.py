"""Compute the failure counts that a run's report shows, including its table of failure rates by coefficient size."""

from typing import NamedTuple

from crossval.documents.runs import Base, RateRow, Summary
from crossval.render.words import engines
from crossval.render.words.numbers import many

LEAST_ROW = 20
"""The fewest judged equations that a row of the table of failure rates should have. Smaller rows are merged."""
MOST_ROWS = 25
"""Roughly the most rows in the table of failure rates. A row with under 1/`MOST_ROWS` of the equations is merged."""


def base_of(summary: Summary, solver: str) -> Base:
    """Return the key in `summary["shares"]` of the set of equations over which the misses of `solver` are counted.

    The key is "within_hypotheses" if `solver` is one of the paper's combination methods, and was judged on an equation
    that meets the paper's hypotheses for it. Otherwise the key is "all", which means all equations on which `solver`
    was judged.
    """
    within = summary["shares"]["within_hypotheses"].get(solver)
    return "within_hypotheses" if within and within["instances"] else "all"


def side_by_side(summary: Summary) -> str:
    """Return sentences that compare the sound solvers' numbers of misses on the equations that all were judged on.

    A sound solver promises only true solutions, and may miss some. Return "" if the summary has no such comparison. It
    has one only if the run has several sound solvers, of which at least one is the user's.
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
    """The key of the failure count that the column shows.

    The key "failed" counts all of the solver's failures. For an engine that is called through PuLP, the key is
    "engine", "pulp" or "untried", and counts only the failures that are attributed in that way.
    """


class RateTable(NamedTuple):
    columns: list[Column]
    rows: dict[str, list[tuple[int, int]]]
    """The table's rows, keyed by a range of the largest coefficient, such as "10^2 to 10^3".

    A row has one pair (failed equations, judged equations) for each of the table's `columns`.
    """


def _columns(summary: Summary, solver: str) -> list[Column]:
    """Return the columns for `solver` in the table of failure rates.

    Most solvers have one column. An engine that failed through PuLP has one column for each kind of fault that
    occurred: the engine's own, only through PuLP, or not determined. The engine is thus never blamed for a failure of
    PuLP.
    """
    if solver not in summary["engines"]:
        return [Column(solver, solver)]
    faults = [fault for fault, tally in summary["engines"][solver].items() if tally["instances"]]
    return [Column(f"{solver}, {engines.FAULTS[fault]}", solver, fault) for fault in faults]


def _joined(rows: list[RateRow], columns: list[Column]) -> dict[str, list[tuple[int, int]]]:
    """Merge adjacent size ranges in `rows`, and return the result in the form of `RateTable.rows`.

    A range is merged with its neighbour if it has too few judged equations to give a meaningful rate, or if neither of
    the two has a failure. A range without a judged equation is dropped.
    """

    def total(group: list[RateRow], key: str, solver: str) -> int:
        return sum(row["solvers"].get(solver, {}).get(key, 0) for row in group)

    def most(group: list[RateRow], key: str) -> int:
        return max(total(group, key, column.solver) for column in columns)

    least = max(LEAST_ROW, most(rows, "judged") // MOST_ROWS)
    groups: list[list[RateRow]] = []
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
    """Return the table of failure rates by largest coefficient, or None if it would have fewer than two rows.

    The table has columns for each solver that failed, except the paper's combination methods. If the run tests an
    integer-programming engine through PuLP, solvers that never failed are included too, for comparison.
    """
    tests_an_engine = any(solver["kind"] == "engine" for solver in summary["settings"]["entrants"])
    rated = [name for name in summary["solvers"] if totals(summary, name)[1] or tests_an_engine]
    columns = [column for name in rated if name not in summary["coverage"] for column in _columns(summary, name)]
    rows = _joined(summary["failure_rates"]["by_size"], columns) if columns else {}
    return RateTable(columns, rows) if len(rows) > 1 else None
