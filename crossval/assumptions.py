"""What a solver may take for granted of its instances: the values of `--assume`.

Each is one entry of `ASSUMPTIONS`. The help, the draws, shrinking, the hints and the tests all follow that table.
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
"""Up to this coefficient, a table of bits is quicker than counting."""
MANY_COINS = 20
"""With more coins than this, counting is slow, so the table of bits goes up to `MOST_BITS_FOR_MANY`."""
MOST_BITS_FOR_MANY = 30_000_000
"""Above this, the largest coin is tested first, since it is soon found to be past every method's limit."""


class Assumption(NamedTuple):
    words: str
    """What completes "it assumes that …"."""
    holds: Callable[[Instance], bool]
    adjust: Callable[[Instance], Instance]
    """Given an instance for which it does not hold, a nearby one for which it does."""
    hint_rank: int
    """Hints try the lowest first, so the rank is low for an assumption that rules out few instances."""
    is_order: bool = False
    """`adjust` only sorts the coefficients. The equation stays the same, so no draw is thrown away for it."""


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
    kept: list[int] = []
    taken: set[int] = set()
    for value in instance.coefficients:
        while value in taken:
            value += 1
        kept.append(value)
        taken.add(value)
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
    """Whether the coins, which ascend and are below the value, can pay it. True also where no method can tell."""
    usable = [coin for coin in coins if coin + coins[0] <= value]
    if any(value % coin == 0 for coin in usable):
        return True
    if len(usable) > 3:  # one solution is found much sooner than all are counted
        from solvers.independent import lattice

        with contextlib.suppress(OutOfRange):
            return next(lattice.runs(Instance(*usable, value), SEARCH_BUDGET), None) is not None
    return len(usable) > 1 and count_or_none(Instance(*usable, value)) != 0


def _has_short_sum(coins: Sequence[int]) -> bool:
    """Whether a coin is a sum of at most two others and any number of the least. The coins ascend and are distinct.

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
    """For coins that ascend. In the table of bits, bit t of one integer says whether the coins so far can pay t."""
    if len(set(coins)) < len(coins):
        return False
    if coins[-1] < 2 * coins[0]:
        return True
    if _has_short_sum(coins):
        return False
    if coins[-1] < 3 * coins[1]:  # every sum is then a short one
        return True
    has_many = len(coins) > MANY_COINS
    if coins[-1] > (MOST_BITS_FOR_MANY if has_many else MOST_BITS):
        places = sorted(range(len(coins)), reverse=has_many)
        return not any(_is_a_sum(coins[place], coins[:place]) for place in places)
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
    """The least coin stays small if it can. The others rise above half the largest, into residues of their own.

    No coin is then a sum of two of those others, nor of one or none of them and some of the least.

    >>> _made_minimal(Instance(1, 1, 1, 9)), _made_minimal(Instance(100, 5, 10, 9))
    (Instance(p=3, q=4, l=5, n=9), Instance(p=102, q=5, l=51, n=9))
    """
    coins = list(instance.coefficients)
    first, *others = sorted(range(instance.k), key=lambda place: coins[place])
    half = max(coins) // 2 + 1
    # Coprime coins may have to be made so again. That spoils their residues, but not their lying in the upper half.
    must_rise = instance.k > 3 and _pairwise_coprime(instance)
    least = coins[first] = max(coins[first], instance.k, half if must_rise else 0)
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
    """Whether there is a solution. False where no method can tell, so that the solver is then not asked."""
    is_a_multiple = any(instance.n % coefficient == 0 for coefficient in instance.coefficients)
    return is_a_multiple or bool(count_or_none(instance))


def has_at_most(max_count: int | None, instance: Instance) -> bool:
    """Whether it keeps to `--max-count`, if that is given. False where no method can tell."""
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
    """Each name once, in the order of `ASSUMPTIONS`, or an `InputError`."""
    given = list(names)
    for name in given:
        if name not in ASSUMPTIONS:
            raise InputError(f"unknown assumption {name!r}; choose from {', '.join(ASSUMPTIONS)}")
    known = tuple(name for name in ASSUMPTIONS if name in given)
    if len(orders := orders_among(known)) > 1:
        raise InputError(f"--assume {orders[0]} cannot go with --assume {orders[1]}")
    return known


def first_unmet(names: Iterable[str], instance: Instance) -> str | None:
    """The first of these assumptions that the instance does not meet.

    >>> first_unmet(["distinct", "ascending"], Instance(9, 6, 20, 50))
    'ascending'
    """
    for name in names:
        if not ASSUMPTIONS[name].holds(instance):
            return name
    return None


def in_assumed_order(names: Sequence[str], instance: Instance) -> Instance:
    """The same equation, with its coefficients sorted if an order is assumed."""
    for name in orders_among(names):
        instance = ASSUMPTIONS[name].adjust(instance)
    return instance


def adjusted(names: Sequence[str], instance: Instance) -> Instance:
    """An instance near this one that meets the assumptions.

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
