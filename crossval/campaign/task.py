"""The tasks that a run gives to its worker pool.

A task judges a few instances, or one series of ever larger instances, and returns the rows to store.
"""

import time
from collections.abc import Sequence
from typing import NamedTuple

from crossval.campaign.generation.draw import USUAL_N
from crossval.campaign.generation.families import COUNTS
from crossval.campaign.generation.plan import Case, Sweep
from crossval.campaign.store.rows import Rows, rows_of
from crossval.documents import CutShort
from crossval.execution.mishaps import Mishap, WatchedAsk
from crossval.execution.size_cutoff import SizeCutoff
from crossval.execution.solver_runner import SolverRunner, fit_to_record
from crossval.judging.evidence import Ask
from crossval.judging.examination import examine
from crossval.judging.size_sweep import SizeSweep
from crossval.judging.verdicts import EXHAUSTED, breaks_promise
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer

CALL_SECONDS = 0.25
"""The time budget, in seconds, of one call that judges a batch of instances inside a sandbox process.

Once the budget is spent, the call finishes its current instance and returns.
"""
# The factor multiplies the size sweep's threshold for a slow answer. The lower threshold applies only outside the
# sweep.
AFTER_A_LIMIT = 1 / 3
"""The factor that lowers the threshold for a slow answer, once a solver has timed out or run out of memory.

Such a solver can no longer pass. The run saves time by skipping large instances for it, and uses its slow answers to
decide which instances are too large.
"""
NOT_TRIED = "not tried: the solver had already exceeded a time or memory limit, and was too slow for this size"


Work = Sweep | list[Case]


class Done(NamedTuple):
    rows: list[Rows]
    cut_short: Sequence[CutShort] = ()


def _judge_in_process(
    solvers: Sequence[SolverSpec], cases: Sequence[Case], timeout: float
) -> tuple[list[Rows], list[Mishap] | None]:
    """Judge `cases` in order inside a sandbox process, calling the built-in solvers directly.

    Return (rows, failures). `rows` holds the results of the completed cases, which may be fewer than `cases` if time
    ran out. If a case ends in an error, the function stops there, and `failures` says how the solvers failed. Otherwise
    `failures` is None.
    """
    judged: list[Rows] = []
    deadline = time.monotonic() + CALL_SECONDS
    for case in cases:
        ask = WatchedAsk(case.number, timeout)
        examination = examine(case.instance, solvers, ask, case.expected)
        # An unverified answer ends the call too. The case gets no rows, because the caller judges it again.
        if any(result.verdict in ("error", "unverified") for result in examination.results.values()):
            return judged, ask.mishaps
        judged.append(rows_of(case, examination))
        if time.monotonic() > deadline:
            break
    return judged, None


def certifying_here(ask: Ask, solvers: Sequence[SolverSpec]) -> Ask:
    """Wrap `ask`, the function that runs a solver in a sandbox, so that cheap calls run in the current process.

    A call is cheap if crossval's own solver is only computing the reference answer for a small instance in three
    variables. Such a call takes less time than a round trip to a sandbox. The solvers under test, `solvers`, always use
    the sandbox.
    """
    under_test = {solver.name for solver in solvers}

    def ask_or_certify(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.name in under_test or solver.kind != "built-in" or instance.k != 3 or instance.n > USUAL_N:
            return ask(solver, instance, most)
        return registry.load(solver.name).answer(instance, most), 0.0

    return ask_or_certify


def _judge_one_by_one(solvers: Sequence[SolverSpec], ask: SolverRunner, case: Case, mishaps: Sequence[Mishap]) -> Rows:
    """Judge `solvers` on `case` with a separate sandbox call for each solver, and return the rows to store.

    If `mishaps` already records a solver's failure on this case, the recorded failure is used and the solver is not
    asked again.
    """

    def ask_unless_too_slow(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return ask(solver, instance, most)
        cutoff = ask.sandboxes.size_cutoffs.setdefault(solver.name, SizeCutoff(ask.timeout, share=AFTER_A_LIMIT))
        # Until the solver exceeds a limit, the run can still pass. So it must ask every instance, however slow the
        # machine is.
        if cutoff.is_struggling and cutoff.is_too_slow_for(instance):
            return Answer("skipped", message=NOT_TRIED, cause="size-cutoff"), 0.0
        answer, seconds = ask(solver, instance, most)
        cutoff.record(instance, answer, seconds)
        return answer, seconds

    avoid_long_lists = all(solver.is_own for solver in solvers)  # the built-in solvers make the lists anyway
    asking = certifying_here(ask_unless_too_slow, solvers)

    def ask_unless_failed(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        for mishap in mishaps:
            if (mishap.case, mishap.solver) == (case.number, solver.name):
                return fit_to_record(solver, mishap.answer), mishap.seconds
        return asking(solver, instance, most)

    return rows_of(case, examine(case.instance, solvers, ask_unless_failed, case.expected, avoid_long_lists))


def judge_cases(solvers: Sequence[SolverSpec], ask: SolverRunner, cases: Sequence[Case]) -> list[Rows]:
    """Judge `solvers` on `cases`, and return the rows to store for each case.

    If all solvers are built in, one call to their sandbox process judges several cases. The shared call saves a round
    trip for each answer, and takes the judging off the main process. If a solver crashes during such a call, that case
    is judged again with a separate call for each of the other solvers.
    """
    judged: list[Rows] = []
    mishaps: list[Mishap] = []
    while len(judged) < len(cases) and all(solver.kind == "built-in" for solver in solvers):
        outcome = ask.in_one_call(
            solvers, _judge_in_process, solvers, cases[len(judged) :], ask.timeout, mishaps=mishaps
        )
        if outcome is None:  # the rows of the whole call are lost
            break
        rows, survived = outcome
        judged += rows
        if survived is not None:
            judged.append(_judge_one_by_one(solvers, ask, cases[len(judged)], survived))
    return judged + [_judge_one_by_one(solvers, ask, case, mishaps) for case in cases[len(judged) :]]


def is_failure(verdict: str, promise: str) -> bool:
    return verdict in EXHAUSTED or breaks_promise(verdict, promise)


def has_failed(solvers: Sequence[SolverSpec], rows: Rows) -> bool:
    verdicts = {result.solver: result.verdict for result in rows.results}
    return any(is_failure(verdicts[solver.name], solver.promise) for solver in solvers)


def do_work(solvers: Sequence[SolverSpec], ask: SolverRunner, until_failure: bool, work: Work) -> Done:
    if not isinstance(work, Sweep):
        return Done(judge_cases(solvers, ask, work))
    plan, k, numbers = work
    sweep = SizeSweep(solvers, ask, k, ask.timeout, room=len(numbers))
    examinations = sweep.examinations(plan.count_steps(k), plan.coordinate_sweeps(k))
    rows = []
    for number, examination in enumerate(examinations, numbers.start):
        rows.append(rows_of(Case(number, COUNTS, examination.instance), examination))
        if until_failure and has_failed(solvers, rows[-1]):
            break
    return Done(rows, sweep.cut_short)
