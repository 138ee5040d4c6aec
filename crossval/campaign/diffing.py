"""What was fixed and what broke between two stored runs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crossval.campaign.changes import code_changed
from crossval.campaign.store import Store, queries, totals
from crossval.documents import Change, ChangeKind, Diff, Verdict
from crossval.judging.verdicts import FINDINGS, VERDICTS
from solvers.instance import Instance, size

EXAMPLES = 5
_NOT_JUDGED = ("skipped", "unverified")


class _Judged(NamedTuple):
    instance: Instance
    verdicts: dict[str, Verdict]
    """Each solver's worst, should the run have met the instance more than once."""


def _badness(verdict: Verdict) -> tuple[bool, int]:
    """A key to order verdicts. A failure is worse than none, and else the earlier in `VERDICTS` is the worse."""
    return verdict in FINDINGS, -VERDICTS.index(verdict)


def _in_ascending_order(store: Store) -> Iterator[_Judged]:
    for row in queries.verdicts_by_size(store):
        worst: dict[str, Verdict] = {}
        for solver, verdict in row.pairs:
            worst[solver] = max(verdict, worst.get(solver, verdict), key=_badness)
        yield _Judged(row.on.instance, worst)


def _kind(before: Verdict, after: Verdict) -> ChangeKind:
    """The kind of change. A failure that is now skipped has not been fixed: it is no longer judged."""
    if after in FINDINGS:
        return "changed" if before in FINDINGS else "broke"
    if after == "agree":
        return "fixed" if before in FINDINGS else "judged"
    return "unjudged"


@dataclass
class _Comparison:
    """The tallies of two runs, as far as they have been walked through."""

    shared: int = 0
    only_before: int = 0
    only_after: int = 0
    changes: dict[tuple[str, Verdict, Verdict], Change] = field(default_factory=dict)
    """By the solver and its two verdicts."""
    judged_before: set[str] = field(default_factory=set)
    judged_in_both: set[str] = field(default_factory=set)

    def _note_change(self, solver: str, before: Verdict, after: Verdict, instance: Instance) -> None:
        blank = Change(solver=solver, before=before, after=after, instances=0, examples=[])
        change = self.changes.setdefault((solver, before, after), blank)
        change["instances"] += 1
        if len(change["examples"]) < EXAMPLES:
            change["examples"].append(list(instance))

    def add_shared(self, old: _Judged, new: _Judged) -> None:
        self.shared += 1
        for solver in sorted(old.verdicts.keys() & new.verdicts.keys()):
            before, after = old.verdicts[solver], new.verdicts[solver]
            if before not in _NOT_JUDGED:
                self.judged_before.add(solver)
                if after not in _NOT_JUDGED:
                    self.judged_in_both.add(solver)
            if before != after:
                self._note_change(solver, before, after, old.instance)

    def of_kind(self, kind: ChangeKind) -> list[Change]:
        return [change for change in self.changes.values() if _kind(change["before"], change["after"]) == kind]


def _compare(before: Store, after: Store) -> _Comparison:
    """Walk through both runs in step, as a merge does, so that neither is held in memory."""
    comparison = _Comparison()
    olds, news = _in_ascending_order(before), _in_ascending_order(after)
    old, new = next(olds, None), next(news, None)
    while old or new:
        if old and new and old.instance == new.instance:
            comparison.add_shared(old, new)
            old, new = next(olds, None), next(news, None)
        elif old and (new is None or size(old.instance) < size(new.instance)):
            comparison.only_before += 1
            old = next(olds, None)
        else:
            comparison.only_after += 1
            new = next(news, None)
    return comparison


def diff_stores(before: Store, after: Store) -> Diff:
    """What changed from one run to the other, on the instances and solvers that they share."""
    comparison = _compare(before, after)
    solvers_before, solvers_after = totals.solvers_judged(before), totals.solvers_judged(after)
    never_judged_again = sorted(comparison.judged_before - comparison.judged_in_both)
    now = {solver.name: solver for solver in after.settings.solvers}
    pairs = [(old, now[old.name]) for old in before.settings.solvers if old.name in now]
    last_start = after.starts[-1] if after.starts else None
    if comparison.of_kind("broke"):
        exit_code = 1
    elif never_judged_again or not (comparison.judged_in_both or comparison.of_kind("judged")):
        exit_code = 3
    else:
        exit_code = 0
    return {
        "shared": comparison.shared,
        "only_before": comparison.only_before,
        "only_after": comparison.only_after,
        "solvers_only_before": sorted(solvers_before - solvers_after),
        "solvers_only_after": sorted(solvers_after - solvers_before),
        "partial": [side for side, store in (("before", before), ("after", after)) if not store.is_finished],
        "never_judged_again": never_judged_again,
        "same_code": [old.name for old, new in pairs if not code_changed(old, before.starts, new, last_start)],
        "other_question": [old.name for old, new in pairs if old.question != new.question],
        "broke": comparison.of_kind("broke"),
        "fixed": comparison.of_kind("fixed"),
        "changed": comparison.of_kind("changed"),
        "unjudged": comparison.of_kind("unjudged"),
        "judged": comparison.of_kind("judged"),
        "exit_code": exit_code,
    }
