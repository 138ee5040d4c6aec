"""How much memory a sandbox's processes use.

Resident memory is watched, because a limit on the address space stops GAP and OpenBLAS from starting.
"""

import contextlib
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import psutil


T = TypeVar("T")


def _measured(measure: Callable[["psutil.Process"], T], processes: Iterable["psutil.Process"]) -> list[T]:
    import psutil

    figures = []
    for process in processes:
        with contextlib.suppress(psutil.Error):  # it may just have ended
            figures.append(measure(process))
    return figures


def descendants_exceed(ancestor: int, limit: int) -> bool:
    """Whether the processes that descend from this one together hold more than `limit` bytes."""
    import psutil

    try:
        processes = psutil.Process(ancestor).children(recursive=True)
    except psutil.Error:
        return False
    if sum(usage.rss for usage in _measured(psutil.Process.memory_info, processes)) <= limit:
        return False
    # That sum counts a shared page once for each process. The true figure takes longer to get.
    usages = _measured(psutil.Process.memory_full_info, processes)
    if all(hasattr(usage, "pss") for usage in usages):  # Linux divides each page among those that share it
        return sum(usage.pss for usage in usages) > limit
    private = sum(usage.uss for usage in usages)
    shared = max(usage.rss - usage.uss for usage in usages)
    return private + shared > limit
