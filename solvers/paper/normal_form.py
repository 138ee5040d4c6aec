"""The form that the paper assumes: coefficients that ascend and have gcd 1."""

from collections.abc import Callable, Iterable, Iterator
from math import gcd
from operator import itemgetter

from solvers.bounds import length_weight, points_within
from solvers.instance import Instance, Solution
from solvers.interface import require

MAX_SLICES = 1_000_000
SLICE_RANGE = f"n / largest coefficient ≤ {MAX_SLICES:,}"


def _normal_form(instance: Instance) -> Instance | None:
    """The instance in that form. None if the gcd does not divide n, so that there is no solution."""
    g = gcd(*instance.coefficients)
    if instance.n % g:
        return None
    coefficients = sorted(a // g for a in instance.coefficients)
    n = instance.n // g
    sliced = coefficients[2:]  # each slice is an equation in the first two variables
    limit = MAX_SLICES // length_weight(instance.k)
    require(points_within(sliced, n) <= limit + 1, f"more than {limit:,} slices")
    return Instance(*coefficients, n)


def count_in_normal_form(method: Callable[..., int], instance: Instance) -> int:
    """The method's count. It is called with the coefficients of the normal form, and then its n."""
    form = _normal_form(instance)
    return 0 if form is None else method(*form)


def list_in_normal_form(method: Callable[..., Iterable[Solution]], instance: Instance) -> Iterator[Solution]:
    """The method's solutions of the normal form, with the coordinates back in the caller's order."""
    form = _normal_form(instance)
    if form is None:
        return iter(())
    axes_by_coefficient = sorted(range(instance.k), key=lambda axis: instance[axis])
    place_in_form = {axis: place for place, axis in enumerate(axes_by_coefficient)}
    restore = itemgetter(*(place_in_form[axis] for axis in range(instance.k)))
    return map(restore, method(*form))
