"""The paper's conjecture that solutions are s1 − s2 + s3, where s1, s2, s3 are any solutions with a zero coordinate.

The paper's examples use this reading, in which each of the three points may come from any face.
"""

from solvers.instance import Instance, Triple
from solvers.interface import Combination, paper_combination_solver
from solvers.paper.faces import FACE_RANGE, combine, faces
from solvers.paper.hypotheses import STANDING


def solutions(instance: Instance) -> set[Triple]:
    """Return every nonnegative point s1 − s2 + s3, where s1, s2 and s3 are solutions that have a zero coordinate.

    The result can lack some solutions. For example, it lacks (1, 1, 1) for 2x + 3y + 5z = 10.

    >>> sorted(solutions(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (2, 2, 0), (5, 0, 0)]
    """
    union = set().union(*faces(instance))
    return combine(union, union, union)


SOLVER = paper_combination_solver(
    name="combine-union",
    place="the conjecture",
    method="the conjecture, s1, s2, s3 from any face",
    range=f"three variables; {FACE_RANGE}",
    lister=solutions,
    hypotheses=STANDING,
    combination=Combination(
        reading="union",
        miss="no boundary triple gives {lost}",
        meaning=(
            "That refutes the conjecture: no s1 − s2 + s3 gives this solution, although each s_i may come from any of "
            "Ŝ1, Ŝ2 and Ŝ3, as in Example 3.3."
        ),
        check=lambda _: (
            "For no point s2 of the three sets is {lost} + s2 a sum s1 + s3 of two such points, equal or not."
        ),
        is_conjecture=True,
    ),
)
