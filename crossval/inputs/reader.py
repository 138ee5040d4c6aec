"""Read a whole input before anything runs. The content decides the format, not the file's name."""

import os
import re
import sys
from collections.abc import Iterable, Sequence

from crossval.campaign.families import Case
from crossval.inputs.columns import Entry
from crossval.inputs.decoding import decode
from crossval.inputs.records import read_json
from crossval.inputs.tables import at, read_text
from crossval.inputs.workbook import read_workbook
from crossval.limits import MAX_INPUT_BYTES
from solvers.instance import InputError, checked

__all__ = ["read_bytes", "read_cases"]

_JSON_START = re.compile(r"""(?:[\s\x1e]|(?:\#|//).*+|/\*[\s\S]*?\*/)*+(?:\{|\[\s*(?:[\[\]{"/\#]|-?[0-9.eE+]+\s*,))""")


def read_bytes(data: bytes, name: str, encoding: str | None = None) -> list[Entry]:
    """The entries of a file's content.

    >>> read_bytes(b"N;A;B;C;Label\\n84,0;6;9;20;nuggets", "file")
    [Entry(instance=Instance(p=6, q=9, l=20, n=84), label='nuggets', expected=None)]
    """
    if len(data) > MAX_INPUT_BYTES:
        raise InputError(f"{name} is larger than {MAX_INPUT_BYTES // 2**20} MB, which is the limit")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old or a password-protected workbook; save it as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        entries = read_workbook(data, name)
    else:
        text = decode(data, name, encoding)
        entries = read_json(text, name) if _JSON_START.match(text) else read_text(text, name)
    if not entries:
        raise InputError(f"{name} holds no instances")
    return entries


def _read_file(path: str, encoding: str | None) -> list[Entry]:
    if path == "-":
        return read_bytes(sys.stdin.buffer.read(MAX_INPUT_BYTES + 1), "standard input", encoding)
    try:
        with open(path, "rb") as stream:
            data = stream.read(MAX_INPUT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return read_bytes(data, path, encoding)


def _from_python(rows: Iterable[Sequence[int]]) -> list[Entry]:
    entries = []
    for number, row in enumerate(rows, 1):
        with at(f"instance {number}"):
            if not hasattr(row, "__len__") or len(row) != 4:
                raise InputError("an instance is four integers")
            entries.append(Entry(checked(*row)))
    if not entries:
        raise InputError("the input holds no instances")
    return entries


def read_cases(source: str | os.PathLike[str] | Iterable[Sequence[int]], encoding: str | None = None) -> list[Case]:
    """From a path, from `-` for standard input, or from rows of four integers."""
    entries = _read_file(os.fspath(source), encoding) if isinstance(source, str | os.PathLike) else _from_python(source)
    return [Case(number, "input", *entry) for number, entry in enumerate(entries)]
