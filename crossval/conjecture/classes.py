"""Decide for which n the union reading of the conjecture fails, for coefficients that may share factors in pairs.

The three coefficients together must have gcd 1. Let g1 = gcd(q, l), g2 = gcd(p, l) and g3 = gcd(p, q). Then n
determines x modulo g1, y modulo g2 and z modulo g3. Dividing these factors out leaves the *reduced* equation, whose
coefficients are pairwise coprime. Face i is *live* if g_i divides n. Otherwise it is *dead*: the original equation has
no solution in that face, so the face cannot be used in the reduced equation either.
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
"""Three booleans that say which faces are live for some n.

Face i is live if the gcd of the two coefficients other than coefficient i divides n. A face that is not live has no
solutions.
"""


def running_sum(values: Ints, stride: int) -> Ints:
    """Return the array whose entry i is `values[i] + values[i - stride] + values[i - 2*stride] + ...`.

    For a boolean array, the sum is a logical "or". If `values` are the coefficients of a power series in t, the
    function divides the series by 1 − t^stride.

    >>> running_sum(np.array([1, 0, 0, 1, 0]), 2).tolist()
    [1, 0, 1, 1, 1]
    """
    if stride >= len(values):
        return values
    padding = np.zeros(-len(values) % stride, values.dtype)
    rows = np.concatenate([values, padding]).reshape(-1, stride)
    return np.add.accumulate(rows, dtype=values.dtype).ravel()[: len(values)]


def sums_of(coefficients: Iterable[int], start: int, size: int) -> Flags:
    """Return a boolean array of length `size` that marks the numbers `start` + (a sum of `coefficients`).

    Each coefficient may occur in the sum any number of times, including zero.
    """
    least, *others = sorted(coefficients)
    is_sum = np.zeros(size, bool)
    is_sum[start::least] = True
    for coefficient in others:
        if coefficient % least:  # a multiple of the least coefficient gives no new sums
            is_sum = running_sum(is_sum, coefficient)
    return is_sum


def divided_out(coefficients: Triple) -> tuple[Triple, Triple]:
    """Return (g1, g2, g3) = (gcd(q, l), gcd(p, l), gcd(p, q)), and the coefficients with these factors divided out.

    The coefficients (p, q, l) must have gcd 1, and the reduced coefficients are then pairwise coprime. For example, (6,
    9, 20) has the gcds (1, 2, 3) and reduces to (1, 3, 10).
    """
    p, q, l = coefficients
    g1, g2, g3 = gcd(q, l), gcd(p, l), gcd(p, q)
    return (g1, g2, g3), (p // (g2 * g3), q // (g1 * g3), l // (g1 * g2))


def _failing_without_multiples(p: int, q: int, l: int, size: int) -> Flags:
    """Return, for each n < `size`, whether p·x + q·y + l·z = n has a solution in which p divides neither y nor z."""
    m = np.arange(size)
    is_term_of_y = (m % q == 0) & (m % (p * q) > 0)
    ways_with_y = is_term_of_y.astype(np.int64)
    ways_with_any_z = running_sum(ways_with_y, l)
    ways_with_z_a_multiple = running_sum(ways_with_y, p * l)
    with_any_x: Flags = running_sum(ways_with_any_z > ways_with_z_a_multiple, p)
    return with_any_x


def _failing_with_short_face(p: int, q: int, l: int, size: int) -> Flags:
    """Return, for each n < `size`, whether n has a solution that is uncovered because the face y = 0 is too short.

    This concerns the solutions whose z is a positive multiple of `p`. To give such a solution as s1 − s2 + s3, the face
    y = 0 must contain two points s1 and s2 whose third coordinates differ by z.
    """
    m = np.arange(size)  # p·x + q·y
    least_y = m % p * pow(q, -1, p) % p
    least_z_on_face = m % p * pow(l, -1, p) % p
    is_stuck = (q * least_y <= m) & (m < l * least_z_on_face)
    fails = np.zeros(size, bool)
    least_term_of_z = p * l
    fails[least_term_of_z:] = running_sum(is_stuck, p * l)[: max(0, size - least_term_of_z)]
    return fails


def _failing_with_two_faces(p: int, q: int, l: int, size: int) -> Flags:
    """Return, for each n < `size`, whether the conjecture fails if the face x = 0 may not be used.

    With only two faces, s1 and s2 must lie in the same face. A solution can then have a witness only if p divides y or
    z.
    """
    fails = _failing_without_multiples(p, q, l, size)
    fails |= _failing_with_short_face(p, q, l, size)
    fails |= _failing_with_short_face(p, l, q, size)
    return fails


@dataclass(frozen=True)
class _Case:
    """Which values of n fail in the reduced equation, for one choice of the faces that may be used.

    The reduced equation is the one with the shared factors of the coefficients divided out. From `threshold` on, its
    failures repeat with the given `period`.
    """

    threshold: int
    period: int
    table: Callable[[int], Flags]
    """A function that takes a size and returns, for each reduced n below that size, whether the conjecture fails."""

    def index_in_table(self, reduced_n: Ints) -> Ints:
        """Return the index at which each value of `reduced_n` is looked up in the table of failures.

        The table ends one period after `threshold`. A larger value is mapped to the congruent value in that last
        period.
        """
        return np.minimum(reduced_n, self.threshold + (reduced_n - self.threshold) % self.period)


def _case(reduced: Triple, live: Live) -> _Case:
    """Return the threshold, the period and the table of failures for the case that the faces in `live` may be used.

    `reduced` are pairwise coprime coefficients. The cases are the rows of the table in section 5 of
    docs/mathematics.md.
    """
    live_faces = [i for i in range(3) if live[i]]
    if len(live_faces) == 3:
        return _Case(threshold=coprime.last_possible(reduced) + 1, period=1, table=partial(coprime.failing, reduced))
    if len(live_faces) < 2:  # triples from one face stay in that face, so every other solution is uncovered
        start = reduced[live_faces[0]] if live_faces else 0
        a, b, _ = sorted(reduced)
        return _Case(threshold=start + (a - 1) * (b - 1), period=1, table=partial(sums_of, reduced, start))
    p = reduced[live.index(False)]
    q, l = sorted(reduced[i] for i in live_faces)
    table = partial(_failing_with_two_faces, p, q, l)
    if p == 1:
        return _Case(threshold=0, period=1, table=table)
    if p == 2:
        return _Case(threshold=2 * l, period=2 * l, table=table)
    return _Case(threshold=2 * l + (p - 1) * q, period=1, table=table)


class Classes:
    """Decides for which n the conjecture fails, for one triple of coefficients with gcd 1.

    The values of n are grouped into classes by which of gcd(q, l), gcd(p, l) and gcd(p, q) divide n, because that
    decides which faces can have points. For every n > `bound`, whether n fails depends only on n modulo `period`.

    >>> int(np.argmax(Classes((6, 9, 20)).failing(100)))
    35
    """

    def __init__(self, coefficients: Triple) -> None:
        self._coefficients = coefficients
        self._gcds, self.reduced = divided_out(coefficients)
        self._modulus = prod(self._gcds)
        possible_states = [(True, False) if g > 1 else (True,) for g in self._gcds]
        self._cases = {live: _case(self.reduced, live) for live in product(*possible_states)}
        self.period = self._modulus * lcm(*(case.period for case in self._cases.values()))
        self.bound = max(self._last_before_threshold(live) for live in self._cases)

    def _last_before_threshold(self, live: Live) -> int:
        """Return the largest n whose live faces are `live` and whose failures are not yet known to be periodic.

        Face i is live if the gcd of the other two coefficients divides n. The failures are known to be periodic once
        the reduced value of n reaches the `threshold` for `live`.
        """
        faces = zip(self._coefficients, self._gcds, live, strict=True)
        from_dead_faces = sum(coefficient * (g - 1) for coefficient, g, is_live in faces if not is_live)
        return self._modulus * (self._cases[live].threshold - 1) + from_dead_faces

    def _reduce(self, n: Ints) -> tuple[Ints, list[Ints]]:
        """Return the right-hand side that each value in the array `n` has once the shared factors are divided out.

        Also return, for each face i, a mask of the n for which the face is live, meaning that the gcd of the other two
        coefficients divides n.
        """
        rest = n
        live_where = []
        for coefficient, g in zip(self._coefficients, self._gcds, strict=True):
            least_coordinate = n * pow(coefficient, -1, g) % g if g > 1 else 0
            rest = rest - coefficient * least_coordinate
            live_where.append(least_coordinate == 0)
        return rest // self._modulus, live_where

    def failing(self, size: int) -> Flags:
        """Return a boolean array of length `size` whose entry n says whether the union reading fails for n."""
        tables = {
            live: case.table(min(case.threshold + case.period, size // self._modulus + 1))
            for live, case in self._cases.items()
        }
        fails = np.zeros(size, bool)
        if self._modulus == 1:  # n needs no reduction, and no n beyond the table fails
            (table,) = tables.values()
            fails[: len(table)] = table[:size]
            return fails
        for first in range(0, size, CHUNK):
            n = np.arange(first, min(first + CHUNK, size))
            reduced_n, live_where = self._reduce(n)
            for live, case in self._cases.items():
                in_class = reduced_n >= 0
                for face in range(3):
                    in_class &= live_where[face] == live[face]
                fails[n[in_class]] = tables[live][case.index_in_table(reduced_n[in_class])]
        return fails
