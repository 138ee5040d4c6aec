"""A child process that makes calls under a time and a memory limit, and can be killed with all it started.

Pools built on `multiprocessing` (Pebble, for one) do not serve here: they cannot start inside a Dask
worker, leave a solver's own subprocesses running, and need a `__main__` guard in the user's script.
"""

import contextlib
import math
import os
import select
import socket
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from crossval.adapters.exits import describe_exit
from crossval.execution.fork_server import ForkServer
from crossval.execution.size_cutoff import SizeCutoff
from crossval.execution.supervisor import Ends
from crossval.execution.usage import descendants, exceed_memory, processor_seconds
from crossval.limits import MEMORY_MB

T = TypeVar("T")

SHARED = ""
"""The key of the sandboxes that the built-in solvers share. Each of the user's has its name for a key."""
TICK = 0.1
"""Seconds between measurements of a call that is still at work."""
BUILT_IN_TICK = 0.5
"""The same for the built-in solvers, whose processor time decides nothing."""
QUICK_CALLS_TICK = 1.0
"""Seconds between measurements while calls keep returning within a tick."""
IDLE_SECONDS = 60.0
CLOSING_SECONDS = 5.0


class Crashed(Exception):
    """The call gave no result."""


class Died(Crashed):
    """Its process ended, with this exit code and last output. Without a code, its supervisor was killed."""

    def __init__(self, code: int | None, output: bytes) -> None:
        super().__init__(code, output)
        self.code, self.output = code, output

    def __str__(self) -> str:
        if self.code is None:
            return "the process that watched it was killed"
        return describe_exit(self.code, self.output, is_of_one_answer=False)


class Raised(Crashed):
    """The call raised, and not for want of memory or files. Where no user's code runs, that is a fault of ours."""


class TooHeavy(Crashed):
    """Its processes outgrew the memory limit."""


class TimedOut(Exception):
    """The call was killed at its time limit."""


def _links() -> tuple[Ends, Ends]:
    """crossval's ends, and the sandbox's."""
    our_calls, their_calls = (end.detach() for end in socket.socketpair())
    their_lifeline, our_lifeline = os.pipe()
    our_report, their_report = os.pipe()
    return Ends(our_calls, our_lifeline, our_report), Ends(their_calls, their_lifeline, their_report)


class Sandbox:
    def __init__(self, fork_server: ForkServer, memory_mb: int, tick: float = TICK) -> None:
        ours, theirs = _links()
        try:
            self._supervisor = fork_server.start_supervisor(theirs)
        except BaseException:
            ours.close()
            raise
        finally:
            theirs.close()
        self._connection = Connection(ours.calls)
        self._lifeline = os.fdopen(ours.lifeline, "wb")
        self._report = os.fdopen(ours.report, "rb")
        self._poll = select.poll()
        self._poll.register(ours.calls, select.POLLIN)
        self._memory_mb = memory_mb
        self._tick = tick
        self._weighed = time.monotonic()
        """When its memory was last measured."""
        self._processor_times: list[float] = []
        """The totals at each measurement during the latest call."""
        self._exit_code: int | None = None
        self._last_output = b""
        self.last_note = ""
        """What its worker last passed to `leave_note`. It is known only once the sandbox is closed."""
        self.open = True
        self.loaded: set[str] = set()
        """For the caller: what it has already set up in this process."""
        self.has_answered = False

    def call(self, function: Callable[..., T], *arguments: Any, timeout: float | None = None) -> T:
        """The call's result. After a timeout or a death the sandbox is closed."""
        started = time.monotonic()
        self._processor_times = []
        try:
            self._connection.send((function, arguments))
            self._await_reply(started, math.inf if timeout is None else timeout)
            returned, value = self._connection.recv()
        except (EOFError, OSError):
            self.close()
            raise Died(self._exit_code, self._last_output) from None
        except (KeyboardInterrupt, TimedOut, TooHeavy):
            self.close()
            raise
        if not returned:
            description, trace = value
            error = Raised(description) if trace else Crashed(description)
            error.add_note(trace)
            raise error
        result: T = value
        return result

    def _await_reply(self, started: float, timeout: float) -> None:
        while True:
            seconds_left = started + timeout - time.monotonic()
            wait = max(0.0, min(self._tick, seconds_left))
            ready = self._poll.poll(wait * 1000)
            is_quick_call = ready and not self._processor_times
            if not is_quick_call or time.monotonic() - self._weighed > QUICK_CALLS_TICK:
                self._measure()
            if ready:
                return
            if seconds_left <= 0:
                raise TimedOut(f"no answer within {timeout:g} s")

    def _measure(self) -> None:
        """Hold it to its memory limit, and note its processor time."""
        self._weighed = time.monotonic()
        processes = descendants(self._supervisor)
        if exceed_memory(processes, self._memory_mb * 2**20):
            raise TooHeavy(f"used more than the memory limit of {self._memory_mb} MB")
        self._processor_times.append(processor_seconds(processes))

    @property
    def processor_seconds(self) -> float:
        """Of the latest call, in all its processes. Its first tick is left out, so that quick calls cost nothing."""
        if not self._processor_times:
            return 0.0
        return max(self._processor_times) - self._processor_times[0]

    def kill(self) -> None:
        """Have the supervisor end everything. Safe from another thread, whose `call` then raises `Crashed`."""
        self._lifeline.close()

    def close(self) -> None:
        """Kill, and wait until nothing is left."""
        if self.open:
            self.open = False
            self.kill()
            with self._report, self._connection:
                first_line, _, self._last_output = self._report.read().partition(b"\n")
            code, _, note = first_line.partition(b" ")
            if code.lstrip(b"-").isdigit():
                self._exit_code, self.last_note = int(code), note.decode().strip()


