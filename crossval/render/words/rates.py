"""The sets of equations that a run's rates refer to, and the table of failure rates by size."""

from typing import NamedTuple

from crossval.documents.runs import Base, RateRow, Summary
from crossval.render.words import engines
from crossval.render.words.numbers import many

LEAST_ROW = 20
MOST_ROWS = 25


def base_of(summary: Summary, solver: str) -> Base:
    """Return the key in `summary["shares"]` of the equations that a sound solver's row counts.

    One of the paper's methods is counted under its hypotheses, provided that some judged equation meets them.
    """
    within = summary["shares"]["within_hypotheses"].get(solver)
    return "within_hypotheses" if within and within["instances"] else "all"


def side_by_side(summary: Summary) -> str:
    """Return a sentence that compares the user's sound solvers with the others on the same equations, or ""."""
    common = summary["shares"]["common"]
    if not common:
        return ""
    equations = many(next(iter(common.values()))["instances"], "equation")
    missed = ", ".join(f"{name} {share['failed']:,}" for name, share in common.items())
    return f"Every sound solver was judged on {equations}. Each missed a solution on this many of those: {missed}."


def totals(summary: Summary, solver: str) -> tuple[int, int]:
    """Return the numbers of distinct equations on which the solver was judged, and on which it failed."""
    rates = [row["solvers"][solver] for row in summary["failure_rates"]["by_size"] if solver in row["solvers"]]
    return sum(rate["judged"] for rate in rates), sum(rate["failed"] for rate in rates)


class Column(NamedTuple):
    title: str
    solver: str
    counted: str = "failed"
    """The key of the rate that the column shows: all the solver's failures, or those with one fault."""


class RateTable(NamedTuple):
    columns: list[Column]
    rows: dict[str, list[tuple[int, int]]]
    """For each range of the largest coefficient, each column's numbers of failed and of judged equations."""


def _columns(summary: Summary, solver: str) -> list[Column]:
    """Failures through PuLP get a column for each fault, so that the engine's column holds only its own."""
    if solver not in summary["engines"]:
        return [Column(solver, solver)]
    faults = [fault for fault, tally in summary["engines"][solver].items() if tally["instances"]]
    return [Column(f"{solver}, {engines.FAULTS[fault]}", solver, fault) for fault in faults]


def _joined(rows: list[RateRow], columns: list[Column]) -> dict[str, list[tuple[int, int]]]:
    """The table's rows. Neighbours are joined where one has too few equations to show anything, or both no failure."""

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
    """Return the failure rates by the largest coefficient, or None if the table would have fewer than two rows.

    The table has the solvers that failed, apart from the paper's combination methods. A run that tests an engine
    shows every solver, so that the engine can be compared with the others.
    """
    tests_an_engine = any(solver["kind"] == "engine" for solver in summary["settings"]["entrants"])
    rated = [name for name in summary["solvers"] if totals(summary, name)[1] or tests_an_engine]
    columns = [column for name in rated if name not in summary["coverage"] for column in _columns(summary, name)]
    rows = _joined(summary["failure_rates"]["by_size"], columns) if columns else {}
    return RateTable(columns, rows) if len(rows) > 1 else None
