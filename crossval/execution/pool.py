"""Pools that run tasks in parallel, on this machine's cores or on a cluster, with a bounded number of pending tasks."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Protocol, TypeVar

from crossval.execution.sandbox import Sandboxes
from crossval.limits import MAX_JOBS
from solvers.instance import InputError, whole_number

T = TypeVar("T")
R = TypeVar("R")

Progress = Callable[[str, int, int], None]
"""A callback `progress(stage, done, total)` that reports that `done` of the `total` steps of a stage are finished."""

TICK = 0.25
QUEUED_PER_JOB = 32


def silent(stage: str, done: int, total: int) -> None:
    """Do nothing. This is the progress callback for callers that do not show progress."""


class Pool(Protocol):
    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        """Apply `task` to each of `items`, and yield lists of results as they finish, in any order.

        An empty list may be yielded while no result is ready, so that the caller can update its progress display.
        `batch` is the number of items that a cluster pool sends to a worker at once.
        """


class LocalPool:
    """A pool that runs tasks in threads on this machine.

    Threads run in parallel here despite the GIL, because each task mostly waits for a solver in a child process.
    """

    def __init__(self, threads: ThreadPoolExecutor, jobs: int) -> None:
        self._threads = threads
        self._window = QUEUED_PER_JOB * jobs

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        finished: SimpleQueue[Future[R]] = SimpleQueue()
        waiting = iter(items)
        in_flight = 0
        while True:
            for item in islice(waiting, self._window - in_flight):
                self._threads.submit(task, item).add_done_callback(finished.put)
                in_flight += 1
            if not in_flight:
                return
            try:
                future = finished.get(timeout=TICK)
            except Empty:
                yield []
            else:
                in_flight -= 1
                yield [future.result()]


class ThisThread:
    """A pool that runs tasks one at a time in the calling thread, so that the caller can stop after any result."""

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        return ([task(item)] for item in items)


def cores() -> int:
    """Return the number of CPU cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextlib.contextmanager
def open_pool(jobs: int | None, scheduler: str | None, sandboxes: Sandboxes) -> Iterator[Pool]:
    """Yield a pool of `jobs` local threads, or a pool on the Dask cluster at `scheduler` if that address is given.

    `jobs` defaults to the number of cores. When the `with` block ends, even by an exception, the solvers' child
    processes in `sandboxes` are closed, both on this machine and on the cluster's workers.
    """
    if jobs is not None and whole_number("jobs", jobs, 1) > MAX_JOBS:
        raise InputError(f"jobs must be at most {MAX_JOBS}, not {jobs}")
    if scheduler is not None:
        from crossval.execution.cluster import open_cluster

        with contextlib.closing(sandboxes), open_cluster(scheduler, sandboxes) as cluster:
            yield cluster
        return
    jobs = jobs or cores()
    threads = ThreadPoolExecutor(jobs)
    try:
        yield LocalPool(threads, jobs)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        sandboxes.close()
        threads.shutdown()
