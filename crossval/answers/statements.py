"""Collect what a solver stated about an instance, such as solutions or a count, and turn it into an `Answer`.

Functions and programs state the same things: solutions, a number, a yes or a no. The parsers for both collect these in
`Statements`. That class then checks them for contradictions, and interprets them according to the question.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from crossval.answers.query import Query
from solvers.instance import Solution
from solvers.interface import Answer, Cause


class Remedy(NamedTuple):
    """A possible fix for a solver's error, such as a `--read` template or a larger stack, that crossval has tried.

    `answer` is what the solver answered with the fix applied.
    """

    answer: Answer
    explained: Answer
    """The solver's original error, with a message that recommends this remedy to the user.

    The recommendation is shown only if the remedy led to the correct answer, or to some true solutions.
    """


@dataclass(frozen=True)
class ErrorWithRemedies(Answer):
    """A solver's error, together with the possible fixes that crossval tried, such as a `--read` template.

    `remedies` has each fix with the answer that it produced, the most promising first. Which fix to recommend is
    decided later, when the correct answer is known.
    """

    remedies: tuple[Remedy, ...] = ()


class Unreadable(Exception):
    """Raised when a solver's answer cannot be parsed, or could be parsed in two ways.

    The attribute `answer` is the corresponding `Answer`, with the status "error". Errors of the same `kind` are
    reported together as one failure, so `kind` must not contain anything that depends on the instance.
    """

    def __init__(self, message: str, kind: str = "form", cause: Cause = "", remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(message)
        error = Answer("error", message=message, cause=cause, signature=f"unreadable: {kind}")
        self.answer = ErrorWithRemedies(**vars(error), remedies=tuple(remedies)) if remedies else error


@dataclass
class Statements:
    """Collects all that a solver has stated about one instance so far: solutions, a number, a yes or a no."""

    query: Query
    solutions: list[Solution] = field(default_factory=list)
    foreign_coins: set[int] = field(default_factory=set)
    """The values that appeared in the solver's lists of coins although they are not coefficients of the equation."""
    lists_given: int = 0
    """The number of solutions that the solver has given so far, whether valid or not.

    This can exceed `len(solutions)`, because a list of coins is not stored there if one of its coins is not a
    coefficient.
    """
    number: int | None = None
    """The single number that the solver gave, or None if it gave none.

    Depending on what the solver was asked, it is a count of solutions, a number of coins, or 1 for yes and 0 for no.
    """
    says_yes: bool = False
    says_none: bool = False
    gave_infinity: bool = False
    gave_a_list: bool = False
    """Whether the solver gave a list of solutions that may be empty, such as `[]` or a table with a header.

    This tells an empty list from no answer. It may be false although `lists_given` shows that there are solutions.
    """
    warning: str = ""

    @property
    def is_full(self) -> bool:
        return self.lists_given >= self.query.most

    @property
    def is_silent(self) -> bool:
        """Whether the solver has stated nothing so far: no solution, no empty list, no number, and no yes or no."""
        return not (self.lists_given or self.gave_a_list or self.says_yes or self.says_none) and self.number is None

    def add_solution(self, solution: Solution) -> None:
        self.solutions.append(solution)
        self.lists_given += 1

    def add_coins(self, coins: Iterable[int] | Mapping[int, int]) -> None:
        """Record a solution that is given as its coins, like `[6, 6, 20]`, or as a tally of them, like `{6: 2, 20: 1}`.

        If a coin is not a coefficient of the equation, record that coin in `foreign_coins` instead of a solution.
        """
        times = Counter(coins)
        coefficients = self.query.instance.coefficients
        if foreign := times.keys() - coefficients:
            self.foreign_coins |= foreign
            self.lists_given += 1
        else:
            self.add_solution(tuple(times.pop(coin, 0) for coin in coefficients))

    def add_values(self, values: Sequence[int]) -> None:
        """Record a solution that is given as a plain list of numbers, such as `2 2 1`.

        The numbers are the values of the unknowns, or the coins used if the user passed `--coin-lists`.
        """
        # A solver that gives a single answer may signal "no solution" with values that are all -1.
        if self.query.question.kind != "all" and set(values) == {-1}:
            self.says_none = True
        elif self.query.question.coin_lists:
            self.add_coins(values)
        else:
            self.add_solution(tuple(values))

    def add_empty_list(self, is_a_solution: bool = False) -> None:
        """Record that the solver gave an empty list, `[]`, which usually means that there is no solution.

        For n = 0, however, an empty list of coins is a solution. `is_a_solution` is true if the caller knows that the
        list stands for one solution, and not for the list of all solutions.
        """
        question = self.query.question
        self.gave_a_list = True
        # If the solver gives a single answer, `[]` cannot be the list of all solutions.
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
        """Record a number that appears alone in an output.

        If the solver writes its solutions as lists of coins, a number that equals a coefficient is recorded as a list
        of that one coin.
        """
        if self.query.question.coin_lists and number in self.query.instance.coefficients:
            self.add_coins([number])
        else:
            self.add_number(number)

    def answer(self, unfinished: str = "") -> Answer:
        """Return the `Answer` that the recorded statements amount to.

        If the solver did not finish, `unfinished` gives the reason, and the answer is partial. Otherwise, raise
        `Unreadable` if the statements contradict each other or do not answer the question.
        """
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
        """Return the `Answer` of a solver that gives a single answer, such as the fewest coins or a yes or a no.

        Raise `Unreadable` if the solver's statements contradict each other or do not answer what it was asked.
        """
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
        """Return the `Answer` that says "no solution". Raise `Unreadable` if the solver also said that there is one.

        Some solvers signal "no solution" with a special value, such as 9999 or infinity. `sentinel` is that value, or
        None. The `Answer` notes it, because the solver's author may have meant to return -1 instead.
        """
        # A solution of all zeros does not contradict "no solution". It may be an array that was never filled in.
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
