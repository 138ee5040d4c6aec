"""Test each statement of the paper on a range of cases, and derive the statement's audit status from the results."""

from collections.abc import Set
from fractions import Fraction

from crossval.claims import (
    conjecture,
    introduction,
    nuggets,
    reduction,
    reduction_examples,
    series,
    slips,
    theorems,
    two_variables,
)
from crossval.claims.claim import Check, Claim, Outcome
from crossval.documents import AuditEntry

CLAIMS = [
    *introduction.CLAIMS,
    *theorems.CLAIMS,
    *nuggets.CLAIMS,
    *two_variables.CLAIMS,
    *reduction.CLAIMS,
    *series.CLAIMS,
    *reduction_examples.CLAIMS,
    *conjecture.CLAIMS,
    *slips.CLAIMS,
]
"""Every statement of the paper that the audit checks, in the order of the report.

When you add a statement, place it so that the report's lists of misprints and of typos each still follow the order of
the paper.
"""
VERSION = (
    "the text on arXiv (2106.11449), with the numbering that its LaTeX source gives. The paper also appeared in the "
    "International Journal of Mathematics and Mathematical Sciences (2021, article 6396792). That version was not "
    "read, and slips may have been corrected there."
)
STATUSES = {
    "confirmed": "The stated range has no counterexample. This is evidence, not proof.",
    "convention": "Does not count against the paper: it is true as a reader would understand it, though not literally.",
    "stated-limit": "Does not count against the paper: the authors themselves say that it does not always hold.",
    "our-reading": "Does not count against the paper: it fails only in a stronger form than the paper asserts.",
    "restatement": "Not counted twice: it is another form of a statement that is counted under its own entry.",
    "slip": "Does not count against the paper: a wrong letter, bracket, name or reference, whose meaning is clear.",
    "misprint": "A mistake in the mathematics as printed, which a small correction fixes.",
    "refuted": "False under the paper's standing hypotheses.",
}


Case = tuple[int, ...]


def _failures(check: Check, cases: list[Case]) -> list[Case]:
    """Return the `cases` on which `check` finds that the paper's value differs from the true value.

    The order of `cases` is kept. The audit passes the cases in ascending order, so the first failure is the smallest.
    """
    outcomes = ((case, check(*case)) for case in cases)
    return [case for case, (said, actual) in outcomes if said != actual]


def _shown(value: object) -> str:
    """Format a number, tuple, set or list for use in an English sentence of the audit's report.

    >>> _shown({(4, 0, 3), (1, 2, -3)}), _shown([Fraction(-7, 6)]), _shown([1, 0, 1])
    ('(1, 2, −3) and (4, 0, 3)', '−7/6', '1, 0 and 1')
    """
    if isinstance(value, int | Fraction):
        return str(value).replace("-", "−")
    if isinstance(value, tuple):
        return f"({', '.join(map(_shown, value))})"
    if isinstance(value, Set):
        return _listed(sorted(map(_shown, value)))
    if isinstance(value, list):
        return _listed([_shown(item) for item in value])
    return str(value)


def _listed(items: list[str]) -> str:
    if not items:
        return "nothing"
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _failure_sentence(claim: Claim, case: Case, outcome: Outcome) -> str:
    said, actual = outcome
    values = {"said": _shown(said), "actual": _shown(actual)}
    if isinstance(said, Set) and isinstance(actual, Set):
        values["lost"] = _shown(actual - said)
    what = claim.failure.format(**values)
    if not case:
        return f"As printed, {what}."
    if len(case) == 1:
        return f"For {claim.scope.letters} = {case[0]}, {what}."
    return f"For ({claim.scope.letters}) = {case}, {what}."


def _entry(claim: Claim, status: str, evidence: str, counterexample: Case = (), failure: str = "") -> AuditEntry:
    corrected = status in ("misprint", "slip", "convention")
    correction = claim.correction.text if claim.correction and corrected else claim.applied
    return {
        "id": claim.id,
        "status": status,
        "evidence": evidence,
        "place": claim.place,
        "statement": claim.statement,
        "hypotheses": claim.scope.hypotheses or None,
        "hedge": claim.hedge or None,
        "applied": claim.applied or None,
        "counted_under": claim.counted_under or None,
        "range": claim.scope.text,
        "counterexample": list(counterexample) or None,
        "correction": correction or None,
        "failure": failure or None,
        "erratum": claim.erratum if claim.erratum and corrected else None,
        "caveat": claim.caveat or None,
    }


def evaluate(claim: Claim) -> AuditEntry:
    """Test `claim` on every case in its range, and return its entry in the audit, with a status and the evidence.

    For example, a claim that never fails is "confirmed". A claim that fails is a "misprint" if its proposed correction
    holds on every case. `STATUSES` explains every status.
    """
    # A claim without a test function records a typo in the paper.
    if claim.printed is None:
        return _entry(claim, "slip", "This slip was found by reading the text. No check was run.")
    scope, correction = claim.scope, claim.correction
    cases = [tuple(case) for case in scope.cases()]
    if not cases:
        raise ValueError(f"nothing to check in the range {scope.text}")
    tried = f"{len(cases):,} cases with {scope.text}"
    holds = f"holds in all {tried}" if scope.letters else "matches the recomputed values"

    failures = _failures(claim.printed, cases)
    if not failures:
        caveat = f" But {claim.caveat}." if claim.caveat else ""
        return _entry(claim, "confirmed", f"It {holds}.{caveat}")

    least = failures[0]
    failure = _failure_sentence(claim, least, claim.printed(*least))
    if correction and correction.check and not _failures(correction.check, cases):
        lead = "Intended meaning" if claim.if_false == "convention" else "Correction"
        evidence = f"{failure} {lead}: {correction.text}. In that form it {holds}."
        return _entry(claim, claim.if_false or "misprint", evidence, least, failure)

    evidence = failure
    if len(cases) > 1:
        evidence += f" That is the smallest of {len(failures):,} counterexamples among the {tried}."
    excuse = "restatement" if claim.counted_under else claim.if_false
    # If the claim has a correction, that correction has failed too, so the claim is refuted despite any excuse.
    status = excuse if excuse and not correction else "refuted"
    return _entry(claim, status, evidence, least, failure)
