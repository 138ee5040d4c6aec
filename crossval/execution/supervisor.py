"""The far side of sandboxes. It is three kinds of process, each forked from the one before.

The fork server loads crossval once for a job, so that a sandbox starts in milliseconds. It runs no solver, so every
sandbox begins in the same clean state.

A supervisor runs no solver either, so it stays responsive whatever its worker does. It waits for the end of its
lifeline, a pipe that ends when crossval closes the sandbox or dies, even by kill -9. It then kills all that descends
from it, and reports the worker's exit code, last note and last output.

A worker makes the calls that crossval sends.
"""

import contextlib
import ctypes
import faulthandler
import gc
import mmap
import os
import pickle
import select
import shutil
import signal
import socket
import struct
import sys
import tempfile
import traceback
from collections.abc import Callable, Sequence
from importlib import import_module
from multiprocessing.connection import Connection
from typing import NamedTuple

TAIL_BYTES = 1 << 15
"""A library's reason for aborting comes before Python's dump of every thread, and both must fit."""
PR_SET_CHILD_SUBREAPER = 36
STDOUT, STDERR = 1, 2

REPLY = struct.Struct("ii")
"""The fork server's answer to a request: the new supervisor's process id and 0, or 0 and the number of the error."""

NOTE_BYTES = 256
_note: mmap.mmap
"""Memory that a worker shares with its supervisor, and that therefore outlasts the worker. Each sandbox has its own."""


def leave_note(text: str) -> None:
    """In a worker, replace the one-line note that crossval gets if the worker dies or is killed."""
    _note[:] = text.encode().ljust(NOTE_BYTES)


class Ends(NamedTuple):
    """One side's file descriptors for the three links between crossval and a sandbox."""

    calls: int
    lifeline: int
    report: int

    def close(self) -> None:
        for descriptor in self:
            os.close(descriptor)


def _fork(become: Callable[..., None], *arguments: object) -> int:
    """The id of a new process, which makes this call and then ends, whatever the call raises."""
    child = os.fork()
    if child == 0:
        try:
            become(*arguments)
        finally:
            os._exit(0)
    return child


def _serve(connection: Connection) -> None:
    """Answer each (function, arguments) with (True, its result) or (False, (what it raised, the traceback)).

    A want of memory or files is the machine's, and has no traceback.
    """
    worker = os.getpid()
    while True:
        try:
            request = connection.recv_bytes()
        except EOFError:
            return
        try:
            function, arguments = pickle.loads(request)
            reply = pickle.dumps((True, function(*arguments)))
        except Exception as error:
            trace = "" if isinstance(error, MemoryError | OSError) else traceback.format_exc()
            reply = pickle.dumps((False, (f"{type(error).__name__}: {error}", trace)))
        if os.getpid() != worker:  # a solver forked, and its copy came back too
            return
        connection.send_bytes(reply)


def _become_worker(ends: Ends, output: int, scratch: str) -> None:
    """Turn this fork into a worker, with its own process group, output pipe and temporary folder."""
    os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.close(ends.lifeline)
    os.close(ends.report)
    os.set_inheritable(ends.calls, False)
    os.dup2(output, STDOUT)
    os.dup2(output, STDERR)
    faulthandler.enable()
    tempfile.tempdir = scratch
    for name in ("TMPDIR", "TMP", "TEMP"):  # libraries differ in which they prefer
        os.environ[name] = scratch
    _serve(Connection(ends.calls))


def _kill_strays() -> None:
    import psutil

    for stray in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            stray.kill()


def _kill_all(worker: int) -> int:
    """Kill the worker's process group, then whatever left that group. Returns the worker's exit code."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(worker, signal.SIGKILL)
    os.kill(worker, signal.SIGKILL)
    _, status = os.waitpid(worker, 0)
    with contextlib.suppress(ChildProcessError):  # no child is left
        while True:
            ended, _ = os.waitpid(-1, os.WNOHANG)
            if not ended:
                _kill_strays()
    return os.waitstatus_to_exitcode(status)


def _longer_tail(tail: bytes, output: int) -> bytes:
    return (tail + os.read(output, 65536))[-TAIL_BYTES:]


def _readable(descriptors: Sequence[int], timeout: float | None = None) -> list[int]:
    readable, _, _ = select.select(descriptors, [], [], timeout)
    return readable


def _supervise(ends: Ends) -> tuple[int, bytes]:
    """Start a worker, and end it when the lifeline ends. Returns its exit code and its last output."""
    if sys.platform == "linux":  # orphans then come to the supervisor, so that even a daemon can be found
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    scratch = tempfile.mkdtemp(prefix="crossval-")
    output, worker_output = os.pipe()
    worker = _fork(_become_worker, ends, worker_output, scratch)
    os.close(ends.calls)
    tail = b""
    while ends.lifeline not in _readable([ends.lifeline, output]):
        tail = _longer_tail(tail, output)
    code = _kill_all(worker)
    if _readable([output], timeout=0):
        tail = _longer_tail(tail, output)
    shutil.rmtree(scratch, ignore_errors=True)
    return code, tail


def _become_supervisor(ends: Ends, requests: socket.socket) -> None:
    """Turn this fork into a supervisor. At its end it reports the worker's exit code and note, then its output."""
    global _note
    _note = mmap.mmap(-1, NOTE_BYTES)
    leave_note("")
    requests.close()
    os.setsid()
    for stream in (STDOUT, STDERR):  # crossval reads the fork server's output to its end, if that fails
        os.dup2(ends.report, stream)
    try:
        code, tail = _supervise(ends)
    except Exception:
        code, tail = 1, traceback.format_exc().encode()
    os.write(ends.report, b"%d %b\n%b" % (code, _note[:], tail))


def _collect_supervisors(options: int) -> None:
    """Wait for all supervisors, or with `os.WNOHANG` collect only those that have ended."""
    with contextlib.suppress(ChildProcessError):
        ended = None
        while ended != 0:
            ended, _ = os.waitpid(-1, options)


def run_fork_server(descriptor: int, modules: Sequence[str]) -> None:
    """Import the modules. Then start a sandbox for each request, which is a byte with the sandbox's `Ends`."""
    # A batch system signals every process of a job; the supervisors must last until crossval has gone.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    for module in modules:
        import_module(module)
    gc.freeze()  # or each worker's first collection would copy every page
    gc.enable()
    requests = socket.socket(fileno=descriptor)
    with contextlib.suppress(ConnectionError):
        while True:
            request, descriptors, _, _ = socket.recv_fds(requests, 1, len(Ends._fields))
            if not request:
                break
            ends = Ends(*descriptors)
            try:
                reply = REPLY.pack(_fork(_become_supervisor, ends, requests), 0)
            except OSError as error:
                reply = REPLY.pack(0, error.errno)
            ends.close()
            requests.sendall(reply)
            _collect_supervisors(os.WNOHANG)
    _collect_supervisors(0)
    os._exit(0)
