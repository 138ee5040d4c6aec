"""Run a claim, and let the outcome set its status."""

from typing import Any, NamedTuple

from crossval.claims import conjecture, counting, introduction, nuggets, reduction, reduction_examples, series
from crossval.claims.claim import Check, Claim, Scope
from crossval.documents import AuditEntry

__all__ = ["CLAIMS", "STATUSES", "VERSION", "evaluate"]

CLAIMS = [
    *introduction.CLAIMS,
    *counting.CLAIMS,
    *nuggets.CLAIMS,
    *reduction.CLAIMS,
    *series.CLAIMS,
    *conjecture.CLAIMS,
    *reduction_examples.CLAIMS,
]
VERSION = (
    "the text on arXiv (2106.11449). The paper also appeared in the International Journal of Mathematics and "
    "Mathematical Sciences (2021, article 6396792). That version was not read, and slips may have been mended there."
)
STATUSES = {
    "confirmed": "No counterexample on the stated range. That is no proof.",
    "convention": "No charge: true as a reader would understand it, though not to the letter.",
    "stated-limit": "No charge: the authors say themselves that it does not always hold.",
    "our-reading": "No charge: it fails only in a stronger form than the paper asserts.",
    "restatement": "No further charge: another form of a statement that is counted under its own entry.",
    "misprint": "False or garbled as printed, and right after a small correction.",
    "refuted": "False under the paper's own hypotheses.",
}


class _Trial(NamedTuple):
    cases: int
    failures: int = 0
    counterexample: tuple[int, ...] | None = None
    difference: str = ""


def _show(value: Any) -> str:
    if isinstance(value, set | frozenset):
        return ", ".join(sorted(map(_show, value))) or "nothing"
    if isinstance(value, tuple):
        return f"({', '.join(map(_show, value))})"
    if isinstance(value, list):
        return _show(value[0] if len(value) == 1 else tuple(value))
    return str(value)


def _difference(said: Any, actual: Any) -> str:
    if isinstance(said, set) and isinstance(actual, set):
        extra, lost = said - actual, actual - said
        if not extra:
            return f"it leaves out {_show(lost)}"
        said, actual = extra, lost
    if said is True:
        return "there is none"
    if isinstance(said, str) and said.startswith("N ≤"):
        return f"it says {said}, but {actual}"
    return f"it gives {_show(said)} instead of {_show(actual)}"


def _try(check: Check, scope: Scope) -> _Trial:
    outcomes = [(tuple(case), *check(*case)) for case in scope.cases()]
    if not outcomes:
        raise ValueError(f"nothing to check in the range {scope.text}")
    failures = [(case, said, actual) for case, said, actual in outcomes if said != actual]
    if not failures:
        return _Trial(len(outcomes))
    return _Trial(len(outcomes), len(failures), failures[0][0], _difference(*failures[0][1:]))


def _outcome(claim: Claim) -> tuple[str, str, tuple[int, ...] | None]:
    """The status, the evidence and the counterexample. A correction counts only if it holds on the whole range."""
    scope, correction = claim.scope, claim.correction
    if claim.printed is None:
        assert correction is not None
        return "misprint", f"Read, not computed. Correction: {correction.text}.", None
    printed = _try(claim.printed, scope)
    holds = (
        f"holds in all {printed.cases:,} cases with {scope.text}" if scope.letters else "matches the recomputed values"
    )
    case = printed.counterexample
    if case is None:
        return "confirmed", f"It {holds}.", None
    at = f"{scope.letters} = {case[0]}" if len(case) == 1 else f"({scope.letters}) = {case}"
    evidence = f"{f'For {at}' if case else 'As printed'}, {printed.difference}."
    if correction and correction.check and not _try(correction.check, scope).failures:
        lead = "Understood" if claim.if_false else "Correction"
        return claim.if_false or "misprint", f"{evidence} {lead}: {correction.text}. That {holds}.", case
    if case:
        evidence += f" That is the least of {printed.failures:,} among the {printed.cases:,} cases with {scope.text}."
    return "refuted" if correction else claim.if_false or "refuted", evidence, case


def evaluate(claim: Claim) -> AuditEntry:
    status, evidence, case = _outcome(claim)
    corrected = claim.correction.text if claim.correction and status in ("misprint", "convention") else ""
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
        "counterexample": list(case) if case else None,
        "correction": corrected or claim.applied or None,
    }
