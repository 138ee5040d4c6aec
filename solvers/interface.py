"""The interface of every solver: a `Solver` takes an `Instance`, which is one equation, and returns an `Answer`."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from itertools import islice
from typing import Any, Literal, NamedTuple

from solvers import memory
from solvers.instance import VARIABLES, Instance, Solution

Promise = Literal["exact", "sound"]
"""What a solver guarantees about its answers.

An "exact" solver gives all solutions, or their exact number. A "sound" solver gives only true solutions, but may miss
some.
"""
Origin = Literal["user", "paper-exact", "paper-combination", "repair", "independent"]
"""Where a solver's method comes from. A report's tables group the solvers by origin, in the order given here.

- "user": the user's own solver.
- "paper-exact": a method of the paper that gives all solutions, or their exact number.
- "paper-combination": a method of the paper that combines known solutions into new ones, and may miss some.
- "repair": crossval's corrected version of the paper's conjecture. It is not a method of the paper.
- "independent": any other built-in method.
"""
CountProgress = Callable[[int, int], None]
"""A callback `progress(done, total)` that a solver calls from time to time during a long count.

`done` is the amount of work finished so far, and `total` is the whole amount, in a unit that the solver chooses.
"""
Cause = Literal["", "output-form", "no-output", "out-of-stack", "fatal-signal", "size-cutoff"]
"""A machine-readable reason for a failed or missing answer, or "" if no special reason applies.

Code tests this value, and never searches an answer's message.

- "output-form": the program's output could not be parsed, but a `--read` template might parse it.
- "no-output": the program printed nothing.
- "out-of-stack": the solver overflowed its stack.
- "fatal-signal": the solver crashed with a signal such as SIGSEGV.
- "size-cutoff": the solver was not asked, because it is too slow for instances of this size.
"""
THREE_ONLY = "it needs three variables"


class OutOfRange(Exception):
    """Raised by a solver to decline an instance outside its documented range, such as an instance that is too large."""


class Unavailable(OutOfRange):
    """Raised when a solver's library or executable is not installed or cannot start.

    This is a problem of the machine, and does not count as a failure of the solver.
    """


class BrokenPromise(RuntimeError):
    """Raised if a solver gives a provably wrong answer where crossval needs the answer itself and not a verdict.

    For example, `crossval.count` and `crossval.solve` raise it if the solver that the caller named is wrong.
    """


class Stopped(Exception):
    """Raised by a solver that stops before it has finished. The solutions that it has yielded may be incomplete."""

    def __init__(self, message: str, cause: Cause = "") -> None:
        super().__init__(message)
        self.cause = cause


def import_library(module: str, distribution: str) -> Any:
    """Import and return `module`. If the import fails, raise `Unavailable` with a pip command that installs it.

    `distribution` is the name under which pip installs the module. If the import failed for lack of memory, raise
    `MemoryError` instead.
    """
    try:
        return import_module(module)
    except (ImportError, OSError) as error:
        memory.raise_if_the_cause(error)
        cause = " ".join(str(error).split())[-200:]
        wanted = "'pulp<4'" if distribution == "pulp" else distribution  # PuLP 4 comes without CBC
        raise Unavailable(f"{distribution} cannot be loaded here ({cause}); pip install --upgrade {wanted}") from None


def no_progress(done: int, total: int) -> None:
    """Do nothing. This is the default progress callback, for callers that do not show progress."""


def require(condition: bool, reason: str) -> None:
    """Raise `OutOfRange(reason)` unless `condition` is true. A solver calls this to decline an instance."""
    if not condition:
        raise OutOfRange(reason)


@dataclass(frozen=True)
class Answer:
    """A solver's answer for one instance. The solutions keep the solver's order, and duplicates are not removed.

    Parameters
    ----------
    status
        "whole" if the solver finished, and "partial" if it stopped early. Any other value says why there is no answer.
    count, solutions
        The number of solutions and the list of solutions. Each is None if the solver did not give it.
    message
        Text for the user, usually the reason why the status is not "whole". The other fields are explained where
        they are declared.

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
    """Whether the solver said that a solution exists (True) or that none exists (False). None if it said neither.

    The field is for solvers that do not list all solutions, such as a solver that reports the least x1 + … + xk.
    """
    coins: int | None = None
    """The solver's answer to the question "what are the fewest (or the most) coins that pay n?", or None.

    The coefficients are the coin values, so a solution uses x1 + … + xk coins.
    """
    foreign_coins: tuple[int, ...] = ()
    """The coin values in the solver's answer that are not coefficients of the equation.

    A solver may write a solution as a list of coins. For 6x + 9y = 21, the list [6, 6, 9] means the solution (2, 1).
    The list [6, 6, 4, 5] is left out of `solutions`, and its values 4 and 5 are recorded here.
    """
    warning: str = ""
    """A warning for the user about how the solver answered, or "". Even a right answer can have a warning."""
    cause: Cause = ""
    ignored: str = ""
    """A note that tells the user which text the parser ignored in the solver's output, or "" if it ignored none."""
    sentinel: str = ""
    """A description of the special number that the solver returned to mean "no solution", such as "n + 1".

    The text is empty if the solver returned no such number. The usual marker, -1, does not count as special.
    """
    signature: str = ""
    """For an error, a key that identifies the kind of error, such as the exception's type and source line.

    The key leaves out the values in the error's message. If several errors of one solver have equal keys, the report
    shows them as one problem.
    """
    processor_seconds: float | None = field(default=None, compare=False)
    """The CPU seconds that the solver and its subprocesses used for this answer, or None if not measured."""
    needs_sample: bool = False
    """Whether crossval must see another output of the user's program before it can parse this output.

    For example, an empty output may or may not mean "no solution". To decide, crossval looks at what the same program
    prints for an instance that has a solution.
    """


