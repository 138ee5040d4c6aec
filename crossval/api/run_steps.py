"""The steps of `run`: complete the settings, create or open the store, judge the instances, and write the reports."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from crossval.api.arguments import may_have_long_count, require_short_count
from crossval.api.stored import report
from crossval.campaign.announcements import Announcer, OnFinding
from crossval.campaign.changes import this_start
from crossval.campaign.generation.plan import Case
from crossval.campaign.judging_pass import JudgingPass
from crossval.campaign.runner import fill_store
from crossval.campaign.settings import Settings
from crossval.campaign.store import FILE, create, open_store
from crossval.campaign.store.sharing import claim_folder
from crossval.documents import Summary
from crossval.execution.pool import Pool, Progress, open_pool
from crossval.execution.solver_runner import SolverRunner
from crossval.inputs.reader import Entries
from crossval.judging.expected_values import answers_in_place_of_counting
from crossval.question import ALL, Question
from crossval.selection.choosing import default_set, reload
from crossval.selection.spec import SolverSpec
from solvers.instance import InputError, Instance

REPORTS = ("summary.json", "report.md", "report.html")


class Interrupted(KeyboardInterrupt):
    """The exception that `run` raises after Ctrl-C, once it has written the partial report.

    `summary` is that report.
    """

    def __init__(self, summary: Summary) -> None:
        super().__init__()
        self.summary = summary


def _refuse_if_taken(folder: Path) -> None:
    if os.path.lexists(folder / FILE):
        raise InputError(f"{folder} already holds a run; choose another --out, or continue it with --resume")
    for name in REPORTS:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} already holds a {name}; choose another --out")


def _refuse_answers_as_counts(entries: Entries, question: Question) -> None:
    """Raise `InputError` if the input file's expected values are a solver's answers rather than solution counts.

    For example, a user whose solver finds the fewest coins that pay n may put those minimums in the column `expected`.
    crossval reads that column as the number of solutions, and would report the values as wrong. The argument `question`
    says what the user's solver computes.
    """
    for instance, _, expected, _ in entries:
        if expected is not None and answers_in_place_of_counting(expected, instance, question):
            raise InputError(
                f"the input expects {expected} for {instance}, which is {question}; but an expected value must be "
                "the number of all solutions, whatever your solver answers. Remove these values, or name their column "
                "or key 'note expected': your solver is checked against certified answers without them"
            )


def completed(given: Settings, entries: Entries | None = None) -> Settings:
    """Validate the user's settings for a new run, and return them with the defaults filled in.

    `entries` contains the instances that the user supplied, or is None if the run generates its instances.
    """
    sampling, terms = given.sampling.checked(), given.terms.completed()
    if entries:
        sampling = sampling.of_rows(len(entries), entries.variables)
        if may_have_long_count(max(entries.variables)):
            for entry in entries:
                require_short_count(entry.instance)
        if terms.own_question != ALL:
            _refuse_answers_as_counts(entries, replace(terms.own_question, coin_lists=False))
    else:
        sampling = sampling.of_drawn_instances(terms)
        ones = [1] * max(sampling.variables)  # these coefficients give the largest possible count
        require_short_count(Instance(*ones, sampling.max_n or 0))
    solvers = tuple(
        replace(solver, unknowns=entries.unknowns if entries else (), fixed_coins=bool(sampling.coefficients))
        for solver in given.solvers or default_set(drawn=not entries)
    )
    return replace(given, sampling=sampling, limits=given.limits.completed(), terms=terms, solvers=solvers)


def _to_resume(given: Settings, stored: Settings, local: bool) -> Settings:
    """Return the settings with which to resume a run: the `stored` settings, with the solvers loaded afresh.

    `given` has the settings that the user passed when resuming. If `given` names any solvers, those are used. Otherwise
    the stored run's solvers are loaded again from their stored locations.
    """
    if not given.solvers:
        return replace(stored, solvers=tuple(reload(solver, local) for solver in stored.solvers))
    stored_by_name = {solver.name: solver for solver in stored.solvers}
    solvers = tuple(solver.on_terms_of(stored_by_name.get(solver.name, solver)) for solver in given.solvers)
    return replace(stored, solvers=solvers)


def _load_solvers(ask: SolverRunner, settings: Settings) -> tuple[SolverSpec, ...]:
    return tuple(ask.load(solver, settings.sampling.variables) for solver in settings.solvers)


def _with_solvers_loaded(settings: Settings, pool: Pool, ask: SolverRunner) -> Settings:
    """Load each solver on a worker of `pool`, and return the settings with the loaded solvers.

    The worker may be on a cluster, so this checks that each solver can be loaded where it will run.
    """
    (loaded,) = chain.from_iterable(pool.map(partial(_load_solvers, ask), [settings]))
    draws_coins = not settings.sampling.input and not settings.sampling.coefficients
    for solver in loaded:
        if solver.fixed_coins and draws_coins:
            raise InputError(f"{solver.name} receives only n, so give its fixed coefficients with --coefficients")
    return replace(settings, solvers=settings.terms.applied_to(loaded))


def _cases(entries: Entries | None) -> Iterator[Case]:
    for number, entry in enumerate(entries or ()):
        yield Case(number, "input", entry.instance, entry.label, entry.expected)


def _summary_of_finished(folder: Path, edited: list[str]) -> Summary:
    """Return the summary for `--resume` on a run that has already finished, without running any solver.

    `edited` names the solvers' files that have changed since the run. If there are any, the exit code is 3 (check not
    complete), because the stored verdicts say nothing about the current code.
    """
    summary = report(folder)
    summary["nothing_run"] = True
    summary["edited"] = edited
    if edited:
        summary["exit_code"] = 3
    return summary


def make_or_resume(
    given: Settings,
    entries: Entries | None,
    folder: Path,
    resume: bool,
    command_line: str | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
    on_finding: OnFinding | None,
) -> Summary:
    """Start or resume the run in `folder`, write its reports, and return its summary.

    `given` contains the settings exactly as the user gave them, with no defaults filled in. `entries` contains the
    user's instances, or is None if the run generates its instances. The other arguments are those of `run`.
    """
    stored, is_finished = None, False
    # A run that was killed before its store existed starts afresh, provided that its settings are given.
    if resume and (os.path.lexists(folder / FILE) or given.is_empty):
        with open_store(folder) as store:
            stored, is_finished = store.settings, store.is_finished
        settings = _to_resume(given, stored, local=scheduler is None)
    else:
        _refuse_if_taken(folder)
        settings = completed(given, entries)
    ask = settings.limits.runner()

    # The folder stays locked until the reports are written, but the workers are shut down before that.
    with contextlib.ExitStack() as locks, contextlib.ExitStack() as working:
        pool = working.enter_context(open_pool(jobs, scheduler, ask.sandboxes))
        settings = _with_solvers_loaded(settings, pool, ask)
        locks.enter_context(claim_folder(folder))
        if stored:
            replace(given, solvers=settings.solvers).require_same_as(stored)
            edited = settings.edited_since(stored)
            if is_finished:
                return _summary_of_finished(folder, edited)
            if edited:
                raise InputError(f"cannot resume: {', '.join(edited)} changed since the run began; nothing was run")
        else:
            _refuse_if_taken(folder)
            create(folder, settings, _cases(entries))
        try:
            with open_store(folder, write=True) as store:
                announcer = Announcer(store, on_finding) if on_finding else None
                run = JudgingPass(store, settings, pool, ask, progress, announcer)
                run.require_the_same_instances()
                store.bring_up_to_date()
                store.add_start(this_start(command_line))
                fill_store(run)
        except KeyboardInterrupt:
            working.close()
            raise Interrupted(report(folder)) from None
        working.close()
        return report(folder)
