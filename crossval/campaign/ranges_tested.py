"""What was really checked of each solver: lists or counts alone, over which sizes, and what was ignored."""

from collections.abc import Mapping

from crossval.campaign.store import Store, totals
from crossval.documents import Extent, Finding, Verdict
from solvers import registry

LEAST_ADVISED = 10
"""A solver that fails below this size has a fault that is not one of size."""
LEAST_FULL_TABLE = 1000
LEAST_OVERFLOW = 2**15
"""A wrong answer is taken for a fault of size only at such an n or coefficient, or at such a count."""


def _round_down(size: int) -> int:
    """To a power of ten, which leaves a margin in time."""
    return int(10 ** (len(str(size)) - 1))


def _is_small_wrong_answer(finding: Finding) -> bool:
    """Whether a bound would hide it, and leave it in the range where the solver is used."""
    is_large = max(finding["smallest"]) >= LEAST_FULL_TABLE or (finding["count"] or 0) >= LEAST_OVERFLOW
    return finding["broken"] and not is_large and finding["cause"] != "out-of-stack"


def _right_up_to(
    store: Store, solver: str, promise: str, findings: list[Finding]
) -> tuple[int | None, int | None, str | None]:
    """The largest n and coefficient below all of the solver's failures, and the flag that keeps a run to them."""
    findings = [finding for finding in findings if finding["solver"] == solver]
    right: list[Verdict] = ["agree", "missing"] if promise == "sound" else ["agree"]
    # Shrinking can find a failure among sizes at which every instance of the run was right.
    shrunk = [finding["smallest"] for finding in findings if finding["verdict"] not in right]
    n, beyond_n = totals.right_below(store, solver, right, "n", [case[-1] for case in shrunk])
    top, beyond_top = totals.right_below(store, solver, right, "largest", [max(case[:-1]) for case in shrunk])

    # Advise the size that best parts right from failing, unless size is not the trouble or cannot be chosen.
    flag = None
    size_is_the_trouble = solver not in store.hints and not any(map(_is_small_wrong_answer, findings))
    if store.settings.sampling.input is None and size_is_the_trouble:
        if top and top >= LEAST_ADVISED and beyond_top < beyond_n:
            flag = f"--max-coefficient {_round_down(top)}"
        elif n and n >= LEAST_ADVISED:
            flag = f"--max-n {_round_down(n)}"
    return n, top, flag


def ranges_tested(
    store: Store, promises: Mapping[str, str], tallies: Mapping[str, Mapping[Verdict, int]], findings: list[Finding]
) -> dict[str, Extent]:
    """What was checked of each solver, by its name."""
    all_ignored, all_warnings = totals.notes(store, "ignored"), totals.notes(store, "warning")
    causes, sentinels = totals.frequencies(store, "cause"), totals.frequencies(store, "sentinel")
    found: dict[str, Extent] = {}
    for solver, promise in promises.items():
        tally = tallies[solver]
        asked = sum(tally.values()) - tally["skipped"]
        passed_over, passed_over_example = all_ignored.get(solver, (0, ""))
        warnings, warning_example = all_warnings.get(solver, (0, ""))
        is_combination_method = registry.hypotheses(solver) is not None
        n = coefficient = flag = None
        if asked > tally["agree"] and not is_combination_method:
            n, coefficient, flag = _right_up_to(store, solver, promise, findings)
        may_be_empty_handed = solver not in registry.NAMES and promise == "sound" and tally["missing"] > 0
        found[solver] = {
            **totals.checked_sizes(store, solver),
            "returned_none": may_be_empty_handed and not totals.gave_a_solution(store, solver),
            "warnings": warnings,
            "warning_example": warning_example,
            "passed_over": passed_over,
            "passed_over_example": passed_over_example,
            "sentinels": dict(sorted(sentinels[solver].items())),
            "printed_nothing": 0 < causes[solver]["no-output"] == asked,
            "not_tried": causes[solver]["size-cutoff"],
            "right_up_to_n": n,
            "right_up_to_coefficient": coefficient,
            "flag": flag,
        }
    return found
