"""The conjecture as its formula is printed: s_i from face i."""

from solvers.instance import Instance, Triple
from solvers.interface import Combination, Solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import STANDING


def solutions(instance: Instance) -> set[Triple]:
    """The faces, and every nonnegative s1 − s2 + s3 with s_i in Ŝi.

    >>> len(solutions(Instance(1, 2, 3, 7)))
    7
    """
    s1, s2, s3 = faces(instance)
    return combine(s1, s2, s3).union(s1, s2, s3)


SOLVER = Solver(
    name="combine-faces",
    origin="paper-combination",
    place="its strict reading",
    method="the conjecture, s_i from face i",
    promise="sound",
    variables=[3],
    range=f"three variables; {FACE_RANGE}",
    lister=solutions,
    hypotheses=STANDING,
    combination=Combination(
        reading="faces",
        miss="no triple from faces 1, 2, 3 gives {lost}",
        meaning=(
            "That refutes the conjecture as its formula is printed, with each s_i from its own Ŝi. The paper's "
            "examples do not keep to this strict reading, so it is not held against the authors."
        ),
        is_conjecture=True,
    ),
)
