"""Section 3's Steps 1 to 4."""

from solvers.instance import Instance, Triple
from solvers.interface import Solver
from solvers.paper.faces import FACE_RANGE, combine, faces

__all__ = ["SOLVER", "solutions"]


def solutions(instance: Instance) -> set[Triple]:
    """The faces, and the positive results of least point − next smallest face + largest face.

    The paper leaves ties open: faces of one size go by number, points of one sum lexicographically.

    >>> len(solutions(Instance(1, 2, 3, 14)))
    24
    """
    smallest, next_smallest, largest = sorted(faces(instance), key=len)
    union = {*smallest, *next_smallest, *largest}
    if not smallest:
        return union
    least = min(smallest, key=lambda s: (sum(s), s))
    return union | {t for t in combine([least], next_smallest, largest) if min(t) > 0}


SOLVER = Solver(
    name="four-step",
    method="section 3's Steps 1 to 4",
    promise="sound",
    range=FACE_RANGE,
    lister=solutions,
)
