"""Give each solution a distinct integer rank, so that an integer program can find the solutions in order of rank.

The rank treats a solution's coordinates as the digits of a mixed-radix number. The coordinate with the smallest
coefficient is left out, because the other coordinates determine it.
"""

from solvers.instance import Instance, Solution


def bounds(instance: Instance) -> list[int]:
    """Return the upper bound n // coefficient of each variable.

    >>> bounds(Instance(6, 9, 20, 84))
    [14, 9, 4]
    """
    return [instance.n // coefficient for coefficient in instance.coefficients]


def weights(instance: Instance) -> list[int]:
    """Return the weights w_i that define a solution's rank, Σ w_i·x_i.

    For 6x + 9y + 20z = 84 the rank is y + 10·z. The weight of z is 10 because y has only the ten values 0 to 9, as a
    digit does. The weight of x is 0, because x has the smallest coefficient and the other variables determine it.

    In general, the weights are the place values of a mixed-radix number whose digits are the variables.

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
    """Return the rank of `point`, which is the sum of its coordinates multiplied by `weights(instance)`.

    >>> rank(Instance(6, 9, 20, 84), (1, 2, 3))
    32
    """
    return sum(weight * value for weight, value in zip(weights(instance), point, strict=True))


def highest_rank(instance: Instance) -> int:
    """Return an upper bound on the ranks of all solutions: the rank of the point with every variable at its maximum."""
    return rank(instance, tuple(bounds(instance)))
