"""How a process ended, in words."""

import re
import signal

__all__ = ["describe_exit", "is_out_of_memory"]

_NO_ROOM = re.compile(
    r"MemoryError|index-sized integer|too large to convert to C ssize_t|array is too big"
    r"|Maximum allowed (?:dimension|size)|bad_alloc|out of memory|pre-set memory limit"
    r"|PARI stack overflows|[Cc]annot allocate memory"
)


def describe_exit(code: int, output: bytes) -> str:
    """How a process ended, with the most telling line of what it last printed."""
    ending = f"exited with status {code}" if code >= 0 else f"killed by signal {-code} ({signal.strsignal(-code)})"
    lines = [line.strip() for line in output.decode(errors="replace").splitlines() if line.strip()]
    if any(line.startswith("Fatal Python error") for line in lines):
        lines = [line for line in lines if line.startswith('File "')][:1]
    return f"{ending}: {lines[-1][:200]}" if lines else ending


def is_out_of_memory(message: str) -> bool:
    """How Python, NumPy, C++, Java, GAP and PARI/GP say that a table is too large for them.

    >>> is_out_of_memory("OverflowError: cannot fit 'int' into an index-sized integer")
    True
    """
    return bool(_NO_ROOM.search(message))
