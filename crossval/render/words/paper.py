"""What a run or a comparison shows about the paper, and no more than that."""

from collections.abc import Collection, Sequence

from crossval.documents import Comparison, Finding, Summary
from crossval.render.words.groups import built_in, methods_of
from crossval.render.words.numbers import equation, listed, point, some, with_verb
from solvers.instance import Instance
from solvers.interface import Combination, Solver
from solvers.paper.faces import faces

CPSAT = "cpsat"
SHOWN_FACE_POINTS = 8
HOW_IT_IS_RUN = (
    "The paper is He, Shiue and Venkat, arXiv:2106.11449. Its methods need gcd(p, q, l) = 1, so a common factor is "
    "divided out first."
)


def _exact_clause(right: Collection[Solver], variables: Collection[int], beside_cpsat: bool) -> str:
    names = [method.name for method in right if method.origin == "paper-exact"]
    if not names:
        return ""
    subject = "four exact methods agree" if len(names) == 4 else with_verb(names, "agrees", "agree")
    clause = f"the paper's {subject} with {'CP-SAT' if beside_cpsat else 'the certified answers'}"
    others = [k for k in variables if k != 3]
    if any(k in method.variables for method in right if method.name in names for k in others):
        clause += " (the paper has three variables; the extension is ours)"
    return clause


def _readings(methods: Collection[Solver]) -> set[str]:
    """The readings of the conjecture that these methods stand for."""
    combinations = [method.combination for method in methods]
    return {each.reading for each in combinations if each and each.is_conjecture}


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


def combination_missed(summary: Summary, finding: Finding) -> Combination | None:
    """For a miss by one of the paper's combination methods, how it combines. None for any other finding."""
    method = methods_of(summary).get(finding["solver"])
    return method.combination if method and finding["verdict"] == "missing" and finding["missing"] else None


def is_assumed(method: Solver, values: Sequence[int]) -> bool:
    """Whether it is a combination method, and the instance meets what the paper assumes for it."""
    instance = Instance(*values)
    return method.hypotheses is not None and instance.k in method.variables and method.hypotheses.hold(instance)


def _counts_for_the_paper(summary: Summary, finding: Finding) -> bool:
    """Whether it is a miss under the paper's hypotheses, by code of ours that shows no fault of its own."""
    if not combination_missed(summary, finding) or summary["standing"][finding["solver"]] == "broken":
        return False
    return is_assumed(methods_of(summary)[finding["solver"]], finding["smallest"])


def of_run(summary: Summary) -> str:
    """The sentence on the paper; empty if the run shows nothing about it."""
    methods, right = methods_of(summary), confirmed(summary)
    refuted = [methods[found["solver"]] for found in summary["findings"] if _counts_for_the_paper(summary, found)]
    unrefuted = []
    for name, reach in summary["coverage"].items():
        within = reach["within_hypotheses"]
        if name in methods and methods[name] not in refuted and within["instances"] and not within["failed"]:
            unrefuted.append(methods[name])
    exact = _exact_clause(right, summary["settings"]["variables"], _all_met_cpsat(summary, right))
    text = _with_conjecture(exact, refuted, unrefuted)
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
    if method.combination and _counts_for_the_paper(summary, finding):
        return method.combination.meaning
    if summary["standing"][method.name] == "broken":
        return f"Our code for this method ({method.place}) failed, so the fault may be ours and not the paper's."
    if finding["verdict"] == "missing":
        return "This equation is outside the paper's hypotheses, so it says nothing against the paper."
    return "Slow is not wrong, so this says nothing against the paper."


def miss(summary: Summary, finding: Finding) -> str:
    """A combination method's miss, for a reader who has only the paper."""
    lost, where = point(finding["missing"][0]), equation(finding["smallest"])
    text = f"{finding['solver']} misses the solution {lost} of {where}. {meaning(summary, finding)}"
    combination, reach = combination_missed(summary, finding), summary["coverage"].get(finding["solver"])
    if combination and combination.is_conjecture and reach and reach["within_hypotheses"]["failed"]:
        within = reach["within_hypotheses"]
        text += f" Under the paper's hypotheses it fails on {within['failed']:,} of {within['instances']:,} instances."
    return text


def boundary(instance: Sequence[int]) -> str:
    """The paper's three sets, from which a miss is checked by hand.

    >>> boundary([2, 2, 3, 7])
    'Ŝ1 = {(0, 2, 1)}, Ŝ2 = {(2, 0, 1)} and Ŝ3 = {}'
    """
    sets = enumerate(faces(Instance(*instance)), start=1)
    return listed([f"Ŝ{number} = {{{some(points, SHOWN_FACE_POINTS)}}}" for number, points in sets])
