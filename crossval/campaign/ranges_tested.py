"""What was really checked of each solver: lists or counts alone, over which sizes, and what was ignored."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from crossval.campaign.store import Store, totals
from crossval.documents import Extent, Finding, Verdict
from solvers import registry
from solvers.instance import Instance

LEAST_ADVISED = 10
"""A solver that fails below this size has a fault that is not one of size."""
LEAST_FULL_TABLE = 1000
LEAST_OVERFLOW = 2**15
"""A wrong answer is taken for a fault of size only at such an n or coefficient, or at such a count."""


class _RightUpTo(NamedTuple):
    """The largest sizes below all of a solver's failures, and the flag that keeps a run to them."""

    n: int | None = None
    coefficient: int | None = None
    flag: str | None = None


def _round_down(size: int) -> int:
    """To a power of ten, which leaves a margin in time."""
    return int(10 ** (len(str(size)) - 1))


def _is_small_wrong_answer(finding: Finding) -> bool:
    """Whether a bound would hide it, and leave it in the range where the solver is used."""
    is_large = max(finding["smallest"]) >= LEAST_FULL_TABLE or (finding["count"] or 0) >= LEAST_OVERFLOW
    return finding["broken"] and not is_large and finding["cause"] != "out-of-stack"


def _right_up_to(store: Store, solver: str, promise: str, findings: list[Finding]) -> _RightUpTo:
    right: list[Verdict] = ["agree", "missing"] if promise == "sound" else ["agree"]
    # Shrinking can find a failure among sizes at which every instance of the run was right.
    shrunk = [Instance(*finding["smallest"]) for finding in findings if finding["verdict"] not in right]
    by_n = totals.right_below(store, solver, right, "n", [case.n for case in shrunk])
    by_coefficient = totals.right_below(store, solver, right, "largest", [max(case.coefficients) for case in shrunk])

    # Advise the size that best parts right from failing, unless size is not the trouble or cannot be chosen.
    flag = None
    size_is_the_trouble = solver not in store.hints and not any(map(_is_small_wrong_answer, findings))
    if store.settings.sampling.input is None and size_is_the_trouble:
        coefficient = by_coefficient.largest or 0
        if coefficient >= LEAST_ADVISED and by_coefficient.right_beyond < by_n.right_beyond:
            flag = f"--max-coefficient {_round_down(coefficient)}"
        elif by_n.largest and by_n.largest >= LEAST_ADVISED:
            flag = f"--max-n {_round_down(by_n.largest)}"
    return _RightUpTo(by_n.largest, by_coefficient.largest, flag)


def ranges_tested(
    store: Store,
    promises: Mapping[str, str],
    tallies: Mapping[str, Mapping[Verdict, int]],
    all_skips: list[totals.Skips],
    findings: list[Finding],
) -> dict[str, Extent]:
    """What was checked of each solver, by its name."""
    all_sizes = totals.checked_sizes(store)
    all_ignored = totals.notes(store, "ignored")
    all_warnings = totals.notes(store, "warning")
    not_tried: Counter[str] = Counter()
    for skips in all_skips:
        if skips.cause == "size-cutoff":
            not_tried[skips.solver] += skips.instances

    found: dict[str, Extent] = {}
    for solver, promise in promises.items():
        tally = tallies[solver]
        sizes = all_sizes.get(solver, totals.CheckedSizes())
        ignored = all_ignored.get(solver, totals.Notes())
        warnings = all_warnings.get(solver, totals.Notes())
        has_trouble = sum(tally.values()) > tally["agree"] + tally["skipped"]
        is_combination_method = registry.hypotheses(solver) is not None
        right_up_to = _RightUpTo()
        if has_trouble and not is_combination_method:
            right_up_to = _right_up_to(store, solver, promise, [each for each in findings if each["solver"] == solver])
        only_missed = promise == "sound" and tally["missing"] > 0 and sizes.with_a_solution == 0
        is_own = solver not in registry.NAMES
        silences = totals.frequencies(store, solver, "cause").get("no-output") if is_own else None
        found[solver] = {
            "lists": sizes.lists,
            "counts": sizes.counts,
            "answers": sizes.answers,
            "unrecorded": sizes.unrecorded,
            "max_coefficient": sizes.max_coefficient,
            "max_n": sizes.max_n,
            "max_count": sizes.max_count,
            "longest_list": sizes.longest_list,
            "longest_returned": sizes.longest_returned,
            "returned_none": only_missed and is_own,
            "warnings": warnings.answers,
            "warning_example": warnings.first,
            "passed_over": ignored.answers,
            "passed_over_example": ignored.first,
            "sentinels": totals.frequencies(store, solver, "sentinel") if is_own else {},
            "printed_nothing": silences == sum(tally.values()) - tally["skipped"],
            "not_tried": not_tried[solver],
            "right_up_to_n": right_up_to.n,
            "right_up_to_coefficient": right_up_to.coefficient,
            "flag": right_up_to.flag,
        }
    return found
