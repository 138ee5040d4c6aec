"""Sandboxes: child processes that run calls under time and memory limits, and can be killed with their descendants.

Pools built on `multiprocessing`, such as Pebble, are not suitable here. They cannot start inside a Dask worker, they
leave a solver's own subprocesses running, and they need a `__main__` guard in the user's script.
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
"""The key under which `Sandboxes` keeps the sandboxes that all built-in solvers share.

The sandboxes of a user's solver are kept separately, with the solver's name as their key.
"""
TICK = 0.1
"""The interval in seconds at which a sandbox's memory and CPU time are measured while a call is running."""
BUILT_IN_TICK = 0.5
"""The interval in seconds at which a sandbox's memory and CPU time are polled during a call of a built-in solver.

It is longer than the interval for users' solvers, because no decision depends on a built-in solver's CPU time.
"""
QUICK_CALLS_TICK = 1.0
"""The interval in seconds between memory checks of a sandbox whose calls are all very short.

Memory is normally polled during a call, but a short call ends before the first poll. Memory is therefore also measured
after a call, if the last measurement is older than this interval.
"""
IDLE_SECONDS = 60.0
CLOSING_SECONDS = 5.0


class Crashed(Exception):
    """Raised when a function call in a sandbox ends without a result, for any reason other than a timeout."""


class Died(Crashed):
    """Raised when a sandbox's process ends during a call.

    `code` is the process's exit code, and `output` is the end of its stdout and stderr. `code` is None if the
    supervisor, the parent process that reports the exit code, was itself killed.
    """

    def __init__(self, code: int | None, output: bytes) -> None:
        super().__init__(code, output)
        self.code, self.output = code, output

    def __str__(self) -> str:
        if self.code is None:
            return "its supervisor process was killed"
        return describe_exit(self.code, self.output, is_of_one_answer=False)


class Raised(Crashed):
    """Raised when the function called in a sandbox raises an exception other than `MemoryError` or `OSError`.

    If the call ran no code of the user's, this indicates a bug in crossval.
    """


class TooHeavy(Crashed):
    """Raised when a sandbox's processes together use more memory than the limit."""


class TimedOut(Exception):
    """Raised when a call in a sandbox exceeds its time limit. The sandbox is then killed."""


def _links() -> tuple[Ends, Ends]:
    """Create the socket and the two pipes that connect crossval to a new sandbox.

    Return crossval's file descriptors first, and the sandbox's file descriptors second.
    """
    our_calls, their_calls = (end.detach() for end in socket.socketpair())
    their_lifeline, our_lifeline = os.pipe()
    our_report, their_report = os.pipe()
    return Ends(our_calls, our_lifeline, our_report), Ends(their_calls, their_lifeline, their_report)


class Sandbox:
    def __init__(self, fork_server: ForkServer, memory_mb: int, tick: float = TICK) -> None:
        parent_ends, child_ends = _links()
        try:
            self._supervisor = fork_server.start_supervisor(child_ends)
        except BaseException:
            parent_ends.close()
            raise
        finally:
            child_ends.close()
        self._connection = Connection(parent_ends.calls)
        self._lifeline = os.fdopen(parent_ends.lifeline, "wb")
        self._report = os.fdopen(parent_ends.report, "rb")
        self._poll = select.poll()
        self._poll.register(parent_ends.calls, select.POLLIN)
        self._memory_mb = memory_mb
        self._tick = tick
        self._last_measured = time.monotonic()
        """The `time.monotonic()` value at which the sandbox's memory was last measured."""
        self._processor_times: list[float] = []
        """The readings of the sandbox's total CPU time, in seconds, that were taken during the latest call."""
        self._exit_code: int | None = None
        self._last_output = b""
        self.last_note = ""
        """The last text that the sandbox's process passed to `leave_note`, such as the name of the running solver.

        This attribute is set only when the sandbox is closed.
        """
        self.open = True
        self.loaded: set[str] = set()
        """The names of the solvers that have been loaded in this sandbox. `SolverRunner` adds each name after loading.
        """
        self.has_answered = False

    def call(self, function: Callable[..., T], *arguments: Any, timeout: float | None = None) -> T:
        """Call `function(*arguments)` in the sandbox's process, and return the result.

        Raise `TimedOut` after `timeout` seconds, and `Crashed` or one of its subclasses for any other failure. The
        sandbox is closed if the call times out, exceeds the memory limit or kills the process.
        """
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
            if not is_quick_call or time.monotonic() - self._last_measured > QUICK_CALLS_TICK:
                self._measure()
            if ready:
                return
            if seconds_left <= 0:
                raise TimedOut(f"no answer within {timeout:g} s")

    def _measure(self) -> None:
        """Record the CPU time of the sandbox's processes, or raise `TooHeavy` if they exceed the memory limit."""
        self._last_measured = time.monotonic()
        processes = descendants(self._supervisor)
        if exceed_memory(processes, self._memory_mb * 2**20):
            raise TooHeavy(f"used more than the memory limit of {self._memory_mb} MB")
        self._processor_times.append(processor_seconds(processes))

    @property
    def processor_seconds(self) -> float:
        """The CPU seconds that the sandbox's processes used during the latest call.

        CPU time is polled periodically during a call, and this value is the increase since the first poll. The time
        before that poll is missed, so a very quick call reports 0. Polling at the very start would slow down every
        call.
        """
        if not self._processor_times:
            return 0.0
        return max(self._processor_times) - self._processor_times[0]

    def kill(self) -> None:
        """Tell the sandbox's supervisor process to kill all the sandbox's processes, and return without waiting.

        This method may be called from another thread. A `call` that is in progress then raises `Crashed`.
        """
        self._lifeline.close()

    def close(self) -> None:
        """Kill the sandbox's processes, wait until they have ended, and record the exit code and the last output."""
        if self.open:
            self.open = False
            self.kill()
            with self._report, self._connection:
                first_line, _, self._last_output = self._report.read().partition(b"\n")
            code, _, note = first_line.partition(b" ")
            if code.lstrip(b"-").isdigit():
                self._exit_code, self.last_note = int(code), note.decode().strip()


