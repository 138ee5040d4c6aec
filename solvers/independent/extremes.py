"""The fewest and the most coins that pay an amount, by a table: the truth where the solutions are too many to list.

Call the largest coin the *best* for the fewest, and the least for the most. Among any `best` other coins, some add up
to a multiple of `best`, and changing those into best coins is an improvement. So an optimum has fewer than `best`
other coins, and all of the amount beyond their worth is paid in best coins. The table need only go that far.
"""

from collections.abc import Sequence
from math import gcd

from solvers.instance import Instance
from solvers.interface import require

MAX_AMOUNT = 5_000_000
MAX_ENTRIES = 100_000_000
"""The length of the table, times the number of different coins."""
_UNPAYABLE = 2**40
"""Far above any entry of a table within `MAX_AMOUNT`, and far below the end of int64."""


def _least_cost(coins: Sequence[int], amount: int, cost: int) -> int | None:
    """The least total for paying `amount`, where each coin used costs `cost`. None if it cannot be paid."""
    import numpy as np

    table = np.full(amount + 1, _UNPAYABLE, np.int64)
    table[0] = 0
    for coin in coins:
        # Laid out in rows as long as the coin, a step down a column is one more of that coin.
        rows = amount // coin + 1
        grid = np.full(rows * coin, _UNPAYABLE, np.int64)
        grid[: amount + 1] = table
        cost_of_row = cost * np.arange(rows)[:, None]
        grid = np.minimum.accumulate(grid.reshape(rows, coin) - cost_of_row, axis=0) + cost_of_row
        table = grid.ravel()[: amount + 1]
    return int(table[amount]) if table[amount] < _UNPAYABLE // 2 else None


def optimum(instance: Instance, fewest: bool) -> int | None:
    """The least or the greatest x1 + … + xk; None without a solution. Raises `OutOfRange` if the table is too long.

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

    cost_of_a_coin = 1 if fewest else -1  # at −1 each, the least cost is that of the most coins
    cost = _least_cost([coin for coin in coins if coin <= rest], rest, cost_of_a_coin)
    return None if cost is None else best_coins + abs(cost)
