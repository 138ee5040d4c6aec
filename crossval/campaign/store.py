"""run.sqlite: made whole or not at all, written in transactions, and opened with suspicion."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from crossval.campaign.families import Case
from crossval.campaign.formats import APPLICATION_ID, FORMAT, migrate, schema, view_as_current
from crossval.campaign.rows import Rows, instance_columns
from crossval.campaign.settings import Settings
from crossval.campaign.sharing import beside_readers, connect, patiently
from crossval.documents import SettledFinding
from crossval.judging.verdicts import VERDICTS
from solvers.instance import InputError, Instance

__all__ = ["FILE", "Store", "create", "instance_of", "open_store"]

FILE = "run.sqlite"
_WRITE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_BUSY")


def instance_of(row: sqlite3.Row) -> Instance:
    return Instance(*map(int, json.loads(row["coefficients"])), int(row["n"]))


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        database.row_factory = sqlite3.Row
        self.query = database.execute
        self._database = database

    def get(self, key: str) -> Any:
        return json.loads(self.query("SELECT value FROM meta WHERE key = ?", (key,)).fetchone()[0])

    def _write(self, *statements: tuple[str, Sequence[Sequence[Any]]]) -> None:
        def transaction() -> None:
            with self._database as database:
                for statement, rows in statements:
                    database.executemany(statement, rows)

        patiently(transaction)

    def put(self, key: str, value: Any) -> None:
        self._write(("REPLACE INTO meta VALUES (?, ?)", [(key, json.dumps(value))]))

    @property
    def format(self) -> int:
        return int(self.query("PRAGMA user_version").fetchone()[0])

    def bring_up_to_date(self) -> None:
        if self.format < FORMAT:
            patiently(partial(migrate, self._database))

    @property
    def settings(self) -> Settings:
        return Settings.from_json(self.get("settings"))

    def input(self, number: int) -> Case:
        row = self.query("SELECT * FROM inputs WHERE number = ?", (number,)).fetchone()
        return Case(number, "input", instance_of(row), row["label"], row["expected"] and int(row["expected"]))

    def history(self, solver: str, verdict: str, before: int, after: int) -> list[Instance]:
        """The instances around the first on which the solver got this verdict."""
        (first,) = self.query("SELECT min(number) FROM results WHERE solver = ? AND verdict = ?", (solver, verdict))
        span = first[0] - before, first[0] + after
        return list(
            map(instance_of, self.query("SELECT * FROM instances WHERE number BETWEEN ? AND ? ORDER BY 1", span))
        )

    def add(self, batch: Sequence[Rows]) -> None:
        """An instance and its results arrive together or not at all. Adding them twice is harmless."""
        self._write(
            (f"REPLACE INTO instances VALUES ({'?,' * 13}?)", [rows.instance for rows in batch]),
            ("REPLACE INTO results VALUES (?,?,?,?,?,?)", [row for rows in batch for row in rows.results]),
        )

    def add_shrunk(self, solver: str, verdict: str, document: SettledFinding) -> None:
        self._write(("REPLACE INTO shrunk VALUES (?,?,?)", [(solver, verdict, json.dumps(document))]))

    def gaps(self, total: int) -> list[range]:
        """The instance numbers below `total` that are not stored yet."""
        gaps, expected = [], 0
        for (number,) in self.query("SELECT number FROM instances ORDER BY number"):
            if number > expected:
                gaps.append(range(expected, number))
            expected = number + 1
        return [*gaps, range(expected, total)]


def create(folder: Path, settings: Settings, inputs: Iterable[Case]) -> None:
    draft = folder / f".{FILE}.new"
    try:
        draft.write_bytes(b"")
        with contextlib.closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            database.execute("BEGIN")
            for statement in schema():
                database.execute(statement)
            rows = (
                (c.number, *instance_columns(c.instance), c.label, None if c.expected is None else str(c.expected))
                for c in inputs
            )
            database.executemany("INSERT INTO inputs VALUES (?,?,?,?,?,?,?,?)", rows)
            meta = {"settings": settings.to_json(), "starts": [], "finished": False}
            database.executemany("INSERT INTO meta VALUES (?,?)", ((k, json.dumps(v)) for k, v in meta.items()))
            database.commit()
        draft.replace(folder / FILE)
    except (OSError, sqlite3.Error) as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise InputError(f"cannot write to {folder}: {getattr(error, 'strerror', error)}") from None


def _check(database: sqlite3.Connection, path: Path) -> None:
    store = Store(database)
    version = store.format
    if version > FORMAT:
        raise InputError(f"{path} has the newer format {version}; this crossval reads up to format {FORMAT}")
    if version < 1 or store.query("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError(f"{path} is not a crossval store")
    (state,) = store.query("PRAGMA quick_check(1)").fetchone()
    if state != "ok":
        raise InputError(f"{path} is damaged: {' '.join(state.split())}")
    if version < FORMAT:
        view_as_current(database)
    if strange := {row[0] for row in store.query("SELECT DISTINCT verdict FROM results")}.difference(VERDICTS):
        raise InputError(f"{path} is damaged: it holds the verdict {min(strange)!r:.40}")
    names = [solver.name for solver in store.settings.solvers]
    (instances,) = store.query("SELECT count(*) FROM instances").fetchone()
    marks = ",".join("?" * len(names))
    (results,) = store.query(f"SELECT count(*) FROM results WHERE solver IN ({marks})", names).fetchone()
    if results != instances * len(names) or (store.get("finished") and instances != store.settings.instances):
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
            db = stack.enter_context(connect(path, write))
            store = Store(db)
            db.execute("BEGIN")  # one view of a store that a run may be adding to
            _check(db, path)
            if write:
                db.commit()
                reading = False
                stack.enter_context(beside_readers(db, path))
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
