"""Right solvers as people write them: five for three variables, and five for any number.

`benchmarks.mutants` spoils them mechanically.
"""

from collections.abc import Iterator
from math import gcd

from crossval import OutOfRange

Triples = Iterator[tuple[int, int, int]]

BOUNDS = {"any_fixed_arrays": (1500, 1000), "any_forward_table": (2**31 - 1, 300)}
"""For the solvers that are written to a problem's stated bounds: the largest coefficient, and the largest n."""


def two_loops(p: int, q: int, l: int, n: int) -> Triples:
    for z in range(n // l + 1):
        for y in range((n - l * z) // q + 1):
            x, rest = divmod(n - l * z - q * y, p)
            if rest == 0:
                yield x, y, z


def residues(p: int, q: int, l: int, n: int) -> Triples:
    u = gcd(p, q)
    a, b = p // u, q // u
    a_inverse, b_inverse = pow(a, -1, b), pow(b, -1, a)
    for z in range(n // l + 1):
        m, rest = divmod(n - z * l, u)
        if rest == 0:
            a1, b1 = m * a_inverse % b, m * b_inverse % a
            last = (m - a * a1 - b * b1) // (a * b)
            for i in range(last + 1):
                yield b * i + a1, (last - i) * a + b1, z


def extended_euclid(p: int, q: int, l: int, n: int) -> Triples:
    g, h, s, t = q, l, 1, 0
    while h != 0:
        g, h, s, t = h, g % h, t, s - g // h * t
    x = 0
    while p * x <= n:
        m = n - p * x
        if m % g == 0:
            y = s * (m // g) % (l // g)
            while q * y <= m:
                yield x, y, (m - q * y) // l
                y = y + l // g
        x = x + 1


def coin_table(p: int, q: int, l: int, n: int) -> int:
    if n > 20_000:
        raise OutOfRange("the table would be too long")
    ways = [1] + [0] * n
    for coin in (p, q, l):
        for amount in range(coin, n + 1):
            ways[amount] = ways[amount] + ways[amount - coin]
    return ways[n]


def floor_sums(p: int, q: int, l: int, n: int) -> int:
    common = gcd(p, q, l)
    if n % common != 0:
        return 0
    p, q, l, n = p // common, q // common, l // common, n // common
    g = gcd(p, q)
    a, b = p // g, q // g
    z0 = n * pow(l, -1, g) % g
    total = columns = (n // l - z0) // g + 1
    rest, s = (n - l * z0) // g, pow(a, -1, b)
    for factor, divisor in ((s, b), ((1 - a * s) // b, a)):
        terms, slope, offset = columns, -l * factor, rest * factor
        while terms > 0:
            total = total + slope // divisor * terms * (terms - 1) // 2 + offset // divisor * terms
            terms, offset = divmod(slope % divisor * terms + offset % divisor, divisor)
            slope, divisor = divisor, slope % divisor
    return total


def any_table(coins: list[int], n: int) -> int:
    if n > 200_000:
        raise OutOfRange("the table would be too long")
    ways = [1] + [0] * n
    for coin in coins:
        for amount in range(coin, n + 1):
            ways[amount] = ways[amount] + ways[amount - coin]
    return ways[n]


def any_loops(coins: list[int], n: int) -> Iterator[tuple[int, ...]]:
    order = sorted(range(len(coins)), key=coins.__getitem__)
    stack = [(len(coins) - 1, n, [0] * len(coins))]
    while len(stack) > 0:
        depth, rest, point = stack.pop()
        place = order[depth]
        coin = coins[place]
        if depth > 0:
            for times in range(rest // coin + 1):
                point[place] = times
                stack.append((depth - 1, rest - times * coin, point.copy()))
        elif rest % coin == 0:
            point[place] = rest // coin
            yield tuple(point)


def any_halving(coins: list[int], n: int) -> int:
    if sum(coins) > 300:
        raise OutOfRange("the carries would be too many")
    ways = [1]
    while n > 0:
        for coin in coins:
            ways = ways + [0] * coin
            for carry in range(len(ways) - 1, coin - 1, -1):
                ways[carry] = ways[carry] + ways[carry - coin]
        ways = ways[n % 2 :: 2]
        n = n // 2
    return ways[0]


def any_fixed_arrays(coins: list[int], n: int) -> int:
    ways, copies = [0] * 1001, [0] * 1501
    ways[0] = 1
    for coin in coins:
        copies[coin] = copies[coin] + 1
    for coin in set(coins):
        for _ in range(copies[coin]):
            for amount in range(coin, 1001):
                ways[amount] = ways[amount] + ways[amount - coin]
    return ways[n]


def any_forward_table(coins: list[int], n: int) -> int:
    ways = [1] + [0] * 300
    for coin in coins:
        for amount in range(300):
            if amount + coin <= 300:
                ways[amount + coin] = ways[amount + coin] + ways[amount]
    return ways[n]