class Sandboxes:
    """One job's sandboxes in one process, reused between calls and kept apart by a key.

    Pickled and sent to a cluster worker, it becomes that worker's set for the same job.
    """

    def __init__(self, memory_mb: int, token: str | None = None) -> None:
        self._memory_mb = memory_mb
        self._token = token or uuid.uuid4().hex
        self._lock = threading.Condition()
        self._fork_server = ForkServer()
        self._idle: dict[str, list[Sandbox]] = {}
        self._busy: set[Sandbox] = set()
        self._used = time.monotonic()
        self.is_closed = False
        self.size_cutoffs: dict[str, SizeCutoff] = {}
        """By solver. It lives here because each worker of a cluster keeps this object between tasks."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (self._memory_mb, self._token)

    def memory_mb(self, ours: bool) -> int:
        """The memory limit. A low one is meant for users' solvers, so `ours` gets at least the default."""
        return max(self._memory_mb, MEMORY_MB) if ours else self._memory_mb

    def _new_sandbox(self, ours: bool) -> Sandbox:
        return Sandbox(self._fork_server, self.memory_mb(ours), BUILT_IN_TICK if ours else TICK)

    @contextlib.contextmanager
    def borrow(self, key: str, ours: bool = False) -> Iterator[Sandbox]:
        """An idle sandbox under this key, or a new one. `ours` says that only crossval's own code will run there."""
        with self._lock:
            if self.is_closed:
                raise RuntimeError("the job has ended")
            idle = self._idle.get(key)
            sandbox = idle.pop() if idle else self._new_sandbox(ours)
            self._busy.add(sandbox)
        try:
            yield sandbox
        finally:
            with self._lock:
                self._busy.discard(sandbox)
                self._used = time.monotonic()
                if sandbox.open:
                    self._idle.setdefault(key, []).append(sandbox)
                self._lock.notify_all()

    def retire(self, key: str) -> None:
        """End the idle sandboxes under this key."""
        with self._lock:
            idle = self._idle.pop(key, [])
        for sandbox in idle:
            sandbox.close()

    def close(self) -> None:
        """End every sandbox, the busy ones too."""
        with self._lock:
            self.is_closed = True
            for sandbox in self._busy:
                sandbox.kill()
            self._lock.wait_for(lambda: not self._busy, timeout=CLOSING_SECONDS)
            self._close_idle()

    def _close_idle(self) -> None:
        idle = [sandbox for group in self._idle.values() for sandbox in group]
        self._idle.clear()
        for sandbox in idle:  # all at once, before waiting for any
            sandbox.kill()
        for sandbox in idle:
            sandbox.close()
        self._fork_server.close()

    def _tidy_until_closed(self) -> None:
        """End sandboxes that stay idle. A worker outlives its client, which may die without a word."""
        while not self.is_closed:
            time.sleep(IDLE_SECONDS / 4)
            with self._lock:
                if not self._busy and time.monotonic() - self._used > IDLE_SECONDS:
                    self._close_idle()


_BY_TOKEN: dict[str, Sandboxes] = {}


def _on_worker(memory_mb: int, token: str) -> Sandboxes:
    """This process's sandboxes for the job with that token, made on first use."""
    fresh = Sandboxes(memory_mb, token)
    sandboxes = _BY_TOKEN.setdefault(token, fresh)
    if sandboxes is fresh:
        threading.Thread(target=fresh._tidy_until_closed, daemon=True).start()
    return sandboxes
