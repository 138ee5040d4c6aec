"""Carry out a run: judge the instances, reproduce and shrink the failures, and look for flags that explain them."""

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
"""The maximum number of instances before a failing instance that are replayed to reproduce the failure.

A failure may depend on state that earlier calls left in the solver's process. crossval first runs just the failing
instance in a new process. It replays the earlier instances only if the failure does not occur there.
"""
HISTORY_AFTER = 1000
"""The maximum number of instances after a failing instance that are replayed to reproduce the failure.

A failure may depend on state that other calls left in the solver's process. Instances do not always run in the order of
their numbers, so one with a later number may have run first. crossval first runs just the failing instance in a new
process. It replays other instances only if the failure does not occur there.
"""
MOST_JUDGED = 2000
"""The maximum number of a solver's failures that crossval reads when it looks for a flag that explains them.

The limit applies separately to the solver's right answers, which crossval also reads.
"""


def _do(job: tuple[T, Callable[[], R]]) -> tuple[T, R]:
    name, task = job
    return name, task()


def _results(run: JudgingPass, stage: str, tasks: Mapping[T, Callable[[], R]]) -> Iterator[tuple[T, R]]:
    """Run `tasks` in the run's pool, and yield each task's key with its result as the tasks finish.

    Progress is shown under the label `stage`.
    """
    done = 0
    for batch in run.pool.map(_do, tasks.items()):
        yield from batch
        done += len(batch)
        run.progress(stage, done, len(tasks))


def _reproduce_and_shrink(run: JudgingPass) -> None:
    """Reproduce and shrink each group of failures that has not been reproduced yet, and store the outcome."""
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
    """Return the solver's first `MOST_JUDGED` results that have one of `verdicts`, and how many there are in all."""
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
    """Look for flags, such as `--modulo` or `--assume`, under which a user's failing solver would be right.

    Return these hints, keyed by solver name. A solver is examined only if it gave a wrong answer or an error that
    repeated in every new process.
    """
    broken, tasks = [finding for finding in read_findings(run.store) if finding["broken"]], {}
    for solver in run.settings.solvers:
        findings = [finding for finding in broken if finding["solver"] == solver.name]
        if solver.is_own and any(finding["repeats"] == "always" for finding in findings):
            tasks[solver.name] = partial(find_hint, solver, _track_record(run.store, solver.name, findings), run.ask)
    return {name: hint for name, hint in _results(run, "looking for hints", tasks) if hint}


def fill_store(run: JudgingPass) -> dict[str, Suggestion]:
    """Complete the run: judge the remaining instances, shrink the failures, find hints and mark the store finished.

    A hint suggests a flag, such as `--modulo`, under which a failing solver would be right. Return the hints by solver
    name. Both `crossval.run` and `crossval.assert_solver` call this function.
    """
    run.judge()
    _reproduce_and_shrink(run)
    hints = _seek_hints(run)
    run.store.finish({name: hints[name].to_json() for name in sorted(hints)})
    return hints
