"""What was really checked of each solver: lists or counts alone, over which sizes, and what was passed over."""

import json
from typing import Any

from crossval.campaign.store import Store, instance_of
from crossval.documents import Extent, Reach, Share
from solvers import registry

__all__ = ["extents", "reach"]

_JUDGED = "verdict IN ('agree', 'missing', 'wrong-count', 'invalid', 'duplicate')"


def _largest(column: str) -> str:
    """The greatest of decimal texts: the longer is the larger."""
    return f"substr(max(printf('%04d', length({column})) || {column}), 5)"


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
    }


def extents(store: Store, solvers: list[str]) -> dict[str, Extent]:
    """`unrecorded` counts the verdicts of format 1, which did not keep whether a list or a count was checked."""
    found = {name: _extent([0, 0, 0, None, None, None]) for name in solvers}
    for solver, *values in store.query(
        f"""SELECT solver, sum(checked IS 'list'), sum(checked IS 'count'), sum(checked IS NULL),
                   {_largest("largest")}, {_largest("n")}, {_largest("iif(checked = 'list', count, NULL)")}
            FROM results JOIN instances USING (number) WHERE {_JUDGED} GROUP BY solver"""
    ):
        found[solver] = _extent(values)
    for solver, times, _, detail in store.query(
        f"""SELECT solver, count(*), min(number), detail FROM results
            WHERE {_JUDGED} AND json_extract(detail, '$.message') LIKE '%passed over %' GROUP BY solver"""
    ):
        message = json.loads(detail)["message"]
        found[solver] |= {"passed_over": times, "passed_over_example": message[message.index("passed over ") :]}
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
