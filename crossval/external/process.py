"""A user's program, started without a shell. The sandbox around it keeps the time."""

import contextlib
import os
import re
import selectors
import subprocess
import time
from pathlib import Path

from crossval.external.exits import describe_exit, is_out_of_memory
from crossval.external.function_result import Unreadable
from crossval.limits import MAX_OUTPUT_BYTES

__all__ = ["Process"]

# GAP and PARI/GP can report an error and still go on, or exit with status 0.
_COMPLAINT = re.compile(rb"^(?:Error,|Syntax error|Traceback|\s*\*\*\*(?!.*Warning)\s+\S).*", re.MULTILINE)


def _is_waiting(pid: int, look_inside: bool = True) -> bool:
    """Whether a process is blocked, and not by a sleep that will end. Only Linux shows that."""
    state = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[0]
    blocked_in = Path(f"/proc/{pid}/wchan").read_text()
    if state in b"RD" or "nanosleep" in blocked_in:
        return False
    if "pipe_read" in blocked_in or not look_inside:
        return True
    import psutil

    with contextlib.suppress(psutil.Error):
        return all(_is_waiting(child.pid, False) for child in psutil.Process(pid).children(recursive=True))
    return False


class Process:
    def __init__(self, words: list[str]) -> None:
        pipe = subprocess.PIPE
        self._process = process = subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0)
        assert process.stdin is not None and process.stdout is not None and process.stderr is not None
        self._stdin, self._unsent, self._last_input = process.stdin, b"", False
        os.set_blocking(self._stdin.fileno(), False)
        self.output, self.errors = bytearray(), bytearray()
        self._selector = selectors.DefaultSelector()
        self._selector.register(process.stdout, selectors.EVENT_READ, self.output)
        self._selector.register(process.stderr, selectors.EVENT_READ, self.errors)
        self._patience = 2.0

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    @property
    def overflowing(self) -> bool:
        return len(self.output) > MAX_OUTPUT_BYTES

    @property
    def complains(self) -> bool:
        return bool(_COMPLAINT.search(self.errors))

    def send(self, text: str, last: bool) -> None:
        self._unsent, self._last_input = text.encode(errors="surrogateescape"), last

    def exchange(self, seconds: float = 0.05) -> bool:
        """Write what it will take, and read what it has printed. False once nothing more can come."""
        try:
            self._unsent = self._unsent[self._stdin.write(self._unsent) or 0 :] if self._unsent else b""
        except BrokenPipeError:
            self._unsent = b""
        if self._last_input and not self._unsent:
            self._stdin.close()
        if not self._selector.get_map():
            return False
        ended = not self.running
        ready = self._selector.select(0.001 if self._unsent else seconds)
        for key, _ in ready:
            if chunk := os.read(key.fd, 1 << 16):
                key.data.extend(chunk)
            else:
                self._selector.unregister(key.fileobj)
        if len(self.errors) > 1 << 16:  # keep its end, and the last complaint before that
            self.errors[:-4096] = b"".join(line + b"\n" for line in _COMPLAINT.findall(self.errors[:-4096])[-1:])
        return bool(ready) or not ended  # after its end, only a child in the background can hold the pipes

    def drain(self) -> None:
        """Read what is there now."""
        seen = -1
        while seen != len(self.output) and not self.overflowing:
            seen = len(self.output)
            self.exchange(0)

    def settle(self) -> None:
        """Read on until it waits for more input. All that it prints until then belongs to the last instance."""
        deadline = time.monotonic() + self._patience
        while self.running and not self.overflowing:
            try:
                if _is_waiting(self._process.pid):
                    break
            except (OSError, IndexError):
                deadline = min(deadline, time.monotonic() + 0.02)
            if time.monotonic() > deadline:
                self._patience = max(0.02, self._patience / 4)  # some programs are never seen to rest
                break
            self.exchange(0.0002)
        self.drain()

    def require_success(self, wait: bool = True) -> None:
        code = self._process.wait() if wait else self._process.poll()
        complaints = _COMPLAINT.findall(self.errors)
        if code:
            trouble = describe_exit(code, bytes(self.errors or self.output[-4096:]))
        elif complaints:
            trouble = f"reported an error: {complaints[-1].decode(errors='replace').strip()[:200]}"
        else:
            return
        raise (MemoryError if is_out_of_memory(self.errors.decode(errors="replace")) else Unreadable)(trouble)

    def close(self) -> None:
        """With all that it started, which might else go on working beside its successor."""
        if self.running:
            import psutil

            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(self._process.pid).children(recursive=True):
                    child.kill()
            self._process.kill()
        self._selector.close()
        self._process.__exit__(None, None, None)
