"""Run the paper's methods on the normal form that they assume, in which the coefficients ascend and have gcd 1."""

from collections.abc import Callable, Iterable, Iterator
from math import gcd
from operator import itemgetter

from solvers.bounds import length_weight, points_within
from solvers.instance import Instance, Solution
from solvers.interface import require

MAX_SLICES = 1_000_000
SLICE_RANGE = f"n / largest coefficient ≤ {MAX_SLICES:,}"


def _normal_form(instance: Instance) -> Instance | None:
    """Return `instance` divided by the gcd of its coefficients, with the coefficients sorted in ascending order.

    Return None if the gcd does not divide n, because there is then no solution. Raise `OutOfRange` if the instance is
    too large for the paper's methods.
    """
    g = gcd(*instance.coefficients)
    if instance.n % g:
        return None
    coefficients = sorted(a // g for a in instance.coefficients)
    n = instance.n // g
    sliced = coefficients[2:]  # each slice is an equation in the first two variables
    # The paper's methods solve one slice for every choice of values for the other variables.
    limit = MAX_SLICES // length_weight(instance.k)
    require(points_within(sliced, n) <= limit + 1, f"it could need more than {limit:,} equations in two variables")
    return Instance(*coefficients, n)


def count_in_normal_form(method: Callable[..., int], instance: Instance) -> int:
    """Return the number of solutions of `instance`, computed as `method(*coefficients, n)` on its normal form.

    If the gcd of the coefficients does not divide n, return 0 without calling `method`.
    """
    form = _normal_form(instance)
    return 0 if form is None else method(*form)


def list_in_normal_form(method: Callable[..., Iterable[Solution]], instance: Instance) -> Iterator[Solution]:
    """Return an iterator over the solutions of `instance`, computed as `method(*coefficients, n)` on its normal form.

    The coordinates of each solution are put back into the order of the original coefficients.
    """
    form = _normal_form(instance)
    if form is None:
        return iter(())
    axes_by_coefficient = sorted(range(instance.k), key=lambda axis: instance[axis])
    place_in_form = {axis: place for place, axis in enumerate(axes_by_coefficient)}
    restore = itemgetter(*(place_in_form[axis] for axis in range(instance.k)))
    return map(restore, method(*form))
