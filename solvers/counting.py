"""Count the solutions with the quickest method, for the command `count` and to check limits on their number."""

import contextlib
from collections.abc import Callable, Mapping
from functools import partial

from solvers import registry
from solvers.bounds import MAX_LISTED, length_weight
from solvers.independent import floor_sum
from solvers.instance import InputError, Instance
from solvers.interface import CountProgress, OutOfRange

SEARCH_BUDGET = 400_000
"""The most steps that the solver `kernel-lattice` may take when it counts the solutions by searching for them.

This search is tried if the other counting methods refuse an instance, or if they would be very slow. The limit is low
so that a search that cannot succeed wastes little time.
"""
SLOW_COUNT_NANOSECONDS = 200_000_000
"""The expected running time, in nanoseconds, above which counting the solutions is considered slow.

Before a slow count, the solver `kernel-lattice` briefly tries to find all the solutions. That search is quick if the
instance has few solutions, however large its numbers are.
"""
COUNT_NANOSECONDS_PER_SEARCH_STEP = 5000
"""The nanoseconds of expected counting time that allow one step of a preliminary search for the solutions.

Before a slow count, crossval briefly searches for all the solutions, because the search may finish sooner than the
count would. If the count is expected to take T nanoseconds, the search may take T / 5000 steps. One step takes about
250 ns, so a search that fails adds about 5% to the time of the count.
"""


def counters(instance: Instance) -> list[str]:
    """Return the names of the built-in solvers to ask for the number of solutions of `instance`, quickest first.

    Each of these solvers counts all the solutions, and none needs an optional library.
    """
    # The candidates are the solvers that the registry marks with `is_reference`. With two or three variables, the
    # registry's fixed order is used instead of time estimates.
    if instance.k <= 3:
        return list(registry.REFERENCE_COUNTERS)
    able = [name for name in registry.REFERENCE_COUNTERS if instance.k in registry.load(name).variables]
    return sorted(able, key=lambda name: registry.load(name).cost(instance))


def _count_by_search(instance: Instance, budget: int) -> int:
    from solvers.independent import lattice  # imported here for a quick start: most counts do not need it

    return sum(run.length for run in lattice.runs(instance, budget))


def _first_in_range(attempts: Mapping[str, Callable[[], int]]) -> int:
    """Call the functions in `attempts` in order, and return the first count that is not refused with `OutOfRange`.

    If every function refuses, raise an `InputError` that gives each method's name and its reason.
    """
    limits = []
    for name, attempt in attempts.items():
        try:
            return attempt()
        except OutOfRange as reason:
            limits.append(f"{name}: {reason}")
    raise InputError(f"the equation is past every method's limit ({'; '.join(limits)}); see docs/reference/limits.md")


def count(instance: Instance, progress: CountProgress | None = None) -> int:
    """Return the number of solutions, computed by the quickest method that accepts `instance`.

    Raise `InputError` if the instance is outside the range of every method.

    >>> count(Instance(11, 13, 15, 19, 100))
    8
    """
    if len(instance) <= 4:  # up to three variables; `len` is quicker than `instance.k`, and the benchmark notices
        return floor_sum.count(instance)
    names = counters(instance)
    least_cost = registry.load(names[0]).cost(instance)
    short_search_budget = least_cost // COUNT_NANOSECONDS_PER_SEARCH_STEP
    attempts = {name: partial(registry.load(name).count, instance, progress) for name in names}
    full_search = {"kernel-lattice": partial(_count_by_search, instance, SEARCH_BUDGET)}
    if short_search_budget >= SEARCH_BUDGET:
        return _first_in_range(full_search | attempts)
    if least_cost > SLOW_COUNT_NANOSECONDS:
        with contextlib.suppress(OutOfRange):
            return _count_by_search(instance, short_search_budget)
    return _first_in_range(attempts | full_search)


def _format_count(total: int) -> str:
    if total < 10**40:
        return f"{total:,}"
    exponent = (total.bit_length() - 1) * 3 // 10  # 2^10 is above 10^3
    return f"more than 10^{exponent}"


def count_within(instance: Instance, limit: int, job: str, instead: str = "use `count`") -> int:
    """Return the number of solutions, or raise `InputError` if there are more than `limit`.

    Call this function before listing the solutions. `job` and `instead` are phrases for the error message, which reads
    like "there are 900 solutions, and {job} at most 500; {instead}". For example, `job` may be "a page shows", and
    `instead` may be "take a smaller n".
    """
    total = count(instance)
    # No caller may exceed the overall limit on a list, which is lower if the solutions have many variables.
    limit = min(limit, MAX_LISTED // length_weight(instance.k))
    if total > limit:
        raise InputError(f"there are {_format_count(total)} solutions, and {job} at most {limit:,}; {instead}")
    return total
