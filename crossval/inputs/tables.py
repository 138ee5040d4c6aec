"""Rows of cells, from text or from a sheet, to instances. Every row is read, refused or mentioned."""

import contextlib
import re
from collections.abc import Collection, Iterable, Iterator
from operator import add

from crossval.inputs.columns import Entry, Header, by_position, could_matter, header
from crossval.inputs.decoding import mention
from crossval.inputs.numbers import tidy
from solvers.instance import MAX_DIGITS, VARIABLES, InputError, Instance

__all__ = ["COMMENT", "UNCALCULATED", "Phrase", "Row", "at", "might_be_instance", "read_rows", "trimmed"]

Row = tuple[int, list[str]]
"""A line number and the cells that start there."""

# A spreadsheet's error values, such as #N/A and #REF!, are faulty data and no comments.
COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t]\d)|//|%)")
UNCALCULATED = "a formula that was never calculated"

_DATE = re.compile(
    r"\b(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./](?:19|20)\d\d)(?:[ T]\d\d?:\d\d(?::\d\d)?)?\b|\b\d\d?:\d\d\b"
)
_LETTER = r"(?<![^\W\d])[^\W\d_](?![^\W\d_])"
_ALGEBRA = re.compile(rf"{_LETTER}[_{{}}\d\s]*+(?:[=<>≤≥]|[-+]\s*+\d++\s*+\W?{_LETTER})|[=<>≤≥][\d\s*]*+{_LETTER}")


@contextlib.contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def might_be_instance(cells: list[str], above_header: bool = False) -> bool:
    """Such a line is read or refused, and is never a title. Above a header, a title may hold more numbers.

    >>> [might_be_instance([line]) for line in ("Ex. 1: 6x+9y=84", "6 9 2O", "Table 1 of 2024-01-05")]
    [True, True, False]
    """
    text = _DATE.sub("", tidy(" ".join(cells)))
    numbers, words = len(re.findall(r"\d+", text)), len(re.findall(r"[^\W\d_]{2,}", text))
    if UNCALCULATED in text or (numbers and _ALGEBRA.search(text)) or numbers >= 4:
        return True
    return (numbers >= 3 and numbers > words) if above_header else (numbers >= 3 or numbers > words + bool(words))


def trimmed(cells: list[str]) -> list[str]:
    filled = [place for place, cell in enumerate(cells) if tidy(cell)]
    return cells[: filled[-1] + 1] if filled else []


def _is_instance(text: str) -> bool:
    try:
        return bool(by_position([text] if "=" in text else re.split(r"[\s,;|]+", text.strip()), VARIABLES))
    except InputError:
        return False


