"""The documents that the public calls return and that `--json` prints. At run time they are plain dictionaries.

An instance is `[a1, …, ak, n]`, and a solution has k entries. docs/command-line.md explains the fields.
"""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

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
    "unverified",
    "agree",
]
"""In order: an answer gets the first that applies. docs/verdicts.md says what each means."""

Standing = Literal["broken", "incomplete", "unsettled", "unchecked", "holds"]
Repeats = Literal["always", "after earlier calls", "by chance", "never"]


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
    checked: Literal["list", "count"] | None
    reason: NotRequired[str]


class Comparison(TypedDict):
    """From `compare`."""

    instance: Point
    certified: bool
    basis: Literal["solutions", "count"] | None
    reason: str
    count: int | None
    results: dict[str, ResultDocument]
    exit_code: int


class Finding(Evidence):
    """One solver's failures of one kind. The evidence, `count` and `claimed` belong to `smallest`."""

    solver: str
    broken: bool
    occurrences: int
    instance: Point
    label: str
    smallest: Point
    shrinking: str
    repeats: Repeats | None
    after: list[Point]
    meets_hypotheses: bool | None
    count: int | None
    claimed: int | None
    reason: str
    command: str
    export: str | None


class SettledFinding(TypedDict):
    """What the store keeps of a finding's smallest instance."""

    smallest: Point
    count: int | None
    result: ResultDocument
    shrinking: str
    repeats: NotRequired[Repeats]
    after: NotRequired[list[Point]]


class SolverDocument(TypedDict):
    name: str
    kind: str
    promise: str
    target: str
    version: str
    sources: list[list[str]]
    ignore: list[str]
    stdin: str | None
    keep_alive: bool
    call: str
    variables: list[int]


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


class SettingsDocument(TypedDict):
    instances: int
    seed: int
    max_coefficient: int | None
    max_n: int | None
    families: list[str]
    variables: list[int]
    input: str | None
    input_notes: list[str]
    entrants: list[SolverDocument]
    timeout: float
    memory_limit: int
    strict: bool


class Start(TypedDict):
    """One sitting of a run: its beginning, or a `--resume`."""

    time: str
    command_line: str | None
    versions: dict[str, str]
    built_in: NotRequired[str]


class Extent(TypedDict):
    """What was checked of one solver."""

    lists: int
    counts: int
    unrecorded: int
    max_coefficient: int | None
    max_n: int | None
    longest_list: int | None
    passed_over: int
    passed_over_example: str
    not_tried: int
    right_up_to_n: int | None
    """Where it failed or ran out somewhere: the largest n below all such instances on which it was right."""
    right_up_to_coefficient: int | None
    flag: str | None
    """Keeps a run to the sizes at which it was right."""


class Share(TypedDict):
    instances: int
    failed: int
    solutions: int
    reached: int


class Reach(Share):
    """How much a combination method found over a run."""

    hypotheses: str
    within_hypotheses: Share


class Uncertified(TypedDict):
    instance: Point
    reason: str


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
    solvers: dict[str, dict[Verdict, int]]
    promises: dict[str, str]
    standing: dict[str, Standing]
    checked: dict[str, Extent]
    coverage: dict[str, Reach]
    skip_reasons: dict[str, dict[str, int]]
    findings: list[Finding]
    by_family: dict[str, dict[str, dict[str, int]]]
    by_band: dict[str, dict[str, dict[str, int]]]
    by_size: dict[str, dict[str, dict[str, int]]]
    seconds: dict[str, dict[str, float]]
    settings: SettingsDocument
    nothing_run: bool
    edited: list[str]
    starts: list[Start]
    out: NotRequired[str]


class Replayed(TypedDict):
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
    broke: list[Change]
    fixed: list[Change]
    changed: list[Change]
    unjudged: list[Change]
    judged: list[Change]
    exit_code: int


class PatternUse(TypedDict):
    faces: list[int]
    covers: int
    alone: int


class Rounds(TypedDict):
    """From `Coverage.rounds`."""

    rounds: int
    reached: list[int]
    never_reached: list[Point]


class SmallestCover(TypedDict):
    """From `Coverage.smallest_cover`."""

    size: int
    solutions: list[Point]
    optimal: bool
    lower_bound: int


class Explanation(TypedDict):
    """From `explain`."""

    solution: Point
    boundary: bool
    covered: bool
    witnesses: int
    triples: list[list[Point]]
    sums: list[str]
    reasons: list[str]
    repair: list[Point] | None


class CoverageSummary(TypedDict):
    """From `Coverage.summary`. The command adds the last three when their flags are given."""

    instance: Point
    reading: str
    count: int
    covered: int
    boundary: int
    face_sizes: list[int]
    total_witnesses: int
    patterns: list[PatternUse]
    indispensable: list[Point]
    explanation: NotRequired[Explanation]
    reuse: NotRequired[Rounds]
    smallest_cover: NotRequired[SmallestCover]


class Exceptions(TypedDict):
    """From `exceptions`, which gives lists for the three sequences."""

    coefficients: list[int]
    reading: str
    finite: bool
    exceptions: Sequence[int] | None
    first: int | None
    bound: int
    threshold: int
    below_threshold: Sequence[int] | None
    period: int
    residues: Sequence[int]


CensusRow = TypedDict(
    "CensusRow",
    {
        "coefficients": list[int],
        "class": str,
        "finite": NotRequired[bool],
        "threshold": NotRequired[int],
        "period": NotRequired[int],
        "density": NotRequired[list[int]],
        "failures": int | None,
        "first": int | None,
        "last": int | None,
    },
)


class CensusTotals(TypedDict):
    """`instances` and `failures` come with `max_n`; `finite` and `exceptions_where_finite` without."""

    triples: int
    never_failing: int
    least_counterexample: Point | None
    last_exception: Point | None
    instances: NotRequired[int]
    failures: NotRequired[int]
    finite: NotRequired[int]
    exceptions_where_finite: NotRequired[int]
    failure_rate: list[int]


class Rechecked(TypedDict):
    seed: int
    verdicts: int
    failing: int
    disagreements: list[Point]
    unsettled: list[Point]


class Census(CensusTotals):
    """From `census`."""

    max_coefficient: int
    max_n: int | None
    reading: str
    classes: dict[str, CensusTotals]
    rechecked: Rechecked
    rows: list[CensusRow]
    exit_code: int


class AuditEntry(TypedDict):
    id: str
    status: str
    evidence: str
    place: str
    statement: str
    hypotheses: str | None
    hedge: str | None
    applied: str | None
    counted_under: str | None
    range: str
    counterexample: Point | None
    correction: str | None


class Audit(TypedDict):
    """From `audit`."""

    claims: list[AuditEntry]
    totals: dict[str, int]
    order: str
    statuses: dict[str, str]
    version: str
