"""Compute the fewest or the most coins that pay an amount, by dynamic programming.

The coefficients are the coins, and n is the amount. This method gives the right value where an instance has too many
solutions to list.

Let `best` be the largest coin if the fewest coins are wanted, and the smallest coin otherwise. Among any `best` coins
of other values, some add up to a multiple of `best`. Exchanging that subset for coins of value `best` improves the
payment. An optimal payment therefore has fewer than `best` other coins. The table only has to cover the amount that so
few coins can pay, and the remainder of n is paid in coins of value `best`.
"""

from collections.abc import Sequence
from math import gcd

from solvers.instance import Instance
from solvers.interface import require

MAX_AMOUNT = 5_000_000
MAX_ENTRIES = 100_000_000
"""The most table updates that are allowed, counted as the table's length times the number of distinct coins."""
_UNPAYABLE = 2**40
"""The table entry that marks an amount that cannot be paid. It acts as infinity.

The value is far above the cost of any amount up to `MAX_AMOUNT`, and far below the limit of int64.
"""


def _least_cost(coins: Sequence[int], amount: int, cost: int) -> int | None:
    """Return the least total cost of paying `amount` with `coins`, or None if the amount cannot be paid.

    Each coin that is used adds `cost` to the total. A `cost` of 1 minimizes the number of coins, and a `cost` of −1
    maximizes it.
    """
    import numpy as np

    table = np.full(amount + 1, _UNPAYABLE, np.int64)
    table[0] = 0
    for coin in coins:
        # Reshape the table into rows of length `coin`. One step down a column then means using that coin once more.
        rows = amount // coin + 1
        grid = np.full(rows * coin, _UNPAYABLE, np.int64)
        grid[: amount + 1] = table
        cost_of_row = cost * np.arange(rows)[:, None]
        grid = np.minimum.accumulate(grid.reshape(rows, coin) - cost_of_row, axis=0) + cost_of_row
        table = grid.ravel()[: amount + 1]
    return int(table[amount]) if table[amount] < _UNPAYABLE // 2 else None


def optimum(instance: Instance, fewest: bool) -> int | None:
    """Return the least x1 + … + xk over all solutions if `fewest` is true, and otherwise the greatest.

    Return None if there is no solution. Raise `OutOfRange` if the table would be too large.

    >>> optimum(Instance(1, 3, 4, 10**20 + 2), fewest=True), optimum(Instance(6, 9, 20, 50), fewest=False)
    (25000000000000000001, 6)
    >>> optimum(Instance(6, 9, 20, 50), fewest=True), optimum(Instance(6, 9, 20, 43), fewest=False)
    (5, None)
    """
    if instance.n == 0:
        return 0
    up_to_n = {coin for coin in instance.coefficients if coin <= instance.n}
    common = gcd(*up_to_n)
    if not up_to_n or instance.n % common:
        return None
    coins, amount = sorted(coin // common for coin in up_to_n), instance.n // common

    best = coins[-1] if fewest else coins[0]
    worth_of_others = (best - 1) * coins[-1]
    best_coins = max(0, (amount - worth_of_others) // best)
    rest = amount - best_coins * best
    in_range = rest <= MAX_AMOUNT and rest * len(coins) <= MAX_ENTRIES
    require(in_range, f"a table would need more than {MAX_AMOUNT:,} amounts, or {MAX_ENTRIES:,} steps")

    cost_of_a_coin = 1 if fewest else -1  # at −1 for each coin, the cheapest payment has the most coins
    cost = _least_cost([coin for coin in coins if coin <= rest], rest, cost_of_a_coin)
    return None if cost is None else best_coins + abs(cost)
