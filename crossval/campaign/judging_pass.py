"""Judge a run's instances, and write the results to the store as they arrive.

There are three stages. The first few instances show whether the output of each user's program can be parsed at all.
Then come the other planned instances. Last come extra small instances for those of the user's solvers that are quick.

Some outputs are ambiguous: an empty output may or may not mean "no solution". Those instances are run again once
crossval has seen what the program prints for a solvable instance.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, takewhile
from typing import Literal

from crossval.campaign.announcements import Announcer
from crossval.campaign.generation.families import COUNTS
from crossval.campaign.generation.plan import Case, is_quick
from crossval.campaign.settings import Settings
from crossval.campaign.store import Store, queries, totals
from crossval.campaign.store.rows import Rows, with_skips
from crossval.campaign.task import Work, do_work, has_failed, judge_cases
from crossval.documents import CutReason, CutShort
from crossval.execution.pool import Pool, Progress
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.verdicts import VERDICTS, breaks_promise
from crossval.selection.spec import SolverSpec
from solvers.instance import InputError

COMMIT_SECONDS = 0.5
BATCH = 25
CHECKED_ON_RESUMING = 50
FIRST_FEW = 20
"""The number of instances that a run judges first, to see whether the output of a user's program can be parsed.

In a default run, the first instances include one from each random generator. Some have very large numbers, so a solver
that cannot handle large numbers is noticed early too.
"""
LARGE_N = 100_000
SORTED_TOGETHER = 2000
"""The number of instances that are reordered at a time, so that a user's solver gets those with a large n last.

The instances with n above `LARGE_N` are sorted by n. crossval can then see the solver slow down before it reaches an n
that would time out.
"""
SMALL_ROUNDS = range(10, 501)
"""The allowed sizes of a batch of the extra small instances that end a run: 10 to 500 instances.

The batches start small and grow. After each batch, crossval drops any solver that has proved slow.
"""
SMALL_TASKS = 25
"""The approximate number of worker tasks into which one batch of small instances is split.

