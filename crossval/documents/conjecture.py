"""Declare the JSON types of the results of the commands `coverage`, `explain`, `shares`, `exceptions` and `census`."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from crossval.documents.verdicts import Point


class PatternUse(TypedDict):
    """Counts of the positive solutions that equal s1 − s2 + s3, for one choice of the zero coordinate of each point.

    An example of such a choice is that s1 has x = 0, s2 has y = 0, and s3 has z = 0.
    """

    faces: list[int]
    """Which coordinate is 0 in each of s1, s2 and s3. The values 1, 2 and 3 stand for x = 0, y = 0 and z = 0."""
    covers: int
    """The number of positive solutions that equal s1 − s2 + s3 when the points have their zeros where `faces` says.

    For example, if `faces` is [1, 2, 3], then s1 has x = 0, s2 has y = 0, and s3 has z = 0.
    """
    alone: int
    """The number of positive solutions that arise from this pattern of zeros in s1 − s2 + s3, and from no other.

    For example, one pattern is that s1 has x = 0, s2 has y = 0, and s3 has z = 0. Exchanging s1 and s3 does not make a
    new pattern.
    """


class Rounds(TypedDict):
    """The result of `Coverage.rounds`, which applies s1 − s2 + s3 repeatedly to the solutions found so far."""

    rounds: int
    reached: list[int]
    """How many solutions are known at the start, and after each round of applying s1 − s2 + s3 to the known ones.

    For example, [7, 19, 62] means that the 7 solutions with a zero coordinate grew to 19 solutions in round 1, and to
    62 in round 2.
    """
    never_reached: list[Point]


class SmallestCover(TypedDict):
    """The result of `Coverage.smallest_cover`: a smallest set of points from which a rule can build its solutions.

    A rule combines three known points into a new positive solution. Restricting the rule to this set loses no solution.
    """

    size: int
    solutions: list[Point]
    optimal: bool
    """Whether the set `solutions` is proved to be as small as possible. It can be false if the search timed out."""
    lower_bound: int


class RuleHeading(TypedDict):
    """The fields that say which instance a document describes, and under which rule for combining solutions."""

    instance: Point
    reading: str | None
    """Which points the rule may use as s1, s2 and s3 when it combines three solutions.

    "union" allows any solutions with a zero coordinate. "faces" requires x = 0 in s1, y = 0 in s2, and z = 0 in s3. The
    value is None for a rule without this choice, such as a user's function.
    """
    rule: str
    """The identifier of the rule for combining solutions.

    It is a built-in name such as "four-step", or the name of the user's function. It is "weights" if the user gave the
    rule as a list of weights.
    """
    title: str
    """The display name of the rule for combining three solutions, such as "Steps 1 to 4"."""
    weights: list[list[int]] | None
    """The weights [a, b, c] with which the rule combines three solutions into (a·s1 + b·s2 + c·s3)/(a + b + c).

    A rule may have several such lists, each in lowest terms. For s1 − s2 + s3, the value is [[1, -1, 1]]. It is None
    for a rule without fixed weights, such as the paper's Steps 1 to 4.
    """


class Weighted(TypedDict):
    """Three solutions and their weights, which combine to another solution. `sum` is the combination as text."""

    triple: list[Point]
    weights: list[int]
    sum: str


class Explanation(RuleHeading):
    """The result of the command `explain`: the triples that give one solution, or the reasons why none does."""

    solution: Point
    boundary: bool
    covered: bool
    witnesses: int
    """The number of ordered triples (s1, s2, s3) that give the solution.

    The rule of the paper's Proposition 3.2 allows any weights, and so has infinitely many ways to give a solution. For
    that rule, the value is 1 if there is a way, and 0 otherwise.
    """
    search_cut_short: bool
    """Whether the search for triples that give the solution stopped at a limit, so that `triples` may lack some.

    The count in `witnesses` is exact in either case.
    """
    triples: list[list[Point]]
    triple_weights: list[list[int]]
    """The weights of s1, s2 and s3 for each entry of `triples`, such as [1, -1, 1] for s1 − s2 + s3."""
    sums: list[str]
    reasons: list[str]
    """Sentences that explain why no triple gives the solution. The list is empty if some triple does."""
    any_weights: Weighted | None
    """Another way to give a solution that the rule misses: three solutions with a zero coordinate, and their weights.

    The weights are unrestricted, as in the paper's Proposition 3.2. The value is None if the rule does not miss the
    solution, or if no weights give it.
    """
    repair: list[Point] | None
    """Three points with s1 − s2 + s3 equal to the solution, if the conjecture misses that solution.

    The points come from crossval's corrected conjecture, which allows negative coordinates. The value is None if the
    solution is not missed, or if the rule is not the conjecture.
    """


class CoverageSummary(RuleHeading):
    """The result of `Coverage.summary`: how many solutions of one equation a rule can build from triples of solutions.

    The optional fields hold extra analyses that the user can request from the `coverage` command.
    """

    count: int
    covered: int
    boundary: int
    face_sizes: list[int]
    total_witnesses: int
    """The number of ordered triples (s1, s2, s3) that give a solution, summed over all solutions.

    The rule of the paper's Proposition 3.2 allows any weights, and so has infinitely many ways to give a solution. For
    that rule, each solution that it gives counts once.
    """
    # A summary from release 0.5.0 or earlier lacks the next two fields.
    interior_triples: NotRequired[int | None]
    """The number of distinct triples that give interior solutions. It is None if they are too many to count."""
    own_starting_points: NotRequired[int]
    """The number of positive solutions that are both a result and an input (s1, s2 or s3) of the combination rule.

    The built-in rules use only inputs with a zero coordinate, so only a user's rule can have a value above 0.
    """
    patterns: list[PatternUse] | None
    """Statistics on which coordinates are zero in the triples s1 − s2 + s3 that give the positive solutions.

    One entry might count the solutions that arise when s1 has x = 0, s2 has y = 0, and s3 has z = 0. The value is None
    unless the rule is the conjecture.
    """
    indispensable: list[Point] | None
    """The points that cannot be left out as s1, s2 or s3 without losing a positive solution.

    A point is listed if some positive solution uses it in every one of its triples. The value is None for the rule of
    Proposition 3.2, because crossval computes only one triple for each solution under that rule.
    """
    # The `coverage` command adds each of the remaining fields when its flag is given.
    explanation: NotRequired[Explanation]
    """The explanation of the solution that was given with `--explain`. If several were given, it is the last."""
    explanations: NotRequired[list[Explanation]]
    """The explanations of all the solutions given with `--explain`. The field is present only if there are several."""
    reuse: NotRequired[Rounds]
    smallest_cover: NotRequired[SmallestCover]


class SharesRow(TypedDict):
    """The number of solutions for one value of n, and how many of them each rule for combining solutions reaches."""

    n: int
    count: int
    covered: dict[str, int]
    """The number of solutions that each rule covers, keyed by the rule's name.

    A rule covers the solutions that it builds from triples of solutions, and the solutions with a zero coordinate.
    """


class SharesDocument(TypedDict):
    """The result of the command `shares`: for each n, how many solutions each rule builds from triples of solutions."""

    coefficients: list[int]
    rows: list[SharesRow]
    # `weights` and `reading` are present only if the caller gave weights.
    weights: NotRequired[list[list[int]]]
    # The rows report the result under the rule name "weights". If the caller gave both readings, this field and that
    # name refer to the second. The rows report the first under "weights-union" or "weights-faces".
    reading: NotRequired[str]
    """Which points may be combined with the caller's weights.

    "union" allows any three solutions with a zero coordinate. "faces" requires x = 0 in the first, y = 0 in the second,
    and z = 0 in the third.
    """
    # `rounds` is present only if the caller asked for the rule to be applied repeatedly.
    rounds: NotRequired[bool]
    own_starting_points: NotRequired[dict[str, int]]
    """For each of the user's rules, how many of its own positive results it also uses as inputs (s1, s2 or s3).

    The numbers are summed over all n. A rule whose number is 0 is left out.
    """


class Exceptions(TypedDict):
    """The result of the command `exceptions`: every n for which the conjecture fails, for fixed coefficients.

    In the result of the public function, the three `Sequence` fields are lists.
    """

    coefficients: list[int]
    reading: str
    finite: bool
    exceptions: Sequence[int] | None
    """Every n for which the conjecture fails. It is None if there are infinitely many."""
    first: int | None
    bound: int
    """The last n that had to be decided by computation. A theorem gives the result for every larger n."""
    threshold: int
    """The value of n at which the failures become periodic.

    For n ≥ `threshold`, the conjecture fails exactly when `n % period` is in the list `residues`.
    """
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
    """How often the conjecture fails, totalled over a set of coefficient triples (p, q, l) in a census.

    A census tests the conjecture on all small coefficients. It either tests each n up to a limit or decides all n at
    once. The optional fields depend on which it did.
    """

    triples: int
    never_failing: int
    least_counterexample: Point | None
    last_exception: Point | None
    # The next two fields are present only if the census was limited by `max_n`.
    instances: NotRequired[int]
    failures: NotRequired[int]
    # The next two fields are present only if the census covered all n.
    finite: NotRequired[int]
    exceptions_where_finite: NotRequired[int]
    failure_rate: list[int]
    """The fraction of the equations on which the conjecture fails, as [numerator, denominator].

    A census without a limit on n has infinitely many equations. Each triple (p, q, l) then fails for some fraction of
    the large n, and the value is the mean of those fractions.
    """


class Rechecked(TypedDict):
    """The outcome of re-checking a random sample of a census's results with CP-SAT and a search through all triples."""

    seed: int
    verdicts: int
    failing: int
    disagreements: list[Point]
    unsettled: list[Point]


class Census(CensusTotals):
    """The result of the command `census`: where the conjecture fails, for all p < q < l with gcd 1, up to a bound."""

    max_coefficient: int
    max_n: int | None
    reading: str
    classes: dict[str, CensusTotals]
    rechecked: Rechecked
    rows: list[CensusRow]
    exit_code: int
