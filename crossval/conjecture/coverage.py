"""Count the witnesses of every solution of one equation. A witness is a triple that combines to the solution."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from crossval import limits
from crossval.conjecture.rounds import reuse
from crossval.conjecture.rules.rule import Rule
from crossval.conjecture.smallest_cover import smallest_cover
from crossval.documents import CoverageSummary, PatternUse, Rounds, SmallestCover
from solvers.counting import count, count_within
from solvers.instance import InputError, Triple
from solvers.listing import arrays


class CoverageRow(NamedTuple):
    """One solution and the number of its witnesses, as Python integers. It is one row of a `CoverageTable`."""

    solution: Triple
    witnesses: int

    @property
    def status(self) -> Literal["boundary", "covered", "uncovered"]:
        if 0 in self.solution:
            return "boundary"
        return "covered" if self.witnesses else "uncovered"


class CoverageTable:
    """Every solution of one equation, with the number of triples that give it under a rule such as s1 − s2 + s3.

    These triples are called witnesses. The table stores only how many there are, and `rule` can list them. `solutions`,
    `witnesses`, `on_boundary` and `is_covered` are parallel arrays with one entry for each solution.
    """

    # The HTML explorer page is too small to contain all the triples, so its script render/static/witnesses.js finds
    # them again in the browser. A test compares that script's triples with the rule's.
    def __init__(self, rule: Rule, solutions: arrays.Points | None = None) -> None:
        self.rule = rule
        self.instance = rule.instance
        self.reading = rule.reading
        self.face_sizes = list(rule.boundary.size)
        self.solutions = arrays.array(self.instance, count(self.instance)) if solutions is None else solutions
        self.count = len(self.solutions)
        # Two points of a witness fix the third, so the limits on solutions and weights keep a count far inside int64.
        self.witnesses = np.empty(self.count, np.int64)
        for first in range(0, self.count, rule.chunk):
            chunk = slice(first, first + rule.chunk)
            self.witnesses[chunk] = rule.counts(self.solutions[chunk])
        x, y, z = self.solutions.T
        self.on_boundary = (x == 0) | (y == 0) | (z == 0)
        self.is_covered = self.on_boundary | (self.witnesses > 0)
        self.covered = int(np.count_nonzero(self.is_covered))

    def __repr__(self) -> str:
        return f"<Coverage of {self.instance}, {self.rule.title}: {self.covered} of {self.count}>"

    def entries(self) -> Iterator[CoverageRow]:
        """Yield each solution with the number of its witnesses, in ascending order of the solutions."""
        for (x, y, z), witnesses in zip(self.solutions.tolist(), self.witnesses.tolist(), strict=True):
            yield CoverageRow((x, y, z), witnesses)

    def first_uncovered(self, most: int) -> list[CoverageRow]:
        rows = np.flatnonzero(~self.is_covered)[:most]
        return [CoverageRow((x, y, z), 0) for x, y, z in self.solutions[rows].tolist()]

    @property
    def uncovered(self) -> list[Triple]:
        return list(map(tuple, self.solutions[~self.is_covered].tolist()))

    @property
    def total_witnesses(self) -> int:
        """The total number of witnesses of all solutions.

        The total may overflow int64, so the high and the low 32 bits of the counts are summed separately.
        """
        high, low = int((self.witnesses >> 32).sum()), int((self.witnesses & 0xFFFF_FFFF).sum())
        return (high << 32) + low

    @cached_property
    def interior_triples(self) -> int | None:
        """The number of distinct triples that give interior solutions, which are those without a zero coordinate.

        The triple (s1, s2, s3) and its mirror image (s3, s2, s1) count once. The value is None if there are infinitely
        many triples. It is also None if the rule has no formula for the number and there are too many triples to list.
        """
        is_target = self.is_covered & ~self.on_boundary
        ordered = int(self.witnesses[is_target].sum())
        if self.rule.is_the_conjecture:
            return ordered // 2 if self.reading == "union" else ordered
        if self.rule.is_sampled or ordered > limits.MAX_DIFFERENT_TRIPLES:
            return None
        return sum(1 for x, y, z in self.solutions[is_target].tolist() for _ in self.rule.folded((x, y, z)))

    @cached_property
    def patterns(self) -> list[PatternUse] | None:
        """The numbers of positive solutions of the form s1 − s2 + s3, by where s1, s2 and s3 have their zeros.

        For example, one entry is for "s1 has x = 0, s2 has y = 0, s3 has z = 0". The entry counts the solutions that
        arise in this way, and those that arise in no other way. The value is None for any rule other than the
        conjecture.
        """
        return self.rule.pattern_use(self.solutions)

    @cached_property
    def indispensable(self) -> list[Triple] | None:
        """The points that cannot be left out as s1, s2 or s3 without losing a positive solution.

        For example, if a solution equals A − B + C and A − D + E and nothing else, then A is listed. The value is None
        if any weights are allowed, as in the paper's Proposition 3.2, because in that case crossval computes only one
        triple per solution.
        """
        return None if self.rule.is_sampled else self.rule.indispensable(self.solutions)

    def rounds(self) -> Rounds:
        """Apply s1 − s2 + s3 repeatedly, and return how many solutions have been reached after each round.

        Round 1 combines boundary solutions, as the conjecture does. Each later round combines any three solutions found
        so far. The method raises `InputError` unless the rule is the conjecture.

        >>> import crossval
        >>> crossval.coverage(31, 37, 41, 3000).rounds()["reached"]
        [7, 19, 62, 99]
        """
        if not self.rule.is_the_conjecture:
            raise InputError(f"rounds repeat s1 - s2 + s3, so they go with the conjecture, not with {self.rule.title}")
        later: list[int] = []
        never_reached: list[Triple] = []
        if self.covered < self.count:
            count_within(self.instance, limits.MAX_ROUNDS_SOLUTIONS, "rounds are worked out for", "take a smaller n")
            later, never_reached = reuse(self.instance.triple, self.solutions.tolist(), self.is_covered.tolist())
        boundary = int(np.count_nonzero(self.on_boundary))
        reached = [boundary, self.covered, *later] if later or self.covered > boundary else [boundary]
        return {"rounds": len(reached) - 1, "reached": reached, "never_reached": list(map(list, never_reached))}

    def smallest_cover(self, seconds: float = limits.COVERAGE_SECONDS) -> SmallestCover:
        """Find the fewest points that, used as s1, s2 and s3, still give every positive solution that has a witness.

        The search stops after `seconds`, and then returns the best set found so far. In the result, `optimal` says
        whether that set is proved to be smallest.
        """
        limits.checked_seconds(seconds)
        targets = self.is_covered & ~self.on_boundary
        triples = self.interior_triples if self.rule.is_the_conjecture else sum(self.witnesses[targets].tolist())
        if triples and triples > limits.MAX_COVER_WITNESSES:
            limit = f"the search for a smallest cover takes at most {limits.MAX_COVER_WITNESSES:,}"
            raise InputError(f"the interior solutions have {triples:,} witnesses, and {limit}")
        return smallest_cover(self.rule.needs(list(map(tuple, self.solutions[targets].tolist()))), seconds)

    def summary(self) -> CoverageSummary:
        """Return the document that `crossval coverage --json` prints, without its lists `solutions` and `uncovered`."""
        return {
            **self.rule.heading(),  # type: ignore[typeddict-item]  # mypy cannot rule out the optional keys here
            "count": self.count,
            "covered": self.covered,
            "boundary": int(np.count_nonzero(self.on_boundary)),
            "face_sizes": self.face_sizes,
            "total_witnesses": self.total_witnesses,
            "interior_triples": self.interior_triples,
            "own_starting_points": self.rule.own_starting_points,
            "patterns": self.patterns,
            "indispensable": None if self.indispensable is None else list(map(list, self.indispensable)),
        }
