"""The document of the audit."""

from typing import TypedDict

from crossval.documents.verdicts import Point


class AuditEntry(TypedDict):
    """One statement of the paper, and what became of it."""

    id: str
    status: str
    """A key of the audit's `statuses`."""
    evidence: str
    place: str
    """By the paper's own numbers for its statements and equations."""
    statement: str
    hypotheses: str | None
    hedge: str | None
    """What the paper itself says that softens the statement."""
    applied: str | None
    """A correction that was made before testing."""
    counted_under: str | None
    """The id of the entry that stands for the same statement."""
    range: str
    counterexample: Point | None
    """The least failing case in `range`."""
    correction: str | None
    failure: str | None
    """The sentence of `evidence` that says what goes wrong."""
    erratum: str | None
    """For a misprint or a slip: what to change, in full sentences."""
    caveat: str | None
    """Why the check shows less than it seems to."""


class Audit(TypedDict):
    """From `audit`."""

    claims: list[AuditEntry]
    totals: dict[str, int]
    """The number of entries with each status."""
    order: str
    """The order in which a counterexample is the least."""
    statuses: dict[str, str]
    """What each status means."""
    version: str
    """Which text of the paper was read."""
