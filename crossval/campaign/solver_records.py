"""Gather from a run how each of the user's solvers did, and look for a flag that would explain its failures."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from crossval.campaign.findings import read_findings
from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, queries
from crossval.documents import Verdict
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.hints import Judged, Suggestion, TrackRecord, find_hint
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance

MOST_JUDGED = 2000
"""Of the failures, and of the passes, that a hint rests on."""


class HintJob(NamedTuple):
    solver: SolverSpec
    record: TrackRecord


def _judged(store: Store, solver: str, verdicts: Sequence[Verdict]) -> tuple[list[Judged], int]:
    """The solver's first outcomes with these verdicts, and how many there are in all."""
    results = queries.results_of(store, solver, verdicts)
    outcomes = []
    for result in islice(results, MOST_JUDGED):
        claimed = result.on.count if result.detail is None else result.detail["count"]
        outcomes.append(Judged(result.on.instance, result.verdict, result.on.count, claimed))
    return outcomes, len(outcomes) + sum(1 for _ in results)


def hint_jobs(store: Store, settings: Settings) -> list[HintJob]:
    """A job for each solver of the user's that broke its promise, and did so again in a fresh process."""
    broken = [finding for finding in read_findings(store) if finding["broken"]]
    jobs = []
    for solver in settings.solvers:
        findings = [finding for finding in broken if finding["solver"] == solver.name]
        if solver.is_own and any(finding["repeats"] == "always" for finding in findings):
            failures, total_failures = _judged(store, solver.name, [finding["verdict"] for finding in findings])
            passes, total_passes = _judged(store, solver.name, ["agree"])
            shrunk = [
                Judged(Instance(*finding["smallest"]), finding["verdict"], finding["count"], finding["claimed"])
                for finding in findings
                if finding["shrinking"] != "not done"
            ]
            jobs.append(HintJob(solver, TrackRecord(failures, total_failures, passes, total_passes, shrunk)))
    return jobs


def hint_for(ask: SolverRunner, job: HintJob) -> tuple[str, Suggestion | None]:
    """The solver's name, and its hint if there is one."""
    return job.solver.name, find_hint(job.solver, job.record, ask)
