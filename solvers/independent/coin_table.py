"""Count the solutions by dynamic programming, with the coin-change table of the number of ways to pay each amount.

The coefficients are the coins. The recurrence is that a way to pay the amount m either uses a given coin or does not.

The table has two forms. A short table is a list of Python integers. A long table is streamed: it is computed block by
block, and a coin of value c keeps only its last c entries. A streamed table is computed modulo several numbers, whose
product exceeds a proved upper bound on the count.

On each residue class modulo the lcm of the k coefficients, the count is a polynomial in n of degree below k (Ehrhart).
The table therefore never needs more than k·lcm entries, and the count for a larger n is extrapolated.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, lcm
from typing import Any, NamedTuple

from solvers.bounds import points_within
from solvers.instance import Instance
from solvers.interface import CountProgress, independent_solver, no_progress, require

BLOCK = 32_768
SMALL_COIN = 256
"""The coin value below which a coin counts as small, which decides how the table is updated for that coin.

The table is updated for one coin at a time, by table[m] += table[m − coin]. For a small coin, one NumPy cumulative sum
updates a long stretch of the table. For a larger coin, a Python loop updates `coin` entries at a time.
"""
WORD = 2**64
MODULUS_BITS = 46
"""The size in bits of the extra moduli that are used when table entries exceed 64 bits.

Such entries are computed modulo 2^64 and modulo each extra modulus. The extra moduli are small so that a whole block of
residues can be summed without overflowing a 64-bit word.
"""

MAX_REMEMBERED = 20_000_000
MAX_LISTED_BITS = 2 * 10**9
"""The most memory, in bits, that the table may take when it is stored as a list of Python integers."""
MAX_ADDITIONS = 3_000_000_000
MAX_ADDITIONS_FOR_THREE = 10_000_000
"""The most additions that the table may take for an equation with two or three variables.

