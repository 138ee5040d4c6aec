"""Families of solvable instances that cover every "doubling", the range from one power of two to the next.

Doubling j holds the values from 2^j to 2^(j + 1) − 1. A family's first instances go through the doublings in order,
whatever the seed, so no magnitude is left untested. In each instance, n is small or at most one coefficient is small
compared with n. That keeps a solver with two nested loops quick.
"""

from math import gcd, isqrt, prod

from crossval.campaign.generation.draw import Draw
from solvers.bounds import length_weight
from solvers.independent import floor_sum
from solvers.instance import Instance, left_side

VALUE_DOUBLINGS = 33
COORDINATE_DOUBLINGS = 18
SHARED_DOUBLINGS = 6
"""The number of ranges [2^j, 2^(j + 1)) for which a single instance tests the sizes of x, y and z together.

The family `coordinates` builds a solution with a coordinate in [2^j, 2^(j + 1)), for each j. For j = 0 to 5, one
solution has x, y and z all in that range. From j = 6 on, x, y and z take turns to be large.
"""
LENGTH_DOUBLINGS = 15


def _in_doubling(draw: Draw, doubling: int, top: int | None = None) -> int:
    highest = 2 ** (doubling + 1) - 1
    return draw.random.randint(2**doubling, highest if top is None else min(highest, top))


def _doubling_of_turn(draw: Draw, top: int | None) -> int:
    """Return the exponent j such that the family's next value is drawn from [2^j, 2^(j + 1)).

    The family's first instances take j = 0, 1, 2, ... in order, and later instances take j at random. `top` is an
    optional upper bound on 2^j.
    """
    doublings = VALUE_DOUBLINGS
    if top is not None:
        # j = 0 is always allowed, so that there is a range to draw from even if `top` is 0.
        doublings = max(1, min(VALUE_DOUBLINGS, top.bit_length()))
    if draw.turn < doublings:
        return draw.turn
    return draw.random.randrange(min(5, doublings - 1), doublings)


def coefficients(draw: Draw) -> Instance:
    """Draw a solvable instance whose coefficients all lie in one range [2^j, 2^(j + 1)).

    Successive instances of the family take each j from 0 to 32, as far as `--max-coefficient` allows.
    """
    doubling = _doubling_of_turn(draw, draw.max_coefficient)
    coins = [_in_doubling(draw, doubling, draw.max_coefficient) for _ in range(draw.k)]
    n = sum(coin * draw.random.randint(0, draw.multiple(15)) for coin in coins[:3])
    if draw.k <= 3:
        return Instance(*coins, n)
    return draw.shuffled(coins, n)


def totals(draw: Draw) -> Instance:
    """Draw a solvable instance with n in a range [2^j, 2^(j + 1)), and with coefficients of different magnitudes.

    Successive instances of the family take each j from 0 to 32, as far as `--max-n` allows.
    """
    n = _in_doubling(draw, _doubling_of_turn(draw, draw.max_n), draw.max_n or None)
    coins = []
    for _ in range(draw.k - 1):
        near_n = draw.random.randint(n // 2, n)
        halvings = draw.random.randint(1, draw.multiple(7))
        coins.append(max(1, near_n >> halvings))
    # The first two terms are each less than n/2, and the last coefficient is chosen to divide the remainder.
    rest = n - sum(coin * draw.random.randint(0, (n - 1) // (2 * coin)) for coin in coins[:2])
    divisors = [times for times in range(1, draw.multiple(99) + 1) if rest % times == 0]
    coins.append(rest // draw.random.choice(divisors))
    return draw.shuffled(coins, n)


def coordinates(draw: Draw) -> Instance:
    """Draw an instance that has a solution with a coordinate in a range [2^j, 2^(j + 1)).

    Successive instances of the family take each j from 0 to 17. With three variables, every coordinate gets every j.
    """
    step = draw.turn % (SHARED_DOUBLINGS + 3 * (COORDINATE_DOUBLINGS - SHARED_DOUBLINGS))
    # A run has too few instances to give every coordinate every doubling, so the coordinate is chosen at random.
    if draw.k != 3:
        doubling, place = draw.turn % COORDINATE_DOUBLINGS, draw.random.randrange(draw.k)
    elif step < SHARED_DOUBLINGS:
        coins = draw.coefficients(least=16)
        return Instance(*coins, left_side(coins, [_in_doubling(draw, step) for _ in range(3)]))
    else:
        above_shared, place = divmod(step - SHARED_DOUBLINGS, 3)
        doubling = SHARED_DOUBLINGS + above_shared
    return with_far_solution(draw, doubling, place)


def with_far_solution(draw: Draw, doubling: int, place: int) -> Instance:
    """Draw an instance with few solutions, one of which has a large coordinate at the index `place`.

    That coordinate is at least 2^`doubling` and less than 2^(`doubling` + 1).
    """
    # One small coefficient is used `far` times, and each other coefficient is about as large as that whole term.
    far, small = _in_doubling(draw, doubling), draw.random.randint(1, 9)
    coins = [draw.random.randint(max(1, far * small // 2), far * small) for _ in range(draw.k)]
    point = [0] * draw.k
    for other in range(min(draw.k, draw.multiple(3))):
        point[other] = draw.random.randint(0, 1)
    coins[place], point[place] = small, far
    return Instance(*coins, left_side(coins, point))


def lengths(draw: Draw) -> Instance:
    """Draw an instance whose number of solutions lies in a range [2^j, 2^(j + 1)).

    Successive instances of the family take each j from 0 to 14. The range is met exactly with three variables. With
    other numbers of variables, it is only a guide.
    """
    # Long lists take time, so only the first 15 of every 50 instances go through all the doublings. The others skip the
    # longest lists, and also the shortest, which other families provide.
    turn = draw.turn % 50
    doubling = turn if turn < LENGTH_DOUBLINGS else draw.random.randrange(5, LENGTH_DOUBLINGS - 4)
    if draw.k != 3:
        # With more than sixteen variables, each solution is long, so fewer solutions are wanted.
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
