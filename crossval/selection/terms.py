"""The terms on which solvers are judged: the question that they answer, and what they may assume."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from crossval.assumptions import checked_assumptions
from crossval.documents import TermsDocument
from crossval.question import ALL, Question, checked_question
from crossval.selection.spec import SolverSpec
from crossval.selection.stored_fields import stored_fields
from solvers.instance import InputError


@dataclass(frozen=True)
class Terms:
    """The terms as the user gave them. Each field is the flag of its name, and a default was not given."""

    question: str | None = None
    coin_lists: bool = False
    modulo: int | None = None
    assume: tuple[str, ...] = ()

    @property
    def own_question(self) -> Question:
        """The question of the user's own solvers. The others always give every solution, or their number."""
        return checked_question(self.question, self.coin_lists, self.modulo)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Those that were given, and those that the question implies."""
        return checked_assumptions([*self.assume, *self.own_question.implied_assumptions])

    @property
    def flags(self) -> list[str]:
        """These terms on a command line."""
        flags = ["--question", "all"] if self.question == "all" else []
        flags += self.own_question.flags
        for name in self.assume:
            flags += ["--assume", name]
        return flags

    @property
    def arguments(self) -> str:
        """These terms in a call.

        >>> Terms("fewest", assume=("distinct",)).arguments, Terms(modulo=10**9 + 7).arguments
        ("question='fewest', assume=['distinct']", 'modulo=10**9+7')
        """
        written = {
            "question": repr(self.question),
            "coin_lists": "True",
            "modulo": self.own_question.modulus_text.replace("^", "**"),
            "assume": repr(list(self.assume)),
        }
        return ", ".join(f"{name}={value}" for name, value in written.items() if getattr(self, name))

    def completed(self) -> "Terms":
        """Checked, and in the one form in which two can be compared."""
        question = self.own_question
        return Terms(question.kind, question.coin_lists, question.modulo, self.assumptions)

    def applied_to(self, solvers: Sequence[SolverSpec]) -> tuple[SolverSpec, ...]:
        """The solvers, each with its question and the assumptions. Terms that cannot apply are refused."""
        question, assume = self.own_question, self.assumptions
        own = [solver for solver in solvers if solver.is_own]
        if question != ALL and not own:
            raise InputError(f"{question.flags[0]} describes your own solver: give --plugin or --command with it")
        may_be_sound = question.kind == "all" and question.modulo is None
        for solver in own:
            if solver.promise == "sound" and not may_be_sound:
                flags = " ".join(replace(question, coin_lists=False).flags)
                raise InputError(f"a sound solver gives some of the solutions, so it cannot be judged under {flags}")
        return tuple(replace(solver, question=question if solver.is_own else ALL, assume=assume) for solver in solvers)

    def to_json(self) -> TermsDocument:
        return cast(TermsDocument, stored_fields(self.completed()))
