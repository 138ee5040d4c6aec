"""What a solver stated, and the answer that this makes to the question that it was asked.

Functions and programs state the same things: solutions, a number, a yes or a no. Their readers collect these in
`Statements`, and the meaning of each under a question is decided here alone.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from crossval.answers.query import Query
from solvers.instance import Solution
from solvers.interface import Answer, Cause


class Trial(NamedTuple):
    """One change, such as a template or a larger stack, that turns an error into an answer."""

    answer: Answer
    explained: Answer
    """The error, in words that name the change. It is reported only if `answer` is right."""


@dataclass(frozen=True)
class TriedError(Answer):
    """An error with its trials, the likeliest first. The judge, who alone has the certificate, picks one."""

    trials: tuple[Trial, ...] = ()


class Unreadable(Exception):
    """An answer that cannot be read, or could be read in two ways.

    Errors of one `kind` make one finding, so it holds nothing that changes with the instance.
    """

    def __init__(self, message: str, kind: str = "form", cause: Cause = "", trials: Iterable[Trial] = ()) -> None:
        super().__init__(message)
        error = Answer("error", message=message, cause=cause, signature=f"unreadable: {kind}")
        self.answer = TriedError(**vars(error), trials=tuple(trials)) if trials else error


@dataclass
class Statements:
    """All that a solver has stated about one instance so far."""

    query: Query
    solutions: list[Solution] = field(default_factory=list)
    foreign_coins: set[int] = field(default_factory=set)
    """Values in its lists of coins that are no coefficient."""
    lists_given: int = 0
    """How many solutions it gave, those with foreign coins included."""
    number: int | None = None
    """A count, a number of coins, or 1 or 0 for yes or no, according to the question."""
    says_yes: bool = False
    says_none: bool = False
    gave_infinity: bool = False
    gave_a_list: bool = False
    """It gave a list, if only an empty one."""
    warning: str = ""

    @property
    def is_full(self) -> bool:
        return self.lists_given >= self.query.most

    @property
    def is_silent(self) -> bool:
        """Whether nothing at all has been stated."""
        return not (self.lists_given or self.gave_a_list or self.says_yes or self.says_none) and self.number is None

    def add_solution(self, solution: Solution) -> None:
        self.solutions.append(solution)
        self.lists_given += 1

    def add_coins(self, coins: Iterable[int] | Mapping[int, int]) -> None:
        """A solution as the coins used, or as a mapping from each coin to the times that it is used."""
        times = Counter(coins)
        coefficients = self.query.instance.coefficients
        if foreign := times.keys() - coefficients:
            self.foreign_coins |= foreign
            self.lists_given += 1
        else:
            self.add_solution(tuple(times.pop(coin, 0) for coin in coefficients))

    def add_values(self, values: Sequence[int]) -> None:
        """One solution without names: its coins under `--coin-lists`, and else its k coordinates."""
        if self.query.question.kind != "all" and set(values) == {-1}:
            self.says_none = True
        elif self.query.question.coin_lists:
            self.add_coins(values)
        else:
            self.add_solution(tuple(values))

    def add_empty_list(self, is_a_solution: bool = False) -> None:
        """Take `[]`.

        With n = 0 it is the one list of coins, if it stands for a solution and not for the list of them all.
        """
        question = self.query.question
        self.gave_a_list = True
        if question.coin_lists and (is_a_solution or question.kind != "all") and self.query.instance.n == 0:
            self.add_coins([])

    def add_yes_or_no(self, there_is_one: bool) -> None:
        if there_is_one:
            self.says_yes = True
        else:
            self.says_none = True

    def add_number(self, number: int) -> None:
        if self.number not in (None, number):
            raise Unreadable(f"gave the number {number} after it had given {self.number}", "contradiction")
        self.number = number

    def add_number_or_coin(self, number: int) -> None:
        """Take a number that stands alone in an output. Under `--coin-lists` it may be a list of one coin."""
        if self.query.question.coin_lists and number in self.query.instance.coefficients:
            self.add_coins([number])
        else:
            self.add_number(number)

    def answer(self, unfinished: str = "") -> Answer:
        """The answer that the statements make. `unfinished` says why they are not all that it had to say."""
        if self.is_full and not unfinished:
            unfinished = f"stopped after {self.query.most:,} solutions"
        if unfinished:
            answer = Answer("partial", None, self.solutions[: self.query.most], unfinished)
        else:
            answer = self._list_or_count() if self.query.question.kind == "all" else self._single_answer()
        return replace(answer, foreign_coins=tuple(sorted(self.foreign_coins))) if self.foreign_coins else answer

    def _list_or_count(self) -> Answer:
        gave_some = bool(self.lists_given or self.number)
        if self.says_none and gave_some:
            raise Unreadable("said that there is no solution, and also gave solutions or their number", "contradiction")
        if self.says_yes and not gave_some:
            raise Unreadable("said that there is a solution, but gave none", "only a yes")
        if self.number is not None and not (self.lists_given or self.gave_a_list or self.says_none):
            return Answer("whole", self.number)
        return Answer("whole", self.number, self.solutions)

    def _single_answer(self) -> Answer:
        """The answer to a question other than "all"."""
        number = self.number
        if number is not None and self.query.means_none(number):
            return self._none(None if number in (0, -1) else number)
        gave_an_empty_list = self.gave_a_list and not self.lists_given
        if self.says_none or (gave_an_empty_list and not self.says_yes and not number):
            if number:
                raise Unreadable(f"said that there is no solution, and also gave the number {number}", "contradiction")
            return self._none("infinity" if self.gave_infinity else None)

        kind = self.query.question.kind
        asked = f"--question {kind} asks for {self.query.question}"
        number_means_yes = kind == "solvable" and number == 1
        says_yes = self.says_yes or number_means_yes
        coins = number if self.query.question.is_optimum else None
        counts_its_coins = self.lists_given and all(sum(solution) == number for solution in self.solutions)
        if number is not None and coins is None and not number_means_yes and not counts_its_coins:
            raise Unreadable(f"gave the number {number}, where {asked}", "a number")
        if gave_an_empty_list and (number or self.query.instance.n > 0):
            raise Unreadable("said that there is a solution, and also gave an empty list", "contradiction")
        if kind != "solvable" and not self.lists_given and coins is None:
            raise Unreadable(f"said only that there is a solution, where {asked}", "only a yes")
        solutions = self.solutions if self.lists_given else None
        return Answer("whole", solutions=solutions, solvable=True if says_yes else None, coins=coins)

    def _none(self, sentinel: int | str | None) -> Answer:
        """The answer that there is no solution, unless it also gave one. Its author may have meant -1 by a sentinel."""
        # A table of zeros that was never filled in may go with the word that there is none.
        gave_coins = self.foreign_coins or any(any(solution) for solution in self.solutions)
        if gave_coins or self.says_yes:
            raise Unreadable("said that there is no solution, and also that there is one", "contradiction")
        if sentinel is None:
            return Answer("whole", solvable=False)
        kind = "a large number" if isinstance(sentinel, int) else sentinel
        return Answer(
            "whole",
            message=f"{sentinel} is taken to mean that there is no solution",
            solvable=False,
            sentinel="n + 1" if sentinel == self.query.instance.n + 1 else kind,
        )
