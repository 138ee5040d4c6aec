"""Spread tasks over this machine's cores or over a cluster, with a bounded number in flight."""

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
"""Told the stage, how much of it is done, and its size."""

TICK = 0.25
QUEUED_PER_JOB = 32


def silent(stage: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


class Pool(Protocol):
    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        """Results in any order, as they come. An empty list now and then says that time has passed.

        `batch` is how many items are worth one trip to another machine.
        """


class LocalPool:
    """The pool on this machine. Threads are enough: the tasks do their work in sandboxes, which are processes."""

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
    """The pool of one who must see each result before the next item is taken."""

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        return ([task(item)] for item in items)


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextlib.contextmanager
def open_pool(jobs: int | None, scheduler: str | None, sandboxes: Sandboxes) -> Iterator[Pool]:
    """A pool whose end, orderly or not, is also the end of `sandboxes` wherever they run."""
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
