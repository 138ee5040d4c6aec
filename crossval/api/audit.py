"""`audit`: the paper, statement by statement."""

from collections import Counter

from crossval.claims import truth
from crossval.claims.auditor import CLAIMS, STATUSES, VERSION, evaluate
from crossval.documents import Audit
from crossval.execution.pool import Progress, silent
from solvers import registry
from solvers.instance import ORDER, InputError


def audit(*, progress: Progress = silent) -> Audit:
    """Check the paper's statements, as printed, against the independent solvers. It takes about ten seconds.

    Parameters
    ----------
    progress : callable, optional
        Called with the stage, the work done and all the work.

    Returns
    -------
    Audit
        `claims` has each statement's status and evidence, and `totals` the number with each status.

    Examples
    --------
    >>> import crossval
    >>> found = crossval.audit()  # doctest: +SKIP
    >>> [claim["id"] for claim in found["claims"] if claim["status"] == "refuted"]  # doctest: +SKIP
    ['conjecture-union', 'consequence']
    """
    if reason := registry.load("cpsat").unavailable():
        raise InputError(f"the audit needs CP-SAT: {reason}")
    claims = []
    try:
        for claim in CLAIMS:
            claims.append(evaluate(claim))
            progress("auditing", len(claims), len(CLAIMS))
    finally:
        truth.forget()
    tally = Counter(claim["status"] for claim in claims)
    totals = {status: tally[status] for status in STATUSES}
    return {"claims": claims, "totals": totals, "order": ORDER, "statuses": STATUSES, "version": VERSION}
