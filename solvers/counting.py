"""The count behind `count`, and behind every limit on the number of solutions."""

import contextlib
from collections.abc import Callable, Mapping
from functools import partial

from solvers import registry
from solvers.bounds import MAX_LISTED, length_weight
from solvers.independent import floor_sum
from solvers.instance import InputError, Instance
from solvers.interface import OutOfRange, Progress

SEARCH_BUDGET = 400_000
"""The last resort is a search, and a refusal should not have to wait long for it."""
SLOW = 200_000_000
"""Before a count of more nanoseconds, the search gets a short try: it finds few solutions quickly at any size."""
NANOSECONDS_PER_TRIED_STEP = 5000
"""A step takes about a twentieth of this, and so the try takes that share of the count's time."""


def counters(instance: Instance) -> list[str]:
    """The exact counts that need no extra and take this many variables, the quickest first."""
    if instance.k <= 3:
        return list(registry.REFERENCE_COUNTERS)
    able = [name for name in registry.REFERENCE_COUNTERS if instance.k in registry.load(name).variables]
    return sorted(able, key=lambda name: registry.load(name).cost(instance))


def _count_by_search(instance: Instance, budget: int) -> int:
    from solvers.independent import lattice  # most counts never get here, and the command must start quickly

    return sum(run.length for run in lattice.runs(instance, budget))


def _first_in_range(attempts: Mapping[str, Callable[[], int]]) -> int:
    """Try the methods in turn. If all refuse, so do we, with the reason of each."""
    limits = []
    for name, attempt in attempts.items():
        try:
            return attempt()
        except OutOfRange as reason:
            limits.append(f"{name}: {reason}")
    raise InputError(f"this is past every method's limit ({'; '.join(limits)}); see docs/reference/limits.md")


def count(instance: Instance, progress: Progress | None = None) -> int:
    """The number of solutions, by the quickest method in whose range the instance lies.

    >>> count(Instance(11, 13, 15, 19, 100))
    8
    """
    if len(instance) <= 4:  # up to three variables; `instance.k` would slow the benchmark of a few microseconds
        return floor_sum.count(instance)
    names = counters(instance)
    least_cost = registry.load(names[0]).cost(instance)
    trial_budget = least_cost // NANOSECONDS_PER_TRIED_STEP
    attempts = {name: partial(registry.load(name).count, instance, progress) for name in names}
    full_search = {"kernel-lattice": partial(_count_by_search, instance, SEARCH_BUDGET)}
    if trial_budget >= SEARCH_BUDGET:
        return _first_in_range(full_search | attempts)
    if least_cost > SLOW:
        with contextlib.suppress(OutOfRange):
            return _count_by_search(instance, trial_budget)
    return _first_in_range(attempts | full_search)


def _in_words(total: int) -> str:
    if total < 10**40:
        return f"{total:,}"
    exponent = (total.bit_length() - 1) * 3 // 10  # 2^10 is above 10^3
    return f"more than 10^{exponent}"


def count_within(instance: Instance, limit: int, job: str, instead: str = "use `count`") -> int:
    """The number of solutions, or a refusal before any of them is listed. Long solutions lower the limit."""
    total = count(instance)
    limit = min(limit, MAX_LISTED // length_weight(instance.k))
    if total > limit:
        raise InputError(f"there are {_in_words(total)} solutions, and {job} at most {limit:,}; {instead}")
    return total
