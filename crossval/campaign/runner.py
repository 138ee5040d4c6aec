"""Fill a store: judge the instances, reproduce and shrink the findings, and look for hints."""

from functools import partial

from crossval.campaign.judging_pass import JudgingPass
from crossval.campaign.reproduction import Job, reproduce_and_shrink
from crossval.campaign.solver_records import hint_for, hint_jobs
from crossval.campaign.store import queries
from crossval.judging.hints import Suggestion
from crossval.selection.spec import EXPECTED

HISTORY_BEFORE = 2000
HISTORY_AFTER = 1000
"""How many instances around a failure are asked again, in search of the calls that it depends on."""


def _reproduce_and_shrink(run: JudgingPass) -> None:
    """Do so for each finding that still needs it."""
    shrunk_before, jobs = queries.shrunk_findings(run.store), []
    for group in queries.failure_groups(run.store):
        name, verdict = group.least.solver, group.least.verdict
        if name != EXPECTED and "repeats" not in shrunk_before.get((name, verdict, group.fault), {}):
            history = queries.history(run.store, group, HISTORY_BEFORE, HISTORY_AFTER)
            jobs.append(Job(run.settings.solver_named(name), group, history, run.settings.plan))
    done = 0
    for batch in run.pool.map(partial(reproduce_and_shrink, run.ask), jobs):
        for shrunk in batch:
            run.store.add_shrunk(shrunk.solver, shrunk.verdict, shrunk.fault, shrunk.document)
        done += len(batch)
        run.progress("shrinking", done, len(jobs))


def _seek_hints(run: JudgingPass) -> dict[str, Suggestion]:
    jobs = hint_jobs(run.store, run.settings)
    hints, done = {}, 0
    for batch in run.pool.map(partial(hint_for, run.ask), jobs):
        hints.update({name: hint for name, hint in batch if hint})
        done += len(batch)
        run.progress("trying other readings", done, len(jobs))
    return hints


def fill_store(run: JudgingPass) -> dict[str, Suggestion]:
    """Do whatever the run still lacks, and return its hints by solver. `run` and `assert_solver` both come here."""
    run.judge()
    _reproduce_and_shrink(run)
    hints = _seek_hints(run)
    run.store.put_hints({name: hints[name].to_json() for name in sorted(hints)})
    run.store.finish()
    return hints
