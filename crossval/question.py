"""The question that a solver answers. It travels with the solver, and decides how an answer is read and judged."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solvers.instance import InputError, whole_number

QuestionKind = Literal["all", "one", "solvable", "fewest", "most"]


class Kind(NamedTuple):
    gives: str
    """What a solver gives in answer, in words."""
    hint_rank: int
    """Hints try the lowest first."""
    has_solutions: bool = True
    """An answer may hold solutions, so `--coin-lists` bears on it."""
    is_optimum: bool = False
    """The answer is a number of coins."""


QUESTIONS: dict[QuestionKind, Kind] = {
    "all": Kind("every solution, or their number", hint_rank=2),
    "one": Kind("one solution", hint_rank=5),
    "solvable": Kind("whether there is a solution", hint_rank=1, has_solutions=False),
    "fewest": Kind("the fewest coins", hint_rank=3, is_optimum=True),
    "most": Kind("the most coins", hint_rank=4, is_optimum=True),
}


@dataclass(frozen=True)
class Question:
    """What `--question`, `--coin-lists` and `--modulo` say together.

    >>> Question("fewest", coin_lists=True).flags
    ['--question', 'fewest', '--coin-lists']
    """

    kind: QuestionKind = "all"
    coin_lists: bool = False
    """A solution is written as the coins used: [6, 9, 20] for (1, 1, 1)."""
    modulo: int | None = None
    """A count is given modulo this."""

    @property
    def is_optimum(self) -> bool:
        return QUESTIONS[self.kind].is_optimum

    @property
    def implied_assumptions(self) -> tuple[str, ...]:
        """A list of coins could not tell two equal coefficients apart."""
        return ("distinct",) if self.coin_lists else ()

    @property
    def flags(self) -> list[str]:
        """What asks this question on the command line."""
        flags = []
        if self.kind != "all":
            flags += ["--question", self.kind]
        if self.coin_lists:
            flags.append("--coin-lists")
        if self.modulo is not None:
            flags += ["--modulo", self.modulus_text]
        return flags

    @property
    def modulus_text(self) -> str:
        """The modulus as people write it, and as `--modulo` reads it.

        >>> [Question(modulo=modulus).modulus_text for modulus in (1_000_000_007, 65_536, 10**6, 10_007)]
        ['10^9+7', '2^16', '10^6', '10007']
        """
        modulus = self.modulo or 0
        zeros = len(str(modulus)) - 1
        excess = modulus - 10**zeros
        if zeros >= 6 and excess == 0:
            return f"10^{zeros}"
        if zeros >= 6 and excess < 100:
            return f"10^{zeros}+{excess}"
        if modulus >= 256 and modulus.bit_count() == 1:
            return f"2^{modulus.bit_length() - 1}"
        return str(modulus)

    def __str__(self) -> str:
        """What a solver gives in answer, in words."""
        words = QUESTIONS[self.kind].gives
        if self.modulo is not None:
            words = f"the number of solutions modulo {self.modulus_text}"
        if self.coin_lists:
            words += ", with a solution written as the coins used"
        return words


ALL = Question()
"""The default: every solution, or their number."""


def checked_question(kind: str | None, coin_lists: bool, modulo: int | None) -> Question:
    """The question that a user asked for, or an `InputError`."""
    asked = "all" if kind is None else kind
    known = next((each for each in QUESTIONS if each == asked), None)
    if known is None:
        raise InputError(f"unknown question {kind!r}; choose from {', '.join(QUESTIONS)}")
    if modulo is not None:
        modulo = whole_number("--modulo", modulo, 2)
        if known != "all":
            raise InputError(f"--modulo describes a count, and cannot go with --question {known}")
    return Question(known, bool(coin_lists), modulo)
