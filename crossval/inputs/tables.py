"""Convert rows of cells, from a text file or a spreadsheet, into instances.

A row that might be an instance is never dropped silently. It is parsed, refused, or reported in a warning.
"""

import contextlib
import re
from collections.abc import Collection, Iterable, Iterator
from operator import add

from crossval.inputs.column_names import could_matter
from crossval.inputs.columns import UNCALCULATED, Header, Unused, by_position, header, named_values
from crossval.inputs.comments import ColumnComments
from crossval.inputs.decoding import warn_once
from crossval.inputs.notation import InputEntry
from crossval.inputs.numbers import tidy
from solvers.instance import MAX_DIGITS, VARIABLES, InputError, Instance

Row = tuple[int, list[str]]
"""One row of a table: the number of the line on which it starts, and its cells."""

_SPREADSHEET_ERROR = r"N/A|[A-Z/0]+[!?]|#+[,;\t]\d"  # #N/A, #DIV/0! and #### are faulty data, not comments
COMMENT = re.compile(rf"\s*(?:#(?!{_SPREADSHEET_ERROR})|//|%)")

_DAY = r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./](?:19|20)\d\d"  # 2024-01-05, 5.1.2024
_HOUR = r"\d\d?:\d\d"
_DATE_OR_TIME = re.compile(rf"\b(?:{_DAY})(?:[ T]{_HOUR}(?::\d\d)?)?\b|\b{_HOUR}\b")

_LONE_LETTER = r"(?<![^\W\d])[^\W\d_](?![^\W\d_])"
_UNKNOWN = rf"{_LONE_LETTER}[_{{}}\d\s]*+"
_ALGEBRA = re.compile(
    rf"{_UNKNOWN}[=<>≤≥]"  # z =
    rf"|{_UNKNOWN}[-+]\s*+\d++\s*+\W?{_LONE_LETTER}"  # x + 9y
    rf"|[=<>≤≥][\d\s*]*+{_LONE_LETTER}"  # = 6x
)
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt\w*):?", re.IGNORECASE)


class Phrase(list[str]):
    """The cells of a line that was split at spaces and not at a delimiter. They may just be the words of a title."""


