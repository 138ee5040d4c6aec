"""The pool on a Dask cluster. Workers run the same tasks, in sandboxes of their own."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any, TypeVar

from crossval.execution.sandbox import Sandboxes
from crossval.version import __version__
from solvers.instance import InputError

__all__ = ["open_cluster"]

T = TypeVar("T")
R = TypeVar("R")

CONNECT_SECONDS = 4
FIRST_WORKER_SECONDS = 10
NO_WORKER_SECONDS = 120
TICK = 0.5
# Dask blames a task for the third worker that dies under it. Here tasks cannot kill workers, since
# solvers run in sandboxes, so such a task is simply sent again.
RESUBMISSIONS = 5


def _run_batch(task: Callable[[T], R], items: list[T]) -> list[R]:
    return [task(item) for item in items]


def _version() -> str:
    return __version__


class ClusterPool:
    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        try:
            yield from self._map(task, iter(items), batch)
        except (OSError, CancelledError):
            raise InputError(f"lost the scheduler at {self._address}; a run can go on with --resume") from None

    def _map(self, task: Callable[[T], R], waiting: Iterator[T], batch: int) -> Iterator[list[R]]:
        import distributed

        in_flight: dict[Any, tuple[list[T], int]] = {}
        news = threading.Event()

        def submit(items: list[T], tries: int) -> None:
            future = self._client.submit(_run_batch, task, items, pure=False)
            future.add_done_callback(lambda _: news.set())
            in_flight[future] = items, tries

        staffed = time.monotonic()
        threads, counted = 0, -1.0
        while True:
            if self._client.status != "running":
                raise ConnectionError
            if time.monotonic() - counted > 2:
                threads, counted = sum(self._client.nthreads().values()), time.monotonic()
                if threads:
                    staffed = counted
                elif counted - staffed > NO_WORKER_SECONDS:
                    raise InputError(f"no worker at {self._address} for {NO_WORKER_SECONDS} s")
            while len(in_flight) < 3 * max(1, threads) and (items := list(islice(waiting, batch))):
                submit(items, 0)
            if not in_flight:
                return
            news.wait(TICK)
            news.clear()
            results: list[R] = []
            for future in [future for future in in_flight if future.done()]:
                items, tries = in_flight[future]
                try:
                    results += future.result(timeout=CONNECT_SECONDS)
                except TimeoutError:  # its worker died with the result, which Dask now computes again
                    continue
                except distributed.KilledWorker:
                    if tries == RESUBMISSIONS:
                        raise InputError(f"the workers at {self._address} keep dying") from None
                    submit(items, tries + 1)
                del in_flight[future]
            yield results


@contextlib.contextmanager
def open_cluster(address: str, sandboxes: Sandboxes) -> Iterator[ClusterPool]:
    try:
        import dask
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install frobenius-crossval with its extra [cluster]") from None
    try:
        port = distributed.comm.get_address_host_port(address)[1]
    except ValueError:
        port = 0
    if not 0 < port < 2**16:
        raise InputError(f"a scheduler's address is written tcp://HOST:PORT, not {address!r}")
    with contextlib.ExitStack() as stack:
        # Dask logs tracebacks for the failures that are reported here in one line.
        for log in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)
        stack.enter_context(dask.config.set({"distributed.comm.timeouts.connect": CONNECT_SECONDS}))
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # each transport has errors of its own
            cause = str(error).splitlines()[0] if str(error) else type(error).__name__
            raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
        stack.callback(client.close)
        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no worker; start one with `dask worker`") from None
        try:
            versions = {client.run_on_scheduler(_version), *client.run(_version).values()}
        except Exception as error:
            versions = {f"none ({error})"}
        if versions != {__version__}:
            found = ", ".join(sorted(versions))
            raise InputError(f"scheduler and workers need crossval {__version__}; they have {found}")
        try:
            yield ClusterPool(client, address)
        finally:
            with contextlib.suppress(Exception):  # with the scheduler gone, idle sandboxes expire
                client.run(Sandboxes.close, sandboxes, on_error="ignore", callback_timeout=10)
