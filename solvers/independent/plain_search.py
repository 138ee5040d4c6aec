"""The definition as nested loops. Too slow to be a solver; it decides conflicts between the others."""

from solvers.bounds import length_weight, points_within
from solvers.instance import Instance, Solution

MAX_STEPS = 4_000_000
MAX_N = 10**60


def steps(instance: Instance) -> int:
    """A bound on the choices for all variables but the one with the least coefficient, weighted by their length."""
    return points_within(sorted(instance.coefficients)[1:], instance.n) * length_weight(instance.k)


def in_range(instance: Instance) -> bool:
    """Whether the search ends within seconds."""
    return instance.n <= MAX_N and steps(instance) <= MAX_STEPS


def search(instance: Instance) -> list[Solution]:
    """All solutions.

    >>> sorted(search(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    least, *others = sorted(range(instance.k), key=lambda place: instance[place])
    point = [0] * instance.k
    found = []

    # Each call chooses the next variable that is not 0. So d nested calls mean 2^d choices, and d stays small.
    def fill(first_open: int, left: int) -> None:
        if left % instance[least] == 0:
            point[least] = left // instance[least]
            found.append(tuple(point))
        for position in range(first_open, len(others)):
            place = others[position]
            coefficient = instance[place]
            if coefficient > left:
                break
            for value in range(1, left // coefficient + 1):
                point[place] = value
                fill(position + 1, left - value * coefficient)
            point[place] = 0

    fill(0, instance.n)
    return found
