"""What every solver looks like: an instance in, an answer out."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from itertools import islice
from typing import Any, Literal, NamedTuple

from solvers import memory
from solvers.instance import VARIABLES, Instance, Solution

Promise = Literal["exact", "sound"]
"""An exact solver gives every solution, or their number. A sound one gives only solutions, but may miss some."""
Origin = Literal["user", "paper-exact", "paper-combination", "repair", "independent"]
"""Whose method it is, in the order of a table's groups. The repair of the conjecture is ours, and not the paper's."""
Progress = Callable[[int, int], None]
"""Told now and then how much of the work is done, and how much there is."""
Cause = Literal["", "output-form", "no-output", "out-of-stack", "fatal-signal", "size-cutoff"]
"""What lies behind an answer, where code acts on that. A message is for people, and is never searched.

output-form: a `--read` might read what it printed. size-cutoff: it was not asked, being too slow for this size.
"""
THREE_ONLY = "it needs three variables"


class OutOfRange(Exception):
    """The instance lies outside the solver's stated range."""


class Unavailable(OutOfRange):
    """The machine is at fault, not the solver: its back end is not installed, or cannot start."""


class BrokenPromise(RuntimeError):
    """A solver that was asked directly gave an answer that can be shown to be wrong."""


class Stopped(Exception):
    """The solver gave up part of the way: what it yielded is not the whole set."""

    def __init__(self, message: str, cause: Cause = "") -> None:
        super().__init__(message)
        self.cause = cause


def import_library(module: str, distribution: str) -> Any:
    """The module, or `Unavailable` with the way to get it."""
    try:
        return import_module(module)
    except (ImportError, OSError) as error:
        memory.raise_if_the_cause(error)
        cause = " ".join(str(error).split())[-200:]
        wanted = "'pulp<4'" if distribution == "pulp" else distribution  # PuLP 4 comes without CBC
        raise Unavailable(f"{distribution} cannot be loaded here ({cause}); pip install --upgrade {wanted}") from None


def no_progress(done: int, total: int) -> None:
    """The `Progress` that does nothing, for a caller that does not follow the work."""


def require(condition: bool, reason: str) -> None:
    """State a part of a solver's range: raise `OutOfRange` with the reason unless the condition holds."""
    if not condition:
        raise OutOfRange(reason)


@dataclass(frozen=True)
class Answer:
    """What a solver said, as it said it: neither sorted nor freed of repeats.

    Parameters
    ----------
    status
        "whole" for a finished answer, "partial" for one that stopped early; else why there is none.
    count, solutions
        Whichever of the two it gave.
    message
        For people: why it is not whole. The other fields are explained where they are declared.

    Examples
    --------
    >>> Answer("whole", count=7).solutions is None
    True
    """

    status: Literal["whole", "partial", "skipped", "timeout", "out-of-memory", "error"]
    count: int | None = None
    solutions: list[Solution] | None = None
    message: str = ""
    solvable: bool | None = None
    """To a question other than all the solutions: its yes or no. False is its word that there is no solution."""
    coins: int | None = None
    """The fewest or the most coins, where it gave that as a number."""
    foreign_coins: tuple[int, ...] = ()
    """Values in its lists of coins that are no coefficient. Such a list is left out of `solutions`."""
    warning: str = ""
    """What its user should know of how it answered, whatever the verdict."""
    cause: Cause = ""
    ignored: str = ""
    """What the reader of its output left out, in words."""
    sentinel: str = ""
    """The kind of value, such as "n + 1", that was read as "no solution" in place of -1."""
    signature: str = ""
    """For an error, what parts it from the solver's other errors: the exception and its place, without the values."""
    processor_seconds: float | None = field(default=None, compare=False)
    """What the answer cost the solver and its children, where that was measured."""
    needs_sample: bool = False
    """A program's output can be read only beside its answer to a solvable instance, and none was obtained."""


class Hypotheses(NamedTuple):
    """What the paper assumes for a method, in words and as a test."""

    text: str
    hold: Callable[[Instance], bool]


class Combination(NamedTuple):
    """How a method of the paper combines boundary solutions, and what is said when it misses one."""

    reading: Literal["union", "faces"]
    """Whether each point may come from any face, or comes from a face of its own."""
    miss: str
    """Why it lacks the solution `{lost}`."""
    meaning: str
    """What a miss under the paper's hypotheses means for the paper, in a sentence."""
    check: Callable[[Instance], str]
    """Returns the sentences that tell a reader how to confirm by hand that the method misses `{lost}`."""
    is_conjecture: bool = False


