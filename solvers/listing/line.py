"""Solve a·u + b·v = m in nonnegative integers u and v, for one right-hand side m or for an array of them."""

from dataclasses import dataclass
from math import gcd
from typing import Any, Self

Ints = Any
"""Either a Python integer or a NumPy array of integers.

A function that must work for both uses only operators. Some functions with this annotation accept only arrays.
"""


def dtype_for(*values: int) -> str:
    """Return the NumPy dtype for computing with an instance: "int64" if that cannot overflow, and otherwise "object".

    `values` are the coefficients followed by n. The result is "int64" if every coefficient is below 2^30 and n is below
    2^61. These limits leave room to multiply two numbers as large as the coefficients, and to add a few such products
    or a few numbers as large as n.
    """
    *coefficients, n = values
    return "int64" if max(coefficients) < 2**30 and n < 2**61 else "object"


def mod(values: Ints, modulus: int) -> Ints:
    """Return `values % modulus`, computed by floor division.

    NumPy divides an array by a constant several times faster than it computes the remainder, and the benchmarks need
    that speed.
    """
    return values - values // modulus * modulus


@dataclass(frozen=True, slots=True)
class Line:
    """The equation a·u + b·v = m, with fixed coefficients a and b and any right-hand side m.

    The solutions for one m lie on a line. From one solution to the next, u rises by `du` and v falls by `dv`.

    >>> line = Line.of(6, 9)
    >>> line.least(84), line.du, line.size(84)
    (2, 3, 5)
    """

    a: int
    b: int
    g: int
    """The greatest common divisor of the coefficients a and b."""
    du: int
    dv: int
    inverse: int
    """The multiplicative inverse of a/g modulo b/g, where g = gcd(a, b)."""

    @classmethod
    def of(cls, a: int, b: int) -> Self:
        g = gcd(a, b)
        return cls(a, b, g, du=b // g, dv=a // g, inverse=pow(a // g, -1, b // g))

    def least(self, m: Ints) -> Ints:
        """Return the least u ≥ 0 with a·u ≡ m (mod b). The result is meaningful only if gcd(a, b) divides `m`."""
        if self.g > 1:
            m = m // self.g
        return mod(mod(m, self.du) * self.inverse, self.du)

    def size(self, m: Ints, least: Ints = None) -> Ints:
        """Return the number of nonnegative solutions (u, v) for the right-hand side `m`, which is 0 if `m` < 0.

        A caller that has already computed `self.least(m)` can pass it as `least` to save time.
        """
        if least is None:
            least = self.least(m)
        steps = (m - self.a * least) // (self.a * self.du) + 1
        solvable = steps > 0
        if self.g > 1:
            solvable = solvable & (mod(m, self.g) == 0)
        return steps * solvable  # `steps if solvable else 0`, in a form that also works for arrays
