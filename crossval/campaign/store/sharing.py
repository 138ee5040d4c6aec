"""Concurrent access to a run's folder: one run may write to it, and any number of processes may read it meanwhile."""

import contextlib
import fcntl
import os
import shutil
import sqlite3
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from solvers.instance import InputError

LOCK = ".lock"
_NETWORKED = ("nfs", "cifs", "smb", "afp", "afs", "lustre", "gpfs", "ceph", "beegfs", "gluster", "fuse", "9p", "webdav")


def _lock(folder: Path) -> int:
    """Lock the lock file in `folder` and return its file descriptor. Raise `InputError` if another run has the lock.

    The file is opened for writing, because NFS requires that for an exclusive lock. If the file system cannot lock at
    all, the function warns and continues.
    """
    while True:
        descriptor = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise InputError(f"another run is using {folder}") from None
        except OSError as error:
            warnings.warn(f"cannot lock {folder} ({error.strerror}); do not start a second run there", stacklevel=1)
        if os.fstat(descriptor).st_nlink > 0:  # otherwise the previous holder has just deleted the file, so try again
            return descriptor
        os.close(descriptor)


@contextlib.contextmanager
def claim_folder(folder: Path) -> Iterator[None]:
    """Create `folder` if necessary, and lock it against other runs for the duration of the `with` block.

    The operating system releases the lock when the process ends, even after a crash.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = _lock(folder)
    except FileExistsError:
        raise InputError(f"cannot write to {folder}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            (folder / LOCK).unlink()
        os.close(descriptor)


def retry_while_locked(write: Callable[[], object]) -> None:
    """Call `write`, and retry for as long as another process has the SQLite database locked.

    Each wait is short, so that Ctrl-C can interrupt the retries.
    """
    while True:
        try:
            write()
            return
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            warnings.warn("waiting for another program to release its lock on the run's database", stacklevel=1)
            time.sleep(0.05)


def _is_networked(path: Path) -> bool:
    import psutil

    real = path.resolve()
    mounts = [mount for mount in psutil.disk_partitions(all=True) if real.is_relative_to(mount.mountpoint)]
    if not mounts:
        return False
    # The file is on the deepest mount point above it. If two mounts share that point, the later one hides the earlier.
    deepest = max(reversed(mounts), key=lambda mount: len(mount.mountpoint))
    return deepest.fstype.startswith(_NETWORKED)


@contextlib.contextmanager
def write_ahead_logging(database: sqlite3.Connection, path: Path) -> Iterator[None]:
    """Switch `database` to SQLite's write-ahead log for the `with` block, so that readers cannot block the run.

    Afterwards the log is merged back, so that the store is a single file again. The log needs shared memory, so it is
    not used on a network file system. There the writer waits for the readers instead.
    """
    database.execute("PRAGMA busy_timeout = 2000")
    if not _is_networked(path):
        retry_while_locked(lambda: database.execute("PRAGMA journal_mode = WAL").fetchall())
    try:
        yield
    finally:
        # If a reader is still active, the log cannot be removed. The store is valid with the log, too.
        with contextlib.suppress(sqlite3.Error):
            database.execute("PRAGMA busy_timeout = 200")
            database.execute("PRAGMA journal_mode = DELETE").fetchall()


def _opened(path: Path) -> sqlite3.Connection:
    # SQLite opens a write-protected file read-only, and does not modify a store that needs no recovery.
    database = sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", timeout=60, uri=True)
    try:
        database.execute("PRAGMA schema_version").fetchall()
    except sqlite3.Error:
        database.close()
        raise
    return database


@contextlib.contextmanager
def connect(path: Path, write: bool) -> Iterator[sqlite3.Connection]:
    """Open an SQLite connection to the store at `path`, as a context manager.

    SQLite must recover a store that was not closed cleanly, and recovery writes to the file even when the caller only
    reads. If `write` is false and the file cannot be written, a temporary copy is recovered and opened instead.
    """
    with contextlib.ExitStack() as stack:
        try:
            database = _opened(path)
        except sqlite3.OperationalError as error:
            if write or not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                raise
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), path.name)
            for ending in ("", "-wal", "-journal"):
                with contextlib.suppress(FileNotFoundError):
                    shutil.copyfile(f"{path}{ending}", f"{copy}{ending}")
            database = _opened(copy)
        yield stack.enter_context(contextlib.closing(database))
