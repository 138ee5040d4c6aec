"""Which column is which, and how a row's cells become an instance."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from crossval.inputs.notation import integer, read_equation, tidy
from solvers.instance import MAX_DIGITS, InputError, Instance, checked

__all__ = ["Entry", "by_position", "entry", "header"]

_NAMES = {
    **{name: name for name in ("p", "q", "l", "n", "equation", "label", "expected")},
    "a": "p",
    "b": "q",
    "c": "l",
    "r": "l",
    "ell": "l",
    **dict.fromkeys(("expectedcount", "count", "solutions", "numberofsolutions"), "expected"),
}
_LABEL_FALLBACKS = ("name", "id", "title", "description")
_NO_VALUE = ("", "na", "n/a", "#n/a", "null", "none", "nan", "-", "–", "—", "?")
MAX_LABEL = 1000


class Entry(NamedTuple):
    instance: Instance
    label: str = ""
    expected: int | None = None


def header(cells: Sequence[str]) -> dict[str, int] | None:
    """The place of each known column, if the cells name an instance's columns."""
    words = [re.sub(r"[\s_\-'\"]|^#", "", tidy(cell).casefold()) for cell in cells]
    roles = [_NAMES.get(word) for word in words]
    if not ({"p", "q", "l", "n"} <= set(roles) or "equation" in roles):
        if len({"p", "q", "l", "n"}.intersection(roles)) == 3:
            (absent,) = {"p", "q", "l", "n"}.difference(roles)
            raise InputError(f"the header has no column {absent}; it needs p, q, l, n or a, b, c, n")
        return None
    places: dict[str, int] = {}
    for place, role in enumerate(roles):
        if role in places:
            first, second = cells[places[role]].strip(), cells[place].strip()
            raise InputError(f"the columns {first!r} and {second!r} both stand for {role}; remove one")
        if role:
            places[role] = place
    if "label" not in places and (fallbacks := [words.index(w) for w in _LABEL_FALLBACKS if w in words]):
        places["label"] = fallbacks[0]
    return places


def entry(fields: Mapping[str, str]) -> Entry:
    """From the cells of one row, by role."""
    equation = read_equation(fields["equation"]) if tidy(fields.get("equation", "")) else None
    if equation and not any(tidy(fields.get(name, "")) for name in "pqln"):
        instance = equation
    else:
        instance = checked(*(integer(name, fields.get(name, "")) for name in "pqln"))
        if equation and equation != instance:
            raise InputError(f"the equation is {equation}, but the columns give {instance}")
    expected = None
    if tidy(fields.get("expected", "")).casefold() not in _NO_VALUE:
        expected = integer("the expected count", fields["expected"], 2 * MAX_DIGITS + 1)
        if expected < 0:
            raise InputError(f"the expected count must be at least 0, not {expected}")
    label = fields.get("label", "").strip().encode(errors="replace").decode()
    if len(label) > MAX_LABEL:
        raise InputError(f"the label is longer than {MAX_LABEL} characters; is a closing quote missing?")
    return Entry(instance, label, expected)


def by_position(cells: Sequence[str]) -> Entry:
    """A row without a header. A fifth value could be anything, so it is refused."""
    if len(cells) == 1 and "=" in cells[0]:
        return Entry(read_equation(cells[0]))
    if len(cells) != 4:
        raise InputError(
            f"found {len(cells)} value(s) and no header; write four numbers, an equation like "
            "6x + 9y + 20z = 84, or a header that names p, q, l, n"
        )
    return entry(dict(zip("pqln", cells, strict=True)))
