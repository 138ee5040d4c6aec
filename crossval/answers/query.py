"""What a solver was asked, and the names that it may give to the unknowns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from string import ascii_lowercase

from crossval.question import ALL, Question
from solvers.instance import Instance, unknowns

_LETTERS = ascii_lowercase[:11]  # the next letter is l, a coefficient
_LEAST_SENTINEL = 999
"""The least number, n + 1 apart, that is taken to stand for infinity. A smaller one is more likely a miscount."""


def _plain(name: str) -> str:
    """One spelling for `x_1`, `x[1]`, `x_{1}` and `X1`."""
    return re.sub(r"[_\[\]{}\s]", "", name.lower())


def _schemes(k: int, unknowns: tuple[str, ...]) -> Iterator[list[str]]:
    """The ways to name k unknowns: the user's own, and each usual one that gives no name of theirs another meaning."""
    own = [_plain(name) for name in unknowns] if len(unknowns) == k else []
    own_positions = {name: position for position, name in enumerate(own)}
    if len(own_positions) == k:
        yield own
    usual = [
        list("xyz"[:k]),
        list(_LETTERS[:k]),
        [f"x{index}" for index in range(1, k + 1)],
        [f"x{index}" for index in range(k)],
    ]
    for scheme in usual:
        if all(own_positions.get(name, position) == position for position, name in enumerate(scheme)):
            yield scheme


@lru_cache(maxsize=256)
def _positions(names: tuple[str, ...], k: int, unknowns: tuple[str, ...] = ()) -> tuple[int, ...] | None:
    """Where each coordinate stands among `names`; None unless they name each of k unknowns once.

    >>> _positions(("z", "x", "Y"), 3), _positions(("x_2", "x[1]"), 2), _positions(("x", "b", "z"), 3)
    ((1, 2, 0), (1, 0), None)
    >>> _positions(("w", "x", "y", "z"), 4, unknowns=("x", "y", "z", "w"))
    (1, 2, 3, 0)
    """
    if len(names) != k:
        return None
    given = {_plain(name): position for position, name in enumerate(names)}
    for scheme in _schemes(k, unknowns):
        if len(scheme) == k and given.keys() == set(scheme):
            return tuple(given[name] for name in scheme)
    return None


def in_order(values: Sequence[int], order: Sequence[int] | None) -> tuple[int, ...]:
    """The values as a solution, given where each coordinate stands among them. None leaves them as they are."""
    if order is None:
        return tuple(values)
    return tuple(values[position] for position in order)


@dataclass(frozen=True)
class Query:
    instance: Instance
    most: int
    """Reading stops after so many solutions."""
    question: Question = ALL
    unknowns: tuple[str, ...] = ()
    """The letters that the user wrote in the equation, in the order of the coefficients."""

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the unknowns: the user's, or else ours."""
        return self.unknowns if len(self.unknowns) == self.instance.k else unknowns(self.instance.k)

    @cached_property
    def name_pattern(self) -> str:
        """A regular expression, to be used without regard to case, for the name of one unknown."""
        k = self.instance.k
        index_digits = max(2, len(str(k)))
        names = [rf"x_?[0-9]{{1,{index_digits}}}", f"[xyz{_LETTERS[: max(k, 3)]}]"]
        if len(self.unknowns) == k:
            spellings = {*self.unknowns, *map(_plain, self.unknowns)}
            names += sorted(map(re.escape, spellings))
        return rf"(?<!\w)(?:{'|'.join(names)})(?!\w)"

    def order_of(self, names: Iterable[str]) -> tuple[int, ...] | None:
        """Where each coordinate stands among these names; None unless they name each unknown once."""
        return _positions(tuple(names), self.instance.k, self.unknowns)

    def means_none(self, number: int) -> bool:
        """Whether a number is a programmer's way to say that there is no solution. A count never is.

        >>> fewest = Query(Instance(6, 9, 20, 43), 9, Question("fewest"))
        >>> [number for number in (-2, -1, 0, 43, 44, 45, 2**31 - 1) if fewest.means_none(number)]
        [-1, 44, 2147483647]
        """
        kind, n = self.question.kind, self.instance.n
        if kind == "all":
            return False
        if number == -1:
            return True
        if kind == "solvable":
            return number == 0
        if kind == "one":
            return False
        if kind == "most" and number <= -_LEAST_SENTINEL:
            return True
        return number == n + 1 or (number > n and number >= _LEAST_SENTINEL)
