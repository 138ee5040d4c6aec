"""The count behind `count`, and behind every limit on the number of solutions."""

from solvers.independent import floor_sum
from solvers.instance import InputError, Instance

__all__ = ["count_within"]


def count_within(instance: Instance, limit: int, job: str, instead: str = "use `count`") -> int:
    """The number of solutions, or a refusal before any of them is listed."""
    total = floor_sum.count(instance)
    if total > limit:
        raise InputError(f"there are {total:,} solutions, and {job} at most {limit:,}; {instead}")
    return total