@contextlib.contextmanager
def at(location: str) -> Iterator[None]:
    """Return a context manager that prefixes any `InputError` message with `location`, such as "a.csv, line 3"."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{location}: {error}") from None


def might_be_instance(cells: list[str], above_header: bool = False) -> bool:
    """Return whether the row `cells` looks enough like an instance that it must not be skipped as a title.

    Typical signs are algebra such as `6x+9y=84`, three or more numbers, or numbers without words. Dates and times do
    not count as numbers. A row above the header (`above_header`) must look more clearly like an instance, because it is
    more likely to be a title.

    >>> [might_be_instance([line]) for line in ("Ex. 1: 6x+9y=84", "6 9 2O", "Table 1 of 2024-01-05")]
    [True, True, False]
    """
    text = _DATE_OR_TIME.sub("", tidy(" ".join(cells)))
    numbers = len(re.findall(r"\d+", text))
    words = len(re.findall(r"[^\W\d_]{2,}", text))
    # A spreadsheet formula that was never calculated could stand for any number.
    if UNCALCULATED in text or numbers >= 4 or (numbers > 0 and _ALGEBRA.search(text)):
        return True
    if above_header:
        return numbers == 3 and words < 3
    return numbers == 3 or (numbers > 0 and words == 0)


def trimmed(cells: list[str]) -> list[str]:
    """Return `cells` without the empty cells at the end."""
    filled = [position for position, cell in enumerate(cells) if tidy(cell)]
    return cells[: filled[-1] + 1] if filled else []


def _first_filled(cells: list[str]) -> int:
    return next(position for position, cell in enumerate(cells) if tidy(cell))


def _has_digit(cell: str) -> bool:
    return re.search(r"\d", cell) is not None


def _is_rule(cells: list[str]) -> bool:
    """Return whether the row `cells` is a horizontal rule, such as `|---|---|` under the header of a Markdown table."""
    return "---" in "".join(cells) and all(re.fullmatch(r"[\s:=+-]*", cell) for cell in cells)


def _is_instance(text: str) -> bool:
    cells = [text] if "=" in text else re.split(r"[\s,;|]+", text.strip())
    try:
        return bool(named_values(text.strip()) or by_position(cells, VARIABLES))
    except InputError:
        return False


def _order(columns: Header) -> list[int]:
    """Return which value of the instance each column of the header `columns` contains, from left to right.

    The values are numbered p = 0, q = 1, l = 2 and n = 3, and likewise for more coefficients. For example, the header
    `n, p, q, l` gives [3, 0, 1, 2]. Other columns are left out.
    """
    return sorted(range(len(columns.numbers)), key=lambda value: columns.numbers[value])


class _Table:
    """The parser for the rows of one file or sheet. It remembers the current header, the comments and the titles."""

    def __init__(self, variables: Collection[int]) -> None:
        self._variables = variables
        self._header: Header | None = None
        self._column_comments = ColumnComments(variables)
        self._started = False
        """Whether at least one instance has been parsed. No row below the first instance is taken for a title."""
        self._titles: list[Row] = []
        self._commented: list[int] = []
        """The numbers of the lines that contain a commented-out instance. A warning reports them at the end."""
        self._unused: Unused = {}
        self._unnamed: list[int] = []
        """The indexes of the columns that have no name in the header, such as [2] for the header `p,q,,l,n`.

        A number in such a column is refused. Unnamed columns to the left of the first name are not included.
        """

    def _is_comment(self, cells: list[str]) -> bool:
        """Return whether the row `cells` is a comment, which starts with `#`, `//` or `%`.

        Two kinds of row start with `#` but are not comments:

        - A header such as `#,p,q,l,n`, where `#` names a column of row numbers. The row must have at least four cells.
        - A data row such as `#1,6,9,20,84` under the header `label,p,q,l,n`, where `#1` is not part of the instance.
        """
        heads_row_numbers = not cells[0].strip("#") and len(cells) > 3
        if not COMMENT.match(cells[0]) or heads_row_numbers:
            return False
        columns = self._header
        if columns is None:
            return True
        positions_of_numbers = (*columns.numbers, columns.roles.get("n"), columns.roles.get("equation"))
        if 0 in positions_of_numbers:
            return True
        needed = len(columns.numbers) or 2
        return len(cells) < needed or not any(map(_has_digit, cells[1:]))

    def _header_in(self, cells: list[str], is_comment: bool) -> Header | None:
        """Return the parsed header if the row `cells` is a header, and otherwise None.

        A comment such as `# p, q, l, n` can be the header, but only before the first instance and before any other
        header.
        """
        if is_comment and (self._started or self._header or ":" in cells[0]):
            return None
        if any(tidy(cell).isdigit() for cell in cells):
            return None
        return header(cells, self._variables, in_comment=is_comment)

    def _take_header(self, found: Header) -> None:
        """Use the header `found` for the rows that follow. A file may have several headers if it was concatenated."""
        self._header = found
        names = {position: found.names[position].strip() for position in found.unused}
        self._unused |= dict.fromkeys(name for name in names.values() if tidy(name))
        first = _first_filled(list(found.names))
        self._unnamed = [position for position, name in names.items() if position > first and not tidy(name)]

    def _take_comment(self, line: int, cells: list[str]) -> None:
        text = tidy(" ".join(cells)).lstrip("#/%")
        numbered = re.fullmatch(r"\d++[.:)]?\s++(?P<rest>.*)", text)
        if self._header is None and numbered and might_be_instance([numbered["rest"]]):
            longest_row = max(self._variables or (3,)) + 1
            if "=" in text or len(re.findall(r"\d+", text)) > longest_row:
                raise InputError(
                    f"{cells[0][:60]!r} may be a comment or a numbered instance; remove the # or the number"
                )
        if _is_instance(text):
            self._commented.append(line)
        elif self._header is None:
            self._column_comments.add(", ".join(cells) if len(cells) > 1 and not isinstance(cells, Phrase) else text)
        elif (named := self._column_comments.columns_in(text)) and not named.unused:
            orders = _order(named), _order(self._header)
            if all(orders) and orders[0] != orders[1]:
                raise InputError(f"the comment {text.strip()[:60]!r} contradicts the header; remove one")

    def _lists_columns_after_prefix(self, cells: list[str]) -> bool:
        """Return whether the row `cells` lists column names after a prefix, as `columns: n p q l` and `-- n p q l` do.

        Such a row cannot be used as an ordinary header, because its first cell is not a column.
        """
        text = " ".join(cells)
        return (":" in text or not re.search(r"[\w#]", cells[0])) and self._column_comments.columns_in(text) is not None

    def _refuse_unknown_header(self, width: int) -> None:
        """Raise `InputError` if the title above the first row of data may really be a header with unrecognized names.

        An example is `u,v,w,t` above a row of four values, whose order is then unknown. `width` is the number of values
        in that first row.
        """
        if self._started or not self._titles or width == 1 or self._column_comments.name_columns:
            return
        line, title = self._titles[-1]
        names = [cell.strip() for cell in title if tidy(cell)]
        plain_words = all(name.isalpha() and not could_matter(name) for name in names)
        if len(names) == width and not (plain_words and isinstance(title, Phrase)):
            raise InputError(
                f"the line above ({line}) names the columns {', '.join(map(repr, names))}, which are not known; "
                "name them p, q, l, n, or remove that line"
            )

    def _under_header(self, columns: Header, cells: list[str]) -> InputEntry:
        width = len(columns.names)
        if len(cells) > width and not COMMENT.match(cells[width]):
            raise InputError(f"{len(cells)} values under a header of {width} columns")
        for position in self._unnamed:
            if position < len(cells) and _has_digit(cells[position]):
                raise InputError(f"column {position + 1} holds {cells[position][:40]!r} but has no name")
        return columns.entry(cells, self._unused)

    def entry(self, line: int, untrimmed: list[str]) -> InputEntry | None:
        """Parse the row `untrimmed`, from line number `line`, and return its instance as an `InputEntry`.

        Return None for a blank row, a horizontal rule, a header, a comment or a title.
        """
        cells = trimmed(untrimmed)
        if not cells or _is_rule(cells):
            return None
        is_comment = self._is_comment(cells)
        has_a_prefix = isinstance(untrimmed, Phrase) and self._lists_columns_after_prefix(cells)
        if not has_a_prefix and (found := self._header_in(cells, is_comment)):
            self._take_header(found)
            return None
        if is_comment:
            self._take_comment(line, Phrase(cells) if isinstance(untrimmed, Phrase) else cells)
            return None
        if self._header is not None:
            entry = self._under_header(self._header, cells)
        elif self._started or might_be_instance(cells) or named_values(cells[0]):
            cells = cells[_first_filled(cells) :]
            self._refuse_unknown_header(len(cells))
            entry = self._column_comments.entry(cells, self._unused, self._variables)
        else:
            self._titles.append((line, untrimmed))
            self._column_comments.add(" ".join(cells))
            return None
        self._started = True
        return entry

    def plain_entry(self, cells: list[str]) -> InputEntry | None:
        """Parse a row whose cells are all plain digits, such as `6,9,20,84`. This is the fast path of `entry`.

        Return None if the row needs any of the checks in `entry`. The caller must then call `entry`.
        """
        digits = "".join(cells)
        if not (self._started and digits.isdigit() and digits.isascii() and all(cells)):
            return None
        if len(digits) > MAX_DIGITS and max(map(len, cells)) > MAX_DIGITS:
            return None
        columns = self._header
        if columns is None and len(cells) - 1 in (self._variables or (3,)) and not self._column_comments.affect_rows:
            values = tuple(map(int, cells))
        elif columns is not None and len(cells) == len(columns.numbers) == len(columns.names):
            values = tuple([int(cells[position]) for position in columns.numbers])
        else:
            return None
        if 0 in values[:-1]:  # `entry` refuses a coefficient 0
            return None
        return InputEntry(Instance._make(values))

    @property
    def has_labels(self) -> bool:
        return self._header is not None and "label" in self._header.roles

    def finish(self, name: str, unit: str) -> None:
        """Run the final check of the comments, and warn about the ignored columns, titles and commented-out instances.

        `name` is the name of the file or sheet, and `unit` is the word for a row in messages: "line" or "row".
        """
        with at(name):
            self._column_comments.finish()
        if self._unused:
            warn_once(f"{name}: not using the column(s) {', '.join(map(repr, self._unused))}")
        if self._titles:
            lines = ", ".join(str(line) for line, _ in self._titles[:10])
            warn_once(f"{name}: taking {unit}(s) {lines} for a title")
        if self._commented:
            first = f"{unit} {self._commented[0]}"
            warn_once(f"{name}: ignoring {len(self._commented)} instance(s) in comments, first in {first}")


def read_rows(
    rows: Iterable[Row], name: str, variables: Collection[int] = (), unit: str = "line"
) -> Iterator[InputEntry]:
    """Yield the instances in the `rows` of the file or sheet `name`, each with its label and its expected count.

    A final row of column sums, with a label such as `Total`, is skipped with a warning. `variables` lists the numbers
    of coefficients that the user allows. `unit` is the word for a row in messages: "line" or "row".
    """
    table = _Table(variables)
    sums: tuple[int, ...] = ()  # the sum of each column so far, used to recognize a last row of totals
    summed = 0
    last: InputEntry | None = None  # yielded one row late, because the last row may be the totals
    for line, cells in rows:
        entry = table.plain_entry(cells)
        if entry is None:
            with at(f"{name}, {unit} {line}"):
                entry = table.entry(line, cells)
        if entry is None:
            continue
        if last is not None:
            if table.has_labels:
                sums = tuple(map(add, sums, last.instance)) if summed else last.instance
                summed += 1
            yield last
        last = entry
    if last is None:
        return
    if summed > 1 and sums == last.instance and _TOTAL.fullmatch(last.label):
        warn_once(f"{name}: skipping the last row, {last.label!r}, which has the columns' totals")
    else:
        yield last
    table.finish(name, unit)