class Hypotheses(NamedTuple):
    """The conditions that the paper assumes for one of its methods, as text and as a predicate on an instance."""

    text: str
    hold: Callable[[Instance], bool]


class Combination(NamedTuple):
    """Describes a method of the paper that builds new solutions from three solutions that each have a zero coordinate.

    The fields say how the three solutions may be chosen, and what a report prints when the method misses a solution.
    """

    reading: Literal["union", "faces"]
    """How the method may choose the three solutions s1, s2 and s3 that it combines into a new solution.

    They come from the three faces, which are the sets of solutions with x = 0, with y = 0 and with z = 0. With "union",
    each of s1, s2 and s3 may come from any face. With "faces", the method prescribes one face for each of them.
    """
    miss: str
    """The message for a solution that the method missed, such as "no weights on boundary points gave {lost}".

    The placeholder `{lost}` is replaced by the missed solution.
    """
    meaning: str
    """The sentence in which the report says what a solution that the method missed implies for the paper.

    An example is "So Step 4 does not always give the whole solution set". The text applies only if the instance meets
    the paper's hypotheses.
    """
    check: Callable[[Instance], str]
    """A function that takes an instance, and returns a text on how to verify by hand that the method misses a solution.

    The text contains the placeholder `{lost}`, which the caller replaces by the missed solution.
    """
    is_conjecture: bool = False


class Budget(NamedTuple):
    """A size limit that keeps a slow solver from delaying a default run, which tests the standard set of solvers.

    The solver skips an instance whose size exceeds `most`. The limit is lifted if the user selects the solver by name.
    """

    most: int
    reason: str
    """The message that is recorded when the solver skips an instance because the instance exceeds this budget."""
    measure: Callable[[Instance], int] | None = None
    """The function that measures an instance's size. The solver skips the instance if that size exceeds `most`.

    If this field is None, the size is the number of solutions.
    """
    only_drawn: bool = False
    """Whether this size limit applies only to generated instances, and not to instances that the user supplies."""


