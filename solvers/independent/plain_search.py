"""The definition as nested loops. Too slow to be a solver; it settles conflicts between the others."""

from collections.abc import Iterator

from solvers.bounds import points_within
from solvers.instance import Instance, Solution

__all__ = ["MAX_STEPS", "search", "steps"]

MAX_STEPS = 4_000_000


def steps(instance: Instance) -> int:
    """A bound on the choices for all variables but the one with the least coefficient."""
    return points_within(sorted(instance.coefficients)[1:], instance.n)


def search(instance: Instance) -> list[Solution]:
    """All solutions.

    >>> sorted(search(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    least, *others = sorted(range(instance.k), key=instance.__getitem__)
    t = [0] * instance.k

    def fill(open_places: int, left: int) -> Iterator[Solution]:
        place = others[open_places - 1]
        for value in range(left // instance[place] + 1):
            t[place] = value
            if open_places > 1:
                yield from fill(open_places - 1, left)
            elif left % instance[least] == 0:
                t[least] = left // instance[least]
                yield tuple(t)
            left -= instance[place]

    return list(fill(len(others), instance.n))
