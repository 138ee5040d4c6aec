"""Report the first failure of each kind while a run is in progress, before it is reproduced or shrunk."""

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

The signature is the exception's type and source line. It is empty for a failure that is not an error.
"""


class Announcer:
    """Calls the callback `on_finding` once for each kind of failure, as soon as the run has stored such a failure.

    There is one exception. When a method of the paper misses a solution on an instance outside the paper's hypotheses,
    the announcer waits for a miss within the hypotheses. If none comes, the miss outside the hypotheses is reported at
    the end of the run.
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
        """Report each kind of failure that occurs for the first time in `stored`, the rows just written to the store.

        A miss by a method of the paper outside the paper's hypotheses is only remembered, and left to `finish`.
        """
        for rows in stored:
            for kind in sorted(kinds_of_failure(rows) - self._announced):
                self._seen.add(kind)
                solver, verdict, _ = kind
                instance = Instance(*map(int, json.loads(rows.instance.coefficients)), int(rows.instance.n))
                if counts_against(solver, verdict, instance):
                    self._announce(kind)

    def finish(self) -> None:
        """Report the kinds of failure that were seen but not yet reported. Call this after all instances are judged.

        These are misses by methods of the paper that occurred only outside the paper's hypotheses.
        """
        for kind in sorted(self._seen - self._announced):
            self._announce(kind)
