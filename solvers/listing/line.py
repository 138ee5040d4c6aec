"""The nonnegative solutions of a·u + b·v = m, for one m or for an array of them."""

from dataclasses import dataclass
from math import gcd
from typing import Any, Self

Ints = Any
"""A Python integer or a NumPy array of integers. Code that takes it uses operators alone."""


def dtype_for(*values: int) -> str:
    """The array type for an instance's values: int64 where it cannot overflow, else Python integers.

    The array code multiplies two residues, or adds a few terms of the size of n or of a product of
    two coefficients.
    """
    *coefficients, n = values
    return "int64" if max(coefficients) < 2**30 and n < 2**61 else "object"


def mod(values: Ints, modulus: int) -> Ints:
    """The remainder. NumPy divides by a constant several times faster than it takes one, which the benchmarks need."""
    return values - values // modulus * modulus


@dataclass(frozen=True, slots=True)
class Line:
    """The equation a·u + b·v = m, for any m. From one solution to the next, u rises by `du` and v falls by `dv`.

    >>> line = Line.of(6, 9)
    >>> line.least(84), line.du, line.size(84)
    (2, 3, 5)
    """

    a: int
    b: int
    g: int
    """gcd(a, b)."""
    du: int
    dv: int
    inverse: int
    """Of a/g, modulo b/g."""

    @classmethod
    def of(cls, a: int, b: int) -> Self:
        g = gcd(a, b)
        return cls(a, b, g, du=b // g, dv=a // g, inverse=pow(a // g, -1, b // g))

    def least(self, m: Ints) -> Ints:
        """The least u ≥ 0 with a·u ≡ m modulo b, where g divides m."""
        if self.g > 1:
            m = m // self.g
        return mod(mod(m, self.du) * self.inverse, self.du)

    def size(self, m: Ints, least: Ints = None) -> Ints:
        """The number of solutions; 0 for a negative m. `least` saves working that out again."""
        if least is None:
            least = self.least(m)
        steps = (m - self.a * least) // (self.a * self.du) + 1
        solvable = steps > 0
        if self.g > 1:
            solvable = solvable & (mod(m, self.g) == 0)
        return steps * solvable  # an `if` that serves an array and a single number alike
