"""Shrink a failing instance: search for a smaller instance on which the solver still fails in the same way."""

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
"""The largest coefficient of the tiny instances that are all tried last in the search for a smaller failing instance.

The key is the number of variables. With 3 variables, for example, each coefficient runs from 1 to 5. With more than 6
variables, every coefficient is 1.
"""
TINY_N = 12
TINY_N_FOR_FIXED_COINS = 200


class Attempt(NamedTuple):
    """The outcome of running the solver on one candidate instance in the search for a smaller failing instance."""

    failed: bool
    """Whether the solver failed on the candidate instance in the same way as on the original instance."""
    concerned: Solution | None = None
    """A solution that is involved in the failure, such as one that the solver missed, or None.

    The search for a smaller failing instance tries instances that still have this solution, because they are likely to
    fail too.
    """


Fails = Callable[[Instance], Attempt]
Allowed = Callable[[Instance], bool]


class Shrunk(NamedTuple):
    instance: Instance
    finished: bool
    """Whether the search for a smaller failing instance ran to its end. False if it ran out of tries or time."""


def _lower(value: int, least: int) -> Iterator[int]:
    """Yield candidate replacements for `value` that are smaller than it, with the biggest reductions roughly first.

    The first candidates are `least` and the two integers after it. Later candidates come closer and closer to `value`.
    """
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
    """Return the instance with `coefficients` and `n`, clamped so that each coefficient is at least 1 and n ≥ 0."""
    return Instance(*(max(1, value) for value in coefficients), max(0, n))


def _through(coefficients: Sequence[int], point: Sequence[int], slack: int = 0) -> Instance:
    """Return the instance with `coefficients` whose n is the equation's left-hand side at `point`, plus `slack`.

    With `slack` = 0, `point` is a solution of the instance. A coefficient below 1 is first raised to 1.
    """
    positive = [max(1, value) for value in coefficients]
    return _with_amount(positive, left_side(positive, point) + slack)


def _with_fewer_variables(instance: Instance, point: Sequence[int], slack: int, fewest: int) -> Iterator[Instance]:
    """Yield copies of `instance` with some variables removed, as candidates for a smaller failing instance.

    Each removal is tried with the old n, and with an n that is lowered to suit `point`. For example, 2x + 3y + 5z + 7w
    = 17 has the solution (1, 1, 1, 1). Removing w gives 2x + 3y + 5z = 10, which keeps the rest of that solution.

    `slack` is the gap between n and the left-hand side at `point`, and is preserved. Nothing is yielded if `instance`
    has `fewest` variables or fewer.
    """
    # With many variables, remove blocks of consecutive ones: first half of them, then a quarter, and so on.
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
    """Yield smaller versions of `instance`, as candidates for a smaller failing instance.

    Let c be the coefficient at index `place`. First n is lowered by multiples of c, and then c itself is lowered.
    """
    coefficients, coin = list(instance.coefficients), instance[place]
    for times in _lower(instance.n // coin, 0):
        yield Instance(*coefficients, instance.n % coin + times * coin)
    for value in _lower(coin, 1):
        coefficients[place] = value
        # Try an n that falls with the coefficient, so that `point` stays a solution if it was one. Then try the old n.
        yield _through(coefficients, point, slack)
        yield _with_amount(coefficients, instance.n)


def _neighbours(instance: Instance, solution: Solution | None, fewest: int) -> Iterator[Instance]:
    """Yield instances that are similar to the failing `instance` but smaller, as the next candidates to try.

    `solution` is a solution that is involved in the failure, such as one that the solver missed, or None. Many of the
    yielded instances still have that solution, because the solver is then likely to fail again. Variables are removed
    only if `instance` has more than `fewest` of them.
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
    # These come last because they are many. Subtracting n/2, n/4, … finds the exact n at which a bug that depends on
    # size begins.
    for halvings in range(1, n.bit_length()):
        yield Instance(*coefficients, n - (n >> halvings))


@cache
def smallest_instances(k: int = 3) -> list[Instance]:
    """Return all instances in `k` variables with n ≤ `TINY_N` and very small coefficients, the smallest first.

    `TINY_COEFFICIENT` gives the largest coefficient, which is 5 for three variables.
    """
    coefficient_ranges = [range(1, TINY_COEFFICIENT.get(k, 1) + 1)] * k
    instances = [Instance(*values) for values in product(*coefficient_ranges, range(TINY_N + 1))]
    return sorted(instances, key=size)


def tiny_instances(like: Instance, keep_coins: bool) -> list[Instance]:
    """Return the very small instances that have as many variables as the instance `like`, the smallest first.

    If `keep_coins` is true, they all have the coefficients of `like`, and n runs from 0 to `TINY_N_FOR_FIXED_COINS`.
    """
    if keep_coins:
        return [Instance(*like.coefficients, n) for n in range(TINY_N_FOR_FIXED_COINS + 1)]
    return smallest_instances(like.k)


def _effort(instance: Instance) -> tuple[int, int, int]:
    """Return three estimates of the work that a typical nested-loop solver does on `instance`.

    - The length of an outer loop: n // (the second smallest coefficient).
    - The length of an inner loop: n // (the smallest coefficient).
    - The steps of all loops together, or 0 if the instance has at most three variables.
    """
    least, *others = sorted(instance.coefficients)
    all_loops = points_within(others, instance.n) if instance.k > 3 else 0
    return instance.n // others[0], instance.n // least, all_loops


class _Search:
    """The state of a shrinking search: the smallest failing instance so far, the instances tried and the deadline."""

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
        """Look in `candidates` for an instance that is smaller than `self.best` and on which the solver still fails.

        Store the first such instance in `self.best`, and return True. Return False if there is none, if time runs out,
        or if the whole search has tried more than `budget` instances.
        """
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
    """Search for a smaller instance than `start` on which the solver fails in the same way, and return the smallest.

    The callback `fails` tests one candidate. The search moves greedily to smaller, similar instances, and then tries
    all tiny ones. To guide it, pass a `solution` that the solver missed, or else None.

    Every candidate meets `bounds` and the assumptions `assume`. `frozen` lists the positions in (coefficients…, n) that
    must not change. `may_drop` allows the search to remove variables.

    >>> shrink(Instance(6, 9, 20, 84), None, lambda case: Attempt(case.n > 40 and case.q > 2)).instance
    Instance(p=1, q=3, l=1, n=41)
    """

    def allowed(candidate: Instance) -> bool:
        return all(candidate[place] == start[place] for place in frozen) and not bounds.why_not(candidate, assume)

    # Removing a variable would shift the frozen positions. An instance with up to three variables keeps them all.
    fewest = 2 if may_drop and not frozen and start.k > 3 else start.k
    in_order = partial(in_assumed_order, assume)
    search = _Search(start, solution, fails, allowed)
    while search.improves(map(in_order, _neighbours(search.best, search.solution, fewest)), MAX_TRIES):
        pass
    tiny = tiny_instances(search.best, keep_coins=bool(frozen))
    if assume and not frozen:  # some assumptions are met by few tiny instances, or by none
        tiny = sorted({adjusted(assume, instance) for instance in tiny}, key=size)
    search.improves(map(in_order, tiny), MAX_TRIES + len(tiny))
    return Shrunk(search.best, search.finished)
