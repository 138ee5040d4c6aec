"""Whose fault is a failure through PuLP? It is the engine's only if the engine alone goes wrong on our export."""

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
"""The verdicts that can be attributed to an engine. Exceeding the time or memory limit is none."""


def is_failure_through_pulp(solver: str, verdict: str) -> bool:
    return verdict in FAILURES and through_pulp(solver)


def fault_of(solver: str, result: ResultDocument) -> Fault | None:
    """Whose fault a failure through PuLP is; None for any other result. Release 0.2.0 tried no engine alone."""
    if not is_failure_through_pulp(solver, result["verdict"]):
        return None
    return result["alone"]["fault"] if "alone" in result else "untried"


class WrongSolve(NamedTuple):
    after: Solution | None
    """The solution whose cut the model has. None for the first solve."""
    words: str
    """What the engine does there, with the engine as its subject."""


def _wrong_with(instance: Instance, point: Solution, floor: int, wanted: Solution | None) -> str:
    """What is wrong with `point` as the answer to a solve whose least known solution is `wanted`; empty if nothing."""
    if not instance.solved_by(point):
        return f"gives an optimum that rounds to {point}, which is no solution"
    rank = ranking.rank(instance, point)
    if rank < floor:
        return f"gives an optimum that rounds to {point}, which the cut excludes"
    if wanted is not None and ranking.rank(instance, wanted) < rank:
        return f"gives an optimum that rounds to {point}, though the solution {wanted} has a lower rank"
    return ""


def first_wrong_solve(instance: Instance, answer: Answer, known: Collection[Solution]) -> WrongSolve | None:
    """The first solve that can be shown to be wrong. The answer lists its points in the order of its solves.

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
class _EngineTrials:
    """The trials of one engine on one instance."""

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
        """The engine alone gets this solve wrong. Which settings put the whole instance right?"""
        cures = [cure for cure in self.program.cures if self.is_right(self.answer(suffix, cure))]
        facts = [f"{engine_title(self.solver)} alone, on the exported {suffix} file, {wrong.words}"]
        facts += [cure.words for cure in cures]
        heaviest = max(ranking.weights(self.instance))
        if heaviest > max(self.instance):
            facts.append(f"the largest number in that file is a weight of our rank, {heaviest}")
        solve = self.program.shell_lines(EXPORTED + suffix, max(ranking.bounds(self.instance)))
        return {
            "fault": "engine",
            "text": "; ".join(facts),
            "causes": [cure.name for cure in cures],
            "commands": [export_command(self.instance, wrong.after, suffix), *solve],
        }

    def _as_it_acts(self, habit: Experiment) -> Experiment:
        """The experiment, named for what it does here: PuLP's spelling keeps most numbers, and rounds others."""
        if habit != EXPONENTS:
            return habit
        numbers = [*self.instance, *ranking.bounds(self.instance)]
        is_exact = all(Decimal(format(number, habit.spelling)) == number for number in numbers)
        return habit if is_exact else ROUNDED

    def pulp_fault(self, failed: Answer) -> Alone:
        """The engine alone is right on every export. Which of PuLP's habits bring the same fault back?"""
        suffixes, seen = self.program.suffixes, self.wrong_solve(failed)
        habits = []
        if seen is not None:
            for habit in self.program.imitations:
                if self.wrong_solve(self.answer(suffixes[0], habit)) == seen:
                    habits.append(self._as_it_acts(habit))
        right = f"{engine_title(self.solver)} alone is right on the exported {' and '.join(suffixes)} files"
        facts = [f"this shows only through PuLP: {right}", *(habit.words for habit in habits)]
        return {"fault": "pulp", "text": "; ".join(facts), "causes": [habit.name for habit in habits], "commands": []}


def try_alone(solver: SolverSpec, instance: Instance, failed: Answer, certificate: Certificate, ask: Ask) -> Alone:
    """Give the engine our exports of an instance, in each format that it reads. `failed` came through PuLP.

    The formats differ in the order of the variables, and an engine can be right on one and wrong on the other.
    """
    title, program = engine_title(solver), program_of(engine_of(solver))
    if program is None:
        return _untried(title, "crossval can start it only through PuLP")
    trials = _EngineTrials(solver, program, instance, certificate, ask)
    doubt = ""
    for suffix in program.suffixes:
        answer = trials.answer(suffix)
        if wrong := trials.wrong_solve(answer):
            return trials.engine_fault(suffix, wrong)
        if not trials.is_right(answer):
            doubt = f"on the exported {suffix} file, {answer.message or 'its answer could not be certified'}"
    return _untried(title, doubt) if doubt else trials.pulp_fault(failed)
