"""The exhaustive method of the paper's section 3, which solves an equation in x and y for each value of z.

The paper treats only three variables. With more variables, this module loops in the same way over the values of all
variables but the first two.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from solvers.instance import Solution
from solvers.interface import paper_exact_solver
from solvers.paper import two_variables
from solvers.paper.normal_form import MAX_SLICES, list_in_normal_form


def _slices(others: Sequence[int], n: int) -> Iterator[tuple[int, Solution]]:
    """Yield each way to choose values for the variables after x and y, as a pair (rest, values).

    `others` are the coefficients of those variables. `rest` is n − Σ others[i]·values[i], the amount that is left for x
    and y. Only choices with `rest` ≥ 0 are yielded. The first value changes fastest.

    >>> list(_slices((3, 5), 6))
    [(6, (0, 0)), (3, (1, 0)), (0, (2, 0)), (1, (0, 1))]
    """
    # This is a loop, because a recursion over 1,000 variables would exceed Python's limit.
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
    """Yield every solution of an equation. `values` are the equation's coefficients, followed by n.

    The paper writes S(z_i) for the set of solutions with z = z_i. The result is the union of these sets.

    >>> list(solutions(6, 9, 20, 50))
    [(2, 2, 1), (5, 0, 1)]
    """
    p, q, *others, n = values
    for rest, fixed in _slices(others, n):
        for pair in two_variables.solutions(p, q, rest):
            yield pair + fixed


SOLVER = paper_exact_solver(
    name="exhaustive",
    place="the exhaustive method",
    method="section 3's slices in z, by the modular steps and Lemma 3.1",
    range=f"at most {MAX_SLICES:,} / ⌈k/16⌉ values of the variables other than the two with the least coefficients",
    lister=partial(list_in_normal_form, solutions),
)
