"""Convert the dataclasses of a run's settings to and from JSON field by field, so that a new flag needs no new code."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

Record = TypeVar("Record")


def _nested(kind: type, value: Any) -> Any:
    """Return `value` with every list and tuple in it, at any depth, converted to `kind`, which is `list` or `tuple`."""
    return kind(_nested(kind, item) for item in value) if isinstance(value, list | tuple) else value


def stored_fields(record: Any, *left_out: str) -> dict[str, Any]:
    names = [each.name for each in fields(record) if each.name not in left_out]
    return {name: _nested(list, getattr(record, name)) for name in names}


def restored(kind: type[Record], stored: Mapping[str, Any], /, **given: Any) -> Record:
    """Build a dataclass of type `kind` from the JSON object `stored`. Keyword arguments override the stored values.

    A field that `stored` lacks, for example because an older release wrote it, gets its default value.
    """
    names = [each.name for each in fields(kind) if each.name in stored]  # type: ignore[arg-type]
    return kind(**{name: _nested(tuple, stored[name]) for name in names} | given)
