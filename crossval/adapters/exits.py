"""How a process ended, in words."""

import re
import signal

_NO_ROOM_IN_PYTHON = r"MemoryError|index-sized integer|too large to convert to C ssize_t"  # and Java's OutOfMemoryError
_NO_ROOM_IN_NUMPY = r"array is too big|Maximum allowed (?:dimension|size)"
_NO_ROOM_IN_C = r"bad_alloc|out of memory|[Cc]annot allocate memory"
_NO_ROOM_IN_GAP_OR_PARI = r"pre-set memory limit|PARI stack overflows"
_NO_ROOM = re.compile(f"{_NO_ROOM_IN_PYTHON}|{_NO_ROOM_IN_NUMPY}|{_NO_ROOM_IN_C}|{_NO_ROOM_IN_GAP_OR_PARI}")
_NO_STACK = re.compile(r"RecursionError|StackOverflowError|Maximum call stack size|stack level too deep")


def _most_useful_line(output: bytes) -> str:
    """The last line; or, where Python has dumped its stack on a fatal signal, the innermost frame, which is first."""
    lines = [line.strip() for line in output.decode(errors="replace").splitlines() if line.strip()]
    if any(line.startswith("Fatal Python error") for line in lines):
        return next((line for line in lines if line.startswith('File "')), "")
    return lines[-1] if lines else ""


def describe_exit(code: int, output: bytes) -> str:
    """How a process ended, with the most useful line of what it last printed. A negative code is a signal."""
    ending = f"exited with status {code}" if code >= 0 else f"killed by signal {-code} ({signal.strsignal(-code)})"
    line = _most_useful_line(output)
    return f"{ending}: {line[:200]}" if line else ending


def is_out_of_memory(message: str) -> bool:
    """Whether Python, NumPy, C++, Java, GAP or PARI/GP says here that a table is too large for it.

    >>> is_out_of_memory("OverflowError: cannot fit 'int' into an index-sized integer")
    True
    """
    return bool(_NO_ROOM.search(message))


def is_out_of_stack(complaint: str) -> bool:
    """Whether Python, Java, Node or Ruby says here that a recursion went too deep."""
    return bool(_NO_STACK.search(complaint))
