"""What a run or a comparison shows about the paper, and no more than that."""

from collections.abc import Collection, Sequence
from itertools import chain, combinations

from crossval.campaign.example import MOST_SOLUTIONS
from crossval.documents import Comparison, Finding, Summary
from crossval.render.words.groups import built_in, methods_of
from crossval.render.words.numbers import equation, listed, point, with_verb
from solvers.instance import Instance, Triple
from solvers.interface import Combination, Solver
from solvers.paper.faces import faces, sizes
from solvers.registry import CPSAT

SHOWN_FACE_POINTS = 8
SHARES_UP_TO = 800
"""The largest n in the `shares` command that a run suggests. `shares` accepts this n for any coefficients."""
LEAST_COUNTEREXAMPLE = [2, 2, 3, 7]
"""The least equation for which the conjecture fails, by Theorem 1 of docs/mathematics.md."""
TRIPLES_QUESTION = "Which solutions arise from which triples?"
NO_EXAMPLE = (
    "No example equation was chosen. An example must be an equation on which a combination method was judged. It must "
    f"have a solution with no zero coordinate, and at most {MOST_SOLUTIONS:,} solutions."
)
WITHOUT_AN_EMPTY_SET = (
    "2x + 3y + 5z = 10 has pairwise coprime coefficients and no empty set, and (1, 1, 1) is missed there too."
)
BEYOND_ALL_WEIGHTS = (
    "No weights give the solution (1, 1, 1) of 6x + 9y + 20z = 35: it is the only solution, so all three sets are "
    "empty."
)


def _exact_clause(right: Collection[Solver], variables: Collection[int], met_cpsat: bool) -> str:
    names = [method.name for method in right if method.origin == "paper-exact"]
    if not names:
        return ""
    subject = "four exact methods agree" if len(names) == 4 else with_verb(names, "agrees", "agree")
    clause = f"the paper's {subject} with {'CP-SAT' if met_cpsat else 'the certified answers'}"
    others = [k for k in variables if k != 3]
    if any(k in method.variables for method in right if method.name in names for k in others):
        clause += " (the paper has three variables; the extension is crossval's)"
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
        wider = ", but no counterexample to the union reading was met" if _readings(unrefuted) else ""
        return f"{start}{owner} conjecture is false in the strict reading{wider}"
    return f"{start}no counterexample to {owner} conjecture was met" if _readings(unrefuted) else exact


def confirmed(summary: Summary) -> list[Solver]:
    """The paper's exact methods that were right wherever they were judged, and left nothing open."""
    holding = [method for name, method in methods_of(summary).items() if summary["standing"][name] == "holds"]
    return [method for method in holding if method.origin == "paper-exact"]


def _all_met_cpsat(summary: Summary, methods: Collection[Solver]) -> bool:
    """Whether each method was judged beside CP-SAT on some equation, and both were right on every such equation."""
    compared = [summary["against_cpsat"].get(method.name) for method in methods]
    return all(each and 0 < each["agree"] == each["equations"] for each in compared)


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


def is_proved_least(summary: Summary, finding: Finding) -> bool:
    """Whether Theorem 1 proves that the shrunk case is the least counterexample, overall or for the fixed coins."""
    *coefficients, n = finding["smallest"]
    is_least = keeps_fixed_coins(summary, finding) and n == sum(coefficients)
    return refutes_union(summary, finding) and (is_least or finding["smallest"] == LEAST_COUNTEREXAMPLE)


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
        within = summary["coverage"][name]["within_hypotheses"] if name in summary["coverage"] else None
        if (within and within["failed"]) or (name in least_misses and is_assumed(method, least_misses[name])):
            refuted.append(method)
        elif within and within["instances"]:
            unrefuted.append(method)
        if within and name in least_misses and method not in refuted:
            only_outside.append(method)
    exact = _exact_clause(right, summary["settings"]["variables"], _all_met_cpsat(summary, right))
    text = _with_conjecture(exact, refuted, unrefuted)
    if _readings(only_outside) and not _readings(refuted):
        shrunk = [methods[each["solver"]] for each in summary["findings"] if is_held(summary, each)]
        result = "but shrinking found a miss under them" if _readings(shrunk) else "which does not refute it"
        outside = f"in this run the conjecture fails only outside the paper's hypotheses, {result}"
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
        return f"crossval's code for {method.place} failed, so the fault may lie in crossval and not in the paper."
    if finding["verdict"] == "missing":
        return "This equation is outside the paper's hypotheses, so it says nothing against the paper."
    return "Slow is not wrong, so this says nothing against the paper."


def found_by_shrinking(summary: Summary, finding: Finding) -> str:
    """Return a warning if only the shrunk case meets the hypotheses, and none of the run's own misses does."""
    if is_held(summary, finding) and finding["met"] and not finding["met"][-1]["meets_hypotheses"]:
        return "This equation is not one of the run's own: shrinking found it."
    return ""


def miss(summary: Summary, finding: Finding) -> str:
    """Describe a combination method's miss. The text follows the method's name, and begins with "misses"."""
    lost, where = point(finding["missing"][0]), equation(finding["smallest"])
    consequence = f"{meaning(summary, finding)} {found_by_shrinking(summary, finding)}".strip()
    return f"misses the solution {lost} of {where}. {consequence}"


def check(summary: Summary, finding: Finding) -> str:
    """Return the sentences that tell a reader how to confirm a combination method's miss by hand."""
    instance, combination = Instance(*finding["smallest"]), combination_missed(summary, finding)
    if combination is None or not any(sizes(instance)):
        return "All three sets are empty, so there is nothing to combine."
    return combination.check(instance).format(lost=point(finding["missing"][0]))


def without_sampling(summary: Summary) -> str:
    """Return the sentences that point to figures on the misses that do not depend on a random sample."""
    settings = summary["settings"]
    coins = settings["coefficients"] if len(settings["coefficients"]) == 3 else "PQL"
    max_n = min(settings["max_n"] or SHARES_UP_TO, SHARES_UP_TO)
    return (
        "The numbers of misses depend on the sample. For figures that do not, see `crossval census`, "
        f"`crossval shares {' '.join(map(str, coins))} --max-n {max_n}` and Theorem 7 of crossval's manual."
    )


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
            return f"The solution is the midpoint of {one} and {other}, so Proposition 3.2 reaches it. {text}".strip()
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
