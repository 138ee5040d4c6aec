"""Start a user's external program as a subprocess, write instances to its stdin and collect its output.

No shell is used. The time limit of an answer is normally enforced by the sandbox in which this code runs.
"""

import contextlib
import math
import os
import re
import selectors
import subprocess
import time
from itertools import filterfalse

from crossval.adapters.activity import Activity, activity
from crossval.adapters.exits import Crash, describe_exit, uncaught_exception
from crossval.limits import MAX_OUTPUT_BYTES
from crossval.selection.program import Program
from solvers.instance import Instance

# GAP and PARI/GP can report an error and still go on, or exit with status 0. So can Python and Java, in a thread.
_NAMED_ERROR = rb'Error,|Syntax error|Traceback|Exception in thread "(?!main")'
# PARI/GP writes "  ***   at top-level: 1/0" and "  *** _/_: impossible inverse". A banner has stars at both ends.
_PARI_ERROR = rb"  \*\*\*(?:   \S| \S+: )(?!.*\*\*\*\s*$)"
_PARI_CONTEXT = re.compile(rb"  \*\*\*   (?:at top-level|in (?:\w+ )?function|\[\.\.\.\] at|\^)")
"""A regular expression for the lines that PARI/GP prints before an error message to say where the error occurred."""
_STARRED_ERROR = rb"[ \t]*\*\*\*.*(?i:error|fail|exception|abort|overflow)"
_NO_WARNING = rb"(?![ \t]*\*\*\*.*Warning)"
_ERROR_REPORT = re.compile(
    rb"^%b(?:%b|%b|%b).*" % (_NO_WARNING, _NAMED_ERROR, _PARI_ERROR, _STARRED_ERROR), re.MULTILINE
)

_CHUNK_BYTES = 1 << 16
_KEPT_ERROR_BYTES = 1 << 17
"""The number of bytes that are kept from the end of a program's stderr.

Java prints up to 1,024 stack frames after an exception's name, and the name must still be in the kept part.
"""
_BLIND_SECONDS = 0.02
"""The number of seconds to wait for more output after a program has closed its answer with the line `end`.

The fixed wait is used only if the operating system does not show whether the program is still working.
"""
_LEAST_GRACE_SECONDS = 0.002


