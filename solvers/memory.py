"""Decide whether an exception was caused by a lack of memory rather than by a bug.

Under `ulimit -v`, a lack of memory can appear as any type of exception, for example during an import or at the start of
a thread.
"""

import resource

HEADROOM = 256 * 2**20
"""The margin, in bytes, within which a process counts as close to its memory limit.

Once a process has come that close to the limit, an exception in it is blamed on a lack of memory. The margin is larger
than the memory that any of crossval's dependencies allocates while it is imported.
"""


def limit() -> int | None:
    """Return the lower of the memory limits `ulimit -v` and `ulimit -d` in bytes, or None if neither is set."""
    limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    return min(limits - {resource.RLIM_INFINITY}, default=None)


def _has_come_close(allowed: int) -> bool:
    """Return whether this process's peak virtual memory has come close to the limit of `allowed` bytes.

    The peak matters more than the current use, because the threads that filled the memory may already have ended. Only
    Linux reports the peak and enforces such limits, so the result is False on other systems.
    """
    try:
        with open("/proc/self/status", "rb") as status:
            kilobytes = sum(int(line.split()[1]) for line in status if line.startswith(b"VmPeak:"))
    except OSError:
        return False
    except MemoryError:
        return True
    # "Close" means within `HEADROOM` bytes, or within the size of one thread's stack if that is larger.
    stack_of_a_thread, _ = resource.getrlimit(resource.RLIMIT_STACK)
    return kilobytes * 1024 + max(HEADROOM, stack_of_a_thread) > allowed


def is_the_cause(error: BaseException) -> bool:
    """Return whether `error` was probably caused by a lack of memory.

    A lack of memory does not always raise `MemoryError`. Other exceptions therefore count too, if this process has come
    close to its memory limit.
    """
    if isinstance(error, MemoryError):
        return True
    allowed = limit()
    # A module that is not installed is missing however much memory is free.
    return allowed is not None and not isinstance(error, ModuleNotFoundError) and _has_come_close(allowed)


def raise_if_the_cause(error: BaseException) -> None:
    """Raise `MemoryError` if `error` was probably caused by a lack of memory, and otherwise do nothing.

    Call this function first in an exception handler that would otherwise blame a library, an engine or a file.
    """
    if is_the_cause(error):
        raise MemoryError(_last_line(error)) from None


def _last_line(error: BaseException) -> str:
    return str(error).strip().rpartition("\n")[2][-200:]


def in_words(error: BaseException) -> str:
    """Return the message "out of memory" for the user, followed by the last line of `error` in parentheses.

    The error is quoted because the diagnosis may be wrong: a real bug can also occur while memory is nearly full.
    """
    return f"out of memory ({said})" if (said := _last_line(error)) else "out of memory"
