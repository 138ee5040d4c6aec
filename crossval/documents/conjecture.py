"""The documents on the conjecture: coverage, shares, exceptions and the census."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from crossval.documents.verdicts import Point


class PatternUse(TypedDict):
    """One placing of s1, s2 and s3 in the faces."""

    faces: list[int]
    """Those of s1, s2 and s3, numbered from 1."""
    covers: int
    """The number of interior solutions that have a witness of this kind."""
    alone: int
    """The number that have no witness of any other."""


class Rounds(TypedDict):
    """From `Coverage.rounds`."""

    rounds: int
    reached: list[int]
    """The size of the boundary, and then the size of the set after each round."""
    never_reached: list[Point]


class SmallestCover(TypedDict):
    """From `Coverage.smallest_cover`."""

    size: int
    solutions: list[Point]
    optimal: bool
    """Whether it is proved that no smaller cover exists."""
    lower_bound: int


class RuleHeading(TypedDict):
    """The instance and the rule that a document is about."""

    instance: Point
    reading: str | None
    """None under a rule that has no readings."""
    rule: str
    """The name of its solver or its function, or "weights"."""
    title: str
    """The rule in words."""
    weights: list[list[int]] | None
    """In lowest terms, if the rule is all triples of its reading with these weights."""


class Weighted(TypedDict):
    """One witness with its weights."""

    triple: list[Point]
    weights: list[int]
    sum: str


class Explanation(RuleHeading):
    """From `explain`."""

    solution: Point
    boundary: bool
    covered: bool
    witnesses: int
    """As ordered triples. Under Proposition 3.2 it is 1 for a covered solution, which has infinitely many."""
    search_cut_short: bool
    """Whether a limit ended the search for witnesses to write out. `witnesses` is exact all the same."""
    triples: list[list[Point]]
    triple_weights: list[list[int]]
    """Those of each of `triples`."""
    sums: list[str]
    reasons: list[str]
    """Why there is no witness, if there is none."""
    any_weights: Weighted | None
    """For an uncovered solution: a witness by Proposition 3.2, or None if no weights reach it from the boundary."""
    repair: list[Point] | None
    """For a solution that the conjecture misses, s1, s2 and s3 on the lines of the repaired conjecture."""


class CoverageSummary(RuleHeading):
    """From `Coverage.summary`. The command adds the fields from `explanation` on when their flags are given.

    A summary of release 0.5.0 or before lacks the two other optional fields.
    """

    count: int
    covered: int
    boundary: int
    face_sizes: list[int]
    total_witnesses: int
    """As ordered triples. Under Proposition 3.2 it counts the samples, one for each covered solution."""
    interior_triples: NotRequired[int | None]
    """The different triples that give interior solutions, or None if they were not counted."""
    own_starting_points: NotRequired[int]
    """The covered interior solutions that the rule itself uses as s1, s2 or s3."""
    patterns: list[PatternUse] | None
    """None under any rule but the conjecture."""
    indispensable: list[Point] | None
    """None under Proposition 3.2, where the one witness of a solution stands for many."""
    explanation: NotRequired[Explanation]
    """That of the last `--explain`."""
    explanations: NotRequired[list[Explanation]]
    """All of them, if `--explain` is given several times."""
    reuse: NotRequired[Rounds]
    smallest_cover: NotRequired[SmallestCover]


class SharesRow(TypedDict):
    """One value of n."""

    n: int
    count: int
    covered: dict[str, int]
    """By the name of each rule."""


class SharesDocument(TypedDict):
    """What `shares` holds. `weights` and `rounds` come with those arguments, and `reading` with `weights`."""

    coefficients: list[int]
    rows: list[SharesRow]
    weights: NotRequired[list[list[int]]]
    reading: NotRequired[str]
    """The reading of the rule "weights". If both readings are given, the rule of the first is "weights-READING"."""
    rounds: NotRequired[bool]
    own_starting_points: NotRequired[dict[str, int]]
    """For each plug-in that has any, the covered interior solutions that it uses as s1, s2 or s3, over all n."""


class Exceptions(TypedDict):
    """From `exceptions`, which gives lists for the three sequences."""

    coefficients: list[int]
    reading: str
    finite: bool
    exceptions: Sequence[int] | None
    """Every failing n, if `finite`."""
    first: int | None
    bound: int
    """Above this n the pattern is proved. Up to it, each n was decided."""
    threshold: int
    """From this n on, the conjecture fails just when n modulo `period` is in `residues`."""
    below_threshold: Sequence[int] | None
    """The failing n before that, unless `finite`."""
    period: int
    residues: Sequence[int]


# One triple of coefficients. The optional fields come with a census over all n, where `density` is the share of large n
# that fail, as [numerator, denominator]. A class statement cannot declare it, since `class` is one of its keys.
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
        "first_exceptions": NotRequired[list[int]],  # the least few failing n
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
    """[numerator, denominator]"""


class Rechecked(TypedDict):
    """How a sample of the verdicts fared against CP-SAT and the literal search."""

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
