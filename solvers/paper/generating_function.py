"""Remarks 2.6 and 3.4: the count as the coefficient of t^n in 1/((1 − t^p)(1 − t^q)(1 − t^l)).

The same product, with a factor for each coefficient, serves any number of variables.
"""

from collections.abc import Sequence
from itertools import pairwise
from operator import add

from solvers.instance import Instance
from solvers.interface import Solver, require

__all__ = ["SOLVER", "coefficient"]

MAX_WORK = 2_000_000_000
MAX_WORK_FOR_THREE = 10_000_000
"""Up to three variables, two other solvers count in logarithmic time."""
MAX_WORDS = 5_000_000
SHORT = 20_000
"""Below this degree, Python's integers are quicker than loading NumPy."""
DIGIT = 46
"""Bits kept in a 64-bit word, which leaves room for the doublings that sixteen factors cause."""


def _in_words(parts: Sequence[int], n: int) -> int:
    """The same halving on arrays. Row j holds digit j of each coefficient; rows are added before any can overflow."""
    import numpy as np

    numerator = np.ones((1, 1), np.uint64)
    while n and numerator.size:
        parts = sorted(a for a in parts if a <= n)
        odd = [a for a in parts if a % 2]
        if int(numerator.max()) << len(odd) >> 63:
            numerator = np.vstack([numerator, np.zeros_like(numerator[:1])])
            for low, high in pairwise(numerator):
                high += low >> np.uint64(DIGIT)
                low &= np.uint64(2**DIGIT - 1)
            numerator = numerator if numerator[-1].any() else numerator[:-1]
        used = numerator.shape[1]
        this, other = np.zeros((2, len(numerator), min(used + sum(odd), n + 1)), np.uint64)
        this[:, :used] = numerator
        for a in odd:
            used = min(used + a, n + 1)
            other[:, :a] = this[:, :a]
            np.add(this[:, a:used], this[:, : used - a], out=other[:, a:used])
            this, other = other, this
        numerator = this[:, n % 2 :: 2]
        parts = [a if a % 2 else a // 2 for a in parts]
        n //= 2
    return sum(int(word) << DIGIT * j for j, word in enumerate(numerator[:, :1].ravel()))


def coefficient(parts: Sequence[int], n: int) -> int:
    """The exact coefficient of t^n in the product of 1/(1 − t^a) over `parts`.

    Multiplying above and below by 1 + t^a for each odd a leaves a denominator in t² alone. Only the
    numerator's terms with the parity of n then matter, and n halves (Bostan and Mori's method). The
    numerator's degree stays below the sum of the parts.

    >>> coefficient((1, 2, 3), 14), coefficient((1, 2), 14)
    (24, 8)
    """
    if sum(a for a in parts if a <= n) > SHORT:
        return _in_words(parts, n)
    numerator = [1]
    while n and numerator:
        parts = [a for a in parts if a <= n]
        for a in parts:
            if a % 2:
                numerator = list(map(add, numerator + [0] * a, [0] * a + numerator))
        numerator = numerator[n % 2 : n + 1 : 2]
        parts = [a if a % 2 else a // 2 for a in parts]
        n //= 2
    return numerator[0] if numerator else 0


def _words(instance: Instance) -> int:
    """About how many 64-bit words the numerator takes."""
    parts = sorted(a for a in instance.coefficients if a <= instance.n)
    return sum(parts) * (1 + sum((instance.n // a).bit_length() for a in parts[1:]) // DIGIT)


def _work(instance: Instance) -> int:
    return _words(instance) * instance.n.bit_length() * instance.k


def _count(instance: Instance) -> int:
    if instance.k <= 3:
        degree = sum(a for a in instance.coefficients if a <= instance.n)
        require(degree * instance.n.bit_length() <= MAX_WORK_FOR_THREE, "the series is too long to expand")
    else:
        require(_words(instance) <= MAX_WORDS, f"the series would take more than {MAX_WORDS:,} words")
        require(_work(instance) <= MAX_WORK, f"the series would take more than {MAX_WORK:,} additions")
    return coefficient(instance.coefficients, instance.n)


SOLVER = Solver(
    name="generating-function",
    method="Remarks 2.6 and 3.4, exact series coefficients",
    promise="exact",
    range=(
        f"up to three variables, s × (bits of n) ≤ {MAX_WORK_FOR_THREE:,}, with s the sum of the coefficients up to n; "
        f"with more, w = s × (words in a term) ≤ {MAX_WORDS:,} and w × (bits of n) × k ≤ {MAX_WORK:,}"
    ),
    cost=_work,
    counter=_count,
)
