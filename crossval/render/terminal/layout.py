"""Tables and paragraphs for a terminal."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import islice

from crossval.render.escaping import Verbatim, printable, shell
from crossval.render.words.groups import Groups
from solvers.instance import unknowns

WIDTH = 80
_FLAG_BEFORE_VALUE = r"--(?:max-\w+|question|modulo|assume|coefficients) "
_SHORT_POINT = r"\((?:-?\w{1,6}, ){1,5}-?\w{1,6}\)"
_FLAGS_AND_POINTS = (_FLAG_BEFORE_VALUE, _SHORT_POINT)
_UNBREAKABLE = "\0"
"""Stands for a space while the lines are wrapped. `printable` leaves no other in the text."""


def table(rows: Sequence[Sequence[object]], right: Sequence[int] = ()) -> Iterator[str]:
    """The rows as lines with aligned columns. `right` names the columns that are set to the right."""
    texts = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = []
        for column, (text, width) in enumerate(zip(row, widths, strict=True)):
            cells.append(text.rjust(width) if column in right else text.ljust(width))
        yield "  ".join(cells).rstrip()


def grouped_table(heading: list[str], groups: Groups, cells: dict[str, list[str]], right: list[int]) -> Iterator[str]:
    """A table of solvers under their groups' titles. `heading` and `right` are for the `cells` of a solver's name."""
    rows = [["", "", *heading]]
    for members in groups.values():
        rows += [[f"  {name}", place, *cells[name]] for name, place in members.items()]
    lines = table(rows, [column + 2 for column in right])
    yield next(lines)
    for title, members in groups.items():
        yield title
        yield from islice(lines, len(members))


def command_lines(commands: Sequence[str]) -> list[str]:
    """Return each shell command indented, in a form that is safe to print and that still runs when it is pasted."""
    return [Verbatim(f"    {shell(command)}") for command in commands]


def solution_columns(largest: Sequence[int]) -> tuple[str, list[int]]:
    """The heading of a table of solutions, and its columns' widths: room for each unknown's `largest` value."""
    names = unknowns(len(largest))
    widths = [max(len(name), len(str(value))) for name, value in zip(names, largest, strict=True)]
    return "  ".join(map(str.rjust, names, widths)), widths


def wrapped(text: str, bullet: str = "", indent: int = 2, unbroken: Sequence[str] = _FLAGS_AND_POINTS) -> list[str]:
    """The text as lines that fit a terminal. None ends within a match of one of the `unbroken` patterns."""
    text = printable(text)
    for pattern in unbroken:
        text = re.sub(pattern, lambda found: found[0].replace(" ", _UNBREAKABLE), text)
    wrapper = textwrap.TextWrapper(WIDTH, bullet, " " * indent, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_UNBREAKABLE, " ") for line in wrapper.wrap(text)]
