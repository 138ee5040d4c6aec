"""The audit's checks of the paper's Theorems 2.1 and 2.2, which count and list the solutions."""

from crossval.claims import truth
from crossval.claims.claim import Claim, Outcome
from crossval.claims.scopes import INSTANCES
from solvers.paper import residue_formula
from solvers.paper.partition_sum import theorem_2_1

CLAIMS = [
    Claim(
        id="theorem-2.1",
        place="Theorem 2.1, (3)",
        statement="The count is one sum of two-part partition numbers, for the j with l·j ≡ n modulo gcd(p, q).",
        scope=INSTANCES,
        printed=lambda *case: Outcome(theorem_2_1(*case), truth.count(*case)),
    ),
    Claim(
        id="theorem-2.2-count",
        place="Theorem 2.2, (5)",
        statement="The count is the sum of 1 + M(z).",
        scope=INSTANCES,
        printed=lambda *case: Outcome(residue_formula.count(*case), truth.count(*case)),
    ),
    Claim(
        id="theorem-2.2-solutions",
        place="Theorem 2.2, (8)",
        statement="a1(z), b1(z) and M(z) list every solution once.",
        scope=INSTANCES,
        printed=lambda *case: Outcome(sorted(residue_formula.solutions(*case)), sorted(truth.solutions(*case))),
    ),
]
