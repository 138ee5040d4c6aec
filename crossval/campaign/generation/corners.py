"""The families `corners` and `coprime-corners`: the user's own bounds, where tables end and sums overflow."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd, isqrt

from crossval.assumptions import adjusted, first_unmet, in_assumed_order, orders_among
from crossval.campaign.generation.draw import Draw, within_reach
from crossval.campaign.generation.growing_counts import least_above
from solvers.counting import count
from solvers.instance import InputError, Instance

SMALL_AMOUNTS = (2, 1, 0)
"""They go with a coefficient at its bound, which then overflows a sum although the table is short."""
WIDEST_SPREAD = 30
CERTIFIED_BITS = 80
"""In k > 3 variables, a count for coins of this many bits, divided by k − 3, is still in the range of cone-sum."""


def _arrangements(values: Sequence[int], k: int) -> Iterator[tuple[int, ...]]:
    """Lists of k of these values: all of them, or beyond three variables those in which one place differs."""
    if k <= 3:
        yield from product(values, repeat=k)
        return
    for usual, other, place in product(values, values, (0, k // 2, k - 1)):
        yield (usual,) * place + (other,) + (usual,) * (k - place - 1)
    for first in range(len(values)):
        yield tuple(values[(first + place) % len(values)] for place in range(k))


def _at_count(coins: Sequence[int], most: int) -> list[Instance]:
    """The instances with these coins on either side of the n at which the count passes `most`."""
    common = gcd(*coins)
    try:
        above = least_above(lambda multiple: count(Instance(*coins, multiple * common)), most)
    except InputError:  # no method counts that far
        return []
    return [Instance(*coins, max(0, multiple) * common) for multiple in (above, above - 1, above - 2)]


def _with_exact_count(solutions: int, k: int) -> Instance:
    """x + y = n has n + 1 solutions, and the other coins are too large to add any."""
    return Instance(1, 1, *[solutions] * (k - 2), solutions - 1)


def _at_n(n: int, k: int) -> Iterator[Instance]:
    """With a coin that is n itself, and with small coins that cannot make n."""
    if n == 0:
        return
    for coins in _arrangements([1, n], k):
        yield Instance(*coins, n)
    step = next(number for number in range(2, n + 2) if n % number)
    yield Instance(*[step] * k, n)
    yield Instance(*range(step, step * (k + 1), step), n)  # for a solver that assumes distinct coins


def _candidates(draw: Draw, least_coins: Sequence[int], modulo: int | None) -> Iterator[Instance]:
    """The corners before the assumptions are applied, those at the largest sizes first."""
    if draw.max_count is not None:
        yield from _at_count(least_coins, draw.max_count)
    if modulo is not None and (draw.max_n is not None or draw.max_count is not None):
        yield from _at_count(least_coins, modulo - 1)  # a missing reduction shows only just past the modulus

    top = draw.max_coefficient
    amounts = [] if draw.max_n is None else [draw.max_n, max(0, draw.max_n - 1)]
    if top is not None:
        amounts += [within_reach([1] * draw.k, n) for n in SMALL_AMOUNTS]
    for n in amounts:
        values = [1, n + 1] if top is None else sorted({1, min(n + 1, top), top})
        for coins in [draw.coins] if draw.coins else _arrangements(values, draw.k):
            yield Instance(*coins, n)
    if top is not None:
        yield Instance(*[top] * draw.k, top)
    if draw.max_n is not None and not draw.coins:
        yield from _at_n(draw.max_n, draw.k)
        for solutions in filter(None, (draw.max_count, modulo)):
            yield _with_exact_count(solutions, draw.k)


def _under_assumptions(corner: Instance, draw: Draw, assume: Sequence[str]) -> Instance | None:
    """The corner itself, or an instance next to it that meets the assumptions within the bounds.

    Adjusting only raises coefficients. So it starts with those at the bound, and spreads them downwards for room.
    """
    conditions = [name for name in assume if name not in orders_among(assume)]
    at_bound = [place for place in range(corner.k) if corner[place] == draw.max_coefficient]
    places = at_bound + [place for place in range(corner.k) if place not in at_bound]
    for spread in range(WIDEST_SPREAD if at_bound and conditions else 1):
        lowered = [corner[place] for place in places]
        for rank in range(len(at_bound)):
            lowered[rank] = max(1, lowered[rank] - rank * spread)
        *mended, n = adjusted(conditions, Instance(*lowered, corner.n))
        coins = [coin for _, coin in sorted(zip(places, mended, strict=True))]
        instance = in_assumed_order(assume, Instance(*coins, n))
        if draw.admits(instance) and first_unmet(assume, instance) is None:
            return instance
    return None


def corners(draw: Draw, assume: Sequence[str], least_coins: Sequence[int], modulo: int | None) -> list[Instance]:
    """n at and just below its bound, with each coefficient at 1, at and just above n, and at its bound.

    >>> from random import Random
    >>> found = corners(Draw(Random(), 0, None, 100, k=2), ["ascending"], (1, 1), None)
    >>> [corner.coefficients for corner in found if corner.n == 100]
    [(1, 1), (1, 101), (101, 101), (1, 100), (100, 100), (3, 3), (3, 6)]
    """
    candidates = dict.fromkeys(_candidates(draw, least_coins, modulo))
    found = dict.fromkeys(_under_assumptions(corner, draw, assume) for corner in candidates)
    return [instance for instance in found if instance is not None]


def _largest_neighbours(top: int, k: int, assume: Sequence[str]) -> Iterator[tuple[int, ...]]:
    """Coins next to each other, which leave the largest amounts unpaid: of two values, and all different.

    Adjusting only raises coefficients, so they are moved down until they meet the assumptions and stay within `top`.
    """
    for below_top in ([1] * (k - 1) + [0], range(k - 1, -1, -1)):
        for largest in range(top, max(below_top[0] + 1, top - WIDEST_SPREAD * k), -1):
            coins = adjusted(assume, Instance(*(largest - step for step in below_top), largest)).coefficients
            if max(coins) <= top:
                yield coins
                break


def _about_frobenius(coins: Sequence[int]) -> list[int]:
    """The last amount in a gap, and the next in its residue class; then its neighbour, and the product.

    m coins pay between m·least and m·largest, which leaves a gap below (m + 1)·least while m is small. For coins
    next to each other the last gap ends at the Frobenius number, and the second amount is the largest entry of a
    table of residues. Beyond three variables the others are left out: they have too many solutions to certify.

    >>> _about_frobenius([49_999, 50_000])
    [2499850001, 2499900000, 2499850002, 2499949999, 2499950000]
    """
    least, largest = min(coins), max(coins)
    unpaid = ((least - 2) // (largest - least) + 1) * least - 1
    others = [unpaid + 1, least * largest - 1, least * largest] if len(coins) <= 3 else []
    return [unpaid, unpaid + least, *others]


def coprime_corners(draw: Draw, assume: Sequence[str]) -> list[Instance]:
    """Coprime coins at their bound, and with their product at the bound on n; n is about their Frobenius number.

    Without a bound on n, an amount is left out if nested loops over more than three variables would never reach it.
    """
    tops = [] if draw.max_coefficient is None else [draw.max_coefficient]
    if draw.max_n is not None:
        tops.append(min([isqrt(draw.max_n), *tops]))
    if draw.k > 3:
        tops = [min(top, 2 ** (CERTIFIED_BITS // (draw.k - 3))) for top in tops]
    found = []
    for top in dict.fromkeys(tops):
        for coins in _largest_neighbours(top, draw.k, assume):
            amounts = [n for n in _about_frobenius(coins) if draw.max_n is not None or within_reach(coins, n) == n]
            found += [Instance(*coins, n) for n in amounts]
    return [each for each in dict.fromkeys(found) if draw.admits(each) and first_unmet(assume, each) is None]
