"""The `Claim` record, which expresses a statement of the paper as a check that the audit can run."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from crossval.claims import truth
from crossval.claims.scopes import ONCE, Scope
from solvers.instance import Instance, Solution


class Outcome(NamedTuple):
    """The result of checking a statement on one case: the paper's value (`said`) and the true value (`actual`).

    The statement holds on that case if the two values are equal.
    """

    said: object
    actual: object


Check = Callable[..., Outcome]
"""A function that tests a statement of the paper on one case, and returns the paper's value and the true value.

Its arguments are the integers that make up the case, such as p, q, l and n.
"""


class Correction(NamedTuple):
    text: str
    check: Check | None = None
    """The function that tests the corrected statement. It is None for a slip of typing that has no computed check."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement of the paper, with the function that tests it and the range of cases to test it on.

    A claim does not store a status such as "confirmed" or "refuted". The audit computes the status by running the check
    `printed` and, if that check fails, the check of the `correction`.
    """

    id: str
    place: str
    """Where the statement is in the paper, in the paper's own numbering, such as "Theorem 2.1, (3)"."""
    statement: str
    scope: Scope = ONCE
    printed: Check | None
    """The function that tests the statement as the paper prints it.

    It is None for a slip of typing that was found by reading the text and is not tested by computation.
    """
    failure: str = "the paper has {said}, but the true value is {actual}"
    """The `str.format` template for the clause that describes a failing case in the report.

    `{said}` is the paper's value, and `{actual}` is the true value. If both values are sets, the template may also use
    `{lost}`, the members of the true set that the paper's set lacks.
    """
    correction: Correction | None = None
    erratum: str = ""
    """The erratum for the paper's authors: one or more full sentences that say what to change in the paper."""
    if_false: Literal["convention", "stated-limit", "our-reading", "slip"] | None = None
    """The status to report if the statement fails, for a statement whose failure does not count against the paper.

    If the claim has a `correction`, this status is used only if the correction holds on every case. None means that a
    failure gets the usual status: "misprint", "restatement" or "refuted".
    """
    hedge: str = ""
    """A qualification from the paper itself that weakens the statement or makes its failure less serious.

    For example, the paper may say only "in general". The report shows this text under "In fairness".
    """
    applied: str = ""
    """A description of any correction that was applied to the paper's statement before testing; otherwise empty."""
    caveat: str = ""
    """An explanation of why passing this check is weaker evidence than it seems; empty for most claims."""
    counted_under: str = ""
    """The id of the main claim, if this claim is only another form of the same statement; otherwise empty.

    A failure of this claim then gets the status "restatement", so that one mistake is not counted twice.
    """


def fixed(said: object, recompute: Callable[[], object]) -> Check:
    """Return a check for a worked example, which compares the paper's value `said` with the result of `recompute()`.

    A worked example has only one case, so the returned check takes no arguments.
    """
    return lambda: Outcome(said, recompute())


def finds_all(method: Callable[[Instance], Iterable[Solution]]) -> Check:
    """Return a check that `method` finds exactly the solutions of the instance (p, q, l, n) that the check is given."""
    return lambda *case: Outcome(set(method(Instance(*case))), truth.solutions(*case))
