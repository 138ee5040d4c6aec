"""The `Draw` class, which gives a family of instances its random numbers and the user's bounds."""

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
"""A factor such that there are more than k primes below `PRIME_ROOM`·k, for every k up to 1,000.

An equation with many variables gets its k pairwise coprime coefficients by sampling from those primes.
"""
CHOICES = 20_000
"""The largest number of steps that a brute-force solver with nested loops should need on a generated instance.

The families use it to limit n, mainly for equations with more than three variables.
"""
_TWELFTHS_OF_A_MULTIPLE = {2: 12, 3: 12, 4: 6, 5: 4, 6: 3, 7: 2, 8: 2}
"""Maps a number of variables to a scale factor for n, in twelfths: the entry 4: 6 means 6/12 for four variables.

Families build n from multiples of the coefficients, such as up to 12·p. With four variables, that becomes up to 6·p,
which keeps a brute-force search short. With more than eight variables, the factor is 1/12.
"""


def loops_are_short(coins: Sequence[int], n: int) -> bool:
    """Return whether a brute-force search of the equation with coefficients `coins` takes at most `CHOICES` steps.

    The search loops over every variable except the one with the smallest coefficient. An upper bound on its steps is
    used.
    """
    return points_within(sorted(coins)[1:], n) <= CHOICES


def within_reach(coins: Sequence[int], n: int) -> int:
    """Return `n`, reduced if necessary so that nested loops over the coefficients `coins` take at most `CHOICES` steps.

    With three or fewer coefficients, `n` is returned unchanged.
    """
    while len(coins) > 3 and not loops_are_short(coins, n):
        n = n * 7 // 8
    return n


@dataclass(frozen=True, kw_only=True)
class Draw(Bounds):
    """The inputs from which a family generates one instance: the user's bounds, a random generator and an index."""

    random: Random
    turn: int
    """The number of instances with `k` variables that the family has generated before this one."""
    k: int = 3

    def top(self, own: int | None = None) -> int:
        """Return the largest coefficient that a family may draw.

        This is the lower of the user's bound (`--max-coefficient`) and the family's own bound `own`. If neither is
        given, a default is used.
        """
        bounds = [bound for bound in (own, self.max_coefficient) if bound is not None]
        # The default is scaled up for more than sixteen variables.
        return min(bounds, default=USUAL_COEFFICIENT * length_weight(self.k))

    def small(self, bound: int) -> int:
        """Return the largest coefficient to draw for a family that wants coefficients of at most about `bound`.

        The user's bound on coefficients, or its default, still applies.
        """
        # With more than sixteen variables, `bound` is scaled up, because most coefficients would otherwise be equal.
        return min(self.top(), bound * length_weight(self.k))

    def coefficients(self, own: int | None = None, least: int = 1) -> list[int]:
        top = self.top(own)
        return [self.random.randint(min(least, top), top) for _ in range(self.k)]

    def coprime(self, own: int | None = None) -> list[int]:
        """Return `self.k` random pairwise coprime coefficients.

        Each is at most the family's bound `own` and at most `--max-coefficient`, if those are given.
        """
        if self.k > FEW_VARIABLES:  # lowering random values until they are coprime would leave mostly ones
            primes = _primes(self.top(own or PRIME_ROOM * self.k))
            chosen = self.random.sample(primes, min(self.k, len(primes)))
            return chosen + [1] * (self.k - len(chosen))
        if self.k > 3:  # drawing until the values happen to be coprime would take too long
            return moved_until_coprime(self.coefficients(own, least=2), -1)
        for attempt in range(1000):
            coins = self.coefficients(own, least=2 if attempt < 100 else 1)
            if lcm(*coins) == prod(coins):
                return coins
        return [1] * self.k

    def multiple(self, usual: int) -> int:
        """Return the multiplier `usual`, reduced for an equation with many variables so that brute force stays quick.

        For example, a family may build n from terms of up to 12 times a coefficient. `multiple(12)` is 12 for three
        variables, 6 for four and 4 for five. The result is at least 1.
        """
        return max(1, usual * _TWELFTHS_OF_A_MULTIPLE.get(self.k, 1) // 12)

    def with_solutions(self, coins: list[int], wanted: int) -> Instance:
        """Return an instance with the coefficients `coins` that has at least `wanted` solutions, and not many more."""
        common = gcd(*coins)
        n = common
        while count(Instance(*coins, n)) < wanted:
            n += common * (1 + n // common // (4 * self.k))
        return Instance(*coins, n)

    def n(self, coins: Sequence[int]) -> int:
        """Return a random right-hand side n for the coefficients `coins`.

        If `--max-n` is given, n is uniform up to that bound. Otherwise the upper limit depends on the coefficients, so
        that the instance has few solutions.
        """
        if self.max_n is not None:
            return self.random.randint(0, self.max_n)
        second_least = sorted(coins)[1]
        top = min(max(USUAL_N, 10 * max(coins)), 40 * second_least)
        return self.random.randint(0, within_reach(coins, top))

    def shuffled(self, coins: list[int], n: int) -> Instance:
        self.random.shuffle(coins)
        return Instance(*coins, max(0, n))


def _primes(top: int) -> list[int]:
    """Return the primes up to and including `top`, by the sieve of Eratosthenes.

    >>> _primes(12)
    [2, 3, 5, 7, 11]
    """
    composite: set[int] = set()
    for factor in range(2, isqrt(top) + 1):
        if factor not in composite:
            composite.update(range(factor * factor, top + 1, factor))
    return [value for value in range(2, top + 1) if value not in composite]
