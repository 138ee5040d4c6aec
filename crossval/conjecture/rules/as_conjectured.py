"""Implement the conjecture's rule s1 − s2 + s3, whose witnesses are counted and constructed by formulas."""

from collections.abc import Iterator
from itertools import chain

from crossval.conjecture import dependence
from crossval.conjecture.boundary import READINGS, ThreePoints
from crossval.conjecture.patterns import Slide, patterns
from crossval.conjecture.reasons import Reason, why_the_conjecture_misses
from crossval.conjecture.rules.rule import CONJECTURED, Rule, Witness
from crossval.conjecture.witness_counts import WitnessCounts
from crossval.documents import PatternUse
from solvers.instance import Instance, Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints


class AsConjectured(Rule):
    """The conjecture as a rule: it gives a solution t as s1 − s2 + s3, where each of the three has a zero coordinate.

    In the union reading, each point may have its zero in any coordinate. In the strict reading, s1 must have x = 0, s2
    must have y = 0, and s3 must have z = 0.
    """

    reading: str
    weights = (CONJECTURED,)
    allows = "s1 − s2 + s3, for three boundary solutions"

    def __init__(self, instance: Instance, reading: str) -> None:
        super().__init__(instance)
        self.name = f"combine-{reading}"
        self.title = f"{READINGS[reading]} reading"
        self.reading = reading
        self.patterns = patterns(self.boundary, reading)
        self._counts = WitnessCounts(self.boundary, reading)

    def _across_faces(self, t: Triple) -> Iterator[ThreePoints]:
        for pattern in self.patterns:
            value = t[pattern.axis]
            if value == 0 and isinstance(pattern, Slide):
                continue  # s1 would equal s2, so all these witnesses are trivial
            for r in range(pattern.count(value)):
                yield pattern.witness(t, r)

    def _within_face(self, t: Triple, i: int) -> Iterator[ThreePoints]:
        """Yield the triples with s1 − s2 + s3 = `t` in which all three points have a zero in coordinate `i`.

        Exchanging s1 and s3 gives the same sum, so only the triples with s1 ≤ s3 in lexicographic order are yielded.
        Triples with s1 = t are skipped, because s2 and s3 then merely cancel.
        """
        boundary = self.boundary
        size, position = boundary.size[i], boundary.position(i, t)
        for first in range((size + position + 1) // 2):
            if first == position:
                continue  # s1 = t is trivial
            # `first`, `middle` and `last` are the indices of s1, s2 and s3 in the face.
            # `middle` must lie in range(size) too.
            for last in range(max(first, position - first), min(size, size + position - first)):
                middle = first + last - position
                yield boundary.at(i, first), boundary.at(i, middle), boundary.at(i, last)

    def _candidates(self, t: Triple) -> Iterator[ThreePoints]:
        """Yield every non-trivial triple of boundary solutions with s1 − s2 + s3 = `t`, up to exchanging s1 and s3.

        The output may also contain duplicates, and trivial triples such as t − s + s. The caller filters those out.
        """
        yield from self._across_faces(t)
        if self.reading == "union":
            for i in range(3):
                if t[i] == 0:
                    yield from self._within_face(t, i)

    def folded(self, t: Triple) -> Iterator[Witness]:
        """Yield the witnesses of `t` in which s2 cancels neither s1 nor s3.

        Only one of (s1, s2, s3) and its mirror image (s3, s2, s1) is yielded.

        >>> print(next(AsConjectured(Instance(6, 9, 20, 84), "union").folded((1, 2, 3))))
        (4, 0, 3) - (14, 0, 0) + (11, 2, 0)
        """
        seen = set()  # a corner lies in two faces, so a triple can come twice
        for s1, s2, s3 in self._candidates(t):
            ends = min(s1, s3), max(s1, s3)
            if t not in ends and ends not in seen:
                seen.add(ends)
                yield Witness((s1, s2, s3))

    def _trivial(self, t: Triple) -> Iterator[Witness]:
        """Yield the witness t − s + s for each boundary solution s. Yield nothing if `t` is not a boundary solution."""
        if 0 in t:
            for s in self.boundary.union():
                yield Witness((t, s, s))

    def witnesses(self, t: Triple) -> Iterator[Witness]:
        if self.reading == "faces":
            yield from map(Witness, self._across_faces(t))
            return
        for witness in chain(self.folded(t), self._trivial(t)):
            yield witness
            s1, s2, s3 = witness.points
            if s1 != s3:
                yield Witness((s3, s2, s1))

    def count(self, t: Triple) -> int:
        return self._counts.of(t)

    def counts(self, points: Points) -> Ints:
        return self._counts.of_all(points)

    def count_folded(self, t: Triple, count: int, most: int) -> int:
        if 0 in t:
            return super().count_folded(t, count, most)
        return min(most, count // 2 if self.reading == "union" else count)

    def reasons(self) -> list[Reason]:
        return why_the_conjecture_misses(self.boundary, self.reading, self.patterns)

    def indispensable(self, points: Points) -> list[Triple]:
        return dependence.indispensable(points, self.patterns)

    def pattern_use(self, points: Points) -> list[PatternUse]:
        return dependence.pattern_use(points, self.patterns)
