"""The equation p·x + q·y + l·z = n, and what makes one well formed."""

from operator import index
from typing import Any, NamedTuple

__all__ = ["MAX_DIGITS", "InputError", "Instance", "Triple", "checked", "whole_number"]

Triple = tuple[int, int, int]

# Counts have up to twice as many digits as the input, well under the 4,300 that Python agrees to print.
MAX_DIGITS = 1000
_TOO_LARGE = 10**MAX_DIGITS


class InputError(ValueError):
    """Bad input, or a request past a stated limit. The message is one line that names the cause."""


class Instance(NamedTuple):
    """One equation. The coefficients come in any order."""

    p: int
    q: int
    l: int
    n: int

    @property
    def coefficients(self) -> Triple:
        return self.p, self.q, self.l

    def solved_by(self, t: Triple) -> bool:
        """Put a triple into the equation.

        >>> Instance(6, 9, 20, 84).solved_by((1, 2, 3))
        True
        """
        x, y, z = t
        return x >= 0 and y >= 0 and z >= 0 and self.p * x + self.q * y + self.l * z == self.n

    def __str__(self) -> str:
        return f"({self.p}, {self.q}, {self.l}, {self.n})"


def whole_number(name: str, value: Any, least: int) -> int:
    """`value` as a Python integer of at least `least`; NumPy's integers pass, floats and booleans do not."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not the {type(value).__name__} {value!r:.40}")
    number = index(value)
    if abs(number) >= _TOO_LARGE:
        raise InputError(f"{name} has more than {MAX_DIGITS} digits, which is the limit")
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def checked(p: Any, q: Any, l: Any, n: Any) -> Instance:
    """The instance, or an `InputError`."""
    return Instance(whole_number("p", p, 1), whole_number("q", q, 1), whole_number("l", l, 1), whole_number("n", n, 0))
