"""Steps 1 to 4 of the paper's section 3, which combine the three faces: the solutions with x = 0, y = 0 or z = 0."""

from collections.abc import Iterable, Sequence

from solvers.instance import Instance, Triple
from solvers.interface import Budget, Combination, paper_combination_solver, require
from solvers.paper.faces import MAX_POINTS, combine, faces, sizes
from solvers.paper.hypotheses import OF_FOUR_STEPS

MAX_PAIRS = 1_000_000


def orders(coefficients: Triple, set_sizes: Sequence[int]) -> list[Triple]:
    """Return the plausible ways to assign a face to each of Steps 1, 2 and 3, on which the paper is ambiguous.

    For example, (0, 2, 1) means that Step 1 uses the face x = 0, Step 2 the face z = 0, and Step 3 the face y = 0.
    `set_sizes` gives the number of solutions in each face.

    >>> orders((1, 2, 3), [3, 5, 8]), orders((2, 3, 4), [2, 4, 3])
    ([(0, 1, 2)], [(0, 2, 1), (0, 1, 2)])
    """
    # The paper picks the faces by size, but it also names Ŝ2 and Ŝ3 in Steps 2 and 3.
    # Ŝ1, Ŝ2 and Ŝ3 are the faces in ascending order of the coefficient of their zero variable.
    first, second, third = sorted(range(3), key=lambda axis: coefficients[axis])
    smallest, next_smallest, largest = sorted([first, second, third], key=lambda axis: set_sizes[axis])
    # The candidates are: all three faces by size; the smallest face, then Ŝ2 and Ŝ3; and Ŝ1, Ŝ2, Ŝ3. Faces of equal
    # size stay in the order Ŝ1, Ŝ2, Ŝ3.
    candidates = [(smallest, next_smallest, largest), (smallest, second, third), (first, second, third)]
    # Drop repeats, and any order with an empty face, because that face has no point to combine.
    return [order for order in dict.fromkeys(candidates) if all(set_sizes[axis] for axis in order)]


def least(points: Iterable[Triple]) -> Triple:
    """Return the point that Step 1 selects from `points`: the point with the least sum of coordinates.

    Ties are broken by comparing x, then y, then z.
    """
    return min(points, key=lambda point: (sum(point), point))


def solutions(instance: Instance) -> set[Triple]:
    """Return the solutions that Steps 1 to 4 find: all points of the faces, and the positive points s1 − s2 + s3.

    The point s1 has the least coordinate sum in one face, and s2 and s3 each range over a whole face. The paper does
    not say clearly which face plays which role, so the function merges the results of every plausible assignment.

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
    """Return the text that tells a reader how to confirm by hand that Steps 1 to 4 miss a solution of `instance`.

    The steps can use the faces in several orders, and the text has one sentence for each order. The text contains the
    placeholder `{lost}`, which the caller replaces by the missed solution.
    """
    sets = faces(instance, most=3 * MAX_PAIRS)
    sentences = [
        f"Step 1 takes s1 = {least(sets[start])} from Ŝ{start + 1}, and for no point s2 of Ŝ{subtracted + 1} does "
        f"{{lost}} − s1 + s2 lie in Ŝ{added + 1}."
        for start, subtracted, added in orders(instance.triple, sizes(instance))
    ]
    return " In another order of the sets, ".join(sentences) or "One of the sets is empty, so the steps give no triple."


SOLVER = paper_combination_solver(
    name="four-step",
    place="Steps 1 to 4",
    method="section 3's Steps 1 to 4",
    range=f"three variables; the sizes of the two largest faces multiply to at most {MAX_PAIRS:,}",
    lister=solutions,
    # With this budget, a default run gives this solver the same instances as the other combination methods.
    budget=Budget(MAX_POINTS, f"more than {MAX_POINTS} points in the faces", lambda instance: sum(sizes(instance))),
    hypotheses=OF_FOUR_STEPS,
    combination=Combination(
        reading="faces",
        miss="from Step 1's point, Steps 2 and 3 miss {lost}",
        meaning="So Step 4 does not always give the whole solution set, as He, Shiue and Venkat say themselves.",
        check=_how_to_check_a_miss,
    ),
)
