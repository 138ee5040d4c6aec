"""How much memory and processor time a solver's processes use.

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


def descendants(ancestor: int) -> list["psutil.Process"]:
    import psutil

    try:
        return psutil.Process(ancestor).children(recursive=True)
    except psutil.Error:
        return []


def processor_seconds(processes: list["psutil.Process"]) -> float:
    """What these processes have used so far, with their children that have ended."""
    import psutil

    all_times = _measured(psutil.Process.cpu_times, processes)
    return sum(times.user + times.system + times.children_user + times.children_system for times in all_times)


def own_processor_seconds() -> float:
    """The same for this process and all that descend from it."""
    import psutil

    this = psutil.Process()
    return processor_seconds([this, *descendants(this.pid)])


def exceed_memory(processes: list["psutil.Process"], limit: int) -> bool:
    """Whether these processes together hold more than `limit` bytes."""
    import psutil

    if sum(usage.rss for usage in _measured(psutil.Process.memory_info, processes)) <= limit:
        return False
    # That sum counts a shared page once for each process. The true figure takes longer to get.
    usages = _measured(psutil.Process.memory_full_info, processes)
    if all(hasattr(usage, "pss") for usage in usages):  # Linux divides each page among those that share it
        return sum(usage.pss for usage in usages) > limit
    private = sum(usage.uss for usage in usages)
    shared = max(usage.rss - usage.uss for usage in usages)
    return private + shared > limit
