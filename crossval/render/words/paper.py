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
"""The maximum number of points in a set of solutions that is printed in full. A larger set gets an ellipsis.

The sets in question are the paper's Ŝ1, Ŝ2 and Ŝ3, which are the solutions with x = 0, y = 0 and z = 0.
"""
SHARES_UP_TO = 800
"""The maximum `--max-n` in the `crossval shares` command that a run's report suggests to the reader.

`crossval shares` accepts this value whatever the coefficients are.
"""
LEAST_COUNTEREXAMPLE = [2, 2, 3, 7]
"""The least equation for which the paper's conjecture fails, as [p, q, l, n].

Here the conjecture may use any three solutions with a zero coordinate in its sum s1 − s2 + s3. See Theorem 1 of
docs/mathematics.md.
"""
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
    """Return a clause such as "the paper's four exact methods agree with CP-SAT".

    `right` has the solvers whose answers were all correct. Return "" if none of them is one of the paper's exact
    methods, which must give the complete answer. `met_cpsat` says whether they were compared with CP-SAT. `variables`
    lists the numbers of unknowns in the run's equations.
    """
    names = [method.name for method in right if method.origin == "paper-exact"]
    if not names:
        return ""
    subject = "four exact methods agree" if len(names) == 4 else with_verb(names, "agrees", "agree")
    clause = f"the paper's {subject} with {'CP-SAT' if met_cpsat else 'the certified answers'}"
    # The paper treats only three variables, so the clause must not credit it with crossval's extension to other
    # numbers.
    others = [k for k in variables if k != 3]
    if any(k in method.variables for method in right if method.name in names for k in others):
        clause += " (the paper has three variables; the extension is crossval's)"
    return clause


def _conjecture_readings(methods: Collection[Solver]) -> set[str]:
    """Return which versions of the paper's conjecture the solvers in `methods` implement, out of "union" and "faces".

    The conjecture says that every solution is s1 − s2 + s3. In the union reading ("union"), each si is any solution
    with a zero coordinate. In the strict reading ("faces"), coordinate i of si must be zero. Solvers that do not
    implement the conjecture are ignored.
    """
    return {each.reading for method in methods if (each := method.combination) and each.is_conjecture}


def _with_conjecture(exact: str, refuted: Collection[Solver], unrefuted: Collection[Solver]) -> str:
    """Append the run's result for the conjecture, such as "its conjecture is false", to the clause `exact`.

    `refuted` has the methods that missed a solution although the paper's hypotheses held. `unrefuted` has the methods
    that were tested under those hypotheses and missed none. If no method in either list implements the conjecture,
    nothing is appended.
    """
    # `exact` is a clause about the paper's exact methods, and may be "".
    start, owner = (f"{exact}; ", "its") if exact else ("", "the paper's")
    if "union" in _conjecture_readings(refuted):
        return f"{start}{owner} conjecture is false"
    if _conjecture_readings(refuted):
        wider = ", but no counterexample to the union reading was met" if _conjecture_readings(unrefuted) else ""
        return f"{start}{owner} conjecture is false in the strict reading{wider}"
    return f"{start}no counterexample to {owner} conjecture was met" if _conjecture_readings(unrefuted) else exact


def confirmed(summary: Summary) -> list[Solver]:
    """Return the paper's exact methods that were judged in the run and were always right.

    An exact method is one that must give the complete answer. A method that exceeded a time or memory limit, or gave an
    answer that could not be verified, is left out.
    """
    right = [method for name, method in methods_of(summary).items() if summary["standing"][name] == "holds"]
    return [method for method in right if method.origin == "paper-exact"]


def _all_met_cpsat(summary: Summary, methods: Collection[Solver]) -> bool:
    """Return whether the run shows that every solver in `methods` agrees with CP-SAT.

    Each solver must share at least one judged equation with CP-SAT, and both must have given the verified true answer
    on every equation that they share.
    """
    compared = [summary["against_cpsat"].get(method.name) for method in methods]
    return all(each and 0 < each["agree"] == each["equations"] for each in compared)


def combination_missed(summary: Summary, finding: Finding) -> Combination | None:
    """Check whether `finding` reports that one of the paper's combination methods missed a solution.

    If so, return the method's `Combination`, which describes how the method builds new solutions from three solutions
    with a zero coordinate. Otherwise return None.
    """
    method = methods_of(summary).get(finding["solver"])
    return method.combination if method and finding["verdict"] == "missing" and finding["missing"] else None


def meets_hypotheses(method: Solver, values: Sequence[int]) -> bool:
    """Return whether an equation meets the paper's assumptions for `method`, such as gcd(p, q, l) = 1.

    `values` lists the equation's coefficients and then n. Only the paper's methods that combine three solutions into a
    new one have such assumptions. For every other method, return False.
    """
    instance = Instance(*values)
    return method.hypotheses is not None and instance.k in method.variables and method.hypotheses.hold(instance)


