"""Validate and normalise the arguments that several public functions share."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from crossval.limits import MAX_ANSWER_DIGITS
from solvers.bounds import points_within
from solvers.instance import InputError, Instance, checked, checked_variables, entry_names, whole_number

Coefficients = Iterable[int]
File = str | os.PathLike[str]
Files = File | Sequence[File] | None


def _is_a_list(value: Any) -> bool:
    """Return whether `value` is an iterable. A zero-dimensional NumPy array counts as a number, not as an iterable."""
    return hasattr(value, "__iter__") and getattr(value, "ndim", None) != 0


def instance_from(p: Any, q: Any, l: Any, n: Any, coefficients: Any) -> Instance:
    """Return the validated `Instance` for the arguments of a public function such as `count`.

    The user may have called that function with `(p, q, l, n)` or with `([a1, …, ak], n)`, by position or by keyword.
    Raise `InputError` if the arguments fit neither form.

    >>> instance_from([1, 2], 5, None, None, None), instance_from(None, None, None, 5, [1, 2])
    (Instance(a1=1, a2=2, n=5), Instance(a1=1, a2=2, n=5))
    """
    # The test for int comes first because `count` takes only a few microseconds in all.
    if coefficients is None and (type(p) is int or not _is_a_list(p)):
        if n is None:
            raise InputError("n is missing; give p, q, l and n, or a list of coefficients and n")
        return checked(p, q, l, n)
    given = [value for value in (coefficients, p, q, l, n) if value is not None]
    if len(given) != 2 or isinstance(given[0], str | bytes | dict) or not _is_a_list(given[0]):
        raise InputError("give p, q, l and n as integers, or a list of coefficients and n")
    listed, amount = list(given[0]), given[1]
    return checked(*listed, amount, names=[*entry_names(len(listed), "the coefficients"), "n"])


def several(texts: str | Iterable[str]) -> tuple[str, ...]:
    """Return the values of a repeatable argument as a tuple. A single string counts as one value."""
    return (texts,) if isinstance(texts, str) else tuple(texts)


def paths(files: Files) -> list[Path]:
    """Return the distinct paths in an output argument, which may be one file name, a list of names or None."""
    given = [files] if files is None or isinstance(files, str | os.PathLike) else files
    return list(dict.fromkeys(map(Path, filter(None, given))))


def variables_from(variables: int | Iterable[int]) -> tuple[int, ...]:
    """Return the values of `--variables` in ascending order without duplicates. Raise `InputError` for a bad value."""
    values = variables if isinstance(variables, Iterable) else [variables]
    return tuple(sorted({checked_variables(whole_number("--variables", k, 0)) for k in values}))


def may_have_long_count(variables: int) -> bool:
    """Return whether an equation with this many variables could have a count of more than `MAX_ANSWER_DIGITS` digits.

    The limit is 4,000 digits and n has at most 1,000 digits, so this is a concern only for six or more variables.
    """
    return variables >= 6


def require_short_count(instance: Instance) -> None:
    """Raise `InputError` if the number of solutions could have more digits than a solver's answer may have."""
    if not may_have_long_count(instance.k):
        return
    _least, *others = sorted(instance.coefficients)
    if points_within(others, instance.n) >= 10**MAX_ANSWER_DIGITS:
        raise InputError(f"a count could have more than {MAX_ANSWER_DIGITS} digits; only `count` supports that")
