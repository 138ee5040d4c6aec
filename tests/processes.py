"""Finding what a test's own run has left behind."""

import contextlib
import sqlite3

import psutil


def working_in(folder):
    """Live processes whose working folder is the test's, which only the test's own runs use."""
    found = []
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            if process.cwd() == str(folder) and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process.cmdline())
    return found


def query(folder, sql):
    with contextlib.closing(sqlite3.connect(folder / "run.sqlite", timeout=30)) as database, database:
        return database.execute(sql).fetchall()


def stored(folder):
    return query(folder, "SELECT count(*) FROM instances")[0][0] if (folder / "run.sqlite").exists() else 0


def verdicts(folder):
    return query(
        folder, "SELECT number, p, q, l, n, solver, verdict FROM instances JOIN results USING (number) ORDER BY 1, 6"
    )
