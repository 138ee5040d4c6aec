"""Make a failing instance as small as possible while it still fails in the same way."""

import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import gcd
from typing import NamedTuple

from crossval.assumptions import adjusted, in_assumed_order
from crossval.selection.bounds import NO_BOUNDS, Bounds
from solvers.bounds import points_within
from solvers.instance import Instance, Solution, left_side, size

MAX_TRIES = 2000
MAX_SECONDS = 20.0
TINY_COEFFICIENT = {2: 5, 3: 5, 4: 3, 5: 2, 6: 2}
"""The largest coefficient of a tiny instance, by the number of variables. With more variables it is 1."""
TINY_N = 12
TINY_N_FOR_FIXED_COINS = 200


class Attempt(NamedTuple):
    """What came of trying one instance."""

    failed: bool
    """Whether it shows the failure."""
    concerned: Solution | None = None
    """A solution that the failure is about."""


Fails = Callable[[Instance], Attempt]
Allowed = Callable[[Instance], bool]


class Shrunk(NamedTuple):
    instance: Instance
    finished: bool
    """False when the budget was spent first."""


def _lower(value: int, least: int) -> Iterator[int]:
    """Values from `least` up to below `value`, the boldest first."""
    yield from range(least, min(value, least + 3))
    bits = value.bit_length()
    for shift in (bits // 2, bits // 4, bits // 8):
        if shift > 1:
            yield value >> shift
    step = (value - least) // 2
    while step:
        yield value - step
        # Steps that are small beside the value gain little, and a long number has very many of them.
        is_small = step <= value // 64
        step //= 64 if is_small else 2


def _with_amount(coefficients: Iterable[int], n: int) -> Instance:
    """The instance with these values, each raised to the least that is allowed."""
    return Instance(*(max(1, value) for value in coefficients), max(0, n))


def _through(coefficients: Sequence[int], point: Sequence[int], slack: int = 0) -> Instance:
    """The instance with these coefficients that `point` solves, or misses by `slack`."""
    positive = [max(1, value) for value in coefficients]
    return _with_amount(positive, left_side(positive, point) + slack)


def _with_fewer_variables(instance: Instance, point: Sequence[int], slack: int, fewest: int) -> Iterator[Instance]:
    """Drop a chunk of the variables: half of them, then a quarter, and so on down to one."""
    length = instance.k // 2 if instance.k > 8 else 1
    while length and instance.k > fewest:
        for start in range(0, instance.k, length):
            kept = [*instance.coefficients[:start], *instance.coefficients[start + length :]]
            yield _through(kept, [*point[:start], *point[start + length :]], slack)
            yield _with_amount(kept, instance.n)
        length //= 2


def _scaled_down(instance: Instance, point: Sequence[int]) -> Iterator[Instance]:
    largest = max(instance.coefficients)
    for top in _lower(largest, 1):
        scaled = [value * top // largest for value in instance.coefficients]
        yield _through(scaled, point)
        yield _with_amount(scaled, instance.n * top // largest)


def _with_one_coin_less(instance: Instance, place: int, point: Sequence[int], slack: int) -> Iterator[Instance]:
    """Take the coin at `place` out of n some times, or make that coin smaller."""
    coefficients, coin = list(instance.coefficients), instance[place]
    for times in _lower(instance.n // coin, 0):
        yield Instance(*coefficients, instance.n % coin + times * coin)
    for value in _lower(coin, 1):
        coefficients[place] = value
        yield _through(coefficients, point, slack)
        yield _with_amount(coefficients, instance.n)


def _neighbours(instance: Instance, solution: Solution | None, fewest: int) -> Iterator[Instance]:
    """The instances to try next.

    `solution` is one that the failure concerns: moves that keep it a solution tend to keep the failure.
    """
    coefficients, n = instance.coefficients, instance.n
    if (common := gcd(*instance)) > 1:
        yield Instance(*(value // common for value in instance))
    first_coin_alone = [n // coefficients[0]] + [0] * (instance.k - 1)
    point = solution or first_coin_alone
    slack = n - left_side(coefficients, point)
    yield from _with_fewer_variables(instance, point, slack, fewest)
    yield from _scaled_down(instance, point)
    for value in _lower(n, 0):
        yield Instance(*coefficients, value)
    for place in range(instance.k):
        yield from _with_one_coin_less(instance, place, point, slack)
    yield _with_amount(sorted(coefficients), n)
    # Last, since they are many: every halving, which ends exactly where a fault begins at some size.
    for halvings in range(1, n.bit_length()):
        yield Instance(*coefficients, n - (n >> halvings))


@cache
def smallest_instances(k: int = 3) -> list[Instance]:
    """Every tiny instance in k variables, the smallest first."""
    values = range(1, TINY_COEFFICIENT.get(k, 1) + 1)
    instances = []
    for coefficients in product(values, repeat=k):
        instances += [Instance(*coefficients, n) for n in range(TINY_N + 1)]
    return sorted(instances, key=size)


def tiny_instances(like: Instance, keep_coins: bool) -> list[Instance]:
    """Those with as many variables as this instance, or with its very coefficients."""
    if keep_coins:
        return [Instance(*like.coefficients, n) for n in range(TINY_N_FOR_FIXED_COINS + 1)]
    return smallest_instances(like.k)


def _effort(instance: Instance) -> tuple[int, int, int]:
    """The steps of the usual solvers' outer loop, of their inner loop, and of all their loops together."""
    least, *others = sorted(instance.coefficients)
    all_loops = points_within(others, instance.n) if instance.k > 3 else 0
    return instance.n // others[0], instance.n // least, all_loops


class _Search:
    """The smallest failing instance so far, and the budget that is left."""

    def __init__(self, start: Instance, solution: Solution | None, fails: Fails, allowed: Allowed) -> None:
        self.best, self.solution = start, solution
        self.finished = True
        self._tried = {start}
        self._fails, self._allowed = fails, allowed
        self._deadline = time.monotonic() + MAX_SECONDS
        # A smaller coefficient can make a candidate far slower.
        outer_loop, inner_loop, all_loops = _effort(start)
        self._most_effort = max(100, 2 * outer_loop), max(1000, 2 * inner_loop), max(10_000, 4 * all_loops)

    def _is_worth_trying(self, candidate: Instance) -> bool:
        if candidate in self._tried or size(candidate) >= size(self.best):
            return False
        if any(effort > most for effort, most in zip(_effort(candidate), self._most_effort, strict=True)):
            return False
        return self._allowed(candidate)

    def improves(self, candidates: Iterable[Instance], budget: int) -> bool:
        """Try candidates until one fails, and take it. `budget` bounds the tries of the whole search."""
        for candidate in filter(self._is_worth_trying, candidates):
            if len(self._tried) > budget or time.monotonic() > self._deadline:
                self.finished = False
                return False
            self._tried.add(candidate)
            failed, concerned = self._fails(candidate)
            if failed:
                self.best, self.solution = candidate, concerned
                return True
        return False


def shrink(
    start: Instance,
    solution: Solution | None,
    fails: Fails,
    assume: Sequence[str] = (),
    frozen: Collection[int] = (),
    may_drop: bool = True,
    bounds: Bounds = NO_BOUNDS,
) -> Shrunk:
    """Descend through neighbours, then try every tiny instance below the result, smallest first.

    Every candidate meets the assumptions, and keeps the numbers at the `frozen` places. If there are none, and it
    `may_drop`, a case in more than three variables may lose some.

    >>> shrink(Instance(6, 9, 20, 84), None, lambda case: Attempt(case.n > 40 and case.q > 2)).instance
    Instance(p=1, q=3, l=1, n=41)
    """

    def allowed(candidate: Instance) -> bool:
        return all(candidate[place] == start[place] for place in frozen) and not bounds.why_not(candidate, assume)

    fewest = 2 if may_drop and not frozen and start.k > 3 else start.k
    in_order = partial(in_assumed_order, assume)
    search = _Search(start, solution, fails, allowed)
    while search.improves(map(in_order, _neighbours(search.best, search.solution, fewest)), MAX_TRIES):
        pass
    tiny = tiny_instances(search.best, keep_coins=bool(frozen))
    if assume and not frozen:  # few tiny instances, or none, meet some assumptions
        tiny = sorted({adjusted(assume, instance) for instance in tiny}, key=size)
    search.improves(map(in_order, tiny), MAX_TRIES + len(tiny))
    return Shrunk(search.best, search.finished)
