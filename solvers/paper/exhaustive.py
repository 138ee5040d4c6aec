"""Section 3's exhaustive method: one two-variable equation for each z.

Beyond the paper, more variables are fixed one at a time in the same way, from the last, until two are left.
"""

from collections.abc import Iterator
from functools import partial

from solvers.instance import Solution
from solvers.interface import Solver
from solvers.paper import two_variables
from solvers.paper.normal_form import MAX_SLICES, list_in_normal_form

__all__ = ["SOLVER", "solutions"]


def _slices(others: tuple[int, ...], n: int) -> Iterator[tuple[int, Solution]]:
    """What is left of n, for each choice of the variables after the first two."""
    if not others:
        yield n, ()
        return
    for rest, later in _slices(others[1:], n):
        for i in range(rest // others[0] + 1):
            yield rest - i * others[0], (i, *later)


def solutions(*values: int) -> Iterator[Solution]:
    """The union of the sets S(z_i). The values are the coefficients, and then n.

    >>> list(solutions(6, 9, 20, 50))
    [(2, 2, 1), (5, 0, 1)]
    """
    for rest, fixed in _slices(values[2:-1], values[-1]):
        for pair in two_variables.solutions(values[0], values[1], rest):
            yield pair + fixed


SOLVER = Solver(
    name="exhaustive",
    method="section 3's slices in z, by the modular steps and Lemma 3.1",
    promise="exact",
    range=f"at most {MAX_SLICES:,} values of the variables other than the two with the least coefficients",
    lister=partial(list_in_normal_form, solutions),
)
