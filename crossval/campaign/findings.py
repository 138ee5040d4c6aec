"""A finding is one solver's failures of one kind, shown by its smallest instance."""

import json
import shlex
from typing import Any

from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, instance_of
from crossval.external.entrants import EXPECTED, Entrant, built_in
from crossval.judging.reasons import reason
from crossval.judging.verdicts import FINDINGS, breaks_promise
from crossval.limits import MEMORY_MB, TIMEOUT
from solvers import registry
from solvers.instance import Instance

__all__ = ["entrant_named", "read_findings"]

NOT_REPRODUCED = {
    "after earlier calls": "not reproduced by itself: depends on earlier calls, which the command makes first",
    "by chance": "not reproduced every time: depends on chance, so the command may have to be run several times",
    "never": "not reproduced: depends on earlier calls or chance",
}


def entrant_named(name: str, settings: Settings) -> Entrant:
    """A solver under test, or one that certification called in."""
    return next((entrant for entrant in settings.entrants if entrant.name == name), None) or built_in(name)


def _command(finding: dict[str, Any], settings: Settings) -> str:
    instance = finding["smallest"]
    if finding["solver"] == EXPECTED:
        return shlex.join(["crossval", "count", *map(str, instance)])
    words = ["crossval", "compare", *map(str, instance), *entrant_named(finding["solver"], settings).flags]
    for earlier in finding["after"]:
        words += ["--after", ",".join(map(str, earlier))]
    if settings.strict:
        words += ["--strict"]
    if settings.timeout != TIMEOUT:
        words += ["--timeout", str(settings.timeout).removesuffix(".0")]
    if settings.memory_limit != MEMORY_MB:
        words += ["--memory-limit", str(settings.memory_limit)]
    return shlex.join(words)


def read_findings(store: Store) -> list[dict[str, Any]]:
    """Broken promises first. A finding that has not been shrunk shows the least instance of the run."""
    settings = store.settings
    shrunk = {(r["solver"], r["verdict"]): json.loads(r["document"]) for r in store.query("SELECT * FROM shrunk")}
    # With min(), SQLite takes the other columns from the row that holds the minimum.
    groups = store.query(
        f"""SELECT solver, verdict, count(*) AS times, min(size || printf('%012d', number)),
                   coefficients, n, label, count, detail
            FROM results JOIN instances USING (number)
            WHERE verdict IN ({",".join("?" * len(FINDINGS))}) GROUP BY solver, verdict""",
        FINDINGS,
    )
    findings = []
    for row in groups:
        solver, verdict, instance = row["solver"], row["verdict"], list(instance_of(row))
        seen = {"smallest": instance, "count": row["count"] and int(row["count"]), "shrinking": "not done"}
        case = shrunk.get((solver, verdict), seen | {"result": json.loads(row["detail"])})
        result, assumed = case["result"], registry.hypotheses(solver)
        finding = {
            "solver": solver,
            "verdict": verdict,
            "broken": breaks_promise(verdict, result["promise"]),
            "occurrences": row["times"],
            "instance": instance,
            "label": row["label"],
            "smallest": case["smallest"],
            "shrinking": case["shrinking"],
            "repeats": case.get("repeats"),
            "after": case.get("after", []),
            "meets_hypotheses": assumed.hold(Instance(*case["smallest"])) if assumed else None,
            "count": case["count"],
            "claimed": result["count"],
            **{key: result[key] for key in ("missing", "invalid", "duplicates", "totals", "message")},
            "reason": reason(solver, Instance(*case["smallest"]), case["count"], result),
        }
        if warning := NOT_REPRODUCED.get(finding["repeats"]):
            finding["reason"] += f" ({warning})"
        findings.append(finding | {"command": _command(finding, settings)})
    order = [entrant.name for entrant in settings.entrants]
    return sorted(findings, key=lambda f: (not f["broken"], [*order, f["solver"]].index(f["solver"])))
