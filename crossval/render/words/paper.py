"""What a run or a comparison shows about the paper, and no more than that."""

from collections.abc import Collection, Sequence
from itertools import chain, combinations

from crossval.documents import Comparison, Finding, Summary
from crossval.render.words.groups import built_in, methods_of
from crossval.render.words.numbers import equation, listed, many, point, with_verb
from solvers.instance import Instance, Triple
from solvers.interface import Combination, Solver
from solvers.paper.faces import faces

CPSAT = "cpsat"
SHOWN_FACE_POINTS = 8
HOW_IT_IS_RUN = (
    "The paper is He, Shiue and Venkat, arXiv:2106.11449. It assumes that gcd(p, q, l) = 1, so a common factor is "
    "divided out first."
)
WITHOUT_AN_EMPTY_SET = (
    "2x + 3y + 5z = 10 has pairwise coprime coefficients and no empty set, and (1, 1, 1) is missed there too."
)
BEYOND_ALL_WEIGHTS = (
    "No weights can mend 6x + 9y + 20z = 35, which has the paper's own coefficients: its only solution is (1, 1, 1), "
    "so all three sets are empty."
)


def _exact_clause(right: Collection[Solver], variables: Collection[int], met_cpsat: bool) -> str:
    names = [method.name for method in right if method.origin == "paper-exact"]
    if not names:
        return ""
    subject = "four exact methods agree" if len(names) == 4 else with_verb(names, "agrees", "agree")
    clause = f"the paper's {subject} with {'CP-SAT' if met_cpsat else 'the certified answers'}"
    others = [k for k in variables if k != 3]
    if any(k in method.variables for method in right if method.name in names for k in others):
        clause += " (the paper has three variables; the extension is ours)"
    return clause


def _readings(methods: Collection[Solver]) -> set[str]:
    """The readings of the conjecture that these methods stand for."""
    return {each.reading for method in methods if (each := method.combination) and each.is_conjecture}


def _with_conjecture(exact: str, refuted: Collection[Solver], unrefuted: Collection[Solver]) -> str:
    """Add its clause. Of the methods judged under the paper's hypotheses, the `refuted` missed a solution there."""
    start, owner = (f"{exact}; ", "its") if exact else ("", "the paper's")
    if "union" in _readings(refuted):
        return f"{start}{owner} conjecture is false"
    if _readings(refuted):
        wider = ", but no counterexample to its wider reading was met" if _readings(unrefuted) else ""
        return f"{start}{owner} conjecture is false as printed{wider}"
    return f"{start}no counterexample to {owner} conjecture was met" if _readings(unrefuted) else exact


def confirmed(summary: Summary) -> list[Solver]:
    """The paper's exact methods that were right wherever they were judged, and left nothing open."""
    holding = [method for name, method in methods_of(summary).items() if summary["standing"][name] == "holds"]
    return [method for method in holding if method.origin == "paper-exact"]


def _all_met_cpsat(summary: Summary, methods: Collection[Solver]) -> bool:
    """Whether CP-SAT was right, and on so many instances that each of the methods must share some with it."""
    if CPSAT not in methods_of(summary) or summary["standing"][CPSAT] != "holds":
        return False
    without_cpsat = summary["instances"] - summary["solvers"][CPSAT]["agree"]
    return all(summary["solvers"][method.name]["agree"] > without_cpsat for method in methods)


def beside_cpsat(summary: Summary) -> str:
    """What a headline's "agree with CP-SAT" rests on; empty if it does not say so."""
    right = confirmed(summary)
    if not right or not _all_met_cpsat(summary, right):
        return ""
    return (
        "Each solver is compared with the certified answer, and so with CP-SAT only where both ran. "
        f"CP-SAT was judged on {summary['solvers'][CPSAT]['agree']:,} of the {many(summary['instances'], 'instance')}."
    )


def combination_missed(summary: Summary, finding: Finding) -> Combination | None:
    """For a miss by one of the paper's combination methods, how it combines. None for any other finding."""
    method = methods_of(summary).get(finding["solver"])
    return method.combination if method and finding["verdict"] == "missing" and finding["missing"] else None


def is_assumed(method: Solver, values: Sequence[int]) -> bool:
    """Whether it is a combination method, and the instance meets what the paper assumes for it."""
    instance = Instance(*values)
    return method.hypotheses is not None and instance.k in method.variables and method.hypotheses.hold(instance)


def is_held(summary: Summary, finding: Finding) -> bool:
    """Whether its smallest case is a miss under the paper's hypotheses, by code that shows no fault of ours."""
    if not combination_missed(summary, finding) or summary["standing"][finding["solver"]] == "broken":
        return False
    return is_assumed(methods_of(summary)[finding["solver"]], finding["smallest"])


def keeps_fixed_coins(summary: Summary, finding: Finding) -> bool:
    """An earlier release may have shrunk a finding away from them."""
    return finding["smallest"][:-1] == summary["settings"]["coefficients"]


