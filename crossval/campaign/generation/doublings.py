"""Families that go through every doubling, so that no size is a blind spot. Every instance has a solution.

Doubling j holds the values from 2^j to 2^(j + 1) − 1. A family's turns go through them in order, whatever
the seed. At most one coefficient is small beside n, or n is small, which keeps two nested loops quick.
"""

from math import gcd, isqrt, prod

from crossval.campaign.generation.draw import Draw
from solvers.bounds import length_weight
from solvers.independent import floor_sum
from solvers.instance import Instance, left_side

VALUE_DOUBLINGS = 33
COORDINATE_DOUBLINGS = 18
SHARED_DOUBLINGS = 6
"""Coordinates this small are reached by all three at once."""
LENGTH_DOUBLINGS = 15


def _in_doubling(draw: Draw, doubling: int, top: int | None = None) -> int:
    highest = 2 ** (doubling + 1) - 1
    return draw.random.randint(2**doubling, highest if top is None else min(highest, top))


def _doubling_of_turn(draw: Draw, top: int | None) -> int:
    """The doubling for this turn. The first turns go through all, and later ones take them at random."""
    doublings = VALUE_DOUBLINGS
    if top is not None:
        doublings = max(1, min(VALUE_DOUBLINGS, top.bit_length()))
    if draw.turn < doublings:
        return draw.turn
    return draw.random.randrange(min(5, doublings - 1), doublings)


def coefficients(draw: Draw) -> Instance:
    """Each coefficient is in every doubling up to 2^32."""
    doubling = _doubling_of_turn(draw, draw.max_coefficient)
    coins = [_in_doubling(draw, doubling, draw.max_coefficient) for _ in range(draw.k)]
    n = sum(coin * draw.random.randint(0, draw.multiple(15)) for coin in coins[:3])
    if draw.k <= 3:
        return Instance(*coins, n)
    return draw.shuffled(coins, n)


def totals(draw: Draw) -> Instance:
    """n is in every doubling up to 2^32, with coefficients of unlike sizes."""
    n = _in_doubling(draw, _doubling_of_turn(draw, draw.max_n), draw.max_n or None)
    coins = []
    for _ in range(draw.k - 1):
        near_n = draw.random.randint(n // 2, n)
        halvings = draw.random.randint(1, draw.multiple(7))
        coins.append(max(1, near_n >> halvings))
    # The first two coins each pay less than half, and the last is chosen to divide the rest.
    rest = n - sum(coin * draw.random.randint(0, (n - 1) // (2 * coin)) for coin in coins[:2])
    divisors = [times for times in range(1, draw.multiple(99) + 1) if rest % times == 0]
    coins.append(rest // draw.random.choice(divisors))
    return draw.shuffled(coins, n)


def coordinates(draw: Draw) -> Instance:
    """Each coordinate is in every doubling up to 2^17."""
    step = draw.turn % (SHARED_DOUBLINGS + 3 * (COORDINATE_DOUBLINGS - SHARED_DOUBLINGS))
    if draw.k != 3:  # there are too few turns for every coordinate to reach every doubling, so they share them
        doubling, place = draw.turn % COORDINATE_DOUBLINGS, draw.random.randrange(draw.k)
    elif step < SHARED_DOUBLINGS:
        coins = draw.coefficients(least=16)
        return Instance(*coins, left_side(coins, [_in_doubling(draw, step) for _ in range(3)]))
    else:
        above_shared, place = divmod(step - SHARED_DOUBLINGS, 3)
        doubling = SHARED_DOUBLINGS + above_shared
    return with_far_solution(draw, doubling, place)


def with_far_solution(draw: Draw, doubling: int, place: int) -> Instance:
    """The coordinate at `place` is in this doubling in one solution, and the solutions are few."""
    # One small coin is used `far` times, and each of the others is worth about as much as all of those.
    far, small = _in_doubling(draw, doubling), draw.random.randint(1, 9)
    coins = [draw.random.randint(max(1, far * small // 2), far * small) for _ in range(draw.k)]
    point = [0] * draw.k
    for other in range(min(draw.k, draw.multiple(3))):
        point[other] = draw.random.randint(0, 1)
    coins[place], point[place] = small, far
    return Instance(*coins, left_side(coins, point))


def lengths(draw: Draw) -> Instance:
    """The number of solutions is in every doubling up to 2^14."""
    # Other families have short lists, and the longest take time: once in fifty turns it goes all the way.
    turn = draw.turn % 50
    doubling = turn if turn < LENGTH_DOUBLINGS else draw.random.randrange(5, LENGTH_DOUBLINGS - 4)
    if draw.k != 3:
        wanted = max(1, 2**doubling // length_weight(draw.k))
        return draw.with_solutions(draw.coefficients(draw.small(12), least=2), wanted)
    while True:
        wanted = _in_doubling(draw, doubling)
        coins = draw.coefficients(min(draw.top(), 12 if doubling > 9 else 30))
        common = gcd(*coins)
        # The count is about gcd·(n + (p + q + l)/2)² / (2·p·q·l). Try nine multiples of the gcd from there.
        estimate = isqrt(2 * prod(coins) * wanted // common) - sum(coins) // 2
        first = max(0, estimate // common)
        for multiple in range(first, first + 9):
            instance = Instance(*coins, multiple * common)
            if floor_sum.count(instance).bit_length() == doubling + 1:
                return instance
