"""The versions of the store's schema.

An older store is read through SQL views, and migrated only when a run adds to it.
"""

import re
import sqlite3
from pathlib import Path

FORMAT = 4
"""The version number of the current schema of run.sqlite.

Format 4 added the fields `cause` and `ignored` to a result. Earlier formats have that information only in the text of
the result's message.
"""
APPLICATION_ID = int.from_bytes(b"CVEL")

# The SQL below matches the messages that releases 0.1.0 to 0.3.0 stored. Those texts can no longer change.
_OLD_MESSAGE = "json_extract(detail, '$.message')"
_DETAIL_WITH_FIELDS = f"""CASE
    WHEN verdict = 'error' AND instr({_OLD_MESSAGE}, '--read') THEN json_set(detail, '$.cause', 'output-form')
    WHEN verdict = 'skipped' AND {_OLD_MESSAGE} LIKE 'not tried: it had already run out %'
        THEN json_set(detail, '$.cause', 'size-cutoff')
    WHEN instr({_OLD_MESSAGE}, 'passed over ')
        THEN json_set(detail, '$.ignored', substr({_OLD_MESSAGE}, instr({_OLD_MESSAGE}, 'passed over ')))
    ELSE detail END AS detail"""

_FROM_FORMAT_3 = {"results": f"number, solver, verdict, seconds, {_DETAIL_WITH_FIELDS}, checked"}
_FROM_FORMAT_2 = _FROM_FORMAT_3 | {"shrunk": "solver, verdict, document, '' AS fault"}
_FROM_FORMAT_1 = _FROM_FORMAT_2 | {
    "meta": "key, value",
    "inputs": "number, json_array(p, q, l) AS coefficients, p, q, l, n, label, expected",
    "instances": """number, json_array(p, q, l) AS coefficients, p, q, l, n,
        substr(max(printf('%04d', length(p)) || p, printf('%04d', length(q)) || q, printf('%04d', length(l)) || l), 5)
        AS largest, family, label, size, band, basis, count, reason""",
    "results": f"number, solver, verdict, seconds, {_DETAIL_WITH_FIELDS}, NULL AS checked",
}
_CHANGED_SINCE = {1: _FROM_FORMAT_1, 2: _FROM_FORMAT_2, 3: _FROM_FORMAT_3}
"""For each older store format, the tables whose columns have changed since that format.

Each table's name maps to the SQL select list that computes the current columns from the old ones.
"""


def schema() -> list[str]:
    """Return the SQL statements that create an empty store."""
    text = (Path(__file__).parent / "schema.sql").read_text(encoding="utf-8")
    without_comments = re.sub(r"--.*", "", text)
    return [statement for statement in without_comments.split(";") if statement.strip()]


def view_as_current(database: sqlite3.Connection, stored_format: int) -> None:
    """Make a store of the older format `stored_format` readable as if it had the current format.

    The function creates temporary views that shadow the tables of the same name. The file is not modified.
    """
    for table, columns in _CHANGED_SINCE.get(stored_format, {}).items():
        database.execute(f"CREATE TEMP VIEW {table} AS SELECT {columns} FROM main.{table}")


def migrate(database: sqlite3.Connection, stored_format: int) -> None:
    """Rewrite a store of the older format `stored_format` in the current format.

    The migration is one transaction, so an interruption leaves the store complete in the old format. `view_as_current`
    must have been called on the connection first.
    """
    changed = _CHANGED_SINCE[stored_format]
    with database:
        database.execute("BEGIN IMMEDIATE")
        for table in changed:
            database.execute(f"DROP VIEW temp.{table}")
        for table in changed:
            database.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
        for table, columns in changed.items():
            database.execute(next(statement for statement in schema() if f"CREATE TABLE {table} " in statement))
            database.execute(f"INSERT INTO {table} SELECT {columns} FROM old_{table}")
            database.execute(f"DROP TABLE old_{table}")
        database.execute(f"PRAGMA user_version = {FORMAT}")