The limit is low because other solvers count such equations in logarithmic time.
"""
MAX_COUNT_DIGITS = 100_000
NANOSECONDS_PER_ADDITION = 2


class _Plan(NamedTuple):
    coins: list[int]
    """The coefficients that are at most n, in ascending order."""
    amounts: range
    """The amounts whose table entries are needed to compute the count.

    For a small n, the only amount is n itself. For a large n, the amounts are r, r + L, …, r + (k − 1)·L, where k is
    the number of coins, L is their lcm, and r = n mod L. The count for n is then extrapolated from these k entries.
    """
    bound: int
    """An upper bound on the table entries at `amounts`, which are the entries that the count needs."""
    streamed: bool
    additions: int
    """The estimated work of computing the table. The unit is one addition of 64-bit words in a NumPy array."""


def _amounts(coins: Sequence[int], n: int) -> range:
    """Return the amounts whose table entries are needed to count the ways to pay `n` with `coins`.

    For a small `n`, that is just `n` itself. The count for a large `n` is extrapolated from a few small amounts. For
    example, with the coins 2 and 3, the count for 100 follows from the counts for 4 and 10.
    """
    # Let k be the number of coins, L their lcm, and r = n mod L. The count at r + j·L is a polynomial in j of degree
    # below k, so the k amounts r, r + L, …, r + (k − 1)·L determine it. If n < k·L, that saves nothing.
    period = 1
    for coin in coins:
        period = lcm(period, coin)
        if len(coins) * period > n:
            return range(n, n + 1)
    return range(n % period, len(coins) * period, period)


def _streamed_additions(coins: Sequence[int], last_amount: int, bound: int) -> int:
    """Return the estimated work of computing the table block by block with NumPy, in 64-bit additions.

    The table ends at `last_amount`. `bound` is an upper bound on the entries that are needed.
    """
    moduli = 1
    if bound >= WORD:
        moduli = 2 + (bound.bit_length() - 64) // (MODULUS_BITS - 1)
    per_entry = sum(5 if coin < SMALL_COIN else 1 + 1024 // coin for coin in coins)
    numpy_calls = 5000 * len(coins)
    return moduli * (per_entry * last_amount + numpy_calls)


def _listed_additions(coins: Sequence[int], last_amount: int, bound: int) -> int:
    """Return the estimated work of computing the table as a list of Python integers, in 64-bit additions.

    The table ends at `last_amount`. `bound` is an upper bound on the entries that are needed.
    """
    per_entry = 20 + bound.bit_length() // 100
    return per_entry * (last_amount + sum(max(5, last_amount - 2 * coin) for coin in coins))


def _plan(instance: Instance) -> _Plan:
    """Decide which table entries the count needs, and whether to compute the table as a list or in NumPy blocks.

    The list is chosen if it needs no more work than the blocks and fits in `MAX_LISTED_BITS` bits of memory.
    """
    coins = sorted(a for a in instance.coefficients if a <= instance.n)
    amounts = _amounts(coins, instance.n) if coins else range(instance.n, instance.n + 1)
    last_amount = amounts[-1]
    bound = points_within(coins[1:], last_amount)  # the other variables determine the smallest coin's variable
    streamed = _streamed_additions(coins, last_amount, bound)
    listed = _listed_additions(coins, last_amount, bound)
    bits_per_entry = bound.bit_length() + 320  # 320 bits are the overhead of a Python integer in a list
    if listed <= streamed and last_amount * bits_per_entry <= MAX_LISTED_BITS:
        return _Plan(coins, amounts, bound, streamed=False, additions=listed)
    return _Plan(coins, amounts, bound, streamed=True, additions=streamed)


def _listed_entries(plan: _Plan, progress: CountProgress) -> list[int]:
    """Compute the table as a list of Python integers, and return its entries at `plan.amounts`."""
    # The coins are added from the largest to the smallest. When a coin c is added, the entries 1 to c − 1 are therefore
    # still 0, and the loop can start at 2c. This shortcut halves the work of counting the partitions of n, which one of
    # the benchmarks measures.
    size = plan.amounts[-1] + 1
    table = [0] * size
    table[0] = 1
    for done, coin in enumerate(reversed(plan.coins)):
        progress(done, len(plan.coins))
        if coin < size:
            table[coin] += 1
        for amount in range(2 * coin, size):
            table[amount] += table[amount - coin]
    return [table[amount] for amount in plan.amounts]


def _add_small_coin(block: Any, start: int, remembered: Any, modulus: int) -> None:
    """Update one block of the table for a small coin: table[m] += table[m − coin], in place and modulo `modulus`.

    `block` is the slice of the table that begins at m = `start`. The array `remembered` holds the last `coin` entries
    before the block, so its length is the coin's value. The function updates `remembered` for the next block.
    """
    import numpy as np

    coin = len(remembered)
    # Reshape the block to (rows, coin), so that entry m lies directly below entry m − coin. One cumulative sum down the
    # columns then does all the additions.
    first = start % coin
    stop = first + len(block)
    row_count = (stop + coin - 1) // coin
    padded = np.zeros(row_count * coin, np.uint64)
    padded[first:stop] = block
    padded[:coin] += remembered
    rows = padded.reshape(row_count, coin).cumsum(axis=0)
    if modulus < WORD:
        rows %= np.uint64(modulus)
    remembered[:] = rows[-1]
    block[:] = rows.ravel()[first:stop]


def _add_large_coin(block: Any, start: int, remembered: Any, modulus: int) -> None:
    """Update one block of the table for a large coin: table[m] += table[m − coin], in place and modulo `modulus`.

    `block` is the slice of the table that begins at m = `start`. The array `remembered` holds the last `coin` entries
    before the block, so its length is the coin's value. The function updates `remembered` for the next block.
    """
    import numpy as np

    coin = len(remembered)
    place = start % coin
    # Cut the block into chunks at the multiples of the coin, and add each chunk to the next one.
    cuts = [0, *range(coin - place, len(block), coin), len(block)]
    for first, stop in pairwise(cuts):
        kept = remembered[place : place + stop - first]
        kept += block[first:stop]
        if modulus < WORD:  # where kept < modulus, the subtraction wraps around, so the minimum is kept itself
            np.minimum(kept, kept - np.uint64(modulus), out=kept)
        block[first:stop] = kept
        place = 0


def _blocks(coins: Sequence[int], size: int, modulus: int) -> Iterator[tuple[int, Any]]:
    """Compute the first `size` entries of the table modulo `modulus`, and yield them in consecutive blocks.

    Each item is a pair (start, block). The array entry `block[i]` is the number of ways to pay start + i with `coins`.
    """
    # Each coin has an array `remembered`, which carries entries from one block to the next. When the amount m is
    # reached, `remembered[m % coin]` is the number of ways to pay m − coin with this coin and the coins before it.
    import numpy as np

    memories = [np.zeros(coin, np.uint64) for coin in coins]
    for start in range(0, size, BLOCK):
        block = np.zeros(min(BLOCK, size - start), np.uint64)
        if start == 0:
            block[0] = 1
        for coin, remembered in zip(coins, memories, strict=True):
            add_coin = _add_small_coin if coin < SMALL_COIN else _add_large_coin
            add_coin(block, start, remembered, modulus)
        yield start, block


def _moduli(bound: int) -> list[int]:
    """Return pairwise coprime moduli whose product exceeds `bound`.

    The first modulus is 2^64, because uint64 arithmetic reduces modulo 2^64 at no cost.
    """
    moduli, product = [WORD], WORD
    candidate = 2**MODULUS_BITS - 1
    while product <= bound:
        if gcd(candidate, product) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


def _streamed_entries(plan: _Plan, progress: CountProgress) -> list[int]:
    """Return the table entries at `plan.amounts`, computing the table block by block with NumPy.

    The table is computed once for each of several coprime moduli. The Chinese remainder theorem then gives the exact
    entries from their residues.
    """
    size = plan.amounts[-1] + 1
    moduli = _moduli(plan.bound)
    entries = [0] * len(plan.amounts)
    known_modulo = 1
    for passes, modulus in enumerate(moduli):
        residues: list[int] = []
        for start, block in _blocks(plan.coins, size, modulus):
            progress(passes * size + start, len(moduli) * size)
            residues += [int(block[amount - start]) for amount in plan.amounts if start <= amount < start + BLOCK]
        inverse = pow(known_modulo, -1, modulus)
        for place, residue in enumerate(residues):
            entries[place] += known_modulo * ((residue - entries[place]) * inverse % modulus)
        known_modulo *= modulus
    return entries


def _extrapolate(values: list[int], steps: int) -> int:
    """Return f(`steps`), where f is the polynomial of least degree with f(i) = `values[i]` for i = 0, 1, 2, ….

    The value is computed by Newton's forward differences.
    """
    total = 0
    binomial = 1
    for order in range(len(values)):
        total += binomial * values[0]
        binomial = binomial * (steps - order) // (order + 1)
        values = [later - earlier for earlier, later in pairwise(values)]
    return total


def _count_digits(plan: _Plan, n: int) -> int:
    """Estimate how many decimal digits the count has, if `plan` extrapolates it from small amounts to `n`.

    Return 0 if the table itself reaches `n`, so that nothing is extrapolated.
    """
    return (len(plan.amounts) - 1) * (n // plan.amounts.step).bit_length() * 3 // 10


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds."""
    plan = _plan(instance)
    terms = len(plan.amounts)
    extrapolation = terms * (40 * terms + _count_digits(plan, instance.n) * (1 + instance.n.bit_length() // 200))
    return 15_000 + 1500 * instance.k + NANOSECONDS_PER_ADDITION * plan.additions + extrapolation


def count(instance: Instance, progress: CountProgress = no_progress) -> int:
    """Return the number of solutions. Raise `OutOfRange` if the table or the count would be too large.

    >>> count(Instance(1, 5, 10, 25, 50, 100)), count(Instance(1, 1, 1, 1, 10**9))
    (292, 166666667666666668500000001)
    """
    plan = _plan(instance)
    if not plan.coins:
        return 1 if instance.n == 0 else 0
    limit = MAX_ADDITIONS if instance.k > 3 else MAX_ADDITIONS_FOR_THREE
    require(plan.additions <= limit, f"the table would take more than {limit:,} additions")
    require(
        _count_digits(plan, instance.n) <= MAX_COUNT_DIGITS,
        f"the count could have more than {MAX_COUNT_DIGITS:,} digits",
    )
    if plan.streamed:
        require(sum(plan.coins) <= MAX_REMEMBERED, f"the coefficients add up to more than {MAX_REMEMBERED:,}")
        entries = _streamed_entries(plan, progress)
    else:
        entries = _listed_entries(plan, progress)
    return _extrapolate(entries, (instance.n - plan.amounts[0]) // plan.amounts.step)


SOLVER = independent_solver(
    name="coin-table",
    place="dynamic programming",
    method="the coin-change recurrence, with interpolation beyond k periods",
    range=(
        f"k × min(n, k × lcm) × (words in an entry) ≤ {MAX_ADDITIONS:,} additions ({MAX_ADDITIONS_FOR_THREE:,} up to "
        f"three variables), where a coefficient below about 1,000 counts up to five times; the coefficients add up "
        f"to at most {MAX_REMEMBERED:,}; the count has at most about {MAX_COUNT_DIGITS:,} digits"
    ),
    counter=count,
    reporting_counter=count,
    module="numpy",
    cost=_cost,
)
