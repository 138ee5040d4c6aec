"""The names that a solver may give to the unknowns, and the coordinate that each stands for."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from string import ascii_lowercase

_LETTERS = ascii_lowercase[:11]  # the next letter is l, a coefficient


def _plain(name: str) -> str:
    """One spelling for `x_1`, `x[1]`, `x_{1}` and `X1`."""
    return re.sub(r"[_\[\]{}\s]", "", name.lower())


def name_pattern(k: int, unknowns: tuple[str, ...] = ()) -> str:
    """A regular expression, to be used without regard to case, for the name of one of k unknowns.

    `unknowns` are the names that the user wrote in the equation, if any.
    """
    index_digits = max(2, len(str(k)))
    names = [rf"x_?[0-9]{{1,{index_digits}}}", f"[xyz{_LETTERS[: max(k, 3)]}]"]
    if len(unknowns) == k:
        spellings = {*unknowns, *map(_plain, unknowns)}
        names += sorted(map(re.escape, spellings))
    return rf"(?<!\w)(?:{'|'.join(names)})(?!\w)"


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
def positions(names: tuple[str, ...], k: int, unknowns: tuple[str, ...] = ()) -> tuple[int, ...] | None:
    """Where each coordinate stands among `names`; None unless they name each of k unknowns once.

    >>> positions(("z", "x", "Y"), 3), positions(("x_2", "x[1]"), 2), positions(("x", "b", "z"), 3)
    ((1, 2, 0), (1, 0), None)
    >>> positions(("w", "x", "y", "z"), 4, unknowns=("x", "y", "z", "w"))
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