@dataclass(frozen=True)
class Solver:
    """A method that lists or counts the solutions of an equation, together with the facts that describe the method.

    A solver has a `lister` function, a `counter` function, or both. Each function raises `OutOfRange` for an instance
    that the solver cannot handle.

    Parameters
    ----------
    name, method, range
        The name that `--solver` takes, a description of the method, and a description of the instances that it accepts.
    promise
        "exact" or "sound".
    lister, counter
        Functions that take an `Instance`. `lister` returns its solutions, and `counter` returns their number.
    variables
        The numbers of variables that the solver accepts.
    origin, place
        The solver's group and label in a report's table. These and the other fields are explained where they are
        declared. Only `name`, `method`, `promise`, `range`, and one of `lister` and `counter` are required.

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
    """The pip name of the library that the solver relies on, if any. Reports show that library's version."""
    module: str | None = None
    """The name of a module that the solver needs and that is slow to import, if any.

    A caller can import the module in advance, so that the import is not counted in the solver's running time.
    """
    max_solutions: int | None = None
    """The most solutions that the solver can list for one instance, or None if it has no limit of its own.

    A caller that knows that an instance has more solutions can skip the solver without starting it.
    """
    variables: Container[int] = VARIABLES
    cost: Callable[[Instance], int] = len
    """A function that estimates how many nanoseconds `counter` takes on an instance.

    The estimates are used to ask the quickest solver first. The default, `len`, gives a negligible cost.
    """
    probe: Callable[[], object] | None = None
    """An optional function that raises `Unavailable` if the solver's library or executable cannot run on this machine.

    The method `unavailable` calls this function after it has imported `module`.
    """
    hypotheses: Hypotheses | None = None
    """The conditions on an instance that the paper assumes for this method.

    Only the paper's methods that can miss solutions have such conditions, and the field is None for other solvers. A
    missed solution is evidence against the paper only if the instance meets the conditions.
    """
    reporting_counter: Callable[[Instance, CountProgress], int] | None = None
    """An optional version of `counter` that takes a progress callback as its second argument."""
    origin: Origin = "user"
    place: str = ""
    """A short label that says where the method comes from, and that must fit in a table cell.

    For a method of the paper, the label is the paper's name for it, such as "Theorem 2.1". For any other method, the
    label is the technique or library, such as "floor sums".
    """
    combination: Combination | None = None
    budget: Budget | None = None

    @property
    def is_of_the_paper(self) -> bool:
        return self.origin in ("paper-exact", "paper-combination")

    @property
    def gives(self) -> str:
        """The kinds of answer that the solver gives, as text: "count", "solutions" or "count, solutions"."""
        if self.counter and self.lister:
            return "count, solutions"
        return "count" if self.counter else "solutions"

    def unavailable(self) -> str:
        """Return a message that says why the solver cannot run on this machine and what to do, or "" if it can run."""
        try:
            if self.module:
                import_library(self.module, self.library or self.module)
            if self.probe:
                self.probe()
        except Unavailable as reason:
            return str(reason)
        return ""

    def count(self, instance: Instance, progress: CountProgress | None = None) -> int:
        """Return the number of solutions of `instance`, and report to `progress` if the solver supports that.

        Raise `OutOfRange` if the instance is outside the solver's range. Raise `TypeError` if the solver has no
        `counter`.
        """
        require(instance.k in self.variables, THREE_ONLY)
        if progress and self.reporting_counter:
            return self.reporting_counter(instance, progress)
        if self.counter is None:
            raise TypeError(f"{self.name} only lists")
        return self.counter(instance)

    def answer(self, instance: Instance, most: int | None = None) -> Answer:
        """Run the solver on `instance`, and return an `Answer` with at most `most` solutions (all if `most` is None).

        The answer's status is "skipped" if the solver declines the instance. The status is "partial" if the list may be
        incomplete, because the solver stopped early or reached `most` solutions.
        """
        found: list[Solution] = []
        try:
            require(instance.k in self.variables, THREE_ONLY)
            count = self.counter(instance) if self.counter else None
            # A caller that wants no solutions gets just the count, if the solver can count without listing.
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


independent_solver = partial(Solver, origin="independent", promise="exact")
"""The constructor of a `Solver` for a method that does not come from the paper, such as a search with CP-SAT.

It is not for crossval's corrected version of the paper's conjecture either. The method must give all solutions, or
their exact number.
"""
paper_exact_solver = partial(Solver, origin="paper-exact", promise="exact")
"""The constructor of a `Solver` for a method of the paper that gives all solutions, or their exact number."""
paper_combination_solver = partial(Solver, origin="paper-combination", promise="sound", variables=[3])
"""The constructor of a `Solver` for one of the paper's combination methods, with their shared fields filled in.

These methods build new solutions from solutions that have a zero coordinate. They may miss solutions, and they accept
only three variables.
"""
