"""How much memory and processor time a solver's processes use.

Resident memory is watched, because a limit on the address space stops GAP and OpenBLAS from starting.
"""

import contextlib
import os
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import psutil

from crossval.adapters.activity import descendant_ids
from crossval.limits import MEMORY_MB
from solvers import memory

T = TypeVar("T")


def _measured(measure: Callable[[Any], T], processes: Iterable[psutil.Process | int]) -> list[T]:
    figures = []
    for process in processes:
        with contextlib.suppress(psutil.Error):  # it may just have ended
            figures.append(measure(process))
    return figures


def descendants(ancestor: int) -> list[psutil.Process]:
    return _measured(psutil.Process, descendant_ids(ancestor))


def processor_seconds(processes: list[psutil.Process]) -> float:
    """What these processes have used so far, with their children that have ended. macOS gives 0 for the latter."""
    all_times = _measured(psutil.Process.cpu_times, processes)
    return sum(times.user + times.system + times.children_user + times.children_system for times in all_times)


def seconds_without_living_children() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def own_processor_seconds() -> float:
    """The same for this process and all that descend from it. Of its own children, every system tells it."""
    return seconds_without_living_children() + processor_seconds(descendants(os.getpid()))


def _fullest_figures(process: psutil.Process) -> Any:
    """macOS tells only root more than the resident size, and so does Linux of some processes."""
    try:
        return process.memory_full_info()
    except psutil.AccessDenied:
        return process.memory_info()


def exceed_memory(processes: list[psutil.Process], limit: int) -> bool:
    """Whether these processes together hold more than `limit` bytes."""
    if sum(usage.rss for usage in _measured(psutil.Process.memory_info, processes)) <= limit:
        return False
    # That sum counts a shared page once for each process. The true figure takes longer to get.
    own = shared = 0
    for usage in _measured(_fullest_figures, processes):
        if hasattr(usage, "pss"):  # Linux divides each page among those that share it
            own += usage.pss
        else:
            private = getattr(usage, "uss", usage.rss)
            own += private
            shared = max(shared, usage.rss - private)
    return own + shared > limit


def require_room(failure: str) -> None:
    """After a failure of our own solvers: stop, if `ulimit` gives them less than they may need. It is no verdict."""
    limit = memory.limit()
    if limit is not None and limit < MEMORY_MB * 2**20:
        raise MemoryError(f"under the limit of {limit // 2**20:,} MB, {failure}")
