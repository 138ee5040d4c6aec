"""What was fixed and what broke between two stored runs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

from crossval.campaign.changes import code_changed
from crossval.campaign.store import Store, instance_of
from crossval.documents import Change, ChangeKind, Diff, Verdict
from crossval.judging.verdicts import FINDINGS, VERDICTS
from solvers.instance import Instance

__all__ = ["diff_stores"]

EXAMPLES = 5
_OPEN = ("skipped", "unverified")


def _verdicts(store: Store) -> Iterator[tuple[str, Instance, dict[str, Verdict]]]:
    """Each distinct instance in ascending order, with each solver's worst verdict on it."""
    rows = store.query(
        "SELECT size, coefficients, n, solver, verdict FROM instances JOIN results USING (number) ORDER BY size"
    )
    for size, group in groupby(rows, key=lambda row: row["size"]):
        worst = sorted(group, key=lambda row: (row["verdict"] in FINDINGS, -VERDICTS.index(row["verdict"])))
        yield size, instance_of(worst[0]), {row["solver"]: row["verdict"] for row in worst}


def _kind(before: str, after: str) -> ChangeKind:
    """A failure that is now skipped has not been fixed: it is no longer judged."""
    if after in FINDINGS:
        return "changed" if before in FINDINGS else "broke"
    if after == "agree":
        return "fixed" if before in FINDINGS else "judged"
    return "unjudged"


def diff_stores(a: Store, b: Store) -> Diff:
    """From run `a` to run `b`, on the instances and solvers that they share."""
    changes: dict[ChangeKind, dict[tuple[str, str, str], Change]] = defaultdict(dict)
    instances: Counter[str] = Counter()
    solvers: dict[str, set[str]] = defaultdict(set)
    judged_before: set[str] = set()
    judged_in_both: set[str] = set()
    for side, store in (("before", a), ("after", b)):
        solvers[side] = {row[0] for row in store.query("SELECT DISTINCT solver FROM results")}
    partial = [side for side, store in (("before", a), ("after", b)) if not store.get("finished")]
    now_chosen, start = {e.name: e for e in b.settings.solvers}, b.get("starts")[-1:]
    same_code = [
        e.name
        for e in a.settings.solvers
        if e.name in now_chosen and not code_changed(e, a.get("starts"), now_chosen[e.name], start)
    ]
    old, new = _verdicts(a), _verdicts(b)
    x, y = next(old, None), next(new, None)
    while x or y:
        if x and y and x[0] == y[0]:
            instances["shared"] += 1
            for solver in sorted(x[2].keys() & y[2].keys()):
                was, now = x[2][solver], y[2][solver]
                judged_before.update([solver] * (was not in _OPEN))
                judged_in_both.update([solver] * (was not in _OPEN and now not in _OPEN))
                if was != now:
                    blank: Change = {
                        "solver": solver,
                        "before": was,
                        "after": now,
                        "instances": 0,
                        "examples": [],
                    }
                    change = changes[_kind(was, now)].setdefault((solver, was, now), blank)
                    change["instances"] += 1
                    change["examples"] = [*change["examples"], list(x[1])][:EXAMPLES]
            x, y = next(old, None), next(new, None)
        elif x and (not y or x[0] < y[0]):
            instances["only_before"] += 1
            x = next(old, None)
        else:
            instances["only_after"] += 1
            y = next(new, None)
    lost = sorted(judged_before - judged_in_both)
    compared = bool(judged_in_both or changes["judged"]) and not lost
    return {
        "shared": instances["shared"],
        "only_before": instances["only_before"],
        "only_after": instances["only_after"],
        "solvers_only_before": sorted(solvers["before"] - solvers["after"]),
        "solvers_only_after": sorted(solvers["after"] - solvers["before"]),
        "partial": partial,
        "never_judged_again": lost,
        "same_code": same_code,
        "broke": list(changes["broke"].values()),
        "fixed": list(changes["fixed"].values()),
        "changed": list(changes["changed"].values()),
        "unjudged": list(changes["unjudged"].values()),
        "judged": list(changes["judged"].values()),
        "exit_code": 1 if changes["broke"] else 0 if compared else 3,
    }
