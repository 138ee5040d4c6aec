"""Make a store, whole or not at all, and open one with suspicion."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path

from crossval.campaign.generation.plan import Case
from crossval.campaign.settings import Settings
from crossval.campaign.store import queries
from crossval.campaign.store.database import Store
from crossval.campaign.store.formats import APPLICATION_ID, FORMAT, schema, view_as_current
from crossval.campaign.store.rows import input_row, marks
from crossval.campaign.store.sharing import beside_readers, connect
from crossval.documents import CutShort, Hint, ResultDocument, SettledFinding, Start
from crossval.documents.conformance import conforms
from crossval.judging.verdicts import VERDICTS
from solvers.instance import InputError

FILE = "run.sqlite"
_WRITE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_BUSY")
_SIGNS_OF_DAMAGE = (sqlite3.Error, ValueError, TypeError, LookupError, AttributeError)
"""What a damaged store can cause in the code that reads it. A fault in that code can cause them too."""


def initialise(database: sqlite3.Connection, meta: dict[str, object]) -> None:
    """Begin a transaction that creates the tables of an empty store and fills the table `meta`. The caller commits."""
    database.execute("BEGIN")
    for statement in schema():
        database.execute(statement)
    database.executemany("INSERT INTO meta VALUES (?, ?)", [(key, json.dumps(value)) for key, value in meta.items()])


def create(folder: Path, settings: Settings, inputs: Iterable[Case]) -> None:
    """Make the store of a new run. It gets its name only once it is whole."""
    draft = folder / f".{FILE}.new"
    try:
        draft.write_bytes(b"")
        with contextlib.closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            initialise(database, {"settings": settings.to_json(), "starts": [], "finished": False})
            database.executemany("INSERT INTO inputs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", map(input_row, inputs))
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


def _checked_store(database: sqlite3.Connection, path: Path) -> Store:
    """The store in today's format, inside a read transaction, or an `InputError` if a quick check finds damage."""
    store = Store(database)
    database.execute("BEGIN")  # one view of a store that a run may be adding to
    _check_file(store, path)
    view_as_current(database, store.format)
    _check_rows(store, path)
    return store


def _is_undamaged(path: Path) -> bool:
    """Whether every record of the store can be read and has its type. It is slow, so it runs only after a failure."""
    with contextlib.suppress(*_SIGNS_OF_DAMAGE), connect(path, False) as database:
        store = _checked_store(database, path)
        for row in database.execute("SELECT number FROM inputs"):
            queries.input_case(store, row["number"])
        results = (
            each for solver in store.settings.solvers for each in queries.results_of(store, solver.name, VERDICTS)
        )
        return (
            conforms(list[Start | CutShort | Hint], [*store.starts, *store.cut_short, *store.hints.values()])
            and conforms(list[SettledFinding], list(queries.shrunk_findings(store).values()))
            and all(result.verdict == "agree" or conforms(ResultDocument, result.detail) for result in results)
        )
    return False


@contextlib.contextmanager
def open_store(folder: Path, write: bool = False) -> Iterator[Store]:
    """The store. A failure that is due to the file or the disk becomes an `InputError`; any other is passed on."""
    path = folder / FILE
    if not os.path.isfile(path):
        raise InputError(f"{folder} holds no run: there is no {FILE}")
    reading = True
    try:
        with contextlib.ExitStack() as stack:
            database = stack.enter_context(connect(path, write))
            store = _checked_store(database, path)
            if write:
                database.commit()
                reading = False
                stack.enter_context(beside_readers(database, path))
            yield store
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        if getattr(error, "sqlite_errorname", "").startswith(_WRITE_FAILURES):
            advice = "" if reading else "; what was finished is kept, and --resume goes on from there"
            raise InputError(f"cannot use {path}: {error}{advice}") from None
        if _is_undamaged(path):
            raise
        why = error if isinstance(error, sqlite3.Error) else f"a record cannot be read ({error!r:.100})"
        raise InputError(f"{path} is damaged: {why}") from None
