"""What every solver looks like: an instance in, an answer out."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from solvers.instance import Instance, Solution

__all__ = ["Answer", "BrokenPromise", "Hypotheses", "OutOfRange", "Promise", "Solver", "Stopped", "require"]

Promise = Literal["exact", "sound"]


class OutOfRange(Exception):
    """The instance lies outside the solver's stated range."""


class BrokenPromise(RuntimeError):
    """A solver that was asked directly gave an answer that can be shown to be wrong."""


class Stopped(Exception):
    """The solver gave up part of the way: what it yielded is not the whole set."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise OutOfRange(reason)


@dataclass(frozen=True)
class Answer:
    """What a solver said, as it said it: neither sorted nor freed of repeats."""

    status: Literal["whole", "partial", "skipped", "timeout", "error"]
    count: int | None = None
    solutions: list[Solution] | None = None
    message: str = ""


class Hypotheses(NamedTuple):
    text: str
    hold: Callable[[Instance], bool]


@dataclass(frozen=True)
class Solver:
    """A method with its promise. It has `lister`, `counter` or both; each raises `OutOfRange` past `range`."""

    name: str
    method: str
    promise: Promise
    range: str
    lister: Callable[[Instance], Iterable[Solution]] | None = None
    counter: Callable[[Instance], int] | None = None
    library: str | None = None
    """The distribution that does the work, for its version."""
    module: str | None = None
    """Its slow import, so that a caller can pay for it before starting a clock."""
    max_solutions: int | None = None
    """A budget: callers that know the count to be larger need not start the solver."""
    hypotheses: Hypotheses | None = None
    """For a method of the paper that misses solutions: where a miss says something about the paper."""

    @property
    def gives(self) -> str:
        return ", ".join(word for word, can in (("count", self.counter), ("solutions", self.lister)) if can)

    def answer(self, instance: Instance, most: int | None = None) -> Answer:
        """Run the solver and take at most `most` solutions from it. With `most` = 0, ask for the count alone."""
        found: list[Solution] = []
        try:
            count = self.counter(instance) if self.counter else None
            if self.lister is None or (most == 0 and self.counter):
                return Answer("whole", count)
            found.extend(islice(self.lister(instance), most))
        except OutOfRange as reason:
            return Answer("skipped", message=str(reason))
        except Stopped as reason:
            return Answer("partial", None, found, str(reason))
        if len(found) == most:
            return Answer("partial", count, found, f"stopped after {most:,} solutions")
        return Answer("whole", count, found)
