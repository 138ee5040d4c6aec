"""The public function `audit`, which checks the paper's statements one by one."""

from collections import Counter

from crossval.claims import truth
from crossval.claims.auditor import CLAIMS, STATUSES, VERSION, evaluate
from crossval.documents import Audit
from crossval.execution.pool import Progress, silent
from solvers import registry
from solvers.instance import ORDER, InputError


def audit(*, progress: Progress = silent) -> Audit:
    """Check each statement that the paper prints against solvers that are independent of the paper.

    The audit takes about ten seconds.

    Parameters
    ----------
    progress : callable, optional
        A callback that is called after each statement as `progress(stage, done, total)`. `stage` is "auditing", and
        `done` of the `total` statements have been checked.

    Returns
    -------
    Audit
        A dict. Its key `claims` lists each statement with its status and evidence. Its key `totals` gives the number
        of statements that have each status.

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
