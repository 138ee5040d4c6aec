"""The definition as two loops. Too slow to be a solver; it settles conflicts between the others."""

from solvers.instance import Instance, Triple

__all__ = ["MAX_STEPS", "search", "steps"]

MAX_STEPS = 4_000_000


def steps(instance: Instance) -> int:
    """The number of value pairs within the plain bounds of the two largest coefficients."""
    _, middle, largest = sorted(instance.coefficients)
    return (instance.n // middle + 1) * (instance.n // largest + 1)


def search(instance: Instance) -> list[Triple]:
    """All solutions.

    >>> sorted(search(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    i, j, k = sorted(range(3), key=instance.__getitem__)
    found, t = [], [0, 0, 0]
    for w in range(instance.n // instance[k] + 1):
        left = instance.n - instance[k] * w
        for v in range(left // instance[j] + 1):
            u, rest = divmod(left - instance[j] * v, instance[i])
            if rest == 0:
                t[i], t[j], t[k] = u, v, w
                found.append((t[0], t[1], t[2]))
    return found
