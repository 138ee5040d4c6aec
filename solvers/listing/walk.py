"""List the solutions of an equation with many variables by a depth-first search, called the walk.

The coefficients are treated as coins. A bit table records which amounts the remaining coins can pay, so the walk never
enters a branch without a solution. If the table would be too large, brute force is used instead.
"""

from collections.abc import Iterator, Sequence

from solvers.independent import plain_search
from solvers.instance import Instance, Solution

MAX_TABLE_BITS = 10**9
FEW_TRIES = 10_000_000
FEW_TRIES_PER_SOLUTION = 500


def _table_fits(instance: Instance) -> bool:
    up_to_n = [coin for coin in instance.coefficients if coin <= instance.n]
    return len(up_to_n) * instance.n <= MAX_TABLE_BITS


def in_range(instance: Instance) -> bool:
    return _table_fits(instance) or plain_search.in_range(instance)


def is_quick(instance: Instance, total: int) -> bool:
    """Return whether the depth-first search can list the solutions of `instance` quickly.

    The search is quick if it has few values to try and its lookup table fits in memory. An instance that is small
    enough for brute force always counts as quick. `total` is the number of solutions.
    """
    if plain_search.in_range(instance):
        return True
    # For each solution, the search tries up to n // coin values for every coin but the smallest.
    tries_per_solution = sum(instance.n // coin for coin in sorted(instance.coefficients)[1:])
    few_tries = tries_per_solution <= FEW_TRIES_PER_SOLUTION or tries_per_solution * total <= FEW_TRIES
    # The table has n bits for each coefficient.
    return few_tries and _table_fits(instance)


def _payable(coins: Sequence[int], n: int) -> list[bytes]:
    """Return a table whose entry j is a bit set of the amounts from 0 to `n` that the coins after `coins[j]` can pay.

    A coin may be used any number of times. For `coins` = [5, 3] and `n` = 7, entry 0 has the bits 0, 3 and 6 set, and
    entry 1 has only bit 0 set. Each entry is stored as little-endian bytes.
    """
    all_amounts = (1 << (n + 1)) - 1
    amounts = 1
    rows = []
    for coin in reversed(coins):
        rows.append(amounts.to_bytes(n // 8 + 1, "little"))
        multiple = coin  # shifting by 1, 2, 4, … times the coin in turn adds every multiple of the coin
        while multiple <= n:
            amounts = (amounts | amounts << multiple) & all_amounts
            multiple *= 2
    return rows[::-1]


def solutions(instance: Instance) -> Iterator[Solution]:
    """Return an iterator that gives every solution once, in no particular order. `in_range(instance)` must be true.

    >>> sorted(solutions(Instance(6, 9, 20, 50)))
    [(2, 2, 1), (5, 0, 1)]
    """
    places = [place for place in range(instance.k) if instance[place] <= instance.n]
    if not places or not _table_fits(instance):
        return iter(plain_search.search(instance))
    places.sort(key=lambda place: instance[place], reverse=True)
    coins = [instance[place] for place in places]
    payable = _payable(coins, instance.n)
    point = [0] * instance.k

    # Each recursive call chooses the next coin that is used. If a solution uses d different coins, the instance has
    # at least 2^d/(n + 1) solutions. The recursion is therefore shallow whenever the solutions are few enough to list.
    def pay(first_open: int, left: int) -> Iterator[Solution]:
        for position in range(first_open, len(coins) - 1):
            coin, row = coins[position], payable[position]
            if coin > left:
                continue
            for times in range(1, left // coin + 1):
                rest = left - times * coin
                if row[rest // 8] >> (rest % 8) & 1:  # bit number `rest`: the later coins can pay it
                    point[places[position]] = times
                    yield from pay(position + 1, rest)
            point[places[position]] = 0
        if left % coins[-1] == 0:
            point[places[-1]] = left // coins[-1]
            yield tuple(point)

    return pay(0, instance.n)
