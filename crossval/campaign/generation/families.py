"""The families of generated instances. Each family aims at a kind of instance on which solvers tend to fail.

A named family with a given seed generates the same instances in every release, so the order of the random draws must
not change.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from heapq import heappop, heappush
from math import gcd, isqrt, lcm, prod
from typing import Literal, NamedTuple

from crossval.campaign.generation import doublings
from crossval.campaign.generation.draw import USUAL_COEFFICIENT, Draw, loops_are_short, within_reach
from solvers.bounds import FEW_VARIABLES
from solvers.instance import Instance

GRID_COEFFICIENT = 6
GRID_N = 30
TINY_COEFFICIENT = 12
AT_MOST_N = 8
"""The number of coefficients that can be at most n, in an equation with more than 16 large coefficients.

All other coefficients are made greater than n, so their variables are 0 in every solution. The equation is therefore
easy enough for crossval to establish its true answer.
"""
PAPER = [
    *(Instance(6, 9, 20, n) for n in (39, 46, 50, 84)),
    Instance(1, 2, 3, 14),
    Instance(5, 7, 11, 71),
]
# These magnitudes lie on each side of the limits of int32, of a double's 53 bits and of int64, and far beyond them.
MAGNITUDES = (10**3, 10**5, 2**28, 2**31, 2**33, 2**50, 2**53, 2**56, 2**60, 2**63, 2**65, 10**30)


def frobenius_number(coefficients: Sequence[int]) -> int:
    """Return the largest n for which the equation with these `coefficients` has no solution.

    The coefficients must have gcd 1. The method is Dijkstra's shortest paths on the residues modulo the smallest
    coefficient.

    >>> frobenius_number((6, 9, 20))
    43
    """
    modulus, *others = sorted(coefficients)
    steps = set(others)
    least_by_residue: dict[int, int] = {}
    heap = [0]
    while heap:
        n = heappop(heap)
        if n % modulus not in least_by_residue:
            least_by_residue[n % modulus] = n
            for step in steps:
                heappush(heap, n + step)
    return max(least_by_residue.values()) - modulus


def uniform(draw: Draw) -> Instance:
    """Draw an instance whose coefficients and n are uniformly distributed up to their bounds."""
    coins = draw.coefficients()
    return draw.shuffled(coins, draw.n(coins))


def _small(draw: Draw) -> Instance:
    """Draw a uniformly random instance that is small even if the user's bounds are large.

    Thousands of these instances are cheap to judge. Every third instance is smaller still.
    """
    coins = draw.coefficients(TINY_COEFFICIENT if draw.turn % 3 == 2 else USUAL_COEFFICIENT)
    n = replace(draw, max_n=None).n(coins)
    if draw.turn % 3 == 2:
        n //= 4
    if draw.max_n is not None:
        n %= draw.max_n + 1
    return draw.shuffled(coins, n)


def _coprime(draw: Draw) -> Instance:
    """Draw an instance whose coefficients are pairwise coprime."""
    coins = draw.coprime()
    return draw.shuffled(coins, draw.n(coins))


def _shared(draw: Draw) -> Instance:
    """Draw an instance in which coefficients share a factor.

    One of three patterns is chosen at random. One pair shares a factor, as in (4, 6, 5). Or all share a factor, as in
    (4, 6, 10). Or each coefficient shares a factor with the next, and the last with the first, as in (6, 10, 15).
    """
    places = range(draw.k)
    one_pair = [[0, 1]]
    neighbours = [[place, (place + 1) % draw.k] for place in places]
    everyone = [list(places)]
    coins, factor = [1] * draw.k, 1
    for group in draw.random.choice([one_pair, neighbours, everyone]):
        room = draw.top() // max(coins[place] for place in group)
        factor = draw.random.randint(min(2, room), min(6, room))
        for place in group:
            coins[place] *= factor
    for place in places:
        coins[place] *= draw.random.randint(1, draw.top() // coins[place])
    n = draw.n(coins)
    if draw.random.random() < 0.5:
        n -= n % factor
    return draw.shuffled(coins, n)


def _repeated(draw: Draw) -> Instance:
    """Draw an instance with two equal coefficients. Every fourth instance has three equal coefficients."""
    drawn = draw.coefficients()
    third = drawn[0] if draw.turn % 4 == 3 else drawn[1]
    coins = [drawn[0], drawn[0], third, *drawn[3:]][: draw.k]
    n = draw.n(coins)
    if draw.random.random() < 0.7:
        n -= n % gcd(*coins)
    return draw.shuffled(coins, n)


def _unit(draw: Draw) -> Instance:
    """Draw an instance in which one, two or three coefficients are 1."""
    ones_by_turn = (1, 1, 1, 2, 2, 3)
    coins = draw.coefficients()
    for place in range(min(draw.k, ones_by_turn[draw.turn % len(ones_by_turn)])):
        coins[place] = 1
    return draw.shuffled(coins, draw.n(coins))


def _frobenius(draw: Draw) -> Instance:
    """Draw an instance whose n is within 2 of the Frobenius number, the largest n that has no solution."""
    drawn = draw.coefficients(min(draw.top(), 1000), least=2)
    common = gcd(*drawn)
    coins = [coin // common for coin in drawn]
    return draw.shuffled(coins, frobenius_number(coins) + draw.random.choice((-2, -1, 0, 0, 1, 1, 2)))


def _product(draw: Draw) -> Instance:
    """Draw an instance whose n is about as large as P = p·q·l, the product of the coefficients.

    n is P − 1, P, P + 1, P − (p + q + l), or a random value between P/2 and 3·P.
    """
    coins = draw.coprime(9) if draw.turn % 2 else draw.coefficients(9)
    product = prod(coins)
    far = draw.random.randint(-product // 2, 2 * product)
    return draw.shuffled(coins, product + draw.random.choice((-1, 0, 1, -sum(coins), far)))


def _huge(draw: Draw) -> Instance:
    """Draw an instance with few solutions and large coefficients, such as those near 2^31, 2^53, 2^63 or 10^30."""
    top = draw.top(draw.random.choice(MAGNITUDES))
    coins = [draw.random.randint(top // 2 + 1, top) for _ in range(draw.k)]
    # Make the coefficients almost multiples of one number, so that floating-point rounding produces false solutions.
    if draw.turn % 3 == 0 and top > 100:
        coins = [top // 8 * draw.random.randint(3, 7) + draw.random.randint(-2, 2) for _ in coins]
    # Half of the time, n is built from only one or two coefficients. The solution then lies on the boundary, where a
    # rounded loop bound can lose it.
    used = draw.random.choice((1, 1, 2, 3, 3, 3))
    n = sum(coin * draw.random.randint(1, draw.multiple(12)) for coin in coins[:used])
    return draw.shuffled(coins, n + draw.random.choice((0, 0, 0, 1, -1)))


def _rounding(draw: Draw) -> Instance:
    """Draw an instance on which floating-point division loses a solution.

    n is an exact multiple of one coefficient, but dividing the two as doubles gives slightly less than the true
    quotient. That needs numbers above 2^53. If the user's bound is lower, n is just a multiple of the coefficient.
    """
    top = draw.top(draw.random.choice((2**54, 2**56, 2**59, 10**30)))
    for _ in range(200):
        coins = [draw.random.randint(top // 2 + 1, top) for _ in range(draw.k)]
        times = draw.random.randint(3, max(3, draw.multiple(12)))
        n = times * coins[0]
        if top < 2**53 or float(n) / float(coins[0]) < times:
            break
    return draw.shuffled(coins, n)


def _edge(draw: Draw) -> Instance:
    """Draw an instance whose n is an edge case.

    Successive instances cycle through seven values of n: 0; the smallest coefficient minus 1; the smallest coefficient;
    the largest coefficient; the sum of the coefficients; a multiple of one coefficient; the lcm of two coefficients.
    """
    coins = draw.coefficients()
    multiple = coins[0] * draw.random.randint(2, 9)
    choices = (0, min(coins) - 1, min(coins), max(coins), sum(coins), multiple, lcm(coins[0], coins[1]))
    return draw.shuffled(coins, within_reach(coins, choices[draw.turn % len(choices)]))


def _many(draw: Draw) -> Instance:
    """Draw an instance that has about 300 to 2,500 solutions."""
    coins = draw.coefficients(draw.small(100), least=4)
    wanted = draw.random.randint(300, 2500)
    if draw.k != 3:
        return draw.with_solutions(coins, wanted)
    common = gcd(*coins)
    n = isqrt(2 * prod(coins) * wanted // common)
    return draw.shuffled(coins, n - n % common)


def _vast(draw: Draw) -> Instance:
    """Draw an instance with n up to 10^60, or up to `--max-n`. The solutions are usually too many to list."""
    coins = draw.coefficients(min(draw.top(), 1000))
    top = 10 ** draw.random.randint(5, 60) if draw.max_n is None else draw.max_n
    n = draw.random.randint(0, top)
    return draw.shuffled(coins, n - n % gcd(*coins))


def _paper(draw: Draw) -> Instance:
    """Return the next of the paper's example equations.

    After the last example, return the coefficients of a random example together with a random n.
    """
    fitting = [example for example in PAPER if example.l <= draw.top() and draw.admits(example)]
    if draw.turn < len(fitting):
        return fitting[draw.turn]
    coins = list(draw.random.choice(fitting or PAPER).coefficients)
    return draw.shuffled(coins, draw.n(coins))


@cache
def _usual_top(coins: tuple[int, ...]) -> int:
    """Return the default upper limit of n for the fixed coefficients `coins`.

    The limit is about the n at which a brute-force search takes `CHOICES` steps, but at least three times the largest
    coefficient.
    """
    n = 1
    while loops_are_short(coins, n):
        n += 1 + n // 8
    return max(n, 3 * max(coins))


def _amounts(draw: Draw) -> Instance:
    """Draw an instance with the coefficients that `--coefficients` fixes, so that only n varies.

    Three kinds of n alternate: the next value of 0, 1, 2, ...; a random value of random magnitude; and a value within 1
    of a sum of a few coefficients.
    """
    coins = draw.coins
    top = _usual_top(coins) if draw.max_n is None else draw.max_n
    round_number, kind = divmod(draw.turn, 3)
    if kind == 0:
        n = round_number % (top + 1)
    elif kind == 1:
        bits = draw.random.randint(top.bit_length() // 2, top.bit_length())
        n = draw.random.randint(0, min(top, 2**bits))
    else:
        used = draw.random.choices(coins, k=draw.random.randint(1, 8))
        while used and sum(used) > top:
            used.pop()
        n = max(0, sum(used) + draw.random.choice((0, 0, 0, 1, -1)))
    return Instance(*coins, n)


def _grid_sides(draw: Draw) -> tuple[int, int]:
    """Return (c, m) such that the family `grid` has every coefficient in 1, …, c and n in 0, …, m − 1."""
    last = GRID_N * 3 // max(draw.k, 3) if draw.max_n is None else draw.max_n
    return draw.max_coefficient or GRID_COEFFICIENT, last + 1


def grid_size(draw: Draw) -> int:
    values, totals = _grid_sides(draw)
    return int(values**draw.k) * totals


def _grid(draw: Draw) -> Instance:
    """Return the instance number `draw.turn` in an enumeration of every instance within the bounds.

    The enumeration is permuted, so that any initial part of it is spread over the whole grid.
    """
    size = grid_size(draw)
    stride = size * 618 // 1000 + 1  # the golden ratio spreads best
    while gcd(stride, size) > 1:
        stride += 1
    # The digits of the cell's number, in mixed bases, are n and then the coefficients.
    values, totals = _grid_sides(draw)
    cell, n = divmod(draw.turn * stride % size, totals)
    coins = []
    for _ in range(draw.k):
        cell, digit = divmod(cell, values)
        coins.append(digit + 1)
    return Instance(*coins, n)


def _among_larger(family: Callable[[Draw], Instance]) -> Callable[[Draw], Instance]:
    """Wrap `family`, which draws large coefficients, so that it also works with more than sixteen variables.

    No method could establish the true answer for more than sixteen large coefficients. The wrapper therefore lets
    `family` draw only `AT_MOST_N` of them. It adds coefficients greater than n, which cannot be used in a solution, and
    shuffles them all. With up to sixteen variables, the wrapper just calls `family`.
    """

    def drawn(draw: Draw) -> Instance:
        if draw.k <= FEW_VARIABLES:
            return family(draw)
        *coins, n = family(replace(draw, k=AT_MOST_N))
        top = max(n + 1, draw.top(2 * n + draw.k))
        above_n = [draw.random.randint(n + 1, top) for _ in range(draw.k - AT_MOST_N)]
        return draw.shuffled(coins + above_n, n)

    return drawn


class Family(NamedTuple):
    draw: Callable[[Draw], Instance] | None
    """The function that generates one random instance of the family.

    It is None for a family that computes a whole list of instances at once, such as `corners`. A run takes its random
    instances only from the families that have this function.
    """
    is_default: bool = True
    needs_three: bool = False
    coins: Literal["drawn", "fixed", "either"] = "drawn"
    """Whether the family chooses its own coefficients, or uses the ones that the user fixes with `--coefficients`.

    "drawn" means that the family chooses them and forbids the flag. "fixed" means that it requires the flag. "either"
    means that both work.
    """
    needs_bounds: bool = False
    needs_modulo: bool = False


COUNTS = "counts"
CORNERS = "corners"
COPRIME_CORNERS = "coprime-corners"
MULTIPLES = "multiples"
SMALL = "small"

# The default families take turns in this order.
FAMILIES = {
    "uniform": Family(uniform),
    "coprime": Family(_coprime),
    "shared": Family(_shared),
    "repeated": Family(_repeated),
    "unit": Family(_unit),
    "frobenius": Family(_frobenius),
    "product": Family(_product, needs_three=True),
    "huge": Family(_among_larger(_huge)),
    "rounding": Family(_among_larger(_rounding)),
    "edge": Family(_edge),
    "many": Family(_many),
    "paper": Family(_paper, needs_three=True),
    "grid": Family(_grid),
    "coefficients": Family(_among_larger(doublings.coefficients)),
    "totals": Family(_among_larger(doublings.totals)),
    "coordinates": Family(_among_larger(doublings.coordinates)),
    "lengths": Family(doublings.lengths),
    # Most correct solvers would never finish an instance of this family.
    "vast": Family(_vast, is_default=False),
    SMALL: Family(_small, is_default=False),  # a default run adds these at its end, for quick solvers
    "amounts": Family(_amounts, coins="fixed"),
    CORNERS: Family(None, coins="either", needs_bounds=True),
    COPRIME_CORNERS: Family(None, needs_bounds=True),
    MULTIPLES: Family(None, coins="either", needs_modulo=True),
    COUNTS: Family(None, coins="either"),
}


def default_families(fixed_coins: bool, has_bounds: bool = False, has_modulo: bool = False) -> tuple[str, ...]:
    coins = "either", "fixed" if fixed_coins else "drawn"
    suitable = [name for name, family in FAMILIES.items() if family.is_default and family.coins in coins]
    suitable = [name for name in suitable if has_modulo or not FAMILIES[name].needs_modulo]
    return tuple(name for name in suitable if has_bounds or not FAMILIES[name].needs_bounds)
