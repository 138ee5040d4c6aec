"""Section 3's exhaustive method: one two-variable equation for each z."""

from collections.abc import Iterator
from functools import partial

from solvers.instance import Triple
from solvers.interface import Solver
from solvers.paper import two_variables
from solvers.paper.normal_form import SLICE_RANGE, list_in_normal_form

__all__ = ["SOLVER", "solutions"]


def solutions(p: int, q: int, l: int, n: int) -> Iterator[Triple]:
    """The union of the sets S(z_i).

    >>> list(solutions(6, 9, 20, 50))
    [(2, 2, 1), (5, 0, 1)]
    """
    for i in range(n // l + 1):
        for x, y in two_variables.solutions(p, q, n - i * l):
            yield x, y, i


SOLVER = Solver(
    name="exhaustive",
    method="section 3's slices in z, by the modular steps and Lemma 3.1",
    promise="exact",
    range=SLICE_RANGE,
    lister=partial(list_in_normal_form, solutions),
)
