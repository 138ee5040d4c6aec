"""Decide for which n the conjecture fails for p·x + q·y + l·z = n, where two coefficients may share a factor.

The module uses the union reading. The three coefficients together must have gcd 1.

Let g1 = gcd(q, l), g2 = gcd(p, l) and g3 = gcd(p, q). Then n determines x modulo g1, y modulo g2 and z modulo g3.
Dividing these factors out leaves the *reduced* equation, whose coefficients are pairwise coprime.

The face x = 0 is *live* if g1 divides n, and likewise for the other two faces. A face that is not live is *dead*. The
original equation has no solution in a dead face, so that face may not be used in the reduced equation either.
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
"""Three booleans that say whether gcd(q, l), gcd(p, l) and gcd(p, q) divide n.

A solution with x = 0 can exist only if gcd(q, l) divides n. The set of solutions with x = 0 is called live in that
case. Likewise, the solutions with y = 0 need gcd(p, l) to divide n, and the solutions with z = 0 need gcd(p, q) to
divide n.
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
    """Return a boolean array of length `size` whose entry m says whether m − `start` is a sum of `coefficients`.

    Each coefficient may occur in the sum any number of times, including zero. For example, with the coefficients (3, 5)
    and `start` = 0, the true entries are 0, 3, 5, 6, 8, 9 and so on.
    """
    least, *others = sorted(coefficients)
    is_sum = np.zeros(size, bool)
    is_sum[start::least] = True
    for coefficient in others:
        if coefficient % least:  # a multiple of the least coefficient gives no new sums
            is_sum = running_sum(is_sum, coefficient)
    return is_sum


def divided_out(coefficients: Triple) -> tuple[Triple, Triple]:
    """Divide out the factors that two of the `coefficients` (p, q, l) share. Return the factors and the quotients.

    The factors are g1 = gcd(q, l), g2 = gcd(p, l) and g3 = gcd(p, q). The quotients are p/(g2·g3), q/(g1·g3) and
    l/(g1·g2). For example, (6, 9, 20) has the factors (1, 2, 3) and the quotients (1, 3, 10).

    The coefficients must have gcd 1. The quotients are then pairwise coprime.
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
    """Mark each n < `size` for which the conjecture misses a solution because too few solutions have y = 0.

    For example, 2x + 3y + 5z = 13 has the solution (0, 1, 2). To write it as s1 − s2 + s3, we need two solutions with y
    = 0 whose z-values differ by 2. Only (4, 0, 1) has y = 0, so entry 13 of the returned array is true.

    The function assumes that s1, s2 and s3 must each have y = 0 or z = 0.
    """
    # Only a solution whose z is a positive multiple of p is considered. Such a solution needs two points s1 and s2 that
    # have y = 0 and whose z-values differ by z.
    m = np.arange(size)  # p·x + q·y
    least_y = m % p * pow(q, -1, p) % p
    least_z_on_face = m % p * pow(l, -1, p) % p
    is_stuck = (q * least_y <= m) & (m < l * least_z_on_face)
    fails = np.zeros(size, bool)
    least_term_of_z = p * l
    fails[least_term_of_z:] = running_sum(is_stuck, p * l)[: max(0, size - least_term_of_z)]
    return fails


def _failing_with_two_faces(p: int, q: int, l: int, size: int) -> Flags:
    """Return, for each n < `size`, whether the conjecture fails if s1, s2 and s3 must each have y = 0 or z = 0."""
    # A solution with y > 0 and z > 0 is always missed if p divides neither y nor z.
    fails = _failing_without_multiples(p, q, l, size)
    # Any other such solution is missed if too few points have y = 0, or z = 0, to supply s1 and s2.
    fails |= _failing_with_short_face(p, q, l, size)
    fails |= _failing_with_short_face(p, l, q, size)
    return fails


@dataclass(frozen=True)
class _Case:
    """A table of the n for which the conjecture fails, if s1, s2 and s3 may come only from certain faces.

    The three faces are the sets of solutions with x = 0, with y = 0 and with z = 0. For example, one table allows only
    the faces y = 0 and z = 0. From n = `threshold` on, the failures repeat every `period` values.

    The table describes the equation after the factors that two coefficients share have been divided out.
    """

    threshold: int
    period: int
    table: Callable[[int], Flags]
    """A function that computes the table of failures. `table(size)[n]` is true if the conjecture fails for n.

    Here n is below `size`, and is the right-hand side that remains after the shared factors are divided out.
    """

    def index_in_table(self, reduced_n: Ints) -> Ints:
        """Return the index at which each value of `reduced_n` is looked up in the periodic table of failures.

        The table ends after its first period, so a larger value wraps around. For example, if the period is 4 and
        starts at 10, then 13 gives 13, and 14 gives 10.
        """
        return np.minimum(reduced_n, self.threshold + (reduced_n - self.threshold) % self.period)


def _case(reduced: Triple, live: Live) -> _Case:
    """Return a `_Case` that says for which n the conjecture fails if it may use only some of the three faces.

    The faces are the sets of solutions with x = 0, with y = 0 and with z = 0. `live` has one boolean for each face,
    which says whether s1, s2 and s3 may come from that face. `reduced` are pairwise coprime coefficients. Section 5 of
    docs/mathematics.md lists the cases.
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
    """Decides for which n the conjecture fails, for fixed coefficients p, q and l with gcd 1.

    A solution with x = 0 can exist only if gcd(q, l) divides n, and likewise for y and z. So the values of n are
    grouped by which of gcd(q, l), gcd(p, l) and gcd(p, q) divide them, and each group is decided separately. For every
    n > `bound`, whether the conjecture fails depends only on n modulo `period`.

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
        """Return a bound on n above which the conjecture's failures are periodic.

        The bound depends on which of gcd(q, l), gcd(p, l) and gcd(p, q) divide n. The three booleans in `live` say
        which do.
        """
        faces = zip(self._coefficients, self._gcds, live, strict=True)
        from_dead_faces = sum(coefficient * (g - 1) for coefficient, g, is_live in faces if not is_live)
        return self._modulus * (self._cases[live].threshold - 1) + from_dead_faces

    def _reduce(self, n: Ints) -> tuple[Ints, list[Ints]]:
        """Divide the shared factors out of the equation, and return the new right-hand side for each value in `n`.

        For example, 6x + 9y + 20z = 60 becomes x' + 3y' + 10z' = 10, so 60 gives 10. The second result is a list of
        three masks over `n`. They say where gcd(q, l), gcd(p, l) and gcd(p, q) divide n.
        """
        rest = n
        live_where = []
        for coefficient, g in zip(self._coefficients, self._gcds, strict=True):
            least_coordinate = n * pow(coefficient, -1, g) % g if g > 1 else 0
            rest = rest - coefficient * least_coordinate
            live_where.append(least_coordinate == 0)
        return rest // self._modulus, live_where

    def failing(self, size: int) -> Flags:
        """Return a boolean array of length `size` whose entry n says whether the conjecture fails for n."""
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
