"""The equation a1·x1 + … + ak·xk = n, and what makes one well formed.

With three variables it reads p·x + q·y + l·z = n, as in the paper.
"""

from collections.abc import Iterable, Sequence
from operator import index, mul
from typing import TYPE_CHECKING, Any, Self

Solution = tuple[int, ...]
Triple = tuple[int, int, int]

VARIABLES = range(2, 1001)
ORDER = "by n, then the sum of the coefficients, then the coefficients"
MAX_DIGITS = 1000
_TOO_LARGE = 10**MAX_DIGITS


class InputError(ValueError):
    """Bad input, or a request past a stated limit. The message is one line that names the cause."""


def unknowns(k: int) -> tuple[str, ...]:
    """The names of the k variables.

    >>> unknowns(3), unknowns(2)
    (('x', 'y', 'z'), ('x1', 'x2'))
    """
    if k == 3:
        return "x", "y", "z"
    return tuple(f"x{i}" for i in range(1, k + 1))


def value_names(k: int) -> tuple[str, ...]:
    """The names of the k coefficients, and then n."""
    if k == 3:
        return "p", "q", "l", "n"
    return (*(f"a{i}" for i in range(1, k + 1)), "n")


class Instance(tuple[int, ...]):
    """One equation: its coefficients, in any order, and then n. It behaves as a named tuple does.

    Parameters
    ----------
    *values
        The coefficients and then n. They are taken as they are; `checked` refuses bad ones.
    **named
        The last of them by name: p, q, l and n, or with other than three variables a1, a2, … and n.

    Examples
    --------
    >>> Instance(6, 9, 20, 84), Instance(11, 13, 15, 19, 100).coefficients
    (Instance(p=6, q=9, l=20, n=84), (11, 13, 15, 19))
    """

    __slots__ = ()
    __match_args__ = ("p", "q", "l", "n")

    def __new__(cls, *values: int, **named: int) -> Self:
        if named:
            all_names = value_names(len(values) + len(named) - 1)
            values += tuple(named[name] for name in all_names[len(values) :])
        return tuple.__new__(cls, values)

    def __getnewargs__(self) -> tuple[int, ...]:
        return tuple(self)

    @property
    def k(self) -> int:
        """The number of variables."""
        return len(self) - 1

    @property
    def coefficients(self) -> tuple[int, ...]:
        return self[:-1]

    @property
    def n(self) -> int:
        return self[-1]

    @property
    def p(self) -> int:
        return self.triple[0]

    @property
    def q(self) -> int:
        return self.triple[1]

    @property
    def l(self) -> int:
        return self.triple[2]

    @property
    def triple(self) -> Triple:
        """The coefficients of an instance with three variables."""
        if len(self) != 4:
            raise AttributeError(f"{self} has {self.k} variables, so it has no p, q and l; use `coefficients`")
        return self[0], self[1], self[2]

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> tuple[str, ...]:
            """`_fields` depends on k, and libraries that find it on the class take it for a named tuple's constant."""
            if name == "_fields":
                return value_names(self.k)
            return self.__getattribute__(name)

    @classmethod
    def _make(cls, values: Iterable[int]) -> Self:
        return tuple.__new__(cls, values)

    def _asdict(self) -> dict[str, int]:
        return dict(zip(value_names(self.k), self, strict=True))

    def _replace(self, **changes: int) -> Self:
        if strange := changes.keys() - set(value_names(self.k)):
            raise ValueError(f"an instance has no field {min(strange)}")
        return self._make((self._asdict() | changes).values())

    def solved_by(self, point: Solution) -> bool:
        """Put a point into the equation.

        >>> Instance(6, 9, 20, 84).solved_by((1, 2, 3))
        True
        """
        return len(point) == self.k and min(point) >= 0 and sum(map(mul, self, point)) == self.n

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value}" for name, value in self._asdict().items())
        return f"Instance({fields})"

    def __str__(self) -> str:
        return f"({', '.join(map(str, self))})"


def left_side(coefficients: Sequence[int], point: Sequence[int]) -> int:
    """The value of a1·x1 + … + ak·xk at the point.

    >>> left_side((6, 9, 20), (1, 2, 3))
    84
    """
    return sum(coefficient * times for coefficient, times in zip(coefficients, point, strict=True))


def equation_text(coefficients: Sequence[int | str], names: Sequence[str], n: int | str) -> str:
    """The equation as people write it, with these names for its unknowns.

    >>> equation_text((1, 9), ("u", "v"), 84)
    'u + 9v = 84'
    """
    terms = []
    for coefficient, name in zip(coefficients, names, strict=True):
        terms.append(name if coefficient == 1 else f"{coefficient}{name}")
    return f"{' + '.join(terms)} = {n}"


def size(instance: Instance) -> tuple[int, ...]:
    """The key by which instances are ordered. n leads, since it bounds the work of checking a case by hand."""
    return instance.n, sum(instance.coefficients), *instance.coefficients


def whole_number(name: str, value: Any, least: int) -> int:
    """`value` as a Python integer of at least `least`; NumPy's integers pass, floats and booleans do not."""
    try:
        if isinstance(value, bool):
            raise TypeError
        number = index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not the {type(value).__name__} {value!r:.40}") from None
    if abs(number) >= _TOO_LARGE:
        raise InputError(f"{name} has more than {MAX_DIGITS} digits, which is the limit")
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def checked_variables(k: int) -> int:
    """k itself, or an `InputError` if no equation has so many variables."""
    if k not in VARIABLES:
        raise InputError(f"an equation has from {VARIABLES[0]} to {VARIABLES[-1]:,} variables, not {k}")
    return k


def entry_names(k: int, list_name: str) -> list[str]:
    """What a message calls k values that came as a list."""
    return [f"entry {place} of {list_name}" for place in range(1, k + 1)]


def checked(*values: Any, names: Sequence[str] = ()) -> Instance:
    """The instance with these coefficients and n, or an `InputError` that calls them by their `names`."""
    k = len(values) - 1
    # The usual case, without the cost of naming each value: the benchmark's counts take a few microseconds in all.
    for value in values:
        if type(value) is not int or not 0 < value < _TOO_LARGE:
            break
    else:
        if k in VARIABLES:
            return tuple.__new__(Instance, values)
    least_values = [1] * checked_variables(k) + [0]
    return Instance(*map(whole_number, names or value_names(k), values, least_values))
