"""Describe what a solver was asked, and recognize the names that its answer may use for the unknowns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from string import ascii_lowercase

from crossval.question import ALL, Question
from solvers.instance import Instance, unknowns

_LETTERS = ascii_lowercase[:11]  # the next letter is l, a coefficient
_LEAST_SENTINEL = 999
"""The smallest answer that is taken for a stand-in for infinity, which means "no solution".

Programs often return a large number such as 9999 for this purpose. The number must also exceed n, because a real
solution can have up to n coins. A smaller number above n is more likely a miscount, except for the conventional n + 1.
"""


def _plain(name: str) -> str:
    """Return the normalized form of an unknown's `name`: `x_1`, `x[1]`, `x_{1}` and `X1` all become `x1`."""
    return re.sub(r"[_\[\]{}\s]", "", name.lower())


def _schemes(k: int, unknowns: tuple[str, ...]) -> Iterator[list[str]]:
    """Yield each accepted way to name the `k` unknowns, as a list of names in the order of the coefficients.

    The user's own names, `unknowns`, come first. Then come the conventional lists: (x, y, z), (a, b, c, …), (x1, x2, …)
    and (x0, x1, …). A conventional list is skipped if it conflicts with the user's names.
    """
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
    """Return where each of the equation's `k` variables occurs in `names`, the labels that a solver gave its values.

    For the labels z, x, y the result is (1, 2, 0), because x is at index 1, y at index 2 and z at index 0. Return None
    unless each variable occurs exactly once. `unknowns` holds the letters of the user's own equation, if any.
    Conventional letters such as x, y, z are accepted too.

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
    """Return `values` as a tuple, rearranged so that `result[i] = values[order[i]]` is the value of unknown i.

    If `order` is None, the values are not rearranged.
    """
    if order is None:
        return tuple(values)
    return tuple(values[position] for position in order)


@dataclass(frozen=True)
class Query:
    instance: Instance
    most: int
    """The largest number of solutions to take from the solver's answer. Parsing stops when it is reached."""
    question: Question = ALL
    unknowns: tuple[str, ...] = ()
    """The names of the unknowns in the equation that the user wrote, in the order of the coefficients, or () if none.
    """

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the unknowns: those in the user's equation, or otherwise the default names, such as x, y, z."""
        return self.unknowns if len(self.unknowns) == self.instance.k else unknowns(self.instance.k)

    @cached_property
    def name_pattern(self) -> str:
        """A regular expression that matches the name of any one unknown, such as `y` or `x_2`.

        It must be compiled with `re.IGNORECASE`.
        """
        k = self.instance.k
        index_digits = max(2, len(str(k)))
        names = [rf"x_?[0-9]{{1,{index_digits}}}", f"[xyz{_LETTERS[: max(k, 3)]}]"]
        if len(self.unknowns) == k:
            variants = {*self.unknowns, *map(_plain, self.unknowns)}
            names += sorted(map(re.escape, variants))
        return rf"(?<!\w)(?:{'|'.join(names)})(?!\w)"

    def order_of(self, names: Iterable[str]) -> tuple[int, ...] | None:
        """Return the position of each unknown in `names`, or None unless `names` has each unknown exactly once.

        For example, the names z, x, y give (1, 2, 0), because x is at position 1, y at 2 and z at 0.
        """
        return _positions(tuple(names), self.instance.k, self.unknowns)

    def means_none(self, number: int) -> bool:
        """Return whether the solver's answer `number` is a conventional way to say "no solution".

        The usual convention is -1. A solver for the fewest or the most coins may instead give an impossibly large
        number, such as n + 1 or 9999, which stands for infinity. A count of solutions is always taken literally.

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
        # A solver that maximizes may use a very negative number, which stands for minus infinity.
        if kind == "most" and number <= -_LEAST_SENTINEL:
            return True
        return number == n + 1 or (number > n and number >= _LEAST_SENTINEL)
