"""Families that climb by doublings, so that no size is a blind spot. Every instance has a solution.

Rung j holds the values from 2^j to 2^(j + 1) − 1. A family's turns go through its rungs in order, whatever
the seed. At most one coefficient is small beside n, or n is small, which keeps two nested loops quick.
"""

from math import gcd, isqrt

from crossval.campaign.draw import Draw
from solvers.independent import floor_sum
from solvers.instance import Instance

__all__ = ["coefficients", "coordinates", "lengths", "totals"]

VALUE_RUNGS = 33
COORDINATE_RUNGS = 18
SHARED_RUNGS = 6
"""Coordinates this small are reached by all three at once."""
LENGTH_RUNGS = 15


def _on_rung(draw: Draw, rung: int, top: int | None = None) -> int:
    highest = 2 ** (rung + 1) - 1
    return draw.random.randint(2**rung, highest if top is None else min(highest, top))


def _rung(draw: Draw, top: int | None) -> int:
    """The first turns climb the whole ladder, and later ones take rungs at random."""
    rungs = VALUE_RUNGS if top is None else max(1, min(VALUE_RUNGS, top.bit_length()))
    return draw.turn if draw.turn < rungs else draw.random.randrange(min(5, rungs - 1), rungs)


def _through(c: list[int], t: list[int]) -> Instance:
    return Instance(*c, sum(a * b for a, b in zip(c, t, strict=True)))


def coefficients(draw: Draw) -> Instance:
    """each coefficient on every rung up to 2^32"""
    rung = _rung(draw, draw.max_coefficient)
    c = [_on_rung(draw, rung, draw.max_coefficient) for _ in range(draw.k)]
    t = [draw.random.randint(0, draw.multiple(15)) if i < 3 else 0 for i in range(draw.k)]
    return _through(c, t) if draw.k <= 3 else draw.shuffled(c, _through(c, t).n)


def totals(draw: Draw) -> Instance:
    """n on every rung up to 2^32, with coefficients of unlike sizes"""
    n = _on_rung(draw, _rung(draw, draw.max_n), draw.max_n or None)
    c = [max(1, draw.random.randint(n // 2, n) >> draw.random.randint(1, draw.multiple(7))) for _ in range(draw.k - 1)]
    rest = n - sum(a * draw.random.randint(0, (n - 1) // (2 * a)) for a in c[:2])
    times = draw.random.choice([t for t in range(1, 1 + draw.multiple(99)) if rest % t == 0])
    return draw.shuffled([*c, rest // times], n)


def coordinates(draw: Draw) -> Instance:
    """each coordinate on every rung up to 2^17"""
    step = draw.turn % (SHARED_RUNGS + 3 * (COORDINATE_RUNGS - SHARED_RUNGS))
    if step < SHARED_RUNGS and draw.k == 3:
        return _through(draw.coefficients(least=16), [_on_rung(draw, step) for _ in range(3)])
    rung, place = divmod(step - SHARED_RUNGS, 3)
    if draw.k != 3:  # there are too few turns for every coordinate to climb, so they share one ladder
        rung, place = draw.turn % COORDINATE_RUNGS - SHARED_RUNGS, draw.random.randrange(draw.k)
    far, small = _on_rung(draw, SHARED_RUNGS + rung), draw.random.randint(1, 9)
    c = [draw.random.randint(max(1, far * small // 2), far * small) for _ in range(draw.k)]
    t = [draw.random.randint(0, 1) if i < draw.multiple(3) else 0 for i in range(draw.k)]
    c[place], t[place] = small, far
    return _through(c, t)


def lengths(draw: Draw) -> Instance:
    """the number of solutions on every rung up to 2^14"""
    # Other families have short lists, and the longest take time: one climb in fifty turns goes all the way.
    turn = draw.turn % 50
    rung = turn if turn < LENGTH_RUNGS else draw.random.randrange(5, LENGTH_RUNGS - 4)
    if draw.k != 3:
        return draw.with_solutions(draw.coefficients(min(draw.top(), 12), least=2), 2**rung)
    while True:
        wanted = _on_rung(draw, rung)
        p, q, l = c = draw.coefficients(min(draw.top(), 12 if rung > 9 else 30))
        g = gcd(*c)
        middle = (isqrt(2 * p * q * l * wanted // g) - sum(c) // 2) // g
        for n in range(max(0, middle) * g, max(0, middle) * g + 9 * g, g):
            if floor_sum.count(Instance(p, q, l, n)).bit_length() == rung + 1:
                return Instance(p, q, l, n)
