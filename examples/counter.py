"""A plug-in that counts, and states its range: crossval run --plugin examples/counter.py:by_coin_change"""

import crossval


def by_coin_change(p: int, q: int, l: int, n: int) -> int:
    if n > 100_000:
        raise crossval.OutOfRange("n is above 100,000")
    ways = [1] + [0] * n
    for coin in (p, q, l):
        for amount in range(coin, n + 1):
            ways[amount] += ways[amount - coin]
    return ways[n]
