"""Choose the equation on which a run's report shows how each method combines three solutions into another one."""

from collections.abc import Sequence

from crossval.campaign.store import Store, totals
from crossval.conjecture.boundary import Boundary
from crossval.documents import Point
from solvers.paper.hypotheses import OF_FOUR_STEPS, STANDING

READABLE_SOLUTIONS = 60
READABLE_N = 1000
MOST_SOLUTIONS = 2000
"""The largest number of solutions that an equation may have to be drawn in a run's report."""


def _merit(equation: totals.Reached, boundary: int) -> tuple[int, ...]:
    """Return a sort key that is greater for an equation that illustrates the paper's methods better in the report.

    Above all, many methods should find a solution with no zero coordinate, and the solutions should be few enough to
    read. `boundary` is the number of the equation's solutions that have a zero coordinate.
    """
    instance, found = equation.instance, equation.reached
    by_conjecture = found.get("combine-union", min(found.values()))
    return (
        # The criteria follow, most important first. Many methods find a solution without zeros.
        sum(reached > boundary for reached in found.values()),
        equation.solutions <= READABLE_SOLUTIONS,
        # The paper's basic hypotheses hold.
        STANDING.hold(instance),
        # The conjecture misses a solution.
        by_conjecture < equation.solutions,
        # The hypotheses of the four-step method hold.
        OF_FOUR_STEPS.hold(instance),
        instance.n <= READABLE_N,
        -equation.solutions,
    )


def choose_example(store: Store, methods: Sequence[str]) -> Point | None:
    """Return the run's best equation for illustrating the paper's methods in the report, or None if none is suitable.

    An equation is suitable if it meets three conditions. The run judged one of `methods` on it. It has a solution with
    no zero coordinate. It has at most `MOST_SOLUTIONS` solutions. The smallest equation wins a tie.
    """
    candidates = (
        (_merit(equation, boundary), list(equation.instance))
        for equation in totals.reached_by_equation(store, methods)
        if equation.solutions <= MOST_SOLUTIONS
        and (boundary := Boundary(equation.instance).points) < equation.solutions
    )
    best = max(candidates, key=lambda candidate: candidate[0], default=None)
    return best[1] if best else None
