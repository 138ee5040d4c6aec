"""A campaign's unit of work: one case in, its rows out."""

from collections.abc import Sequence

from crossval.campaign.families import Case
from crossval.campaign.rows import Rows, rows_of
from crossval.execution.in_sandbox import ask_here
from crossval.execution.solver_runner import SolverRunner
from crossval.execution.stamina import NOT_TRIED
from crossval.external.selection import SolverSpec
from crossval.judging.examination import examine
from solvers.instance import Instance
from solvers.interface import Answer

__all__ = ["judge_case"]


def _judge_in_process(solvers: Sequence[SolverSpec], case: Case) -> Rows | None:
    examination = examine(case.instance, solvers, ask_here, case.expected)
    troubled = any(result.verdict in ("error", "unverified") for result in examination.results.values())
    return None if troubled else rows_of(case, examination)


def judge_case(solvers: Sequence[SolverSpec], ask: SolverRunner, case: Case) -> Rows:
    """With built-in solvers only, first try the whole examination in their process.

    That saves a trip for each answer, and keeps judging off the main process. After any trouble the
    solvers are asked one by one, which alone can tell whose time ran out or who crashed.
    """

    def ask_unless_hopeless(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
        if solver.kind == "built-in":
            return ask(solver, instance, most)
        stamina = ask.sandboxes.stamina[solver.name]
        if stamina.is_hopeless(instance):
            return Answer("skipped", message=NOT_TRIED), 0.0
        answer, seconds = ask(solver, instance, most)
        stamina.record(instance, answer.status)
        return answer, seconds

    built_in = all(solver.kind == "built-in" for solver in solvers)
    rows = ask.in_one_call(solvers, _judge_in_process, solvers, case) if built_in else None
    return rows or rows_of(case, examine(case.instance, solvers, ask_unless_hopeless, case.expected))
