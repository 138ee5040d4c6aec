"""Parse instances from JSON and JSON Lines: objects, lists of numbers, equations, and the tables that pandas writes."""

import json
import re
from collections import deque
from collections.abc import Collection, Iterator
from functools import lru_cache, partial
from typing import Any

from crossval.inputs.column_names import LISTS_OF_COEFFICIENTS, is_no_count, refuse_if_it_matters
from crossval.inputs.columns import Unused, header, refuse_if_a_count
from crossval.inputs.comments import ColumnComments
from crossval.inputs.decoding import warn_once
from crossval.inputs.json_text import JsonObject, LazyRows, Located, top_values, without_comments
from crossval.inputs.notation import InputEntry
from crossval.inputs.tables import at, might_be_instance
from solvers.instance import VARIABLES, InputError, entry_names

_PROSE = ("title", "description", "comment", "note", "notes", "source")
_KEYS_OF_AN_INSTANCE = ("n", "instance", "equation")
_KEYS_OF_COLUMN_NAMES = (
    "columns",
    "column_names",
    "colnames",
    "cols",
    "fields",
    "header",
    "headers",
    "keys",
    "names",
    "order",
)
_KEYS_OF_ROW_NAMES = ("index", "index_names", "column_names")  # pandas' "split" and "tight"


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, LazyRows):
        return "[[…]]"
    return value if isinstance(value, str) else repr(value)[:40]


def _is_list(value: Any) -> bool:
    return type(value) is list


def _is_names(value: Any) -> bool:
    """Return whether `value` is a nonempty list of strings that could be column names, such as `["p", "q", "l", "n"]`.

    No string may start with a number or contain an equals sign.
    """
    if not _is_list(value) or not value:
        return False
    return all(isinstance(name, str) and not re.match(r"\s*[-+]?\d|.*=", name) for name in value)


def _flat(record: JsonObject) -> Iterator[tuple[str, Any, str]]:
    """Flatten the JSON object `record`, and yield (key, value, name for error messages) for each of its values.

    A list of coefficients is split up, so `"coins": [6, 9]` yields 6 with the key `a1` and 9 with the key `a2`. The
    members of an object under `input` or `instance` are yielded as if they belonged to `record`.
    """
    for key, value in record:
        word = key.casefold()
        if word in ("input", "inputs", "instance") and isinstance(value, JsonObject):
            yield from _flat(value)
        elif word in LISTS_OF_COEFFICIENTS and value == []:
            yield key, None, key
        elif word in ("instance", "a", *LISTS_OF_COEFFICIENTS) and _is_list(value):
            names = [f"a{i}" for i in range(1, len(value) + 1)]
            if word == "instance" and names:
                names[-1] = "n"
            if value and "a2" not in names:
                # A single coefficient is invalid. With this key, the caller raises the same error as for a CSV table.
                names[0] = "coefficients"
            yield from zip(names, value, entry_names(len(value), repr(key)), strict=True)
        else:
            yield key, value, key


def _column(value: Any) -> dict[str, Any] | None:
    """Convert a JSON list or object that is one column of a table into a dictionary from row name to cell.

    The rows of a list are named "0", "1" and so on. Return None for any other value, and for an object with a repeated
    key.
    """
    if isinstance(value, JsonObject):
        cells = dict(value)
        has_repeated_key = len(cells) < len(value)
        return None if has_repeated_key else cells
    if _is_list(value) or isinstance(value, LazyRows):
        return {str(number): cell for number, cell in enumerate(value)}
    return None


def _records_from_columns(table: JsonObject) -> Iterator[JsonObject]:
    """Yield one object for each row of a `table` that is stored by columns.

    The table looks like `{"p": [6, 1], "q": [9, 2], …}` or like `{"p": {"0": 6, "1": 1}, …}`.
    """
    columns = [(key, _column(value) or {}) for key, value in table]
    first_key, first = columns[0]
    for key, column in columns:
        if not column or column.keys() != first.keys():
            raise InputError(f"the columns {first_key!r} and {key!r} do not have the same rows")
    for row in first:
        yield JsonObject((key, column[row]) for key, column in columns)


def _names_of_fields(fields: Any) -> list[str]:
    """Return the column names in a schema such as `[{"name": "p"}, {"name": "q"}]`, or [] for any other value."""
    is_a_list = _is_list(fields) or isinstance(fields, LazyRows)
    if not is_a_list or not all(isinstance(field, JsonObject) and "name" in dict(field) for field in fields):
        return []
    return [_cell(dict(field)["name"]) for field in fields]


def _as_comments(key: str, value: Any) -> Iterator[str]:
    """Yield the texts in the JSON member `key: value`, so that the caller can search them for column names.

    A string is yielded as it is, a list of names is joined with commas, and a nested object is searched recursively. A
    key such as `fields` or `header` adds a prefix, so `"fields": ["n", "p", "q", "l"]` yields `columns: n, p, q, l`.
    """
    if isinstance(value, JsonObject):
        for inner_key, inner in value:
            yield from _as_comments(inner_key, inner)
    elif isinstance(value, str) or _is_names(value):
        text = value if isinstance(value, str) else ", ".join(value)
        yield f"columns: {text}" if key.casefold() in _KEYS_OF_COLUMN_NAMES else text


