"""An in-memory store, which lets `assert_solver` carry out a run without writing any file."""

import contextlib
import sqlite3
from collections.abc import Iterator

from crossval.campaign.settings import Settings
from crossval.campaign.store.database import Store
from crossval.campaign.store.opening import initialise


@contextlib.contextmanager
def store_in_memory(settings: Settings) -> Iterator[Store]:
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        initialise(database, {"starts": []})
        database.commit()
        store = Store(database)
        store.settings = settings
        yield store
