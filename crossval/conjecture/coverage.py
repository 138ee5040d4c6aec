"""The witness count of every solution of one instance, and the questions that follow."""

import math
from functools import cached_property

import numpy as np

from crossval.conjecture import dependence
from crossval.conjecture.counting import WitnessCounts
from crossval.conjecture.rounds import reuse
from crossval.conjecture.smallest_cover import smallest_cover
from crossval.conjecture.witnesses import Witnesses
from crossval.documents import CoverageSummary, PatternUse, Rounds, SmallestCover
from crossval.limits import MAX_COVER_WITNESSES, MAX_ROUNDS_SOLUTIONS
from solvers.counting import count, count_within
from solvers.instance import InputError, Instance, Triple
from solvers.listing import arrays

__all__ = ["CoverageTable"]

CHUNK = 65_536
COVER_SECONDS = 20.0


class CoverageTable:
    """`solutions`, `witnesses`, `on_boundary` and `is_covered` are arrays in one order."""

    def __init__(self, instance: Instance, reading: str) -> None:
        self.instance, self.reading = instance, reading
        self._finder = Witnesses(instance, reading)
        self.face_sizes = list(self._finder.boundary.size)
        self.solutions = points = arrays.array(instance, count(instance))
        self.count = len(points)
        # A count is below twice the square of the boundary's size, which the limit keeps far inside int64.
        self.witnesses = np.empty(self.count, np.int64)
        counts = WitnessCounts(self._finder.boundary, reading)
        for first in range(0, self.count, CHUNK):
            self.witnesses[first : first + CHUNK] = counts.of_all(points[first : first + CHUNK])
        self.on_boundary = (points[:, 0] == 0) | (points[:, 1] == 0) | (points[:, 2] == 0)
        self.is_covered = self.on_boundary | (self.witnesses > 0)
        self.covered = int(np.count_nonzero(self.is_covered))

    def __repr__(self) -> str:
        return f"<Coverage of {self.instance}, {self.reading} reading: {self.covered} of {self.count}>"

    @property
    def uncovered(self) -> list[Triple]:
        return list(map(tuple, self.solutions[~self.is_covered].tolist()))

    @property
    def total_witnesses(self) -> int:
        return sum(int(self.witnesses[first : first + CHUNK].sum()) for first in range(0, self.count, CHUNK))

    @cached_property
    def patterns(self) -> list[PatternUse]:
        """For each placing of s1, s2, s3 in the faces: the interior solutions it covers, and covers alone."""
        return dependence.pattern_use(self.solutions, self._finder.patterns)

    @cached_property
    def indispensable(self) -> list[Triple]:
        """The boundary solutions without which some interior solution would lose its last witness."""
        return dependence.indispensable(self.solutions, self._finder.patterns)

    def rounds(self) -> Rounds:
        """Round 1 is this coverage; each later round combines any three solutions found so far.

        >>> CoverageTable(Instance(31, 37, 41, 3000), "union").rounds()["reached"]
        [7, 19, 62, 99]
        """
        gains: list[int] = []
        never: list[Triple] = []
        if self.covered < self.count:
            count_within(self.instance, MAX_ROUNDS_SOLUTIONS, "rounds are worked out for", "take a smaller n")
            gains, never = reuse(self.instance.triple, self.solutions.tolist(), self.is_covered.tolist())
        reached = [int(self.on_boundary.sum())]
        if gains or self.covered > reached[0]:
            reached.append(self.covered)
        for gain in gains:
            reached.append(reached[-1] + gain)
        return {"rounds": len(reached) - 1, "reached": reached, "never_reached": [list(t) for t in never]}

    def smallest_cover(self, seconds: float = COVER_SECONDS) -> SmallestCover:
        """A least set of boundary solutions that still gives every covered interior solution."""
        if not 0 < seconds < math.inf:
            raise InputError(f"the time for the smallest cover must be positive, not {seconds}")
        targets = self.is_covered & ~self.on_boundary
        triples = sum(self.witnesses[targets].tolist()) // (2 if self.reading == "union" else 1)
        if triples > MAX_COVER_WITNESSES:
            limit = f"the smallest cover is sought among at most {MAX_COVER_WITNESSES:,}"
            raise InputError(f"the interior has {triples:,} witnesses, and {limit}")
        needs = [list(map(frozenset, self._finder.folded(tuple(t)))) for t in self.solutions[targets].tolist()]
        return smallest_cover(needs, seconds)

    def summary(self) -> CoverageSummary:
        """What `crossval coverage --json` prints, without its two long lists."""
        return {
            "instance": list(self.instance),
            "reading": self.reading,
            "count": self.count,
            "covered": self.covered,
            "boundary": int(self.on_boundary.sum()),
            "face_sizes": self.face_sizes,
            "total_witnesses": self.total_witnesses,
            "patterns": self.patterns,
            "indispensable": [list(t) for t in self.indispensable],
        }
