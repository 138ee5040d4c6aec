"""The count behind `count`, and behind every limit on the number of solutions."""

from solvers import registry
from solvers.independent import floor_sum, lattice
from solvers.instance import InputError, Instance
from solvers.interface import OutOfRange

__all__ = ["count", "count_within", "counters"]

SEARCH_BUDGET = 400_000
"""The last resort is a search, and a refusal should not have to wait long for it."""


def counters(instance: Instance) -> list[str]:
    """The exact counts that take any number of variables, and Dedekind sums: the quickest first."""
    if instance.k <= 3:
        return ["floor-sum", "dedekind-sum", "generating-function", "coin-table"]
    return sorted(
        ["floor-sum", "generating-function", "coin-table"], key=lambda name: registry.load(name).cost(instance)
    )


def count(instance: Instance) -> int:
    """By the quickest method in whose range the instance lies.

    >>> count(Instance(11, 13, 15, 19, 100))
    8
    """
    if len(instance) <= 4:
        return floor_sum.count(instance)
    limits = []
    for name in counters(instance):
        answer = registry.load(name).answer(instance, 0)
        if answer.count is not None:
            return answer.count
        limits.append(f"{name}: {answer.message}")
    try:
        return sum(run.length for run in lattice.runs(instance, SEARCH_BUDGET))
    except OutOfRange as reason:
        raise InputError(f"this is past every method's limit ({'; '.join(limits)}; kernel-lattice: {reason})") from None


def count_within(instance: Instance, limit: int, job: str, instead: str = "use `count`") -> int:
    """The number of solutions, or a refusal before any of them is listed."""
    total = count(instance)
    if total > limit:
        shown = f"{total:,}" if total < 10**40 else f"more than 10^{(total.bit_length() - 1) * 3 // 10}"
        raise InputError(f"there are {shown} solutions, and {job} at most {limit:,}; {instead}")
    return total
