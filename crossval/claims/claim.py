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
    """The function that tests the corrected statement, or None for a typo that was found by reading and has no test."""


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
    """The function that tests the statement exactly as the paper prints it, without any correction.

    It is None for a typo that was found by reading the paper and has no test.
    """
    failure: str = "the paper has {said}, but the true value is {actual}"
    """The text that the report shows for a case on which the statement fails, as a `str.format` template.

    `{said}` is replaced by the paper's value, and `{actual}` by the true value. If both values are sets, the template
    may also use `{lost}`, which is the set difference actual − said.
    """
    correction: Correction | None = None
    erratum: str = ""
    """The erratum for the paper's authors: one or more full sentences that say what to change in the paper."""
    if_false: Literal["convention", "stated-limit", "our-reading", "slip"] | None = None
    """The audit status to give if this statement fails in a way that does not discredit the paper.

    For example, "stated-limit" means that the authors themselves say that the statement does not always hold. None
    means that there is no such excuse. The excuse is ignored if the claim has a `correction` that fails too.
    """
    hedge: str = ""
    """A qualification from the paper itself that weakens the statement or makes its failure less serious.

    For example, the paper may say only "in general". The report shows this text under "In fairness".
    """
    applied: str = ""
    """The text that says what was corrected, if the audit tests a corrected form of the paper's statement.

    An example is "k instead of k1". The text is empty if nothing was corrected.
    """
    caveat: str = ""
    """A warning, shown in the report, that passing this test proves little, for example because it cannot fail.

    It is empty for most claims.
    """
    counted_under: str = ""
    """The id of the claim that this claim only restates, or "" if this claim is not a restatement.

    A failure of a restating claim gets the status "restatement", so that one mistake is not counted twice.
    """


def fixed(said: object, recompute: Callable[[], object]) -> Check:
    """Return a check for a worked example, which compares the paper's value `said` with the result of `recompute()`.

    A worked example has only one case, so the returned check takes no arguments.
    """
    return lambda: Outcome(said, recompute())


def finds_all(method: Callable[[Instance], Iterable[Solution]]) -> Check:
    """Return a check function that takes p, q, l and n, and compares the result of `method` with the true solutions."""
    return lambda *case: Outcome(set(method(Instance(*case))), truth.solutions(*case))
