"""The family `multiples`: instances whose number of solutions is a positive multiple of `--modulo`.

A solver that reduces its count with `>` in place of `>=` is wrong only on such instances. The searches for them are
limited by steps and not by time, so that a seed gives the same instances on every machine.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import comb, gcd, inf, isqrt, lcm
from typing import Any

from crossval.assumptions import adjusted, first_unmet, in_assumed_order
from crossval.campaign.generation.draw import CHOICES, Draw, loops_are_short
from solvers.bounds import FEW_VARIABLES
from solvers.independent import floor_sum
from solvers.instance import Instance

WANTED = 4
"""The maximum number of instances that a run generates so that their count is a multiple of the modulus.

If the run tests equations of several lengths, the limit applies to each length separately.
"""
LARGEST_PRODUCT = 3000
"""The maximum product p·q·l·m in the search for an equation with m times the modulus as its number of solutions.

The search tries all coefficients p ≤ q ≤ l and all m ≥ 1 with p·q·l·m ≤ `LARGEST_PRODUCT`. There are about 86,000 such
combinations.
"""
TABLE_STEPS = 40_000_000
"""The work limit, in steps, of the search that tabulates the number of solutions for n = 0, 1, 2, ….

The search scans those tables for multiples of the modulus. With k coefficients, one table entry costs k steps to
compute and ten steps to scan. The limit applies to all tables together.
"""
LONGEST_TABLE = 2_000_000
MOST_TABLES = 2000
MOST_FROM_TABLES = 400
"""The maximum number of instances that `_by_table` may propose as having a multiple of the modulus as their count.

The limit is needed because the user's bounds or assumptions may reject every proposed instance.
"""


def _by_estimate(draw: Draw, modulo: int) -> Iterator[Instance]:
    """Yield instances in three variables whose number of solutions is a positive multiple of `modulo`.

    The number of solutions is about (n + (p + q + l)/2)² / (2·p·q·l). The function sets that estimate equal to m·modulo
    for m = 1, 2, …, and solves for n. It then counts exactly at the two nearest integers, and yields those that work.
    Choices with a small p·q·l·m come first, because they need the smallest n.
    """
    tries = [
        (p * q * l * times, [p, q, l])
        for p in range(1, isqrt(LARGEST_PRODUCT))
        for q in range(p, LARGEST_PRODUCT // p + 1)
        for l in range(q, LARGEST_PRODUCT // (p * q) + 1)
        for times in range(1, LARGEST_PRODUCT // (p * q * l) + 1)
    ]
    for product, coins in sorted(tries):
        below = (isqrt(8 * product * modulo) - sum(coins)) // 2
        for n in (below, below + 1):
            solutions = floor_sum.count(Instance(*coins, n)) if 0 < n <= (draw.max_n or inf) else 0
            if solutions and solutions % modulo == 0:
                yield draw.shuffled(coins, n)


def _add_coin(ways: Any, coin: int, modulo: int) -> Any:
    """Return the dynamic-programming table `ways` updated for one more coefficient, `coin`.

    `ways[n]` is the number of solutions for the right-hand side n, modulo `modulo`. A positive multiple of `modulo` is
    stored as `modulo` and not as 0, so 0 always means that there is no solution.
    """
    import numpy as np

    if coin >= len(ways):
        return ways
    rows = np.concatenate([ways, np.zeros(-len(ways) % coin, np.int64)]).reshape(-1, coin)
    return np.fmod(rows.cumsum(axis=0).ravel()[: len(ways)] - 1, modulo) + 1


def _by_table(draw: Draw, assume: Sequence[str], modulo: int) -> Iterator[Instance]:
    """Yield instances whose number of solutions is a positive multiple of `modulo`, by scanning tables of counts.

    A table holds the number of solutions for n = 0, 1, 2, …. Its coefficients are small and random, unless the user has
    fixed them.
    """
    import numpy as np

    length = LONGEST_TABLE if draw.coins else 1000 + 8 * isqrt(modulo)
    length = min(length, LONGEST_TABLE, TABLE_STEPS // (draw.k + 10), (draw.max_n or length) + 1)
    if comb(length + draw.k, draw.k - 1) < modulo or length * modulo >= 2**63:
        return
    for attempt in range(1 if draw.coins else min(MOST_TABLES, TABLE_STEPS // (length * (draw.k + 10)))):
        drawn = draw.coins or draw.coefficients(draw.random.randint(2, 2 + min(attempt, draw.k**2)))
        *others, last = adjusted(assume, Instance(*drawn, min(drawn))).coefficients
        ways = (np.arange(length) == 0).astype(np.int64)
        for coin in others:
            ways = _add_coin(ways, coin, modulo)
        for n in np.flatnonzero(_add_coin(ways, last, modulo) == modulo)[:WANTED].tolist():
            yield Instance(*others, last, n)
        if not draw.coins:
            # A second search chooses the last coefficient, c, as well. If c > n/2, the count is ways[n] + ways[n − c],
            # so the search needs two entries whose sum is a multiple of `modulo`. A table of about √modulo entries has
            # enough pairs for that.
            _, amounts, rests = np.intersect1d(modulo - ways, ways[: length // 2], return_indices=True)
            pairs = sorted(zip(amounts.tolist(), rests.tolist(), strict=True))
            yield from islice((Instance(*others, n - rest, n) for n, rest in pairs if 2 * rest < n), WANTED)


def _by_period(coins: Sequence[int], modulo: int) -> Instance:
    """Return an instance with the k coefficients `coins` whose number of solutions is a multiple of `modulo`.

    No search is needed. Let f(t) be the number of solutions for n = t·lcm(coins) − gcd(coins). Then f is a polynomial
    of degree below k, and f(0) = 0 by Ehrhart reciprocity. Because f has integer values, f(t) = c1·C(t, 1) + … +
    c(k−1)·C(t, k − 1) with integers ci. The function picks a t for which `modulo` divides each of these binomial
    coefficients.

    >>> _by_period((2, 3), 1000)
    Instance(a1=2, a2=3, n=5999)
    """
    k = len(coins)
    periods = modulo * gcd(lcm(*range(1, k)), modulo**k)
    return Instance(*coins, periods * lcm(*coins) - gcd(*coins))


def is_small(instance: Instance) -> bool:
    """Return whether both dynamic programming and nested loops solve `instance` in at most `CHOICES` steps."""
    return instance.n <= CHOICES and loops_are_short(instance.coefficients, instance.n)


def multiples(draw: Draw, assume: Sequence[str], least_coins: Sequence[int], modulo: int) -> list[Instance]:
    """Return up to `WANTED` instances whose count is a positive multiple of `modulo`, in ascending order of n.

    Each instance meets the bounds in `draw` and the assumptions in `assume`. `least_coins` are the smallest
    coefficients that the run allows. They are used if the search finds too few instances.
    """
    if (draw.max_count or inf) < modulo:
        return []
    if draw.k == 3 and not draw.coins:
        searched = _by_estimate(draw, modulo)
    else:
        searched = islice(_by_table(draw, assume, modulo), MOST_FROM_TABLES)
    found = set()
    for proposed in chain(searched, [_by_period(least_coins, modulo)] if draw.k <= FEW_VARIABLES else []):
        instance = in_assumed_order(assume, proposed)
        if draw.admits(instance) and first_unmet(assume, instance) is None:
            found.add(instance)
        if len(found) == WANTED:
            break
    return sorted(found, key=lambda instance: (instance.n, instance))
