"""Summarise what a run checked of each solver: lists or only counts, up to which sizes, and what output it ignored."""

from collections.abc import Mapping

from crossval.campaign.store import Store, totals
from crossval.documents import Extent, Finding, Verdict
from solvers import registry

LEAST_ADVISED = 10
"""The smallest bound that a report may advise, as in `--max-n 10` or `--max-coefficient 10`.

When a solver fails only on large instances, the report advises such a flag. A solver that fails on numbers below
`LEAST_ADVISED` has a bug that is unrelated to size, so it gets no such advice.
"""
LEAST_FULL_TABLE = 1000
"""The smallest n or coefficient at which a wrong answer may be due to a fixed-size array in the solver."""
LEAST_OVERFLOW = 2**15
"""The smallest number of solutions at which a wrong answer may be due to integer overflow in the solver."""


def _round_down(size: int) -> int:
    """Return the largest power of ten that is at most `size`.

    An advised bound is rounded down so that the solver has time to spare at the bound.
    """
    return int(10 ** (len(str(size)) - 1))


def _is_small_wrong_answer(finding: Finding) -> bool:
    """Return whether `finding` is a wrong answer or an error on an instance so small that its size cannot be the cause.

    After such a failure, the report advises no bound such as `--max-n`, because the bound would hide a bug that affects
    ordinary use.
    """
    is_large = max(finding["smallest"]) >= LEAST_FULL_TABLE or (finding["count"] or 0) >= LEAST_OVERFLOW
    # A stack overflow always counts as caused by size.
    return finding["broken"] and not is_large and finding["cause"] != "out-of-stack"


def _right_up_to(
    store: Store, solver: str, promise: str, findings: list[Finding]
) -> tuple[int | None, int | None, str | None]:
    """Return the sizes up to which `solver` was always right, as (n, largest coefficient, advised flag).

    For example, if the solver is right at n = 1500 and first fails at n = 2000, then n is 1500 and the flag may be
    "--max-n 1000". A size is None if the solver never failed, or was never right below its first failure. The flag is
    None if no bound is advisable.
    """
    findings = [finding for finding in findings if finding["solver"] == solver]
    right: list[Verdict] = ["agree", "missing"] if promise == "sound" else ["agree"]
    # Shrinking can find a failure among sizes at which every instance of the run was right.
    shrunk = [finding["smallest"] for finding in findings if finding["verdict"] not in right]
    n, beyond_n = totals.right_below(store, solver, right, "n", [case[-1] for case in shrunk])
    top, beyond_top = totals.right_below(store, solver, right, "largest", [max(case[:-1]) for case in shrunk])

    # Advise a bound on the measure that best separates right answers from failures. Give no advice if size is not the
    # cause, or if the instances come from an input file.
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
    """Return, for each solver's name, the sizes and the kinds of answers that the run checked.

    `promises` says whether each solver claims to find all solutions ("exact") or may miss some ("sound"). `tallies`
    says how often each solver got each verdict.
    """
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