A run ends with such batches, as an extra test of a user's solver. One task per instance would be wasteful, because
dispatching a task takes as long as a quick solver's answer.
"""

UNREADABLE = "not asked: crossval could not read the program's answers to the first instances"
ONLY_QUICK = "not asked: the extra small instances are only for a quick solver of yours that has not failed"


def _batched(cases: Iterator[Case], size: int) -> Iterator[list[Case]]:
    while batch := list(islice(cases, size)):
        yield batch


@dataclass
class JudgingPass:
    """One pass that judges every instance of a run that is not in the store yet. It serves new and resumed runs."""

    store: Store
    settings: Settings
    """The run's settings, in which the user's solvers have been loaded and are ready to be called."""
    pool: Pool
    ask: SolverRunner
    progress: Progress
    announcer: Announcer | None = None
    until_failure: bool = False
    """Whether the run stops at a solver's first failure, as it does for `assert_solver`."""
    _has_stopped: bool = False
    _stored: int = 0

    @property
    def _only_built_in(self) -> bool:
        return all(solver.kind == "built-in" for solver in self.settings.solvers)

    def _case(self, number: int) -> Case:
        if self.settings.sampling.input:
            return queries.input_case(self.store, number)
        if number >= self.settings.instances:
            return self.settings.plan.small_case(number, first=self.settings.instances)
        return self.settings.plan.case(number)

    def require_the_same_instances(self) -> None:
        """Raise `InputError` if the run's seed now generates other instances than the stored ones.

        Such a run cannot be resumed. The check generates the last few stored instances again and compares them.
        """
        # Instances of the size sweep are left out, because they depend on the solvers' speed.
        for stored in queries.latest_instances(self.store, CHECKED_ON_RESUMING, apart_from_family=COUNTS):
            if self._case(stored.number).instance != stored.instance:
                raise InputError(
                    "cannot resume: this version of crossval draws different instances from the run's seed"
                )

    def _batch_size(self) -> int:
        """Return the number of instances to judge in one pool task.

        The result is 1 unless all solvers are built in, because only those are known to be quick.
        """
        return max(1, min(BATCH, self.settings.instances // 100)) if self._only_built_in else 1

    def _unstored_cases(self, numbers: range) -> Iterator[Case]:
        return map(self._case, chain.from_iterable(queries.gaps(self.store, numbers)))

    def _batches(self, numbers: range) -> Iterator[list[Case]]:
        """Return the instances with a number in `numbers` that are not stored yet, as one list per worker task."""
        cases = self._unstored_cases(numbers)
        if self._only_built_in:
            return _batched(cases, self._batch_size())
        blocks = _batched(cases, SORTED_TOGETHER)
        return ([case] for block in blocks for case in sorted(block, key=lambda case: max(case.instance.n, LARGE_N)))

    def _save(self, rows: list[Rows]) -> None:
        """Write `rows` to the store, and pass them to the announcer, which reports each new kind of failure."""
        self.store.add(rows)
        if self.announcer:
            self.announcer.note(rows)

    def _do(self, work: Iterable[Work], solvers: Sequence[SolverSpec], why_not_others: str) -> None:
        """Judge `solvers` on each item of `work` in the pool, and store the results as they arrive.

        The run's other solvers are recorded as skipped on those instances, with `why_not_others` as the reason.
        """
        others = [solver for solver in self.settings.solvers if solver not in solvers]
        unsaved: list[Rows] = []
        saved_at = time.monotonic()
        work = takewhile(lambda _: not self._has_stopped, work)
        task = partial(do_work, solvers, self.ask, self.until_failure)
        try:
            for finished in self.pool.map(task, work, BATCH // self._batch_size()):
                for done in finished:
                    self.store.add_cut_short(done.cut_short)
                    unsaved += [with_skips(rows, others, why_not_others) for rows in done.rows]
                    self._stored += len(done.rows)
                    self._has_stopped = self.until_failure and any(has_failed(solvers, rows) for rows in done.rows)
                self._show_progress()
                if unsaved and time.monotonic() - saved_at > COMMIT_SECONDS:
                    self._save(unsaved)
                    unsaved, saved_at = [], time.monotonic()
        finally:
            self._save(unsaved)

    def _show_progress(self) -> None:
        total = self.settings.instances
        if self._stored <= total:
            self.progress("judging", self._stored, total)
        else:
            self.progress("small instances", self._stored - total, self.settings.sampling.small_instances)

    def _cut_short(self, solver: SolverSpec, what: Literal["run", "small instances"], why: CutReason, at: int) -> None:
        self.store.add_cut_short([CutShort(solver=solver.name, what=what, reason=why, variables=None, reached=at)])

    def _ask_again_with_samples(self, solvers: Sequence[SolverSpec]) -> list[SolverSpec]:
        """Rerun each user's program on the instances for which its output was ambiguous.

        For example, an empty output may or may not mean "no solution". crossval decides by comparing it with the
        program's output on a solvable instance, called the sample. A program without a sample is not rerun. Return
        `solvers` with the new samples recorded.
        """
        for name in [solver.name for solver in solvers if solver.kind == "command"]:
            cases = queries.needing_a_sample(self.store, name)
            if cases and (sample := totals.best_sample(self.store, name)):
                self.store.put_sample(name, sample)
                self.settings = self.settings.with_sample(name, sample)
                task = partial(judge_cases, [self.settings.solver_named(name)], self.ask)
                for finished in self.pool.map(task, ([case] for case in cases), BATCH):
                    self.store.replace_results(rows := list(chain.from_iterable(finished)))
                    if self.announcer:
                        self.announcer.note(rows)
        names = {solver.name for solver in solvers}
        return [solver for solver in self.settings.solvers if solver.name in names]

    def _is_unreadable(self, solver: SolverSpec) -> bool:
        """Return whether `solver` is an external program whose output crossval cannot parse.

        The decision uses the first `FIRST_FEW` instances. The result is True if two conditions hold. At least half of
        those instances ended in an error. None of the solvable ones got an answer that could be checked.
        """
        stored = queries.results_of(self.store, solver.name, VERDICTS)
        results = list(takewhile(lambda result: result.on.number < FIRST_FEW, stored))
        errors = [result for result in results if result.verdict == "error"]
        was_read = any(result.checked and result.on.count for result in results)
        return solver.kind == "command" and 2 * len(errors) >= FIRST_FEW and not was_read

    def _judge_planned(self) -> list[SolverSpec]:
        """Judge the solvers on the run's planned instances, and return the solvers that are still being tested.

        A user's program is dropped after the first few instances if its output cannot be parsed.
        """
        total, solvers = self.settings.instances, list(self.settings.solvers)
        sweeps = [] if self.settings.sampling.input else self.settings.plan.sweeps(total)
        first_step = sweeps[0].numbers.start if sweeps else total
        if not self._only_built_in and first_step > FIRST_FEW:
            self._do(self._batches(range(FIRST_FEW)), solvers, "")
            # Find the samples first, because a sweep ends after a few unparsed outputs and is never repeated.
            if sweeps:
                solvers = self._ask_again_with_samples(solvers)
            for solver in filter(self._is_unreadable, self.settings.solvers):
                solvers.remove(solver)
                self._cut_short(solver, "run", "unreadable", FIRST_FEW)
        if solvers:
            # A sweep is stored in one transaction, so it is complete if any of its instance numbers is stored.
            sweeping = [sweep for sweep in sweeps if queries.gaps(self.store, sweep.numbers) == [sweep.numbers]]
            drawn = self._batches(range(first_step))
            # A sweep is the longest task, so it normally starts first. If the run stops at the first failure, the drawn
            # instances go first, because a failure on one of them shrinks much faster.
            self._do(chain(drawn, sweeping) if self.until_failure else chain(sweeping, drawn), solvers, UNREADABLE)
            if not self.settings.sampling.examples:  # fill the instance numbers that the sweeps left unused
                self._do(self._batches(range(first_step, total)), solvers, UNREADABLE)
        return solvers

    def _could_still_be_shown_wrong(self, solver: SolverSpec) -> bool:
        verdicts, _, _ = totals.record_of(self.store, solver.name, range(self.settings.instances))
        was_judged = "agree" in verdicts or "missing" in verdicts
        return was_judged and not any(breaks_promise(verdict, solver.promise) for verdict in verdicts)

    def _judge_small(self, solvers: list[SolverSpec]) -> None:
        """Judge `solvers` on the extra small instances at the end of a run, and drop each solver that proves slow.

        The instances come in batches of growing size, and the speed is checked after each batch. A slow solver is
        therefore dropped after only a few instances.
        """
        first, most = self.settings.instances, self.settings.sampling.small_instances
        asked = 0
        while solvers and asked < most and not self._has_stopped:
            size = min(max(asked, SMALL_ROUNDS[0]), SMALL_ROUNDS[-1], most - asked)
            cases = self._unstored_cases(range(first + asked, first + asked + size))
            self._do(_batched(cases, max(1, size // SMALL_TASKS)), solvers, ONLY_QUICK)
            asked += size
            for solver in list(solvers):
                _, seconds, longest = totals.record_of(self.store, solver.name, range(first, first + asked))
                if asked < most and not is_quick(asked, seconds, longest):
                    solvers.remove(solver)
                    self._cut_short(solver, "small instances", "slow", asked)

    def judge(self) -> None:
        """Judge every instance that is not stored yet."""
        self._stored = self.store.instances
        solvers = self._ask_again_with_samples(self._judge_planned())
        self._judge_small([solver for solver in solvers if solver.is_own and self._could_still_be_shown_wrong(solver)])
        if self._stored > self.settings.instances:
            self._ask_again_with_samples(self.settings.solvers)
        if self.announcer:
            self.announcer.finish()
