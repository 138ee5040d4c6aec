"""Section 3's Steps 1 to 4."""

from solvers.instance import Instance, Triple
from solvers.interface import Combination, Solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import OF_FOUR_STEPS


def _steps_1_to_3(start: list[Triple], subtracted: list[Triple], added: list[Triple]) -> list[Triple]:
    """The positive points among: the least point of `start` − a point of `subtracted` + a point of `added`."""
    if not start:
        return []
    least = min(start, key=lambda point: (sum(point), point))
    return [point for point in combine([least], subtracted, added) if min(point) > 0]


def solutions(instance: Instance) -> set[Triple]:
    """The faces, and the positive results of: a set's least point − a second set + a third set.

    The paper orders the sets by size, but its Steps 2 and 3 name Ŝ2 and Ŝ3 of ascending coefficients. Where
    these differ, whatever either gives is taken. Faces of one size go by number, points of one sum by x, y, z.

    >>> len(solutions(Instance(1, 2, 3, 14))), (1, 2, 1) in solutions(Instance(2, 3, 4, 12))
    (24, True)
    """
    sets = faces(instance)
    axes_by_coefficient = sorted(range(3), key=lambda axis: instance.triple[axis])
    first, second, third = (sets[axis] for axis in axes_by_coefficient)
    smallest, next_smallest, largest = sorted([first, second, third], key=len)
    found: set[Triple] = set().union(*sets)
    found.update(_steps_1_to_3(smallest, next_smallest, largest))
    found.update(_steps_1_to_3(smallest, second, third))
    found.update(_steps_1_to_3(first, second, third))
    return found


SOLVER = Solver(
    name="four-step",
    origin="paper-combination",
    place="Section 3, Steps 1-4",
    method="section 3's Steps 1 to 4",
    promise="sound",
    variables=[3],
    range=f"three variables; {FACE_RANGE}",
    lister=solutions,
    hypotheses=OF_FOUR_STEPS,
    combination=Combination(
        reading="faces",
        miss="from Step 1's point, Steps 2 and 3 miss {lost}",
        meaning=(
            "So Step 4 does not always give the whole set; the authors say themselves that the steps can fall short."
        ),
    ),
)
