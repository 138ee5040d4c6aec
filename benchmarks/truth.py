"""Whether a mutant is wrong, found without crossval's families, solvers or judge.

The instances are drawn evenly in the logarithm of each size, and the right answer is that of the solver as it was
before it was spoilt.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from math import prod
from random import Random
from typing import Any, NamedTuple

from benchmarks import right_solvers
from crossval import OutOfRange

Values = tuple[int, ...]
"""The coefficients, and then n."""

CEILING_BITS = (8, 16, 32, 64)
COORDINATE_BITS = 18
MOST_INSTANCES = 20_000
MOST_STEPS = 100_000
"""For one instance. A table has its own limit."""
ALL_STEPS = 5_000_000

_STEPS: dict[str, Callable[[list[int], int], int]] = {
    "two_loops": lambda coins, n: (n // coins[1] + 1) * (n // coins[2] + 1),
    "residues": lambda coins, n: n // coins[2] + right_solvers.floor_sums(coins[0], coins[1], coins[2], n),
    "extended_euclid": lambda coins, n: n // coins[0] + right_solvers.floor_sums(coins[0], coins[1], coins[2], n),
    "coin_table": lambda coins, n: n,
    "floor_sums": lambda coins, n: n.bit_length(),
    "any_table": lambda coins, n: n // 2,
    "any_loops": lambda coins, n: 3 * prod(n // coin + 1 for coin in sorted(coins)[1:]),
    "any_halving": lambda coins, n: n.bit_length() * len(coins) * sum(coins),
    "any_fixed_arrays": lambda coins, n: 500 * len(coins),
    "any_forward_table": lambda coins, n: 300 * len(coins),
}
"""Roughly what each solver does for an instance, so that only those are kept which it can finish."""


def _size(random: Random, bits: int) -> int:
    """From 1 to below 2^bits, with every doubling equally likely."""
    doublings = random.randrange(bits)
    return random.randrange(2**doublings, 2 ** (doublings + 1))


def _instances(k: int) -> Iterator[Values]:
    """Half of the time n is drawn, and half of the time a solution is, since large coefficients seldom have one."""
    random = Random(k)
    while True:
        bits = random.choice(CEILING_BITS)
        coins = [_size(random, bits) for _ in range(k)]
        if random.random() < 0.5:
            yield *coins, _size(random, random.choice(CEILING_BITS)) - 1
        else:
            coordinate_bits = random.randint(1, COORDINATE_BITS)
            yield *coins, sum(coin * (_size(random, coordinate_bits) - 1) for coin in coins)


def _instances_within(k: int, max_coefficient: int, max_n: int) -> Iterator[Values]:
    """Each value lies at a distance from one end of its range, and that is drawn evenly in its logarithm."""
    random = Random(k)

    def within(low: int, high: int) -> int:
        distance = min(_size(random, high.bit_length()) - 1, high - low)
        return random.choice((low + distance, high - distance))

    while True:
        yield *(within(1, max_coefficient) for _ in range(k)), within(0, max_n)


def solver_named(name: str, space: dict[str, Any] | None = None) -> Callable[..., Any]:
    """As a function of the coefficients and n in a row. `space` holds a spoilt one."""
    function: Callable[..., Any] = (space or vars(right_solvers))[name]
    if name.startswith("any_"):
        return lambda *values: function(list(values[:-1]), values[-1])
    return function


class Outcome(NamedTuple):
    """An answer in a form that `==` compares. As text, 2.0 is not 2, and a long list takes little room."""

    text: str
    length: int


def outcome(answer: Any, most: int) -> Outcome:
    """Of a count, or of the first solutions in ascending order."""
    if not isinstance(answer, Iterator | list):
        return Outcome(repr(answer), 0)
    points = sorted(islice(answer, most))
    return Outcome(repr(points), len(points))


@cache
def known_answers(name: str, k: int) -> list[tuple[Values, Outcome]]:
    """The instances in k variables that this solver takes and can finish, each with its answer."""
    solver, known, all_steps = solver_named(name), [], 0
    bounds = right_solvers.BOUNDS.get(name)
    for values in _instances_within(k, *bounds) if bounds else _instances(k):
        steps = _STEPS[name](list(values[:-1]), values[-1])
        if steps > MOST_STEPS:
            continue
        try:
            known.append((values, outcome(solver(*values), MOST_STEPS + 1)))
        except OutOfRange:
            continue
        all_steps += steps
        if len(known) == MOST_INSTANCES or all_steps > ALL_STEPS:
            break
    return known