class _Table:
    """The rows of one file or sheet so far."""

    def __init__(self, variables: Collection[int]) -> None:
        self.variables = variables
        self.header: Header | None = None
        self.started = False
        self.titles: list[Row] = []
        self.commented: list[int] = []
        self.unused: dict[str, None] = {}
        self._unnamed: list[int] = []

    def _is_comment(self, cells: list[str]) -> bool:
        """In a table whose first column is not a number, `#1` with values beside it is a label."""
        if not COMMENT.match(cells[0]) or (not cells[0].strip("#") and len(cells) > 3):
            return False
        if self.header is None or 0 in self.header.numbers or self.header.roles.get("n") == 0:
            return True
        if self.header.roles.get("equation") == 0:
            return True
        needed = len(self.header.numbers) or 2
        return len(cells) < needed or not any(re.search(r"\d", cell) for cell in cells[1:])

    def _header_in(self, cells: list[str], comment: bool) -> Header | None:
        """A comment may be the header, as in `# p, q, l, n`. It is not blamed for lacking a column."""
        try:
            return None if any(tidy(cell).isdigit() for cell in cells) else header(cells, self.variables)
        except InputError as error:
            if comment and "has no column" in str(error):
                return None
            raise

    def _pass_comment(self, line: int, cells: list[str]) -> None:
        text = tidy(" ".join(cells)).lstrip("#/%")
        numbered = re.fullmatch(r"\d++[.:)]?\s++(.*)", text)
        surplus = "=" in text or len(re.findall(r"\d+", text)) - 1 > max(self.variables or (3,))
        if self.header is None and numbered and surplus and might_be_instance([numbered[1]]):
            raise InputError(f"{cells[0][:60]!r} may be a comment or a numbered instance; remove the # or the number")
        if _is_instance(text):
            self.commented.append(line)

    def _refuse_unknown_header(self, width: int) -> None:
        """Columns under names that are not understood may come in any order."""
        if self.titles and width > 1:
            line, cells = self.titles[-1]
            names = [cell.strip() for cell in cells if tidy(cell)]
            phrase = all(name.isalpha() for name in names) and not any(could_matter(name) for name in names)
            if len(names) == width and not (phrase and isinstance(cells, Phrase)):
                raise InputError(
                    f"the line above ({line}) names the columns {', '.join(map(repr, names))}, which are not known; "
                    "name them p, q, l, n, or remove that line"
                )

    def entry(self, line: int, untrimmed: list[str]) -> Entry | None:
        cells = trimmed(untrimmed)
        if not cells or (all(re.fullmatch(r"[\s:=+-]*", cell) for cell in cells) and "---" in "".join(cells)):
            return None
        comment = self._is_comment(cells)
        found = None if comment and (self.started or self.header) else self._header_in(cells, comment)
        if found is not None:  # it may come again, where files were joined
            self.header = found
            self.unused |= dict.fromkeys(cells[place].strip() for place in found.unused if tidy(cells[place]))
            first = min(place for place, cell in enumerate(cells) if tidy(cell))
            self._unnamed = [place for place in found.unused if place > first and not tidy(cells[place])]
        elif comment:
            self._pass_comment(line, cells)
        elif self.header is not None:
            width = len(self.header.names)
            if len(cells) > width and not COMMENT.match(cells[width]):
                raise InputError(f"{len(cells)} values under a header of {width} columns")
            if stray := [k for k in self._unnamed if k < len(cells) and re.search(r"\d", cells[k])]:
                raise InputError(f"column {stray[0] + 1} holds {cells[stray[0]][:40]!r} but has no name")
            return self.header.entry(cells)
        elif self.started or might_be_instance(cells):
            cells = cells[next(place for place, cell in enumerate(cells) if tidy(cell)) :]
            entry = by_position(cells, self.variables)
            if not self.started:
                self._refuse_unknown_header(len(cells))
            return entry
        else:
            self.titles.append((line, untrimmed))
        return None

    def plain_entry(self, cells: list[str]) -> Entry | None:
        """The same for a row of plain digits and nothing else, several times faster. None for any other row."""
        digits = "".join(cells)
        if not (self.started and digits.isdigit() and digits.isascii() and len(digits) <= MAX_DIGITS and all(cells)):
            return None
        if self.header is None:
            values = tuple(map(int, cells)) if len(cells) - 1 in (self.variables or (3,)) else ()
        elif len(cells) == len(self.header.numbers) == len(self.header.names):
            values = tuple([int(cells[place]) for place in self.header.numbers])
        else:
            return None
        return Entry(Instance._make(values)) if values and 0 not in values[:-1] else None


class Phrase(list[str]):
    """Cells that were split at spaces, and so may be the words of a title."""


def read_rows(rows: Iterable[Row], name: str, variables: Collection[int] = (), unit: str = "line") -> Iterator[Entry]:
    table = _Table(variables)
    last: Entry | None = None
    sums: tuple[int, ...] = ()
    summed = 0
    for line, cells in rows:
        entry = table.plain_entry(cells)
        if entry is None:
            with at(f"{name}, {unit} {line}"):
                entry = table.entry(line, cells)
            if entry is None:
                continue
            table.started = True
        if last is not None:
            if table.header is not None and "label" in table.header.roles:
                sums, summed = tuple(map(add, sums or [0] * len(last.instance), last.instance)), summed + 1
            yield last
        last = entry
    if last is None:
        return
    if (
        summed > 1
        and sums == last.instance
        and re.fullmatch(r"(?i)(?:grand )?(?:totals?|sum|summe|gesamt\w*):?", last.label)
    ):
        mention(f"{name}: taking the last row, {last.label!r}, for the columns' totals")
    else:
        yield last
    if table.unused:
        mention(f"{name}: not using the column(s) {', '.join(map(repr, table.unused))}")
    if table.titles:
        mention(f"{name}: taking {unit}(s) {', '.join(str(line) for line, _ in table.titles[:10])} for a title")
    if table.commented:
        mention(
            f"{name}: passing over {len(table.commented)} instance(s) in comments, first in {unit} {table.commented[0]}"
        )
