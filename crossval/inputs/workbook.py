"""Parse instances from every sheet of an xlsx workbook."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from functools import partial
from itertools import islice
from typing import Any

from crossval.inputs.columns import UNCALCULATED
from crossval.inputs.decoding import warn_once
from crossval.inputs.notation import InputEntry
from crossval.inputs.numbers import FLOAT_DIGITS
from crossval.inputs.tables import Row, might_be_instance, read_rows
from crossval.limits import MAX_INPUT_BYTES
from solvers import memory
from solvers.instance import InputError

MAX_UNPACKED = 10 * MAX_INPUT_BYTES
BATCH = 1000


def _text(value: Any, formula: Any, calculated: bool) -> str:
    """Return the text of a spreadsheet cell, given its stored `value` and its `formula`.

    For a cell without a formula, both arguments are equal. `calculated` is false if the workbook was saved without
    evaluating its formulas. A value that cannot be trusted becomes text that the integer parser will refuse.
    """
    is_formula = formula != value
    if is_formula and (value is None or not calculated):
        return f"{str(getattr(formula, 'text', formula))[:30]} ({UNCALCULATED})"
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if abs(value) >= 10**FLOAT_DIGITS:
            # The spreadsheet may have rounded a number of more than 15 digits. The parser refuses this notation.
            return f"{value:.14E}"
        value = float(f"{value:.{FLOAT_DIGITS}g}")  # what the spreadsheet shows: =1.1*100 is stored with a 16th digit
        return str(int(value)) if value == int(value) else f"{value:.15f}"
    return str(value)


def _is_calculated(archive: zipfile.ZipFile) -> bool:
    """Return whether the values that the xlsx `archive` stores for its formulas can be trusted.

    A library that cannot evaluate formulas stores 0 for each, and sets a flag that asks the spreadsheet program to
    recalculate on loading. This function looks for such flags in the XML itself, because openpyxl reports the flag as
    set even if the file does not have it.
    """
    books = (archive.read(member) for member in archive.namelist() if re.search(r"workbook\w*\.xml$", member))
    stale = rb"""fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false)"""
    return not any(re.search(stale, book) for book in books)


@contextlib.contextmanager
def _workbook_errors(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged archive can fail in zip, zlib, XML or openpyxl
        memory.raise_if_the_cause(error)
        raise InputError(f"{name} is not a readable xlsx workbook ({type(error).__name__})") from None


def _rows(values: Any, formulas: Any, calculated: bool, name: str) -> Iterator[Row]:
    values.reset_dimensions()  # some writers state too few rows
    formulas.reset_dimensions()
    pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
    numbered = enumerate(pairs, 1)
    cell_text = partial(_text, calculated=calculated)
    while True:
        with _workbook_errors(name):  # must not enclose the `yield`, or it would suppress the caller's warnings too
            batch = list(islice(numbered, BATCH))
        if not batch:
            return
        yield from ((number, list(map(cell_text, *rows))) for number, rows in batch)


def _with_titles(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield the `rows` of a sheet, but keep a title that contains numbers from being parsed as an instance.

    For example, a sheet may start with the single cell `Results of 3 tests on 2 days in 2024`. Its three numbers would
    make it look like a faulty instance, so it is replaced by the word "title".
    """
    # Only single cells at the top of the sheet are replaced. A text file without a header gets no such treatment,
    # because the same line is less likely to be a title there.
    for number, cells in rows:
        filled = [cell for cell in cells if cell.strip()]
        if len(filled) > 1 or might_be_instance(filled, above_header=True):
            yield number, cells
            yield from rows
        else:
            yield number, ["title"] if might_be_instance(filled) else cells


def _refuse_if_unfit(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise InputError(f"{name} unpacks to more than {MAX_UNPACKED // 2**20} MB, which is the limit")
    if "_rels/.rels" in archive.namelist() and b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
        raise InputError(f"{name} is a Strict Open XML workbook; save it as an ordinary Excel workbook, or as CSV")


def read_workbook(data: bytes, name: str, variables: Collection[int] = ()) -> Iterator[InputEntry]:
    import openpyxl

    with _workbook_errors(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _refuse_if_unfit(archive, name)
        calculated = _is_calculated(archive)
        # openpyxl gives a cell's stored value or its formula, so the workbook is opened twice.
        with_values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with_formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False)
    for sheet, formulas in zip(with_values.worksheets, with_formulas.worksheets, strict=True):
        rows = partial(_rows, sheet, formulas, calculated, name)
        found = False
        for entry in read_rows(_with_titles(rows()), f"{name}, sheet {sheet.title!r}", variables, "row"):
            found = True
            yield entry
        if not found and any(any(cells) for _, cells in rows()):
            warn_once(f"{name}: found no instances on sheet {sheet.title!r}")
