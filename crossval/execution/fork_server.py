"""Start and control the fork server, the helper process from which sandboxes (processes for solvers) are forked.

The code that runs inside the fork server is in `supervisor.py`.
"""

import contextlib
import os
import socket
import subprocess
import sys
from collections.abc import Sequence

from crossval.adapters.exits import describe_exit
from crossval.execution.supervisor import REPLY, Ends

PATIENCE_SECONDS = 10.0

# Imports create almost no garbage, so the garbage collector is turned off until they are done.
_START = """\
import gc, sys
gc.disable()
_, descriptor, modules, *sys.path = sys.argv
del sys.argv[1:]
from crossval.execution.supervisor import run_fork_server
run_fork_server(int(descriptor), modules.split())
"""


class ForkServer:
    """A handle on the fork server, a process that imports crossval once and then forks a new sandbox on request.

    The process starts on first use, and starts again if it is used after `close`. This class is not thread-safe.
    """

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
                start_new_session=True,  # only the main process gets Ctrl-C, and it decides what to stop
            )

    def _request(self, ends: Ends) -> bytes:
        """Ask the fork server to start a sandbox that uses the file descriptors `ends`, and return its raw reply.

        The reply is empty if the fork server has died.
        """
        if self._process is None:
            self._start()
        try:
            socket.send_fds(self._requests, [b"+"], ends)
            return self._requests.recv(REPLY.size, socket.MSG_WAITALL)
        except ConnectionError:
            return b""

    def start_supervisor(self, ends: Ends) -> int:
        """Start a sandbox that uses the file descriptors `ends`, and return the id of its supervisor process.

        Raise `OSError` if the sandbox cannot be started. That is a problem of the machine, and must not be reported as
        a solver's failure.
        """
        reply = self._request(ends)
        if not reply:  # the fork server may have been killed since the last request
            self.close()
            reply = self._request(ends)
        if not reply:
            raise OSError(f"cannot start a sandbox: Python {self.close()}")
        supervisor, error_number = REPLY.unpack(reply)
        if error_number:
            raise OSError(error_number, f"cannot start a sandbox: {os.strerror(error_number)}")
        return int(supervisor)

    def close(self) -> str:
        """Stop the fork server, and return a description of how it exited, such as "exited with status 0".

        The fork server first waits for its sandboxes to end. It is killed if that takes more than `PATIENCE_SECONDS`.
        """
        if self._process is None:
            return "closed"
        process, self._process = self._process, None
        with self._requests, contextlib.suppress(OSError):
            self._requests.shutdown(socket.SHUT_RDWR)  # closing is not enough if the user's program has forked
        try:
            output, _ = process.communicate(timeout=PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:  # A sandbox is still open. Its supervisor will end it when crossval exits.
            process.kill()
            output, _ = process.communicate()
        return describe_exit(process.returncode, output)
