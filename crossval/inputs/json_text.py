"""JSON as people write it, with comments and trailing commas, decoded a row at a time to spare memory."""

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
"""The start of a list of lists, objects or equations, as opposed to the numbers of one instance."""
_EMPTY_LIST = re.compile(r"\[\s*+\]")


class JsonObject(list[tuple[str, Any]]):
    """An object's keys and values, repeated keys and all."""


# Numbers stay text, so that 1.2e17 is seen for what it is.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=JsonObject)


class Located(NamedTuple):
    offset: int
    value: Any


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def without_comments(text: str) -> tuple[str, list[Located]]:
    """Comments and trailing commas become spaces, so that all else keeps its offset and its line."""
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
    """The list that opens at an offset. Only where its elements start is kept, and each pass decodes them anew."""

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
    """The object that opens at the offset, with `LazyRows` for its lists of rows; and the offset after it."""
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
    """The values that stand side by side in the text, as in JSON Lines. A list of rows is given row by row."""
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
