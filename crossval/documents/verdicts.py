"""The JSON types for one solver's result on one instance, and for the result of `compare`."""

from typing import Literal, NotRequired, TypedDict

from crossval.documents.engines import Alone

Point = list[int]


Verdict = Literal[
    "error",
    "timeout",
    "out-of-memory",
    "skipped",
    "invalid",
    "duplicate",
    "missing",
    "wrong-count",
    "wrong-answer",
    "unverified",
    "agree",
]
"""The judgement of one solver's answer on one instance.

An answer gets the first verdict in this list that applies. docs/reference/glossary.md explains each verdict.
"""


Checked = Literal["list", "count", "answer"]
"""What was checked: a list of solutions, their count, or the answer to another task, such as the fewest coins."""


class Hint(TypedDict):
    """A suggestion of flags, such as `--question fewest`, under which a solver's failing answers would be right.

    `text` is the sentence that explains the suggestion to the user.
    """

    flags: list[str]
    text: str
    explains_all: bool
    """Whether the suggested flags account for all of the solver's failures, and not only for some of them."""
    # Such a hint names the flag `--modulo`.
    looks_like_overflow: bool
    """Whether the solver's wrong answers are right modulo a power of two, which suggests an integer overflow.

    The user is unlikely to have intended that modulus, so the report still calls the solver wrong.
    """


class TermsDocument(TypedDict):
    """What the user's solvers had to compute, such as all solutions or just their number, and what they could assume.

    The verdicts are valid only under these terms. Each field is the value of the command-line flag of the same name.
    """

    question: str
    coin_lists: bool
    modulo: int | None
    assume: list[str]


class Totals(TypedDict):
    missing: int
    invalid: int
    duplicates: int


class Evidence(TypedDict):
    """A verdict on an answer, with the missing, invalid and duplicate points that justify it.

    The three lists may be truncated. `totals` gives their full lengths.
    """

    verdict: Verdict
    missing: list[Point]
    invalid: list[Point]
    duplicates: list[Point]
    totals: Totals
    message: str


class ResultDocument(Evidence):
    """One solver's result on one instance. `count` is the number of solutions that the solver itself reported."""

    promise: str
    count: int | None
    seconds: float
    checked: Checked | None
    reason: NotRequired[str]
    answer: NotRequired[str]
    """The solver's answer in words, if its task was not to find all solutions but, say, the fewest coins."""
    warning: NotRequired[str]
    cause: NotRequired[str]
    """A code for why the solver failed or was skipped. The field is present only if the cause is known.

    The codes are "output-form", "no-output", "out-of-stack", "fatal-signal" and "size-cutoff".
    """
    ignored: NotRequired[str]
    """A description of the text in a program's output that crossval ignored when it parsed the answer."""
    sentinel: NotRequired[str]
    """The special value that the solver used to mean "no solution", described in words such as "n + 1".

    The usual special value, -1, is not recorded here.
    """
    needs_sample: NotRequired[bool]
    """Whether crossval needs to see another output of the user's program before it can parse this one.

    crossval learns the program's output format from the output for an instance that has solutions.
    """
    hint: NotRequired[Hint]
    signature: NotRequired[str]
    """A text that identifies the kind of error, such as an exception's type and source line.

    A report groups a solver's errors by this text. The field is present only if the verdict is "error".
    """
    alone: NotRequired[Alone]
    """The outcome of running the ILP engine directly on this instance, after it failed when run through PuLP."""


class Comparison(TermsDocument):
    """The result of the command `compare`: one instance's verified number of solutions, and each solver's result."""

    instance: Point
    certified: bool
    basis: Literal["solutions", "count"] | None
    reason: str
    count: int | None
    results: dict[str, ResultDocument]
    exit_code: int


class SolverEntry(TypedDict):
    """One solver's row in the table that `crossval solvers` prints.

    `available` says whether the solver can run on this machine. It is None for a solver that another package registers,
    because crossval does not run that solver to find out.
    """

    name: str
    method: str
    gives: str
    promise: str
    version: str
    range: str
    available: bool | None
    reason: str
