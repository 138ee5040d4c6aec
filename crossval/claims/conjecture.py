"""The audit's checks of the paper's conjecture, of its four-step algorithm, and of its bound on the solution count."""

from functools import partial
from math import comb

from crossval.claims import truth
from crossval.claims.claim import Claim, Outcome, finds_all
from crossval.claims.scopes import INSTANCES, PAIRWISE_COPRIME, Scope
from solvers.instance import Instance
from solvers.paper import combine_faces, combine_union, four_step
from solvers.paper.hypotheses import OF_FOUR_STEPS


def _face_sizes(*case: int) -> list[int]:
    return [len(face) for face in truth.faces(*case)]


def _n_hat(*case: int) -> int:
    """Return the paper's N̂ for the instance `case` = (p, q, l, n): the sum of the sizes of the three faces.

    A face is the set of solutions with x = 0, with y = 0 or with z = 0. A solution in two faces is counted twice.
    """
    return sum(_face_sizes(*case))


def _sizes_ascend(*case: int) -> Outcome:
    sizes = _face_sizes(*case)
    return Outcome(sorted(sizes), sizes)


def _bound(*case: int) -> Outcome:
    """Check the paper's bound N ≤ 3·C(N̂, 3) on the instance `case` = (p, q, l, n).

    N is the number of solutions, and C is the binomial coefficient. N̂ is the number of solutions with x = 0, plus the
    number with y = 0, plus the number with z = 0.
    """
    n_hat, count = _n_hat(*case), truth.count(*case)
    bound = 3 * comb(n_hat, 3)
    # An `Outcome` with two equal values means a pass. For a failure, the values are two phrases for the report.
    if count <= bound:
        return Outcome("within the bound", "within the bound")
    return Outcome(f"N̂ = {n_hat} makes the bound {bound}", f"N = {count}")


def _has_a_point_to_combine(*case: int) -> Outcome:
    """Check that a solvable instance `case` = (p, q, l, n) has at least one solution with a zero coordinate.

    The paper's methods need at least one solution with a zero coordinate, because they build all other solutions by
    combining such solutions.
    """
    solutions = truth.solutions(*case)
    # With nothing to combine, the paper's methods find the empty set. The report then lists all solutions as missed.
    return Outcome(solutions if truth.boundary(*case) else set(), solutions)


def _only(*case: int) -> Scope:
    return Scope("this one instance", INSTANCES.letters, lambda: [case], INSTANCES.hypotheses)


def _conjecture_holds(*case: int) -> bool:
    return combine_union.solutions(Instance(*case)) == truth.solutions(*case)


def _meets_hypotheses_of_four_steps(*case: int) -> bool:
    return OF_FOUR_STEPS.hold(Instance(*case))


_DISTINCT = INSTANCES.where("p < q < l", _meets_hypotheses_of_four_steps)._replace(hypotheses=OF_FOUR_STEPS.text)
_FOUR_POINTS = INSTANCES.where("N̂ ≥ 4", lambda *case: _n_hat(*case) >= 4)
_THREE_POINTS = INSTANCES.where("N̂ = 3", lambda *case: _n_hat(*case) == 3)
_FEWER_POINTS = INSTANCES.where("N̂ < 3", lambda *case: _n_hat(*case) < 3)
_PAST_THE_BOUND = PAIRWISE_COPRIME.where("p > 1, n > pl + 2q", lambda p, q, l, n: p > 1 and n > p * l + 2 * q)

_union_claim = partial(
    Claim, printed=finds_all(combine_union.solutions), failure="no three points of the sets Ŝi give the solution {lost}"
)
_strict_claim = partial(
    Claim, printed=finds_all(combine_faces.solutions), failure="no s1 in Ŝ1, s2 in Ŝ2 and s3 in Ŝ3 give {lost}"
)
_any_weights_claim = partial(
    Claim,
    statement="If there is a solution, some set Ŝi has a point. The conjecture needs this, whatever the weights.",
    printed=_has_a_point_to_combine,
    failure="all three sets are empty, and yet {lost} is a solution",
    counted_under="conjecture-union",
)
_bound_claim = partial(Claim, printed=_bound, failure="{said}, but {actual}")
_IMPLIED = "the bound is offered only as following from the conjecture, if that is true"

