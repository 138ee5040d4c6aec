"""Read whatever a user's function returns: triples, a count, or nonsense."""

import reprlib
from collections.abc import Mapping, Set
from itertools import islice
from operator import index
from typing import Any

from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import Triple
from solvers.interface import Answer

__all__ = ["Nonsense", "read_returned"]

_TOO_LARGE = 10**MAX_ANSWER_DIGITS


class Nonsense(Exception):
    """An answer that is neither triples of integers nor a count."""


def _show(value: Any) -> str:
    try:
        return reprlib.repr(value)
    except Exception:
        return f"a {type(value).__name__}"


def _integer(value: Any) -> int:
    """Floats are refused even when whole: they may have lost digits on the way."""
    if isinstance(value, bool):
        raise TypeError
    number = index(value)
    if abs(number) >= _TOO_LARGE:
        raise Nonsense(f"gave an integer of more than {MAX_ANSWER_DIGITS} digits")
    return int(number)


def _triple(item: Any) -> Triple:
    try:
        if isinstance(item, bytes | bytearray | Mapping | Set):
            raise TypeError
        x, y, z = item
        return _integer(x), _integer(y), _integer(z)
    except (TypeError, ValueError):
        raise Nonsense(f"gave {_show(item)}, which is not a triple of integers") from None


def read_returned(value: Any, most: int) -> Answer:
    """The answer in `value`, of at most `most` triples.

    >>> read_returned(7, 10).count, read_returned([[1, 2, 3]], 10).solutions
    (7, [(1, 2, 3)])
    """
    try:
        return Answer("whole", _integer(value))
    except TypeError:
        pass
    try:
        if isinstance(value, str | bytes | Mapping):
            raise TypeError
        items = iter(value)
    except TypeError:
        raise Nonsense(f"returned {_show(value)}, which is neither triples nor an integer count") from None
    found = [_triple(item) for item in islice(items, most)]
    if len(found) == most:
        return Answer("partial", None, found, f"stopped after {most:,} triples")
    return Answer("whole", None, found)
