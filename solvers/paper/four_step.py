"""Section 3's Steps 1 to 4."""

from collections.abc import Iterable, Sequence

from solvers.instance import Instance, Triple
from solvers.interface import Budget, Combination, Solver, require
from solvers.paper.faces import MAX_POINTS, combine, faces, sizes
from solvers.paper.hypotheses import OF_FOUR_STEPS

MAX_PAIRS = 1_000_000


def orders(coefficients: Triple, set_sizes: Sequence[int]) -> list[Triple]:
    """The sets for Step 1, for Step 2 and for Step 3, numbered from 0, in each way that the steps can be read.

    The paper orders the sets by size, but its Steps 2 and 3 name Ŝ2 and Ŝ3 of ascending coefficients. Where
    these differ, whatever either gives is taken. Sets of one size go by their coefficients.

    >>> orders((1, 2, 3), [3, 5, 8]), orders((2, 3, 4), [2, 4, 3])
    ([(0, 1, 2)], [(0, 2, 1), (0, 1, 2)])
    """
    first, second, third = sorted(range(3), key=lambda axis: coefficients[axis])
    smallest, next_smallest, largest = sorted([first, second, third], key=lambda axis: set_sizes[axis])
    readings = [(smallest, next_smallest, largest), (smallest, second, third), (first, second, third)]
    return [order for order in dict.fromkeys(readings) if all(set_sizes[axis] for axis in order)]


def least(points: Iterable[Triple]) -> Triple:
    """Step 1's point. Points of one sum go by x, y, z."""
    return min(points, key=lambda point: (sum(point), point))


def solutions(instance: Instance) -> set[Triple]:
    """The faces, and the positive results of: a set's least point − a second set + a third set.

    >>> len(solutions(Instance(1, 2, 3, 14))), (1, 2, 1) in solutions(Instance(2, 3, 4, 12))
    (24, True)
    """
    set_sizes = sizes(instance)
    _, next_largest, largest = sorted(set_sizes)
    require(max(next_largest, 1) * largest <= MAX_PAIRS, f"more than {MAX_PAIRS:,} pairs of points to combine")
    sets = faces(instance, most=3 * MAX_PAIRS)
    found: set[Triple] = set().union(*sets)
    for start, subtracted, added in orders(instance.triple, set_sizes):
        results = combine([least(sets[start])], sets[subtracted], sets[added])
        found.update(point for point in results if min(point) > 0)
    return found


def _how_to_check_a_miss(instance: Instance) -> str:
    """Return a sentence for each order of the sets, which says why that order does not give the solution `{lost}`."""
    sets = faces(instance, most=3 * MAX_PAIRS)
    sentences = [
        f"Step 1 takes s1 = {least(sets[start])} from Ŝ{start + 1}, and for no point s2 of Ŝ{subtracted + 1} does "
        f"{{lost}} − s1 + s2 lie in Ŝ{added + 1}."
        for start, subtracted, added in orders(instance.triple, sizes(instance))
    ]
    return " In another order of the sets, ".join(sentences) or "One of the sets is empty, so the steps give no triple."


SOLVER = Solver(
    name="four-step",
    origin="paper-combination",
    place="Steps 1 to 4",
    method="section 3's Steps 1 to 4",
    promise="sound",
    variables=[3],
    range=f"three variables; the sizes of the two largest faces multiply to at most {MAX_PAIRS:,}",
    lister=solutions,
    # In the default set it meets the same instances as the other combination methods.
    budget=Budget(MAX_POINTS, f"more than {MAX_POINTS} points in the faces", lambda instance: sum(sizes(instance))),
    hypotheses=OF_FOUR_STEPS,
    combination=Combination(
        reading="faces",
        miss="from Step 1's point, Steps 2 and 3 miss {lost}",
        meaning="So Step 4 does not always give the whole solution set, as He, Shiue and Venkat say themselves.",
        check=_how_to_check_a_miss,
    ),
)
