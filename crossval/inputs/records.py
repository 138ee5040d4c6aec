"""JSON and JSON Lines: instances as objects, as lists of four numbers, or as equations."""

import json
import re
import warnings
from collections.abc import Iterator
from typing import Any

from crossval.inputs.columns import Entry, by_position, entry, header
from crossval.inputs.decoding import InputWarning
from crossval.inputs.tables import at
from solvers.instance import InputError

__all__ = ["read_json"]

_BETWEEN = re.compile(r"(?:[\s,\x1e\ufeff]|(?:#|//).*)*")
# Strings come first, so that nothing inside one is taken for a comment or a trailing comma.
_LENIENCE = re.compile(r'("(?:[^"\\\n]|\\.)*+")|(?:#|//).*|/\*[\s\S]*?\*/|,(?=\s*[\]}])')


class _Object(list[tuple[str, Any]]):
    """An object's pairs, repeated keys and all."""


# Numbers stay text, so that 1.2e17 is seen for what it is.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_Object)


def _cell(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else repr(value)[:40]


def _is_rows(value: Any) -> bool:
    """A list of instances, as opposed to one instance."""
    return type(value) is list and all(isinstance(item, list) or "=" in _cell(item) for item in value[:1])


def _record(value: Any, unused: set[str]) -> Entry:
    if not isinstance(value, _Object):
        return by_position(list(map(_cell, value)) if isinstance(value, list) else [_cell(value)])
    pairs = list(value)
    for key, inner in value:
        if key.casefold() == "instance" and type(inner) is list and len(inner) == 4:
            pairs = [*zip("pqln", inner, strict=True), *(pair for pair in value if pair[0] != key)]
    places = header([key for key, _ in pairs])
    if places is None:
        raise InputError("an object needs the keys p, q, l, n or a, b, c, n")
    unused.update(key for place, (key, _) in enumerate(pairs) if place not in places.values())
    return entry({role: _cell(pairs[place][1]) for role, place in places.items()})


def _elements(text: str, start: int, in_list: bool = True) -> Iterator[tuple[int, Any]]:
    """The values from `start` to the end of the text or of the enclosing list, with their offsets."""
    while True:
        gap = _BETWEEN.match(text, start)
        start = gap.end() if gap else start
        if start == len(text) or (in_list and text[start] == "]"):
            return
        value, end = _DECODER.raw_decode(text, start)
        yield start, value
        start = end


def _records(text: str) -> Iterator[tuple[int, Any]]:
    for start, value in _elements(text, 0, in_list=False):
        tables = [key for key, inner in value if inner and _is_rows(inner)] if isinstance(value, _Object) else []
        if _is_rows(value):
            yield from _elements(text, start + 1)
        elif (tables and len(value) < 4) or [key.casefold() for key in tables] == ["instances"]:
            if len(tables) > 1:
                raise InputError(f"the keys {tables[0]!r} and {tables[1]!r} both hold lists; keep one")
            (rows,) = (inner for key, inner in value if key == tables[0] and _is_rows(inner))
            opening = re.compile(re.escape(json.dumps(tables[0])) + r"\s*:\s*\[").search(text, start)
            placed = list(_elements(text, opening.end())) if opening else []
            yield from placed if [row for _, row in placed] == rows else ((start, row) for row in rows)
        else:
            yield start, value


def read_json(text: str, name: str) -> list[Entry]:
    for _ in range(2):  # a comma may be trailing only once the comment after it is gone
        text = _LENIENCE.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    try:
        with at(name):
            records = list(_records(text))
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply") from None
    entries: list[Entry] = []
    line, seen = 1, 0
    unused: set[str] = set()
    for start, value in records:
        line, seen = line + text.count("\n", seen, start), start
        with at(f"{name}, line {line} (record {len(entries) + 1})"):
            entries.append(_record(value, unused))
    if unused:
        warnings.warn(f"{name}: not using the key(s) {sorted(unused)[:10]}", InputWarning, stacklevel=2)
    return entries
