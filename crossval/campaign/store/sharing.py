"""One run writes to a folder, and any number of readers look on without ever stopping it."""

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
    """Take the folder's lock, and return its descriptor. The file is opened for writing, as NFS demands of a lock."""
    while True:
        descriptor = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise InputError(f"another run is using {folder}") from None
        except OSError as error:
            warnings.warn(f"cannot lock {folder} ({error.strerror}); start no second run in it", stacklevel=1)
        if os.fstat(descriptor).st_nlink > 0:  # else its last holder removed it just now
            return descriptor
        os.close(descriptor)


@contextlib.contextmanager
def claim_folder(folder: Path) -> Iterator[None]:
    """Make the folder and hold it against other runs. The lock dies with the process, however that ends."""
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


def patiently(write: Callable[[], object]) -> None:
    """Do the write, and retry for as long as someone else holds the file. Short waits leave room for Ctrl-C."""
    while True:
        try:
            write()
            return
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            warnings.warn("waiting for another program to let go of the store", stacklevel=1)
            time.sleep(0.05)


def _is_networked(path: Path) -> bool:
    import psutil

    real = path.resolve()
    mounts = [mount for mount in psutil.disk_partitions(all=True) if real.is_relative_to(mount.mountpoint)]
    if not mounts:
        return False
    # The deepest mount holds the file. Of two on one folder, the later hides the earlier.
    deepest = max(reversed(mounts), key=lambda mount: len(mount.mountpoint))
    return deepest.fstype.startswith(_NETWORKED)


@contextlib.contextmanager
def beside_readers(database: sqlite3.Connection, path: Path) -> Iterator[None]:
    """Write through SQLite's write-ahead log, so that no reader holds up the run. Afterwards it is one file.

    The log needs memory that all readers share, so on a network file system the writer waits its turn instead.
    """
    database.execute("PRAGMA busy_timeout = 2000")
    if not _is_networked(path):
        patiently(lambda: database.execute("PRAGMA journal_mode = WAL").fetchall())
    try:
        yield
    finally:
        with contextlib.suppress(sqlite3.Error):  # with a reader still at work, the log stays, and is as good
            database.execute("PRAGMA busy_timeout = 200")
            database.execute("PRAGMA journal_mode = DELETE").fetchall()


def _opened(path: Path, mode: str) -> sqlite3.Connection:
    database = sqlite3.connect(f"{path.absolute().as_uri()}?mode={mode}", timeout=60, uri=True)
    try:
        database.execute("PRAGMA schema_version").fetchall()
    except sqlite3.Error:
        database.close()
        raise
    return database


@contextlib.contextmanager
def connect(path: Path, write: bool) -> Iterator[sqlite3.Connection]:
    """A connection to the store.

    A store that was not closed in order has to be recovered, even by a reader. Where it may not write, on a copy.
    """
    with contextlib.ExitStack() as stack:
        try:
            database = _opened(path, "rw")  # SQLite falls back to reading, and changes nothing in a sound store
        except sqlite3.OperationalError as error:
            if write or not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                raise
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), path.name)
            for ending in ("", "-wal", "-journal"):
                with contextlib.suppress(FileNotFoundError):
                    shutil.copyfile(f"{path}{ending}", f"{copy}{ending}")
            database = _opened(copy, "rw")
        yield stack.enter_context(contextlib.closing(database))
