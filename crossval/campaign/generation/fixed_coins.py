"""The family `amounts`: the coins are fixed, and only n is drawn."""

from functools import cache

from crossval.campaign.generation.draw import CHOICES, Draw
from solvers.bounds import points_within
from solvers.instance import Instance


@cache
def _usual_top(coins: tuple[int, ...]) -> int:
    """As large an n as nested loops are soon done with, and at least a few times the largest coin."""
    looped_over = sorted(coins)[1:]
    n = 1
    while points_within(looped_over, n) <= CHOICES:
        n += 1 + n // 8
    return max(n, 3 * max(coins))


def amounts(draw: Draw) -> Instance:
    """In turn: the next n from 0 up; an n of any size; and one at or next to a sum of a few coins."""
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
