"""The assumptions that a solver may make about its instances, which are the values of `--assume`.

Each assumption is one entry of `ASSUMPTIONS`. The help text, the random draws, the search for smaller failing
instances, the suggested `--assume` flags and the tests are all derived from `ASSUMPTIONS`.
"""

import contextlib
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from math import gcd, inf, lcm, prod
from typing import NamedTuple

from solvers.counting import SEARCH_BUDGET, count
from solvers.instance import VARIABLES, InputError, Instance
from solvers.interface import OutOfRange

MOST_BITS = 100_000
"""The size limit of the bitset that tests whether some coefficient is a sum of the others (`--assume minimal`).

Bit t says whether t is such a sum, so the bitset is as long as the largest coefficient. For a larger coefficient, it is
quicker to solve one equation per coefficient.
"""
MANY_COINS = 20
"""The largest number of coefficients for which an equation still counts as short under `--assume minimal`.

A bitset tests whether some coefficient is a sum of the others. The alternative is to solve one equation per
coefficient, which is slow for a long equation. A long equation may therefore use a larger bitset, of up to
`MOST_BITS_FOR_MANY` bits.
"""
# Above this limit, the test solves one equation per coefficient instead. It starts with the largest coefficient, whose
# equation is usually too hard to solve, and that ends the test at once.
MOST_BITS_FOR_MANY = 30_000_000
"""The maximum size, in bits, of the bitset that tests `--assume minimal` on an equation with many coefficients.

"Many" means more than `MANY_COINS`. The bitset tests whether some coefficient is a sum of the others. It needs one bit
for each number up to the largest coefficient.
"""


class Assumption(NamedTuple):
    words: str
    """The clause that describes the assumption in messages, after "it assumes that", such as "n is positive"."""
    holds: Callable[[Instance], bool]
    """The predicate that returns whether an instance meets the assumption."""
    adjust: Callable[[Instance], Instance]
    """The function that turns an instance that violates the assumption into a nearby instance that meets it."""
    hint_rank: int
    """The assumption's priority when crossval looks for an `--assume` flag that explains a solver's failures.

    The lowest rank is tried first. An assumption that excludes few instances has a low rank.
    """
    is_order: bool = False
    """Whether the assumption only concerns the order of the coefficients, as "ascending" does.

    `adjust` then only sorts the coefficients. The equation stays the same, so a random instance is sorted and never
    discarded.
    """


def count_or_none(instance: Instance) -> int | None:
    """Return the number of solutions, or None if the instance is out of the range of every counting method."""
    try:
        return count(instance)
    except InputError:
        return None


def _ascending(instance: Instance) -> bool:
    return list(instance.coefficients) == sorted(instance.coefficients)


def _descending(instance: Instance) -> bool:
    return list(instance.coefficients) == sorted(instance.coefficients, reverse=True)


def _sorted(instance: Instance, reverse: bool = False) -> Instance:
    return Instance(*sorted(instance.coefficients, reverse=reverse), instance.n)


def _distinct(instance: Instance) -> bool:
    return len(set(instance.coefficients)) == instance.k


def _made_distinct(instance: Instance) -> Instance:
    kept: dict[int, None] = {}  # an ordered set
    for value in instance.coefficients:
        while value in kept:
            value += 1
        kept[value] = None
    return Instance(*kept, instance.n)


def _coprime(instance: Instance) -> bool:
    return gcd(*instance.coefficients) == 1


def _made_coprime(instance: Instance) -> Instance:
    *others, last = instance.coefficients
    while gcd(last, *others) > 1:
        last += 1
    return Instance(*others, last, instance.n)


def _pairwise_coprime(instance: Instance) -> bool:
    return lcm(*instance.coefficients) == prod(instance.coefficients)


def moved_until_coprime(values: Sequence[int], step: int) -> list[int]:
    """Return pairwise coprime numbers, by adding `step` to each of `values` until it is coprime to the earlier results.

    >>> moved_until_coprime([6, 9, 20], 1), moved_until_coprime([6, 9, 20], -1)
    ([6, 11, 23], [6, 7, 19])
    """
    kept, product = [], 1
    for value in values:
        while gcd(value, product) > 1:
            value += step
        kept.append(value)
        product *= value
    return kept


def _made_pairwise_coprime(instance: Instance) -> Instance:
    return Instance(*moved_until_coprime(instance.coefficients, 1), instance.n)


