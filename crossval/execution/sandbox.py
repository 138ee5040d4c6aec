"""A child process that makes calls under a time and a memory limit, and can be killed with all it started.

Pools built on `multiprocessing` (Pebble, for one) do not serve here: they cannot start inside a Dask
worker, leave a solver's own subprocesses running, and need a `__main__` guard in the user's script.
"""

import contextlib
import select
import socket
import subprocess
import sys
import threading
import time
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from crossval.execution.stamina import Stamina
from crossval.external.exits import describe_exit
from crossval.limits import MEMORY_MB

__all__ = ["Crashed", "Sandbox", "Sandboxes", "TimedOut", "TooHeavy"]

T = TypeVar("T")

TICK = 0.1
IDLE_SECONDS = 60.0
_START = (
    "import sys; fd = int(sys.argv[1]); sys.path[:] = sys.argv[2:]; del sys.argv[1:]; "
    "from crossval.execution.keeper import main; main(fd)"
)


class Crashed(Exception):
    """The call raised, or its process died."""


class TooHeavy(Crashed):
    """Its processes outgrew the memory limit."""


class TimedOut(Exception):
    """The call was killed at its time limit."""


class Sandbox:
    def __init__(self, memory_mb: int) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            self._keeper = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # Ctrl-C is for crossval, which decides what to stop
            )
        self._connection = Connection(ours.detach())
        self._poll = select.poll()
        self._poll.register(self._connection.fileno(), select.POLLIN)
        self._memory_mb = memory_mb
        self._weighed = time.monotonic()
        self.open = True
        self.loaded: set[str] = set()
        """For the caller: what it has already set up in this process."""

    def call(self, function: Callable[..., T], *arguments: Any, timeout: float | None = None) -> T:
        """The call's result. After a timeout or a death the sandbox is closed."""
        started = time.monotonic()
        try:
            self._connection.send((function, arguments))
            while True:
                left = TICK if timeout is None else min(TICK, started + timeout - time.monotonic())
                ready = self._poll.poll(max(0.0, left) * 1000)
                if self._too_heavy(1.0 if ready else TICK):
                    self.close()
                    raise TooHeavy(f"used more than the memory limit of {self._memory_mb} MB")
                if ready:
                    returned, value = self._connection.recv()
                    break
                if left <= 0:
                    self.close()
                    raise TimedOut(f"no answer within {timeout:g} s")
        except (EOFError, OSError):
            raise Crashed(self.close()) from None
        except KeyboardInterrupt:
            self.close()
            raise
        if not returned:
            raise Crashed(value)
        result: T = value
        return result

    def _too_heavy(self, interval: float) -> bool:
        """Resident memory is watched, because an address-space limit stops GAP and OpenBLAS from starting."""
        if time.monotonic() - self._weighed < interval:
            return False
        import psutil

        self._weighed = time.monotonic()
        limit = self._memory_mb * 2**20
        processes = []
        with contextlib.suppress(psutil.Error):
            processes = psutil.Process(self._keeper.pid).children(recursive=True)

        def weighed(measure: str) -> Iterator[Any]:
            for process in processes:
                with contextlib.suppress(psutil.Error):  # it may just have ended
                    yield getattr(process, measure)()

        if sum(weight.rss for weight in weighed("memory_info")) <= limit:
            return False
        # That sum counts a shared page once for each process. The true figure takes longer to get.
        weights = list(weighed("memory_full_info"))
        if all(hasattr(weight, "pss") for weight in weights):
            return bool(sum(weight.pss for weight in weights) > limit)
        return bool(sum(w.uss for w in weights) + max(w.rss - w.uss for w in weights) > limit)

    def kill(self) -> None:
        """Have the keeper end everything. Safe from another thread, whose `call` then raises `Crashed`."""
        assert self._keeper.stdin is not None
        self._keeper.stdin.close()

    def close(self) -> str:
        """Kill, wait until nothing is left, and say how the process ended."""
        if not self.open:
            return "closed"
        self.open = False
        self.kill()
        assert self._keeper.stdout is not None
        with self._keeper.stdout, self._connection:
            code, _, output = self._keeper.stdout.read().partition(b"\n")
        self._keeper.wait()
        return describe_exit(int(code) if code.lstrip(b"-").isdigit() else self._keeper.returncode, output)


class Sandboxes:
    """One job's sandboxes in one process, reused between calls and kept apart by a key.

    Pickled and sent to a cluster worker, it becomes that worker's set for the same job.
    """

    def __init__(self, memory_mb: int, token: str | None = None) -> None:
        self._memory_mb = memory_mb
        self._token = token or uuid.uuid4().hex
        self._lock = threading.Condition()
        self._idle: dict[str, list[Sandbox]] = {}
        self._busy: set[Sandbox] = set()
        self._used = time.monotonic()
        self._closed = False
        self.stamina: defaultdict[str, Stamina] = defaultdict(Stamina)
        """By solver. It lives here because each worker of a cluster keeps this object between tasks."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (self._memory_mb, self._token)

    @contextlib.contextmanager
    def borrow(self, key: str, ours: bool = False) -> Iterator[Sandbox]:
        """`ours` is for crossval's own code, which a low memory limit must not bring down."""
        with self._lock:
            if self._closed:
                raise RuntimeError("the job has ended")
            idle = self._idle.setdefault(key, [])
            sandbox = idle.pop() if idle else Sandbox(max(self._memory_mb, MEMORY_MB if ours else 0))
            self._busy.add(sandbox)
        try:
            yield sandbox
        finally:
            with self._lock:
                self._busy.discard(sandbox)
                self._used = time.monotonic()
                if sandbox.open:
                    idle.append(sandbox)
                self._lock.notify_all()

    def retire(self, key: str) -> None:
        with self._lock:
            idle = self._idle.pop(key, [])
        for sandbox in idle:
            sandbox.close()

    def close(self) -> None:
        """End every sandbox, the busy ones too."""
        with self._lock:
            self._closed = True
            for sandbox in self._busy:
                sandbox.kill()
            self._lock.wait_for(lambda: not self._busy, timeout=5)
            self._close_idle()

    def _close_idle(self) -> None:
        idle = [sandbox for group in self._idle.values() for sandbox in group]
        self._idle.clear()
        for sandbox in idle:
            sandbox.kill()
        for sandbox in idle:
            sandbox.close()

    def _tidy_until_closed(self) -> None:
        """A worker outlives its client, which may die without a word."""
        while not self._closed:
            time.sleep(IDLE_SECONDS / 4)
            with self._lock:
                if not self._busy and time.monotonic() - self._used > IDLE_SECONDS:
                    self._close_idle()


_BY_TOKEN: dict[str, Sandboxes] = {}


def _on_worker(memory_mb: int, token: str) -> Sandboxes:
    fresh = Sandboxes(memory_mb, token)
    sandboxes = _BY_TOKEN.setdefault(token, fresh)
    if sandboxes is fresh:
        threading.Thread(target=fresh._tidy_until_closed, daemon=True).start()
    return sandboxes
