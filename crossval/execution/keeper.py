"""The far side of a sandbox: a server that makes calls, and a keeper that outlives it to clean up.

The keeper runs no solver, so it stays responsive whatever the server does. It waits for the end of its
standard input, which comes when crossval closes the sandbox or dies, even by kill -9. It then kills all
that descends from it, and prints the server's exit status and last output.
"""

import contextlib
import faulthandler
import os
import select
import shutil
import signal
import sys
import tempfile
from multiprocessing.connection import Connection

__all__ = ["main"]

TAIL_BYTES = 4096
PR_SET_CHILD_SUBREAPER = 36


def _serve(connection: Connection) -> None:
    faulthandler.enable()
    server = os.getpid()
    while True:
        try:
            function, arguments = connection.recv()
        except EOFError:
            return
        try:
            reply = True, function(*arguments)
        except Exception as error:
            reply = False, f"{type(error).__name__}: {error}"
        if os.getpid() != server:  # a solver forked, and its copy came back too
            return
        connection.send(reply)


def _kill_all(server: int) -> int:
    """Kill the server's process group, then whatever left that group. Returns the server's exit code."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(server, signal.SIGKILL)
    os.kill(server, signal.SIGKILL)
    code = os.waitstatus_to_exitcode(os.waitpid(server, 0)[1])
    with contextlib.suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                import psutil

                for stray in psutil.Process().children(recursive=True):
                    with contextlib.suppress(psutil.NoSuchProcess):
                        stray.kill()
    return code


def main(descriptor: int) -> None:
    if sys.platform == "linux":
        import ctypes

        # Orphans come to the keeper, so that even a daemon can be found.
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    scratch = tempfile.mkdtemp(prefix="crossval-")
    noise, noise_in = os.pipe()
    server = os.fork()
    if server == 0:
        try:
            os.setpgid(0, 0)
            os.set_inheritable(descriptor, False)
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            os.dup2(noise_in, 1)
            os.dup2(noise_in, 2)
            tempfile.tempdir = scratch
            os.environ.update(
                dict.fromkeys(("TMPDIR", "TMP", "TEMP"), scratch)
            )  # libraries differ in which they prefer
            _serve(Connection(descriptor))
        finally:
            os._exit(0)

    os.close(descriptor)
    # A batch system signals every process of a job; the keeper must last until crossval has gone.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    tail = b""
    while 0 not in select.select([0, noise], [], [])[0]:
        tail = (tail + os.read(noise, 65536))[-TAIL_BYTES:]
    code = _kill_all(server)
    if select.select([noise], [], [], 0)[0]:
        tail = (tail + os.read(noise, 65536))[-TAIL_BYTES:]
    shutil.rmtree(scratch, ignore_errors=True)
    with contextlib.suppress(BrokenPipeError):
        os.write(1, b"%d\n%b" % (code, tail))
    os._exit(0)