class Budget(NamedTuple):
    """Where a solver is too slow to be asked as one of the default set. Named, it is asked throughout its range."""

    most: int
    reason: str
    """What its skip says past that."""
    measure: Callable[[Instance], int] | None = None
    """What must be at most `most`. By default, the number of solutions."""
    only_drawn: bool = False
    """It holds only in a run that draws its instances, and not on the user's own."""


@dataclass(frozen=True)
class Solver:
    """A method with its promise. It has `lister`, `counter` or both; each raises `OutOfRange` past `range`.

    Parameters
    ----------
    name, method, range
        What `--solver` calls it; and in words, how it works and which instances it takes.
    promise
        "exact" or "sound".
    lister, counter
        Functions from an `Instance` to its solutions, and to their number.
    variables
        The numbers of variables that it takes.
    origin, place
        Its group and its label in a table. These and the other fields are explained where they are declared.
        Only the first four and one of the two functions are needed.

    Examples
    --------
    >>> pairs = Solver("pairs", "x + y = n", "exact", "coefficients 1", counter=lambda case: case.n + 1, variables=[2])
    >>> pairs.answer(Instance(1, 1, 4)).count, pairs.answer(Instance(1, 1, 1, 4)).status
    (5, 'skipped')
    """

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
    """The end of its range: callers that know the count to be larger need not start it."""
    max_solutions_unasked: int | None = None
    """Not read, and nor is `max_cost_unasked`. They are accepted because release 0.4.0 took them; see `budget`."""
    variables: Container[int] = VARIABLES
    cost: Callable[[Instance], int] = len
    """For a counter: roughly its nanoseconds, so that the quickest can be asked first. By default, next to nothing."""
    probe: Callable[[], object] | None = None
    """Raises `Unavailable` if the back end cannot run here. By default, `module` is imported."""
    hypotheses: Hypotheses | None = None
    """For a method of the paper that misses solutions: where a miss says something about the paper."""
    reporting_counter: Callable[[Instance, Progress], int] | None = None
    """`counter` again, for a caller that wants to follow its progress."""
    max_cost_unasked: int | None = None
    origin: Origin = "user"
    place: str = ""
    """The paper's name for the method, or else the technique that the solver uses. It must fit a table's cell."""
    combination: Combination | None = None
    budget: Budget | None = None

    @property
    def is_of_the_paper(self) -> bool:
        return self.origin in ("paper-exact", "paper-combination")

    @property
    def gives(self) -> str:
        """What it answers with, in words."""
        if self.counter and self.lister:
            return "count, solutions"
        return "count" if self.counter else "solutions"

    def unavailable(self) -> str:
        """Why it cannot run on this machine, and what to do about it; empty if it can."""
        try:
            if self.module:
                import_library(self.module, self.library or self.module)
            if self.probe:
                self.probe()
        except Unavailable as reason:
            return str(reason)
        return ""

    def count(self, instance: Instance, progress: Progress | None = None) -> int:
        """The count of a solver that has a `counter`. Raises `OutOfRange` past its range."""
        require(instance.k in self.variables, THREE_ONLY)
        if progress and self.reporting_counter:
            return self.reporting_counter(instance, progress)
        if self.counter is None:
            raise TypeError(f"{self.name} only lists")
        return self.counter(instance)

    def answer(self, instance: Instance, most: int | None = None) -> Answer:
        """Run the solver and take at most `most` solutions from it. With `most` = 0, ask for the count alone."""
        found: list[Solution] = []
        try:
            require(instance.k in self.variables, THREE_ONLY)
            count = self.counter(instance) if self.counter else None
            if self.lister is None or (most == 0 and self.counter):
                return Answer("whole", count)
            found.extend(islice(self.lister(instance), most))
        except OutOfRange as reason:
            return Answer("skipped", message=str(reason))
        except Stopped as reason:
            return Answer("partial", None, found, str(reason), cause=reason.cause)
        if len(found) == most:
            return Answer("partial", count, found, f"stopped after {most:,} solutions")
        return Answer("whole", count, found)
