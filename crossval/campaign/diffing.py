"""Compare two stored runs, to find which verdicts were fixed and which broke."""

import heapq
from collections.abc import Iterator
from itertools import pairwise
from typing import get_args

from crossval.campaign.changes import code_changed
from crossval.campaign.store import Store, queries, totals
from crossval.documents import Change, ChangeKind, Diff, Verdict
from crossval.judging.verdicts import FINDINGS, VERDICTS
from solvers.instance import Instance, size

EXAMPLES = 5
_NOT_JUDGED = ("skipped", "unverified")


def _badness(verdict: Verdict) -> tuple[bool, int]:
    """Return a sort key under which a worse verdict is greater.

    Any failure is worse than any verdict that is not a failure. Within each of those two groups, the verdict that comes
    earlier in `VERDICTS` is worse.
    """
    return verdict in FINDINGS, -VERDICTS.index(verdict)


def _worst(row: queries.Verdicts) -> dict[str, Verdict]:
    """Return each solver's worst verdict on one instance. A run may have judged the same instance more than once."""
    best_first = sorted(row.pairs, key=lambda pair: _badness(pair[1]))
    return dict(best_first)  # a later pair replaces an earlier pair of the same solver


def _shared(before: Store, after: Store) -> Iterator[tuple[Instance, dict[str, Verdict], dict[str, Verdict]]]:
    """Yield each instance that occurs in both runs, with the verdicts by solver in `before` and in `after`.

    The runs are read as sorted streams and merged, so neither is loaded into memory.
    """
    olds, news = queries.verdicts_by_size(before), queries.verdicts_by_size(after)
    for old, new in pairwise(heapq.merge(olds, news, key=lambda row: size(row.on.instance))):
        if old.on.instance == new.on.instance:
            yield old.on.instance, _worst(old), _worst(new)


def _kind(before: Verdict, after: Verdict) -> ChangeKind:
    """Classify the change of a solver's verdict on one instance from `before` to a different verdict `after`.

    If the solver failed before and skips the instance now, the change is "unjudged" and not "fixed".
    """
    if after in FINDINGS:
        return "changed" if before in FINDINGS else "broke"
    if after == "agree":
        return "fixed" if before in FINDINGS else "judged"
    return "unjudged"


def _compare(before: Store, after: Store) -> tuple[int, list[Change]]:
    """Return the number of instances that both runs contain, and a tally of the verdicts on those instances.

    The tally has one `Change` for each combination of solver, old verdict and new verdict, including those in which the
    two verdicts are equal.
    """
    shared = 0
    changes: dict[tuple[str, Verdict, Verdict], Change] = {}
    for instance, old, new in _shared(before, after):
        shared += 1
        for solver in sorted(old.keys() & new.keys()):
            blank = Change(solver=solver, before=old[solver], after=new[solver], instances=0, examples=[])
            change = changes.setdefault((solver, old[solver], new[solver]), blank)
            change["instances"] += 1
            if len(change["examples"]) < EXAMPLES:
                change["examples"].append(list(instance))
    return shared, list(changes.values())


def diff_stores(before: Store, after: Store) -> Diff:
    """Return the changes in verdicts from the run `before` to the run `after`.

    Only the instances and the solvers that occur in both runs are compared.
    """
    shared, changes = _compare(before, after)
    by_kind: dict[ChangeKind, list[Change]] = {kind: [] for kind in get_args(ChangeKind)}
    for change in changes:
        if change["before"] != change["after"]:
            by_kind[_kind(change["before"], change["after"])].append(change)
    judged_before = [change for change in changes if change["before"] not in _NOT_JUDGED]
    judged_in_both = {change["solver"] for change in judged_before if change["after"] not in _NOT_JUDGED}
    never_judged_again = sorted({change["solver"] for change in judged_before} - judged_in_both)
    solvers_before, solvers_after = totals.solvers_judged(before), totals.solvers_judged(after)
    now = {solver.name: solver for solver in after.settings.solvers}
    pairs = [(old, now[old.name]) for old in before.settings.solvers if old.name in now]
    last_start = after.starts[-1] if after.starts else None
    if by_kind["broke"]:
        exit_code = 1
    elif never_judged_again or not (judged_in_both or by_kind["judged"]):
        exit_code = 3
    else:
        exit_code = 0
    return {
        "shared": shared,
        "only_before": totals.bases(before).different - shared,
        "only_after": totals.bases(after).different - shared,
        "solvers_only_before": sorted(solvers_before - solvers_after),
        "solvers_only_after": sorted(solvers_after - solvers_before),
        "partial": [side for side, store in (("before", before), ("after", after)) if not store.is_finished],
        "never_judged_again": never_judged_again,
        "same_code": [old.name for old, new in pairs if not code_changed(old, before.starts, new, last_start)],
        "other_question": [old.name for old, new in pairs if old.question != new.question],
        "broke": by_kind["broke"],
        "fixed": by_kind["fixed"],
        "changed": by_kind["changed"],
        "unjudged": by_kind["unjudged"],
        "judged": by_kind["judged"],
        "exit_code": exit_code,
    }
