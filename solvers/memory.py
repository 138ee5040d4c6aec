"""Tell want of memory from a fault. Under `ulimit -v` it shows as any kind of error, at an import or a new thread."""

import resource

HEADROOM = 256 * 2**20
"""More than any of our libraries asks for as it is loaded."""


def limit() -> int | None:
    """The bytes that `ulimit -v` or `ulimit -d` allows each process, if either is set."""
    limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    return min(limits - {resource.RLIM_INFINITY}, default=None)


def _has_come_close(allowed: int) -> bool:
    """By the peak, since threads that filled the memory may have ended by now. Only Linux has it, or these limits."""
    try:
        with open("/proc/self/status", "rb") as status:
            kilobytes = sum(int(line.split()[1]) for line in status if line.startswith(b"VmPeak:"))
    except OSError:
        return False
    except MemoryError:
        return True
    stack_of_a_thread, _ = resource.getrlimit(resource.RLIMIT_STACK)
    return kilobytes * 1024 + max(HEADROOM, stack_of_a_thread) > allowed


def is_the_cause(error: BaseException) -> bool:
    """Whether it is a `MemoryError`, or struck a process that has come close to its limit."""
    if isinstance(error, MemoryError):
        return True
    allowed = limit()
    return allowed is not None and not isinstance(error, ModuleNotFoundError) and _has_come_close(allowed)


def raise_if_the_cause(error: BaseException) -> None:
    """For a handler that would otherwise blame a library, an engine or a file."""
    if is_the_cause(error):
        raise MemoryError(_last_line(error)) from None


def _last_line(error: BaseException) -> str:
    return str(error).strip().rpartition("\n")[2][-200:]


def in_words(error: BaseException) -> str:
    """It quotes the error, which might after all be a fault that only met a low limit."""
    return f"out of memory ({said})" if (said := _last_line(error)) else "out of memory"
