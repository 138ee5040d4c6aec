"""Section 3's exhaustive method: one two-variable equation for each z.

Beyond the paper, more variables are fixed one at a time in the same way, from the last, until two are left.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from solvers.instance import Solution
from solvers.interface import Solver
from solvers.paper import two_variables
from solvers.paper.normal_form import MAX_SLICES, list_in_normal_form


def _slices(others: Sequence[int], n: int) -> Iterator[tuple[int, Solution]]:
    """Each choice of the variables after the first two, and before it what it leaves of n.

    The choices turn like an odometer whose first wheel is the quickest. Recursion would not reach 1,000 variables.

    >>> list(_slices((3, 5), 6))
    [(6, (0, 0)), (3, (1, 0)), (0, (2, 0)), (1, (0, 1))]
    """
    chosen = [0] * len(others)
    rest = n
    while True:
        yield rest, tuple(chosen)
        for place, coefficient in enumerate(others):
            if coefficient <= rest:
                chosen[place] += 1
                rest -= coefficient
                break
            rest += chosen[place] * coefficient
            chosen[place] = 0
        else:
            return


def solutions(*values: int) -> Iterator[Solution]:
    """The union of the sets S(z_i). The values are the coefficients, and then n.

    >>> list(solutions(6, 9, 20, 50))
    [(2, 2, 1), (5, 0, 1)]
    """
    p, q, *others, n = values
    for rest, fixed in _slices(others, n):
        for pair in two_variables.solutions(p, q, rest):
            yield pair + fixed


SOLVER = Solver(
    name="exhaustive",
    origin="paper-exact",
    place="the exhaustive method",
    method="section 3's slices in z, by the modular steps and Lemma 3.1",
    promise="exact",
    range=f"at most {MAX_SLICES:,} / ⌈k/16⌉ values of the variables other than the two with the least coefficients",
    lister=partial(list_in_normal_form, solutions),
)
