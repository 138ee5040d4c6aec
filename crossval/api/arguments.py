"""The arguments that several public calls share."""

from collections.abc import Iterable
from typing import Any

from crossval.limits import MAX_ANSWER_DIGITS
from solvers.bounds import points_within
from solvers.instance import InputError, Instance, checked, checked_variables, whole_number

__all__ = ["Coefficients", "instance_from", "require_short_count", "variables_from"]

Coefficients = Iterable[int]


def instance_from(p: Any, q: Any, l: Any, n: Any, coefficients: Any) -> Instance:
    """From `(p, q, l, n)`, from `([a1, …, ak], n)`, or from either by keyword.

    >>> instance_from([1, 2], 5, None, None, None), instance_from(None, None, None, 5, [1, 2])
    (Instance(a1=1, a2=2, n=5), Instance(a1=1, a2=2, n=5))
    """
    if coefficients is None and (type(p) is int or not (hasattr(p, "__iter__") and getattr(p, "ndim", None) != 0)):
        if n is None:
            raise InputError("n is missing; give p, q, l and n, or a list of coefficients and n")
        return checked(p, q, l, n)
    listed, *total = (value for value in (coefficients, p, q, l, n) if value is not None)
    if isinstance(listed, str | bytes | dict) or not hasattr(listed, "__iter__") or len(total) != 1:
        raise InputError("give p, q, l and n as integers, or a list of coefficients and n")
    return checked(*listed, *total)


def variables_from(variables: int | Iterable[int]) -> tuple[int, ...]:
    values = variables if isinstance(variables, Iterable) else [variables]
    return tuple(sorted({checked_variables(whole_number("--variables", k, 0)) for k in values}))


def require_short_count(instance: Instance) -> None:
    """Only with six or more variables can a count outgrow what a solver's answer, and Python's `str`, may hold."""
    if instance.k > 5 and points_within(sorted(instance.coefficients)[1:], instance.n) >= 10**MAX_ANSWER_DIGITS:
        raise InputError(f"a count could have more than {MAX_ANSWER_DIGITS} digits, which only `count` takes")
