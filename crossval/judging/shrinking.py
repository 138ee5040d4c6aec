"""Make a failing instance as small as possible while it still fails in the same way."""

import time
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from math import gcd
from operator import mul
from typing import NamedTuple

from solvers.bounds import points_within
from solvers.instance import Instance, Solution, size

__all__ = ["Shrunk", "shrink", "smallest_instances"]

MAX_TRIES = 2000
MAX_SECONDS = 20.0
SWEEP_COEFFICIENT = {2: 5, 3: 5, 4: 3, 5: 2, 6: 2}
"""By the number of variables; beyond these, 1."""
SWEEP_N = 12


class Shrunk(NamedTuple):
    instance: Instance
    tries: int
    finished: bool
    """False when the budget ran out first."""


def _lower(value: int, least: int) -> Iterator[int]:
    """Values below `value`, the boldest first."""
    yield from range(least, min(value, least + 3))
    bits = value.bit_length()
    yield from (value >> shift for shift in (bits // 2, bits // 4, bits // 8) if shift > 1)
    step = (value - least) // 2
    while step:
        yield value - step
        step //= 2 if step > value >> 6 else 64


def _neighbours(instance: Instance, solution: Solution | None, fewest: int) -> Iterator[Instance]:
    """`solution` is one that the failure concerns: moves that keep it a solution tend to keep the failure."""
    c, n = list(instance.coefficients), instance.n
    if (g := gcd(*instance)) > 1:
        yield Instance(*(value // g for value in instance))
    t = list(solution or [n // c[0]] + [0] * (len(c) - 1))
    slack = n - sum(a * b for a, b in zip(c, t, strict=True))

    def through(coefficients: list[int], point: list[int], extra: int = 0) -> Instance:
        kept = [max(1, value) for value in coefficients]
        return Instance(*kept, max(0, sum(map(mul, kept, point)) + extra))

    for i in range(len(c)) if len(c) > fewest else ():
        yield through(c[:i] + c[i + 1 :], t[:i] + t[i + 1 :], slack)
        yield through(c[:i] + c[i + 1 :], [], n)
    for top in _lower(max(c), 1):
        scaled = [value * top // max(c) for value in c]
        yield through(scaled, t)
        yield through(scaled, [], n * top // max(c))
    for value in _lower(n, 0):
        yield Instance(*c, value)
    for i in range(len(c)):
        for times in _lower(n // c[i], 0):
            yield Instance(*c, n % c[i] + times * c[i])
        for value in _lower(c[i], 1):
            changed = [*c[:i], value, *c[i + 1 :]]
            yield through(changed, t, slack)
            yield through(changed, [], n)
    yield through(sorted(c), [], n)


@cache
def smallest_instances(k: int = 3) -> list[Instance]:
    coefficients = range(1, SWEEP_COEFFICIENT.get(k, 1) + 1)
    return sorted(map(Instance._make, product(*[coefficients] * k, range(SWEEP_N + 1))), key=size)


def shrink(
    start: Instance,
    solution: Solution | None,
    fails: Callable[[Instance], tuple[bool, Solution | None]],
    seconds: float = MAX_SECONDS,
    may_drop: bool = True,
) -> Shrunk:
    """Descend through neighbours, then try every tiny instance below the result, smallest first.

    `fails` says whether an instance shows the failure, and names a solution that it concerns. A case in three
    variables keeps them; a longer one may lose some.

    >>> shrink(Instance(6, 9, 20, 84), None, lambda i: (i.n > 40 and i.q > 2, None)).instance
    Instance(p=1, q=3, l=1, n=41)
    """
    deadline = time.monotonic() + seconds
    # A smaller coefficient means more solutions: keep clear of candidates much slower than the start.
    longest = max(100, 2 * (start.n // sorted(start.coefficients)[1]))
    widest = max(1000, 2 * (start.n // min(start.coefficients)))
    largest = max(10_000, 4 * points_within(sorted(start.coefficients)[1:], start.n))
    fewest = 2 if may_drop and start.k > 3 else start.k
    best, tried, finished = start, {start}, True

    def improves(candidates: Iterator[Instance], budget: int) -> bool:
        nonlocal best, solution, finished
        for candidate in candidates:
            least, middle, *others = sorted(candidate.coefficients)
            if candidate in tried or size(candidate) >= size(best):
                continue
            if candidate.n // middle > longest or candidate.n // least > widest:
                continue
            if len(others) > 1 and points_within([middle, *others], candidate.n) > largest:
                continue
            if len(tried) > budget or time.monotonic() > deadline:
                finished = False
                return False
            tried.add(candidate)
            failed, concerned = fails(candidate)
            if failed:
                best, solution = candidate, concerned
                return True
        return False

    while improves(_neighbours(best, solution, fewest), MAX_TRIES):
        pass
    improves(iter(smallest_instances(best.k)), MAX_TRIES + len(smallest_instances(best.k)))
    return Shrunk(best, len(tried) - 1, finished)
