"""Count by the coin-change table: a way to pay m either uses a given coin, or does not.

A short table is a list of Python integers. A long one streams past in blocks, and each coin remembers only as many
entries as it is worth; those entries are kept modulo several numbers whose product exceeds a proved bound on the
count. On each class modulo the coefficients' lcm the count is a polynomial in n of degree below k (Ehrhart), so the
table never needs more than k periods.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, lcm
from typing import Any, NamedTuple

from solvers.bounds import points_within
from solvers.instance import Instance
from solvers.interface import Progress, Solver, no_progress, require

BLOCK = 32_768
SMALL_COIN = 256
"""Below this, a coin is added to a block by one cumulative sum, and not a chunk at a time."""
WORD = 2**64
MODULUS_BITS = 46
"""The further moduli have this many bits, so that a whole block of residues can be added in one word."""

MAX_REMEMBERED = 20_000_000
MAX_LISTED_BITS = 2 * 10**9
"""The memory of a table that is a list."""
MAX_ADDITIONS = 3_000_000_000
MAX_ADDITIONS_FOR_THREE = 10_000_000
"""Up to three variables, other solvers count in logarithmic time."""
MAX_COUNT_DIGITS = 100_000
NANOSECONDS_PER_ADDITION = 2


class _Plan(NamedTuple):
    coins: list[int]
    """Those up to n, ascending."""
    amounts: range
    """The entries to look up: n itself, or the first k amounts in its class."""
    bound: int
    """No entry that is looked up exceeds it."""
    streamed: bool
    additions: int
    """The work, counted in additions of 64-bit words within an array."""


def _amounts(coins: Sequence[int], n: int) -> range:
    """The amounts to look up: the first k in the class of n modulo the coins' lcm, or n itself if that is nearer."""
    period = 1
    for coin in coins:
        period = lcm(period, coin)
        if len(coins) * period > n:
            return range(n, n + 1)
    return range(n % period, len(coins) * period, period)


def _streamed_additions(coins: Sequence[int], last_amount: int, bound: int) -> int:
    """The estimated work of a table that streams past in blocks."""
    moduli = 1
    if bound >= WORD:
        moduli = 2 + (bound.bit_length() - 64) // (MODULUS_BITS - 1)
    per_entry = 0
    for coin in coins:
        per_entry += 5 if coin < SMALL_COIN else 1 + 1024 // coin
    numpy_calls = 5000 * len(coins)
    return moduli * (per_entry * last_amount + numpy_calls)


def _listed_additions(coins: Sequence[int], last_amount: int, bound: int) -> int:
    """The estimated work of a table that is a list, in the same unit."""
    per_entry = 20 + bound.bit_length() // 100
    return per_entry * (last_amount + sum(max(5, last_amount - 2 * coin) for coin in coins))


def _plan(instance: Instance) -> _Plan:
    """What to look up, and which kind of table is the cheaper."""
    coins = sorted(a for a in instance.coefficients if a <= instance.n)
    amounts = _amounts(coins, instance.n) if coins else range(instance.n, instance.n + 1)
    last_amount = amounts[-1]
    bound = points_within(coins[1:], last_amount)  # the other coins' numbers fix that of the least
    streamed = _streamed_additions(coins, last_amount, bound)
    listed = _listed_additions(coins, last_amount, bound)
    bits_per_entry = bound.bit_length() + 320  # with what a Python integer in a list takes beside its digits
    if listed <= streamed and last_amount * bits_per_entry <= MAX_LISTED_BITS:
        return _Plan(coins, amounts, bound, streamed=False, additions=listed)
    return _Plan(coins, amounts, bound, streamed=True, additions=streamed)


def _listed_entries(plan: _Plan, progress: Progress) -> list[int]:
    """The entries, from a list. With the largest coins first, none between 0 and the coin in hand is set yet.

    Skipping those amounts halves the work on the partitions of n, which the benchmark needs.
    """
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
    """Add a coin to the block in place: lay it out in rows as long as the coin, and sum down the columns."""
    import numpy as np

    coin = len(remembered)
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
    """Add a coin to the block in place: cut it at the coin's multiples, and add to each chunk the one before."""
    import numpy as np

    coin = len(remembered)
    place = start % coin
    cuts = [0, *range(coin - place, len(block), coin), len(block)]
    for first, stop in pairwise(cuts):
        kept = remembered[place : place + stop - first]
        kept += block[first:stop]
        if modulus < WORD:  # below the modulus, the difference wraps round to a larger word
            np.minimum(kept, kept - np.uint64(modulus), out=kept)
        block[first:stop] = kept
        place = 0


def _blocks(coins: Sequence[int], size: int, modulus: int) -> Iterator[tuple[int, Any]]:
    """The table's blocks, each with the amount at which it starts.

    Each coin has an array `remembered`, in which place m % coin holds the entry that lies one coin before m.
    """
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
    """Pairwise coprime numbers whose product exceeds `bound`. The first is the word's own, which costs nothing."""
    moduli, product = [WORD], WORD
    candidate = 2**MODULUS_BITS - 1
    while product <= bound:
        if gcd(candidate, product) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


def _streamed_entries(plan: _Plan, progress: Progress) -> list[int]:
    """The entries, from one pass for each modulus, joined by the Chinese remainder theorem."""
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
    """The polynomial that takes `values` at 0, 1, 2, …, evaluated at `steps` by Newton's forward differences."""
    total = 0
    binomial = 1
    for order in range(len(values)):
        total += binomial * values[0]
        binomial = binomial * (steps - order) // (order + 1)
        values = [later - earlier for earlier, later in pairwise(values)]
    return total


def _count_digits(plan: _Plan, n: int) -> int:
    """About how many digits an extrapolated count has."""
    return (len(plan.amounts) - 1) * (n // plan.amounts.step).bit_length() * 3 // 10


def _cost(instance: Instance) -> int:
    """Estimated nanoseconds."""
    plan = _plan(instance)
    terms = len(plan.amounts)
    extrapolation = terms * (40 * terms + _count_digits(plan, instance.n) * (1 + instance.n.bit_length() // 200))
    return 15_000 + 1500 * instance.k + NANOSECONDS_PER_ADDITION * plan.additions + extrapolation


def count(instance: Instance, progress: Progress = no_progress) -> int:
    """The number of solutions.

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


SOLVER = Solver(
    name="coin-table",
    origin="independent",
    place="dynamic programming",
    method="the coin-change recurrence, with interpolation beyond k periods",
    promise="exact",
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