class _Reader:
    """Parses one JSON text into instances, and keeps track of the keys that it ignored."""

    def __init__(self, text: str, variables: Collection[int]) -> None:
        self._text, comments = without_comments(text)
        self._comments = deque(comments)
        self._variables = variables
        self._header = lru_cache(partial(header, variables=variables, what="key"))
        self._column_comments = ColumnComments(variables)
        self._names: list[str] = []
        """The column names that apply to rows which are plain lists, or [] if the file has not given any."""
        self.unused: Unused = {}
        self.unnamed_variables: set[int] = set()
        """The numbers of variables that were inferred from rows without column names.

        For example, the row `[1, 2, 5, 10, 84]` is parsed as four coefficients and n, so 4 is added to this set. This
        interpretation is a guess, because 84 could instead be an expected count. Any number other than 3 therefore
        causes a warning, unless the user gave the number of variables with `--variables`.
        """

    def entries(self) -> Iterator[InputEntry]:
        records = 0
        for top in top_values(self._text):
            for offset, value in self._records_in(top):
                while self._comments and self._comments[0].offset < offset:
                    self._column_comments.add(self._comments.popleft().value)
                if _is_names(value) and self._header(tuple(value)):
                    self._names = value
                    continue
                records += 1
                try:
                    yield self._entry(value)
                except InputError as error:
                    line = self._text.count("\n", 0, offset) + 1
                    raise InputError(f"line {line} (record {records}): {error}") from None
        for comment in self._comments:
            self._column_comments.add(comment.value)
        self._column_comments.finish()

    def _records_in(self, top: Located) -> Iterator[Located]:
        """Yield the rows of the top-level JSON value `top` if it is a table, and otherwise yield `top` itself.

        A table has one of three shapes:

        - one list for each column, as in `{"p": [6, 1], "q": [9, 2], …}`;
        - a list of rows under one key, as in `{"data": [[6, 9, 20, 84], …]}`;
        - one row under each key, as in `{"0": {"p": 6, …}, "1": {"p": 1, …}}`.
        """
        members = top.value
        if not isinstance(members, JsonObject) or not members:
            yield top
            return
        keys = tuple(key for key, _ in members)
        all_nested = all(isinstance(value, list | LazyRows) for _, value in members)
        lists = [key for key, value in members if isinstance(value, LazyRows) and key.casefold() != "solutions"]
        tables = [key for key in lists if key.casefold() not in _KEYS_OF_COLUMN_NAMES]
        if all_nested and self._header(keys):
            yield from (Located(top.offset, record) for record in _records_from_columns(members))
        elif tables and not any(key.casefold() in _KEYS_OF_AN_INSTANCE for key in keys):
            yield from self._wrapped_rows(members, tables)
        elif all(self._is_record(value) for _, value in members):  # {"0": {"p": 6, …}, "1": …}
            yield from (Located(top.offset, record) for _, record in members)
        else:
            yield top

    def _is_record(self, value: Any) -> bool:
        return isinstance(value, JsonObject) and self._header(tuple(key for key, _, _ in _flat(value))) is not None

    def _wrapped_rows(self, members: JsonObject, tables: list[str]) -> Iterator[Located]:
        """Yield the rows of a JSON object that has them under one key, as in `{"columns": […], "data": [[…], …]}`.

        `tables` has the keys whose values are lists of rows, and more than one such key raises `InputError`. The
        object's other members may name the columns. Those other members are refused if they might contain instances,
        bounds or counts.
        """
        if len(tables) > 1:
            raise InputError(f"the keys {tables[0]!r} and {tables[1]!r} both hold lists; keep one")
        (table,) = tables
        if table.casefold() != "equations":
            refuse_if_it_matters([table], "key")
        rows = next(value for key, value in members if key == table and isinstance(value, LazyRows))
        others = [(key, value) for key, value in members if value is not rows]
        names_before = self._names
        others = self._take_column_names(others)
        for key, value in others:
            self._refuse_beside_rows(key, value, table, len(rows.starts))
            for comment in _as_comments(key, value):
                self._column_comments.add(comment)
        self._ignore(others, may_be_counts=False)
        yield from map(Located, rows.starts, rows)
        self._names = names_before

    def _take_column_names(self, members: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        """Take the column names out of `members`, the (key, value) pairs of a JSON object, and return the rest.

        The names come from a pair such as `"columns": ["p", "q", "l", "n"]`, and are remembered for the rows that
        follow. The `index` pair that pandas writes beside `columns` is also left out of the result.
        """
        left = []
        found: list[list[str]] = []
        is_pandas = "columns" in dict(members)
        for key, value in members:
            word = key.casefold()
            schema = dict(value) if word == "schema" and isinstance(value, JsonObject) else {}
            if names := _names_of_fields(schema.get("fields")):  # pandas' "table", and Frictionless data
                found.append(names)
            elif word == "index" and _is_names(value) and self._header(tuple(value)):
                raise InputError("each instance of this table is a column; transpose it")
            elif word in _KEYS_OF_COLUMN_NAMES and isinstance(value, LazyRows):
                found.append(_names_of_fields(value) or [key])
            elif word == "columns" and _is_list(value) and value == [str(position) for position in range(len(value))]:
                continue  # pandas numbers the columns that have no names
            elif _is_names(value) and (word in _KEYS_OF_COLUMN_NAMES or self._header(tuple(value))):
                found.append(value)
            elif word == "columns" and _is_list(value):
                found.append(list(map(_cell, value)))
            elif not (is_pandas and word in _KEYS_OF_ROW_NAMES):
                left.append((key, value))
        if len(found) > 1:
            raise InputError("two keys name the columns; keep one")
        if found:
            (self._names,) = found
        return left

    def _refuse_beside_rows(self, key: str, value: Any, table: str, length: int) -> None:
        """Raise `InputError` if ignoring the JSON member `key: value` could lose an instance or expected counts.

        For example, in `{"data": [row1, row2, row3], "results": [7, 2, 0]}`, "results" is refused, because it may give
        a count for each row. `table` is the key of the rows ("data"), and `length` is the number of rows (3).
        """
        if _is_list(value) and len(value) > 2 and "".join(map(_cell, value)).isdigit():
            raise InputError(f"the key {key!r} might hold an instance or counts; put it into {table!r}, or remove it")
        may_count_the_rows = key.casefold() == "count" and value == "1"
        if isinstance(value, str) and length == 1 and not may_count_the_rows:
            refuse_if_a_count(key, value, "key")
        elif len(column := _column(value) or {}) == length:
            for row, cell in column.items():
                if not is_no_count(row) or row.isdigit():
                    refuse_if_a_count(key, _cell(cell), "key")

    def _ignore(self, members: list[tuple[str, Any]], may_be_counts: bool) -> None:
        self.unused |= dict.fromkeys(key for key, _ in members)
        _refuse_what_is_hidden(members, may_be_counts)

    def _entry(self, value: Any) -> InputEntry:
        if isinstance(value, JsonObject):
            return self._from_object(value)
        if _is_list(value) and self._names:
            if len(value) != len(self._names):
                raise InputError(f"{len(value)} values under {len(self._names)} names of columns")
            return self._from_object(JsonObject(zip(self._names, value, strict=True)))
        if _is_list(value) and len(value) == 2 and _is_list(value[0]):  # [[1, 2, 5], 11]
            return self._from_object(JsonObject(zip(("coefficients", "n"), value, strict=True)))
        cells = list(map(_cell, value)) if _is_list(value) else [_cell(value)]
        entry = self._column_comments.entry(cells, self.unused, self._variables or VARIABLES)
        if len(cells) > 1 and not self._column_comments.name_columns:
            self.unnamed_variables.add(len(cells) - 1)
        return entry

    def _from_object(self, record: JsonObject) -> InputEntry:
        members = list(_flat(record))
        columns = self._header(tuple(key for key, _, _ in members))
        if columns is None:
            raise InputError("an object needs the keys p, q, l, n, or coefficients and n, or equation")
        if others := [members[position][:2] for position in columns.unused]:
            for key, _ in others:
                if key.casefold() == "instances":
                    raise InputError(f"the object is an instance, and also holds {key!r}; keep one")
            self._ignore(others, may_be_counts=not columns.has_counts)
        return columns.entry([_cell(value) for _, value, _ in members], self.unused, [name for _, _, name in members])


def _refuse_what_is_hidden(members: list[tuple[str, Any]], may_be_counts: bool) -> None:
    """Raise `InputError` if it is unsafe to ignore `members`, the unused (key, value) pairs of a JSON object.

    A pair is unsafe if it may contain an instance or a bound on an unknown, as `"options": {"max_x": 3}` does. Nested
    objects are searched too, but lists are not. If `may_be_counts` is true, a whole number that might be an expected
    count is also unsafe.
    """
    refuse_if_it_matters([key for key, _ in members], "key")
    for key, value in members:
        if isinstance(value, JsonObject):
            _refuse_what_is_hidden(value, may_be_counts)
        elif isinstance(value, str):
            if "=" in value and key.casefold() not in _PROSE and might_be_instance([value]):
                raise InputError(f"the key {key!r} holds {value[:60]!r}, which might be an instance or a bound")
            if may_be_counts:
                refuse_if_a_count(key, value, "key")


def read_json(text: str, name: str, variables: Collection[int] = ()) -> Iterator[InputEntry]:
    reader = _Reader(text, variables)
    try:
        with at(name):
            yield from reader.entries()
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply") from None
    if reader.unused:
        warn_once(f"{name}: not using the key(s) {sorted(reader.unused)[:10]}")
    if not variables and reader.unnamed_variables - {3}:
        warn_once(f"{name}: treating each list as the coefficients and then n, with no expected count")