def of_run(summary: Summary) -> str:
    """The sentence on the paper; empty if the run shows nothing about it. What shrinking found has no part in it."""
    methods, right = methods_of(summary), confirmed(summary)
    least_misses = {each["solver"]: each["instance"] for each in summary["findings"] if each["verdict"] == "missing"}
    refuted, unrefuted, only_outside = [], [], []
    for name, method in methods.items():
        if not method.combination or summary["standing"][name] == "broken":
            continue
        reach = summary["coverage"].get(name)  # the first release has none
        within = reach["within_hypotheses"] if reach else None
        if (within and within["failed"]) or (name in least_misses and is_assumed(method, least_misses[name])):
            refuted.append(method)
        elif within and within["instances"]:
            unrefuted.append(method)
        if within and name in least_misses and method not in refuted:
            only_outside.append(method)
    exact = _exact_clause(right, summary["settings"]["variables"], _all_met_cpsat(summary, right))
    text = _with_conjecture(exact, refuted, unrefuted)
    if _readings(only_outside) and not _readings(refuted):
        outside = "in this run the conjecture fails only outside the paper's hypotheses, which does not refute it"
        text = f"{exact}; {outside}" if exact else outside
    if text and summary["partial"]:
        return f"So far, {text}."
    return f"{text[0].upper()}{text[1:]}." if text else ""


def of_comparison(found: Comparison) -> str:
    """The same for one equation."""
    instance, results = found["instance"], found["results"]
    methods = built_in(results)
    right = [method for name, method in methods.items() if results[name]["verdict"] == "agree"]
    assumed = [method for method in methods.values() if is_assumed(method, instance)]
    refuted = [method for method in assumed if results[method.name]["verdict"] == "missing"]
    exact = _exact_clause(right, [len(instance) - 1], any(method.name == CPSAT for method in right))
    text = _with_conjecture(exact, refuted, [method for method in assumed if method in right])
    return f"On this equation, {text}." if text else ""


def meaning(summary: Summary, finding: Finding) -> str:
    """What a finding against one of the paper's methods means for the paper; empty for any other."""
    method = methods_of(summary).get(finding["solver"])
    if method is None or not method.is_of_the_paper:
        return ""
    if method.combination and is_held(summary, finding):
        return method.combination.meaning
    if summary["standing"][method.name] == "broken":
        return f"Our code for this method ({method.place}) failed, so the fault may be ours and not the paper's."
    if finding["verdict"] == "missing":
        return "This equation is outside the paper's hypotheses, so it says nothing against the paper."
    return "Slow is not wrong, so this says nothing against the paper."


def miss(summary: Summary, finding: Finding) -> str:
    """What follows a combination method's name, for a reader who has only the paper."""
    lost, where = point(finding["missing"][0]), equation(finding["smallest"])
    text = f"misses the solution {lost} of {where}. {meaning(summary, finding)}"
    if is_held(summary, finding) and finding["met"] and not finding["met"][-1]["meets_hypotheses"]:
        text += " This equation is not one of the run's own: shrinking found it."
    return text


def refutes_union(summary: Summary, finding: Finding) -> bool:
    """Whether its smallest case is a counterexample to the conjecture in its widest reading."""
    return is_held(summary, finding) and "union" in _readings([methods_of(summary)[finding["solver"]]])


def other_weights(summary: Summary, finding: Finding) -> str:
    """How far Proposition 3.2 answers such a counterexample."""
    lost, points = finding["missing"][0], sorted(set(chain(*faces(Instance(*finding["smallest"])))))
    if not points:
        return "All three sets are empty, so no weights in Proposition 3.2 can give this solution either."
    text = "" if summary["settings"]["coefficients"] else BEYOND_ALL_WEIGHTS
    for one, other in combinations(points, 2):
        if all(a + b == 2 * middle for a, b, middle in zip(one, other, lost, strict=True)):
            reach = "so Proposition 3.2 reaches it with points from any set, as in Example 3.3"
            return f"{point(lost)} is the midpoint of {one} and {other}, {reach}. {text}".strip()
    return text


def _face(points: list[Triple]) -> str:
    if len(points) <= SHOWN_FACE_POINTS:
        return f"{{{', '.join(map(point, points))}}}"
    return f"{{{points[0]}, {points[1]}, …, {points[-1]}}} ({len(points)} points, in equal steps)"


def boundary(instance: Sequence[int]) -> str:
    """The paper's three sets, from which a miss is checked by hand.

    >>> boundary([2, 2, 3, 7])
    'Ŝ1 = {(0, 2, 1)}, Ŝ2 = {(2, 0, 1)} and Ŝ3 = {}'
    """
    return listed([f"Ŝ{number} = {_face(points)}" for number, points in enumerate(faces(Instance(*instance)), 1)])
