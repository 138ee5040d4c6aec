"""A statement of the paper in a form that can be run, and the ranges that statements are run on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from math import gcd
from typing import Any, Literal, NamedTuple

from solvers.instance import Instance, size
from solvers.paper.hypotheses import STANDING

__all__ = [
    "COPRIME_PAIRS",
    "INSTANCES",
    "ONCE",
    "PAIRS",
    "PAIRWISE_COPRIME",
    "Check",
    "Claim",
    "Correction",
    "Scope",
    "example",
    "instances_up_to",
    "slip",
    "values_of_n",
]

Check = Callable[..., tuple[Any, Any]]
"""From one case's numbers to what the paper says and what is so. The statement holds where they are equal."""


class Scope(NamedTuple):
    """Cases in ascending order, so that the first to fail is the least. They meet the paper's `hypotheses`."""

    text: str
    letters: str
    cases: Callable[[], Iterable[tuple[int, ...]]]
    hypotheses: str = ""

    def where(self, text: str, condition: Callable[..., bool]) -> "Scope":
        """Fewer cases, by a choice of ours."""
        return self._replace(text=f"{self.text}, {text}", cases=lambda: (c for c in self.cases() if condition(*c)))

    def assuming(self, text: str, condition: Callable[..., bool]) -> "Scope":
        """Fewer cases, by a hypothesis of the paper."""
        return self.where(text, condition)._replace(hypotheses="; ".join(filter(None, [self.hypotheses, text])))


class Correction(NamedTuple):
    text: str
    check: Check | None = None


Excuse = Literal["convention", "stated-limit", "our-reading", "restatement"]


@dataclass(frozen=True)
class Claim:
    """It carries no status: that comes from running `printed`, and then `correction` if there is one."""

    id: str
    place: str
    statement: str
    scope: Scope
    printed: Check | None
    """None for a slip in the wording, which is read and not computed."""
    correction: Correction | None = None
    if_false: Excuse | None = None
    """The status that a failure earns, where it is no charge against the authors."""
    hedge: str = ""
    """What the paper itself says that softens the statement."""
    applied: str = ""
    """A correction that was made before testing."""
    counted_under: str = ""
    """The entry that stands for the same statement."""


ONCE = Scope("the example itself", "", lambda: [()])


def example(
    id: str,
    place: str,
    statement: str,
    printed: Any,
    actual: Callable[[], Any],
    mended: tuple[str, Any] | None = None,
    hedge: str = "",
    applied: str = "",
) -> Claim:
    """A claim about fixed numbers. `mended` is a correction's text and value."""
    correction = Correction(mended[0], lambda: (mended[1], actual())) if mended else None
    return Claim(id, place, statement, ONCE, lambda: (printed, actual()), correction, hedge=hedge, applied=applied)


def slip(id: str, place: str, statement: str, meant: str) -> Claim:
    return Claim(id, place, statement, Scope("the wording", "", list), None, Correction(meant))


def values_of_n(last: int) -> Scope:
    return Scope(f"0 ≤ n ≤ {last}", "n", lambda: ((n,) for n in range(last + 1)))


def instances_up_to(top: int = 7, last: int = 40) -> list[Instance]:
    """Those that meet the paper's standing hypotheses."""
    triples = combinations_with_replacement(range(1, top + 1), 3)
    return sorted(filter(STANDING.hold, (Instance(*c, n) for c in triples for n in range(last + 1))), key=size)


def _pairs() -> list[tuple[int, int, int]]:
    cases = product(range(1, 8), range(1, 8), range(51))
    return sorted(cases, key=lambda case: (case[2], case[0] + case[1], case))


INSTANCES = Scope("p ≤ q ≤ l ≤ 7, 1 ≤ n ≤ 40, gcd 1", "p, q, l, n", instances_up_to, STANDING.text)
PAIRWISE_COPRIME = INSTANCES.assuming(
    "pairwise coprime", lambda p, q, l, n: all(gcd(a, b) == 1 for a, b in combinations((p, q, l), 2))
)
PAIRS = Scope("coefficients ≤ 7, right side ≤ 50", "p, q, m", _pairs)
COPRIME_PAIRS = Scope(
    "2 ≤ a < b ≤ 7, coprime",
    "a, b",
    lambda: (c for c in combinations(range(2, 8), 2) if gcd(*c) == 1),
    "a and b coprime",
)
