"""Families that climb by doublings, so that no size is a blind spot. Every instance has a solution.

Rung j holds the values from 2^j to 2^(j + 1) − 1. A family's turns go through its rungs in order, whatever
the seed. At most one coefficient is small beside n, or n is small, which keeps two nested loops quick.
"""

from math import gcd, isqrt, prod

from crossval.campaign.generation.draw import Draw
from solvers.bounds import length_weight
from solvers.independent import floor_sum
from solvers.instance import Instance, left_side

VALUE_RUNGS = 33
COORDINATE_RUNGS = 18
SHARED_RUNGS = 6
"""Coordinates this small are reached by all three at once."""
LENGTH_RUNGS = 15


def _on_rung(draw: Draw, rung: int, top: int | None = None) -> int:
    highest = 2 ** (rung + 1) - 1
    return draw.random.randint(2**rung, highest if top is None else min(highest, top))


def _rung(draw: Draw, top: int | None) -> int:
    """The rung for this turn. The first turns climb the whole ladder, and later ones take rungs at random."""
    rungs = VALUE_RUNGS
    if top is not None:
        rungs = max(1, min(VALUE_RUNGS, top.bit_length()))
    if draw.turn < rungs:
        return draw.turn
    return draw.random.randrange(min(5, rungs - 1), rungs)


def coefficients(draw: Draw) -> Instance:
    """Each coefficient is on every rung up to 2^32."""
    rung = _rung(draw, draw.max_coefficient)
    coins = [_on_rung(draw, rung, draw.max_coefficient) for _ in range(draw.k)]
    n = sum(coin * draw.random.randint(0, draw.multiple(15)) for coin in coins[:3])
    if draw.k <= 3:
        return Instance(*coins, n)
    return draw.shuffled(coins, n)


def totals(draw: Draw) -> Instance:
    """n is on every rung up to 2^32, with coefficients of unlike sizes."""
    n = _on_rung(draw, _rung(draw, draw.max_n), draw.max_n or None)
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
    """Each coordinate is on every rung up to 2^17."""
    step = draw.turn % (SHARED_RUNGS + 3 * (COORDINATE_RUNGS - SHARED_RUNGS))
    if draw.k != 3:  # there are too few turns for every coordinate to climb, so they share one ladder
        rung, place = draw.turn % COORDINATE_RUNGS, draw.random.randrange(draw.k)
    elif step < SHARED_RUNGS:
        coins = draw.coefficients(least=16)
        return Instance(*coins, left_side(coins, [_on_rung(draw, step) for _ in range(3)]))
    else:
        above_shared, place = divmod(step - SHARED_RUNGS, 3)
        rung = SHARED_RUNGS + above_shared
    return with_far_solution(draw, rung, place)


def with_far_solution(draw: Draw, rung: int, place: int) -> Instance:
    """The coordinate at `place` is on this rung in one solution, and the solutions are few."""
    # One small coin is used `far` times, and each of the others is worth about as much as all of those.
    far, small = _on_rung(draw, rung), draw.random.randint(1, 9)
    coins = [draw.random.randint(max(1, far * small // 2), far * small) for _ in range(draw.k)]
    point = [0] * draw.k
    for other in range(min(draw.k, draw.multiple(3))):
        point[other] = draw.random.randint(0, 1)
    coins[place], point[place] = small, far
    return Instance(*coins, left_side(coins, point))


def lengths(draw: Draw) -> Instance:
    """The number of solutions is on every rung up to 2^14."""
    # Other families have short lists, and the longest take time: one climb in fifty turns goes all the way.
    turn = draw.turn % 50
    rung = turn if turn < LENGTH_RUNGS else draw.random.randrange(5, LENGTH_RUNGS - 4)
    if draw.k != 3:
        wanted = max(1, 2**rung // length_weight(draw.k))
        return draw.with_solutions(draw.coefficients(draw.small(12), least=2), wanted)
    while True:
        wanted = _on_rung(draw, rung)
        coins = draw.coefficients(min(draw.top(), 12 if rung > 9 else 30))
        common = gcd(*coins)
        # The count is about gcd·(n + (p + q + l)/2)² / (2·p·q·l). Try nine multiples of the gcd from there.
        estimate = isqrt(2 * prod(coins) * wanted // common) - sum(coins) // 2
        first = max(0, estimate // common)
        for multiple in range(first, first + 9):
            instance = Instance(*coins, multiple * common)
            if floor_sum.count(instance).bit_length() == rung + 1:
                return instance
