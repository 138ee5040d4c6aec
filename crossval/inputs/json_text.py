"""Decode JSON that may have comments and trailing commas, one row at a time in order to save memory."""

import json
import re
from array import array
from collections.abc import Iterator
from typing import Any, NamedTuple

_COMMENT = r"(?:#|//).*+|/\*[\s\S]*?\*/"
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_FIRST_ELEMENT = r'[\[\]{"/#]|-?[0-9.eE+]+\s*,'  # so that "[6 9 20 84]" is no JSON
_LIST_AND_N = r"\[?[\[{][^\[\]{}\n\":]++[\]}][ \t,;:]*+[-+]?\d"  # [1,2,5] 11 is a line of text
_START = re.compile(rf"(?:[\s\x1e]|{_COMMENT})*+(?!{_LIST_AND_N})(?:\{{|\[\s*(?:{_FIRST_ELEMENT}))")
# Strings come first, so that nothing inside one is taken for a comment or a trailing comma.
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|(?P<comment>{_COMMENT})")
_STRING_OR_TRAILING_COMMA = re.compile(rf"(?P<string>{_STRING})|,(?=\s*[\]}}])")
_BETWEEN_VALUES = re.compile(r"[\s,\x1e\ufeff]*+")
_COLON = re.compile(r"\s*+:\s*+")
_ROWS = re.compile(r'\[\s*+(?:[\[{]|"[^"]*=)')
"""Matches the start of a JSON list of rows, where each row is a list, an object or an equation in a string.

For example, it matches `[[6, 9, 20, 84]]`, but not `[6, 9, 20, 84]`, which is a single instance.
"""
_EMPTY_LIST = re.compile(r"\[\s*+\]")


class JsonObject(list[tuple[str, Any]]):
    """A JSON object as a list of (key, value) pairs. Unlike a dictionary, it keeps repeated keys."""


# Numbers are kept as text, so that a rounded number such as 1.2e17 can be recognized and refused.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=JsonObject)


class Located(NamedTuple):
    offset: int
    value: Any


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def without_comments(text: str) -> tuple[str, list[Located]]:
    """Return the JSON `text` without its comments and trailing commas, and a list of the comments with their offsets.

    The removed characters are replaced by spaces, so that the rest of the text keeps its offsets and line numbers.
    """
    comments: list[Located] = []

    def blank_if_comment(found: re.Match[str]) -> str:
        if found["comment"] is None:
            return found[0]
        comments.extend(Located(found.start(), line) for line in found[0].splitlines())
        return re.sub(".", " ", found[0])

    if re.search("#|/[/*]", text):
        text = _STRING_OR_COMMENT.sub(blank_if_comment, text)
    if re.search(r",\s*+[\]}]", text):
        text = _STRING_OR_TRAILING_COMMA.sub(lambda found: found["string"] or " ", text)
    return text, comments


def _next_value(text: str, offset: int) -> int:
    gap = _BETWEEN_VALUES.match(text, offset)
    return gap.end() if gap else offset


class LazyRows:
    """A JSON list whose elements are decoded on demand, so that a large file does not fill the memory with objects.

    The list starts at `offset` in `text`. Only the offset of each element is stored, and every iteration decodes the
    elements again.
    """

    def __init__(self, text: str, offset: int) -> None:
        self._text = text
        self.starts = array("L")
        offset = _next_value(text, offset + 1)
        while not text.startswith("]", offset):
            self.starts.append(offset)
            _, end = _DECODER.raw_decode(text, offset)
            offset = _next_value(text, end)
        self.end = offset + 1

    def __iter__(self) -> Iterator[Any]:
        for start in self.starts:
            value, _ = _DECODER.raw_decode(self._text, start)
            yield value


def _object(text: str, offset: int) -> tuple[JsonObject, int]:
    """Decode the JSON object that starts at `offset` in `text`. Return the object and the offset just after its end.

    A member that is a list of rows becomes a `LazyRows`, which decodes the rows on demand.
    """
    members = JsonObject()
    offset = _next_value(text, offset + 1)
    while not text.startswith("}", offset):
        key, offset = _DECODER.raw_decode(text, offset)
        colon = _COLON.match(text, offset)
        if colon is None or not isinstance(key, str):
            raise json.JSONDecodeError("Expecting a key and ':'", text, offset)
        if _ROWS.match(text, colon.end()):
            value = LazyRows(text, colon.end())
            offset = value.end
        else:
            value, offset = _DECODER.raw_decode(text, colon.end())
        members.append((key, value))
        offset = _next_value(text, offset)
    return members, offset + 1


def top_values(text: str) -> Iterator[Located]:
    """Yield each top-level JSON value in `text` with its offset. There may be several, as in JSON Lines.

    A top-level list of rows, such as `[[6, 9, 20, 84], [2, 3, 5, 10]]`, is yielded one row at a time.
    """
    offset = _next_value(text, 0)
    while offset < len(text):
        if _ROWS.match(text, offset) or _EMPTY_LIST.match(text, offset):
            rows = LazyRows(text, offset)
            yield from map(Located, rows.starts, rows)
            end = rows.end
        else:
            value, end = _object(text, offset) if text[offset] == "{" else _DECODER.raw_decode(text, offset)
            yield Located(offset, value)
        offset = _next_value(text, end)
