"""Format numbers, points, lists and equations for use in sentences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from solvers.instance import equation_text, unknowns


def many(number: int, noun: str) -> str:
    """Return `number` followed by `noun`, which is put in the plural unless `number` is 1.

    >>> many(1, "witness"), many(2000, "witness")
    ('1 witness', '2,000 witnesses')
    """
    if number == 1:
        return f"1 {noun}"
    ending = "es" if noun.endswith("s") else "s"
    return f"{number:,} {noun}{ending}"


def point(values: Sequence[int]) -> str:
    return "(" + ", ".join(map(str, values)) + ")"


def equation(instance: Sequence[int | str]) -> str:
    """Return the equation of `instance` as text. `instance` lists the coefficients, followed by the right-hand side n.

    >>> equation([6, 9, 20, 84]), equation([1, 2, 5])
    ('6x + 9y + 20z = 84', 'x1 + 2x2 = 5')
    """
    *coefficients, n = instance
    return equation_text(coefficients, unknowns(len(coefficients)), n)


def some(items: Sequence[Any], most: int, total: int | None = None) -> str:
    """Join the first `most` of `items` with commas, and add "and 5 more" or the like if items are left out.

    `total` is the length of the whole list if `items` is only its beginning. An item that is a list or a tuple is
    formatted as a point, such as "(1, 2, 3)".
    """
    total = len(items) if total is None else total
    shown = [point(item) if isinstance(item, list | tuple) else str(item) for item in items[:most]]
    text = ", ".join(shown)
    return f"{text} and {total - len(shown):,} more" if total > len(shown) else text


def listed(names: Sequence[str]) -> str:
    """Join `names` into an English list such as "a, b and c". Names after the third are only counted.

    >>> listed(["a"]), listed(["a", "b", "c"]), listed(["a", "b", "c", "d", "e"])
    ('a', 'a, b and c', 'a, b, c and 2 more')
    """
    if len(names) == 1 or len(names) > 3:
        return some(names, 3)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def with_commas(items: Iterable[str]) -> Iterator[str]:
    """Yield the text of `", ".join(items)` one item at a time, so that the whole text is never in memory."""
    separator = ""
    for item in items:
        yield separator + item
        separator = ", "


def with_verb(names: Sequence[str], singular: str, plural: str) -> str:
    """Join `names` into an English list, and append the verb `singular` for one name or `plural` for several."""
    return f"{listed(names)} {singular if len(names) == 1 else plural}"


def percent(part: int, whole: int) -> str:
    """Format `part` / `whole` as a percentage with one decimal place.

    The result is "0%" or "100%" only if that value is exact.

    >>> percent(1, 10**6), percent(3703, 11009), percent(5, 5)
    ('< 0.1%', '33.6%', '100%')
    """
    if part == 0:
        return "0%"
    if part == whole:
        return "100%"
    tenths = (2000 * part + whole) // (2 * whole)  # rounded to the nearest
    if tenths == 0:
        return "< 0.1%"
    if tenths == 1000:
        return "> 99.9%"
    return f"{tenths // 10}.{tenths % 10}%"


def rough(number: int | None) -> str:
    """Format `number` in full if it is below a million, and otherwise in scientific notation.

    Scientific notation is rounded down to two significant digits. Return "-" if `number` is None.

    >>> rough(65_535), rough(4_294_967_296)
    ('65,535', '4.2e9')
    """
    if number is None:
        return "-"
    if number < 10**6:
        return f"{number:,}"
    digits = str(number)
    return f"{digits[0]}.{digits[1]}e{len(digits) - 1}"
