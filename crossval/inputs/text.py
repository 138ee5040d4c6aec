"""Split a text file into rows of cells: a delimited table such as CSV under a header, or else one instance per line."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter

from crossval.inputs.columns import header, named_values
from crossval.inputs.comments import listed_names
from crossval.inputs.notation import InputEntry, has_relation, refuse_mixed_separators, without_list_marker
from crossval.inputs.numbers import tidy
from crossval.inputs.tables import COMMENT, Phrase, Row, might_be_instance, read_rows, trimmed
from solvers.instance import MAX_DIGITS, VARIABLES, InputError

HEADER_WITHIN = 200
"""The number of lines at the start of a text file that are searched for a header."""
LONGEST_CELL = VARIABLES[-1] * (MAX_DIGITS + 20)

_DELIMITERS = ",;\t|"
_LINE_END_COMMENT = re.compile(r"(?<!\s)\s++(?:#|//).*")
_PLAIN_ROW = re.compile(r"[0-9]++(?P<delimiter>[ ,;\t])(?:(?:0|[1-9][0-9]*+)(?:(?P=delimiter)|$))++")  # 6,9,20,84
_SHORT_NAMES_IN_COMMENT = re.compile(r"#(?:\s*+\w{1,5}\b){3,17}(?<=\D)")  # "# p q l n"
_BRACKETS = re.compile(r"^[(\[]\s*|(?<!\s)\s*+[)\]][,;]?$")  # those around (6, 9, 20, 84),
_EXCEL_HINT = re.compile(r'"?sep=.?"?', re.IGNORECASE)  # sep=;

_THOUSANDS = r" [1-9][0-9]{2}(?![0-9])"
_ROW_NUMBER_OR_THOUSANDS = re.compile(rf'^[\s"(\[$]*+[0-9]{{1,3}}{_THOUSANDS}')  # 1 117x + …
_COUNT_OR_THOUSANDS = re.compile(rf"[=:]\s*+[0-9]{{1,3}}(?: [0-9]{{3}})*?{_THOUSANDS}")  # … = 900 397
_VALUE_OR_THOUSANDS = re.compile(r"\b[0-9]{1,3} [0-9]{3}\b")  # 6, 9 200, 84

NumberedLines = Iterator[tuple[int, str]]
"""An iterator over the lines of a text, as (line number, line) pairs."""


def lines_of(text: str) -> NumberedLines:
    """Return an iterator over the (line number, line) pairs of `text`, counting from 1.

    The lines are produced lazily, because a list of them would take many times as much memory as the text.
    """
    return enumerate(map(itemgetter(0), re.finditer(r"(?m)^.*", text)), 1)


def _quoted_cells(line: str, further: Iterable[str], delimiter: str) -> list[str]:
    """Split a CSV `line` that contains quotes into its cells. A quoted cell may continue into the `further` lines."""
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_CELL))
    line = re.sub(rf'(?<!")"[ ]+(?={re.escape(delimiter)}|$)', '"', line)  # spaces after a closing quote
    texts = (text + "\n" for text in chain([line], further))
    return next(csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True))


def _delimited_rows(lines: NumberedLines, delimiter: str, name: str) -> Iterator[Row]:
    for number, line in lines:
        if '"' not in line:
            yield number, line.split(delimiter)
            continue
        # A quote in a comment must not swallow the lines after it.
        is_comment = COMMENT.match(line)
        try:
            yield number, _quoted_cells(line, () if is_comment else (text for _, text in lines), delimiter)
        except csv.Error as error:
            if not is_comment:
                raise InputError(f"{name}, line {number}: broken quoting ({error})") from None
            yield number, line.split(delimiter)


def _refuse_doubtful_space(line: str, doubt: re.Pattern[str], other_meaning: str) -> None:
    if doubt.search(line):
        raise InputError(
            f"in {line.strip()[:60]!r}, a space may separate thousands or {other_meaning}; remove one or the other"
        )


def _refuse_thousands(cells: list[str]) -> None:
    """Raise `InputError` if a cell's leading zero suggests a group of thousands, like the `000` in `6,9,1,000`.

    A row in which all the numbers are padded with zeros, such as `006,009,020,084`, is accepted.
    """
    padded = [cell for cell in cells if re.fullmatch("0[0-9]{2}", cell)]
    if padded and any(cell.isdigit() and len(cell) < 3 for cell in cells):
        raise InputError(f"{padded[0]!r} may be the thousands of the number before it; write plain digits")


def _values(line: str, text: str, widths: Collection[int]) -> list[str]:
    """Split a line of numbers into cells, choosing the delimiter from the line itself.

    `line` is the original line, such as `(6, 9, 20, 84) # easy`. `text` is that line without its comment and its
    brackets, such as `6, 9, 20, 84`. `widths` lists how many cells a row may have. Raise `InputError` if a delimiter
    seems to be a thousands separator, as in `6,9,1,000`.
    """
    # Commas come last: beside semicolons or tabs, they are decimal or thousands marks.
    delimiter = next((mark for mark in ";\t|," if mark in text), None)
    cells = text.split(delimiter)
    if delimiter:
        _refuse_doubtful_space(line, _ROW_NUMBER_OR_THOUSANDS, "a row number")
    at_spaces_too = re.split(r"[,;]?\s+", text)
    if len(trimmed(cells)) not in widths and len(at_spaces_too) in widths:
        if delimiter:
            _refuse_doubtful_space(text, _VALUE_OR_THOUSANDS, "a value")
        cells = at_spaces_too
    cells = [cell.strip().strip('"') for cell in cells]
    if delimiter in (",", None):
        _refuse_thousands(cells)
    if delimiter == "," and all(cell.isdigit() for cell in cells):
        refuse_mixed_separators(text)
    return cells if delimiter else Phrase(cells)


def _cells(line: str, widths: Collection[int]) -> list[str]:
    """Split `line` into cells when the file has no header that determines the delimiter.

    An equation, a line of named values such as `p=6 q=9 l=20 n=84`, and most comments are returned as a single cell.
    `widths` has the numbers of cells that a row of plain numbers may have.
    """
    if plain := _PLAIN_ROW.fullmatch(line):
        return line.split(plain["delimiter"])
    text = _LINE_END_COMMENT.sub("", tidy(line))
    if _SHORT_NAMES_IN_COMMENT.fullmatch(text) and COMMENT.match(text):
        first, *others = text.lstrip("#").split()
        return Phrase([f"#{first}", *others])
    if COMMENT.match(text):
        return [text]
    line, text = without_list_marker(line.strip()), without_list_marker(text)
    whole, inside_brackets = text.strip('",;. \t'), _BRACKETS.sub("", text)
    if text.startswith(("(", "[")) and named_values(inside_brackets):  # ([1, 2, 5], 11)
        whole = inside_brackets
    if has_relation(text) or named_values(whole):
        _refuse_doubtful_space(line, _ROW_NUMBER_OR_THOUSANDS, "a row number")
        _refuse_doubtful_space(line, _COUNT_OR_THOUSANDS, "a count")
        return [whole]
    return _values(line, inside_brackets, widths)


def _free_rows(lines: Iterable[tuple[int, str]], name: str, variables: Collection[int]) -> Iterator[Row]:
    widths = [k + 1 for k in variables or (3,)]
    for number, line in lines:
        comment = _LINE_END_COMMENT.search(line) if "#" in line or "//" in line else None
        if comment and not COMMENT.match(line) and len(listed_names(comment[0])) > 2:
            yield number, [comment[0]]  # it may name the columns of its own line
        try:
            yield number, _cells(line, widths)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None


def _is_header(line: str, delimiter: str, variables: Collection[int]) -> bool:
    """Return whether `line`, split at `delimiter`, is a header such as `p,q,l,n`.

    A faulty header, such as one that lacks a column, also gives True. Its error is raised later, when the row is
    parsed.
    """
    is_comment = COMMENT.match(line) is not None
    try:
        found = header(line.split(delimiter), variables, in_comment=is_comment)
    except InputError:
        return True
    return found is not None and (delimiter in line or not is_comment)


def _above_header(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the `rows` above a table's header, but keep a title with numbers from being parsed as an instance.

    For example, the table parser would take `Results of 3 tests on 2 days in 2024` for a faulty instance, because it
    has three numbers. Above a header, such a line is almost surely a title, so this function replaces the line by the
    single word "title".
    """
    for number, cells in rows:
        is_title = trimmed(cells) and not COMMENT.match(cells[0]) and not might_be_instance(cells, above_header=True)
        yield number, ["title"] if is_title else cells


def read_text(text: str, name: str, variables: Collection[int] = ()) -> Iterator[InputEntry]:
    lines = lines_of(text)
    head = list(islice(lines, HEADER_WITHIN))
    _, first_line = head[0]
    if _EXCEL_HINT.fullmatch(first_line.strip(" ")):  # not needed, because the header shows the delimiter
        del head[0]
    for position, (_, line) in enumerate(head):
        for delimiter in _DELIMITERS:
            if _is_header(line, delimiter, variables):
                above = _above_header(_free_rows(head[:position], name, variables))
                table = _delimited_rows(chain(head[position:], lines), delimiter, name)
                return read_rows(chain(above, table), name, variables)
    return read_rows(_free_rows(chain(head, lines), name, variables), name, variables)
