"""An equation without the variables that must be 0, because their coefficients exceed n."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.instance import Instance, Solution


class Presolved(NamedTuple):
    """The shorter equation, and the way back from its points to those of the whole."""

    instance: Instance
    places: list[int]
    """Where its variables stand in the whole equation."""
    whole_length: int

    def spread(self, values: Sequence[int]) -> Solution:
        """A point of this part as a point of the whole equation."""
        point = [0] * self.whole_length
        for place, value in zip(self.places, values, strict=True):
            point[place] = value
        return tuple(point)


def presolve(whole: Instance) -> Presolved:
    """Drop the coefficients above n. The two least stay in any case, so that the part is an instance too.

    >>> part = presolve(Instance(50, 3, 40, 2, 12))
    >>> part.instance, part.spread((2, 3))
    (Instance(a1=3, a2=2, n=12), (0, 2, 0, 3))
    """
    places = [place for place, coefficient in enumerate(whole.coefficients) if coefficient <= whole.n]
    if len(places) < 2:
        by_size = sorted(range(whole.k), key=lambda place: whole.coefficients[place])
        places = sorted(by_size[:2])
    return Presolved(Instance(*(whole[place] for place in places), whole.n), places, whole.k)
