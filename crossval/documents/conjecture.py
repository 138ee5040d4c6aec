"""Declare the types of the JSON documents of `coverage`, `explain`, `shares`, `exceptions` and `census`."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from crossval.documents.verdicts import Point


class PatternUse(TypedDict):
    """How many interior solutions are given by the triples s1 − s2 + s3 whose points lie in three specified faces."""

    faces: list[int]
    """The faces in which s1, s2 and s3 lie. Faces 1, 2 and 3 are the solutions with x = 0, y = 0 and z = 0."""
    covers: int
    """The number of interior solutions that equal s1 − s2 + s3 for some points s1, s2 and s3 of the given `faces`."""
    alone: int
    """The number of interior solutions that triples from the given `faces` cover, and no other choice of faces does."""


class Rounds(TypedDict):
    """The result of `Coverage.rounds`, which applies s1 − s2 + s3 repeatedly to the solutions found so far."""

    rounds: int
    reached: list[int]
    """The number of boundary solutions, followed by the total number of solutions found after each round."""
    never_reached: list[Point]


class SmallestCover(TypedDict):
    """The fewest solutions whose triples still give every covered interior solution.

    `Coverage.smallest_cover` returns this document.
    """

    size: int
    solutions: list[Point]
    optimal: bool
    """Whether it is proved that no smaller set of solutions would do."""
    lower_bound: int


class RuleHeading(TypedDict):
    """The fields that say which instance a document describes, and under which rule for combining solutions."""

    instance: Point
    reading: str | None
    """The reading of the conjecture: "union", or "faces" for the strict reading.

    It is None for a rule that has no such choice, such as Steps 1 to 4 or a user's function.
    """
    rule: str
    """The rule's identifier: the name of its solver, the name of the user's function, or "weights" for given weights.
    """
    title: str
    """The rule's name for people to read, such as "union reading" or "Steps 1 to 4"."""
    weights: list[list[int]] | None
    """The weights [a, b, c], each in lowest terms, that the rule applies to every triple that its `reading` allows.

    It is None for a rule of any other form.
    """


class Weighted(TypedDict):
    """Three solutions and their weights, which combine to another solution. `sum` is the combination as text."""

    triple: list[Point]
    weights: list[int]
    sum: str


class Explanation(RuleHeading):
    """The result of `explain`: the triples (witnesses) that give one solution, or the reasons why none does."""

    solution: Point
    boundary: bool
    covered: bool
    witnesses: int
    """The number of ordered triples that give the solution.

    Under Proposition 3.2 a covered solution has infinitely many, and the value is then 1.
    """
    search_cut_short: bool
    """Whether the search for the witnesses to list in `triples` stopped at a limit, and so may have missed some.

    The count in `witnesses` is exact in either case.
    """
    triples: list[list[Point]]
    triple_weights: list[list[int]]
    """The weights [a, b, c] of each entry of `triples`, in the same order."""
    sums: list[str]
    reasons: list[str]
    """Sentences that explain why no triple gives the solution. The list is empty if some triple does."""
    any_weights: Weighted | None
    """A combination of boundary solutions, with any weights (Proposition 3.2), that gives an uncovered solution.

    It is None if the solution is covered, or if no weights give it.
    """
    repair: list[Point] | None
    """The points s1, s2 and s3 with which crossval's repaired conjecture gives a solution that the conjecture misses.

    These points may have negative coordinates. The value is None if the solution is covered, or if the rule is not the
    conjecture.
    """


class CoverageSummary(RuleHeading):
    """The result of `Coverage.summary`: how many solutions of one equation a rule covers, and with how many triples.

    The `coverage` command adds `explanation`, `explanations`, `reuse` and `smallest_cover` when their flags are given.
    A summary from release 0.5.0 or earlier lacks `interior_triples` and `own_starting_points`.
    """

    count: int
    covered: int
    boundary: int
    face_sizes: list[int]
    total_witnesses: int
    """The number of ordered triples that give a solution, summed over all solutions.

    Under Proposition 3.2 there are infinitely many, so one sample is counted for each covered solution.
    """
    interior_triples: NotRequired[int | None]
    """The number of distinct triples that give interior solutions. It is None if they are too many to count."""
    own_starting_points: NotRequired[int]
    """The number of covered interior solutions that the rule also uses as inputs, that is as s1, s2 or s3."""
    patterns: list[PatternUse] | None
    """How many interior solutions each choice of faces for s1, s2 and s3 covers.

    It is None unless the rule is the conjecture.
    """
    indispensable: list[Point] | None
    """The solutions that occur in every triple that gives some interior solution.

    It is None under Proposition 3.2, for which only one sample triple of each solution is computed.
    """
    explanation: NotRequired[Explanation]
    """The explanation of the solution that was given with `--explain`. If several were given, it is the last."""
    explanations: NotRequired[list[Explanation]]
    """The explanations of all the solutions given with `--explain`. The field is present only if there are several."""
    reuse: NotRequired[Rounds]
    smallest_cover: NotRequired[SmallestCover]


