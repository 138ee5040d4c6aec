"""Run a user's program on one instance, without a shell. The sandbox around this call keeps the time."""

import contextlib
import os
import re
import selectors
import shlex
import subprocess
from collections.abc import Sequence

from crossval.external.exits import describe_exit
from crossval.external.function_result import Unreadable
from crossval.external.program_output import read_output
from crossval.limits import MAX_JUDGED, MAX_OUTPUT_BYTES
from solvers.instance import Instance
from solvers.interface import Answer

__all__ = ["run_command"]

_PLACE = re.compile(r"\{([pqln])\}")
# GAP and PARI/GP can report an error and still exit with status 0.
_COMPLAINT = re.compile(rb"^(?:Error,|Syntax error|Traceback|\s*\*\*\*(?!.*Warning)\s+\S).*", re.MULTILINE)


def _collect(process: subprocess.Popen[bytes]) -> tuple[bytearray, bytearray]:
    """Standard output up to just past the limit, and the end of standard error with its last complaint."""
    assert process.stdout is not None and process.stderr is not None
    output, errors = bytearray(), bytearray()
    with selectors.DefaultSelector() as selector:
        selector.register(process.stdout, selectors.EVENT_READ, output)
        selector.register(process.stderr, selectors.EVENT_READ, errors)
        while selector.get_map() and len(output) <= MAX_OUTPUT_BYTES:
            ended = process.poll() is not None
            ready = selector.select(0.05)
            if ended and not ready:  # a child in the background holds the pipes
                break
            for key, _ in ready:
                if chunk := os.read(key.fd, 1 << 16):
                    key.data.extend(chunk)
                else:
                    selector.unregister(key.fileobj)
            if len(errors) > 1 << 16:
                errors[:-4096] = b"".join(line + b"\n" for line in _COMPLAINT.findall(errors[:-4096])[-1:])
    return output, errors


def run_command(command: str, instance: Instance, most: int, ignore: Sequence[str] = ()) -> Answer:
    """{p}, {q}, {l} and {n} are filled in. A command with none of them gets `p q l n` on standard input."""
    values = instance._asdict()
    words = [_PLACE.sub(lambda place: str(values[place[1]]), word) for word in shlex.split(command)]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        assert process.stdin is not None
        with contextlib.suppress(BrokenPipeError), process.stdin:
            if not _PLACE.search(command):
                process.stdin.write(" ".join(map(str, instance)).encode() + b"\n")
        output, errors = _collect(process)
        if len(output) > MAX_OUTPUT_BYTES:
            process.kill()
            excess = f"printed more than the limit of {MAX_OUTPUT_BYTES // 2**20} MB"
            if most > MAX_JUDGED:  # a list so long may be right, so its start is judged
                start = output[: max(output.rfind(b"\n"), 0) or None].decode(errors="replace")
                return read_output(start, instance, most, ignore, excess)
            raise Unreadable(excess)
    if process.returncode:
        raise Unreadable(describe_exit(process.returncode, bytes(errors or output[-4096:])))
    if complaints := _COMPLAINT.findall(errors):
        raise Unreadable(f"reported an error: {complaints[-1].decode(errors='replace').strip()[:200]}")
    return read_output(output.decode(errors="replace"), instance, most, ignore)
