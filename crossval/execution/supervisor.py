"""The code of the three kinds of process behind a sandbox: the fork server, a supervisor and a worker.

A sandbox runs solvers outside crossval's main process. The fork server forks one supervisor for each sandbox, and the
supervisor forks the worker.

The fork server imports crossval once for a job, so that a sandbox starts in milliseconds. It runs no solver, so every
sandbox begins in the same clean state.

A supervisor runs no solver either, so it stays responsive whatever its worker does. It waits for end-of-file on its
lifeline, a pipe that closes when crossval closes the sandbox or dies, even by kill -9. The supervisor then kills all
its descendants, and reports the worker's exit code, last note and last output.

A worker executes the function calls that crossval sends.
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
"""The number of bytes that are kept from the end of a worker's output, to explain a crash.

When a library aborts, Python prints a traceback of every thread after the library's message. The kept output must be
long enough to contain both.
"""
PR_SET_CHILD_SUBREAPER = 36
STDOUT, STDERR = 1, 2

REPLY = struct.Struct("ii")
"""The binary format of the fork server's reply to a request for a new sandbox.

The reply is (the supervisor's process id, 0) on success, and (0, errno) if the fork failed.
"""

NOTE_BYTES = 256
_note: mmap.mmap
"""The shared memory in which a worker leaves a short text, such as the name of the solver that is running.

The worker's supervisor can still read the text after the worker has died. Each sandbox has its own such memory.
"""


def leave_note(text: str) -> None:
    """Store one line of `text` that crossval's main process will receive if this worker process dies or is killed.

    The text replaces any earlier note, and must fit in `NOTE_BYTES`. Call this function only in a worker.
    """
    _note[:] = text.encode().ljust(NOTE_BYTES)


class Ends(NamedTuple):
    """The file descriptors at one end of the three connections between crossval's main process and a sandbox.

    `calls` is a socket that carries function calls and their results. `lifeline` is a pipe that crossval closes to end
    the sandbox. `report` is a pipe that carries the worker's exit code and last output back to crossval when the
    sandbox ends.
    """

    calls: int
    lifeline: int
    report: int

    def close(self) -> None:
        for descriptor in self:
            os.close(descriptor)


def _fork(become: Callable[..., None], *arguments: object) -> int:
    """Fork a child process that calls `become(*arguments)`, and return the child's process id.

    The child always exits after that call, even if the call raises.
    """
    child = os.fork()
    if child == 0:
        try:
            become(*arguments)
        finally:
            os._exit(0)
    return child


def _serve(connection: Connection) -> None:
    """Execute each pickled request (function, arguments) from `connection` and send a reply, until end-of-file.

    The reply is (True, result) on success, and (False, (description, traceback)) if the function raised. The traceback
    is "" for `MemoryError` and `OSError`, which marks them as problems of the machine and not as bugs.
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
        if os.getpid() != worker:  # a solver forked, and its child process has returned here too
            return
        connection.send_bytes(reply)


def _become_worker(ends: Ends, output: int, scratch: str) -> None:
    """Set up this forked process as a worker, and then execute the function calls that crossval sends.

    The worker gets its own process group. Its stdout and stderr go to the file descriptor `output`, and its temporary
    files go to the folder `scratch`.
    """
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
    """Kill the process `worker` and all its descendants, and return the worker's exit code.

    The worker's process group is killed first, and then any descendants that have left that group.
    """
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
    """Fork a worker, and kill it when crossval closes the pipe `ends.lifeline`.

    Return the worker's exit code and the last part of its combined stdout and stderr.
    """
    # Orphaned descendants are then re-parented to the supervisor, so that even a daemon can be found and killed.
    if sys.platform == "linux":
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
    """Run this forked process as the supervisor of a new sandbox, until crossval closes the sandbox.

    Finally write a report to `ends.report`. Its first line has the worker's exit code and the last text that the worker
    passed to `leave_note`. The rest is the worker's last output.
    """
    global _note
    _note = mmap.mmap(-1, NOTE_BYTES)
    leave_note("")
    requests.close()
    os.setsid()
    # Release the fork server's output pipe, because crossval reads that pipe until end-of-file when the fork server
    # ends.
    for stream in (STDOUT, STDERR):
        os.dup2(ends.report, stream)
    try:
        code, tail = _supervise(ends)
    except Exception:
        code, tail = 1, traceback.format_exc().encode()
    os.write(ends.report, b"%d %b\n%b" % (code, _note[:], tail))


def _collect_supervisors(options: int) -> None:
    """Reap the fork server's child processes, which are the supervisors.

    With `options` = 0, wait until all of them have ended. With `os.WNOHANG`, reap only those that have already ended.
    """
    with contextlib.suppress(ChildProcessError):
        ended = None
        while ended != 0:
            ended, _ = os.waitpid(-1, options)


def run_fork_server(descriptor: int, modules: Sequence[str]) -> None:
    """Run the fork server's main loop: import `modules`, and then fork a new sandbox for each request.

    Requests arrive on the Unix socket `descriptor`. Each request is one byte, sent with the three file descriptors that
    the new sandbox uses to talk to crossval. The process exits once the socket is closed and all sandboxes have ended.
    """
    # A job scheduler such as Slurm sends SIGTERM to every process of a job, but the supervisors must outlive crossval
    # to clean up.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    for module in modules:
        import_module(module)
    gc.freeze()  # otherwise each worker's first garbage collection would copy every memory page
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
