"""Rows of cells, from text or from a sheet, to instances. Every row is read, refused or mentioned."""

import contextlib
import csv
import re
import warnings
from collections.abc import Iterable, Iterator

from crossval.inputs.columns import Entry, by_position, entry, header
from crossval.inputs.decoding import InputWarning
from crossval.inputs.notation import tidy
from solvers.instance import InputError

__all__ = ["Row", "at", "read_rows", "read_text"]

Row = tuple[int, list[str]]
"""A line number and the cells that start there."""

_DELIMITERS = ",;\t|"
# A spreadsheet's error values, such as #N/A and #REF!, are faulty data and no comments.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t]\d)|//|%)")
_LINE_END_COMMENT = re.compile(r"\s+(?:#|//).*")
HEADER_WITHIN = 200


@contextlib.contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _looks_like_data(cells: list[str]) -> bool:
    """A row with a typing error must be refused, not taken for a title."""
    words = [word for word in re.split(r"[\s,;|()\[\]]+", tidy(" ".join(cells))) if word]
    numbers = sum(bool(re.fullmatch(r"[-+]?\d[\d.]*(?:[eE][-+]?\d+)?", word)) for word in words)
    equation = re.search(r"(?:\d|\b)[xyz]\s*[-+].*=|=.*(?:\d|\b)[xyz]\s*[-+]", " ".join(words), re.IGNORECASE)
    return bool((equation and numbers) or (numbers and 2 * numbers > len(words)) or numbers >= 3)


def _trimmed(cells: list[str]) -> list[str]:
    filled = [place for place, cell in enumerate(cells) if tidy(cell)]
    return cells[: filled[-1] + 1] if filled else []


def _is_comment(cells: list[str], places: dict[str, int] | None) -> bool:
    """In a table whose first column is not a number, `#1` with values beside it is a label."""
    if not _COMMENT.match(cells[0]) or (not cells[0].strip("#") and len(cells) > 3):
        return False
    if places is None or any(places.get(role) == 0 for role in ("p", "q", "l", "n", "equation")):
        return True
    return not any(re.search(r"\d", cell) for cell in cells[1:]) or len(cells) < 4


def _header_in(cells: list[str], comment: bool) -> dict[str, int] | None:
    """A comment may be the header, as in `# p, q, l, n`, but never a faulty one."""
    try:
        return None if any(tidy(cell).isdigit() for cell in cells) else header(cells)
    except InputError:
        if comment:
            return None
        raise


def read_rows(rows: Iterable[Row], name: str, unit: str = "line") -> list[Entry]:
    entries: list[Entry] = []
    places: dict[str, int] | None = None
    names: list[str] = []
    titles: list[int] = []
    for line, untrimmed in rows:
        cells = _trimmed(untrimmed)
        if not cells or (all(re.fullmatch(r"[\s:=+-]*", cell) for cell in cells) and "---" in "".join(cells)):
            continue
        with at(f"{name}, {unit} {line}"):
            comment = _is_comment(cells, places)
            found = None if comment and (entries or places) else _header_in(cells, comment)
            if found is not None:  # it may come again, where files were joined
                places, names = found, cells
                others = [c.strip() for i, c in enumerate(cells) if i not in found.values() and tidy(c)]
                if others and not entries:
                    _mention(f"{name}: not using the column(s) {', '.join(map(repr, others))}")
            elif comment:
                continue
            elif places is not None:
                if len(cells) > len(names) and not _COMMENT.match(cells[len(names)]):
                    raise InputError(f"{len(cells)} values under a header of {len(names)} columns")
                entries.append(entry({role: cells[i] for role, i in places.items() if i < len(cells)}))
            elif entries or _looks_like_data(cells):
                first = next(place for place, cell in enumerate(cells) if tidy(cell))
                entries.append(by_position(cells[first:]))
            else:
                titles.append(line)
    if _ends_in_totals(entries):
        _mention(f"{name}: taking the last row, {entries.pop().label!r}, for the columns' totals")
    if titles and entries:
        _mention(f"{name}: taking {unit}(s) {', '.join(map(str, titles[:10]))} for a title")
    return entries


