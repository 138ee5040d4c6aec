"""The terms on which a solver is judged: what it must compute, and what it may assume about an instance."""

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
    """The user's description of a solver: what it computes, in what form it answers, and what it may assume.

    For example, a solver may find the fewest coins that pay n (`question`), and write its answer as a list of coins
    (`coin_lists`). Another may count modulo a prime (`modulo`), and need distinct coefficients (`assume`). Each field
    is the value of the command-line flag of that name, or a default if the flag was left out.
    """

    question: str | None = None
    coin_lists: bool = False
    modulo: int | None = None
    assume: tuple[str, ...] = ()

    @property
    def own_question(self) -> Question:
        """Return what the user's own solvers must compute, such as any one solution or the fewest coins that pay n.

        The user's choice is validated here. It does not affect built-in solvers and ILP engines, which always list or
        count all solutions.
        """
        return checked_question(self.question, self.coin_lists, self.modulo)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Return the names of the conditions that every instance must meet, such as "distinct" for the coefficients.

        These are the conditions that the user gave, and any that the solver's form of answer needs.
        """
        return checked_assumptions([*self.assume, *self.own_question.implied_assumptions])

    @property
    def flags(self) -> list[str]:
        """Return these settings as command-line arguments, such as ["--assume", "distinct"]."""
        flags = ["--question", "all"] if self.question == "all" else []
        flags += self.own_question.flags
        for name in self.assume:
            flags += ["--assume", name]
        return flags

    @property
    def arguments(self) -> str:
        """Return these settings as the source text of Python keyword arguments, such as "assume=['distinct']".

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
        """Validate these settings, and return them in a canonical form, so that equivalent settings compare equal.

        Defaults are filled in, and assumptions that follow from the other settings are added.
        """
        question = self.own_question
        return Terms(question.kind, question.coin_lists, question.modulo, self.assumptions)

    def applied_to(self, solvers: Sequence[SolverSpec]) -> tuple[SolverSpec, ...]:
        """Return copies of `solvers` that record what each must compute and what it may assume about an instance.

        The assumptions apply to every solver. A special task, such as finding the fewest coins, applies only to the
        user's own solvers. Raise `InputError` if the task does not suit the chosen solvers.
        """
        question, assume = self.own_question, self.assumptions
        own = [solver for solver in solvers if solver.is_own]
        if question != ALL and not own:
            raise InputError(f"{question.flags[0]} describes your own solver: give --plugin or --command with it")
        # A sound solver may miss solutions, so it can be judged only on a list or a plain count of solutions.
        may_be_sound = question.kind == "all" and question.modulo is None
        if not may_be_sound and any(solver.promise == "sound" for solver in own):
            flags = " ".join(replace(question, coin_lists=False).flags)
            raise InputError(f"a sound solver may miss solutions, so it cannot be judged under {flags}")
        return tuple(replace(solver, question=question if solver.is_own else ALL, assume=assume) for solver in solvers)

    def to_json(self) -> TermsDocument:
        return cast(TermsDocument, stored_fields(self.completed()))
