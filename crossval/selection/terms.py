"""The terms on which solvers are judged: the question that they answer, and what they may assume of an instance."""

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
    """The values of the flags `--question`, `--coin-lists`, `--modulo` and `--assume`.

    A field has its default value if the user did not give that flag.
    """

    question: str | None = None
    coin_lists: bool = False
    modulo: int | None = None
    assume: tuple[str, ...] = ()

    @property
    def own_question(self) -> Question:
        """Return the validated question that the user's own solvers answer.

        Built-in solvers and ILP engines always answer the default question: they list or count all solutions.
        """
        return checked_question(self.question, self.coin_lists, self.modulo)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Return the names of the assumptions that the user gave, together with those that the question requires."""
        return checked_assumptions([*self.assume, *self.own_question.implied_assumptions])

    @property
    def flags(self) -> list[str]:
        """Return the command-line arguments that select this question and these assumptions."""
        flags = ["--question", "all"] if self.question == "all" else []
        flags += self.own_question.flags
        for name in self.assume:
            flags += ["--assume", name]
        return flags

    @property
    def arguments(self) -> str:
        """Return the source text of the Python keyword arguments that select this question and these assumptions.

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
        """Validate the terms, and return them in a canonical form, so that equivalent terms compare equal.

        The default question is filled in, and the assumptions include those that the question requires.
        """
        question = self.own_question
        return Terms(question.kind, question.coin_lists, question.modulo, self.assumptions)

    def applied_to(self, solvers: Sequence[SolverSpec]) -> tuple[SolverSpec, ...]:
        """Return copies of `solvers` with their `question` and `assume` fields set from these terms.

        Every solver gets the assumptions, but only the user's own solvers get the question. Raise `InputError` if a
        question other than the default is given but none of the solvers is the user's own. Also raise it if a sound
        solver, which may miss solutions, is combined with `--modulo` or with a `--question` other than "all".
        """
        question, assume = self.own_question, self.assumptions
        own = [solver for solver in solvers if solver.is_own]
        if question != ALL and not own:
            raise InputError(f"{question.flags[0]} describes your own solver: give --plugin or --command with it")
        may_be_sound = question.kind == "all" and question.modulo is None
        if not may_be_sound and any(solver.promise == "sound" for solver in own):
            flags = " ".join(replace(question, coin_lists=False).flags)
            raise InputError(f"a sound solver may miss solutions, so it cannot be judged under {flags}")
        return tuple(replace(solver, question=question if solver.is_own else ALL, assume=assume) for solver in solvers)

    def to_json(self) -> TermsDocument:
        return cast(TermsDocument, stored_fields(self.completed()))