def _ends_in_totals(entries: list[Entry]) -> bool:
    if len(entries) < 3 or not re.search(r"total|sum|gesamt", entries[-1].label, re.IGNORECASE):
        return False
    return tuple(map(sum, zip(*(entry.instance for entry in entries[:-1]), strict=True))) == entries[-1].instance


def _mention(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def _split(lines: list[str], start: int, delimiter: str, name: str) -> Iterator[Row]:
    """A quote inside a comment line must not swallow the lines after it, so comments bypass the parser."""
    number = start

    def remaining() -> Iterator[str]:
        nonlocal number
        while number < len(lines):
            number += 1
            yield lines[number - 1] + "\n"

    reader = csv.reader(remaining(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while number < len(lines):
        first, line = number + 1, lines[number]
        if '"' not in line or (_COMMENT.match(line) and line.count('"') % 2):
            number += 1
            yield first, line.split(delimiter)
            continue
        lines[number] = re.sub(rf'(?<!")"[ ]+(?={re.escape(delimiter)}|$)', '"', line)
        try:
            yield first, next(reader)
        except csv.Error as error:
            if not _COMMENT.match(line):
                raise InputError(f"{name}, line {first}: broken quoting ({error})") from None


def _words(line: str) -> list[str]:
    """The cells of a line where no header has fixed a delimiter."""
    text = _LINE_END_COMMENT.sub("", tidy(line))
    if _COMMENT.match(text) and not re.fullmatch(r"#(\s*[a-zA-Z]\b){4}", text):
        return [text]
    if "=" in text:
        return [text.strip('",;. \t')]
    text = re.sub(r"^[(\[]\s*|\s*[)\]][,;]?$", "", text.lstrip("# "))
    # Commas come last: beside semicolons or tabs, they are decimal or thousands marks.
    delimiter = next((d for d in ";\t|," if d in text), None)
    cells = text.split(delimiter)
    if len(_trimmed(cells)) != 4 and len(mixed := re.split(r"[,;]?\s+", text)) == 4:
        cells = mixed
    return [cell.strip().strip('"') for cell in cells]


def _find_header(lines: list[str]) -> tuple[int, str] | None:
    """The header's line and its delimiter."""
    for number, line in enumerate(lines[:HEADER_WITHIN]):
        for delimiter in _DELIMITERS:
            try:
                if header(line.split(delimiter)) and (delimiter in line or not _COMMENT.match(line)):
                    return number, delimiter
            except InputError:  # a faulty header is still the header, and is reported when it is read
                if not _COMMENT.match(line):
                    return number, delimiter
    return None


def read_text(text: str, name: str) -> list[Entry]:
    """CSV, TSV and their kin with a header, or an instance a line."""
    lines = text.split("\n")
    if re.fullmatch(r'"?sep=.?"?', lines[0].strip(" "), re.IGNORECASE):  # Excel's hint; the header tells as much
        lines[0] = ""
    start, delimiter = _find_header(lines) or (len(lines), "")
    above = [(number, _words(line)) for number, line in enumerate(lines[:start], 1)]
    if not delimiter:
        return read_rows(above, name)
    # What stands above a header is a title, numbers or not, unless it is an instance in full.
    above = [(number, cells if _is_instance(cells) else _as_title(cells)) for number, cells in above]
    return read_rows([*above, *_split(lines, start, delimiter, name)], name)


def _is_instance(cells: list[str]) -> bool:
    try:
        return bool(by_position(_trimmed(cells)))
    except InputError:
        return False


def _as_title(cells: list[str]) -> list[str]:
    return ["title"] if _trimmed(cells) and not _COMMENT.match(cells[0]) else []
