"""Fill a store: instances are judged and stored as a stream, and then the findings are settled."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path

from crossval.campaign.changes import this_start
from crossval.campaign.findings import read_findings
from crossval.campaign.generation.families import COUNTS
from crossval.campaign.generation.plan import Case, Ladder, Plan
from crossval.campaign.reproduction import Job, reproduce_and_shrink
from crossval.campaign.settings import Settings
from crossval.campaign.solver_records import hint_for, hint_jobs
from crossval.campaign.store import Store, open_store, queries
from crossval.campaign.store.rows import Rows
from crossval.campaign.task import Climb, Work, do_work
from crossval.execution.pool import Pool, Progress
from crossval.execution.solver_runner import SolverRunner
from crossval.selection.spec import EXPECTED
from solvers.instance import InputError

COMMIT_SECONDS = 0.5
BATCH = 25
CHECKED_ON_RESUMING = 50
HISTORY_BEFORE = 2000
HISTORY_AFTER = 1000
"""How many instances around a failure are asked again, in search of the calls that it depends on."""


@dataclass
class _Filling:
    """One spell of work on a run: its beginning, or a `--resume`."""

    store: Store
    settings: Settings
    """With the solvers loaded."""
    plan: Plan
    pool: Pool
    ask: SolverRunner
    progress: Progress
    judged: int = 0

    def _case(self, number: int) -> Case:
        if self.settings.sampling.input:
            return queries.input_case(self.store, number)
        return self.plan.case(number)

    def _unstored(self, numbers: range) -> int:
        return sum(len(gap) for gap in queries.gaps(self.store, numbers))

    def _batch_size(self) -> int:
        """The cases in one task. Only the built-in solvers are known to be quick enough for several."""
        if any(solver.kind != "built-in" for solver in self.settings.solvers):
            return 1
        return max(1, min(BATCH, self.settings.instances // 100))

    def _batches(self, numbers: range) -> Iterator[list[Case]]:
        """The cases with these numbers that are not stored yet."""
        cases = map(self._case, chain.from_iterable(queries.gaps(self.store, numbers)))
        while batch := list(islice(cases, self._batch_size())):
            yield batch

    def _do(self, work: Iterable[Work]) -> None:
        """Hand the work to the pool, and store the rows as they come."""
        unsaved: list[Rows] = []
        saved_at = time.monotonic()
        task = partial(do_work, self.settings.solvers, self.ask)
        try:
            for done in self.pool.map(task, work, BATCH // self._batch_size()):
                for rows in done:
                    unsaved += rows
                    self.judged += len(rows)
                self.progress("judging", self.judged, self.settings.instances)
                if unsaved and time.monotonic() - saved_at > COMMIT_SECONDS:
                    self.store.add(unsaved)
                    unsaved, saved_at = [], time.monotonic()
        finally:
            self.store.add(unsaved)

    def _ladders(self) -> list[Ladder]:
        return [] if self.settings.sampling.input else self.plan.ladders(self.settings.instances)

    def require_the_same_instances(self) -> None:
        """Refuse to go on if the seed no longer gives the instances that are stored."""
        for stored in queries.latest_cases(self.store, CHECKED_ON_RESUMING, apart_from_family=COUNTS):
            if self._case(stored.number).instance != stored.instance:
                raise InputError("cannot resume: this crossval draws other instances from the run's seed")

    def judge(self) -> None:
        """Judge every instance that is not stored yet."""
        total, ladders = self.settings.instances, self._ladders()
        self.judged = total - self._unstored(range(total))
        first_rung = ladders[0].numbers.start if ladders else total
        # A climb is stored whole, so one that has any of its numbers stored is done.
        unclimbed = [ladder for ladder in ladders if self._unstored(ladder.numbers) == len(ladder.numbers)]
        self._do(chain([Climb(self.plan, ladder) for ladder in unclimbed], self._batches(range(first_rung))))
        if ladders:
            self._do(self._batches(range(first_rung, total)))

    def reproduce_and_shrink(self) -> None:
        """Confirm and shrink each finding that has not been settled yet."""
        jobs = []
        for finding in read_findings(self.store):
            name, verdict = finding["solver"], finding["verdict"]
            if finding["repeats"] is None and name != EXPECTED:
                history = queries.history(self.store, name, verdict, HISTORY_BEFORE, HISTORY_AFTER)
                jobs.append(Job(self.settings.solver_named(name), finding, history))
        done = 0
        for batch in self.pool.map(partial(reproduce_and_shrink, self.ask), jobs):
            for settled in batch:
                self.store.add_shrunk(settled.solver, settled.verdict, settled.fault, settled.document)
            done += len(batch)
            self.progress("shrinking", done, len(jobs))

    def seek_hints(self) -> None:
        jobs = hint_jobs(self.store, self.settings)
        hints, done = {}, 0
        for batch in self.pool.map(partial(hint_for, self.ask), jobs):
            hints.update({name: hint for name, hint in batch if hint})
            done += len(batch)
            self.progress("trying other readings", done, len(jobs))
        self.store.put_hints(dict(sorted(hints.items())))


def fill_store(
    folder: Path, settings: Settings, pool: Pool, ask: SolverRunner, progress: Progress, command_line: str | None
) -> None:
    """Do whatever the run in `folder` still lacks."""
    with open_store(folder, write=True) as store:
        filling = _Filling(store, settings, settings.plan, pool, ask, progress)
        filling.require_the_same_instances()
        store.bring_up_to_date()
        store.add_start(this_start(command_line))
        filling.judge()
        filling.reproduce_and_shrink()
        filling.seek_hints()
        store.finish()
