"""The paper's conjecture, its four steps, and the bound that it draws from the conjecture."""

from math import comb

from crossval.claims import truth
from crossval.claims.claim import INSTANCES, Claim
from crossval.claims.reduction import finds_all
from solvers.instance import Instance
from solvers.paper import combine_faces, combine_union, four_step
from solvers.paper.hypotheses import OF_FOUR_STEPS

__all__ = ["CLAIMS"]


def _sizes(*instance: int) -> list[int]:
    return list(map(len, truth.faces(*instance)))


def _ascending(*instance: int) -> tuple[str, str]:
    sizes = _sizes(*instance)
    actual = ", ".join(f"|Ŝ{i}| = {size}" for i, size in enumerate(sizes, 1))
    return "ascending sizes", "ascending sizes" if sizes == sorted(sizes) else actual


def _bound(*instance: int) -> tuple[str, str]:
    points, count = sum(_sizes(*instance)), truth.count(*instance)
    said = f"N ≤ {3 * comb(points, 3)} with N̂ = {points}"
    return said, said if count <= 3 * comb(points, 3) else f"N = {count}"


def _holds(*instance: int) -> bool:
    return combine_union.solutions(Instance(*instance)) == truth.solutions(*instance)


_DISTINCT = INSTANCES.where("p < q < l", lambda *i: OF_FOUR_STEPS.hold(Instance(*i)))._replace(
    hypotheses=OF_FOUR_STEPS.text
)
_THREE_POINTS = INSTANCES.where("p < q < l, N̂ ≥ 3", lambda *i: len(set(i[:3])) == 3 <= sum(_sizes(*i)))
_IMPLIED = "the bound is offered as following from the conjecture, if that is true"

CLAIMS = [
    Claim(
        "conjecture-union",
        "Conjecture",
        "Every solution is s1 − s2 + s3. The points may come from any of the sets Ŝi, the widest reading.",
        INSTANCES,
        finds_all(combine_union.solutions),
        hedge="it is put forward as a conjecture and an open problem, not as a result",
    ),
    Claim(
        "conjecture-faces",
        "Conjecture",
        "The same with s_i from Ŝi, as its formula is printed. The paper's examples use the wider reading.",
        INSTANCES,
        finds_all(combine_faces.solutions),
        if_false="restatement",
        counted_under="conjecture-union",
    ),
    Claim(
        "order-of-the-sets",
        "Section 3, before Step 1",
        "The sizes of Ŝ1, Ŝ2, Ŝ3 ascend. To test it as holding always is our choice.",
        _DISTINCT,
        _ascending,
        if_false="our-reading",
        hedge='the paper says only "in general"',
    ),
    Claim(
        "four-step-algorithm",
        "Section 3, Steps 1 to 4",
        "The four steps give the whole solution set.",
        _DISTINCT,
        finds_all(four_step.solutions),
        if_false="stated-limit",
        hedge="the authors say that the algorithm may not work for some equations, and (5, 7, 11, 71) is given as one",
    ),
    Claim(
        "consequence",
        "Consequence",
        "N ≤ 3·C(N̂, 3), where N̂ is the sum of the sizes of the Ŝi. Only cases in which the conjecture holds are tried.",
        _THREE_POINTS.assuming("the conjecture holding", _holds),
        _bound,
        hedge=_IMPLIED,
    ),
    Claim(
        "consequence-three-points",
        "Consequence",
        "The same bound, whether or not the conjecture holds for the case.",
        _THREE_POINTS,
        _bound,
        if_false="restatement",
        hedge=_IMPLIED,
        counted_under="consequence",
    ),
    Claim(
        "consequence-implied",
        "Consequence",
        "The same bound, also in the degenerate cases with N̂ < 3, where it is 0.",
        INSTANCES.assuming("the conjecture holding", _holds),
        _bound,
        if_false="restatement",
        hedge=_IMPLIED,
        counted_under="consequence",
    ),
]
