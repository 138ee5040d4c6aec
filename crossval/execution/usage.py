"""Measure the memory and the CPU time that a solver's processes use.

crossval polls the resident memory instead of limiting the address space, because such a limit stops GAP and OpenBLAS
from starting.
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
        with contextlib.suppress(psutil.Error):  # the process may just have ended
            figures.append(measure(process))
    return figures


def descendants(ancestor: int) -> list[psutil.Process]:
    return _measured(psutil.Process, descendant_ids(ancestor))


def processor_seconds(processes: list[psutil.Process]) -> float:
    """Return the total CPU seconds used so far by `processes` and by their children that have already ended.

    macOS reports 0 for the children.
    """
    all_times = _measured(psutil.Process.cpu_times, processes)
    return sum(times.user + times.system + times.children_user + times.children_system for times in all_times)


def seconds_without_living_children() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def own_processor_seconds() -> float:
    """Return the total CPU seconds used so far by the current process and all its descendants.

    Children of the current process that have already ended are included on every operating system.
    """
    return seconds_without_living_children() + processor_seconds(descendants(os.getpid()))


def _fullest_figures(process: psutil.Process) -> Any:
    """Return psutil's detailed memory statistics for `process`, or its basic statistics if access is denied.

    macOS gives the detailed statistics only to root, and Linux does the same for some processes.
    """
    try:
        return process.memory_full_info()
    except psutil.AccessDenied:
        return process.memory_info()


def exceed_memory(processes: list[psutil.Process], limit: int) -> bool:
    """Return whether `processes` together use more than `limit` bytes of resident memory.

    Pages that several of the processes share are counted once, where the operating system reports them.
    """
    if sum(usage.rss for usage in _measured(psutil.Process.memory_info, processes)) <= limit:
        return False
    # The sum of resident sizes counts a shared page once for each process. The exact figure is slower to get, so it is
    # computed only now.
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
    """Raise `MemoryError` if `ulimit` allows this process less memory than crossval's default limit for a solver.

    Call this function after a built-in solver or an integer programming engine has failed. Under such a low `ulimit`,
    the failure is probably due to a lack of memory, and the solver must not be blamed. `failure` describes what failed,
    and becomes part of the error message.
    """
    limit = memory.limit()
    if limit is not None and limit < MEMORY_MB * 2**20:
        raise MemoryError(f"under the limit of {limit // 2**20:,} MB, {failure}")