class Process:
    def __init__(self, program: Program, instance: Instance, seconds: float = math.inf) -> None:
        """Start `program`, with the numbers of `instance` substituted for any placeholders in its arguments.

        Once `seconds` have passed, any attempt to collect its output raises `TimeoutError`.
        """
        self.deadline = time.monotonic() + seconds
        self._program = program
        words = program.words_for(instance)
        pipe = subprocess.PIPE
        self._process = process = subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0)
        assert process.stdin is not None and process.stdout is not None and process.stderr is not None
        self.output = bytearray()
        self.errors = bytearray()
        self._stdin = process.stdin
        os.set_blocking(self._stdin.fileno(), False)
        self._unsent = b""
        self._selector = selectors.DefaultSelector()
        self._selector.register(process.stdout, selectors.EVENT_READ, self.output)
        self._selector.register(process.stderr, selectors.EVENT_READ, self.errors)
        self._patience = 2.0
        """The maximum number of seconds to wait for more output from a program that has answered but appears busy.

        Some programs never appear idle, so the value is divided by 4 each time that the wait runs out.
        """
        self._grace = 1.0
        """The number of seconds to wait for more output from a program that seems idle.

        A timer or a thread may still wake the program. The value shrinks by a third after each answer, so that a long
        run is not slowed down.
        """

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    @property
    def overflowing(self) -> bool:
        return len(self.output) > MAX_OUTPUT_BYTES

    @property
    def reported_an_error(self) -> bool:
        return bool(_ERROR_REPORT.search(self.errors))

    def send(self, instance: Instance) -> None:
        """Queue the text of `instance` for the program's stdin. `exchange` does the actual writing.

        Stdin is closed once the text is written, unless the program runs under `--keep-alive`.
        """
        self._unsent = self._program.input_for(instance).encode(errors="surrogateescape")

    def _write(self) -> None:
        if self._unsent:
            try:
                written = self._stdin.write(self._unsent) or 0
            except BrokenPipeError:
                written = len(self._unsent)
            self._unsent = self._unsent[written:]
        if not self._unsent and not self._program.keep_alive:
            self._stdin.close()

    def _shorten_errors(self) -> None:
        """Discard all but the last `_KEPT_ERROR_BYTES` of the collected stderr.

        The last error line of the discarded part is kept, so that a reported error is never lost.
        """
        error_lines = _ERROR_REPORT.findall(self.errors[:-_KEPT_ERROR_BYTES])
        self.errors[:-_KEPT_ERROR_BYTES] = error_lines[-1] + b"\n" if error_lines else b""

    def exchange(self, seconds: float = 0.05) -> bool:
        """Write queued input to the program without blocking, and collect output from its stdout and stderr.

        Wait up to `seconds` for output. Return False once no more output can come, because the program has exited or
        has closed both streams.
        """
        if time.monotonic() > self.deadline:
            raise TimeoutError
        self._write()
        if not self._selector.get_map():
            return False
        ended = not self.running
        ready = self._selector.select(0.001 if self._unsent else seconds)
        for key, _ in ready:
            if chunk := os.read(key.fd, _CHUNK_BYTES):
                key.data.extend(chunk)
            else:
                self._selector.unregister(key.fileobj)
        if len(self.errors) > 2 * _KEPT_ERROR_BYTES:
            self._shorten_errors()
        return bool(ready) or not ended  # after the exit, only a background child can keep the pipes open

    def drain(self) -> None:
        """Collect the stdout that the program has already printed, without waiting for more."""
        seen = -1
        while seen != len(self.output) and not self.overflowing:
            seen = len(self.output)
            self.exchange(0)

    def read_until_idle(self, instance: Instance) -> None:
        """Collect output until the program appears to be waiting for input, or until a short time limit has passed.

        All output up to that point belongs to the answer to `instance`. Raise `Crash` if the program has failed.
        """
        started = time.monotonic()
        while self.running and not self.overflowing:
            waited = time.monotonic() - started
            try:
                state = activity(self._process.pid)
            except (OSError, IndexError):
                state = Activity.WAITING if waited > _BLIND_SECONDS else Activity.WORKING
            if state == Activity.WAITING or (state == Activity.MAYBE_WAITING and waited > self._grace):
                break
            if waited > self._patience:
                self._patience = max(_BLIND_SECONDS, self._patience / 4)  # some programs never appear idle
                break
            # Inspecting many threads is slow. If the program seems to be waiting, sleep until output arrives or the
            # grace period ends.
            self.exchange(self._grace - waited if state == Activity.MAYBE_WAITING else 0.0002 + waited / 4)
        self._grace = max(_LEAST_GRACE_SECONDS, self._grace * 2 / 3)
        self.drain()
        self.require_success(instance, wait=False)

    def require_success(self, instance: Instance, wait: bool = True, allowed_status: int = 0) -> None:
        """Raise `Crash` if the program exited with a failure status, or printed an error message on stderr.

        A status of 0 or `allowed_status` is not a failure. If `wait` is true, first wait for the program to exit.
        `instance` is the instance that the program was working on.
        """
        seconds_left = None if self.deadline == math.inf else self.deadline - time.monotonic()
        status = self._process.wait(seconds_left) if wait else self._process.poll()
        error_lines = _ERROR_REPORT.findall(self.errors)
        errors = self.errors.decode(errors="replace")
        if status and status != allowed_status:
            trouble = describe_exit(status, bytes(self.errors or self.output[-_KEPT_ERROR_BYTES:]))
        elif error_lines:
            first_cause = next(filterfalse(_PARI_CONTEXT.match, error_lines), error_lines[-1])
            error_line = first_cause.decode(errors="replace").strip()[:200]
            trouble = f"reported an error: {uncaught_exception(errors) or error_line}"
        else:
            return
        raise Crash(trouble, status, errors, instance)

    def close(self) -> None:
        """Close the program's pipes. If the program is still running, first kill it and all its descendants.

        A surviving descendant could otherwise keep running while the next instance is being solved.
        """
        if self.running:
            import psutil

            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(self._process.pid).children(recursive=True):
                    with contextlib.suppress(psutil.Error):  # one that has already exited must not spare the others
                        child.kill()
            self._process.kill()
        self._selector.close()
        self._process.__exit__(None, None, None)
