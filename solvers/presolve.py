"""Shorten an equation by removing the variables that must be 0 because their coefficients exceed n."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.instance import Instance, Solution


class Presolved(NamedTuple):
    """A shortened equation, with the information needed to map its solutions back to the original equation."""

    instance: Instance
    places: list[int]
    """The index in the original equation of each variable of the shortened equation.

    For example, the list is [1, 3] if the variables 0 and 2 were removed from an equation with four variables.
    """
    whole_length: int

    def spread(self, values: Sequence[int]) -> Solution:
        """Convert `values`, a point of the shortened equation, to a point of the original equation.

        Each variable that was removed gets the value 0.
        """
        point = [0] * self.whole_length
        for place, value in zip(self.places, values, strict=True):
            point[place] = value
        return tuple(point)


def presolve(whole: Instance) -> Presolved:
    """Return the equation `whole` without the variables whose coefficients exceed n.

    The two variables with the smallest coefficients are always kept, because an instance needs at least two variables.

    >>> part = presolve(Instance(50, 3, 40, 2, 12))
    >>> part.instance, part.spread((2, 3))
    (Instance(a1=3, a2=2, n=12), (0, 2, 0, 3))
    """
    places = [place for place, coefficient in enumerate(whole.coefficients) if coefficient <= whole.n]
    if len(places) < 2:
        by_size = sorted(range(whole.k), key=lambda place: whole.coefficients[place])
        places = sorted(by_size[:2])
    return Presolved(Instance(*(whole[place] for place in places), whole.n), places, whole.k)