def _is_a_sum(value: int, coins: Sequence[int]) -> bool:
    """Return whether `value` is a sum of `coins`, each of which may be used any number of times.

    `coins` must be in ascending order and smaller than `value`. If the numbers are too large for any of crossval's
    methods to decide, the result is True.
    """
    usable = [coin for coin in coins if coin + coins[0] <= value]
    if any(value % coin == 0 for coin in usable):
        return True
    if len(usable) > 3:  # finding one solution is much quicker than counting all of them
        from solvers.independent import lattice

        with contextlib.suppress(OutOfRange):
            return next(lattice.runs(Instance(*usable, value), SEARCH_BUDGET), None) is not None
    return len(usable) > 1 and count_or_none(Instance(*usable, value)) != 0


def _has_short_sum(coins: Sequence[int]) -> bool:
    """Return whether some coin equals a sum of at most two other coins plus a multiple of the smallest coin.

    `coins` are coefficients, which must be distinct and in ascending order. For example, 47 = 13 + 14 + 2·10.

    >>> _has_short_sum([10, 13, 14, 47]), _has_short_sum([10, 13, 14, 39])
    (True, False)
    """
    least, *others = coins
    by_residue = {coin % least: coin for coin in coins}
    if len(by_residue) < len(coins):
        return True
    for value in reversed(others):
        for rest in (value - coin for coin in others[: bisect_right(others, value // 2)]):
            if by_residue.get(rest % least, inf) <= rest:
                return True
    return False


@lru_cache(maxsize=256)
def _are_minimal(coins: tuple[int, ...]) -> bool:
    """Return whether no element of `coins` is a sum of the other elements, with repetition allowed.

    For example, (3, 5, 7) gives True, and (3, 5, 11) gives False because 11 = 3 + 3 + 5. `coins` must be in ascending
    order. If the numbers are too large for any of crossval's methods to decide, the result is False.
    """
    if len(set(coins)) < len(coins):
        return False
    if coins[-1] < 2 * coins[0]:
        return True
    if _has_short_sum(coins):
        return False
    # `_has_short_sum` has then covered every possible sum
    if coins[-1] < 3 * coins[1]:
        return True
    has_many = len(coins) > MANY_COINS
    if coins[-1] > (MOST_BITS_FOR_MANY if has_many else MOST_BITS):
        places = sorted(range(len(coins)), reverse=has_many)
        return not any(_is_a_sum(coins[place], coins[:place]) for place in places)
    # Bit t of `paid` says whether t is a sum of the coins seen so far.
    paid, mask = 1, (2 << coins[-1]) - 1
    for coin in coins:
        if paid >> coin & 1:
            return False
        for doubling in range((coins[-1] // coin).bit_length()):
            paid |= (paid << (coin << doubling)) & mask
    return True


def _minimal(instance: Instance) -> bool:
    return _are_minimal(tuple(sorted(instance.coefficients)))


def _made_minimal(instance: Instance) -> Instance:
    """Return a nearby instance in which no coefficient is a sum of the other coefficients.

    The function raises coefficients until none is such a sum, and keeps the smallest coefficient small if it can.

    >>> _made_minimal(Instance(1, 1, 1, 9)), _made_minimal(Instance(100, 5, 10, 9))
    (Instance(p=3, q=4, l=5, n=9), Instance(p=102, q=5, l=51, n=9))
    """
    coins = list(instance.coefficients)
    first, *others = sorted(range(instance.k), key=lambda place: coins[place])
    half = max(coins) // 2 + 1
    # Pairwise coprime coins may be adjusted again afterwards to keep them coprime. That spoils their residues, but they
    # stay above half of the largest coin. So the smallest coin is raised into that range too.
    must_rise = instance.k > 3 and _pairwise_coprime(instance)
    least = coins[first] = max(coins[first], instance.k, half if must_rise else 0)
    # The other coins are raised until two conditions hold. First, each exceeds half of the largest, so a sum of two of
    # them is too large to be a coin. Second, their residues modulo the smallest coin are distinct and nonzero, so
    # adding copies of the smallest coin never produces another coin.
    floor, taken = max(least, half), {0}
    for place in others:
        coins[place] = max(coins[place], floor)
        while coins[place] % least in taken:
            coins[place] += 1
        taken.add(coins[place] % least)
        floor = coins[place]  # the next coin need not try the same taken residues again
    return Instance(*coins, instance.n)


def _positive(instance: Instance) -> bool:
    return instance.n > 0


def _made_positive(instance: Instance) -> Instance:
    return Instance(*instance.coefficients, min(instance.coefficients))


def _solvable(instance: Instance) -> bool:
    """Return whether `instance` is known to have a solution.

    The result is False if the instance is too large for crossval to decide. A solver with `--assume solvable` is
    therefore not given such an instance.
    """
    is_a_multiple = any(instance.n % coefficient == 0 for coefficient in instance.coefficients)
    return is_a_multiple or bool(count_or_none(instance))


def has_at_most(max_count: int | None, instance: Instance) -> bool:
    """Return whether `instance` has at most `max_count` solutions, which is the bound set by `--max-count`.

    The result is True if `max_count` is None. Otherwise it is False if no counting method can handle the instance.
    """
    if max_count is None:
        return True
    solutions = count_or_none(instance)
    return solutions is not None and solutions <= max_count


def _made_solvable(instance: Instance) -> Instance:
    return Instance(*instance.coefficients, instance.n - instance.n % min(instance.coefficients))


# An instance is adjusted in this order, so those that change n come after those that change the coefficients.
ASSUMPTIONS = {
    "ascending": Assumption("the coefficients ascend", _ascending, _sorted, hint_rank=5, is_order=True),
    "descending": Assumption(
        "the coefficients descend", _descending, partial(_sorted, reverse=True), hint_rank=6, is_order=True
    ),
    "distinct": Assumption("the coefficients are distinct", _distinct, _made_distinct, hint_rank=4),
    "coprime": Assumption("the coefficients have gcd 1", _coprime, _made_coprime, hint_rank=3),
    "pairwise-coprime": Assumption(
        "the coefficients are pairwise coprime", _pairwise_coprime, _made_pairwise_coprime, hint_rank=7
    ),
    "minimal": Assumption("no coefficient is a sum of the others", _minimal, _made_minimal, hint_rank=8),
    "positive": Assumption("n is positive", _positive, _made_positive, hint_rank=1),
    "solvable": Assumption("there is a solution", _solvable, _made_solvable, hint_rank=2),
}


def orders_among(names: Iterable[str]) -> list[str]:
    return [name for name in names if ASSUMPTIONS[name].is_order]


def checked_assumptions(names: Iterable[str]) -> tuple[str, ...]:
    """Return the assumption names in `names` without duplicates, in the order of `ASSUMPTIONS`.

    Raise `InputError` if a name is unknown, or if both "ascending" and "descending" are given.
    """
    given = list(names)
    for name in given:
        if name not in ASSUMPTIONS:
            raise InputError(f"unknown assumption {name!r}; choose from {', '.join(ASSUMPTIONS)}")
    known = tuple(name for name in ASSUMPTIONS if name in given)
    if len(orders := orders_among(known)) > 1:
        raise InputError(f"--assume {orders[0]} cannot go with --assume {orders[1]}")
    return known


def first_unmet(names: Iterable[str], instance: Instance) -> str | None:
    """Return the first assumption in `names` that `instance` violates, or None if it meets them all.

    >>> first_unmet(["distinct", "ascending"], Instance(9, 6, 20, 50))
    'ascending'
    """
    for name in names:
        if not ASSUMPTIONS[name].holds(instance):
            return name
    return None


def in_assumed_order(names: Sequence[str], instance: Instance) -> Instance:
    """Return `instance` with its coefficients sorted, if `names` contains "ascending" or "descending".

    Otherwise return `instance` unchanged.
    """
    for name in orders_among(names):
        instance = ASSUMPTIONS[name].adjust(instance)
    return instance


def adjusted(names: Sequence[str], instance: Instance) -> Instance:
    """Return an instance close to `instance` that meets all the assumptions in `names`.

    Raise `InputError` if repeated adjustments do not find one.

    >>> adjusted(["descending", "distinct", "positive"], Instance(4, 4, 6, 0))
    Instance(p=6, q=5, l=4, n=4)
    """
    conditions = [name for name, assumption in ASSUMPTIONS.items() if name in names and not assumption.is_order]
    # One adjustment can undo another, as when a coefficient is raised onto each of the others in turn.
    for _ in range(2 * VARIABLES[-1]):
        unmet = first_unmet(conditions, instance)
        if unmet is None:
            return in_assumed_order(names, instance)
        instance = ASSUMPTIONS[unmet].adjust(instance)
    raise InputError(f"no instance was found that meets --assume {' and '.join(conditions)}")
