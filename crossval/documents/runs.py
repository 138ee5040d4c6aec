"""The documents on a run: its settings, findings and summary, and what `replay` and `diff` give."""

from typing import Literal, NotRequired, TypedDict

from crossval.documents.engines import Alone, Fault, FaultTally
from crossval.documents.verdicts import Evidence, Hint, Point, ResultDocument, TermsDocument, Verdict

Standing = Literal["broken", "incomplete", "unsettled", "unchecked", "holds"]
"""How far a run lets one trust a solver, from the worst to the best."""

Repeats = Literal["always", "after earlier calls", "by chance", "never"]
"""Whether a failure comes again in a fresh process."""


class Occurrence(TypedDict):
    """A failure on one of the run's own instances."""

    instance: Point
    number: int
    """Its place in the run, or among the equations of the input, from 1."""
    label: str
    meets_hypotheses: bool | None
    missing: list[Point]
    reason: str


class Finding(Evidence):
    """One solver's failures of one kind. The evidence, `count` and `claimed` belong to `smallest`."""

    solver: str
    broken: bool
    """Whether it breaks the solver's promise, as a timeout and a sound solver's miss do not."""
    occurrences: int
    equations: int
    """The distinct ones among those."""
    met: list[Occurrence]
    """The least. If that is a miss outside the paper's hypotheses, then also the least under them."""
    instance: Point
    """The least instance on which the run met it."""
    label: str
    smallest: Point
    """What shrinking made of that."""
    shrinking: str
    repeats: Repeats | None
    after: list[Point]
    """The instances that must be asked first, for a failure that depends on earlier calls."""
    meets_hypotheses: bool | None
    """None unless the solver is one of the paper's combination methods."""
    count: int | None
    """The certified count."""
    claimed: int | None
    """The solver's own."""
    reason: str
    cause: str
    """As in a result; empty where none is known."""
    signature: str
    """What parts this error from the solver's others: the exception and its place. Empty for other verdicts."""
    command: str
    export: str | None
    commands: list[str]
    """The shell lines that show it: `command`, and then any that show it without crossval's solvers."""
    fault: Fault | None
    """For failures through PuLP, whose they are."""
    alone: Alone | None
    """What the engine did by itself on `smallest`. None also in a run of release 0.2.0, which did not try that."""


class SettledFinding(TypedDict):
    """What the store keeps of a finding's smallest instance."""

    smallest: Point
    count: int | None
    result: ResultDocument
    shrinking: str
    repeats: NotRequired[Repeats]
    after: NotRequired[list[Point]]


class SolverDocument(TermsDocument):
    """A solver under test, as the store keeps it. `SolverSpec` explains the fields."""

    name: str
    kind: str
    promise: str
    target: str
    version: str
    sources: list[list[str]]
    ignore: list[str]
    stdin: str | None
    keep_alive: bool
    read: list[str]
    call: str
    variables: list[int]
    unknowns: list[str]
    fixed_coins: bool
    sample: list[int]
    """The run's instance that showed how this program answers. Empty unless an output needed it to be read."""
    max_solutions: int | None
    unasked: bool
    """It is under test only as one of the default set, and keeps to its budget."""


class SettingsDocument(TermsDocument):
    """The settings of a run. Most fields are the flag of their name."""

    instances: int
    seed: int
    max_coefficient: int | None
    max_n: int | None
    max_count: int | None
    small_instances: int
    """How many small ones a quick solver of the user's is asked after the `instances`."""
    families: list[str]
    variables: list[int]
    coefficients: list[int]
    """The fixed coins, if any."""
    input: str | None
    input_notes: list[str]
    entrants: list[SolverDocument]
    """The solvers under test."""
    timeout: float
    memory_limit: int
    strict: bool


class Start(TypedDict):
    """One start of a run: its beginning, or a `--resume`."""

    time: str
    command_line: str | None
    versions: dict[str, str]
    built_in: NotRequired[str]


class CheckedSizes(TypedDict):
    """How many answers of one solver were held against the truth, and at which sizes."""

    lists: int
    counts: int
    answers: int
    """To a question other than `all`."""
    unrecorded: int
    """Verdicts of format 1, which did not keep whether a list or a count was checked."""
    max_coefficient: int | None
    max_n: int | None
    max_count: int | None
    """The largest count at which a list or a count of it was checked."""
    longest_list: int | None
    """The most solutions of an instance on which its list was checked."""
    longest_returned: int | None
    """The most solutions that it listed itself."""


