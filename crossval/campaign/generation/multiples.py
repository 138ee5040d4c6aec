"""The family `multiples`: instances whose count is a positive multiple of `--modulo`.

A solver that reduces with `>` in place of `>=` is wrong only on these. The searches are limited in steps and not in
time, so that a seed gives the same instances on every machine.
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
"""The most instances for each number of variables."""
LARGEST_PRODUCT = 3000
"""The bound on the product of three coins and the multiplier of the modulus. It allows about 60,000 estimates."""
TABLE_STEPS = 40_000_000
"""The work of all tables together. An entry costs a step for each coin, and ten more for being searched."""
LONGEST_TABLE = 2_000_000
MOST_TABLES = 2000
MOST_FROM_TABLES = 400
"""The tables are given up after this many instances, since the bounds or the assumptions may rule out every one."""


def _by_estimate(draw: Draw, modulo: int) -> Iterator[Instance]:
    """For three variables, try the two n between which the count is estimated to pass a multiple of the modulus.

    The count is about (n + (p + q + l)/2)² / (2·p·q·l). Small products come first, because they need the least n.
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
    """The table of counts with one more coin. Positive counts are reduced into 1 to `modulo`, so that 0 means none."""
    import numpy as np

    if coin >= len(ways):
        return ways
    rows = np.concatenate([ways, np.zeros(-len(ways) % coin, np.int64)]).reshape(-1, coin)
    return np.fmod(rows.cumsum(axis=0).ravel()[: len(ways)] - 1, modulo) + 1


def _by_table(draw: Draw, assume: Sequence[str], modulo: int) -> Iterator[Instance]:
    """Look through tables of counts for small coins, or for the fixed coins.

    A last coin c above n/2 is used at most once, so the count is then the sum of the other coins' entries at n and
    n − c. Any two entries can be paired in this way, so a table of about √modulo entries is long enough.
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
            _, amounts, rests = np.intersect1d(modulo - ways, ways[: length // 2], return_indices=True)
            pairs = sorted(zip(amounts.tolist(), rests.tolist(), strict=True))
            yield from islice((Instance(*others, n - rest, n) for n, rest in pairs if 2 * rest < n), WANTED)


def _by_period(coins: Sequence[int], modulo: int) -> Instance:
    """An instance with these coins and an n of about modulo × their lcm, which needs no search.

    At n = t·lcm − gcd the count is a polynomial in t of degree below k, which is 0 at t = 0 by Ehrhart reciprocity.
    So it is an integer combination of the binomials C(t, i) with 0 < i < k, and the modulus divides each for this t.

    >>> _by_period((2, 3), 1000)
    Instance(a1=2, a2=3, n=5999)
    """
    k = len(coins)
    periods = modulo * gcd(lcm(*range(1, k)), modulo**k)
    return Instance(*coins, periods * lcm(*coins) - gcd(*coins))


def is_small(instance: Instance) -> bool:
    """Whether a table and nested loops are both soon done with the instance."""
    return instance.n <= CHOICES and loops_are_short(instance.coefficients, instance.n)


def multiples(draw: Draw, assume: Sequence[str], least_coins: Sequence[int], modulo: int) -> list[Instance]:
    """Up to `WANTED` instances within the bounds and the assumptions, in ascending order of n."""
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
