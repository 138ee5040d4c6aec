"""The type `Instance` for an equation a1·x1 + … + ak·xk = n, and the functions that validate its values.

With three variables, the equation is written p·x + q·y + l·z = n, as in the paper.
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
    """Raised for invalid input, or for a request that exceeds a documented limit.

    The message is one line that names the cause.
    """


def unknowns(k: int) -> tuple[str, ...]:
    """Return the names of the variables of an equation with `k` variables: x, y, z for three, and otherwise x1, x2, ….

    >>> unknowns(3), unknowns(2)
    (('x', 'y', 'z'), ('x1', 'x2'))
    """
    if k == 3:
        return "x", "y", "z"
    return tuple(f"x{i}" for i in range(1, k + 1))


def value_names(k: int) -> tuple[str, ...]:
    """Return the names of an equation's `k` coefficients and of its right side.

    The names are ("p", "q", "l", "n") if `k` is 3, and otherwise ("a1", "a2", …, "n").
    """
    if k == 3:
        return "p", "q", "l", "n"
    return (*(f"a{i}" for i in range(1, k + 1)), "n")


class Instance(tuple[int, ...]):
    """One equation a1·x1 + … + ak·xk = n, stored as the tuple (a1, …, ak, n).

    The coefficients may be in any order. An instance behaves like a named tuple.

    Parameters
    ----------
    *values
        The coefficients, followed by n. The constructor does not validate them; the function `checked` does.
    **named
        The remaining values, as keyword arguments. With three variables, the names are p, q, l and n. With any other
        number of variables, the names are a1, a2, … and n.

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
        """The number of variables in the equation."""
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
        """The coefficients (p, q, l). Raises `AttributeError` unless the instance has exactly three variables."""
        if len(self) != 4:
            raise AttributeError(f"{self} has {self.k} variables, so it has no p, q and l; use `coefficients`")
        return self[0], self[1], self[2]

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> tuple[str, ...]:
            """Provide the named tuple's attribute `_fields` on each instance, but not on the class.

            The field names depend on the number of variables. A library that found `_fields` on the class would
            assume that all instances have the same fields.
            """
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
        """Return whether `point` is a solution: it has k coordinates, none is negative, and it satisfies the equation.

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
    """Return the value of a1·x1 + … + ak·xk, where the a_i are `coefficients` and the x_i are `point`.

    >>> left_side((6, 9, 20), (1, 2, 3))
    84
    """
    return sum(coefficient * times for coefficient, times in zip(coefficients, point, strict=True))


def equation_text(coefficients: Sequence[int | str], names: Sequence[str], n: int | str) -> str:
    """Return the equation as text, such as "u + 9v = 84", with `names` as the names of its variables.

    >>> equation_text((1, 9), ("u", "v"), 84)
    'u + 9v = 84'
    """
    terms = [name if a == 1 else f"{a}{name}" for a, name in zip(coefficients, names, strict=True)]
    return f"{' + '.join(terms)} = {n}"


def size(instance: Instance) -> tuple[int, ...]:
    """Return the key that sorts instances from small to large.

    Instances are compared by n, then by the sum of the coefficients, and then by the coefficients themselves. n comes
    first because it bounds the work of checking an instance by hand.
    """
    return instance.n, sum(instance.coefficients), *instance.coefficients


def whole_number(name: str, value: Any, least: int) -> int:
    """Return `value` as a Python integer, or raise an `InputError` whose message calls the value `name`.

    The value must be an integer that is at least `least` and has at most `MAX_DIGITS` digits. NumPy integers are
    accepted. Floats and booleans are rejected.
    """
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
    """Return `k` if it is a supported number of variables (2 to 1,000), and otherwise raise `InputError`."""
    if k not in VARIABLES:
        raise InputError(f"an equation has from {VARIABLES[0]} to {VARIABLES[-1]:,} variables, not {k}")
    return k


def entry_names(k: int, list_name: str) -> list[str]:
    """Return the names that error messages use for the `k` entries of a list: "entry 1 of {list_name}", and so on."""
    return [f"entry {place} of {list_name}" for place in range(1, k + 1)]


def checked(*values: Any, names: Sequence[str] = ()) -> Instance:
    """Validate `values`, which are the coefficients followed by n, and return them as an `Instance`.

    Raise `InputError` unless there are 2 to 1,000 coefficients, each is a positive integer, and n is a nonnegative
    integer. No value may have more than `MAX_DIGITS` digits. `names` gives the name of each value for the error
    message, and defaults to the usual names, such as p, q, l and n.
    """
    k = len(values) - 1
    # This fast path for valid input does not build the values' names. A whole count takes only a few microseconds,
    # so the benchmark would notice that cost.
    for value in values:
        if type(value) is not int or not 0 < value < _TOO_LARGE:
            break
    else:
        if k in VARIABLES:
            return tuple.__new__(Instance, values)
    least_values = [1] * checked_variables(k) + [0]
    return Instance(*map(whole_number, names or value_names(k), values, least_values))
