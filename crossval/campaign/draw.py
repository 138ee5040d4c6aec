"""What a family of instances draws from."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, lcm, prod
from random import Random

from solvers.bounds import points_within
from solvers.counting import count
from solvers.instance import Instance

__all__ = ["Draw", "within_reach"]

COEFFICIENT = 30
N = 300
CHOICES = 20_000


def within_reach(c: Sequence[int], n: int) -> int:
    """n, lowered until nested loops over more than three variables are soon done."""
    while len(c) > 3 and points_within(sorted(c)[1:], n) > CHOICES:
        n = n * 7 // 8
    return n


@dataclass(frozen=True)
class Draw:
    """What a family draws from: a random source, its own running number, and the user's bounds if any."""

    random: Random
    turn: int
    max_coefficient: int | None
    max_n: int | None
    k: int = 3

    def top(self, own: int | None = None) -> int:
        """The coefficient bound: the user's, which a family with a small bound of its `own` may lower."""
        return min(own, self.max_coefficient or own) if own else self.max_coefficient or COEFFICIENT

    def coefficients(self, own: int | None = None, least: int = 1) -> list[int]:
        top = self.top(own)
        return [self.random.randint(min(least, top), top) for _ in range(self.k)]

    def coprime(self, own: int | None = None) -> list[int]:
        for attempt in range(1000 if self.k <= 3 else 0):
            c = self.coefficients(own, 2 if attempt < 100 else 1)
            if lcm(*c) == prod(c):
                return c
        c = []
        for value in self.coefficients(own, 2) if self.k > 3 else [1] * self.k:  # chance alone would take too long
            c.append(next(v for v in range(value, 0, -1) if gcd(v, prod(c)) == 1))
        return c

    def multiple(self, usual: int) -> int:
        """How often a coefficient may go into n. With many variables, less often, or the choices would explode."""
        return usual if self.k <= 3 else max(1, usual * {4: 6, 5: 4, 6: 3, 7: 2, 8: 2}.get(self.k, 1) // 12)

    def with_solutions(self, c: list[int], wanted: int) -> Instance:
        """An instance with these coefficients, and `wanted` solutions or not many more."""
        n = g = gcd(*c)
        while count(Instance(*c, n)) < wanted:
            n += g * (1 + n // g // (4 * self.k))
        return Instance(*c, n)

    def n(self, c: Sequence[int]) -> int:
        """Up to the user's bound; otherwise in step with the coefficients, to keep the solutions few."""
        own = min(max(N, 10 * max(c)), 40 * sorted(c)[1])
        return self.random.randint(0, within_reach(c, own) if self.max_n is None else self.max_n)

    def shuffled(self, c: list[int], n: int) -> Instance:
        self.random.shuffle(c)
        return Instance(*c, max(0, n))
