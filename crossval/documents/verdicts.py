"""The documents on one instance: a solver's result, and a comparison."""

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
"""In order: an answer gets the first that applies. docs/explanation/verdicts.md says what each means."""


Checked = Literal["list", "count", "answer"]
"""What a verdict rests on: every solution, their number alone, or an answer to another question."""


class Hint(TypedDict):
    """The flags under which a solver's failures would be right answers, and a sentence that says so."""

    flags: list[str]
    text: str
    explains_all: bool
    """False if some failures remain under these flags."""
    looks_like_overflow: bool
    """Then the flag is hardly what was meant, and the solver is called wrong without reserve."""


class TermsDocument(TypedDict):
    """The question and the assumptions under which the verdicts on the user's solvers hold."""

    question: str
    coin_lists: bool
    modulo: int | None
    assume: list[str]


class Totals(TypedDict):
    missing: int
    invalid: int
    duplicates: int


class Evidence(TypedDict):
    """What is wrong with an answer. The lists may be cut short; `totals` says how long they were."""

    verdict: Verdict
    missing: list[Point]
    invalid: list[Point]
    duplicates: list[Point]
    totals: Totals
    message: str


class ResultDocument(Evidence):
    """One solver's verdict on one instance. `count` is the solver's own."""

    promise: str
    count: int | None
    seconds: float
    checked: Checked | None
    reason: NotRequired[str]
    answer: NotRequired[str]
    """What it said to a question other than `all`, in words."""
    warning: NotRequired[str]
    cause: NotRequired[str]
    """Where it is known: output-form, no-output, out-of-stack, fatal-signal or size-cutoff."""
    ignored: NotRequired[str]
    """What the reader of a program's output left out, in words."""
    sentinel: NotRequired[str]
    """The kind of value, such as "n + 1", that was read as "no solution" in place of -1."""
    needs_sample: NotRequired[bool]
    """The output can be read only beside an answer of the program to a solvable instance, and none was obtained."""
    hint: NotRequired[Hint]
    signature: NotRequired[str]
    """For an error, the exception and its place."""
    alone: NotRequired[Alone]
    """For a failure through PuLP."""


class Comparison(TermsDocument):
    """From `compare`."""

    instance: Point
    certified: bool
    basis: Literal["solutions", "count"] | None
    reason: str
    count: int | None
    results: dict[str, ResultDocument]
    exit_code: int


class SolverEntry(TypedDict):
    """From `crossval solvers`. `available` is null for an installed solver, which is not run to find out."""

    name: str
    method: str
    gives: str
    promise: str
    version: str
    range: str
    available: bool | None
    reason: str
