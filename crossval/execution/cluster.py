"""The pool on a Dask cluster. Workers run the same tasks, in sandboxes of their own."""

import asyncio
import contextlib
import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from crossval import version
from crossval.execution.sandbox import Sandboxes
from crossval.external.sources import fingerprint
from solvers import registry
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


class _OtherCode(Exception):
    """A worker with another crossval has taken over the address of one that was checked."""


def _run_batch(code: str, task: Callable[[T], R], items: list[T]) -> list[R]:
    if _code() != code:
        raise _OtherCode
    return [task(item) for item in items]


@cache
def _source() -> str:
    folders = Path(version.__file__).parent, Path(registry.__file__).parent
    return fingerprint(b"".join(path.read_bytes() for folder in folders for path in sorted(folder.rglob("*.py"))))


def _code() -> str:
    """Two checkouts can differ under one version number."""
    return f"{version.__version__} ({_source()})"


def _dask_of_scheduler(address: str) -> str | None:
    """Asked without a client, whose greeting a scheduler of another release may not understand."""
    import distributed

    async def ask() -> str:
        async with distributed.rpc(address, timeout=CONNECT_SECONDS) as scheduler:
            return str((await scheduler.versions())["packages"]["distributed"])

    try:
        with ThreadPoolExecutor(1) as thread:  # the caller's own event loop may be running, as in a notebook
            return thread.submit(asyncio.run, asyncio.wait_for(ask(), CONNECT_SECONDS)).result()
    except Exception:
        return None


class ClusterPool:
    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._codes: dict[str, str] = {}

    def codes(self) -> dict[str, str]:
        """The crossval of each worker that is there now. A worker gets no work before it has been asked."""
        present = self._client.nthreads()
        for worker in present.keys() - self._codes.keys():
            try:
                self._codes[worker] = self._client.run(_code, workers=[worker])[worker]
            except OSError:  # it is starting or dying; ask again later
                continue
            except Exception as error:
                self._codes[worker] = f"none, or another ({type(error).__name__})"
        self._codes = {worker: code for worker, code in self._codes.items() if worker in present}
        return self._codes

    def _fit_workers(self) -> dict[str, int]:
        """With their threads."""
        codes = self.codes()
        for worker in (worker for worker, code in codes.items() if code != _code()):
            warnings.warn(f"the worker at {worker} gets no work: its crossval is {codes[worker]}", stacklevel=1)
        return {worker: threads for worker, threads in self._client.nthreads().items() if codes.get(worker) == _code()}

    def map(self, task: Callable[[T], R], items: Iterable[T], batch: int = 1) -> Iterator[list[R]]:
        try:
            yield from self._map(task, iter(items), batch)
        except (OSError, CancelledError):
            raise InputError(f"lost the scheduler at {self._address}; a run can go on with --resume") from None

    def _map(self, task: Callable[[T], R], waiting: Iterator[T], batch: int) -> Iterator[list[R]]:
        import distributed

        in_flight: dict[Any, tuple[list[T], int, set[str]]] = {}
        workers: dict[str, int] = {}
        news = threading.Event()

        def submit(items: list[T], tries: int) -> None:
            future = self._client.submit(_run_batch, _code(), task, items, pure=False, workers=list(workers))
            future.add_done_callback(lambda _: news.set())
            in_flight[future] = items, tries, set(workers)

        staffed = time.monotonic()
        threads, counted = 0, -1.0
        while True:
            if self._client.status != "running":
                raise ConnectionError
            if time.monotonic() - counted > 2:
                workers, counted = self._fit_workers(), time.monotonic()
                if threads := sum(workers.values()):
                    staffed = counted
                    for future, (items, tries, allowed) in list(in_flight.items()):
                        if allowed.isdisjoint(workers):  # it would wait for ever
                            del in_flight[future]
                            future.cancel()
                            submit(items, tries)
                elif counted - staffed > NO_WORKER_SECONDS:
                    raise InputError(f"no worker at {self._address} for {NO_WORKER_SECONDS} s")
            while len(in_flight) < 3 * threads and (items := list(islice(waiting, batch))):
                submit(items, 0)
            if threads and not in_flight:
                return
            news.wait(TICK)
            news.clear()
            results: list[R] = []
            for future in [future for future in in_flight if future.done()]:
                items, tries, _ = in_flight[future]
                try:
                    results += future.result(timeout=CONNECT_SECONDS)
                except TimeoutError:  # its worker died with the result, which Dask now computes again
                    continue
                except (distributed.KilledWorker, _OtherCode):
                    self._codes.clear()
                    workers = self._fit_workers() or workers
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

    class Client(distributed.Client):  # type: ignore[misc]
        def __del__(self) -> None:
            """It is closed below. Dask's own finaliser prints a traceback for a client that never connected."""

    with contextlib.ExitStack() as stack:
        # Dask logs tracebacks for the failures that are reported here in one line.
        for log in map(
            logging.getLogger, ("distributed", "distributed.client", "distributed.core", "distributed.protocol.core")
        ):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)
        stack.enter_context(dask.config.set({"distributed.comm.timeouts.connect": CONNECT_SECONDS}))
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # each transport has errors of its own
            if (theirs := _dask_of_scheduler(address)) not in (None, distributed.__version__):
                raise InputError(
                    f"the scheduler at {address} has Dask {theirs}, and this machine has {distributed.__version__}; "
                    "install the same release everywhere"
                ) from None
            cause = str(error).splitlines()[0] if str(error) else type(error).__name__
            raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
        stack.callback(client.close)
        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no worker; start one with `dask worker`") from None
        pool = ClusterPool(client, address)
        try:
            codes = {client.run_on_scheduler(_code), *pool.codes().values()}
        except Exception as error:
            codes = {f"none, or another ({type(error).__name__})"}
        if codes != {_code()}:
            raise InputError(f"scheduler and workers need crossval {_code()}; they have {', '.join(sorted(codes))}")
        try:
            yield pool
        finally:
            with contextlib.suppress(Exception):  # with the scheduler gone, idle sandboxes expire
                client.run(Sandboxes.close, sandboxes, on_error="ignore", callback_timeout=10)
