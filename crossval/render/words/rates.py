"""A run's rates, each with what it is a rate of."""

from collections import defaultdict
from typing import NamedTuple

from crossval.documents.runs import Base, RateRow, Share, SharesByBase, Summary
from crossval.render.words import engines
from crossval.render.words.numbers import listed, many, percent

BASES: dict[Base, str] = {
    "common_within_hypotheses": "on which every sound solver was judged, under the paper's hypotheses",
    "within_hypotheses": "judged under the paper's hypotheses",
    "common": "on which every sound solver was judged",
    "all": "judged",
}
"""A solver leads with its share on the first of these that has any equation."""
MARKS = "*†‡§"
LEAST_ROW = 20
MOST_ROWS = 25


def shares(summary: Summary) -> SharesByBase:
    """The bases that have any equation. A summary of an earlier release has only the figures that count repeats."""
    within = {name: reach["within_hypotheses"] for name, reach in summary["coverage"].items()}
    found = summary["shares"] or {"within_hypotheses": within, "all": dict(summary["coverage"])}
    judged = {base: {name: one for name, one in found[base].items() if one and one["instances"]} for base in found}
    return {base: judged[base] for base in BASES if judged.get(base)}


def equations(summary: Summary, number: int) -> str:
    return many(number, "distinct equation") if summary["shares"] else f"{many(number, 'instance')} (with repeats)"


class Lead(NamedTuple):
    """The share that stands for a solver in a table, and the mark of the note that says what it is of."""

    base: Base
    share: Share
    mark: str


def leads(summary: Summary) -> dict[str, Lead]:
    """By sound solver, for those that missed a solution and kept their promise."""
    found: dict[str, Lead] = {}
    marks = iter(MARKS)
    lacking = [name for name, standing in summary["standing"].items() if standing == "incomplete"]
    for base, by_solver in shares(summary).items():
        if names := [name for name in lacking if name in by_solver and name not in found]:
            mark = next(marks)
            found |= {name: Lead(base, by_solver[name], mark) for name in names}
    return found


def found_share(share: Share) -> str:
    return percent(share["reached"], share["solutions"])


def footnotes(summary: Summary) -> list[str]:
    """What the shares in a table of solvers are of."""
    by_mark: dict[str, dict[str, Lead]] = defaultdict(dict)
    for name, lead in leads(summary).items():
        by_mark[lead.mark][name] = lead
    notes = []
    for mark, led in by_mark.items():
        base, usual, _ = next(iter(led.values()))
        sizes = {name: f"{lead.share['solutions']:,} in {lead.share['instances']:,}" for name, lead in led.items()}
        usual_size = next(iter(sizes.values()))
        others = ", ".join(f"{name}: {size}" for name, size in sizes.items() if size != usual_size)
        scope = f"{many(usual['solutions'], 'solution')} in {equations(summary, usual['instances'])} {BASES[base]}"
        note = f"{mark} Of {scope} ({others})." if others else f"{mark} Of {scope}."
        note += " Equations with many weigh most."
        if base in ("common", "all") and (methods := [name for name in led if name in summary["coverage"]]):
            note += f" None meets the paper's hypotheses for {listed(methods)}."
        notes.append(note)
    return notes


def side_by_side(summary: Summary) -> str:
    """The shares of the user's sound solvers and their company on the same equations; empty if there are none."""
    common = shares(summary).get("common", {})
    any_share = next(iter(common.values()), None)
    if not any_share or not any_share["solutions"]:
        return ""
    parts = [f"{name} finds {found_share(common[name])}" for name in summary["solvers"] if name in common]
    scope = f"{equations(summary, any_share['instances'])} {BASES['common']}"
    return f"Of the {many(any_share['solutions'], 'solution')} of all {scope}, {', '.join(parts)}."


def totals(summary: Summary, solver: str) -> tuple[int, int]:
    """The distinct equations that it was judged on and failed on: those of its share, if it leads with one."""
    if lead := leads(summary).get(solver):
        return lead.share["instances"], lead.share["failed"]
    rates = [row["solvers"][solver] for row in summary["failure_rates"]["by_size"] if solver in row["solvers"]]
    return sum(rate["judged"] for rate in rates), sum(rate["failed"] for rate in rates)


class Column(NamedTuple):
    title: str
    solver: str
    counted: str = "failed"
    """All the solver's failures, or those with one fault."""


class RateTable(NamedTuple):
    base: str
    heading: str
    columns: list[Column]
    rows: dict[str, list[tuple[int, int]]]
    """By range, each column's failed and judged equations."""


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


def tables(summary: Summary) -> list[RateTable]:
    """Where the solvers fail: those that did, and in a trial of engines all. A table of one row is left out."""
    is_trial = any(solver["kind"] == "engine" for solver in summary["settings"]["entrants"])
    rated = [name for name in summary["solvers"] if totals(summary, name)[1] or is_trial]
    methods = [Column(name, name) for name in rated if name in shares(summary).get("within_hypotheses", {})]
    others = [column for name in rated if name not in summary["coverage"] for column in _columns(summary, name)]
    found = []
    for base, heading, columns, rows in [
        (BASES["within_hypotheses"], "n/(p·q·l)", methods, summary["failure_rates"]["by_band"]),
        (BASES["all"], "largest coefficient", others, summary["failure_rates"]["by_size"]),
    ]:
        if columns and len(joined := _joined(rows, columns)) > 1:
            found.append(RateTable(base, heading, columns, joined))
    return found
