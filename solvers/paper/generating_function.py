"""Remarks 2.6 and 3.4: the count as the coefficient of t^n in 1/((1 − t^p)(1 − t^q)(1 − t^l))."""

from collections.abc import Sequence
from operator import add

from solvers.instance import Instance
from solvers.interface import Solver, require

__all__ = ["SOLVER", "coefficient"]

MAX_WORK = 10_000_000


def coefficient(parts: Sequence[int], n: int) -> int:
    """The exact coefficient of t^n in the product of 1/(1 − t^a) over `parts`.

    Multiplying above and below by 1 + t^a for each odd a leaves a denominator in t² alone. Only the
    numerator's terms with the parity of n then matter, and n halves (Bostan and Mori's method). The
    numerator's degree stays below the sum of the parts.

    >>> coefficient((1, 2, 3), 14), coefficient((1, 2), 14)
    (24, 8)
    """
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


def _count(instance: Instance) -> int:
    degree = sum(a for a in instance.coefficients if a <= instance.n)
    require(degree * instance.n.bit_length() <= MAX_WORK, "the series is too long to expand")
    return coefficient(instance.coefficients, instance.n)


SOLVER = Solver(
    name="generating-function",
    method="Remarks 2.6 and 3.4, exact series coefficients",
    promise="exact",
    range=f"(sum of the coefficients up to n) × (bits of n) ≤ {MAX_WORK:,}",
    counter=_count,
)
