"""Use Linux's /proc to find out whether a user's program is still computing or is waiting for input.

On other systems, `activity` raises `OSError`.
"""

import contextlib
from enum import IntEnum
from pathlib import Path


class Activity(IntEnum):
    """What a process is doing. A larger value means that the process is more likely to print more output."""

    WAITING = 0
    MAYBE_WAITING = 1
    """The process appears to be waiting for input, but a timer or another of its threads could wake it."""
    WORKING = 2


def _blocked_in(thread: Path) -> str:
    """Return the name of the kernel function in which a thread is blocked. `thread` is the thread's folder in /proc.

    Return "" if the thread is running or will continue by itself, as after a timed sleep. Return "exit" for a zombie.
    """
    _, _, after_name = (thread / "stat").read_bytes().rpartition(b")")  # 12 (python3) S 1 …
    state = after_name.split()[0]
    if state == b"Z":
        return "exit"
    function = (thread / "wchan").read_text()
    # A thread that has just gone to sleep shows the function "0" for a while, so the state "S" alone does not prove
    # that it waits for input.
    if state in (b"R", b"D") or function in ("", "0") or "nanosleep" in function:
        return ""
    return function


def descendant_ids(pid: int) -> list[int]:
    """Return the process ids of all descendants of the process `pid`.

    Linux's lists of children in /proc are used if they exist. Otherwise psutil is used, which is slower because it
    scans every process.
    """
    if Path(f"/proc/{pid}/task/{pid}/children").exists():
        children: list[int] = []
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # it has just ended
            for thread in Path(f"/proc/{pid}/task").iterdir():
                with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                    children += map(int, (thread / "children").read_bytes().split())
        return children + [later for child in children for later in descendant_ids(child)]
    import psutil

    with contextlib.suppress(psutil.Error):
        return [child.pid for child in psutil.Process(pid).children(recursive=True)]
    return []


def _activity_of(pid: int) -> Activity:
    threads = []
    for thread in Path(f"/proc/{pid}/task").iterdir():
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # it has just ended
            threads.append(_blocked_in(thread))
    if not threads:
        raise FileNotFoundError
    # The name "" means that a thread is not blocked. Java's sleep, and timed waits in many other languages, appear as
    # waits on a futex, and will end without input.
    if "" in threads or all("futex" in function for function in threads):
        return Activity.WORKING
    if len(threads) > 1 or any("poll" in function or "select" in function for function in threads):
        return Activity.MAYBE_WAITING
    return Activity.WAITING


def activity(pid: int) -> Activity:
    """Return whether the process `pid` is working or waiting for input. Raise `OSError` if /proc cannot tell.

    The process's descendants are included, and the state of the most active process is returned.
    """
    found = _activity_of(pid)
    if found == Activity.WORKING:
        return found
    for child in descendant_ids(pid):
        with contextlib.suppress(OSError):
            found = max(found, _activity_of(child))
    return found
