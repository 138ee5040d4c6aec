"""The witness count of every solution of one instance, and the questions that follow."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from crossval.conjecture import dependence
from crossval.conjecture.rounds import Reuse, reuse
from crossval.conjecture.smallest_cover import smallest_cover
from crossval.conjecture.witness_counts import WitnessCounts
from crossval.conjecture.witnesses import Witnesses
from crossval.documents import CoverageSummary, PatternUse, Rounds, SmallestCover
from crossval.limits import MAX_COVER_WITNESSES, MAX_ROUNDS_SOLUTIONS
from solvers.counting import count, count_within
from solvers.instance import InputError, Instance, Triple
from solvers.listing import arrays

CHUNK = 65_536
COVER_SECONDS = 20.0


class CoverageRow(NamedTuple):
    """One row of a `CoverageTable`, in Python's integers."""

    solution: Triple
    witnesses: int

    @property
    def status(self) -> Literal["boundary", "covered", "uncovered"]:
        if 0 in self.solution:
            return "boundary"
        return "covered" if self.witnesses else "uncovered"


class CoverageTable:
    """Every solution of one instance, with the number of its witnesses in one reading.

    `solutions`, `witnesses`, `on_boundary` and `is_covered` are arrays in one order.
    """

    def __init__(self, instance: Instance, reading: str) -> None:
        self.instance = instance
        self.reading = reading
        self._finder = Witnesses(instance, reading)
        self.face_sizes = list(self._finder.boundary.size)
        self.solutions = arrays.array(instance, count(instance))
        self.count = len(self.solutions)
        # A count is below twice the square of the boundary's size, which the limit keeps far inside int64.
        self.witnesses = np.empty(self.count, np.int64)
        counts = WitnessCounts(self._finder.boundary, reading)
        for chunk in self._chunks():
            self.witnesses[chunk] = counts.of_all(self.solutions[chunk])
        x, y, z = self.solutions.T
        self.on_boundary = (x == 0) | (y == 0) | (z == 0)
        self.is_covered = self.on_boundary | (self.witnesses > 0)
        self.covered = int(np.count_nonzero(self.is_covered))

    def _chunks(self) -> list[slice]:
        return [slice(first, first + CHUNK) for first in range(0, self.count, CHUNK)]

    def __repr__(self) -> str:
        return f"<Coverage of {self.instance}, {self.reading} reading: {self.covered} of {self.count}>"

    def entries(self) -> Iterator[CoverageRow]:
        """Each solution with the number of its witnesses, in ascending order."""
        for (x, y, z), witnesses in zip(self.solutions.tolist(), self.witnesses.tolist(), strict=True):
            yield CoverageRow((x, y, z), witnesses)

    @property
    def uncovered(self) -> list[Triple]:
        return list(map(tuple, self.solutions[~self.is_covered].tolist()))

    @property
    def total_witnesses(self) -> int:
        """The sum of all counts. It is taken a chunk at a time, since it may not fit into int64."""
        return sum(int(self.witnesses[chunk].sum()) for chunk in self._chunks())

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
        later = Reuse(gains=[], never_reached=[])
        if self.covered < self.count:
            count_within(self.instance, MAX_ROUNDS_SOLUTIONS, "rounds are worked out for", "take a smaller n")
            later = reuse(self.instance.triple, self.solutions.tolist(), self.is_covered.tolist())
        boundary = int(np.count_nonzero(self.on_boundary))
        reached = [boundary]
        if later.gains or self.covered > boundary:
            reached.append(self.covered)
        for gain in later.gains:
            reached.append(reached[-1] + gain)
        return {"rounds": len(reached) - 1, "reached": reached, "never_reached": list(map(list, later.never_reached))}

    def smallest_cover(self, seconds: float = COVER_SECONDS) -> SmallestCover:
        """A least set of boundary solutions that still gives every covered interior solution.

        After `seconds`, the search ends with the best set so far, and `optimal` is false.
        """
        if not 0 < seconds < math.inf:
            raise InputError(f"the time for the smallest cover must be positive, not {seconds}")
        targets = self.is_covered & ~self.on_boundary
        triples = sum(self.witnesses[targets].tolist())
        if self.reading == "union":
            triples //= 2  # a witness and its mirror image have the same points
        if triples > MAX_COVER_WITNESSES:
            limit = f"the smallest cover is sought among at most {MAX_COVER_WITNESSES:,}"
            raise InputError(f"the interior has {triples:,} witnesses, and {limit}")
        needs = []
        for x, y, z in self.solutions[targets].tolist():
            needs.append([frozenset(witness) for witness in self._finder.folded((x, y, z))])
        return smallest_cover(needs, seconds)

    def summary(self) -> CoverageSummary:
        """What `crossval coverage --json` prints, without its two long lists."""
        return {
            "instance": list(self.instance),
            "reading": self.reading,
            "count": self.count,
            "covered": self.covered,
            "boundary": int(np.count_nonzero(self.on_boundary)),
            "face_sizes": self.face_sizes,
            "total_witnesses": self.total_witnesses,
            "patterns": self.patterns,
            "indispensable": [list(solution) for solution in self.indispensable],
        }
