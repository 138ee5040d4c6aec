"""Judge a solver that gives a single answer, instead of listing or counting all solutions.

The answer is one solution, or whether a solution exists, or the fewest or most coins that pay n. A solution (x, y, z)
uses x + y + z coins. The caller has already checked that every point in the answer is a solution.
"""

from typing import NamedTuple

from crossval.documents import Verdict
from crossval.judging.certificate import Certificate
from crossval.limits import MAX_JUDGED
from crossval.question import QUESTIONS, QuestionKind
from solvers.independent import extremes
from solvers.instance import Instance
from solvers.interface import Answer, OutOfRange


class Ruling(NamedTuple):
    verdict: Verdict
    why: str = ""


def _coins(number: int) -> str:
    return "1 coin" if number == 1 else f"{number} coins"


def in_words(answer: Answer) -> str:
    """Return a short text for `answer` to show in a table: a solution, a number of coins, "yes", "none" or "".

    >>> in_words(Answer("whole", coins=5)), in_words(Answer("whole", solvable=False))
    ('5 coins', 'none')
    """
    if answer.solutions:
        return str(answer.solutions[0])
    if answer.coins is not None:
        return _coins(answer.coins)
    if answer.solvable is None:
        return ""
    return "yes" if answer.solvable else "none"


def _rule_on_none(certificate: Certificate) -> Ruling:
    """Return the verdict for a solver that claims that the instance has no solution."""
    if certificate.known:
        return Ruling("wrong-answer", f"it says that there is no solution, but {min(certificate.known)} is one")
    if certificate.count is None:
        return Ruling("unverified", certificate.reason)
    if certificate.count > 0:
        return Ruling("wrong-answer", f"it says that there is no solution, but there are {certificate.count}")
    return Ruling("agree")


def _optimum(instance: Instance, kind: QuestionKind, certificate: Certificate) -> tuple[int | None, str]:
    """Return the fewest or the most coins in any solution of `instance`, and a phrase that names such a solution.

    A solution's number of coins is the sum of its coordinates, and `kind` is "fewest" or "most". An example of the
    result is (5, ", as in (2, 2, 1)"). If `certificate` lists all solutions, there must be at least one. Otherwise the
    phrase is "", and the number is None if there is no solution.
    """
    if certificate.basis == "solutions":
        solutions = sorted(certificate.known)
        best = min(solutions, key=sum) if kind == "fewest" else max(solutions, key=sum)
        return sum(best), f", as in {best}"
    return extremes.optimum(instance, fewest=kind == "fewest"), ""


def _rule_on_optimum(instance: Instance, kind: QuestionKind, answer: Answer, certificate: Certificate) -> Ruling:
    claims = [(sum(point), f"its solution {point} has {_coins(sum(point))}") for point in answer.solutions or ()]
    if answer.coins is not None:
        claims.append((answer.coins, f"it says {_coins(answer.coins)}"))
    if not claims:
        return Ruling("error", f"it says that there is a solution, but not which has the {kind} coins")
    try:
        optimum, example = _optimum(instance, kind, certificate)
    except OutOfRange as reason:
        return Ruling("skipped", f"the {kind} coins are not known: over {MAX_JUDGED:,} solutions, and {reason}")
    for coins, claim in claims:
        if optimum is None:
            return Ruling("wrong-answer", f"{claim}, but there is no solution")
        if coins != optimum:
            return Ruling("wrong-answer", f"{claim}, but the {kind} is {optimum}{example}")
    return Ruling("agree")


def rule_on(instance: Instance, kind: QuestionKind, answer: Answer, certificate: Certificate) -> Ruling:
    """Judge the `answer` of a solver that neither lists nor counts all solutions, and return a verdict and reason.

    `kind` says what the solver should find, such as "one" for any one solution. An answer can make several claims, such
    as a solution and its number of coins. The verdict is "agree" only if every claim is true.
    """
    claims_some = bool(answer.solutions) or answer.coins is not None or answer.solvable is True
    if answer.solvable is False:
        if claims_some:
            return Ruling("error", "it says that there is no solution, and also gives one")
        return _rule_on_none(certificate)
    if not claims_some:
        return Ruling("error", "it neither gives an answer nor says that there is no solution")

    has_solution = answer.solutions or certificate.known or (certificate.count or 0) > 0
    if not has_solution and certificate.count is not None:
        claim = "that there is a solution" if answer.coins is None else _coins(answer.coins)
        return Ruling("wrong-answer", f"it says {claim}, but there is no solution")
    if QUESTIONS[kind].is_optimum:
        return _rule_on_optimum(instance, kind, answer, certificate)
    if kind == "one" and not answer.solutions:
        return Ruling("error", "it says that there is a solution, but gives none")
    return Ruling("agree") if has_solution else Ruling("unverified", certificate.reason)
