"""The paper's conjecture, read strictly: solutions are s1 − s2 + s3, where s1 has x = 0, s2 has y = 0, s3 has z = 0."""

from solvers.instance import Instance, Triple
from solvers.interface import Combination, paper_combination_solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import STANDING


def solutions(instance: Instance) -> set[Triple]:
    """Return the solutions that have a zero coordinate, and every nonnegative point s1 − s2 + s3.

    Here s1 is a solution with x = 0, s2 is a solution with y = 0, and s3 is a solution with z = 0. The paper calls
    these three sets of solutions Ŝ1, Ŝ2 and Ŝ3.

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
