"""What a solver may take for granted of its instances: the values of `--assume`."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import gcd, lcm, prod
from typing import NamedTuple

from solvers.counting import count
from solvers.instance import InputError, Instance


class Assumption(NamedTuple):
    words: str
    """What completes "it assumes that …"."""
    holds: Callable[[Instance], bool]


def _ascending(instance: Instance) -> bool:
    return all(earlier <= later for earlier, later in pairwise(instance.coefficients))


def _descending(instance: Instance) -> bool:
    return all(earlier >= later for earlier, later in pairwise(instance.coefficients))


def _distinct(instance: Instance) -> bool:
    return len(set(instance.coefficients)) == instance.k


def _coprime(instance: Instance) -> bool:
    return gcd(*instance.coefficients) == 1


def _pairwise_coprime(instance: Instance) -> bool:
    return lcm(*instance.coefficients) == prod(instance.coefficients)


def _positive(instance: Instance) -> bool:
    return instance.n > 0


def _solvable(instance: Instance) -> bool:
    """Whether there is a solution. False where no method can tell, so that the solver is then not asked."""
    if any(instance.n % coefficient == 0 for coefficient in instance.coefficients):
        return True
    try:
        return count(instance) > 0
    except InputError:
        return False


ASSUMPTIONS = {
    "ascending": Assumption("the coefficients ascend", _ascending),
    "descending": Assumption("the coefficients descend", _descending),
    "distinct": Assumption("the coefficients are distinct", _distinct),
    "coprime": Assumption("the coefficients have gcd 1", _coprime),
    "pairwise-coprime": Assumption("the coefficients are pairwise coprime", _pairwise_coprime),
    "positive": Assumption("n is positive", _positive),
    "solvable": Assumption("there is a solution", _solvable),
}


def checked_assumptions(names: Iterable[str]) -> tuple[str, ...]:
    """Each name once, in the order of `ASSUMPTIONS`, or an `InputError`."""
    given = list(names)
    for name in given:
        if name not in ASSUMPTIONS:
            raise InputError(f"unknown assumption {name!r}; choose from {', '.join(ASSUMPTIONS)}")
    if "ascending" in given and "descending" in given:
        raise InputError("--assume ascending cannot go with --assume descending")
    return tuple(name for name in ASSUMPTIONS if name in given)


def first_unmet(names: Iterable[str], instance: Instance) -> str | None:
    """The first of these assumptions that the instance does not meet.

    >>> first_unmet(["distinct", "ascending"], Instance(9, 6, 20, 50))
    'ascending'
    """
    for name in names:
        if not ASSUMPTIONS[name].holds(instance):
            return name
    return None


def in_assumed_order(names: Sequence[str], instance: Instance) -> Instance:
    """The same equation, with its coefficients sorted if an order is assumed."""
    if "ascending" in names or "descending" in names:
        return Instance(*sorted(instance.coefficients, reverse="descending" in names), instance.n)
    return instance


def _adjusted_coefficients(names: Sequence[str], coefficients: Sequence[int]) -> list[int]:
    """The coefficients, each raised until it meets the assumptions beside those before it."""
    kept: list[int] = []

    def clashes(value: int) -> bool:
        if "distinct" in names and value in kept:
            return True
        if "pairwise-coprime" in names and any(gcd(value, other) > 1 for other in kept):
            return True
        is_last = len(kept) == len(coefficients) - 1
        return "coprime" in names and is_last and gcd(value, *kept) > 1

    for value in coefficients:
        while clashes(value):
            value += 1
        kept.append(value)
    return kept


def adjusted(names: Sequence[str], instance: Instance) -> Instance:
    """An instance near this one that meets the assumptions.

    >>> adjusted(["descending", "distinct", "positive"], Instance(4, 4, 6, 0))
    Instance(p=6, q=5, l=4, n=4)
    """
    coefficients = _adjusted_coefficients(names, instance.coefficients)
    least, n = min(coefficients), instance.n
    if "solvable" in names and not _solvable(Instance(*coefficients, n)):
        n -= n % least
    if "positive" in names and n == 0:
        n = least
    return in_assumed_order(names, Instance(*coefficients, n))
