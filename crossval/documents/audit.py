"""The types of the JSON document that `crossval audit` returns, which reports on each statement of the paper."""

from typing import TypedDict

from crossval.documents.verdicts import Point


class AuditEntry(TypedDict):
    """The audit's result for one statement of the paper: the statement, its status, and the evidence."""

    id: str
    status: str
    """The result of the check, such as "confirmed" or "refuted". The audit's `statuses` explains each value."""
    evidence: str
    place: str
    """Where the statement is in the paper, in the paper's own numbering, such as "Theorem 2.1, (3)"."""
    statement: str
    hypotheses: str | None
    hedge: str | None
    """Something that the paper itself says which weakens the statement or makes its failure less serious, or None.

    An example is 'the paper says only "in general"'.
    """
    applied: str | None
    """A description of the correction that was applied to the paper's statement before testing, or None."""
    counted_under: str | None
    """The id of the main entry, if this entry is only another form of the same statement; otherwise None.

    A failure is counted only under the main entry, so that one mistake is not counted twice.
    """
    range: str
    counterexample: Point | None
    """The smallest tested input for which the statement is false, such as [p, q, l, n].

    It is None if the statement is true for all the tested inputs. It is also None if the statement has no variables, as
    in a worked example.
    """
    correction: str | None
    failure: str | None
    """The sentence that says how the statement fails, or None if no check failed. `evidence` begins with it."""
    erratum: str | None
    """Full sentences that tell the authors what to change, if the status is "misprint" or "slip"; otherwise None."""
    caveat: str | None
    """An explanation of why passing this check is weaker evidence than it seems. It is None for most entries."""


class Audit(TypedDict):
    """The result of `crossval.audit()`: an entry for each checked statement of the paper, and the totals by status."""

    claims: list[AuditEntry]
    totals: dict[str, int]
    """Maps each status, such as "confirmed", to the number of entries in `claims` that have it."""
    order: str
    """A description of how instances are sorted. Each reported counterexample is the first failure in this order."""
    statuses: dict[str, str]
    """Maps each status that an entry can have, such as "misprint", to an explanation of that status."""
    version: str
    """A description of which published version of the paper was audited. It is not crossval's version."""
