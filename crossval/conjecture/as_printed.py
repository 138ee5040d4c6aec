"""Which n fail in the strict reading. Section 9 of docs/mathematics.md has the proof."""

from math import prod

import numpy as np

from crossval.conjecture.classes import divided_out, running_sum, sums_of
from crossval.conjecture.coprime import Flags
from solvers.instance import Triple
from solvers.listing.line import Line

LEAD = 3
"""The n before the first interior solution that are decided too. A cycle that fails at all does so on one of any three
n in a row, so these show where it begins."""


def _failing_if_coprime(p: int, q: int, l: int, size: int) -> Flags:
    """Whether p + q + l + m fails, for each m below `size`. The coefficients are pairwise coprime, and 1 < p < l.

    Only the y from 1 to p matter. Two of them are never both covered, and a lone one is if it is A, or p where A is 0.
    """
    if q == 1:  # then a single n with an interior solution holds
        all_but_one = np.ones(size, bool)
        all_but_one[2 * l + -l % p - (p + q + l)] = False
        return all_but_one
    has_y_of_1 = sums_of((p, l), 0, size)
    values_of_y = running_sum(has_y_of_1.astype(np.int32), q)
    values_of_y[p * q :] -= values_of_y[: -p * q]  # less those above p
    fails: Flags = values_of_y > 0
    m = np.flatnonzero(values_of_y == 1)
    n = m + (p + q + l)
    A = Line.of(q, l).least(n) + Line.of(q, p).least(n)
    is_small = p >= A
    m, A = m[is_small], A[is_small]
    rest = m - q * ((A - 1) % p)  # what is left for x − 1 and z − 1, with the y that would be covered
    fails[m[(rest >= 0) & has_y_of_1.take(rest, mode="clip")]] = False
    return fails


class AsPrinted:
    """The strict reading for one triple of coefficients with gcd 1.

    No n below `start` fails. For every n > `bound`, whether n fails depends on n modulo `period` alone.

    >>> found = AsPrinted((2, 3, 5))
    >>> (found.start + np.flatnonzero(found.failing())).tolist(), found.bound, found.cycle().tolist()
    ([10, 12, 14, 15, 16], 16, [True])
    """

    def __init__(self, coefficients: Triple) -> None:
        gcds, (first, q, last) = divided_out(coefficients)
        p, l = sorted((first, last))  # a witness read backwards serves the mirrored equation
        self._coefficients = coefficients
        self._reduced = p, q, l
        self._modulus = G = prod(gcds)
        self.start = sum(coefficients) - LEAD
        a, b, _ = sorted(self._reduced)
        # Every n above this has an interior solution.
        self.bound = G * (a * b - a - b) + sum(value * g for value, g in zip(coefficients, gcds, strict=True))
        if p > 1:
            self.bound = max(self.bound, G * min(p * l + 2 * q, p * q + 2 * l))
            self.period = 1
        else:
            self.period = G * l if l > 2 else G

    def cycle(self) -> Flags:
        """Whether an n above `bound` fails, by n modulo `period`. No shorter period would do."""
        p, q, _ = self._reduced
        fails = np.ones(self.period, bool)
        if p == 1:
            fails[0] = fails[self._modulus * q % self.period] = False
        return fails

    def failing(self) -> Flags:
        """Whether n fails, for each n from `start` to `bound`."""
        p, q, l = self._reduced
        G = self._modulus
        fails = sums_of(self._coefficients, LEAD, self.bound + 1 - self.start)  # so far: has an interior solution
        if p == 1:
            for holding in (0, G * q):
                fails[(holding - self.start) % self.period :: self.period] = False
        else:
            multiples = fails[G * (p + q + l) - self.start :: G]
            multiples[:] = _failing_if_coprime(p, q, l, len(multiples))
        return fails
