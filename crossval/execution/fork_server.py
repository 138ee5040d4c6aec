"""crossval's handle on the process that sandboxes are forked from. `supervisor.py` is the code of that process."""

import contextlib
import os
import socket
import subprocess
import sys
from collections.abc import Sequence

from crossval.adapters.exits import describe_exit
from crossval.execution.supervisor import REPLY, Ends

PATIENCE_SECONDS = 10.0

# Nothing that imports make is garbage, so the collector rests until they are done.
_START = """\
import gc, sys
gc.disable()
_, descriptor, modules, *sys.path = sys.argv
del sys.argv[1:]
from crossval.execution.supervisor import run_fork_server
run_fork_server(int(descriptor), modules.split())
"""


class ForkServer:
    """Starts sandboxes, for one thread at a time. Its process begins on first use, and again after `close`."""

    def __init__(self, modules: Sequence[str] = ("crossval.execution.in_sandbox",)) -> None:
        self._modules = modules
        self._process: subprocess.Popen[bytes] | None = None

    def _start(self) -> None:
        self._requests, theirs = socket.socketpair()
        path = map(str, sys.path)
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), " ".join(self._modules), *path],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # Ctrl-C is for crossval, which decides what to stop
            )

    def _request(self, ends: Ends) -> bytes:
        """The reply; empty if the fork server has died."""
        if self._process is None:
            self._start()
        try:
            socket.send_fds(self._requests, [b"+"], ends)
            return self._requests.recv(REPLY.size, socket.MSG_WAITALL)
        except ConnectionError:
            return b""

    def start_supervisor(self, ends: Ends) -> int:
        """Start a sandbox with these ends, and return its supervisor's process id.

        A failure is an `OSError`: it is the machine's, and must not become a solver's verdict.
        """
        reply = self._request(ends)
        if not reply:  # something may have killed it since the last request
            self.close()
            reply = self._request(ends)
        if not reply:
            raise OSError(f"cannot start a sandbox: Python {self.close()}")
        supervisor, error_number = REPLY.unpack(reply)
        if error_number:
            raise OSError(error_number, f"cannot start a sandbox: {os.strerror(error_number)}")
        return int(supervisor)

    def close(self) -> str:
        """End the process, which waits for its supervisors, and say how it ended."""
        if self._process is None:
            return "closed"
        process, self._process = self._process, None
        with self._requests, contextlib.suppress(OSError):
            self._requests.shutdown(socket.SHUT_RDWR)  # closing is not enough if the user's program has forked
        try:
            output, _ = process.communicate(timeout=PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:  # a sandbox is still open; its supervisor will end it when crossval has gone
            process.kill()
            output, _ = process.communicate()
        return describe_exit(process.returncode, output)
