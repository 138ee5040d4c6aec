"""The audit's checks of the statements in section 1 of the paper, which are about equations in two variables."""

from math import gcd

from crossval.claims import truth
from crossval.claims.claim import Claim, Correction, Outcome, fixed
from crossval.claims.scopes import COPRIME_PAIRS, PAIRS
from solvers.paper.partition_sum import partitions

_LETTERS = "the paper's m and n here are the two coefficients, as the entry letters-of-the-coefficients explains"


def _gaps(a: int, b: int) -> list[int]:
    """Return every n ≥ 0 for which a·x + b·y = n has no nonnegative solution, in ascending order.

    `a` and `b` must be coprime. The search stops after `a` consecutive solvable values of n, because adding multiples
    of `a` to these solvable values gives every larger n.
    """
    gaps = []
    n = solvable_in_a_row = 0
    while solvable_in_a_row < a:
        if truth.pairs(a, b, n):
            solvable_in_a_row += 1
        else:
            solvable_in_a_row = 0
            gaps.append(n)
        n += 1
    return gaps


def _symmetry(a: int, b: int) -> Outcome:
    """Check that for each k from 0 to F, exactly one of a·x + b·y = k and a·x + b·y = F − k has a solution.

    F is the Frobenius number, (a − 1)(b − 1) − 1. The `Outcome` lists the k for which both equations or neither has a
    solution, and the check passes if that list is empty.
    """
    last = (a - 1) * (b - 1) - 1
    alike = [k for k in range(last + 1) if bool(truth.pairs(a, b, k)) == bool(truth.pairs(a, b, last - k))]
    return Outcome([], alike)


CLAIMS = [
    Claim(
        id="sylvester",
        place="Section 1, paragraph 2",
        statement="The Frobenius number of coprime a and b is (a − 1)(b − 1).",
        scope=COPRIME_PAIRS,
        printed=lambda a, b: Outcome((a - 1) * (b - 1), max(_gaps(a, b))),
        failure="the formula gives {said}, but the largest number without a representation is {actual}",
        correction=Correction(
            "one less, as the paper's next sentence says", lambda a, b: Outcome(a * b - a - b, max(_gaps(a, b)))
        ),
        erratum=(
            "The Frobenius number of coprime a and b is one less than the printed (a − 1)(b − 1), "
            "as the next sentence rightly says."
        ),
    ),
    Claim(
        id="gap-count",
        place="Section 1, paragraph 3, first sentence",
        statement="Exactly (a − 1)(b − 1)/2 positive integers have no representation as a·x + b·y.",
        scope=COPRIME_PAIRS,
        printed=lambda a, b: Outcome((a - 1) * (b - 1), 2 * len(_gaps(a, b))),
        applied=_LETTERS,
    ),
    Claim(
        id="gap-symmetry",
        place="Section 1, paragraph 3, second sentence",
        statement="Of k and (a − 1)(b − 1) − k − 1, exactly one has a representation as a·x + b·y.",
        scope=COPRIME_PAIRS,
        printed=_symmetry,
        applied=_LETTERS,
    ),
    Claim(
        id="nuggets-9-20",
        place="Section 1, paragraph 4",
        statement="The largest number that packs of 9 and 20 cannot make is 151.",
        printed=fixed(151, lambda: max(_gaps(9, 20))),
    ),
    Claim(
        id="table",
        place="Section 1, the table after (2)",
        statement="The four-case table of Brown, Chou and Shiue counts the solutions in two variables.",
        scope=PAIRS.assuming("coprime", lambda a, b, m: gcd(a, b) == 1),
        printed=lambda a, b, m: Outcome(partitions(a, b, m), len(truth.pairs(a, b, m))),
    ),
]
