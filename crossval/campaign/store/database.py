"""The `Store` class, which reads a run's metadata and makes each write to the run's database in one transaction."""

import json
import sqlite3
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from crossval.campaign.settings import Settings
from crossval.campaign.store.formats import FORMAT, migrate
from crossval.campaign.store.rows import InstanceRow, ResultRow, Rows, marks
from crossval.campaign.store.sharing import retry_while_locked
from crossval.documents import CutShort, Hint, SettledFinding, Start


def _results(batch: Sequence[Rows]) -> dict[str, Sequence[Sequence[Any]]]:
    """Return {SQL statement: rows} for writing all the results in `batch`, in the form that `Store._write` takes."""
    results = [result for rows in batch for result in rows.results]
    return {f"REPLACE INTO results VALUES ({marks(ResultRow._fields)})": results}


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        database.row_factory = sqlite3.Row
        self.database = database
        """The open SQLite connection. Only modules in `campaign/store` may use it."""

    def scalar(self, query: str, parameters: Sequence[object] = ()) -> Any:
        """Run the SQL `query`, and return the first column of its first row, or None if it gives no row."""
        row = self.database.execute(query, parameters).fetchone()
        return None if row is None else row[0]

    def _get(self, key: str) -> Any:
        """Return the decoded JSON value stored under `key` in the table `meta`, or None if there is no such key."""
        text = self.scalar("SELECT value FROM meta WHERE key = ?", [key])
        return None if text is None else json.loads(text)

    def _write(self, rows_by_statement: dict[str, Sequence[Sequence[Any]]]) -> None:
        def transaction() -> None:
            with self.database:
                for statement, rows in rows_by_statement.items():
                    self.database.executemany(statement, rows)

        retry_while_locked(transaction)

    def _put(self, key: str, value: Any) -> None:
        self._write({"REPLACE INTO meta VALUES (?, ?)": [(key, json.dumps(value))]})

    @property
    def format(self) -> int:
        return int(self.scalar("PRAGMA user_version"))

    def bring_up_to_date(self) -> None:
        if self.format < FORMAT:
            retry_while_locked(partial(migrate, self.database, self.format))

    @cached_property
    def settings(self) -> Settings:
        return Settings.from_json(self._get("settings"))

    def put_sample(self, solver: str, sample: Sequence[int]) -> None:
        """Record the instance `sample` in the stored settings, for the user's program called `solver`.

        crossval runs the program on that instance to learn its output format. `--resume`, `replay` and the commands
        that reproduce failures all read the instance from the settings.
        """
        self.settings = self.settings.with_sample(solver, sample)
        self._put("settings", self.settings.to_json())

    @property
    def starts(self) -> list[Start]:
        return list(self._get("starts"))

    def add_start(self, start: Start) -> None:
        self._put("starts", [*self.starts, start])

    @property
    def is_finished(self) -> bool:
        return bool(self._get("finished"))

    def finish(self, hints: dict[str, Hint]) -> None:
        """Store the run's `hints`, which are keyed by solver name, and then mark the run as finished.

        A hint suggests flags under which a failing solver would be right.
        """
        self._put("hints", hints)
        self._put("instances", self.instances)
        self._put("finished", True)

    @property
    def instances(self) -> int:
        """The number of judged instances in the store."""
        return int(self.scalar("SELECT count(*) FROM instances"))

    @property
    def instances_at_finish(self) -> int:
        """The number of instances that the run had when it finished, which is used to detect lost rows.

        Store formats 1 to 3 do not record this number. Their runs always had exactly the planned number of instances.
        """
        return int(self._get("instances") or self.settings.instances)

    @property
    def cut_short(self) -> list[CutShort]:
        return list(self._get("cut_short") or [])

    def add_cut_short(self, entries: Sequence[CutShort]) -> None:
        """Store `entries`, each of which records that one solver's testing was ended early.

        For example, an entry may say that a solver was too slow for the extra small instances. An entry replaces any
        earlier entry for the same solver and stage of the run, because a resumed run may repeat that stage.
        """
        if entries:
            by_part = {(each["solver"], each["what"], each["variables"]): each for each in [*self.cut_short, *entries]}
            self._put("cut_short", list(by_part.values()))

    @property
    def hints(self) -> dict[str, Hint]:
        """The stored hints by solver name. A hint suggests flags under which a failing solver would be right."""
        return dict(self._get("hints") or {})

    def add(self, batch: Sequence[Rows]) -> None:
        """Store a batch of judged instances with their results, in one transaction.

        Adding an instance number again replaces the earlier rows.
        """
        instances = [rows.instance for rows in batch]
        self._write({f"REPLACE INTO instances VALUES ({marks(InstanceRow._fields)})": instances, **_results(batch)})

    def replace_results(self, batch: Sequence[Rows]) -> None:
        """Overwrite results on instances that are already stored. The results of solvers not in `batch` are kept."""
        self._write(_results(batch))

    def add_shrunk(self, solver: str, verdict: str, fault: str, document: SettledFinding) -> None:
        """Store `document`, the outcome of reproducing and shrinking one group of failures.

        The failures in a group share `solver`, `verdict` and `fault`. `fault` is their cause, such as an exception's
        type and source line, or which of PuLP and the ILP engine is to blame. It is empty if no cause was recorded.
        Shrinking is the search for a smaller failing instance.
        """
        self._write({"REPLACE INTO shrunk VALUES (?, ?, ?, ?)": [(solver, verdict, json.dumps(document), fault)]})
