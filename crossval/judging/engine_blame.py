"""Decide whether a failure is the fault of PuLP or of the integer programming engine, such as CBC, that PuLP runs.

crossval exports the model to a file, and runs the engine on that file directly. The engine is blamed only if it goes
wrong there too.
"""

import shlex
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from crossval.documents import ResultDocument
from crossval.documents.engines import Alone, Fault
from crossval.engines.alone.exported_solves import EXPORTED
from crossval.engines.alone.interface import AS_IT_IS, EXPONENTS, ROUNDED, EngineProgram, Experiment
from crossval.engines.through_pulp import alone, engine_of, engine_title, program_of, through_pulp
from crossval.judging.certificate import Certificate
from crossval.judging.evidence import Ask
from crossval.judging.verdicts import WRONG
from crossval.selection.spec import SolverSpec
from solvers.independent import ranking
from solvers.independent.ilp import BUDGET
from solvers.instance import Instance, Solution
from solvers.interface import Answer

FAILURES = ("error", *WRONG)
"""The verdicts that can be attributed to an engine: an error, or any kind of wrong answer.

Exceeding the time limit or the memory limit is never attributed to an engine.
"""


def is_failure_through_pulp(solver: str, verdict: str) -> bool:
    return verdict in FAILURES and through_pulp(solver)


def fault_of(solver: str, result: ResultDocument) -> Fault | None:
    """Return who is at fault for `result`, or None if it is not a failure of a solver that uses PuLP.

    The value is "engine" if the engine also fails without PuLP, "pulp" if the engine is right without PuLP, and
    "untried" if that is unknown. A failure stored by crossval 0.2.0 is always "untried", because that release never ran
    an engine without PuLP.
    """
    if not is_failure_through_pulp(solver, result["verdict"]):
        return None
    return result["alone"]["fault"] if "alone" in result else "untried"


class WrongSolve(NamedTuple):
    after: Solution | None
    """The last solution that the engine found before its mistake, or None if it went wrong at once.

    An engine finds solutions one at a time, by solving one integer program for each. The program on which it went wrong
    excludes this solution and all earlier ones.
    """
    words: str
    """A phrase that says what the engine did wrong, such as "crashes with SIGSEGV". It follows the engine's name."""


def _wrong_with(instance: Instance, point: Solution, floor: int, wanted: Solution | None) -> str:
    """Return a phrase that says why an engine should not have returned `point`, or "" if no error can be shown.

    The engine must list the solutions in order of rank, a weighted sum of the coordinates. `point` must therefore be a
    solution, with a rank of at least `floor`. It must also not skip `wanted`, the next solution that crossval knows of
    (None if there is none).
    """
    if not instance.solved_by(point):
        return f"gives an optimum that rounds to {point}, which is no solution"
    rank = ranking.rank(instance, point)
    if rank < floor:
        return f"gives an optimum that rounds to {point}, which the cut excludes"
    if wanted is not None and ranking.rank(instance, wanted) < rank:
        return f"gives an optimum that rounds to {point}, though the solution {wanted} has a lower rank"
    return ""


def first_wrong_solve(instance: Instance, answer: Answer, known: Collection[Solution]) -> WrongSolve | None:
    """Return the first provable mistake in an integer programming engine's `answer`, or None.

    The engine must list the solutions one at a time, in order of a weighted sum of their coordinates. It is a mistake
    to give a point that is not a solution, to break the order, or to crash. So is skipping one of the verified
    solutions in `known`.

    >>> skips_one = Answer("whole", solutions=[(5, 0, 1)])
    >>> first_wrong_solve(Instance(6, 9, 20, 50), skips_one, [(2, 2, 1), (5, 0, 1)])
    WrongSolve(after=(5, 0, 1), words='calls the model infeasible, though (2, 2, 1) satisfies it')
    """
    after, floor = None, 0
    waiting = sorted(known, key=lambda solution: ranking.rank(instance, solution))
    for point in answer.solutions or ():
        if words := _wrong_with(instance, point, floor, waiting[0] if waiting else None):
            return WrongSolve(after, words)
        after, floor = point, ranking.rank(instance, point) + 1
        waiting = [solution for solution in waiting if solution != point]
    if answer.status == "whole" and waiting:
        return WrongSolve(after, f"calls the model infeasible, though {waiting[0]} satisfies it")
    if answer.cause == "fatal-signal":
        return WrongSolve(after, answer.message)
    return None


def export_command(instance: Instance, after: Solution | None, suffix: str) -> str:
    words = ["crossval", "export", *map(str, instance)]
    if after is not None:
        words += ["--after", ",".join(map(str, after))]
    return shlex.join([*words, "--to", EXPORTED + suffix])


def _untried(title: str, why: str) -> Alone:
    text = f"this is not attributed to {title}, since it could not be tried alone: {why}"
    return {"fault": "untried", "text": text, "causes": [], "commands": []}


