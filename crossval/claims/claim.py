"""A statement of the paper in a form that can be run."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from crossval.claims import truth
from crossval.claims.scopes import ONCE, Scope
from solvers.instance import Instance, Solution


class Outcome(NamedTuple):
    """What the paper says of one case, and what is so. The statement holds where the two are equal."""

    said: object
    actual: object


Check = Callable[..., Outcome]
"""Takes the numbers of one case."""


class Correction(NamedTuple):
    text: str
    check: Check | None = None
    """The corrected statement. None for a slip that is only read."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement. It carries no status: that comes from running `printed`, and then any `correction`."""

    id: str
    place: str
    """By the paper's own numbers for its statements and equations."""
    statement: str
    scope: Scope = ONCE
    printed: Check | None
    """None for a slip of typing that is read and not computed."""
    failure: str = "the paper has {said}, but the true value is {actual}"
    """Words a failing case from its `said` and `actual`. If those are sets, `lost` is what `said` lacks."""
    correction: Correction | None = None
    erratum: str = ""
    """What to change, in a sentence for the authors."""
    if_false: Literal["convention", "stated-limit", "our-reading", "slip"] | None = None
    """The status that a failure earns, where it is not counted against the paper."""
    hedge: str = ""
    """What the paper itself says that softens the statement."""
    applied: str = ""
    """A correction that was made before testing."""
    caveat: str = ""
    """Why the check shows less than it seems to."""
    counted_under: str = ""
    """The entry that stands for the same statement. A failure of this one is then a restatement."""


def fixed(said: object, recompute: Callable[[], object]) -> Check:
    """The check of a worked example, which has one case and takes no numbers."""
    return lambda: Outcome(said, recompute())


def finds_all(method: Callable[[Instance], Iterable[Solution]]) -> Check:
    """The check that a method gives the whole solution set."""
    return lambda *case: Outcome(set(method(Instance(*case))), truth.solutions(*case))
