"""What a family of instances draws from."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd
from random import Random

from solvers.instance import Instance

__all__ = ["Draw"]

COEFFICIENT = 30
N = 300


@dataclass(frozen=True)
class Draw:
    """What a family draws from: a random source, its own running number, and the user's bounds if any."""

    random: Random
    turn: int
    max_coefficient: int | None
    max_n: int | None

    def top(self, own: int | None = None) -> int:
        """The coefficient bound: the user's, which a family with a small bound of its `own` may lower."""
        return min(own, self.max_coefficient or own) if own else self.max_coefficient or COEFFICIENT

    def coefficients(self, own: int | None = None, least: int = 1) -> list[int]:
        top = self.top(own)
        return [self.random.randint(min(least, top), top) for _ in range(3)]

    def coprime(self, own: int | None = None) -> list[int]:
        for attempt in range(1000):
            p, q, l = self.coefficients(own, 2 if attempt < 100 else 1)
            if gcd(p, q) == gcd(p, l) == gcd(q, l) == 1:
                return [p, q, l]
        return [1, 1, 1]

    def n(self, c: Sequence[int]) -> int:
        """Up to the user's bound; otherwise in step with the coefficients, to keep the solutions few."""
        own = min(max(N, 10 * max(c)), 40 * sorted(c)[1])
        return self.random.randint(0, own if self.max_n is None else self.max_n)

    def shuffled(self, c: list[int], n: int) -> Instance:
        self.random.shuffle(c)
        return Instance(c[0], c[1], c[2], max(0, n))
