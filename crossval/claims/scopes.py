"""The finite ranges of test cases on which the audit checks the paper's statements."""

from collections.abc import Callable, Iterable
from itertools import combinations, combinations_with_replacement, product
from math import gcd
from typing import NamedTuple

from solvers.instance import Instance, size
from solvers.paper.hypotheses import STANDING


class Scope(NamedTuple):
    """A finite range of test cases for a statement of the paper. A case is a tuple of integers, such as (p, q, l, n).

    `cases()` returns the cases in ascending order, so that the first failure is the smallest counterexample. `text`
    describes the range for the report. `hypotheses` states the paper's assumptions, which every case satisfies.
    """

    text: str
    letters: str
    """The names of the integers in a case, such as "p, q, m". It is empty for a worked example, which has none."""
    cases: Callable[[], Iterable[tuple[int, ...]]]
    hypotheses: str = ""

    def where(self, text: str, condition: Callable[..., bool]) -> "Scope":
        """Return a copy of this scope with only the cases that satisfy `condition`, which `text` describes.

        Use this method for a restriction that the audit chooses. Use `assuming` for a hypothesis of the paper.
        """

        def cases() -> Iterable[tuple[int, ...]]:
            return (case for case in self.cases() if condition(*case))

        return self._replace(text=f"{self.text}, {text}", cases=cases)

    def assuming(self, text: str, condition: Callable[..., bool]) -> "Scope":
        """Return a copy of this scope with only the cases that satisfy `condition`, a hypothesis of the paper.

        `text` describes the condition. It is added both to the description of the range and to `hypotheses`.
        """
        hypotheses = f"{self.hypotheses}; {text}" if self.hypotheses else text
        return self.where(text, condition)._replace(hypotheses=hypotheses)


def values_of_n(last: int) -> Scope:
    return Scope(f"0 ≤ n ≤ {last}", "n", lambda: [(n,) for n in range(last + 1)])


def coefficients_up_to(top: int) -> list[tuple[int, ...]]:
    """Return every coefficient triple (p, q, l) with 1 ≤ p ≤ q ≤ l ≤ `top` and gcd(p, q, l) = 1."""
    return [triple for triple in combinations_with_replacement(range(1, top + 1), 3) if gcd(*triple) == 1]


def _instances() -> list[Instance]:
    instances = [Instance(*triple, n) for triple, n in product(coefficients_up_to(7), range(1, 41))]
    return sorted(instances, key=size)


def _pairs() -> list[Instance]:
    return sorted((Instance(*case) for case in product(range(1, 8), range(1, 8), range(51))), key=size)


def _coprime_pairs() -> list[tuple[int, int]]:
    return [pair for pair in combinations(range(2, 8), 2) if gcd(*pair) == 1]


def _pairwise_coprime(p: int, q: int, l: int, _n: int) -> bool:
    return gcd(p, q) == gcd(p, l) == gcd(q, l) == 1


ONCE = Scope("the example itself", "", lambda: [()])
INSTANCES = Scope("p ≤ q ≤ l ≤ 7, 1 ≤ n ≤ 40, gcd 1", "p, q, l, n", _instances, STANDING.text)
PAIRWISE_COPRIME = INSTANCES.assuming("pairwise coprime", _pairwise_coprime)
PAIRS = Scope("coefficients ≤ 7, right side ≤ 50", "p, q, m", _pairs)
COPRIME_PAIRS = Scope("2 ≤ a < b ≤ 7, coprime", "a, b", _coprime_pairs, "a and b coprime")
