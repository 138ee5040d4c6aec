"""`audit`: run every claim, and let the outcome set its status."""

from typing import Any, NamedTuple

from crossval.claims import counting, introduction, nuggets, reduction, reduction_examples, truth
from crossval.claims.claim import Check, Claim, Scope
from crossval.execution.pool import Progress, silent
from crossval.judging.shrinking import ORDER

__all__ = ["CLAIMS", "audit", "evaluate"]

CLAIMS = [
    *introduction.CLAIMS,
    *counting.CLAIMS,
    *nuggets.CLAIMS,
    *reduction.CLAIMS,
    *reduction_examples.CLAIMS,
]
STATUSES = ("confirmed", "misprint", "refuted")


class _Trial(NamedTuple):
    cases: int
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
    return f"it gives {_show(said)} instead of {_show(actual)}"


def _try(check: Check, scope: Scope) -> _Trial:
    cases = 0
    for case in scope.cases():
        cases += 1
        said, actual = check(*case)
        if said != actual:
            return _Trial(cases, tuple(case), _difference(said, actual))
    if not cases:
        raise ValueError(f"nothing to check in the range {scope.text}")
    return _Trial(cases)


def evaluate(claim: Claim) -> dict[str, Any]:
    """A correction makes a misprint only if it holds on the whole range itself."""
    scope, printed = claim.scope, _try(claim.printed, claim.scope)
    case = printed.counterexample

    def holds(trial: _Trial) -> str:
        return (
            f"holds in all {trial.cases:,} cases with {scope.text}"
            if scope.letters
            else "matches the recomputed values"
        )

    if case is None:
        status, evidence = "confirmed", f"It {holds(printed)}."
    else:
        at = f"{scope.letters} = {case[0]}" if len(case) == 1 else f"({scope.letters}) = {case}"
        status = "refuted"
        evidence = f"{f'For {at}' if case else 'As printed'}, {printed.difference}."
        mended = _try(claim.correction.check, scope) if claim.correction else None
        if claim.correction and mended and mended.counterexample is None:
            status = "misprint"
            evidence += f" Correction: {claim.correction.text}. That {holds(mended)}."
        elif case:
            evidence += f" That is the least case with {scope.text}."
    return {
        "id": claim.id,
        "status": status,
        "evidence": evidence,
        "place": claim.place,
        "statement": claim.statement,
        "range": scope.text,
        "counterexample": list(case) if case else None,
        "correction": claim.correction.text if claim.correction and status == "misprint" else None,
    }


def audit(*, progress: Progress = silent) -> dict[str, Any]:
    """The document that `crossval audit --json` prints."""
    claims = []
    try:
        for claim in CLAIMS:
            claims.append(evaluate(claim))
            progress("auditing", len(claims), len(CLAIMS))
    finally:
        truth.forget()
    totals = {status: sum(claim["status"] == status for claim in claims) for status in STATUSES}
    return {"claims": claims, "totals": totals, "order": ORDER}
