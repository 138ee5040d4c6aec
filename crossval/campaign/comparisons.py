"""Looking at a stored run again: `replay` its findings, or `diff` it against another."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import groupby
from pathlib import Path
from typing import Any

from crossval.campaign.findings import entrant_named, read_findings
from crossval.campaign.settings import reload
from crossval.campaign.store import Store, instance_of, open_store
from crossval.execution.asking import Asker
from crossval.external.entrants import EXPECTED, Plugin, choose
from crossval.judging.examination import examine
from crossval.judging.verdicts import FINDINGS, VERDICTS, exit_code
from crossval.limits import MEMORY_MB, TIMEOUT
from solvers.instance import InputError, Instance

__all__ = ["diff", "replay"]

EXAMPLES = 5
KINDS = ("broke", "fixed", "changed", "unjudged", "judged")


def replay(
    folder: str | os.PathLike[str], *, plugins: Sequence[Plugin] = (), command: str | None = None
) -> dict[str, Any]:
    """Run each finding again, on its smallest instance and on the one that the run met.

    The run's own plug-ins and command are run as they are now. `plugins` and `command` stand in for
    those of the same name.
    """
    with open_store(Path(folder)) as store:
        settings, findings = store.settings, read_findings(store)
    stand_ins = {e.name: e for e in choose((), plugins, command)} if plugins or command else {}
    if strangers := stand_ins.keys() - {entrant.name for entrant in settings.entrants}:
        raise InputError(f"the run has no solver named {min(strangers)}")
    ask = Asker.within(settings.timeout or TIMEOUT, settings.memory_limit or MEMORY_MB)
    replayed, seen = [], []
    with closing(ask.sandboxes):
        for finding in findings:
            name, now = finding["solver"], []
            if name == EXPECTED:
                entrants, promise, expected = [], "exact", finding["claimed"]
            else:
                stored = entrant_named(name, settings)
                entrants, promise, expected = (
                    [ask.admit(stand_ins.get(name) or reload(stored))],
                    stored.promise,
                    None,
                )
            for key in ("smallest", "instance"):
                now.append(examine(Instance(*finding[key]), entrants, ask, expected).results[name].verdict)
            seen += [(verdict, promise) for verdict in now]
            state = "reproduced" if finding["verdict"] in now else "fixed" if set(now) == {"agree"} else "changed"
            kept = {key: finding[key] for key in ("solver", "verdict", "instance", "smallest")}
            replayed.append(kept | {"now": min(now, key=VERDICTS.index), "state": state})
    return {"findings": replayed, "exit_code": exit_code(seen, True, bool(settings.strict))}


def _verdicts(store: Store) -> Iterator[tuple[str, Instance, dict[str, str]]]:
    """Each distinct instance in ascending order, with each solver's worst verdict on it."""
    rows = store.query(
        "SELECT size, p, q, l, n, solver, verdict FROM instances JOIN results USING (number) ORDER BY size"
    )
    for size, group in groupby(rows, key=lambda row: row["size"]):
        worst = sorted(group, key=lambda row: (row["verdict"] in FINDINGS, -VERDICTS.index(row["verdict"])))
        yield size, instance_of(worst[0]), {row["solver"]: row["verdict"] for row in worst}


def _kind(before: str, after: str) -> str:
    """A failure that is now skipped has not been fixed: it is no longer judged."""
    if after in FINDINGS:
        return "changed" if before in FINDINGS else "broke"
    if after == "agree":
        return "fixed" if before in FINDINGS else "judged"
    return "unjudged"


def diff(before: str | os.PathLike[str], after: str | os.PathLike[str]) -> dict[str, Any]:
    """What was fixed and what broke between two runs, on the instances and solvers that they share."""
    changes: dict[str, dict[tuple[str, str, str], dict[str, Any]]] = {kind: {} for kind in KINDS}
    instances: Counter[str] = Counter()
    solvers: dict[str, set[str]] = defaultdict(set)
    with open_store(Path(before)) as a, open_store(Path(after)) as b:
        for side, store in (("before", a), ("after", b)):
            solvers[side] = {row[0] for row in store.query("SELECT DISTINCT solver FROM results")}
        partial = [side for side, store in (("before", a), ("after", b)) if not store.get("finished")]
        old, new = _verdicts(a), _verdicts(b)
        x, y = next(old, None), next(new, None)
        while x or y:
            if x and y and x[0] == y[0]:
                instances["shared"] += 1
                for solver in sorted(x[2].keys() & y[2].keys()):
                    was, now = x[2][solver], y[2][solver]
                    if was != now:
                        blank = {
                            "solver": solver,
                            "before": was,
                            "after": now,
                            "instances": 0,
                            "examples": [],
                        }
                        change = changes[_kind(was, now)].setdefault((solver, was, now), blank)
                        change["instances"] += 1
                        change["examples"] = [*change["examples"], list(x[1])][:EXAMPLES]
                x, y = next(old, None), next(new, None)
            elif x and (not y or x[0] < y[0]):
                instances["only_before"] += 1
                x = next(old, None)
            else:
                instances["only_after"] += 1
                y = next(new, None)
    compared = instances["shared"] and solvers["before"] & solvers["after"]
    return {
        **{key: instances[key] for key in ("shared", "only_before", "only_after")},
        "solvers_only_before": sorted(solvers["before"] - solvers["after"]),
        "solvers_only_after": sorted(solvers["after"] - solvers["before"]),
        "partial": partial,
        **{kind: list(group.values()) for kind, group in changes.items()},
        "exit_code": 1 if changes["broke"] else 0 if compared else 3,
    }
