"""A program's output as clean lines, and the record of what a reader made of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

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


class CleanLines(NamedTuple):
    kept: list[str]
    """Stripped, and none of them empty."""
    removed: int
    """How many `--ignore` took out."""


def clean_lines(text: str, ignore: Sequence[str]) -> CleanLines:
    r"""The output's lines, without colours, continuation marks, blank lines and those that `ignore` matches.

    >>> clean_lines("debug 1 2\n\x1b[1m12\\\n34\x1b[0m\n\n", ["^debug"])
    CleanLines(kept=['1234'], removed=1)
    """
    text = _CONTINUATION.sub("", _COLOUR.sub("", text))
    text = _R_LIST_INDEX.sub("", Z3_NO_MODEL.sub(r"\1", text))
    printed = text.lstrip("\ufeff").replace(GAP, "\ufffd").replace("−", "-").splitlines()
    wanted = printed
    for pattern in map(re.compile, ignore):
        wanted = [line for line in wanted if not pattern.search(line)]
    stripped = map(str.strip, wanted)
    return CleanLines([line for line in stripped if line], len(printed) - len(wanted))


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
