"""List the solutions by brute force, in order to decide conflicts between the solvers.

The search is too slow to be a solver itself.
"""

from solvers.bounds import length_weight, points_within
from solvers.instance import Instance, Solution

MAX_STEPS = 4_000_000
MAX_N = 10**60


def steps(instance: Instance) -> int:
    """Return an upper bound on the number of steps that a brute-force search of `instance` takes.

    The search loops over the values of every variable but one, and computes that one from the equation.
    """
    # The computed variable is the one with the smallest coefficient. Long solutions take more time, so with k variables
    # each choice of values counts as ⌈k/16⌉ steps.
    return points_within(sorted(instance.coefficients)[1:], instance.n) * length_weight(instance.k)


def in_range(instance: Instance) -> bool:
    """Return whether `instance` is small enough for the brute-force search to end within seconds."""
    return instance.n <= MAX_N and steps(instance) <= MAX_STEPS


def search(instance: Instance) -> list[Solution]:
    """Return all solutions of `instance`, in no particular order.

    >>> sorted(search(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    least, *others = sorted(range(instance.k), key=lambda place: instance[place])
    point = [0] * instance.k
    found = []

    # Each recursive call chooses the next nonzero variable. A recursion of depth d implies at least 2^d choices in
    # all, so the depth stays small for any instance that is in range.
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
