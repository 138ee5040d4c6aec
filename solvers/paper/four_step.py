"""Section 3's Steps 1 to 4."""

from solvers.instance import Instance, Triple
from solvers.interface import Solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import OF_FOUR_STEPS

__all__ = ["SOLVER", "solutions"]


def solutions(instance: Instance) -> set[Triple]:
    """The faces, and the positive results of: a set's least point − a second set + a third set.

    The paper orders the sets by size, but its Steps 2 and 3 name Ŝ2 and Ŝ3 of ascending coefficients. Where
    these differ, whatever either gives is taken. Faces of one size go by number, points of one sum by x, y, z.

    >>> len(solutions(Instance(1, 2, 3, 14))), (1, 2, 1) in solutions(Instance(2, 3, 4, 12))
    (24, True)
    """
    sets = faces(instance)
    first, second, third = by_name = [sets[i] for i in sorted(range(3), key=instance.__getitem__)]
    smallest, next_smallest, largest = sorted(by_name, key=len)
    found: set[Triple] = set().union(*sets)
    for start, subtracted, added in (
        (smallest, next_smallest, largest),
        (smallest, second, third),
        (first, second, third),
    ):
        least = sorted(start, key=lambda s: (sum(s), s))[:1]
        found.update(t for t in combine(least, subtracted, added) if min(t) > 0)
    return found


SOLVER = Solver(
    name="four-step",
    method="section 3's Steps 1 to 4",
    promise="sound",
    variables=[3],
    range=f"three variables; {FACE_RANGE}",
    lister=solutions,
    hypotheses=OF_FOUR_STEPS,
)
