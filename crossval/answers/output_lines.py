"""Split a program's output into clean lines, and define the base class and the result type of the line parsers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from crossval.answers.query import in_order
from crossval.answers.statements import Statements, Unreadable

GAP = "\ue000"
"""The placeholder, a private-use Unicode character, that replaces irrelevant text such as a timing in an output.

Deleting the text instead would turn `(0.1 s)` into `()`, which looks like an empty list of solutions.
"""

Z3_NO_MODEL = re.compile(r'^(unsat\r?\n)\(error "line [0-9]+ column [0-9]+: model is not available"\)', re.MULTILINE)
"""Matches `unsat` and the harmless error after it, which Z3 prints for `(get-model)` when there is no solution."""

_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
# The algebra system GAP wraps a long line with a backslash, even in the middle of an integer.
_CONTINUATION = re.compile(r"(?<=[0-9])\\\r?\n|\\(?=\r?\n)")
# R puts the index of each item of a list on a line before it: [[1]]
_R_LIST_INDEX = re.compile(r"^\[\[[0-9]+\]\]\r?\n(?=\[1\] )", re.MULTILINE)


def clean_lines(text: str, ignore: Sequence[str]) -> tuple[list[str], int]:
    r"""Split `text` into stripped, nonblank lines. Return the lines and the number of lines that `ignore` removed.

    `ignore` contains the regular expressions of `--ignore`. ANSI colour codes and backslashes that continue a line are
    removed before those expressions are applied.

    >>> clean_lines("debug 1 2\n\x1b[1m12\\\n34\x1b[0m\n\n", ["^debug"])
    (['1234'], 1)
    """
    text = _CONTINUATION.sub("", _COLOUR.sub("", text))
    text = _R_LIST_INDEX.sub("", Z3_NO_MODEL.sub(r"\1", text))
    printed = text.lstrip("\ufeff").replace(GAP, "\ufffd").replace("−", "-").splitlines()
    wanted = printed
    for pattern in map(re.compile, ignore):
        wanted = [line for line in wanted if not pattern.search(line)]
    stripped = map(str.strip, wanted)
    return [line for line in stripped if line], len(printed) - len(wanted)


def open_brackets(text: str) -> int:
    """Return the number of opening brackets of any kind in `text` minus the number of closing brackets."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def quoted(line: str) -> str:
    return repr(line if len(line) <= 120 else line[:117] + "...")


class Refusal(Unreadable):
    """Raised when a line of a program's output cannot be parsed safely. The message quotes that line."""

    def __init__(self, line: str, why: str, may_be_noise: bool = False) -> None:
        super().__init__(f"printed {quoted(line)}, {why}")
        self.line = line
        self.may_be_noise = may_be_noise
        """Whether the refused line may be unrelated to the answer, like debug output, so that `--ignore` could help."""


@dataclass
class ParseResult:
    """The result of parsing one output of a program: what the output stated, and which of its lines were ignored."""

    stated: Statements
    answer_line: str = ""
    """An output line that contains the answer or part of it. Messages for the user quote this line."""
    ignored: list[str] = field(default_factory=list)
    unfinished: str = ""
    """The reason why the answer is incomplete, such as that the program printed `unknown`, or "" if it is complete."""
    is_lone_number: bool = False
    """Whether the answer was taken as the only number in text that was not understood, such as `Es gibt 2 Wege`."""
    may_be_first_of_many: bool = False
    """Whether the output is a single solution followed by ten dashes, and so may be an incomplete list.

    MiniZinc ends that way when it is run without `-a` and stops at its first solution.
    """


class LineReader:
    """The base class of the parsers that record the lines of one output in a `Statements` object.

    It assembles a solution from named values such as `x = 2`, which may be on separate lines. Its methods raise
    `Refusal` for a line that cannot be parsed safely.
    """

    def __init__(self, stated: Statements) -> None:
        self.parsed = ParseResult(stated)
        self._stated = stated
        self._query = stated.query
        self._lines = [""]
        """The output lines that are being parsed at the moment, as they were printed. An error message quotes one."""
        self._named: list[tuple[str, int]] = []
        """The (name, value) pairs of a solution that is still incomplete, as after the lines `x = 2` and `y = 2`."""
        self._said_no_more = False

    def _refusal(self, why: str, fragment: str = "", may_be_noise: bool = False) -> Refusal:
        """Return a `Refusal` that gives the reason `why` and quotes one of the lines that are being parsed.

        The quoted line is the first that contains `fragment`, or the first line if none contains it.
        """
        line = next((line for line in self._lines if fragment in line), self._lines[0])
        return Refusal(line, why, may_be_noise)

    def _note_answer_line(self) -> None:
        """Remember the current line as the one that contains the answer, so that messages for the user can quote it."""
        # An earlier "no solution" line is kept, so that a message about a contradiction can quote that line.
        if not self._stated.says_none:
            self.parsed.answer_line = self._lines[0]

    def _wrong_length(self, numbers: list[str]) -> Refusal:
        why = f"which has {len(numbers)} number(s) where a solution has {self._query.instance.k}"
        return self._refusal(why, numbers[0], may_be_noise=True)

    def _add_number(self, number: int) -> None:
        if self._stated.number not in (None, number):
            raise self._refusal(f"after it had given the number {self._stated.number}", may_be_noise=True)
        self._stated.add_number(number)

    def _require_list_not_ended(self) -> None:
        """Raise `Refusal` if the program has already said that there are no more solutions.

        Call this before recording a solution.
        """
        if self._said_no_more:
            raise self._refusal("after it had said that there are no more solutions")

    def _require_whole_solution(self) -> None:
        if self._named:
            given = ", ".join(f"{name}={str(value)[:20]}" for name, value in self._named)
            raise self._refusal(f"where {given} is not a whole solution for {', '.join(self._query.names)}")

    def _take_named_value(self, name: str, value: int) -> None:
        self._named.append((name, value))
        if len(self._named) == self._query.instance.k:
            names, values = zip(*self._named, strict=True)
            order = self._query.order_of(names)
            if order is None:
                self._require_whole_solution()
            self._require_list_not_ended()
            self._stated.add_solution(in_order(values, order))
            self._named = []
