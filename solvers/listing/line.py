"""The nonnegative solutions of a·u + b·v = m, for one m or for an array of them."""

from dataclasses import dataclass
from math import gcd
from typing import Any, Self

__all__ = ["Ints", "Line", "dtype_for", "mod"]

Ints = Any
"""A Python integer or a NumPy array of integers. Code that takes it uses operators alone."""


def dtype_for(*values: int) -> str:
    """For an instance's values: int64 where it cannot overflow, else Python integers.

    The array code multiplies two residues, or adds a few terms of the size of n or of a product of
    two coefficients.
    """
    return "int64" if max(values[:-1]) < 2**30 and values[-1] < 2**61 else "object"


def mod(values: Ints, modulus: int) -> Ints:
    """NumPy divides by a constant several times faster than it takes a remainder."""
    return values - values // modulus * modulus


@dataclass(frozen=True, slots=True)
class Line:
    """From one solution to the next, u rises by `du` and v falls by `dv`.

    >>> line = Line.of(6, 9)
    >>> line.least(84), line.du, line.size(84)
    (2, 3, 5)
    """

    a: int
    b: int
    g: int
    du: int
    dv: int
    inverse: int

    @classmethod
    def of(cls, a: int, b: int) -> Self:
        g = gcd(a, b)
        return cls(a, b, g, b // g, a // g, pow(a // g, -1, b // g))

    def least(self, m: Ints) -> Ints:
        """The least u ≥ 0 with a·u ≡ m modulo b, where g divides m."""
        return mod(mod(m // self.g if self.g > 1 else m, self.du) * self.inverse, self.du)

    def size(self, m: Ints, least: Ints = None) -> Ints:
        """The number of solutions; 0 for a negative m. `least` saves working that out again."""
        steps = (m - self.a * (self.least(m) if least is None else least)) // (self.a * self.du) + 1
        return steps * ((steps > 0) & (mod(m, self.g) == 0) if self.g > 1 else steps > 0)
