"""What was really checked of each solver: lists or counts alone, over which sizes, and what was passed over."""

import json
from collections.abc import Mapping
from typing import Any

from crossval.campaign.store import Store, instance_of
from crossval.documents import Extent, Reach, Share
from crossval.execution.stamina import NOT_TRIED
from solvers import registry

__all__ = ["extents", "reach"]

_JUDGED = "verdict IN ('agree', 'missing', 'wrong-count', 'invalid', 'duplicate')"


def _sort_key(column: str) -> str:
    """Orders decimal texts as numbers: the longer is the larger."""
    return f"printf('%04d', length({column})) || {column}"


def _largest(column: str) -> str:
    return f"substr(max({_sort_key(column)}), 5)"


def _extent(values: list[Any]) -> Extent:
    coefficient, n, length = (None if text is None else int(text) for text in values[3:])
    return {
        "lists": values[0],
        "counts": values[1],
        "unrecorded": values[2],
        "max_coefficient": coefficient,
        "max_n": n,
        "longest_list": length,
        "passed_over": 0,
        "passed_over_example": "",
        "not_tried": 0,
        "right_up_to_n": None,
        "right_up_to_coefficient": None,
        "flag": None,
    }


def _right_up_to(store: Store, solver: str, promise: str, extent: Extent) -> None:
    right = "verdict = 'agree'" + " OR verdict = 'missing'" * (promise == "sound")
    not_tried = "verdict = 'skipped' AND json_extract(detail, '$.message') = :not_tried"
    rows = "FROM results JOIN instances USING (number) WHERE solver = :solver"
    values = {"solver": solver, "not_tried": NOT_TRIED}
    (extent["not_tried"],) = store.query(f"SELECT count(*) {rows} AND {not_tried}", values).fetchone()
    # Shrinking can find a failure among sizes at which every instance of the run was right.
    documents = store.query(f"SELECT document FROM shrunk WHERE solver = :solver AND NOT ({right})", values)
    shrunk = [json.loads(document)["smallest"] for (document,) in documents]
    found = []
    for column, sizes in {"n": [s[-1] for s in shrunk], "largest": [max(s[:-1]) for s in shrunk]}.items():
        key = _sort_key(column)
        values["shrunk"] = json.dumps([str(size) for size in sizes])
        failing = f"""SELECT min({key}) FROM (
                          SELECT {column} {rows} AND NOT ({right} OR verdict IN ('skipped', 'unverified'))
                          UNION ALL SELECT value FROM json_each(:shrunk))"""
        below, beyond = store.query(
            f"""SELECT substr(max(CASE WHEN {key} < ({failing}) THEN {key} END), 5), sum({key} >= ({failing}))
                {rows} AND ({right})""",
            values,
        ).fetchone()
        found.append((below and int(below), beyond))
    (n, beyond_n), (coefficient, beyond_coefficient) = found
    extent["right_up_to_n"], extent["right_up_to_coefficient"] = n, coefficient
    # The size that best parts right from failing. A round figure below it leaves a margin in time.
    flag, size = ("--max-coefficient", coefficient) if coefficient and beyond_coefficient < beyond_n else ("--max-n", n)
    extent["flag"] = f"{flag} {10 ** (len(str(size)) - 1)}" if size and not store.settings.input else None


def extents(store: Store, promises: Mapping[str, str]) -> dict[str, Extent]:
    """`unrecorded` counts the verdicts of format 1, which did not keep whether a list or a count was checked."""
    found = {name: _extent([0, 0, 0, None, None, None]) for name in promises}
    for solver, *values in store.query(
        f"""SELECT solver, sum(checked IS 'list'), sum(checked IS 'count'), sum(checked IS NULL),
                   {_largest("largest")}, {_largest("n")}, {_largest("CASE checked WHEN 'list' THEN count END")}
            FROM results JOIN instances USING (number) WHERE {_JUDGED} GROUP BY solver"""
    ):
        found[solver] = _extent(values)
    for solver, times, _, detail in store.query(
        f"""SELECT solver, count(*), min(number), detail FROM results
            WHERE {_JUDGED} AND json_extract(detail, '$.message') LIKE '%passed over %' GROUP BY solver"""
    ):
        message = json.loads(detail)["message"]
        found[solver] |= {"passed_over": times, "passed_over_example": message[message.index("passed over ") :]}
    for (solver,) in store.query("SELECT DISTINCT solver FROM results WHERE verdict NOT IN ('agree', 'skipped')"):
        if not registry.hypotheses(solver):
            _right_up_to(store, solver, promises[solver], found[solver])
    return found


def reach(store: Store, solvers: list[str]) -> dict[str, Reach]:
    """For each combination method: how many solutions it found, and on how many instances it missed some.

    Each is given over all the instances that it was judged on, and over those that meet the paper's hypotheses.
    """
    found: dict[str, Reach] = {}
    for solver in solvers:
        if assumed := registry.hypotheses(solver):
            everywhere, within = (Share(instances=0, failed=0, solutions=0, reached=0) for _ in "ab")
            for row in store.query(
                """SELECT coefficients, n, count, json_extract(detail, '$.totals.missing') AS lost
                   FROM results JOIN instances USING (number)
                   WHERE solver = ? AND verdict IN ('agree', 'missing') AND basis = 'solutions'""",
                [solver],
            ):
                count, lost = int(row["count"]), row["lost"] or 0
                for totals in (everywhere, within)[: 1 + assumed.hold(instance_of(row))]:
                    totals["instances"] += 1
                    totals["failed"] += bool(lost)
                    totals["solutions"] += count
                    totals["reached"] += count - lost
            found[solver] = {**everywhere, "hypotheses": assumed.text, "within_hypotheses": within}
    return found
