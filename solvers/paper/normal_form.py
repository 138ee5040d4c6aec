"""The form that the paper assumes: gcd(p, q, l) = 1 and p ≤ q ≤ l."""

from collections.abc import Callable, Iterable, Iterator
from math import gcd
from operator import itemgetter

from solvers.instance import Instance, Triple
from solvers.interface import require

__all__ = ["SLICE_RANGE", "count_in_normal_form", "list_in_normal_form"]

MAX_SLICES = 1_000_000
SLICE_RANGE = f"n / largest coefficient ≤ {MAX_SLICES:,}"


def _normal_form(instance: Instance) -> Instance | None:
    """None when the coefficients' common factor does not divide n, so that there is no solution."""
    g = gcd(*instance.coefficients)
    if instance.n % g:
        return None
    p, q, l = sorted(c // g for c in instance.coefficients)
    n = instance.n // g
    require(n // l <= MAX_SLICES, f"more than {MAX_SLICES:,} slices in z")
    return Instance(p, q, l, n)


def count_in_normal_form(method: Callable[[int, int, int, int], int], instance: Instance) -> int:
    form = _normal_form(instance)
    return method(*form) if form else 0


def list_in_normal_form(
    method: Callable[[int, int, int, int], Iterable[Triple]], instance: Instance
) -> Iterator[Triple]:
    """The method's solutions of the normal form, with the coordinates back in the caller's order."""
    form = _normal_form(instance)
    order = sorted(range(3), key=instance.__getitem__)
    restore = itemgetter(order.index(0), order.index(1), order.index(2))
    return map(restore, method(*form) if form else ())
