"""The question that a solver answers, such as "list all solutions" or "find the fewest coins".

Each `SolverSpec` carries a `Question`, which determines how the solver's answers are parsed and judged. The
coefficients are called coins here: the solution (2, 0, 1) pays n with three coins.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solvers.instance import InputError, whole_number

QuestionKind = Literal["all", "one", "solvable", "fewest", "most"]


class Kind(NamedTuple):
    gives: str
    """A phrase for help and messages that describes the answer to this question, such as "the fewest coins"."""
    hint_rank: int
    """The question's priority when crossval looks for a `--question` flag that explains a solver's failures.

    The lowest rank is tried first. For example, a solver that seems to count wrongly may really be reporting the fewest
    coins. crossval then suggests `--question fewest`.
    """
    # `--coin-lists` matters only if this is true.
    has_solutions: bool = True
    """Whether the answer can contain solutions, and not just a number or a yes or no."""
    is_optimum: bool = False
    """Whether the question asks for the minimum or maximum number of coins (the sum of a solution's coordinates)."""


QUESTIONS: dict[QuestionKind, Kind] = {
    "all": Kind("every solution, or their number", hint_rank=2),
    "one": Kind("one solution", hint_rank=5),
    "solvable": Kind("whether there is a solution", hint_rank=1, has_solutions=False),
    "fewest": Kind("the fewest coins", hint_rank=3, is_optimum=True),
    "most": Kind("the most coins", hint_rank=4, is_optimum=True),
}


@dataclass(frozen=True)
class Question:
    """What a solver is asked to compute, such as all solutions or the fewest coins, and the format of its answer.

    The fields hold the values of the flags `--question`, `--coin-lists` and `--modulo`.

    >>> Question("fewest", coin_lists=True).flags
    ['--question', 'fewest', '--coin-lists']
    """

    kind: QuestionKind = "all"
    coin_lists: bool = False
    """Whether the solver writes a solution as the list of coins used.

    For example, it writes the solution (2, 0, 1) of 6x + 9y + 20z = 32 as [6, 6, 20].
    """
    modulo: int | None = None
    """The modulus by which the solver reduces its count, or None if the solver gives the exact count."""

    @property
    def is_optimum(self) -> bool:
        return QUESTIONS[self.kind].is_optimum

    @property
    def implied_assumptions(self) -> tuple[str, ...]:
        """Return the names of the assumptions that an instance must meet for the solver's answer to make sense.

        A solver that writes a solution as a list of coins, such as [6, 6, 20], needs distinct coefficients. Such a list
        cannot tell two equal coefficients apart.
        """
        return ("distinct",) if self.coin_lists else ()

    @property
    def flags(self) -> list[str]:
        """Return the command-line arguments that select this question."""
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
        """Return the modulus in its customary notation, which `--modulo` also accepts.

        >>> [Question(modulo=modulus).modulus_text for modulus in (1_000_000_007, 65_536, 10**6, 10_007)]
        ['10^9+7', '2^16', '10^6', '10007']
        """
        modulus = self.modulo or 0
        zeros = len(str(modulus)) - 1
        excess = modulus - 10**zeros
        if zeros >= 6 and excess < 100:
            return f"10^{zeros}+{excess}" if excess else f"10^{zeros}"
        if modulus >= 256 and modulus.bit_count() == 1:
            return f"2^{modulus.bit_length() - 1}"
        return str(modulus)

    def __str__(self) -> str:
        """Return a phrase that describes the expected answer, such as "the number of solutions modulo 10^9+7"."""
        words = QUESTIONS[self.kind].gives
        if self.modulo is not None:
            words = f"the number of solutions modulo {self.modulus_text}"
        if self.coin_lists:
            words += ", with a solution written as the coins used"
        return words


ALL = Question()
"""The default question, which a solver answers by listing every solution or by giving the number of solutions."""


def checked_question(kind: str | None, coin_lists: bool, modulo: int | None) -> Question:
    """Return the `Question` for the user's arguments, or raise `InputError` if they are invalid or incompatible."""
    asked = "all" if kind is None else kind
    known = next((each for each in QUESTIONS if each == asked), None)
    if known is None:
        raise InputError(f"unknown question {kind!r}; choose from {', '.join(QUESTIONS)}")
    if modulo is not None:
        modulo = whole_number("--modulo", modulo, 2)
        if known != "all":
            raise InputError(f"--modulo describes a count, and cannot go with --question {known}")
    return Question(known, bool(coin_lists), modulo)
