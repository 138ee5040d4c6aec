"""Make a store, whole or not at all, and open one with suspicion."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path

from crossval.campaign.generation.plan import Case
from crossval.campaign.settings import Settings
from crossval.campaign.store.database import Store
from crossval.campaign.store.formats import APPLICATION_ID, FORMAT, schema, view_as_current
from crossval.campaign.store.rows import input_row, marks
from crossval.campaign.store.sharing import beside_readers, connect
from crossval.judging.verdicts import VERDICTS
from solvers.instance import InputError

FILE = "run.sqlite"
_WRITE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_BUSY")


def create(folder: Path, settings: Settings, inputs: Iterable[Case]) -> None:
    """Make the store of a new run. It gets its name only once it is whole."""
    draft = folder / f".{FILE}.new"
    try:
        draft.write_bytes(b"")
        with contextlib.closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            database.execute("BEGIN")
            for statement in schema():
                database.execute(statement)
            database.executemany("INSERT INTO inputs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", map(input_row, inputs))
            meta = {"settings": settings.to_json(), "starts": [], "finished": False}
            for key, value in meta.items():
                database.execute("INSERT INTO meta VALUES (?, ?)", [key, json.dumps(value)])
            database.commit()
        draft.replace(folder / FILE)
    except (OSError, sqlite3.Error) as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise InputError(f"cannot write to {folder}: {getattr(error, 'strerror', error)}") from None


def _check_file(store: Store, path: Path) -> None:
    """Refuse a file that is no store, has a newer format, or is damaged as a database."""
    if store.format > FORMAT:
        raise InputError(f"{path} has the newer format {store.format}; this crossval reads up to format {FORMAT}")
    (application,) = store.database.execute("PRAGMA application_id").fetchone()
    if store.format < 1 or application != APPLICATION_ID:
        raise InputError(f"{path} is not a crossval store")
    (state,) = store.database.execute("PRAGMA quick_check(1)").fetchone()
    if state != "ok":
        raise InputError(f"{path} is damaged: {' '.join(state.split())}")


def _check_rows(store: Store, path: Path) -> None:
    """Refuse a store that holds an unknown verdict, or has lost rows."""
    verdicts = {row["verdict"] for row in store.database.execute("SELECT DISTINCT verdict FROM results")}
    if strange := verdicts.difference(VERDICTS):
        raise InputError(f"{path} is damaged: it holds the verdict {min(strange)!r:.40}")
    names = [solver.name for solver in store.settings.solvers]
    instances = store.instances
    (results,) = store.database.execute(
        f"SELECT count(*) FROM results WHERE solver IN ({marks(names)})", names
    ).fetchone()
    lacks_results = results != instances * len(names)
    lacks_instances = store.is_finished and instances != store.instances_at_finish
    if lacks_results or lacks_instances:
        raise InputError(f"{path} is damaged: some of its rows are gone")


@contextlib.contextmanager
def open_store(folder: Path, write: bool = False) -> Iterator[Store]:
    """The store, with every way in which it can fail turned into an `InputError`."""
    path = folder / FILE
    if not os.path.isfile(path):
        raise InputError(f"{folder} holds no run: there is no {FILE}")
    reading = True
    try:
        with contextlib.ExitStack() as stack:
            database = stack.enter_context(connect(path, write))
            store = Store(database)
            database.execute("BEGIN")  # one view of a store that a run may be adding to
            _check_file(store, path)
            view_as_current(database, store.format)
            _check_rows(store, path)
            if write:
                database.commit()
                reading = False
                stack.enter_context(beside_readers(database, path))
            yield store
    except InputError:
        raise
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "").startswith(_WRITE_FAILURES):
            advice = "" if reading else "; what was finished is kept, and --resume goes on from there"
            raise InputError(f"cannot use {path}: {error}{advice}") from None
        raise InputError(f"{path} is damaged: {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        if not reading:
            raise
        raise InputError(f"{path} is damaged: a record cannot be read ({error!r:.100})") from None
