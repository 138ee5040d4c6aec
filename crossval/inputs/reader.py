"""Load all the instances of an input before a run starts. A file's content, and not its name, decides its format."""

import hashlib
import marshal
import os
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from crossval.inputs.decoding import decode, deduplicated_warnings
from crossval.inputs.json_text import is_json
from crossval.inputs.notation import InputEntry
from crossval.inputs.records import read_json
from crossval.inputs.tables import at
from crossval.inputs.text import read_text
from crossval.inputs.tool_formats import is_latte, is_normaliz, read_b_file, read_latte, read_normaliz, refuse_a_model
from crossval.inputs.workbook import read_workbook
from crossval.limits import MAX_INPUT_BYTES
from solvers.instance import InputError, Instance, checked, entry_names

Source = str | os.PathLike[str] | Iterable[Sequence[int]]

BATCH = 1000
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Entries:
    """All the instances of one input, with their labels and expected counts.

    The rows are stored as serialized batches, because millions of rows would take gigabytes as Python objects.
    """

    def __init__(self, entries: Iterable[InputEntry], name: str, allowed: Collection[int]) -> None:
        """Store `entries`, which come from the input called `name`. Raise `InputError` if there are none.

        If `allowed` is not empty, also raise `InputError` for an instance whose number of variables is not in
        `allowed`.
        """
        self._batches: list[bytes] = []
        self._length = 0
        self.variables: set[int] = set()
        namings: set[tuple[str, ...]] = set()
        digest = hashlib.sha256()
        entries = iter(entries)
        while batch := list(islice(entries, BATCH)):
            rows = []
            for instance, label, expected, unknowns in batch:
                self.variables.add(len(instance) - 1)
                if allowed and instance.k not in allowed:
                    raise InputError(f"{name}: {instance} has {instance.k} variables, which --variables does not name")
                if unknowns and len(namings) < 2:  # two are enough to know that they differ
                    namings.add(unknowns)
                rows.append((*instance, label, expected))
            self._batches.append(marshal.dumps(rows))
            self._length += len(rows)
            digest.update("".join(map(repr, rows)).encode())
        if not self._length:
            raise InputError(f"{name} holds no instances")
        self.description = f"{self._length} rows, sha256 {digest.hexdigest()[:12]}"
        """The number of rows and a hash of their values, such as "12 rows, sha256 0a1b2c3d4e5f".

        It identifies the input independently of the file format, so a CSV file and a JSON file with equal rows have
        equal descriptions.
        """
        self.unknowns = namings.pop() if len(namings) == 1 and len(self.variables) == 1 else ()
        """The names of the unknowns, such as ("a", "b", "c"), if all the equations in the input use the same names.

        The tuple is empty if the input has no equations, if their names differ, or if the rows differ in their number
        of variables.
        """

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[InputEntry]:
        for batch in self._batches:
            for *values, label, expected in marshal.loads(batch):
                yield InputEntry(Instance._make(values), label, expected)


def _entries_in_text(text: str, name: str, variables: Collection[int]) -> Iterable[InputEntry]:
    if is_latte(text):
        with at(f"{name} (LattE's format)"):
            return [InputEntry(read_latte(text))]
    if is_json(text):
        return read_json(text, name, variables)
    if is_normaliz(text):
        with at(f"{name} (Normaliz's format)"):
            return [InputEntry(read_normaliz(text))]
    refuse_a_model(text, name)
    return read_text(text, name, variables)


def read_bytes(
    data: bytes,
    name: str,
    encoding: str | None = None,
    variables: Collection[int] = (),
    coefficients: Sequence[int] = (),
) -> Entries:
    """Detect the format of `data`, the content of the input file `name`, and return the instances in it.

    `variables` lists the numbers of coefficients that the user allows. If `coefficients` is given, the file is parsed
    as an OEIS b-file, in which each line has n and the expected count.

    >>> list(read_bytes(b"N;A;B;C;Label\\n84,0;6;9;20;nuggets", "file"))
    [InputEntry(instance=Instance(p=6, q=9, l=20, n=84), label='nuggets', expected=None, unknowns=())]
    """
    if len(data) > MAX_INPUT_BYTES:
        raise InputError(f"{name} is larger than {MAX_INPUT_BYTES // 2**20} MB, which is the limit")
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{name} is an old or a password-protected workbook; save it as xlsx or CSV")
    with deduplicated_warnings():
        if coefficients:
            return Entries(read_b_file(decode(data, name, encoding), name, coefficients), name, variables)
        if data.startswith(_ZIP):
            return Entries(read_workbook(data, name, variables), name, variables)
        return Entries(_entries_in_text(decode(data, name, encoding), name, variables), name, variables)


def _from_python(rows: Iterable[Any]) -> Iterator[InputEntry]:
    for number, row in enumerate(rows, 1):
        with at(f"instance {number}"):
            if not hasattr(row, "__len__") or isinstance(row, str | dict):
                raise InputError("an instance is its coefficients and then n, as integers")
            if len(row) == 2 and hasattr(row[0], "__len__"):
                coefficients, n = row
                instance = checked(*coefficients, n, names=[*entry_names(len(coefficients), "its list"), "n"])
            else:
                instance = checked(*row)
        yield InputEntry(instance)


def read_input(
    source: Source, encoding: str | None = None, variables: Collection[int] = (), coefficients: Sequence[int] = ()
) -> Entries:
    """Return the instances in `source`, which is a path, `-` for standard input, or an iterable of rows of integers.

    The other arguments are the values of `--encoding`, `--variables` and `--coefficients`. Raise `InputError` if the
    input cannot be read, is malformed or is ambiguous.
    """
    if not isinstance(source, str | os.PathLike):
        if coefficients:
            raise InputError("--coefficients goes with a file of n and counts")
        return Entries(_from_python(source), "the input", variables)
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
