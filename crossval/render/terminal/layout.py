"""Lay out tables and paragraphs as lines of plain text for a terminal."""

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
"""The placeholder that replaces a space during wrapping, wherever a line must not break.

The text cannot already contain this character, because `printable` has replaced all control characters.
"""


def table(rows: Sequence[Sequence[object]], right: Sequence[int] = ()) -> Iterator[str]:
    """Yield `rows` as lines with aligned columns. `right` lists the indices of the columns that are right-aligned."""
    texts = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    formats = [f">{width}" if column in right else f"<{width}" for column, width in enumerate(widths)]
    for row in texts:
        yield "  ".join(map(format, row, formats)).rstrip()


def grouped_table(heading: list[str], groups: Groups, cells: dict[str, list[str]], right: list[int]) -> Iterator[str]:
    """Yield the lines of a table with one row for each solver, and with a title line before each group of solvers.

    A row has the solver's name, its label from `groups`, and then the strings in `cells[name]`. `heading` has the
    titles of the columns in `cells`, and `right` has the indices of those that are right-aligned.
    """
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
    """Return the heading line of a table of solutions, and the width of each column in characters.

    `largest` gives the largest value of each unknown, so that every value fits its column.
    """
    names = unknowns(len(largest))
    widths = [max(len(name), len(str(value))) for name, value in zip(names, largest, strict=True)]
    return "  ".join(map(str.rjust, names, widths)), widths


def wrapped(text: str, bullet: str = "", indent: int = 2, unbroken: Sequence[str] = _FLAGS_AND_POINTS) -> list[str]:
    """Wrap `text` into lines of at most `WIDTH` characters. A longer word is not broken.

    The first line starts with `bullet`, and later lines start with `indent` spaces. No line break is put inside a match
    of one of the regular expressions in `unbroken`.
    """
    text = printable(text)
    for pattern in unbroken:
        text = re.sub(pattern, lambda found: found[0].replace(" ", _UNBREAKABLE), text)
    wrapper = textwrap.TextWrapper(WIDTH, bullet, " " * indent, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_UNBREAKABLE, " ") for line in wrapper.wrap(text)]
