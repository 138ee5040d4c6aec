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
    place="the strict reading",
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
            "That refutes the strict reading of the conjecture, which takes each s_i from its own Ŝi. He, Shiue and "
            "Venkat do not keep to this reading in their examples, so the miss does not count against them."
        ),
        check=lambda _: "For no point s2 of Ŝ2 is {lost} + s2 the sum of a point of Ŝ1 and a point of Ŝ3.",
        is_conjecture=True,
    ),
)