@dataclass(frozen=True)
class _DirectRuns:
    """Runs one engine without PuLP on files that state one instance as an integer program, and judges its answers."""

    solver: SolverSpec
    program: EngineProgram
    instance: Instance
    certificate: Certificate
    ask: Ask

    def answer(self, suffix: str, experiment: Experiment = AS_IT_IS) -> Answer:
        answer, _seconds = self.ask(alone(self.solver, suffix, experiment), self.instance, BUDGET + 2)
        return answer

    def wrong_solve(self, answer: Answer) -> WrongSolve | None:
        return first_wrong_solve(self.instance, answer, self.certificate.known)

    def is_right(self, answer: Answer) -> bool:
        complete = answer.status == "whole" and len(answer.solutions or ()) == self.certificate.count
        return complete and self.wrong_solve(answer) is None

    def engine_fault(self, suffix: str, wrong: WrongSolve) -> Alone:
        """Return a report that blames the engine, because it also went wrong when it was run without PuLP.

        `wrong` describes the mistake, and `suffix` is the extension of the file from which the engine read the integer
        program, such as ".lp". The engine is run again with other settings, and the report names each setting that
        makes its answer right. The report also has shell commands that reproduce the mistake.
        """
        cures = [cure for cure in self.program.cures if self.is_right(self.answer(suffix, cure))]
        facts = [f"{engine_title(self.solver)} alone, on the exported {suffix} file, {wrong.words}"]
        facts += [cure.words for cure in cures]
        heaviest = max(ranking.weights(self.instance))
        if heaviest > max(self.instance):
            facts.append(f"the largest number in that file is {heaviest}, a weight in crossval's objective")
        solve = self.program.shell_lines(EXPORTED + suffix, max(ranking.bounds(self.instance)))
        return {
            "fault": "engine",
            "text": "; ".join(facts),
            "causes": [cure.name for cure in cures],
            "commands": [export_command(self.instance, wrong.after, suffix), *solve],
        }

    def _as_reported(self, imitation: Experiment) -> Experiment:
        """Return the cause to report for a failure that was reproduced by imitating one thing that PuLP does.

        The cause is normally `imitation` itself, such as writing numbers in exponent notation. PuLP keeps only 13
        significant digits in that notation. If this rounding changes a number of the integer program, rounding is
        reported as the cause instead.
        """
        if imitation != EXPONENTS:
            return imitation
        # The numbers that matter are the coefficients, n and the variables' bounds.
        numbers = [*self.instance, *ranking.bounds(self.instance)]
        is_exact = all(Decimal(format(number, imitation.number_format)) == number for number in numbers)
        return imitation if is_exact else ROUNDED

    def pulp_fault(self, failed: Answer) -> Alone:
        """Return a report that blames PuLP, because the engine was right when crossval ran it directly, without PuLP.

        The caller has exported the integer program in each file format that the engine reads, such as LP and MPS, and
        the engine was right on every file. `failed` is the wrong answer that came through PuLP.

        To find the cause, this method runs the engine directly several more times. Each run imitates one thing that
        PuLP does, such as rounding numbers. The report names each imitation that reproduces the mistake in `failed`.
        """
        suffixes, seen = self.program.suffixes, self.wrong_solve(failed)
        causes = []
        if seen is not None:
            for imitation in self.program.imitations:
                if self.wrong_solve(self.answer(suffixes[0], imitation)) == seen:
                    causes.append(self._as_reported(imitation))
        right = f"{engine_title(self.solver)} alone is right on the exported {' and '.join(suffixes)} files"
        facts = [f"this occurs only through PuLP: {right}", *(each.words for each in causes)]
        return {"fault": "pulp", "text": "; ".join(facts), "causes": [each.name for each in causes], "commands": []}


def try_alone(solver: SolverSpec, instance: Instance, failed: Answer, certificate: Certificate, ask: Ask) -> Alone:
    """Run the engine of `solver` on `instance` without PuLP, and return a report of whether it or PuLP is at fault.

    `failed` is the wrong answer or error that came through PuLP, and `certificate` has the correct answer. The integer
    program is written to a file in each format that the engine reads, such as LP and MPS. Each file is tried, because
    the formats order the variables differently, and an engine can be right on one and wrong on another.
    """
    title, program = engine_title(solver), program_of(engine_of(solver))
    if program is None:
        return _untried(title, "crossval can start it only through PuLP")
    runs = _DirectRuns(solver, program, instance, certificate, ask)
    doubt = ""
    for suffix in program.suffixes:
        answer = runs.answer(suffix)
        if wrong := runs.wrong_solve(answer):
            return runs.engine_fault(suffix, wrong)
        if not runs.is_right(answer):
            doubt = f"on the exported {suffix} file, {answer.message or 'its answer could not be certified'}"
    return _untried(title, doubt) if doubt else runs.pulp_fault(failed)
