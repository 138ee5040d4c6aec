"""A program's output as clean lines, and what the readers of those lines have in common."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from crossval.answers.query import in_order
from crossval.answers.statements import Statements, Unreadable

GAP = "\ue000"
"""Stands where an echo or a measurement was cut out, so that `(0.1 s)` does not turn into an empty list."""

Z3_NO_MODEL = re.compile(r'^(unsat\r?\n)\(error "line [0-9]+ column [0-9]+: model is not available"\)', re.MULTILINE)
"""Z3's reply to `(check-sat) (get-model)` where there is no solution."""

_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
# The system GAP ends a line with a backslash where it goes on in the next, even in the middle of an integer.
_CONTINUATION = re.compile(r"(?<=[0-9])\\\r?\n|\\(?=\r?\n)")
# R puts the index of each item of a list on a line before it: [[1]]
_R_LIST_INDEX = re.compile(r"^\[\[[0-9]+\]\]\r?\n(?=\[1\] )", re.MULTILINE)


def clean_lines(text: str, ignore: Sequence[str]) -> tuple[list[str], int]:
    r"""The lines without colours, continuation marks and blank ones; and how many `ignore` matched and took out.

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
    """How many more brackets the text opens than it closes."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def quoted(line: str) -> str:
    return repr(line if len(line) <= 120 else line[:117] + "...")


class Refusal(Unreadable):
    """A line that stands in the way of an answer."""

    def __init__(self, line: str, why: str, may_be_noise: bool = False) -> None:
        super().__init__(f"printed {quoted(line)}, {why}")
        self.line = line
        self.may_be_noise = may_be_noise
        """It may hold no answer at all, so that `--ignore` would help."""


@dataclass
class ParseResult:
    """What became of each line of an output."""

    stated: Statements
    answer_line: str = ""
    """A line that holds the answer or part of it, to quote."""
    ignored: list[str] = field(default_factory=list)
    unfinished: str = ""
    """Why the answer is not whole, if the output shows that."""
    is_lone_number: bool = False
    """The answer was picked out of words that are not understood."""
    may_be_first_of_many: bool = False
    """It is one solution and then ten dashes, which is how MiniZinc ends when it is not asked for more."""


class LineReader:
    """Takes the lines of one output into `stated`. Raises `Refusal`."""

    def __init__(self, stated: Statements) -> None:
        self.parsed = ParseResult(stated)
        self._stated = stated
        self._query = stated.query
        self._lines = [""]
        """Those that are being read."""
        self._named: list[tuple[str, int]] = []
        """The names and values of a solution that is not yet whole. Each may have a line of its own."""
        self._said_no_more = False

    def _refusal(self, why: str, fragment: str = "", may_be_noise: bool = False) -> Refusal:
        """A refusal that quotes the line which holds `fragment`."""
        line = next((line for line in self._lines if fragment in line), self._lines[0])
        return Refusal(line, why, may_be_noise)

    def _note_answer_line(self) -> None:
        """Keep this line to quote, unless one has said that there is none, which any answer contradicts."""
        if not self._stated.says_none:
            self.parsed.answer_line = self._lines[0]

    def _wrong_length(self, numbers: list[str]) -> Refusal:
        why = f"which has {len(numbers)} number(s) where a solution has {self._query.instance.k}"
        return self._refusal(why, numbers[0], may_be_noise=True)

    def _add_number(self, number: int) -> None:
        if self._stated.number not in (None, number):
            raise self._refusal(f"after it had given the number {self._stated.number}", may_be_noise=True)
        self._stated.add_number(number)

    def _require_room(self) -> None:
        """Refuse a solution that comes after word that there are no more."""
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
            self._require_room()
            self._stated.add_solution(in_order(values, order))
            self._named = []
