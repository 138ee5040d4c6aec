"""Whether a program is still at work or waits for input. Only Linux shows that; elsewhere this raises `OSError`."""

import contextlib
from enum import IntEnum
from pathlib import Path


class Activity(IntEnum):
    """In the order of how sure it is that more output may come."""

    WAITING = 0
    MAYBE_WAITING = 1
    """It waits for input, but a timer or another thread could wake it."""
    WORKING = 2


def _blocked_in(thread: Path) -> str:
    """The kernel function in which a thread waits; empty if it runs, or sleeps for a time that will end."""
    _, _, after_name = (thread / "stat").read_bytes().rpartition(b")")  # 12 (python3) S 1 …
    state = after_name.split()[0]
    if state == b"Z":
        return "exit"
    function = (thread / "wchan").read_text()
    # A thread that has just gone to sleep shows 0 for a while, so its state alone proves nothing.
    if state in (b"R", b"D") or function in ("", "0") or "nanosleep" in function:
        return ""
    return function


def descendant_ids(pid: int) -> list[int]:
    """Of all processes that descend from this one. The kernel's list is quick, where it has one; psutil reads all."""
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
    if "" in threads:  # one is not blocked
        return Activity.WORKING
    # A sleep in Java, and a wait with a time limit anywhere, is a wait on a lock to the kernel.
    if all("futex" in function for function in threads):
        return Activity.WORKING
    if len(threads) > 1 or any("poll" in function or "select" in function for function in threads):
        return Activity.MAYBE_WAITING
    return Activity.WAITING


def activity(pid: int) -> Activity:
    """The activity of a process or of one that it started, whichever is the busiest."""
    found = _activity_of(pid)
    if found == Activity.WORKING:
        return found
    for child in descendant_ids(pid):
        with contextlib.suppress(OSError):
            found = max(found, _activity_of(child))
    return found
