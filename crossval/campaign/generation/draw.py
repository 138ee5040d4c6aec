"""What a family of instances draws from."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, isqrt, lcm, prod
from random import Random

from crossval.assumptions import moved_until_coprime
from crossval.selection.bounds import Bounds
from solvers.bounds import FEW_VARIABLES, length_weight, points_within
from solvers.counting import count
from solvers.instance import Instance

USUAL_COEFFICIENT = 30
USUAL_N = 300
PRIME_ROOM = 12
"""Up to 1,000 variables, there are more than k primes below this many times k."""
CHOICES = 20_000
"""The most steps that nested loops over more than three variables should take."""
_TWELFTHS_OF_A_MULTIPLE = {4: 6, 5: 4, 6: 3, 7: 2, 8: 2}
"""By the number of variables; with more it is 1."""


def loops_are_short(coins: Sequence[int], n: int) -> bool:
    """Return whether nested loops over every variable but that of the smallest coin take at most `CHOICES` steps."""
    return points_within(sorted(coins)[1:], n) <= CHOICES


def within_reach(coins: Sequence[int], n: int) -> int:
    """n, lowered until nested loops over more than three variables are soon done."""
    while len(coins) > 3 and not loops_are_short(coins, n):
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
    coins: tuple[int, ...] = ()
    """The fixed coefficients, if any."""
    max_count: int | None = None

    def admits(self, instance: Instance) -> bool:
        """Whether the instance is within the user's bounds."""
        return Bounds(self.max_coefficient, self.max_n, self.max_count).admits(instance)

    def top(self, own: int | None = None) -> int:
        """The bound on the coefficients: the lower of the user's and the family's `own`, or else the usual one."""
        bounds = [bound for bound in (own, self.max_coefficient) if bound is not None]
        return min(bounds, default=USUAL_COEFFICIENT * length_weight(self.k))

    def small(self, bound: int) -> int:
        """A family's bound on small coefficients. Beyond sixteen variables it grows, or most of them would repeat."""
        return min(self.top(), bound * length_weight(self.k))

    def coefficients(self, own: int | None = None, least: int = 1) -> list[int]:
        top = self.top(own)
        return [self.random.randint(min(least, top), top) for _ in range(self.k)]

    def coprime(self, own: int | None = None) -> list[int]:
        """Pairwise coprime coefficients."""
        if self.k > FEW_VARIABLES:  # lowering would leave mostly ones
            primes = _primes(self.top(own or PRIME_ROOM * self.k))
            chosen = self.random.sample(primes, min(self.k, len(primes)))
            return chosen + [1] * (self.k - len(chosen))
        if self.k > 3:  # chance alone would take too long
            return moved_until_coprime(self.coefficients(own, least=2), -1)
        for attempt in range(1000):
            coins = self.coefficients(own, least=2 if attempt < 100 else 1)
            if lcm(*coins) == prod(coins):
                return coins
        return [1] * self.k

    def multiple(self, usual: int) -> int:
        """How often a coefficient may go into n: `usual` times, but less with many variables, to keep loops short."""
        if self.k <= 3:
            return usual
        return max(1, usual * _TWELFTHS_OF_A_MULTIPLE.get(self.k, 1) // 12)

    def with_solutions(self, coins: list[int], wanted: int) -> Instance:
        """An instance with these coefficients, and `wanted` solutions or not many more."""
        common = gcd(*coins)
        n = common
        while count(Instance(*coins, n)) < wanted:
            n += common * (1 + n // common // (4 * self.k))
        return Instance(*coins, n)

    def n(self, coins: Sequence[int]) -> int:
        """A random n: up to the user's bound, or else in step with the coefficients, to keep the solutions few."""
        if self.max_n is not None:
            return self.random.randint(0, self.max_n)
        second_least = sorted(coins)[1]
        top = min(max(USUAL_N, 10 * max(coins)), 40 * second_least)
        return self.random.randint(0, within_reach(coins, top))

    def shuffled(self, coins: list[int], n: int) -> Instance:
        self.random.shuffle(coins)
        return Instance(*coins, max(0, n))


def _primes(top: int) -> list[int]:
    """The primes up to `top`, by the sieve.

    >>> _primes(12)
    [2, 3, 5, 7, 11]
    """
    composite: set[int] = set()
    for factor in range(2, isqrt(top) + 1):
        if factor not in composite:
            composite.update(range(factor * factor, top + 1, factor))
    return [value for value in range(2, top + 1) if value not in composite]
