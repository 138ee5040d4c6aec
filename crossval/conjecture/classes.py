"""Which n fail for any coefficients with gcd 1.

With g1 = gcd(q, l) and so on, n fixes x modulo g1, y modulo g2 and z modulo g3. Dividing these out
leaves a pairwise coprime instance in which only some faces are *live*: face i is when g_i divides n.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import gcd, lcm, prod

import numpy as np

from crossval.conjecture import coprime
from crossval.conjecture.coprime import Flags
from solvers.instance import Triple
from solvers.listing.line import Ints

CHUNK = 1 << 20


Live = tuple[bool, ...]
"""For each of the three faces, whether it is live."""


def running_sum(values: Ints, stride: int) -> Ints:
    """Each entry plus those a multiple of `stride` before it. For flags, the sum is "or".

    On the coefficients of a power series, this is the division by 1 − t^stride.

    >>> running_sum(np.array([1, 0, 0, 1, 0]), 2).tolist()
    [1, 0, 1, 1, 1]
    """
    if stride >= len(values):
        return values
    padding = np.zeros(-len(values) % stride, values.dtype)
    rows = np.concatenate([values, padding]).reshape(-1, stride)
    return np.add.accumulate(rows, dtype=values.dtype).ravel()[: len(values)]


def sums_of(coefficients: Iterable[int], start: int, size: int) -> Flags:
    """Whether n − `start` is a sum of the coefficients, for each n below `size`."""
    least, *others = sorted(coefficients)
    is_sum = np.zeros(size, bool)
    is_sum[start::least] = True
    for coefficient in others:
        if coefficient % least:  # a multiple gives no further sum
            is_sum = running_sum(is_sum, coefficient)
    return is_sum


def divided_out(coefficients: Triple) -> tuple[Triple, Triple]:
    """The gcds g1, g2, g3 of the pairs, and the pairwise coprime coefficients that are left without them."""
    p, q, l = coefficients
    g1, g2, g3 = gcd(q, l), gcd(p, l), gcd(p, q)
    return (g1, g2, g3), (p // (g2 * g3), q // (g1 * g3), l // (g1 * g2))


def _failing_without_multiples(p: int, q: int, l: int, size: int) -> Flags:
    """The n with a solution in which p divides neither y nor z."""
    m = np.arange(size)
    is_term_of_y = (m % q == 0) & (m % (p * q) > 0)
    ways_with_y = is_term_of_y.astype(np.int64)
    ways_with_any_z = running_sum(ways_with_y, l)
    ways_with_z_a_multiple = running_sum(ways_with_y, p * l)
    with_any_x: Flags = running_sum(ways_with_any_z > ways_with_z_a_multiple, p)
    return with_any_x


def _failing_with_short_face(p: int, q: int, l: int, size: int) -> Flags:
    """The n with a solution in which z is a positive multiple of p, but the face y = 0 is too short to slide along."""
    m = np.arange(size)  # p·x + q·y
    least_y = m % p * pow(q, -1, p) % p
    least_z_on_face = m % p * pow(l, -1, p) % p
    is_stuck = (q * least_y <= m) & (m < l * least_z_on_face)
    fails = np.zeros(size, bool)
    least_term_of_z = p * l
    fails[least_term_of_z:] = running_sum(is_stuck, p * l)[: max(0, size - least_term_of_z)]
    return fails


def _failing_with_two_faces(p: int, q: int, l: int, size: int) -> Flags:
    """The failing n where face 1 is dead. Only slides are left, and they need p to divide y or z."""
    fails = _failing_without_multiples(p, q, l, size)
    fails |= _failing_with_short_face(p, q, l, size)
    fails |= _failing_with_short_face(p, l, q, size)
    return fails


@dataclass(frozen=True)
class _Rule:
    """For one set of live faces: from `threshold` on, the reduced n fail with the given period."""

    threshold: int
    period: int
    table: Callable[[int], Flags]
    """Whether each reduced n below a given size fails."""

    def place_in_table(self, reduced_n: Ints) -> Ints:
        """Where the table has each n. It holds one period beyond the threshold, and larger n fold into that."""
        return np.minimum(reduced_n, self.threshold + (reduced_n - self.threshold) % self.period)


def _rule(reduced: Triple, live: Live) -> _Rule:
    """A row of the table in section 5 of docs/mathematics.md."""
    live_faces = [i for i in range(3) if live[i]]
    if len(live_faces) == 3:
        return _Rule(threshold=coprime.last_possible(reduced) + 1, period=1, table=partial(coprime.failing, reduced))
    if len(live_faces) < 2:  # no sum leaves a lone face, so every solution off it is uncovered
        start = reduced[live_faces[0]] if live_faces else 0
        a, b, _ = sorted(reduced)
        return _Rule(threshold=start + (a - 1) * (b - 1), period=1, table=partial(sums_of, reduced, start))
    p = reduced[live.index(False)]
    q, l = sorted(reduced[i] for i in live_faces)
    table = partial(_failing_with_two_faces, p, q, l)
    if p == 1:
        return _Rule(threshold=0, period=1, table=table)
    if p == 2:
        return _Rule(threshold=2 * l, period=2 * l, table=table)
    return _Rule(threshold=2 * l + (p - 1) * q, period=1, table=table)


class Classes:
    """The n of one triple of coefficients, in classes by their live faces.

    For every n > `bound`, whether n fails depends on n modulo `period` alone.

    >>> int(np.argmax(Classes((6, 9, 20)).failing(100)))
    35
    """

    def __init__(self, coefficients: Triple) -> None:
        self._coefficients = coefficients
        self._gcds, self.reduced = divided_out(coefficients)
        self._modulus = prod(self._gcds)
        possible_states = [(True, False) if g > 1 else (True,) for g in self._gcds]
        self._rules = {live: _rule(self.reduced, live) for live in product(*possible_states)}
        self.period = self._modulus * lcm(*(rule.period for rule in self._rules.values()))
        self.bound = max(self._last_before_threshold(live) for live in self._rules)

    def _last_before_threshold(self, live: Live) -> int:
        """The largest n with these live faces whose reduced n is below its rule's threshold."""
        n = self._modulus * (self._rules[live].threshold - 1)
        for coefficient, g, is_live in zip(self._coefficients, self._gcds, live, strict=True):
            if not is_live:
                n += coefficient * (g - 1)
        return n

    def _reduce(self, n: Ints) -> tuple[Ints, list[Ints]]:
        """For an array of n: the reduced n, and where each of the three faces is live."""
        rest = n
        live_where = []
        for coefficient, g in zip(self._coefficients, self._gcds, strict=True):
            least_coordinate = n * pow(coefficient, -1, g) % g if g > 1 else 0
            rest = rest - coefficient * least_coordinate
            live_where.append(least_coordinate == 0)
        return rest // self._modulus, live_where

    def failing(self, size: int) -> Flags:
        """Whether the union reading fails, for each n below `size`."""
        tables = {
            live: rule.table(min(rule.threshold + rule.period, size // self._modulus + 1))
            for live, rule in self._rules.items()
        }
        fails = np.zeros(size, bool)
        if self._modulus == 1:  # nothing to map, and nothing fails beyond the table
            (table,) = tables.values()
            fails[: len(table)] = table[:size]
            return fails
        for first in range(0, size, CHUNK):
            n = np.arange(first, min(first + CHUNK, size))
            reduced_n, live_where = self._reduce(n)
            for live, rule in self._rules.items():
                in_class = reduced_n >= 0
                for face in range(3):
                    in_class &= live_where[face] == live[face]
                fails[n[in_class]] = tables[live][rule.place_in_table(reduced_n[in_class])]
        return fails
