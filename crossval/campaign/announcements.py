"""Tell of a run's failures as they are met: the first of each kind, before it is reproduced or shrunk."""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace

from crossval.campaign.findings import finding_as_met
from crossval.campaign.reproduction import is_fair
from crossval.campaign.store import Store, queries
from crossval.campaign.store.rows import Rows, kinds_of_failure
from crossval.documents import Finding
from solvers.instance import Instance

OnFinding = Callable[[Finding], None]
Kind = tuple[str, str, str]
"""A solver, a verdict and a signature."""


class Announcer:
    """A miss that is not held against the paper waits, and is told only if the method has none that is."""

    def __init__(self, store: Store, on_finding: OnFinding) -> None:
        self._store, self._on_finding = store, on_finding
        self._met: set[Kind] = set()
        self._told: set[Kind] = set()

    def _tell(self, kind: Kind) -> None:
        self._told.add(kind)
        solver, verdict, _ = kind
        for group in queries.failure_groups(self._store):
            least = group.least
            if (least.solver, least.verdict, least.signature) == kind:
                if not is_fair(solver, verdict, least.on.instance):
                    misses = queries.results_of(self._store, solver, [verdict])
                    least = next((miss for miss in misses if is_fair(solver, verdict, miss.on.instance)), least)
                self._on_finding(finding_as_met(replace(group, least=least), self._store.settings))

    def note(self, stored: Iterable[Rows]) -> None:
        """Take in rows that have just been stored."""
        for rows in stored:
            for kind in sorted(kinds_of_failure(rows) - self._told):
                self._met.add(kind)
                solver, verdict, _ = kind
                instance = Instance(*map(int, json.loads(rows.instance.coefficients)), int(rows.instance.n))
                if is_fair(solver, verdict, instance):
                    self._tell(kind)

    def finish(self) -> None:
        """Tell what has waited, once every instance is judged."""
        for kind in sorted(self._met - self._told):
            self._tell(kind)
