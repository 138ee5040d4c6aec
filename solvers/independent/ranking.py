"""The order in which an integer program finds the solutions, one solve at a time.

A solution's rank reads its coordinates as the digits of one number. The coordinate with the least coefficient is left
out, since the others fix it. So no two solutions have the same rank.
"""

from solvers.instance import Instance, Solution


def bounds(instance: Instance) -> list[int]:
    """The most that each variable can be.

    >>> bounds(Instance(6, 9, 20, 84))
    [14, 9, 4]
    """
    return [instance.n // coefficient for coefficient in instance.coefficients]


def weights(instance: Instance) -> list[int]:
    """What one unit of each variable adds to the rank.

    >>> weights(Instance(6, 9, 20, 84))
    [0, 1, 10]
    """
    coefficients, most = instance.coefficients, bounds(instance)
    _least, *digits = sorted(range(instance.k), key=lambda place: coefficients[place])
    found = [0] * instance.k
    weight = 1
    for place in digits:
        found[place] = weight
        weight *= most[place] + 1
    return found


def rank(instance: Instance, point: Solution) -> int:
    """The point's place in that order.

    >>> rank(Instance(6, 9, 20, 84), (1, 2, 3))
    32
    """
    return sum(weight * value for weight, value in zip(weights(instance), point, strict=True))


def highest_rank(instance: Instance) -> int:
    """The rank of the point with every variable at its bound. No solution has a higher one."""
    return rank(instance, tuple(bounds(instance)))
