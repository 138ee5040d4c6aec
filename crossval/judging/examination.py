"""One instance from end to end: ask the solvers, certify the truth, judge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from crossval.judging.certificate import Certificate
from crossval.judging.engine_blame import is_failure_through_pulp, try_alone
from crossval.judging.evidence import Answers, Ask
from crossval.judging.verdicts import Result, judge
from crossval.selection.spec import EXPECTED, SolverSpec, built_in
from solvers.instance import Instance
from solvers.interface import Answer

SHORT_LIST = 2000
"""Up to so many solutions, listing them costs no more than asking a solver."""


@dataclass(frozen=True)
class Examination:
    instance: Instance
    certificate: Certificate
    results: dict[str, Result]
    """The solvers under test, and any other that was called in and broke its promise."""


def _count_suffices(evidence: Answers, solvers: Sequence[SolverSpec]) -> bool:
    """Whether the list is long, and no solver gave one to hold against it."""
    if evidence.count is None or evidence.count <= SHORT_LIST:
        return False
    listers = [solver for solver in solvers if solver.question.kind == "all"]
    return all(evidence.answers[solver.name].solutions is None for solver in listers)


def _result(solver: SolverSpec, evidence: Answers, certificate: Certificate) -> Result:
    answer = evidence.answers[solver.name]
    if answer.signature and not solver.is_own:  # an engine's failures are parted by their fault instead
        answer = replace(answer, signature="")
    return judge(
        evidence.instance,
        solver.promise,
        answer,
        certificate,
        evidence.seconds.get(solver.name, 0.0),
        evidence.valid.get(solver.name),
        solver.question,
    )


def examine(
    instance: Instance,
    solvers: Sequence[SolverSpec],
    ask: Ask,
    expected: int | None = None,
    avoid_long_lists: bool = False,
) -> Examination:
    """Judge each solver on the instance. A solver whose bounds or assumptions exclude it is skipped, and not asked.

    `expected` is an input file's count. With `avoid_long_lists`, a long list is made only if some solver's needs it.
    """
    different_terms = {(solver.bounds, solver.assume) for solver in solvers}  # a test may take a count, so do each once
    reasons = {(bounds, assume): bounds.why_not(instance, assume) for bounds, assume in different_terms}
    asked = [solver for solver in solvers if not reasons[solver.bounds, solver.assume]]
    evidence = Answers(instance, ask)
    for solver in asked:
        evidence.add(solver)
    certificate = evidence.certificate(count_suffices=avoid_long_lists and _count_suffices(evidence, asked))

    results = {}
    for solver in solvers:
        why = reasons[solver.bounds, solver.assume]
        result = Result("skipped", solver.promise, message=why) if why else _result(solver, evidence, certificate)
        if is_failure_through_pulp(solver.name, result.verdict):
            alone = try_alone(solver, instance, evidence.answers[solver.name], certificate, ask)
            result = replace(result, alone=alone)
        results[solver.name] = result
    for name in evidence.answers:
        if name not in results:  # certification called it in
            result = _result(built_in(name), evidence, certificate)
            if result.broken:
                results[name] = result
    if expected is not None:
        results[EXPECTED] = judge(instance, "exact", Answer("whole", expected), certificate)
    return Examination(instance, certificate, results)


def result_of(solver: SolverSpec, instance: Instance, ask: Ask) -> Result:
    """One solver's result, for a caller that needs nothing else of the examination."""
    return examine(instance, [solver], ask, avoid_long_lists=True).results[solver.name]
