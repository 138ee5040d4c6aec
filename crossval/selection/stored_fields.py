"""The records of a run's settings are stored field by field, so that a new flag needs no further code."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

Record = TypeVar("Record")


def _nested(kind: type, value: Any) -> Any:
    """The value with each list or tuple in it made one of this kind."""
    return kind(_nested(kind, item) for item in value) if isinstance(value, list | tuple) else value


def stored_fields(record: Any, *left_out: str) -> dict[str, Any]:
    names = [each.name for each in fields(record) if each.name not in left_out]
    return {name: _nested(list, getattr(record, name)) for name in names}


def restored(kind: type[Record], stored: Mapping[str, Any], /, **given: Any) -> Record:
    """The record with the `given` fields, and the others as stored. One that an older store lacks has its default."""
    names = [each.name for each in fields(kind) if each.name in stored]  # type: ignore[arg-type]
    return kind(**{name: _nested(tuple, stored[name]) for name in names} | given)
