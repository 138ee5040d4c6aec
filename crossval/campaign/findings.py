"""A finding is one solver's failures of one kind, shown by its smallest instance."""

import json
import shlex
from typing import Any

from crossval.campaign.rows import KEPT_TRIPLES
from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, instance_of
from crossval.external.entrants import EXPECTED, Entrant, built_in
from crossval.judging.examination import Ask, examine
from crossval.judging.reasons import reason
from crossval.judging.shrinking import shrink
from crossval.judging.verdicts import FINDINGS, breaks_promise
from crossval.limits import MEMORY_MB, TIMEOUT
from solvers.instance import Instance, Triple

__all__ = ["entrant_named", "read_findings", "shrink_finding"]


def entrant_named(name: str, settings: Settings) -> Entrant:
    """A solver under test, or one that certification called in."""
    return next((entrant for entrant in settings.entrants if entrant.name == name), None) or built_in(name)


def _command(finding: dict[str, Any], instance: list[int], settings: Settings) -> str:
    if finding["solver"] == EXPECTED:
        return shlex.join(["crossval", "count", *map(str, instance)])
    words = ["crossval", "compare", *map(str, instance), *entrant_named(finding["solver"], settings).flags]
    if settings.timeout != TIMEOUT:
        words += ["--timeout", f"{settings.timeout:g}"]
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
                   p, q, l, n, label, count, detail
            FROM results JOIN instances USING (number)
            WHERE verdict IN ({",".join("?" * len(FINDINGS))}) GROUP BY solver, verdict""",
        FINDINGS,
    )
    findings = []
    for row in groups:
        solver, verdict, instance = row["solver"], row["verdict"], list(instance_of(row))
        seen = {"smallest": instance, "count": row["count"] and int(row["count"]), "shrinking": "not done"}
        case = shrunk.get((solver, verdict), seen | {"result": json.loads(row["detail"])})
        result = case["result"]
        finding = {
            "solver": solver,
            "verdict": verdict,
            "broken": breaks_promise(verdict, result["promise"]),
            "occurrences": row["times"],
            "instance": instance,
            "label": row["label"],
            "smallest": case["smallest"],
            "shrinking": case["shrinking"],
            "count": case["count"],
            "claimed": result["count"],
            **{key: result[key] for key in ("missing", "invalid", "duplicates", "totals", "message")},
            "reason": reason(solver, Instance(*case["smallest"]), case["count"], result),
        }
        findings.append(finding | {"command": _command(finding, case["smallest"], settings)})
    order = [entrant.name for entrant in settings.entrants]
    return sorted(findings, key=lambda f: (not f["broken"], [*order, f["solver"]].index(f["solver"])))


def shrink_finding(ask: Ask, job: tuple[Entrant, dict[str, Any]]) -> tuple[str, str, dict[str, Any]]:
    """The solver, the verdict, and the document to store for the smallest instance found."""
    entrant, finding = job
    verdict, start = finding["verdict"], Instance(*finding["instance"])
    kept = ("verdict", "missing", "invalid", "duplicates", "totals", "message")
    result = {key: finding[key] for key in kept} | {"promise": entrant.promise, "count": finding["claimed"]}
    seen = {start: (finding["count"], result)}

    def concerned(instance: Instance, result: dict[str, Any]) -> Triple | None:
        triples = [*result["missing"], *result["duplicates"], *result["invalid"]]
        return next(((x, y, z) for x, y, z in triples if min(x, y, z) >= 0 and x + y + z <= instance.n), None)

    def fails(instance: Instance) -> tuple[bool, Triple | None]:
        examination = examine(instance, [entrant], ask)
        result = examination.results[entrant.name]
        if result.verdict != verdict:
            return False, None
        seen[instance] = examination.certificate.count, result.to_json(KEPT_TRIPLES)
        return True, concerned(instance, seen[instance][1]) or max(examination.certificate.known, default=None)

    smallest, _, finished = shrink(start, concerned(start, result), fails)
    count, result = seen[smallest]
    state = "finished" if finished else "out of budget"
    return (
        entrant.name,
        verdict,
        {"smallest": list(smallest), "count": count, "result": result, "shrinking": state},
    )
