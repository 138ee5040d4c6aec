"""Check a JSON document against its declared type, to distinguish a damaged document from a bug in crossval."""

from functools import cache
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

_fields = cache(get_type_hints)


def conforms(kind: Any, value: Any) -> bool:
    """Return whether `value` matches the type annotation `kind`, checking every field and item recursively.

    >>> from crossval.documents import Replay
    >>> conforms(Replay, {"exit_code": 1, "findings": []}), conforms(Replay, {"exit_code": 1, "findings": [7]})
    (True, False)
    """
    origin, parts = get_origin(kind), get_args(kind)
    if is_typeddict(kind):
        has_its_fields = isinstance(value, dict) and kind.__required_keys__ <= value.keys() <= _fields(kind).keys()
        return has_its_fields and all(conforms(_fields(kind)[name], item) for name, item in value.items())
    if origin in (Union, UnionType):
        return any(conforms(part, value) for part in parts)
    if origin is Literal:
        return value in parts
    if origin in (list, dict) and isinstance(value, origin):
        return all(conforms(parts[-1], item) for item in (value.values() if origin is dict else value))
    return kind is Any or isinstance(value, int | float if kind is float else origin or kind)
