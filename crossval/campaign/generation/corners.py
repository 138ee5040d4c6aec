"""The families `corners` and `coprime-corners`: instances at the user's bounds, where arrays end and sums overflow."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd, isqrt

from crossval.assumptions import adjusted, first_unmet, in_assumed_order, orders_among
from crossval.campaign.generation.draw import Draw, within_reach
from crossval.campaign.generation.growing_counts import least_above
from solvers.counting import count
from solvers.instance import InputError, Instance

SMALL_AMOUNTS = (2, 1, 0)
"""The small values of n that are tested together with the largest coefficients that the user allows.

A solver that fills a table up to n is quick on such an instance. But its arithmetic can still overflow when it adds a
large coefficient.
"""
WIDEST_SPREAD = 30
CERTIFIED_BITS = 80
"""The number of bits from which the largest coefficient in the family `coprime-corners` is computed.

With k > 3 variables, a coefficient is at most 2^(`CERTIFIED_BITS` // (k − 3)), which is 2^40 for k = 5. Up to that
size, the built-in solver `cone-sum` can still confirm the number of solutions.
"""


def _arrangements(values: Sequence[int], k: int) -> Iterator[tuple[int, ...]]:
    """Yield tuples of `k` coefficients chosen from `values`, possibly with repeats.

    For k ≤ 3, every such tuple is yielded. For larger k there would be too many, so only two kinds are yielded: tuples
    that are constant except at the first, middle or last position, and tuples that cycle through `values`.
    """
    if k <= 3:
        yield from product(values, repeat=k)
        return
    for usual, other, place in product(values, values, (0, k // 2, k - 1)):
        yield (usual,) * place + (other,) + (usual,) * (k - place - 1)
    for first in range(len(values)):
        yield tuple(values[(first + place) % len(values)] for place in range(k))


def _at_count(coins: Sequence[int], most: int) -> list[Instance]:
    """Return three instances with the coefficients `coins` whose number of solutions is close to `most`.

    A search finds the n at which the number of solutions first exceeds `most`. The instances have the right-hand sides
    n, n − g and n − 2·g (but at least 0), where g is the gcd of `coins`. The list is empty if no method can count that
    far.
    """
    common = gcd(*coins)
    try:
        above = least_above(lambda multiple: count(Instance(*coins, multiple * common)), most)
    except InputError:  # no method counts that far
        return []
    return [Instance(*coins, max(0, multiple) * common) for multiple in (above, above - 1, above - 2)]


def _with_exact_count(solutions: int, k: int) -> Instance:
    """Return an instance in `k` variables that has exactly `solutions` solutions.

    The first two coefficients are 1, and x + y = n has n + 1 solutions. The other coefficients exceed n, so they add no
    solution.
    """
    return Instance(1, 1, *[solutions] * (k - 2), solutions - 1)


def _at_n(n: int, k: int) -> Iterator[Instance]:
    """Yield extreme instances in `k` variables with the right-hand side `n`. Yield nothing for n = 0.

    First come instances in which every coefficient is 1 or n, and then two unsolvable instances. For n = 10 and k = 3,
    the unsolvable ones have the coefficients (3, 3, 3) and (3, 6, 9), because 3 is the smallest number that does not
    divide 10.
    """
    if n == 0:
        return
    for coins in _arrangements([1, n], k):
        yield Instance(*coins, n)
    step = next(number for number in range(2, n + 2) if n % number)
    yield Instance(*[step] * k, n)
    yield Instance(*range(step, step * (k + 1), step), n)  # for a solver that assumes distinct coins


def _candidates(draw: Draw, least_coins: Sequence[int], modulo: int | None) -> Iterator[Instance]:
    """Yield instances at the user's bounds, such as n = `--max-n`. They may still violate the solver's assumptions.

    The order is roughly from large to small. In some instances, the number of solutions is close to the user's bound on
    it, or close to the modulus `modulo`. `least_coins`, the smallest coefficients that the run allows, are used to
    build the instances with such counts.
    """
    if draw.max_count is not None:
        yield from _at_count(least_coins, draw.max_count)
    if modulo is not None and (draw.max_n is not None or draw.max_count is not None):
        # A solver that forgets to reduce its count is wrong only once the count reaches the modulus.
        yield from _at_count(least_coins, modulo - 1)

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
    """Return the instance `corner`, adjusted if necessary to meet the assumptions `assume` within the user's bounds.

    Return None if that fails. Adjusting raises coefficients: for "distinct", (9, 9, 9) becomes (9, 10, 11), which would
    exceed `--max-coefficient 9`. The function therefore lowers the coefficients at that bound first, by more on each
    attempt, until the adjusted instance fits.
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
    """Return instances that lie at the user's bounds and meet the solver's assumptions `assume`.

    For example, n is at its upper bound, and each coefficient is 1, n, n + 1 or the largest allowed value. The list
    also has instances whose number of solutions is close to `--max-count` or to the modulus `modulo`. Those instances
    are built from `least_coins`, the smallest coefficients that the run allows.

    >>> from random import Random
    >>> found = corners(Draw(max_n=100, random=Random(), turn=0, k=2), ["ascending"], (1, 1), None)
    >>> [corner.coefficients for corner in found if corner.n == 100]
    [(1, 1), (1, 101), (101, 101), (1, 100), (100, 100), (3, 3), (3, 6)]
    """
    candidates = dict.fromkeys(_candidates(draw, least_coins, modulo))
    found = dict.fromkeys(_under_assumptions(corner, draw, assume) for corner in candidates)
    return [instance for instance in found if instance is not None]


def _largest_neighbours(top: int, k: int, assume: Sequence[str]) -> Iterator[tuple[int, ...]]:
    """Yield up to two tuples of `k` nearly equal coefficients that are as large as possible, but at most `top`.

    For k = 3 and top = 100, the tuples are (99, 99, 100) and (98, 99, 100). Such coefficients have the largest
    Frobenius numbers. Each tuple is adjusted to meet the assumptions `assume`. If that raises a coefficient above
    `top`, the function tries again with smaller values.
    """
    for below_top in ([1] * (k - 1) + [0], range(k - 1, -1, -1)):
        for largest in range(top, max(below_top[0] + 1, top - WIDEST_SPREAD * k), -1):
            coins = adjusted(assume, Instance(*(largest - step for step in below_top), largest)).coefficients
            if max(coins) <= top:
                yield coins
                break


def _about_frobenius(coins: Sequence[int]) -> list[int]:
    """Return values of n near the Frobenius number (the largest unsolvable n) of the nearly equal coefficients `coins`.

    For consecutive coefficients, the first value is the Frobenius number itself. With two or three coefficients, the
    list ends with P − 1 and P, where P is the smallest coefficient times the largest.

    >>> _about_frobenius([49_999, 50_000])
    [2499850001, 2499900000, 2499850002, 2499949999, 2499950000]
    """
    least, largest = min(coins), max(coins)
    # A sum of m coins lies in [m·least, m·largest]. `unpaid` is the largest integer outside all these intervals.
    unpaid = ((least - 2) // (largest - least) + 1) * least - 1
    # With more than three coins, these values have too many solutions to certify.
    others = [unpaid + 1, least * largest - 1, least * largest] if len(coins) <= 3 else []
    return [unpaid, unpaid + least, *others]


def coprime_corners(draw: Draw, assume: Sequence[str]) -> list[Instance]:
    """Return instances with large coprime coefficients and n near their Frobenius number (the largest unsolvable n).

    The coefficients are as large as the user's bounds allow. They are close to the bound on coefficients, or close to
    the square root of the bound on n.
    """
    tops = [] if draw.max_coefficient is None else [draw.max_coefficient]
    if draw.max_n is not None:
        tops.append(min([isqrt(draw.max_n), *tops]))
    if draw.k > 3:
        tops = [min(top, 2 ** (CERTIFIED_BITS // (draw.k - 3))) for top in tops]
    found = []
    for top in dict.fromkeys(tops):
        for coins in _largest_neighbours(top, draw.k, assume):
            # If the user set no bound on n, leave out an instance with more than three variables on which nested loops
            # would take too long.
            amounts = [n for n in _about_frobenius(coins) if draw.max_n is not None or within_reach(coins, n) == n]
            found += [Instance(*coins, n) for n in amounts]
    return [each for each in dict.fromkeys(found) if draw.admits(each) and first_unmet(assume, each) is None]