class Sandboxes:
    """The collection of reusable sandboxes that belongs to one crossval job, such as a run.

    Sandboxes are grouped by a key, usually a solver's name, so that no two of the user's solvers share a process.

    This object can be pickled and sent to a cluster worker, but its processes are not sent. On the worker, it unpickles
    as the worker's own collection for the same job.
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
        """For each solver's name, the record of the instance sizes at which that solver has been too slow.

        The records are stored here because this is the object that a cluster worker keeps from one task to the next.
        """

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (self._memory_mb, self._token)

    def memory_mb(self, built_in: bool) -> int:
        """Return the memory limit in megabytes for a sandbox. Pass `built_in=True` if it runs only crossval's code.

        crossval's code always gets at least the default limit, because a lower limit is meant for the user's solvers.
        """
        return max(self._memory_mb, MEMORY_MB) if built_in else self._memory_mb

    def _new_sandbox(self, built_in: bool) -> Sandbox:
        return Sandbox(self._fork_server, self.memory_mb(built_in), BUILT_IN_TICK if built_in else TICK)

    @contextlib.contextmanager
    def borrow(self, key: str, built_in: bool = False) -> Iterator[Sandbox]:
        """Lend a sandbox (a child process for solvers) for the length of a `with` block.

        Sandboxes are kept for reuse under `key`, which is usually a solver's name. A new one is started if none is
        idle. Pass `built_in=True` for crossval's own code, which is exempt when the user lowers the memory limit.
        """
        with self._lock:
            if self.is_closed:
                raise RuntimeError("the job has ended")
            idle = self._idle.get(key)
            sandbox = idle.pop() if idle else self._new_sandbox(built_in)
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
        """Close the idle sandboxes that are kept for reuse under `key`, which is usually a solver's name."""
        with self._lock:
            idle = self._idle.pop(key, [])
        for sandbox in idle:
            sandbox.close()

    def close(self) -> None:
        """Kill all sandboxes in this collection, including those that are running a call."""
        with self._lock:
            self.is_closed = True
            for sandbox in self._busy:
                sandbox.kill()
            self._lock.wait_for(lambda: not self._busy, timeout=CLOSING_SECONDS)
            self._close_idle()

    def _close_idle(self) -> None:
        idle = [sandbox for group in self._idle.values() for sandbox in group]
        self._idle.clear()
        for sandbox in idle:  # kill them all before waiting for any, so that they end in parallel
            sandbox.kill()
        for sandbox in idle:
            sandbox.close()
        self._fork_server.close()

    def _tidy_until_closed(self) -> None:
        """Close all sandboxes whenever none has been used for `IDLE_SECONDS`, until this collection is closed.

        This loop runs in a background thread on a cluster worker, because the client may die without telling the worker
        to close its sandboxes.
        """
        while not self.is_closed:
            time.sleep(IDLE_SECONDS / 4)
            with self._lock:
                if not self._busy and time.monotonic() - self._used > IDLE_SECONDS:
                    self._close_idle()


_BY_TOKEN: dict[str, Sandboxes] = {}


def _on_worker(memory_mb: int, token: str) -> Sandboxes:
    """Return this cluster worker's `Sandboxes` for the job with the unique id `token`, and create it on first use."""
    fresh = Sandboxes(memory_mb, token)
    sandboxes = _BY_TOKEN.setdefault(token, fresh)
    if sandboxes is fresh:
        threading.Thread(target=fresh._tidy_until_closed, daemon=True).start()
    return sandboxes
