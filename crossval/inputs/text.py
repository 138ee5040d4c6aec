"""Split text into rows of cells: CSV, TSV and their kin under a header, or else an instance a line."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import chain, islice

from crossval.inputs.columns import Entry, header
from crossval.inputs.numbers import tidy
from crossval.inputs.tables import COMMENT, Phrase, Row, at, might_be_instance, read_rows, trimmed
from solvers.instance import InputError

__all__ = ["lines_of", "read_text"]

HEADER_WITHIN = 200
_DELIMITERS = ",;\t|"
_LINE_END_COMMENT = re.compile(r"\s+(?:#|//).*")
_PLAIN = re.compile(r"[0-9]++([ ,;\t])(?:(?:0|[1-9][0-9]*+)(?:\1|$))++")
_ROW_NUMBER = re.compile(r"""[\s"(\[$]*+[0-9]{1,3} [1-9][0-9]{2}(?![0-9])""")
_COUNT_AFTER = re.compile(r"=\s*+[0-9]{1,3}(?: [0-9]{3})*? [1-9][0-9]{2}(?![0-9])")

Lines = Iterator[tuple[int, str]]


def lines_of(text: str) -> Lines:
    """Numbered, and a stretch at a time: a list of all lines would take many times the text's size."""

    def stretches() -> Iterator[list[str]]:
        start = 0
        while (end := text.find("\n", start + (1 << 16))) >= 0:
            yield text[start:end].split("\n")
            start = end + 1
        yield text[start:].split("\n")

    return enumerate(chain.from_iterable(stretches()), 1)


def _split(lines: Lines, delimiter: str, name: str) -> Iterator[Row]:
    """A quote inside a comment line must not swallow the lines after it, so comments bypass the parser."""
    for number, line in lines:
        if '"' not in line or (COMMENT.match(line) and line.count('"') % 2):
            yield number, line.split(delimiter)
            continue
        first = re.sub(rf'(?<!")"[ ]+(?={re.escape(delimiter)}|$)', '"', line)
        further = () if COMMENT.match(line) else (text + "\n" for _, text in lines)
        try:
            yield (
                number,
                next(
                    csv.reader(chain([first + "\n"], further), delimiter=delimiter, skipinitialspace=True, strict=True)
                ),
            )
        except csv.Error as error:
            if not COMMENT.match(line):
                raise InputError(f"{name}, line {number}: broken quoting ({error})") from None


def _refuse_spaces(line: str, found: re.Match[str] | None, other: str) -> None:
    if found:
        raise InputError(
            f"in {line.strip()[:60]!r}, a space may mark thousands or set off {other}; remove one or the other"
        )


def _cells(line: str, widths: Collection[int]) -> list[str]:
    """The cells of a line where no header has fixed a delimiter."""
    if plain := _PLAIN.fullmatch(line):
        return line.split(plain[1])
    text = _LINE_END_COMMENT.sub("", tidy(line))
    if COMMENT.match(text) and not re.fullmatch(r"#(\s*+\w{1,5}\b){3,17}(?<=\D)", text):
        return [text]
    if re.search("[=<>≤≥]", text):
        _refuse_spaces(line, _ROW_NUMBER.match(line), "a row number")
        _refuse_spaces(line, _COUNT_AFTER.search(line), "a count")
        return [text.strip('",;. \t')]
    marked = COMMENT.match(text)
    text = re.sub(r"^[(\[]\s*|\s*[)\]][,;]?$", "", text.lstrip("# ") if marked else text)
    # Commas come last: beside semicolons or tabs, they are decimal or thousands marks.
    delimiter = next((d for d in ";\t|," if d in text), None)
    cells = text.split(delimiter)
    if delimiter:
        _refuse_spaces(line, _ROW_NUMBER.match(line), "a row number")
    if len(trimmed(cells)) not in widths and len(mixed := re.split(r"[,;]?\s+", text)) in widths:
        _refuse_spaces(line, re.search(r"\b[0-9]{1,3} [0-9]{3}\b", text) if delimiter else None, "a value")
        cells = mixed
    cells = [cell.strip().strip('"') for cell in cells]
    padded = [cell for cell in cells if re.fullmatch("0[0-9]{2}", cell)]
    if delimiter in (",", None) and padded and any(len(cell) < 3 for cell in cells if cell.isdigit()):
        raise InputError(f"{padded[0]!r} may be the thousands of the number before it; write plain digits")
    if marked:
        cells[0] = f"#{cells[0]}"
    return cells if delimiter else Phrase(cells)


def _find_header(lines: list[tuple[int, str]], variables: Collection[int]) -> tuple[int, str] | None:
    """How many lines stand above the header, and its delimiter."""
    for place, (_, line) in enumerate(lines):
        for delimiter in _DELIMITERS:
            try:
                if header(line.split(delimiter), variables) and (delimiter in line or not COMMENT.match(line)):
                    return place, delimiter
            except InputError as error:  # a faulty header is still the header, and is reported when it is read
                if not COMMENT.match(line) or "has no column" not in str(error):
                    return place, delimiter
    return None


def read_text(text: str, name: str, variables: Collection[int] = ()) -> Iterator[Entry]:
    lines = lines_of(text)
    head = list(islice(lines, HEADER_WITHIN))
    if re.fullmatch(r'"?sep=.?"?', head[0][1].strip(" "), re.IGNORECASE):  # Excel's hint; the header tells as much
        head[0] = 1, ""
    widths = [k + 1 for k in variables or (3,)]

    def free(numbered: Lines) -> Iterator[Row]:
        number = 0
        try:
            for number, line in numbered:
                yield number, _cells(line, widths)
        except InputError:
            with at(f"{name}, line {number}"):
                raise

    found = _find_header(head, variables)
    if found is None:
        return read_rows(free(chain(head, lines)), name, variables)
    start, delimiter = found
    above = [
        (
            number,
            cells if not trimmed(cells) or COMMENT.match(cells[0]) or might_be_instance(cells, True) else ["title"],
        )
        for number, cells in free(iter(head[:start]))
    ]
    return read_rows(chain(above, _split(chain(head[start:], lines), delimiter, name)), name, variables)
