"""A pool that runs crossval's tasks on a Dask cluster, where each worker starts its own sandboxes for the solvers."""

import asyncio
import contextlib
import logging
import math
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from crossval import version
from crossval.execution.sandbox import Sandboxes
from crossval.selection.sources import fingerprint_of_packages
from solvers import registry
from solvers.instance import InputError

T = TypeVar("T")
R = TypeVar("R")

CONNECT_SECONDS = 4
FIRST_WORKER_SECONDS = 10
NO_WORKER_SECONDS = 120
TICK = 0.5
RECOUNT_SECONDS = 2
BATCHES_PER_THREAD = 3
# Dask gives up on a task after three workers have died while running it. crossval's tasks cannot kill a worker, because
# solvers run in sandboxes. Such a task is therefore resubmitted, up to this many times.
RESUBMISSIONS = 5


class _OtherCode(Exception):
    """Raised on a Dask worker that runs a different version of crossval's source code than the client does.

    The client checks each worker's version before it sends work. The worker checks again, because it may have been
    replaced since then by a new worker at the same address.
    """


def _run_batch(code: str, task: Callable[[T], R], items: list[T]) -> list[R]:
    if _code() != code:
        raise _OtherCode
    try:
        return [task(item) for item in items]
    # The client would mistake an OSError for a lost scheduler, or for a result that is not ready yet.
    except OSError as error:
        raise InputError(f"a worker's machine failed: {error!r}; a run can go on with --resume") from error


@cache
def _source_fingerprint() -> str:
    return fingerprint_of_packages(Path(version.__file__).parent, Path(registry.__file__).parent)


def _code() -> str:
    """Return the version number of this process's crossval, followed by a hash of its source files.

    The hash is needed because two checkouts with the same version number can contain different code.
    """
    return f"{version.__version__} ({_source_fingerprint()})"


def _no_code(error: Exception) -> str:
    """Return a placeholder for the crossval version of a remote machine that failed to report its version.

    `error` is the exception that the request raised. An example of the result is "a missing or incompatible version
    (ModuleNotFoundError)".
    """
    return f"a missing or incompatible version ({type(error).__name__})"


def _dask_of_scheduler(address: str) -> str | None:
    """Return the Dask version of the scheduler at `address`, or None if the scheduler cannot be queried.

    The query is a plain remote procedure call. A Dask `Client` is not used, because a scheduler with a different
    version may reject the client's handshake.
    """
    import distributed

    async def ask() -> str:
        async with distributed.rpc(address, timeout=CONNECT_SECONDS) as scheduler:
            return str((await scheduler.versions())["packages"]["distributed"])

    try:
        with ThreadPoolExecutor(1) as thread:  # this thread may already run an event loop, as in a notebook
            return thread.submit(asyncio.run, asyncio.wait_for(ask(), CONNECT_SECONDS)).result()
    except Exception:
        return None


@dataclass(frozen=True)
class _Batch:
    task: Callable[[Any], Any]
    items: list[Any]
    failures: int = 0