CLAIMS = [
    _union_claim(
        id="conjecture-union",
        place="The conjecture, (43)",
        statement="Every solution is s1 − s2 + s3. Each point may come from any of the sets Ŝi (the union reading).",
        scope=INSTANCES,
        hedge="it is put forward as a conjecture and an open problem, not as a result",
    ),
    _union_claim(
        id="conjecture-coprime",
        place="The conjecture, (43), for pairwise coprime coefficients",
        statement="The conjecture holds in the union reading if no two coefficients share a factor.",
        scope=PAIRWISE_COPRIME._replace(hypotheses=INSTANCES.hypotheses),
        counted_under="conjecture-union",
    ),
    _any_weights_claim(
        id="conjecture-nuggets", place="The conjecture, for the coefficients of Example 3.3", scope=_only(6, 9, 20, 35)
    ),
    _any_weights_claim(
        id="conjecture-last-example", place="The conjecture, for the coefficients of (44)", scope=_only(5, 7, 11, 23)
    ),
    _strict_claim(
        id="conjecture-faces",
        place="The conjecture, the line after (43)",
        statement="Every solution is s1 − s2 + s3 with s_i from Ŝi, as the formula is printed (the strict reading). A "
        "solution in one of the sets Ŝi counts as covered even without a triple. The paper's examples use the union "
        "reading.",
        scope=INSTANCES,
        counted_under="conjecture-union",
    ),
    _strict_claim(
        id="conjecture-faces-large-n",
        place="The conjecture, the line after (43), for large n",
        statement="The conjecture holds in the strict reading for n > pl + 2q. We prove that it then always fails, if "
        "the coefficients are pairwise coprime and p, l > 1. The paper's own (5, 7, 11, 71) is such a case, although "
        "the union reading holds there.",
        scope=_PAST_THE_BOUND._replace(hypotheses=INSTANCES.hypotheses),
        counted_under="conjecture-union",
    ),
    Claim(
        id="order-of-the-sets",
        place="Section 3, before Step 1",
        statement="The sizes of Ŝ1, Ŝ2, Ŝ3 ascend. The audit chooses to test this as if it were claimed always.",
        scope=_DISTINCT,
        printed=_sizes_ascend,
        failure="the sizes of Ŝ1, Ŝ2 and Ŝ3 are {actual}",
        if_false="our-reading",
        hedge='the paper says only "in general"',
    ),
    Claim(
        id="four-step-algorithm",
        place="Section 3, Steps 1 to 4",
        statement="The four steps give the whole solution set.",
        scope=_DISTINCT,
        printed=finds_all(four_step.solutions),
        failure="the four steps miss the solution {lost}",
        if_false="stated-limit",
        hedge="the authors say that the algorithm may not work for some equations, and (5, 7, 11, 71) is given as one",
    ),
    _bound_claim(
        id="consequence-implied",
        place="The consequence, as a deduction",
        statement="Where the conjecture holds and N̂ ≥ 4, N ≤ 3·C(N̂, 3). N̂ is the sum of the sizes of the Ŝi.",
        scope=_FOUR_POINTS.assuming("the conjecture holds", _conjecture_holds),
        applied="the condition N̂ ≥ 4 is added; consequence-three-points and consequence-fewer-points test the rest",
    ),
    _bound_claim(
        id="consequence",
        place="The consequence, the bound itself",
        statement="N ≤ 3·C(N̂, 3), whether or not the conjecture holds. Only cases with N̂ ≥ 4 are tried.",
        scope=_FOUR_POINTS,
        hedge=f"{_IMPLIED}, and for N̂ ≥ 4 it does follow",
    ),
    _bound_claim(
        id="consequence-coprime",
        place="The consequence, for pairwise coprime coefficients",
        statement="N ≤ 3·C(N̂, 3), on an instance in which no two coefficients share a factor.",
        scope=_only(15, 16, 23, 350),
        hedge=_IMPLIED,
        counted_under="consequence",
    ),
    _bound_claim(
        id="consequence-three-points",
        place="The consequence, for N̂ = 3",
        statement="N ≤ 3·C(N̂, 3), where the conjecture holds and N̂ = 3.",
        scope=_THREE_POINTS.assuming("the conjecture holds", _conjecture_holds),
        counted_under="consequence",
    ),
    _bound_claim(
        id="consequence-fewer-points",
        place="The consequence, for N̂ < 3",
        statement="N ≤ 3·C(N̂, 3), where the conjecture holds and N̂ < 3, so that the bound is 0.",
        scope=_FEWER_POINTS.assuming("the conjecture holds", _conjecture_holds),
        counted_under="consequence",
    ),
]
