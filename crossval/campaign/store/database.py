"""An open store: what describes the run, and every write. Each write is one transaction."""

import json
import sqlite3
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from crossval.campaign.settings import Settings
from crossval.campaign.store.formats import FORMAT, migrate
from crossval.campaign.store.rows import InstanceRow, ResultRow, Rows, marks
from crossval.campaign.store.sharing import patiently
from crossval.documents import CutShort, Hint, SettledFinding, Start


def _results(batch: Sequence[Rows]) -> dict[str, Sequence[Sequence[Any]]]:
    """Return the SQL statement that stores a result, mapped to all the result rows in `batch`."""
    results = [result for rows in batch for result in rows.results]
    return {f"REPLACE INTO results VALUES ({marks(ResultRow._fields)})": results}


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        database.row_factory = sqlite3.Row
        self.database = database
        """For this folder alone."""

    def _get(self, key: str) -> Any:
        """The value under a key of the table `meta`; None if there is no such key."""
        row = self.database.execute("SELECT value FROM meta WHERE key = ?", [key]).fetchone()
        return None if row is None else json.loads(row["value"])

    def _write(self, rows_by_statement: dict[str, Sequence[Sequence[Any]]]) -> None:
        def transaction() -> None:
            with self.database:
                for statement, rows in rows_by_statement.items():
                    self.database.executemany(statement, rows)

        patiently(transaction)

    def _put(self, key: str, value: Any) -> None:
        self._write({"REPLACE INTO meta VALUES (?, ?)": [(key, json.dumps(value))]})

    @property
    def format(self) -> int:
        (version,) = self.database.execute("PRAGMA user_version").fetchone()
        return int(version)

    def bring_up_to_date(self) -> None:
        if self.format < FORMAT:
            patiently(partial(migrate, self.database, self.format))

    @cached_property
    def settings(self) -> Settings:
        return Settings.from_json(self._get("settings"))

    def put_sample(self, solver: str, sample: Sequence[int]) -> None:
        """Record a program's sample among the settings, where `--resume`, `replay` and the findings read it."""
        self.settings = self.settings.with_sample(solver, sample)
        stored = self._get("settings")
        for entrant in stored["entrants"]:
            if entrant["name"] == solver:
                entrant["sample"] = list(sample)
        self._put("settings", stored)

    @property
    def starts(self) -> list[Start]:
        return list(self._get("starts"))

    def add_start(self, start: Start) -> None:
        self._put("starts", [*self.starts, start])

    @property
    def is_finished(self) -> bool:
        return bool(self._get("finished"))

    def finish(self) -> None:
        self._put("instances", self.instances)
        self._put("finished", True)

    @property
    def instances(self) -> int:
        """How many are stored."""
        (stored,) = self.database.execute("SELECT count(*) FROM instances").fetchone()
        return int(stored)

    @property
    def instances_at_finish(self) -> int:
        """How many instances the finished run has. Formats 1 to 3 do not record it, and had just the planned number."""
        return int(self._get("instances") or self.settings.instances)

    @property
    def cut_short(self) -> list[CutShort]:
        return list(self._get("cut_short") or [])

    def add_cut_short(self, entries: Sequence[CutShort]) -> None:
        """Each replaces an earlier entry on the same part of the run, which a resumed run may do again."""
        if entries:
            by_part = {(each["solver"], each["what"], each["variables"]): each for each in [*self.cut_short, *entries]}
            self._put("cut_short", list(by_part.values()))

    @property
    def hints(self) -> dict[str, Hint]:
        """The hint of each solver that has one."""
        return dict(self._get("hints") or {})

    def put_hints(self, hints: dict[str, Hint]) -> None:
        self._put("hints", hints)

    def add(self, batch: Sequence[Rows]) -> None:
        """Store judged instances. Each arrives with all its results or not at all, and may be added twice."""
        instances = [rows.instance for rows in batch]
        self._write({f"REPLACE INTO instances VALUES ({marks(InstanceRow._fields)})": instances, **_results(batch)})

    def replace_results(self, batch: Sequence[Rows]) -> None:
        """Store new results for instances that are stored already. The other solvers' results stay."""
        self._write(_results(batch))

    def add_shrunk(self, solver: str, verdict: str, fault: str, document: SettledFinding) -> None:
        """Store a shrunk finding. `fault` is what the trials of an engine alone found, or an error's signature."""
        self._write({"REPLACE INTO shrunk VALUES (?, ?, ?, ?)": [(solver, verdict, json.dumps(document), fault)]})
