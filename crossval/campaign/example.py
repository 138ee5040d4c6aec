"""Choose a run's example equation, on which its report shows the triples of every combination method."""

from collections.abc import Sequence

from crossval.campaign.store import Store, totals
from crossval.documents import Point
from solvers.paper.faces import sizes
from solvers.paper.hypotheses import OF_FOUR_STEPS, STANDING

READABLE_SOLUTIONS = 60
READABLE_N = 1000
MOST_SOLUTIONS = 2000
"""The largest number of solutions that an equation may have to be drawn in a run's report."""


def _boundary_size(equation: totals.Reached) -> int:
    """Return the number of solutions of `equation` that have a zero coordinate.

    The sizes of the three faces are added up. A solution with two zeros lies in two faces, so it is subtracted once.
    """
    instance = equation.instance
    corners = sum(instance.n % coefficient == 0 for coefficient in instance.coefficients)
    return sum(sizes(instance)) - corners if instance.n else 1


def _merit(equation: totals.Reached, boundary: int) -> tuple[int, ...]:
    """Return a sort key under which an equation that makes a better example is greater.

    `boundary` is the equation's number of boundary solutions. The criteria, most important first, are: more methods
    reach an interior solution; the solutions are few enough to read; the paper's basic hypotheses hold; the conjecture
    misses a solution; the hypotheses of the four-step method hold; n is small; there are fewer solutions.
    """
    instance, found = equation.instance, equation.reached
    by_conjecture = found.get("combine-union", min(found.values()))
    return (
        sum(reached > boundary for reached in found.values()),
        equation.solutions <= READABLE_SOLUTIONS,
        STANDING.hold(instance),
        by_conjecture < equation.solutions,
        OF_FOUR_STEPS.hold(instance),
        instance.n <= READABLE_N,
        -equation.solutions,
    )


def choose_example(store: Store, methods: Sequence[str]) -> Point | None:
    """Return the run's best equation for showing the triples of the combination methods named in `methods`.

    The candidates are the equations on which one of the methods was judged, and that have an interior solution and at
    most `MOST_SOLUTIONS` solutions. The result is None if there is no candidate. The smallest equation wins a tie.
    """
    candidates = (
        (_merit(equation, boundary), list(equation.instance))
        for equation in totals.reached_by_equation(store, methods)
        if equation.solutions <= MOST_SOLUTIONS and (boundary := _boundary_size(equation)) < equation.solutions
    )
    best = max(candidates, key=lambda candidate: candidate[0], default=None)
    return best[1] if best else None
