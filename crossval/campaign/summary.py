"""The summary of a run, read from its store alone."""

import json
from collections import Counter, defaultdict

from crossval.campaign.extent import extents, reach
from crossval.campaign.findings import read_findings
from crossval.campaign.rows import BANDS
from crossval.campaign.store import Store, instance_of
from crossval.documents import Standing, Summary, Verdict
from crossval.judging.verdicts import EXHAUSTED, FINDINGS, VERDICTS, breaks_promise, exit_code

__all__ = ["summarise"]

SHOWN_UNCERTIFIED = 20
MOST_DIGITS = 20
_ALWAYS_COUNTED: list[Verdict] = [verdict for verdict in VERDICTS if verdict != "out-of-memory"]
"""A tally has that key only where it occurs, so that programs which know nine verdicts meet no tenth without cause."""


def _size(digits: int) -> str:
    return f"10^{digits - 1} and up" if digits == MOST_DIGITS else f"10^{digits - 1} to 10^{digits}"


def _standing(tally: dict[Verdict, int], promise: str) -> Standing:
    """The answer to "can I trust it?" in a word. Only judged instances speak for a solver."""
    if any(times and breaks_promise(verdict, promise) for verdict, times in tally.items()):
        return "broken"
    if tally["missing"]:
        return "incomplete"
    if not tally["agree"]:
        return "unchecked"
    return "unsettled" if any(tally.get(verdict) for verdict in (*EXHAUSTED, "unverified")) else "holds"


def _skip_reasons(store: Store) -> dict[str, dict[str, int]]:
    """The commonest reasons of each solver."""
    reasons: dict[str, dict[str, int]] = defaultdict(dict)
    for solver, times, detail in store.query(
        """SELECT solver, count(*) AS times, detail FROM results WHERE verdict = 'skipped'
           GROUP BY solver, json_extract(detail, '$.message') ORDER BY solver, times DESC"""
    ):
        if len(reasons[solver]) < 3:
            reasons[solver][json.loads(detail)["message"]] = times
    return dict(reasons)


def summarise(store: Store) -> Summary:
    """The document in summary.json."""
    settings = store.settings
    promises: dict[str, str] = {solver.name: solver.promise for solver in settings.solvers}
    tallies = {name: dict.fromkeys(_ALWAYS_COUNTED, 0) for name in promises}
    times: dict[str, dict[str, float]] = defaultdict(lambda: {"total": 0.0, "longest": 0.0})
    by_family: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    by_digits: dict[int, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    by_band: dict[str, dict[str, Counter[str]]] = {name: defaultdict(Counter) for name in BANDS}
    for solver, verdict, family, band, digits, number, total, longest in store.query(
        """SELECT solver, verdict, family, band, length(largest) AS digits, count(*), sum(seconds), max(seconds)
           FROM results JOIN instances USING (number) GROUP BY family, band, digits, solver, verdict"""
    ):
        tally = tallies.setdefault(solver, dict.fromkeys(_ALWAYS_COUNTED, 0))
        tally[verdict] = tally.get(verdict, 0) + number
        promises.setdefault(solver, "exact")
        times[solver]["total"] += total
        times[solver]["longest"] = max(times[solver]["longest"], longest)
        if verdict in (*FINDINGS, "agree") and verdict not in EXHAUSTED:
            for group in (by_family[family], by_band[BANDS[band]], by_digits[min(digits, MOST_DIGITS)]):
                group[solver].update(judged=number, failed=0 if verdict == "agree" else number)

    bases = Counter(dict(map(tuple, store.query("SELECT basis, count(*) FROM instances GROUP BY basis"))))
    instances, finished = bases.total(), bool(store.get("finished"))
    uncertified = store.query("SELECT * FROM instances WHERE basis IS NULL ORDER BY size LIMIT ?", [SHOWN_UNCERTIFIED])
    seen = [(verdict, promises[name]) for name, tally in tallies.items() for verdict in tally if tally[verdict]]
    standing = {name: _standing(tally, promises[name]) for name, tally in tallies.items()}
    judged = all(standing[e.name] != "unchecked" for e in settings.solvers if e.kind != "built-in")
    return {
        "partial": not finished,
        "exit_code": exit_code(seen, finished and not bases[None] and judged, bool(settings.strict)),
        "instances": instances,
        "planned": settings.instances,
        "distinct": store.query("SELECT count(DISTINCT size) FROM instances").fetchone()[0],
        "certified": instances - bases[None],
        "certified_by_count_alone": bases["count"],
        "uncertified": [{"instance": list(instance_of(row)), "reason": row["reason"]} for row in uncertified],
        "solvers": tallies,
        "promises": promises,
        "standing": standing,
        "checked": extents(store, promises),
        "coverage": reach(store, list(tallies)),
        "skip_reasons": _skip_reasons(store),
        "findings": read_findings(store),
        "by_family": {name: {s: dict(c) for s, c in group.items()} for name, group in by_family.items()},
        "by_band": {name: {s: dict(c) for s, c in group.items()} for name, group in by_band.items() if group},
        "by_size": {_size(d): {s: dict(c) for s, c in by_digits[d].items()} for d in sorted(by_digits)},
        "seconds": {name: {k: round(v, 4) for k, v in times[name].items()} for name in tallies},
        "settings": settings.to_json(),
        "nothing_run": False,
        "edited": [],
        "starts": store.get("starts"),
    }
