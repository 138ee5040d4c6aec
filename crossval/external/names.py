"""The names that a solver may give to the unknowns, and the coordinate that each stands for."""

import re
from collections.abc import Sequence
from functools import cache
from string import ascii_lowercase

__all__ = ["in_order", "name_pattern", "places"]

_LETTERS = ascii_lowercase[:11]  # the next letter is l, a coefficient


def name_pattern(k: int) -> str:
    """A regular expression, to be used without regard to case, for the name of one of k unknowns."""
    return rf"(?<!\w)(?:x_?[0-9]{{1,2}}|[xyz{_LETTERS[: max(k, 3)]}])(?!\w)"


@cache
def places(names: tuple[str, ...], k: int) -> tuple[int, ...] | None:
    """Where each coordinate stands among `names`; None unless they name each of k unknowns once.

    >>> places(("z", "x", "Y"), 3), places(("x_2", "x[1]"), 2), places(("x", "b", "z"), 3)
    ((1, 2, 0), (1, 0), None)
    """
    plain = [re.sub(r"[_\[\]{}\s]", "", name.lower()) for name in names]
    numbered = ([f"x{first + i}" for i in range(k)] for first in (1, 0))
    for scheme in (list("xyz"[:k]), list(_LETTERS[:k]), *numbered):
        if len(scheme) == k and sorted(plain) == sorted(scheme):
            return tuple(map(plain.index, scheme))
    return None


def in_order(values: Sequence[int], order: Sequence[int] | None) -> tuple[int, ...]:
    return tuple(values if order is None else (values[place] for place in order))