class Extent(CheckedSizes):
    """What was checked of one solver."""

    returned_none: bool
    """It promises only to be sound, missed solutions, and never gave one. So nothing of it was checked."""
    warnings: int
    warning_example: str
    passed_over: int
    passed_over_example: str
    sentinels: dict[str, int]
    """How often each kind of value, such as "n + 1", was read as "no solution" in place of -1."""
    printed_nothing: bool
    """It is a program, and printed nothing on any instance that it was asked."""
    not_tried: int
    right_up_to_n: int | None
    """Where it failed or was too slow somewhere: the largest n below all such instances on which it was right."""
    right_up_to_coefficient: int | None
    flag: str | None
    """Keeps a run to the sizes at which it was right."""


class Share(TypedDict):
    """The instances that a method was judged on and failed on; their solutions, and how many of them it reached."""

    instances: int
    failed: int
    solutions: int
    reached: int


class Reach(Share):
    """How much a combination method found over a run. An equation counts as often as it was drawn."""

    hypotheses: str
    within_hypotheses: Share


Base = Literal["common_within_hypotheses", "within_hypotheses", "common", "all"]
"""The distinct equations behind a share. The common ones are those on which every sound solver was judged."""
SharesByBase = dict[Base, dict[str, Share]]


Rates = dict[str, dict[str, int]]
"""By solver, how many were `judged` and how many `failed`. Failures through PuLP are also counted by fault."""


class RateRow(TypedDict):
    """The distinct equations in one range."""

    lower: str
    upper: str | None
    solvers: Rates


CutReason = Literal[
    "slow", "timeout", "out-of-memory", "out-of-stack", "declined", "error", "unverified", "unreadable", "no-room"
]


class CutShort(TypedDict):
    """A part of the run that one solver was not taken through to its end."""

    solver: str
    what: Literal["counts", "coordinates", "large instances", "small instances", "run"]
    """The first two are size sweeps."""
    reason: CutReason
    variables: int | None
    """Of a sweep."""
    reached: int | None
    """In a sweep, the largest count or coordinate that was checked. Else the number of instances that were asked."""


class Uncertified(TypedDict):
    instance: Point
    reason: str


class AgainstCpsat(TypedDict):
    """How one solver's answers compare with those of CP-SAT, counted over distinct equations."""

    equations: int
    """The number of equations on which both the solver and CP-SAT were judged."""
    agree: int
    """The number of those equations on which both gave the certified answer."""


class Summary(TypedDict):
    """From `run` and `report`, and in summary.json."""

    partial: bool
    exit_code: int
    instances: int
    planned: int | None
    distinct: int
    certified: int
    certified_by_count_alone: int
    uncertified: list[Uncertified]
    cut_short: list[CutShort]
    solvers: dict[str, dict[Verdict, int]]
    promises: dict[str, str]
    standing: dict[str, Standing]
    against_cpsat: dict[str, AgainstCpsat]
    """An entry for every solver other than `cpsat`. It is empty if `cpsat` was not under test."""
    example: Point | None
    """The equation on which the report and the graph files show the triples of the combination methods."""
    checked: dict[str, Extent]
    coverage: dict[str, Reach]
    shares: SharesByBase
    """Of the sound solvers. The common bases are filled where one of the user's has company."""
    failure_rates: dict[Literal["by_size", "by_band"], list[RateRow]]
    """By band, only the paper's combination methods under its hypotheses."""
    skip_reasons: dict[str, dict[str, int]]
    unverified_reasons: dict[str, dict[str, int]]
    findings: list[Finding]
    hints: dict[str, Hint]
    engines: dict[str, dict[Fault, FaultTally]]
    by_family: dict[str, Rates]
    by_band: dict[str, Rates]
    by_size: dict[str, Rates]
    seconds: dict[str, dict[str, float]]
    settings: SettingsDocument
    nothing_run: bool
    edited: list[str]
    starts: list[Start]
    out: NotRequired[str]


class Replayed(TypedDict):
    """One finding that was run again. `verdict` is the run's, and `now` the new one."""

    solver: str
    verdict: Verdict
    instance: Point
    smallest: Point
    command: str
    now: Verdict
    state: str
    note: str


class Replay(TypedDict):
    """From `replay`."""

    findings: list[Replayed]
    exit_code: int


class Change(TypedDict):
    """The instances on which one solver's verdict changed in one way."""

    solver: str
    before: Verdict
    after: Verdict
    instances: int
    examples: list[Point]


ChangeKind = Literal["broke", "fixed", "changed", "unjudged", "judged"]


class Diff(TypedDict):
    """From `diff`."""

    shared: int
    only_before: int
    only_after: int
    solvers_only_before: list[str]
    solvers_only_after: list[str]
    partial: list[str]
    never_judged_again: list[str]
    same_code: list[str]
    other_question: list[str]
    """The solvers that were asked one question in the first run and another in the second."""
    broke: list[Change]
    fixed: list[Change]
    changed: list[Change]
    unjudged: list[Change]
    judged: list[Change]
    exit_code: int