class SharesRow(TypedDict):
    """The number of solutions for one value of n, and how many of them each rule covers."""

    n: int
    count: int
    covered: dict[str, int]
    """The number of solutions that each rule covers, keyed by the rule's name."""


class SharesDocument(TypedDict):
    """The result of `shares`: how many solutions each rule covers, for each n in a range.

    The fields `weights` and `reading` are present only if the caller gave weights. The field `rounds` is present only
    if the caller asked for rounds.
    """

    coefficients: list[int]
    rows: list[SharesRow]
    weights: NotRequired[list[list[int]]]
    reading: NotRequired[str]
    """The reading ("union", or "faces" for strict) in which the rule named "weights" was applied.

    If the caller gave both readings, this is the second. The rule for the first is then named "weights-union" or
    "weights-faces".
    """
    rounds: NotRequired[bool]
    own_starting_points: NotRequired[dict[str, int]]
    """For each user's rule, the number of covered interior solutions that it also uses as s1, s2 or s3.

    The numbers are summed over all n. A rule whose number is 0 is left out.
    """


class Exceptions(TypedDict):
    """The result of `exceptions`: all the values of n for which the conjecture fails, for fixed coefficients.

    In the result of the public function, the three `Sequence` fields are lists.
    """

    coefficients: list[int]
    reading: str
    finite: bool
    exceptions: Sequence[int] | None
    """Every n for which the conjecture fails. It is None if there are infinitely many."""
    first: int | None
    bound: int
    """The proved bound: a theorem gives the result for every larger n, and each n up to the bound was computed."""
    threshold: int
    """The n from which the failures are periodic: such an n fails exactly when n modulo `period` is in `residues`."""
    below_threshold: Sequence[int] | None
    """The values of n below `threshold` for which the conjecture fails.

    It is None if only finitely many n fail, because `exceptions` then lists them all.
    """
    period: int
    residues: Sequence[int]


# The census's result for one triple of coefficients. `finite`, `threshold`, `period` and `density` are present only in
# a census over all n. `density` is the fraction of large n that fail, as [numerator, denominator]. A class statement
# cannot declare this type, because `class` is one of its keys.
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
        "first_exceptions": NotRequired[list[int]],  # the first few values of n that fail
    },
)


class CensusTotals(TypedDict):
    """How often the conjecture fails, totalled over a set of coefficient triples in a census.

    `instances` and `failures` are present only if the census was limited by `max_n`. `finite` and
    `exceptions_where_finite` are present only if it covered all n.
    """

    triples: int
    never_failing: int
    least_counterexample: Point | None
    last_exception: Point | None
    instances: NotRequired[int]
    failures: NotRequired[int]
    finite: NotRequired[int]
    exceptions_where_finite: NotRequired[int]
    failure_rate: list[int]
    """The fraction of the instances on which the conjecture fails, as [numerator, denominator].

    In a census over all n, it is the fraction of large n that fail, averaged over the triples of coefficients.
    """


class Rechecked(TypedDict):
    """The outcome of re-checking a random sample of a census's results with CP-SAT and a search through all triples."""

    seed: int
    verdicts: int
    failing: int
    disagreements: list[Point]
    unsettled: list[Point]


class Census(CensusTotals):
    """The result of `census`: where the conjecture fails, for every triple of coefficients up to a bound."""

    max_coefficient: int
    max_n: int | None
    reading: str
    classes: dict[str, CensusTotals]
    rechecked: Rechecked
    rows: list[CensusRow]
    exit_code: int
