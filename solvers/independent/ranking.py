"""The order in which an integer program finds the solutions, one solve at a time."""

from operator import mul

from solvers.instance import Instance, Solution

__all__ = ["rank", "weights"]


def weights(instance: Instance) -> list[int]:
    """A mixed radix over all variables but the one with the least coefficient, which the others fix.

    >>> weights(Instance(6, 9, 20, 84))
    [0, 1, 10]
    """
    found, radix = [0] * instance.k, 1
    for i in sorted(range(instance.k), key=instance.__getitem__)[1:]:
        found[i], radix = radix, radix * (instance.n // instance[i] + 1)
    return found


def rank(instance: Instance, t: Solution) -> int:
    return int(sum(map(mul, weights(instance), t)))
