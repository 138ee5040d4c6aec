"""The store, which is the SQLite database run.sqlite that holds a run's settings and results.

Only this package contains SQL. The rest of crossval uses `Store` and the functions in `queries` and `totals`.
"""

from crossval.campaign.store.database import Store
from crossval.campaign.store.opening import FILE, create, open_store

__all__ = ["FILE", "Store", "create", "open_store"]
