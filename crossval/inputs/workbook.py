"""xlsx workbooks. Every sheet that holds instances is read."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from crossval.inputs.columns import Entry
from crossval.inputs.decoding import InputWarning
from crossval.inputs.notation import FLOAT_DIGITS
from crossval.inputs.tables import Row, read_rows
from crossval.limits import MAX_INPUT_BYTES
from solvers.instance import InputError

__all__ = ["read_workbook"]

MAX_UNPACKED = 10 * MAX_INPUT_BYTES
MAX_COLUMNS = 256


def _text(value: Any, formula: Any) -> str:
    """A cell as text. A spreadsheet keeps 15 digits, so longer numbers are spelled in a form that is refused."""
    if value is None:
        return "" if formula is None else f"{formula} (a formula that was never calculated)"
    if isinstance(value, int | float) and not isinstance(value, bool):
        if abs(value) >= 10**FLOAT_DIGITS:
            return f"{value:.14E}"
        return str(int(value)) if value == int(value) else f"{value:.15f}"
    return str(value)


def _sheets(data: bytes, name: str) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED:
        raise InputError(f"{name} unpacks to more than {MAX_UNPACKED // 2**20} MB, which is the limit")
    values, formulas = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=v) for v in (True, False))
    for sheets in zip(values.worksheets, formulas.worksheets, strict=True):
        for sheet in sheets:
            sheet.reset_dimensions()  # some writers state too few rows
        pairs = zip(*(sheet.iter_rows(values_only=True) for sheet in sheets), strict=True)
        rows = [(k, list(map(_text, a[:MAX_COLUMNS], b))) for k, (a, b) in enumerate(pairs, 1) if a]
        yield sheets[0].title, rows


def read_workbook(data: bytes, name: str) -> list[Entry]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = list(_sheets(data, name))
    except InputError:
        raise
    except Exception as error:  # a damaged archive can fail in zip, zlib, XML or openpyxl
        raise InputError(f"{name} is not a readable xlsx workbook ({type(error).__name__})") from None
    entries = []
    for title, rows in sheets:
        found = read_rows(rows, f"{name}, sheet {title!r}", "row")
        if not found and any(any(cells) for _, cells in rows):
            warnings.warn(f"{name}: found no instances on sheet {title!r}", InputWarning, stacklevel=2)
        entries += found
    return entries
