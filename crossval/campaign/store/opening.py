"""Create a run's store atomically, and open an existing store with checks for damage."""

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
from crossval.campaign.store.sharing import connect, write_ahead_logging
from crossval.documents import CutShort, Hint, ResultDocument, SettledFinding, Start
from crossval.documents.conformance import conforms
from crossval.judging.verdicts import VERDICTS
from solvers.instance import InputError

FILE = "run.sqlite"
_WRITE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_BUSY")
_SIGNS_OF_DAMAGE = (sqlite3.Error, ValueError, TypeError, LookupError, AttributeError)
"""The exception types that reading a damaged store can raise.

A bug in crossval can raise them too, so the store is checked before it is reported as damaged.
"""


def _initialise(database: sqlite3.Connection, meta: dict[str, object]) -> None:
    """Create the tables of an empty store in `database`, and write the items of `meta` to the table `meta`.

    The function begins a transaction, which the caller must commit.
    """
    database.execute("BEGIN")
    for statement in schema():
        database.execute(statement)
    database.executemany("INSERT INTO meta VALUES (?, ?)", [(key, json.dumps(value)) for key, value in meta.items()])


@contextlib.contextmanager
def store_in_memory(settings: Settings) -> Iterator[Store]:
    """Yield an empty in-memory store, which lets `assert_solver` carry out a run without writing any file."""
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        _initialise(database, {"starts": []})
        database.commit()
        store = Store(database)
        store.settings = settings
        yield store


def create(folder: Path, settings: Settings, inputs: Iterable[Case]) -> None:
    """Create the store of a new run in `folder`, with its settings and any instances read from an input file.

    The file is written under a temporary name and renamed when complete. Raise `InputError` if it cannot be written.
    """
    draft = folder / f".{FILE}.new"
    try:
        draft.write_bytes(b"")
        with contextlib.closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            _initialise(database, {"settings": settings.to_json(), "starts": [], "finished": False})
            database.executemany("INSERT INTO inputs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", map(input_row, inputs))
            database.commit()
        draft.replace(folder / FILE)
    except (OSError, sqlite3.Error) as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise InputError(f"cannot write to {folder}: {getattr(error, 'strerror', error)}") from None


def _check_file(store: Store, path: Path) -> None:
    """Raise `InputError` if the file is not a crossval store, has a newer format, or is a corrupt database."""
    if store.format > FORMAT:
        raise InputError(f"{path} has the newer format {store.format}; this crossval reads up to format {FORMAT}")
    if store.format < 1 or store.scalar("PRAGMA application_id") != APPLICATION_ID:
        raise InputError(f"{path} is not a crossval store")
    state = store.scalar("PRAGMA quick_check(1)")
    if state != "ok":
        raise InputError(f"{path} is damaged: {' '.join(state.split())}")


def _check_rows(store: Store, path: Path) -> None:
    """Raise `InputError` if the store contains an unknown verdict, or has lost results or instances."""
    verdicts = {row["verdict"] for row in store.database.execute("SELECT DISTINCT verdict FROM results")}
    if strange := verdicts.difference(VERDICTS):
        raise InputError(f"{path} is damaged: it contains the unknown verdict {min(strange)!r:.40}")
    names = [solver.name for solver in store.settings.solvers]
    instances = store.instances
    results = store.scalar(f"SELECT count(*) FROM results WHERE solver IN ({marks(names)})", names)
    lacks_results = results != instances * len(names)
    lacks_instances = store.is_finished and instances != store.instances_at_finish
    if lacks_results or lacks_instances:
        raise InputError(f"{path} is damaged: some of its rows are gone")


def _checked_store(database: sqlite3.Connection, path: Path) -> Store:
    """Return a `Store` for `database` after quick checks for damage, which raise `InputError` if they fail.

    A store of an older format is presented in the current format. A read transaction is left open.
    """
    store = Store(database)
    database.execute("BEGIN")  # read one consistent snapshot, since a run may be writing to the store
    _check_file(store, path)
    view_as_current(database, store.format)
    _check_rows(store, path)
    return store


def _is_undamaged(path: Path) -> bool:
    """Return whether the records in the store at `path` can all be read and have the expected types.

    This check is slow, so it runs only after an exception, to decide whether the store caused that exception.
    """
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
    """Open the store in `folder` as a context manager, for writing if `write` is true.

    An exception inside the `with` block becomes an `InputError` if a damaged file or a disk problem caused it. Any
    other exception propagates unchanged.
    """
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
                stack.enter_context(write_ahead_logging(database, path))
            yield store
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        if getattr(error, "sqlite_errorname", "").startswith(_WRITE_FAILURES):
            advice = "" if reading else "; the results so far are kept, and --resume continues the run"
            raise InputError(f"cannot use {path}: {error}{advice}") from None
        if _is_undamaged(path):
            raise
        why = error if isinstance(error, sqlite3.Error) else f"a record cannot be read ({error!r:.100})"
        raise InputError(f"{path} is damaged: {why}") from None
