"""A statement of the paper in a form that can be run, and the ranges that statements are run on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from math import gcd
from typing import Any, NamedTuple

from crossval.judging.shrinking import size
from solvers.instance import Instance

__all__ = [
    "COPRIME_PAIRS",
    "INSTANCES",
    "ONCE",
    "PAIRS",
    "PAIRWISE_COPRIME",
    "WITH_GCD_1",
    "Check",
    "Claim",
    "Correction",
    "Scope",
    "example",
    "values_of_n",
]

Check = Callable[..., tuple[Any, Any]]
"""From one case's numbers to what the paper says and what is so. The statement holds where they are equal."""


class Scope(NamedTuple):
    """Cases in ascending order, so that the first to fail is the least."""

    text: str
    letters: str
    cases: Callable[[], Iterable[tuple[int, ...]]]

    def where(self, text: str, condition: Callable[..., bool]) -> "Scope":
        return Scope(f"{self.text}, {text}", self.letters, lambda: (c for c in self.cases() if condition(*c)))


class Correction(NamedTuple):
    text: str
    check: Check


@dataclass(frozen=True)
class Claim:
    """It carries no status: that comes from running `printed`, and then `correction` if there is one."""

    id: str
    place: str
    statement: str
    scope: Scope
    printed: Check
    correction: Correction | None = None


ONCE = Scope("the example itself", "", lambda: [()])


def example(
    id: str,
    place: str,
    statement: str,
    printed: Any,
    actual: Callable[[], Any],
    mended: tuple[str, Any] | None = None,
) -> Claim:
    """A claim about fixed numbers. `mended` is a correction's text and value."""
    correction = Correction(mended[0], lambda: (mended[1], actual())) if mended else None
    return Claim(id, place, statement, ONCE, lambda: (printed, actual()), correction)


def values_of_n(last: int) -> Scope:
    return Scope(f"0 ≤ n ≤ {last}", "n", lambda: ((n,) for n in range(last + 1)))


def _instances() -> list[Instance]:
    triples = combinations_with_replacement(range(1, 8), 3)
    return sorted((Instance(*c, n) for c in triples for n in range(1, 41)), key=size)


def _pairs() -> list[tuple[int, int, int]]:
    cases = product(range(1, 8), range(1, 8), range(51))
    return sorted(cases, key=lambda case: (case[2], case[0] + case[1], case))


INSTANCES = Scope("p ≤ q ≤ l ≤ 7, 1 ≤ n ≤ 40", "p, q, l, n", _instances)
WITH_GCD_1 = INSTANCES.where("gcd 1", lambda p, q, l, n: gcd(p, q, l) == 1)
PAIRWISE_COPRIME = INSTANCES.where(
    "pairwise coprime", lambda p, q, l, n: all(gcd(a, b) == 1 for a, b in combinations((p, q, l), 2))
)
PAIRS = Scope("coefficients ≤ 7, right side ≤ 50", "p, q, m", _pairs)
COPRIME_PAIRS = Scope(
    "2 ≤ a < b ≤ 7, coprime", "a, b", lambda: (c for c in combinations(range(2, 8), 2) if gcd(*c) == 1)
)
