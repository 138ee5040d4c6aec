"""Run the command in a child process when memory is limited, so that the parent can report running out of memory.

A C library that cannot allocate memory aborts, or exits with code 1. For crossval, exit code 1 means that a solver gave
a wrong answer. Only a parent process can replace that code with code 2 and a clear message.
"""

import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

from crossval.cli.console import complain
from solvers import memory

PR_SET_PDEATHSIG = 1
_PASSED_ON = signal.SIGINT, signal.SIGTERM
_ENDED_IN_PYTHON = b"\0"


def _wait_for(child: int, pipe: int, limit: int) -> NoReturn:
    """Wait for the process `child` to end, and then exit with the same exit code.

    If the child was aborted or killed, it probably ran out of memory. In that case, say so and exit with code 2.
    `limit` is the memory limit in bytes, which the message quotes.
    """
    for number in _PASSED_ON:
        signal.signal(number, lambda number, _: os.kill(child, number))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _PASSED_ON)
    # The file descriptor `pipe` delivers whatever C libraries print on the child's stderr.
    with open(pipe, "rb") as stream:
        printed, ended_in_python, _ = stream.read().partition(_ENDED_IN_PYTHON)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    text = printed.decode(errors="replace")
    if code == 2 or (ended_in_python and code >= 0):
        sys.stderr.write(text)
        sys.exit(code)
    said = " ".join(text.split())[-200:] or (signal.strsignal(-code) if code < 0 else f"exit code {code}")
    sys.exit(complain(f"out of memory, it seems, under the limit of {limit // 2**20:,} MB ({said})", 2))


def _as_if_uncaught(report: Any) -> None:
    sys.excepthook(report.exc_type, report.exc_value, report.exc_traceback)


@contextlib.contextmanager
def watched_if_memory_is_limited() -> Iterator[None]:
    """Run the body of the `with` statement in a forked child process if a memory limit, such as `ulimit -v`, is set.

    The parent process waits for the child and then exits. If there is no limit, or the system is not Linux, the body
    runs in this process, because only Linux enforces such limits.
    """
    limit = memory.limit()
    if limit is None or sys.platform != "linux":
        yield
        return
    import ctypes
    import threading

    read_end, write_end = os.pipe()
    signal.pthread_sigmask(signal.SIG_BLOCK, _PASSED_ON)  # block the signals until the parent can forward them
    if child := os.fork():
        os.close(write_end)
        _wait_for(child, read_end, limit)
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)  # kill -9 on the parent must also end the child
    sys.stderr = open(os.dup(2), "w", buffering=1, errors="backslashreplace")  # noqa: SIM115
    os.dup2(write_end, 2)
    # Report a thread's exception as an uncaught one. If only that thread died, the others would wait for it forever.
    threading.excepthook = sys.unraisablehook = _as_if_uncaught
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _PASSED_ON)
        yield
    finally:
        os.write(write_end, _ENDED_IN_PYTHON)
