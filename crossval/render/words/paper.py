"""Build the sentences that say what a run or a comparison shows about the paper of He, Shiue and Venkat.

The sentences must claim no more than was checked. A missed solution counts against the paper only if its equation meets
the paper's hypotheses.
"""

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
"""The most points of one of the sets Ŝ1, Ŝ2 and Ŝ3 that are listed in full. A larger set is shown with an ellipsis."""
SHARES_UP_TO = 800
"""The largest `--max-n` in the `crossval shares` command that a run's report suggests to the reader.

`crossval shares` accepts this bound for any coefficients.
"""
LEAST_COUNTEREXAMPLE = [2, 2, 3, 7]
"""The least equation for which the paper's conjecture fails, as [p, q, l, n]. See Theorem 1 of docs/mathematics.md."""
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
    """Return a clause that says which of the paper's exact methods are among the solvers in `right`, or "" if none is.

    The clause says that they agree with CP-SAT if `met_cpsat` is true, and otherwise with the certified answers.
    `variables` gives the numbers of variables that were tested.
    """
    names = [method.name for method in right if method.origin == "paper-exact"]
    if not names:
        return ""
    subject = "four exact methods agree" if len(names) == 4 else with_verb(names, "agrees", "agree")
    clause = f"the paper's {subject} with {'CP-SAT' if met_cpsat else 'the certified answers'}"
    others = [k for k in variables if k != 3]
    if any(k in method.variables for method in right if method.name in names for k in others):
        clause += " (the paper has three variables; the extension is crossval's)"
    return clause


def _conjecture_readings(methods: Collection[Solver]) -> set[str]:
    """Return the readings of the paper's conjecture that the solvers in `methods` implement.

    The result may contain "union" for the union reading, and "faces" for the strict reading. A solver that does not
    implement the conjecture contributes nothing.
    """
    return {each.reading for method in methods if (each := method.combination) and each.is_conjecture}


def _with_conjecture(exact: str, refuted: Collection[Solver], unrefuted: Collection[Solver]) -> str:
    """Append a clause about the paper's conjecture to `exact`, which is the clause about its exact methods or "".

    `refuted` has the methods that missed a solution of an equation that meets the paper's hypotheses. `unrefuted` has
    the methods that were judged on such equations and missed nothing. If no method in either implements the conjecture,
    `exact` is returned unchanged.
    """
    start, owner = (f"{exact}; ", "its") if exact else ("", "the paper's")
    if "union" in _conjecture_readings(refuted):
        return f"{start}{owner} conjecture is false"
    if _conjecture_readings(refuted):
        wider = ", but no counterexample to the union reading was met" if _conjecture_readings(unrefuted) else ""
        return f"{start}{owner} conjecture is false in the strict reading{wider}"
    return f"{start}no counterexample to {owner} conjecture was met" if _conjecture_readings(unrefuted) else exact


def confirmed(summary: Summary) -> list[Solver]:
    """Return the paper's exact methods that were judged in the run and were always right.

    A method that exceeded a time or memory limit, or gave an answer that could not be verified, is left out.
    """
    right = [method for name, method in methods_of(summary).items() if summary["standing"][name] == "holds"]
    return [method for method in right if method.origin == "paper-exact"]


def _all_met_cpsat(summary: Summary, methods: Collection[Solver]) -> bool:
    """Return whether the run shows that every solver in `methods` agrees with CP-SAT.

    Each solver must share at least one judged equation with CP-SAT, and both must have given the certified answer on
    every equation that they share.
    """
    compared = [summary["against_cpsat"].get(method.name) for method in methods]
    return all(each and 0 < each["agree"] == each["equations"] for each in compared)


def combination_missed(summary: Summary, finding: Finding) -> Combination | None:
    """Return the method's `Combination` record if `finding` is a miss by one of the paper's combination methods.

    Return None for any other finding. A combination method builds solutions from three solutions that each have a zero
    coordinate.
    """
    method = methods_of(summary).get(finding["solver"])
    return method.combination if method and finding["verdict"] == "missing" and finding["missing"] else None


