"""Run a claim, and let the outcome set its status."""

from fractions import Fraction
from typing import NamedTuple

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
from crossval.claims.scopes import Scope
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
"""In this order, the mistakes come as they do in the paper, and so do the slips."""
VERSION = (
    "the text on arXiv (2106.11449), with the numbering that its LaTeX source gives. The paper also appeared in the "
    "International Journal of Mathematics and Mathematical Sciences (2021, article 6396792). That version was not "
    "read, and slips may have been mended there."
)
STATUSES = {
    "confirmed": "No counterexample on the stated range. That is no proof.",
    "convention": "Not held against the paper: true as a reader would understand it, though not to the letter.",
    "stated-limit": "Not held against the paper: the authors say themselves that it does not always hold.",
    "our-reading": "Not held against the paper: it fails only in a stronger form than the paper asserts.",
    "restatement": "Not counted again: another form of a statement that is counted under its own entry.",
    "slip": "Not held against the paper: a wrong letter, bracket, name or reference, where the meaning is plain.",
    "misprint": "A mistake in the mathematics as printed, which a small correction mends.",
    "refuted": "False under the paper's standing hypotheses.",
}


class _Counterexample(NamedTuple):
    case: tuple[int, ...]
    outcome: Outcome


class _Checked(NamedTuple):
    cases: int
    failures: list[_Counterexample]
    """The least comes first."""


class _Assessment(NamedTuple):
    status: str
    evidence: str
    counterexample: tuple[int, ...] = ()
    failure: str = ""
    """The sentence of the evidence that says what goes wrong."""


def _try(check: Check, scope: Scope) -> _Checked:
    """Run the check on every case of the scope."""
    cases = [tuple(case) for case in scope.cases()]
    if not cases:
        raise ValueError(f"nothing to check in the range {scope.text}")
    failures = []
    for case in cases:
        outcome = check(*case)
        if outcome.said != outcome.actual:
            failures.append(_Counterexample(case, outcome))
    return _Checked(len(cases), failures)


def _shown(value: object) -> str:
    """A value as a sentence has it.

    >>> _shown({(4, 0, 3), (1, 2, -3)}), _shown([Fraction(-7, 6)]), _shown([1, 0, 1])
    ('(1, 2, −3) and (4, 0, 3)', '−7/6', '1, 0 and 1')
    """
    if isinstance(value, int | Fraction):
        return str(value).replace("-", "−")
    if isinstance(value, tuple):
        return f"({', '.join(map(_shown, value))})"
    if isinstance(value, set):
        return _listed(sorted(map(_shown, value)))
    if isinstance(value, list):
        return _listed([_shown(item) for item in value])
    return str(value)


def _listed(items: list[str]) -> str:
    if not items:
        return "nothing"
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _failure_sentence(claim: Claim, failure: _Counterexample) -> str:
    said, actual = failure.outcome
    values = {"said": _shown(said), "actual": _shown(actual)}
    if isinstance(said, set) and isinstance(actual, set):
        values["lost"] = _shown(actual - said)
    what = claim.failure.format(**values)
    if not failure.case:
        return f"As printed, {what}."
    if len(failure.case) == 1:
        return f"For {claim.scope.letters} = {failure.case[0]}, {what}."
    return f"For ({claim.scope.letters}) = {failure.case}, {what}."


def _holds(scope: Scope, checked: _Checked) -> str:
    if scope.letters:
        return f"holds in all {checked.cases:,} cases with {scope.text}"
    return "matches the recomputed values"


def _examine(claim: Claim) -> _Assessment:
    """Run the claim, and its correction if it fails. A correction counts only if it holds on the whole range."""
    if claim.printed is None:
        return _Assessment("slip", "This slip was read in the text, and no check was run.")
    scope, correction = claim.scope, claim.correction
    checked = _try(claim.printed, scope)
    if not checked.failures:
        evidence = f"It {_holds(scope, checked)}."
        if claim.caveat:
            evidence += f" But {claim.caveat}."
        return _Assessment("confirmed", evidence)

    least = checked.failures[0]
    failure = _failure_sentence(claim, least)
    if correction and correction.check and not _try(correction.check, scope).failures:
        lead = "Understood" if claim.if_false == "convention" else "Correction"
        evidence = f"{failure} {lead}: {correction.text}. That {_holds(scope, checked)}."
        return _Assessment(claim.if_false or "misprint", evidence, least.case, failure)

    evidence = failure
    if checked.cases > 1:
        evidence += (
            f" That is the least of {len(checked.failures):,} among the {checked.cases:,} cases with {scope.text}."
        )
    # An excuse that rests on a correction goes when the correction fails.
    status = claim.if_false if claim.if_false and not correction else "refuted"
    return _Assessment(status, evidence, least.case, failure)


def evaluate(claim: Claim) -> AuditEntry:
    """The claim's entry in the audit."""
    assessment = _examine(claim)
    corrected = assessment.status in ("misprint", "slip", "convention")
    correction = claim.correction.text if claim.correction and corrected else claim.applied
    return {
        "id": claim.id,
        "status": assessment.status,
        "evidence": assessment.evidence,
        "place": claim.place,
        "statement": claim.statement,
        "hypotheses": claim.scope.hypotheses or None,
        "hedge": claim.hedge or None,
        "applied": claim.applied or None,
        "counted_under": claim.counted_under or None,
        "range": claim.scope.text,
        "counterexample": list(assessment.counterexample) or None,
        "correction": correction or None,
        "failure": assessment.failure or None,
        "erratum": claim.erratum if claim.erratum and corrected else None,
        "caveat": claim.caveat or None,
    }
