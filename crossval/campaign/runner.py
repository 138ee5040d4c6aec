"""Fill a store: judge the instances, reproduce and shrink the findings, and look for hints."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

from crossval.campaign.findings import read_findings
from crossval.campaign.judging_pass import JudgingPass
from crossval.campaign.reproduction import Failure, reproduce_and_shrink
from crossval.campaign.store import Store, queries
from crossval.documents import Finding, Verdict
from crossval.execution.pool import R, T
from crossval.judging.hints import Judged, Suggestion, TrackRecord, find_hint
from crossval.selection.spec import EXPECTED
from solvers.instance import Instance

HISTORY_BEFORE = 2000
HISTORY_AFTER = 1000
"""How many instances around a failure are asked again, in search of the calls that it depends on."""
MOST_JUDGED = 2000
"""Of the failures, and of the passes, that a hint rests on."""


def _do(job: tuple[T, Callable[[], R]]) -> tuple[T, R]:
    name, task = job
    return name, task()


def _results(run: JudgingPass, stage: str, tasks: Mapping[T, Callable[[], R]]) -> Iterator[tuple[T, R]]:
    """Do the tasks in the pool, and show how far they are. Each result comes with its task's name."""
    done = 0
    for batch in run.pool.map(_do, tasks.items()):
        yield from batch
        done += len(batch)
        run.progress(stage, done, len(tasks))


def _reproduce_and_shrink(run: JudgingPass) -> None:
    """Do so for each finding that still needs it."""
    shrunk_before, tasks = queries.shrunk_findings(run.store), {}
    for group in queries.failure_groups(run.store):
        name = group.least.solver
        kind = name, group.least.verdict, group.fault
        if name != EXPECTED and "repeats" not in shrunk_before.get(kind, {}):
            history = queries.history(run.store, group, HISTORY_BEFORE, HISTORY_AFTER)
            failure = Failure(run.ask, run.settings.solver_named(name), group, history)
            tasks[kind] = partial(reproduce_and_shrink, failure)
    for kind, document in _results(run, "shrinking", tasks):
        run.store.add_shrunk(*kind, document)


def _judged(store: Store, solver: str, verdicts: Sequence[Verdict]) -> tuple[list[Judged], int]:
    """The solver's first outcomes with these verdicts, and how many there are in all."""
    results = queries.results_of(store, solver, verdicts)
    outcomes = []
    for result in islice(results, MOST_JUDGED):
        claimed = result.on.count if result.detail is None else result.detail["count"]
        outcomes.append(Judged(result.on.instance, result.verdict, result.on.count, claimed))
    return outcomes, len(outcomes) + sum(1 for _ in results)


def _track_record(store: Store, solver: str, findings: Sequence[Finding]) -> TrackRecord:
    failures, total_failures = _judged(store, solver, [finding["verdict"] for finding in findings])
    passes, total_passes = _judged(store, solver, ["agree"])
    were_shrunk = [finding for finding in findings if finding["shrinking"] != "not done"]
    shrunk = [Judged(Instance(*each["smallest"]), each["verdict"], each["count"], None) for each in were_shrunk]
    return TrackRecord(failures, total_failures, passes, total_passes, shrunk)


def _seek_hints(run: JudgingPass) -> dict[str, Suggestion]:
    """For each solver of the user's that broke its promise, and did so again in a fresh process."""
    broken, tasks = [finding for finding in read_findings(run.store) if finding["broken"]], {}
    for solver in run.settings.solvers:
        findings = [finding for finding in broken if finding["solver"] == solver.name]
        if solver.is_own and any(finding["repeats"] == "always" for finding in findings):
            tasks[solver.name] = partial(find_hint, solver, _track_record(run.store, solver.name, findings), run.ask)
    return {name: hint for name, hint in _results(run, "trying other readings", tasks) if hint}


def fill_store(run: JudgingPass) -> dict[str, Suggestion]:
    """Do whatever the run still lacks, and return its hints by solver. `run` and `assert_solver` both come here."""
    run.judge()
    _reproduce_and_shrink(run)
    hints = _seek_hints(run)
    run.store.put_hints({name: hints[name].to_json() for name in sorted(hints)})
    run.store.finish()
    return hints
