"""Read a whole input before anything runs. The content decides the format, not the file's name."""

import hashlib
import marshal
import os
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from crossval.inputs.columns import InputEntry
from crossval.inputs.decoding import decode, each_mention_once
from crossval.inputs.json_text import is_json
from crossval.inputs.records import read_json
from crossval.inputs.tables import at
from crossval.inputs.text import read_text
from crossval.inputs.tool_formats import is_latte, is_normaliz, read_b_file, read_latte, read_normaliz, refuse_a_model
from crossval.inputs.workbook import read_workbook
from crossval.limits import MAX_INPUT_BYTES
from solvers.instance import InputError, Instance, checked

Source = str | os.PathLike[str] | Iterable[Sequence[int]]

BATCH = 10_000
_BESIDE_COEFFICIENTS = 3  # a packed row also has n, the label and the expected count
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Entries:
    """All that an input holds, packed: millions of rows as objects would take gigabytes."""

    def __init__(self, entries: Iterable[InputEntry], name: str) -> None:
        self._batches: list[bytes] = []
        self._length = 0
        self.variables: set[int] = set()
        digest = hashlib.sha256()
        self._namings: set[tuple[str, ...]] = set()
        """The ways in which the equations name their unknowns. Two are enough to know that they differ."""
        rows = self._flat_rows(entries)
        while batch := list(islice(rows, BATCH)):
            self._batches.append(marshal.dumps(batch))
            self._length += len(batch)
            row_lengths = set(map(len, batch))
            self.variables.update(length - _BESIDE_COEFFICIENTS for length in row_lengths)
            digest.update("".join(map(repr, batch)).encode())
        if not self._length:
            raise InputError(f"{name} holds no instances")
        self.description = f"{self._length} rows, sha256 {digest.hexdigest()[:12]}"
        """The same for the same rows saved another way."""

    def _flat_rows(self, entries: Iterable[InputEntry]) -> Iterator[tuple[int | str | None, ...]]:
        for instance, label, expected, unknowns in entries:
            if unknowns and len(self._namings) < 2:
                self._namings.add(unknowns)
            yield *instance, label, expected

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names that all the equations give to the unknowns. Empty if they differ, or do not fit every row."""
        if len(self._namings) != 1 or len(self.variables) != 1:
            return ()
        (names,) = self._namings
        return names

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[InputEntry]:
        for batch in self._batches:
            for row in marshal.loads(batch):
                *values, label, expected = row
                yield InputEntry(Instance._make(values), label, expected)


def _only(entries: Iterable[InputEntry], name: str, variables: Collection[int]) -> Iterator[InputEntry]:
    """Refuses an instance with another number of variables, if any are named."""
    for entry in entries:
        if variables and entry.instance.k not in variables:
            raise InputError(
                f"{name}: {entry.instance} has {entry.instance.k} variables, which --variables does not name"
            )
        yield entry


def _entries_in_text(text: str, name: str, variables: Collection[int]) -> Iterator[InputEntry]:
    if is_latte(text):
        return read_latte(text, name)
    if is_json(text):
        return read_json(text, name, variables)
    if is_normaliz(text):
        return read_normaliz(text, name)
    refuse_a_model(text, name)
    return read_text(text, name, variables)


def read_bytes(
    data: bytes,
    name: str,
    encoding: str | None = None,
    variables: Collection[int] = (),
    coefficients: Sequence[int] = (),
) -> Entries:
    """The entries of a file's content. With `coefficients`, it is a b-file.

    >>> list(read_bytes(b"N;A;B;C;Label\\n84,0;6;9;20;nuggets", "file"))
    [InputEntry(instance=Instance(p=6, q=9, l=20, n=84), label='nuggets', expected=None, unknowns=())]
    """
    if len(data) > MAX_INPUT_BYTES:
        raise InputError(f"{name} is larger than {MAX_INPUT_BYTES // 2**20} MB, which is the limit")
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{name} is an old or a password-protected workbook; save it as xlsx or CSV")
    if coefficients:
        entries = read_b_file(decode(data, name, encoding), name, coefficients)
    elif data.startswith(_ZIP):
        entries = read_workbook(data, name, variables)
    else:
        entries = _entries_in_text(decode(data, name, encoding), name, variables)
    with each_mention_once():
        return Entries(_only(entries, name, variables), name)


def _from_python(rows: Iterable[Any]) -> Iterator[InputEntry]:
    for number, row in enumerate(rows, 1):
        with at(f"instance {number}"):
            if not hasattr(row, "__len__") or isinstance(row, str | dict):
                raise InputError("an instance is its coefficients and then n, as integers")
            if len(row) == 2 and hasattr(row[0], "__len__"):
                coefficients, n = row
                instance = checked(*coefficients, n)
            else:
                instance = checked(*row)
        yield InputEntry(instance)


def read_input(
    source: Source, encoding: str | None = None, variables: Collection[int] = (), coefficients: Sequence[int] = ()
) -> Entries:
    """From a path, from `-` for standard input, or from rows of integers."""
    if not isinstance(source, str | os.PathLike):
        if coefficients:
            raise InputError("--coefficients goes with a file of n and counts")
        return Entries(_only(_from_python(source), "the input", variables), "the input")
    path = name = os.fspath(source)
    try:
        if path == "-":
            data, name = sys.stdin.buffer.read(MAX_INPUT_BYTES + 1), "standard input"
        else:
            with open(path, "rb") as stream:
                data = stream.read(MAX_INPUT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return read_bytes(data, name, encoding, variables, coefficients)