def counts_against_paper(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` is evidence against the paper.

    It is evidence if one of the paper's methods missed a solution although the equation meets the paper's hypotheses.
    Only the methods that combine three solutions into a new one count.
    """
    # A method with a worse failure in the run, such as a false solution, proves nothing about the paper. Such a failure
    # suggests a bug in crossval's implementation of the method.
    if not combination_missed(summary, finding) or summary["standing"][finding["solver"]] == "broken":
        return False
    return meets_hypotheses(methods_of(summary)[finding["solver"]], finding["smallest"])


def is_proved_least(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` is provably the conjecture's least counterexample.

    Here the conjecture may use any three solutions with a zero coordinate in its sum s1 − s2 + s3. Its least
    counterexample over all coefficients is 2x + 2y + 3z = 7, by Theorem 1 of docs/mathematics.md. If the user fixed the
    coefficients, a counterexample with n = p + q + l is the least for those coefficients.
    """
    *coefficients, n = finding["smallest"]
    # For n < p + q + l, every solution has a zero coordinate, and the conjecture holds trivially.
    is_least = keeps_fixed_coins(summary, finding) and n == sum(coefficients)
    return refutes_union(summary, finding) and (is_least or finding["smallest"] == LEAST_COUNTEREXAMPLE)


def keeps_fixed_coins(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` has the coefficients that the user fixed for the run.

    `finding` is a group of one solver's failures of one kind. Return False if the user fixed no coefficients.
    """
    # They can differ in a run stored by an earlier release, which could change the coefficients while it searched for a
    # smaller failing equation.
    return finding["smallest"][:-1] == summary["settings"]["coefficients"]


def of_run(summary: Summary) -> str:
    """Return the headline's sentence on what the run shows about the paper, or "" if it shows nothing.

    An example is "The paper's four exact methods agree with CP-SAT; its conjecture is false." The conjecture is called
    false only if it failed on one of the run's instances that meets the paper's hypotheses.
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
    # The conjecture may have failed only on instances outside the hypotheses. The sentence then says so, and adds
    # whether the search for a smaller failing equation (shrinking) found one that meets them.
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
    """Return a sentence on what the failure `finding` means for the paper, or "" if its solver is not the paper's."""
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
    """Return a note that the counterexample in `finding` is not one of the run's instances, or "" if none is needed.

    After a failure, crossval searches for a smaller failing equation. That equation may meet the paper's hypotheses
    although none of the run's failing instances did. The note then tells the reader where the counterexample came from.
    """
    if counts_against_paper(summary, finding) and finding["met"] and not finding["met"][-1]["meets_hypotheses"]:
        return "This equation is not one of the run's own: shrinking found it."
    return ""


def miss(summary: Summary, finding: Finding) -> str:
    """Return text that names the solution missed in `finding`, and says what the miss means for the paper.

    `finding` must be a miss by one of the paper's methods that build solutions from triples of solutions. The text
    begins with "misses", so the caller puts the method's name before it.
    """
    lost, where = point(finding["missing"][0]), equation(finding["smallest"])
    consequence = f"{meaning(summary, finding)} {found_by_shrinking(summary, finding)}".strip()
    return f"misses the solution {lost} of {where}. {consequence}"


def check(summary: Summary, finding: Finding) -> str:
    """Return instructions for confirming by hand that a method of the paper really misses a solution.

    `finding` is the record of that failure.
    """
    instance, combination = Instance(*finding["smallest"]), combination_missed(summary, finding)
    if combination is None or not any(sizes(instance)):
        return "All three sets are empty, so there is nothing to combine."
    return combination.check(instance).format(lost=point(finding["missing"][0]))


def without_sampling(summary: Summary) -> str:
    """Return a warning that the numbers of missed solutions depend on which equations the run happened to draw.

    The warning points to results that involve no sampling: `crossval census`, `crossval shares` and a theorem in the
    manual.
    """
    settings = summary["settings"]
    coins = settings["coefficients"] if len(settings["coefficients"]) == 3 else "PQL"
    max_n = min(settings["max_n"] or SHARES_UP_TO, SHARES_UP_TO)
    return (
        "The numbers of misses depend on the sample. For figures that do not, see `crossval census`, "
        f"`crossval shares {' '.join(map(str, coins))} --max-n {max_n}` and Theorem 7 of crossval's manual."
    )


def refutes_union(summary: Summary, finding: Finding) -> bool:
    """Return whether the smallest failing equation of `finding` refutes the wider version of the conjecture.

    The conjecture says that every solution is s1 − s2 + s3. The wider version, called the union reading, lets each si
    be any solution with a zero coordinate. The other version allows fewer triples, so a counterexample to the wider one
    refutes both.
    """
    is_counted = counts_against_paper(summary, finding)
    return is_counted and "union" in _conjecture_readings([methods_of(summary)[finding["solver"]]])


def other_weights(summary: Summary, finding: Finding) -> str:
    """Return sentences on whether other weights could give a solution that the conjecture's sum s1 − s2 + s3 misses.

    The paper's Proposition 3.2 allows any weights on three solutions that have a zero coordinate. For example, the
    missed solution may be the midpoint of two such solutions. `finding` must be a counterexample to the conjecture. The
    result is "" if there is nothing to say.
    """
    lost, points = finding["missing"][0], sorted(set(chain(*faces(Instance(*finding["smallest"])))))
    if not points:
        return "All three sets are empty, so no weights in Proposition 3.2 can give this solution either."
    # Cite another equation, for which no weights work. A run with fixed coefficients omits this remark.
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
