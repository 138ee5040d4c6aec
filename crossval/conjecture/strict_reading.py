"""Decide for which n the conjecture fails in the strict reading, where s1 has x = 0, s2 has y = 0 and s3 has z = 0.

Section 9 of docs/mathematics.md has the proof.
"""

from math import prod

import numpy as np

from crossval.conjecture.classes import divided_out, running_sum, sums_of
from crossval.conjecture.coprime import Flags
from solvers.instance import Triple
from solvers.listing.line import Line

LEAD = 3
"""The number of extra values of n, below p + q + l, with which the table of failures starts.

The first n that can fail is p + q + l. The extra values are needed to find the n at which the failures become periodic,
which can be a little below p + q + l. Three are enough, because a periodic pattern with any failures has one among
every three consecutive n.
"""


def _failing_if_coprime(p: int, q: int, l: int, size: int) -> Flags:
    """Return a boolean array whose entry m says whether the conjecture fails for n = p + q + l + m.

    The array has `size` entries. The coefficients must be pairwise coprime, with 1 < p < l.
    """
    if q == 1:  # the conjecture then holds for only one n that has an interior solution
        all_but_one = np.ones(size, bool)
        all_but_one[2 * l + -l % p - (p + q + l)] = False
        return all_but_one
    # Only the positive solutions with y ≤ p matter. If two of them differ in y, then the conjecture fails.
    has_y_of_1 = sums_of((p, l), 0, size)
    values_of_y = running_sum(has_y_of_1.astype(np.int32), q)
    values_of_y[p * q :] -= values_of_y[: -p * q]  # subtract the values of y that exceed p
    fails: Flags = values_of_y > 0
    # If they all have the same y, the conjecture holds exactly when y − A is 0 or p. Here A is the least y of a
    # solution with x = 0, plus the least y of a solution with z = 0.
    m = np.flatnonzero(values_of_y == 1)
    n = m + (p + q + l)
    A = Line.of(q, l).least(n) + Line.of(q, p).least(n)
    is_small = p >= A
    m, A = m[is_small], A[is_small]
    rest = m - q * ((A - 1) % p)  # what p·(x − 1) + l·(z − 1) must be, if y is the value that is covered
    fails[m[(rest >= 0) & has_y_of_1.take(rest, mode="clip")]] = False
    return fails


class StrictReading:
    """The values of n for which the strict reading fails, for one triple of coefficients with gcd 1.

    No n below `start` fails. For every n > `bound`, whether n fails depends only on n modulo `period`.

    >>> found = StrictReading((2, 3, 5))
    >>> (found.start + np.flatnonzero(found.failing())).tolist(), found.bound, found.cycle().tolist()
    ([10, 12, 14, 15, 16], 16, [True])
    """

    def __init__(self, coefficients: Triple) -> None:
        gcds, (first, q, last) = divided_out(coefficients)
        p, l = sorted((first, last))  # exchanging p and l only exchanges s1 and s3 in every witness
        self._coefficients = coefficients
        self._reduced = p, q, l
        self._modulus = G = prod(gcds)
        self.start = sum(coefficients) - LEAD
        a, b, _ = sorted(self._reduced)
        # Every n above this bound has an interior solution.
        self.bound = G * (a * b - a - b) + sum(value * g for value, g in zip(coefficients, gcds, strict=True))
        if p > 1:
            self.bound = max(self.bound, G * min(p * l + 2 * q, p * q + 2 * l))
            self.period = 1
        else:
            self.period = G * l if l > 2 else G

    def cycle(self) -> Flags:
        """Return one period of the failures for large n, as a boolean array.

        For n > `bound`, the conjecture fails exactly when entry `n % period` is true. No shorter period exists.
        """
        p, q, _ = self._reduced
        fails = np.ones(self.period, bool)
        if p == 1:
            fails[0] = fails[self._modulus * q % self.period] = False
        return fails

    def failing(self) -> Flags:
        """Return one boolean for each n from `start` to `bound` inclusive, which is true if the conjecture fails."""
        p, q, l = self._reduced
        G = self._modulus
        fails = sums_of(self._coefficients, LEAD, self.bound + 1 - self.start)  # n has an interior solution
        if p == 1:
            for holding in (0, G * q):
                fails[(holding - self.start) % self.period :: self.period] = False
        else:
            multiples = fails[G * (p + q + l) - self.start :: G]
            multiples[:] = _failing_if_coprime(p, q, l, len(multiples))
        return fails
