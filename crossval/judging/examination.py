"""Examine one instance from start to finish: run the solvers, certify the correct answer, and give each a verdict."""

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
"""The maximum number of solutions for which crossval lists them all even if the solvers under test only count.

Making a list of this length costs no more than one call of a solver.
"""


@dataclass(frozen=True)
class Examination:
    instance: Instance
    certificate: Certificate
    results: dict[str, Result]
    """The result of each solver under test, keyed by the solver's name.

    A built-in solver that ran only to certify the answer is included if it failed. An input file's expected count, if
    there is one, is included under the name "expected".
    """


def _count_suffices(evidence: Answers, solvers: Sequence[SolverSpec]) -> bool:
    """Return whether crossval can skip listing the solutions, and verify only their number.

    The listing can be skipped if there are over 2,000 solutions, and none of `solvers` returned a list of all solutions
    that needs checking.
    """
    if evidence.count is None or evidence.count <= SHORT_LIST:
        return False
    listers = [solver for solver in solvers if solver.question.kind == "all"]
    return all(evidence.answers[solver.name].solutions is None for solver in listers)


def _result(solver: SolverSpec, evidence: Answers, certificate: Certificate) -> Result:
    answer = evidence.answers[solver.name]
    if answer.signature and not solver.is_own:  # only a user's own errors are grouped by signature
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
    """Run `solvers` on `instance`, establish the correct answer, and judge each solver's answer against it.

    `expected` is the number of solutions according to an input file, and is judged like a solver's count. Set
    `avoid_long_lists` to save time on instances with over 2,000 solutions. If no solver under test lists those
    solutions, crossval then verifies just their number, with two independent counts.
    """
    # `why_not` may have to count solutions, so it is called once for each distinct pair of bounds and assumptions.
    different_terms = {(solver.bounds, solver.assume) for solver in solvers}
    reasons = {(bounds, assume): bounds.why_not(instance, assume) for bounds, assume in different_terms}
    # A solver whose bounds or assumptions exclude the instance is not run, and gets the verdict "skipped".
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
        if name not in results:  # this solver ran only to certify the answer
            result = _result(built_in(name), evidence, certificate)
            if result.broken:
                results[name] = result
    if expected is not None:
        results[EXPECTED] = judge(instance, "exact", Answer("whole", expected), certificate)
    return Examination(instance, certificate, results)


def result_of(solver: SolverSpec, instance: Instance, ask: Ask) -> Result:
    """Run `solver` on `instance`, and return the result of judging its answer against the verified correct answer."""
    return examine(instance, [solver], ask, avoid_long_lists=True).results[solver.name]
