"""Under a limit on memory the command works in a child, and its first process only waits.

A library in C that gets no memory aborts, or exits with 1, which from us would say that a solver broke its promise.
Only another process can put that right.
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
    """Exit as the child does, unless it was ended from within a library. The pipe has what libraries print."""
    for number in _PASSED_ON:
        signal.signal(number, lambda number, _: os.kill(child, number))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _PASSED_ON)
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
    """Only Linux enforces these limits."""
    limit = memory.limit()
    if limit is None or sys.platform != "linux":
        yield
        return
    import ctypes
    import threading

    ours, theirs = os.pipe()
    signal.pthread_sigmask(signal.SIG_BLOCK, _PASSED_ON)  # until they can be passed on
    if child := os.fork():
        os.close(theirs)
        _wait_for(child, ours, limit)
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)  # so that kill -9 still ends the work
    sys.stderr = open(os.dup(2), "w", buffering=1, errors="backslashreplace")  # noqa: SIM115
    os.dup2(theirs, 2)
    # A thread that died alone would leave the others waiting for it.
    threading.excepthook = sys.unraisablehook = _as_if_uncaught
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _PASSED_ON)
        yield
    finally:
        os.write(theirs, _ENDED_IN_PYTHON)
