"""Make a failing instance as small as possible while it still fails in the same way."""

import time
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from math import gcd
from typing import NamedTuple

from solvers.instance import Instance, Solution, size

__all__ = ["Shrunk", "shrink", "smallest_instances"]

MAX_TRIES = 2000
MAX_SECONDS = 20.0
SWEEP_COEFFICIENT = 5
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


def _neighbours(instance: Instance, solution: Solution | None) -> Iterator[Instance]:
    """`solution` is one that the failure concerns: moves that keep it a solution tend to keep the failure."""
    c, n = list(instance.coefficients), instance.n
    if (g := gcd(*instance)) > 1:
        yield Instance(*(value // g for value in instance))
    t = list(solution or (n // c[0], 0, 0))
    slack = n - sum(a * b for a, b in zip(c, t, strict=True))

    def through(coefficients: list[int], point: list[int], extra: int = 0) -> Instance:
        p, q, l = (max(1, value) for value in coefficients)
        return Instance(p, q, l, max(0, p * point[0] + q * point[1] + l * point[2] + extra))

    for top in _lower(max(c), 1):
        scaled = [value * top // max(c) for value in c]
        yield through(scaled, t)
        yield through(scaled, [0, 0, 0], n * top // max(c))
    for value in _lower(n, 0):
        yield instance._replace(n=value)
    for i in range(3):
        for times in _lower(n // c[i], 0):
            yield instance._replace(n=n % c[i] + times * c[i])
        for value in _lower(c[i], 1):
            changed = [*c[:i], value, *c[i + 1 :]]
            yield through(changed, t, slack)
            yield through(changed, [0, 0, 0], n)
    yield through(sorted(c), [0, 0, 0], n)


@cache
def smallest_instances() -> list[Instance]:
    coefficients = range(1, SWEEP_COEFFICIENT + 1)
    return sorted(map(Instance._make, product(*[coefficients] * 3, range(SWEEP_N + 1))), key=size)


def shrink(
    start: Instance,
    solution: Solution | None,
    fails: Callable[[Instance], tuple[bool, Solution | None]],
    seconds: float = MAX_SECONDS,
) -> Shrunk:
    """Descend through neighbours, then try every tiny instance below the result, smallest first.

    `fails` says whether an instance shows the failure, and names a solution that it concerns.

    >>> shrink(Instance(6, 9, 20, 84), None, lambda i: (i.n > 40 and i.q > 2, None)).instance
    Instance(p=1, q=3, l=1, n=41)
    """
    deadline = time.monotonic() + seconds
    # A smaller coefficient means more solutions: keep clear of candidates much slower than the start.
    longest = max(100, 2 * (start.n // sorted(start.coefficients)[1]))
    widest = max(1000, 2 * (start.n // min(start.coefficients)))
    best, tried, finished = start, {start}, True

    def improves(candidates: Iterator[Instance], budget: int) -> bool:
        nonlocal best, solution, finished
        for candidate in candidates:
            least, middle, _ = sorted(candidate.coefficients)
            if candidate in tried or size(candidate) >= size(best):
                continue
            if candidate.n // middle > longest or candidate.n // least > widest:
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

    while improves(_neighbours(best, solution), MAX_TRIES):
        pass
    improves(iter(smallest_instances()), MAX_TRIES + len(smallest_instances()))
    return Shrunk(best, len(tried) - 1, finished)
