"""Count by the coin-change table: a way to pay m either uses a given coin, or does not.

The table streams past in blocks, and each coin remembers only as many entries as it is worth. Entries are kept
modulo several numbers whose product exceeds a proved bound on the count. On each class modulo the coefficients'
lcm the count is a polynomial in n of degree below k (Ehrhart), so the table never needs more than k periods.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import comb, gcd, lcm, prod
from typing import Any

from solvers.bounds import points_within
from solvers.instance import Instance
from solvers.interface import Solver, require

__all__ = ["SOLVER", "count"]

BLOCK = 32_768
SMALL_COIN = 256
WORD = 2**64
MODULUS = 2**46
"""The further moduli lie below this, so that a whole block of residues can be added in one word."""
MAX_REMEMBERED = 20_000_000
MAX_ADDITIONS = 3_000_000_000
MAX_ADDITIONS_FOR_THREE = 10_000_000
"""Up to three variables, two other solvers count in logarithmic time."""


def _add_coin(block: Any, start: int, last: Any, modulus: int) -> None:
    """`last[m % coin]` is the entry that lies one coin before m."""
    import numpy as np

    coin = len(last)
    place = start % coin
    if coin < SMALL_COIN:
        rows = np.zeros(-(-(place + len(block)) // coin) * coin, np.uint64)
        rows[place : place + len(block)] = block
        rows[:coin] += last
        rows = rows.reshape(-1, coin).cumsum(axis=0)
        if modulus < WORD:
            rows %= np.uint64(modulus)
        last[:], block[:] = rows[-1], rows.ravel()[place : place + len(block)]
        return
    for first, stop in pairwise([0, *range(coin - place, len(block), coin), len(block)]):
        kept = last[place : place + stop - first]
        kept += block[first:stop]
        if modulus < WORD:  # below the modulus, the difference wraps round to a larger word
            np.minimum(kept, kept - np.uint64(modulus), out=kept)
        block[first:stop], place = kept, 0


def _residues(coins: Sequence[int], amounts: range, modulus: int) -> Iterator[int]:
    import numpy as np

    lasts = [np.zeros(coin, np.uint64) for coin in coins]
    for start in range(0, amounts[-1] + 1, BLOCK):
        block = np.zeros(min(BLOCK, amounts[-1] + 1 - start), np.uint64)
        block[0] = start == 0
        for last in lasts:
            _add_coin(block, start, last, modulus)
        yield from (int(block[m - start]) for m in amounts if start <= m < start + BLOCK)


def _plan(instance: Instance) -> tuple[list[int], range, list[int]]:
    """The coins that matter, the amounts to look up, and the moduli."""
    n = instance.n
    coins = sorted(a for a in instance.coefficients if a <= n)
    period = lcm(*coins)
    amounts = range(n % period, len(coins) * period, period) if coins and n >= len(coins) * period else range(n, n + 1)
    # The other coins' numbers fix that of the least.
    bound, moduli, candidate = points_within(coins[1:], amounts[-1]), [WORD], MODULUS - 1
    while prod(moduli) <= bound and amounts[-1] <= MAX_ADDITIONS:
        moduli += [candidate] * (gcd(candidate, prod(moduli)) == 1)
        candidate -= 2
    return coins, amounts, moduli


def _additions(instance: Instance) -> int:
    coins, amounts, moduli = _plan(instance)
    return sum(5 if coin < SMALL_COIN else 1 for coin in coins) * amounts[-1] * len(moduli)


def count(instance: Instance) -> int:
    """
    >>> count(Instance(1, 5, 10, 25, 50, 100)), count(Instance(1, 1, 1, 1, 10**9))
    (292, 166666667666666668500000001)
    """
    coins, amounts, moduli = _plan(instance)
    if not coins:
        return int(instance.n == 0)
    limit = MAX_ADDITIONS if instance.k > 3 else MAX_ADDITIONS_FOR_THREE
    require(_additions(instance) <= limit, f"the table would take more than {limit:,} additions")
    require(sum(coins) <= MAX_REMEMBERED, f"the coefficients add up to more than {MAX_REMEMBERED:,}")
    values, known = [0] * len(amounts), 1
    for modulus in moduli:  # the Chinese remainder theorem, a modulus at a time
        pairs = zip(values, _residues(coins, amounts, modulus), strict=True)
        values = [value + known * ((residue - value) * pow(known, -1, modulus) % modulus) for value, residue in pairs]
        known *= modulus
    total, periods = 0, (instance.n - amounts[0]) // amounts.step
    for order in range(len(amounts)):  # Newton's formula, from the forward differences
        total += comb(periods, order) * values[0]
        values = [later - earlier for earlier, later in pairwise(values)]
    return total


SOLVER = Solver(
    name="coin-table",
    method="the coin-change recurrence, with interpolation beyond k periods",
    promise="exact",
    range=(
        f"about k × min(n, k × lcm) ≤ {MAX_ADDITIONS:,} additions ({MAX_ADDITIONS_FOR_THREE:,} up to three "
        f"variables); the coefficients add up to at most {MAX_REMEMBERED:,}"
    ),
    counter=count,
    module="numpy",
    cost=lambda instance: 50_000 + 2 * _additions(instance),
)
