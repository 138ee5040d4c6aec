"""The paper's conjecture in the strict reading: solutions are s1 − s2 + s3, where s_i has coordinate i equal to 0."""

from solvers.instance import Instance, Triple
from solvers.interface import Combination, paper_combination_solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import STANDING


def solutions(instance: Instance) -> set[Triple]:
    """Return the boundary solutions, and every nonnegative point s1 − s2 + s3 with s1 in Ŝ1, s2 in Ŝ2 and s3 in Ŝ3.

    The faces Ŝ1, Ŝ2 and Ŝ3 are the sets of solutions with x = 0, y = 0 and z = 0. The boundary solutions are their
    union.

    >>> len(solutions(Instance(1, 2, 3, 7)))
    7
    """
    s1, s2, s3 = faces(instance)
    return combine(s1, s2, s3).union(s1, s2, s3)


SOLVER = paper_combination_solver(
    name="combine-faces",
    place="the strict reading",
    method="the conjecture, s_i from face i",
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