class ClusterPool:
    """A pool that sends batches of tasks to the workers of a Dask scheduler. Only one `map` call may run at a time."""

    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.address = address
        self._codes: dict[str, str] = {}
        self._workers: dict[str, int] = {}
        self._in_flight: dict[Any, tuple[_Batch, set[str]]] = {}
        """The unfinished batches, keyed by Dask future, each with the addresses of the workers that may run it."""
        self._some_batch_done = threading.Event()

    def codes(self) -> dict[str, str]:
        """Return the crossval version and source hash of each connected worker, keyed by the worker's address.

        Each new worker is queried once. A worker receives no tasks until it has answered this query.
        """
        present = self.client.nthreads()
        for worker in present.keys() - self._codes.keys():
            try:
                self._codes[worker] = self.client.run(_code, workers=[worker])[worker]
            except OSError:  # the worker is starting or dying, and is queried again later
                continue
            except Exception as error:
                self._codes[worker] = _no_code(error)
        self._codes = {worker: code for worker, code in self._codes.items() if worker in present}
        return self._codes

    def _matching_workers(self) -> dict[str, int]:
        """Return the number of threads of each worker that runs the same crossval code as this process.

        The keys are the workers' addresses. A warning is issued for each worker that runs different code.
        """
        codes = self.codes()
        for worker, code in codes.items():
            if code != _code():
                warnings.warn(f"the worker at {worker} gets no work: its crossval is {code}", stacklevel=1)
        return {worker: threads for worker, threads in self.client.nthreads().items() if codes.get(worker) == _code()}

    def _submit(self, batch: _Batch) -> None:
        workers = list(self._workers)
        future = self.client.submit(_run_batch, _code(), batch.task, batch.items, pure=False, workers=workers)
        future.add_done_callback(lambda _: self._some_batch_done.set())
        self._in_flight[future] = batch, set(workers)

    def _resend_stranded(self) -> None:
        """Resubmit each batch whose assigned workers have all left the cluster, because Dask would never run it."""
        for future, (batch, workers) in list(self._in_flight.items()):
            if workers.isdisjoint(self._workers):
                del self._in_flight[future]
                future.cancel()
                self._submit(batch)

    def _resend_failed(self, batch: _Batch) -> None:
        self._codes.clear()
        self._workers = self._matching_workers() or self._workers
        if batch.failures == RESUBMISSIONS:
            raise InputError(f"the workers at {self.address} keep dying") from None
        self._submit(replace(batch, failures=batch.failures + 1))

    def _finished(self) -> list[Any]:
        import distributed

        results = []
        for future, (batch, _) in list(self._in_flight.items()):
            if not future.done():
                continue
            try:
                results += future.result(timeout=CONNECT_SECONDS)
            except TimeoutError:  # the worker died with the result, so Dask is computing it again
                continue
            except (distributed.KilledWorker, _OtherCode):
                self._resend_failed(batch)
            del self._in_flight[future]
        return results

    def _results(self, task: Callable[[T], R], waiting: Iterator[T], batch: int) -> Iterator[list[R]]:
        last_counted, last_had_workers = -math.inf, time.monotonic()
        while self.client.status == "running":
            if time.monotonic() - last_counted > RECOUNT_SECONDS:
                self._workers, last_counted = self._matching_workers(), time.monotonic()
                if self._workers:
                    last_had_workers = last_counted
                    self._resend_stranded()
                elif last_counted - last_had_workers > NO_WORKER_SECONDS:
                    raise InputError(f"no worker at {self.address} for {NO_WORKER_SECONDS} s")
            most_in_flight = BATCHES_PER_THREAD * sum(self._workers.values())
            while len(self._in_flight) < most_in_flight and (items := list(islice(waiting, batch))):
                self._submit(_Batch(task, items))
            if self._workers and not self._in_flight:
                return
            self._some_batch_done.wait(TICK)
            self._some_batch_done.clear()
            yield self._finished()
        raise ConnectionError

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        try:
            yield from self._results(task, iter(items), batch)
        except (OSError, CancelledError):
            raise InputError(f"lost the scheduler at {self.address}; a run can go on with --resume") from None


def _require_an_address(address: str) -> None:
    import distributed

    try:
        _, port = distributed.comm.get_address_host_port(address)
    except ValueError:
        port = 0
    if not 0 < port < 2**16:
        raise InputError(f"a scheduler's address is written tcp://HOST:PORT, not {address!r}")


@contextlib.contextmanager
def _quiet_dask() -> Iterator[None]:
    """Turn off Dask's logging inside the `with` block.

    Dask logs tracebacks for connection failures, which crossval reports itself in one line.
    """
    with contextlib.ExitStack() as stack:
        for name in ("distributed", "distributed.client", "distributed.core", "distributed.protocol.core"):
            log = logging.getLogger(name)
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)
        yield


def _connect(address: str) -> Any:
    import distributed

    class Client(distributed.Client):  # type: ignore[misc]
        def __del__(self) -> None:
            """Do nothing, because Dask's own finalizer prints a traceback for a client that never connected.

            `open_cluster` closes the client explicitly.
            """

    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # each of Dask's network protocols raises its own exception types
        theirs = _dask_of_scheduler(address)
        if theirs not in (None, distributed.__version__):
            raise InputError(
                f"the scheduler at {address} has Dask {theirs}, and this machine has {distributed.__version__}; "
                "install the same release everywhere"
            ) from None
        cause = str(error).splitlines()[0] if str(error) else type(error).__name__
        raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None


def _require_workers_with_this_code(pool: ClusterPool) -> None:
    try:
        pool.client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(f"the scheduler at {pool.address} has no worker; start one with `dask worker`") from None
    try:
        codes = {pool.client.run_on_scheduler(_code), *pool.codes().values()}
    except Exception as error:
        codes = {_no_code(error)}
    if codes != {_code()}:
        raise InputError(f"scheduler and workers need crossval {_code()}; they have {', '.join(sorted(codes))}")


@contextlib.contextmanager
def open_cluster(address: str, sandboxes: Sandboxes) -> Iterator[ClusterPool]:
    try:
        import dask
        import distributed  # noqa: F401
    except ImportError:
        raise InputError("--scheduler needs Dask: install frobenius-crossval with its extra [cluster]") from None
    _require_an_address(address)
    with (
        _quiet_dask(),
        dask.config.set({"distributed.comm.timeouts.connect": CONNECT_SECONDS}),
        contextlib.closing(_connect(address)) as client,
    ):
        pool = ClusterPool(client, address)
        _require_workers_with_this_code(pool)
        try:
            yield pool
        finally:
            with contextlib.suppress(Exception):  # if the scheduler is gone, idle sandboxes close by themselves
                client.run(Sandboxes.close, sandboxes, on_error="ignore", callback_timeout=10)
