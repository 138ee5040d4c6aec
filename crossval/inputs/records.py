"""JSON and JSON Lines: instances as objects, as lists of numbers, or as equations."""

import json
import re
from collections.abc import Collection, Generator, Iterator
from functools import lru_cache
from typing import Any

from crossval.inputs.columns import Entry, by_position, header, refuse_if_it_matters
from crossval.inputs.decoding import mention
from crossval.inputs.tables import at, might_be_instance
from solvers.instance import VARIABLES, InputError

__all__ = ["read_json"]

_BETWEEN = re.compile(r"(?:[\s,\x1e\ufeff]|(?:#|//).*)*")
_COLON = re.compile(r"\s*+:\s*+")
_ROWS = re.compile(r'\[\s*+(?:[\[{]|"[^"]*=)')
"""The start of a list of instances, as opposed to one instance."""
_EMPTY = re.compile(r"\[\s*+\]")
_PROSE = ("title", "description", "comment", "note", "notes", "source")
# Strings come first, so that nothing inside one is taken for a comment or a trailing comma.
_LENIENCE = re.compile(r'("(?:[^"\\\n]|\\.)*+")|(?:#|//).*|/\*[\s\S]*?\*/|,(?=\s*[\]}])')


class _Object(list[tuple[str, Any]]):
    """An object's pairs, repeated keys and all."""


# Numbers stay text, so that 1.2e17 is seen for what it is.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_Object)


_header = lru_cache(header)


def _cell(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else repr(value)[:40]


def _pairs(value: _Object) -> Iterator[tuple[str, Any]]:
    """A list of numbers becomes a key for each."""
    for key, inner in value:
        if key.casefold() in ("instance", "coefficients", "coeffs", "coins", "generators", "a") and type(inner) is list:
            names = [f"a{i}" for i in range(1, len(inner) + 1)]
            yield from zip([*names[:-1], "n"] if inner and key.casefold() == "instance" else names, inner, strict=True)
        else:
            yield key, inner


def _pass_over(pairs: list[tuple[str, Any]], unused: set[str]) -> None:
    """Keys that are not used must hide neither a bound nor an instance, however deep."""
    refuse_if_it_matters([key for key, _ in pairs], "key")
    for key, inner in pairs:
        if isinstance(inner, _Object):
            _pass_over(inner, set())
        elif isinstance(inner, str) and "=" in inner and key.casefold() not in _PROSE and might_be_instance([inner]):
            raise InputError(f"the key {key!r} holds {inner[:60]!r}, which might be an instance or a bound")
        unused.add(key)


def _record(value: Any, variables: Collection[int], unused: set[str]) -> Entry:
    if not isinstance(value, _Object):
        return by_position(
            list(map(_cell, value)) if isinstance(value, list) else [_cell(value)], variables or VARIABLES
        )
    pairs = list(_pairs(value))
    columns = _header(tuple(key for key, _ in pairs), tuple(variables), "key")
    if columns is None:
        raise InputError("an object needs the keys p, q, l, n, or coefficients and n, or equation")
    if others := [pairs[place] for place in columns.unused]:
        if tables := [key for key, inner in others if key.casefold() == "instances"]:
            raise InputError(f"the object is an instance, and also holds {tables[0]!r}; keep one")
        _pass_over(others, unused)
    return columns.entry([_cell(inner) for _, inner in pairs])


def _skip(text: str, start: int) -> int:
    gap = _BETWEEN.match(text, start)
    return gap.end() if gap else start


def _elements(text: str, start: int) -> Generator[tuple[int, Any], None, int]:
    """The values of the list that opens before `start`, one at a time and with their offsets. Returns its end."""
    while text[(start := _skip(text, start)) : start + 1] != "]":
        value, end = _DECODER.raw_decode(text, start)
        yield start, value
        start = end
    return start + 1


def _wrapped(text: str, start: int, unused: set[str]) -> Generator[tuple[int, Any], None, int]:
    """The values in an object that holds its instances in a list, under one key. Returns the object's end."""
    others, table = [], None
    while text[(start := _skip(text, start)) : start + 1] != "}":
        key, start = _DECODER.raw_decode(text, start)
        if not (colon := _COLON.match(text, start)) or not isinstance(key, str):
            raise json.JSONDecodeError("Expecting a key and ':'", text, start)
        if _ROWS.match(text, colon.end()):
            if table is not None:
                raise InputError(f"the keys {table!r} and {key!r} both hold lists; keep one")
            refuse_if_it_matters([key] if key.casefold() != "equations" else [], "key")
            table, start = key, (yield from _elements(text, colon.end() + 1))
        else:
            value, start = _DECODER.raw_decode(text, colon.end())
            others.append((key, value))
    if lists := [
        key for key, value in others if type(value) is list and len(value) > 2 and "".join(map(_cell, value)).isdigit()
    ]:
        raise InputError(f"the key {lists[0]!r} might hold an instance; put it into {table!r}, or remove it")
    _pass_over(others, unused)
    return start + 1


def _is_wrapper(text: str, start: int) -> bool:
    """Whether the object at `start` has a list of instances, and is not itself one."""
    keys = []
    start += 1
    while text[(start := _skip(text, start)) : start + 1] == '"':
        key, start = _DECODER.raw_decode(text, start)
        if not (colon := _COLON.match(text, start)):
            break
        keys.append(key.casefold())
        if _ROWS.match(text, colon.end()):
            return not {"n", "instance", "equation"}.intersection(keys) and keys[-1] != "solutions"
        start = _DECODER.raw_decode(text, colon.end())[1]
    return False


def _records(text: str, unused: set[str]) -> Iterator[tuple[int, Any]]:
    start = 0
    while (start := _skip(text, start)) < len(text):
        if _ROWS.match(text, start) or _EMPTY.match(text, start):
            start = yield from _elements(text, start + 1)
        elif text[start] == "{" and _is_wrapper(text, start):
            start = yield from _wrapped(text, start + 1, unused)
        else:
            value, end = _DECODER.raw_decode(text, start)
            yield start, value
            start = end


def read_json(text: str, name: str, variables: Collection[int] = ()) -> Iterator[Entry]:
    if re.search(r"#|/[/*]|,\s*+[\]}]", text):
        for _ in range(2):  # a comma may be trailing only once the comment after it is gone
            text = _LENIENCE.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    unused: set[str] = set()
    place = name
    line, seen = 1, 0
    try:
        for number, (start, value) in enumerate(_records(text, unused), 1):
            line, seen = line + text.count("\n", seen, start), start
            place = f"{name}, line {line} (record {number})"
            entry, place = _record(value, variables, unused), name
            yield entry
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply") from None
    except InputError:
        with at(place):
            raise
    if unused:
        mention(f"{name}: not using the key(s) {sorted(unused)[:10]}")