def meets_hypotheses(method: Solver, values: Sequence[int]) -> bool:
    """Return whether the instance `values` (the coefficients, then n) meets the paper's hypotheses for `method`.

    Return False if the paper states no hypotheses for `method`. Only its combination methods have hypotheses.
    """
    instance = Instance(*values)
    return method.hypotheses is not None and instance.k in method.variables and method.hypotheses.hold(instance)


def counts_against_paper(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` counts against the paper.

    It counts if one of the paper's combination methods missed a solution of it, and the equation meets the paper's
    hypotheses. It does not count if the method also broke its promise in the run, for example by returning a false
    solution, because crossval's implementation may then be at fault.
    """
    if not combination_missed(summary, finding) or summary["standing"][finding["solver"]] == "broken":
        return False
    return meets_hypotheses(methods_of(summary)[finding["solver"]], finding["smallest"])


def is_proved_least(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` is provably the conjecture's least counterexample.

    By Theorem 1 of docs/mathematics.md, the least of all is 2x + 2y + 3z = 7. If the run fixes the coefficients, a
    counterexample with n = p + q + l is the least for those coefficients.
    """
    *coefficients, n = finding["smallest"]
    is_least = keeps_fixed_coins(summary, finding) and n == sum(coefficients)
    return refutes_union(summary, finding) and (is_least or finding["smallest"] == LEAST_COUNTEREXAMPLE)


def keeps_fixed_coins(summary: Summary, finding: Finding) -> bool:
    """Return whether the run fixes the coefficients, and the smallest failing equation of `finding` has them.

    In a run stored by an earlier release, shrinking may have changed the coefficients although they were fixed.
    """
    return finding["smallest"][:-1] == summary["settings"]["coefficients"]


def of_run(summary: Summary) -> str:
    """Return the headline's sentence on what the run shows about the paper, or "" if it shows nothing.

    Only a miss on one of the run's own instances makes the sentence call the conjecture false. If the run's misses are
    all outside the paper's hypotheses, the sentence says so, and adds whether shrinking found a miss that meets the
    hypotheses.
    """
    methods, right = methods_of(summary), confirmed(summary)
    least_misses = {each["solver"]: each["instance"] for each in summary["findings"] if each["verdict"] == "missing"}
    refuted, unrefuted, only_outside = [], [], []
    for name, method in methods.items():
        if not method.combination or summary["standing"][name] == "broken":
            continue
        within = summary["coverage"][name]["within_hypotheses"] if name in summary["coverage"] else None
        # A summary of release 0.1.0 has no `coverage`, so the least miss is tested against the hypotheses as well.
        if (within and within["failed"]) or (name in least_misses and meets_hypotheses(method, least_misses[name])):
            refuted.append(method)
        elif within and within["instances"]:
            unrefuted.append(method)
        if within and name in least_misses and method not in refuted:
            only_outside.append(method)
    exact = _exact_clause(right, summary["settings"]["variables"], _all_met_cpsat(summary, right))
    text = _with_conjecture(exact, refuted, unrefuted)
    if _conjecture_readings(only_outside) and not _conjecture_readings(refuted):
        shrunk = [methods[each["solver"]] for each in summary["findings"] if counts_against_paper(summary, each)]
        result = "but shrinking found a miss under them" if _conjecture_readings(shrunk) else "which does not refute it"
        outside = f"in this run the conjecture fails only outside the paper's hypotheses, {result}"
        text = f"{exact}; {outside}" if exact else outside
    if text and summary["partial"]:
        return f"So far, {text}."
    return f"{text[0].upper()}{text[1:]}." if text else ""


def of_comparison(found: Comparison) -> str:
    """Return a sentence on what the result `found` of `compare` shows about the paper, or "" if it shows nothing."""
    instance, results = found["instance"], found["results"]
    methods = built_in(results)
    right = [method for name, method in methods.items() if results[name]["verdict"] == "agree"]
    assumed = [method for method in methods.values() if meets_hypotheses(method, instance)]
    refuted = [method for method in assumed if results[method.name]["verdict"] == "missing"]
    exact = _exact_clause(right, [len(instance) - 1], any(method.name == CPSAT for method in right))
    text = _with_conjecture(exact, refuted, [method for method in assumed if method in right])
    return f"On this equation, {text}." if text else ""


def meaning(summary: Summary, finding: Finding) -> str:
    """Return a sentence that says what `finding` means for the paper, or "" if its solver is not from the paper."""
    method = methods_of(summary).get(finding["solver"])
    if method is None or not method.is_of_the_paper:
        return ""
    if method.combination and counts_against_paper(summary, finding):
        return method.combination.meaning
    if summary["standing"][method.name] == "broken":
        return f"crossval's code for {method.place} failed, so the fault may lie in crossval and not in the paper."
    if finding["verdict"] == "missing":
        return "This equation is outside the paper's hypotheses, so it says nothing against the paper."
    return "Exceeding a limit is not a wrong answer, so this says nothing against the paper."


def found_by_shrinking(summary: Summary, finding: Finding) -> str:
    """Return a sentence saying that the counterexample in `finding` came from shrinking, and not from the run.

    Shrinking is the search for a smaller failing equation. The sentence is needed if the shrunk equation meets the
    paper's hypotheses, but none of the run's own equations with this miss does. Otherwise return "".
    """
    if counts_against_paper(summary, finding) and finding["met"] and not finding["met"][-1]["meets_hypotheses"]:
        return "This equation is not one of the run's own: shrinking found it."
    return ""


def miss(summary: Summary, finding: Finding) -> str:
    """Return text that names the solution missed in `finding`, and says what the miss means for the paper.

    The finding must be a miss by one of the paper's combination methods. The text begins with "misses", so the caller
    puts the method's name before it.
    """
    lost, where = point(finding["missing"][0]), equation(finding["smallest"])
    consequence = f"{meaning(summary, finding)} {found_by_shrinking(summary, finding)}".strip()
    return f"misses the solution {lost} of {where}. {consequence}"


def check(summary: Summary, finding: Finding) -> str:
    """Return the sentences that tell a reader how to confirm by hand that the method of `finding` misses a solution."""
    instance, combination = Instance(*finding["smallest"]), combination_missed(summary, finding)
    if combination is None or not any(sizes(instance)):
        return "All three sets are empty, so there is nothing to combine."
    return combination.check(instance).format(lost=point(finding["missing"][0]))


def without_sampling(summary: Summary) -> str:
    """Return a warning that a run's numbers of misses depend on its sample, with pointers to figures that do not."""
    settings = summary["settings"]
    coins = settings["coefficients"] if len(settings["coefficients"]) == 3 else "PQL"
    max_n = min(settings["max_n"] or SHARES_UP_TO, SHARES_UP_TO)
    return (
        "The numbers of misses depend on the sample. For figures that do not, see `crossval census`, "
        f"`crossval shares {' '.join(map(str, coins))} --max-n {max_n}` and Theorem 7 of crossval's manual."
    )


def refutes_union(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` refutes the conjecture in the union reading.

    In the union reading, each of the three combined points may be any solution with a zero coordinate. A counterexample
    to this reading is also a counterexample to the strict reading.
    """
    is_counted = counts_against_paper(summary, finding)
    return is_counted and "union" in _conjecture_readings([methods_of(summary)[finding["solver"]]])


def other_weights(summary: Summary, finding: Finding) -> str:
    """Return sentences on whether Proposition 3.2, which allows any weights, gives the solution missed in `finding`.

    `finding` must be a counterexample to the conjecture. The sentences say so if the solution is the midpoint of two
    boundary solutions, or if the equation has no boundary solution. They may also cite an equation for which no weights
    work. The result may be "".
    """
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
    """Return text that lists the paper's sets Ŝ1, Ŝ2 and Ŝ3 for `instance`: its solutions with x = 0, y = 0 and z = 0.

    A reader needs these sets to check a missed solution by hand.

    >>> boundary([2, 2, 3, 7])
    'Ŝ1 = {(0, 2, 1)}, Ŝ2 = {(2, 0, 1)} and Ŝ3 = {}'
    """
    return listed([f"Ŝ{number} = {_face(points)}" for number, points in enumerate(faces(Instance(*instance)), 1)])
