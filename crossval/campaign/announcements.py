"""Report the first failure of each kind while a run is in progress, before crossval reruns or simplifies it."""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace

from crossval.campaign.findings import unshrunk_finding
from crossval.campaign.reproduction import counts_against
from crossval.campaign.store import Store, queries
from crossval.campaign.store.rows import Rows, kinds_of_failure
from crossval.documents import Finding
from solvers.instance import Instance

OnFinding = Callable[[Finding], None]
Kind = tuple[str, str, str]
"""The key that identifies a kind of failure: the solver's name, the verdict and the error's signature.

The signature tells the errors of a user's solver apart, for example by the exception's type and source line. It is
empty for other failures.
"""


class Announcer:
    """Tells the user about failures while a run is in progress, by calling `on_finding` once for each kind of failure.

    Most failures are reported at once. If one of the paper's methods misses a solution on an instance that violates the
    paper's hypotheses, the report is delayed. A more convincing example may still turn up before the run ends.
    """

    def __init__(self, store: Store, on_finding: OnFinding) -> None:
        self._store, self._on_finding = store, on_finding
        self._seen: set[Kind] = set()
        self._announced: set[Kind] = set()

    def _announce(self, kind: Kind) -> None:
        self._announced.add(kind)
        solver, verdict, _ = kind
        for group in queries.failure_groups(self._store):
            least = group.least
            if (least.solver, least.verdict, least.signature) == kind:
                if not counts_against(solver, verdict, least.on.instance):
                    misses = queries.results_of(self._store, solver, [verdict])
                    least = next((miss for miss in misses if counts_against(solver, verdict, miss.on.instance)), least)
                self._on_finding(unshrunk_finding(replace(group, least=least), self._store.settings))

    def note(self, stored: Iterable[Rows]) -> None:
        """Report each new kind of failure in `stored`, the rows just written to the store.

        If one of the paper's methods misses a solution on an instance that violates the paper's hypotheses, the report
        is delayed. A more convincing example may turn up before `finish` is called.
        """
        for rows in stored:
            for kind in sorted(kinds_of_failure(rows) - self._announced):
                self._seen.add(kind)
                solver, verdict, _ = kind
                instance = Instance(*map(int, json.loads(rows.instance.coefficients)), int(rows.instance.n))
                if counts_against(solver, verdict, instance):
                    self._announce(kind)

    def finish(self) -> None:
        """Report the failures whose report was delayed. Call this after all instances are judged.

        In these failures, one of the paper's methods missed a solution on an instance that violates the paper's
        hypotheses. They were delayed in case a more convincing example turned up.
        """
        for kind in sorted(self._seen - self._announced):
            self._announce(kind)
