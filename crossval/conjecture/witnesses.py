"""The witnesses of one solution, written out lazily and without search."""

from collections.abc import Iterator
from itertools import chain

from crossval.conjecture.boundary import Boundary, others
from crossval.conjecture.patterns import Slide, patterns
from solvers.instance import Instance, Triple

__all__ = ["Witness", "Witnesses"]

Witness = tuple[Triple, Triple, Triple]


class Witnesses:
    def __init__(self, instance: Instance, reading: str) -> None:
        self.boundary, self.reading = Boundary(instance), reading
        self.patterns = patterns(self.boundary, reading)

    def _across_faces(self, t: Triple) -> Iterator[Witness]:
        for pattern in self.patterns:
            # A slide by no distance is a whole face of trivial witnesses.
            if t[pattern.axis] or not isinstance(pattern, Slide):
                for r in range(pattern.count(t[pattern.axis])):
                    yield pattern.witness(t, r)

    def _within_face(self, t: Triple, i: int) -> Iterator[Witness]:
        b, j = self.boundary, others(i)[0]
        size, position = b.size[i], b.position(i, t)
        for u in range((size + position + 1) // 2):
            if u != position:
                for w in range(max(u, position - u), min(size, size + position - u)):
                    yield b.at(i, j, u), b.at(i, j, u + w - position), b.at(i, j, w)

    def folded(self, t: Triple) -> Iterator[Witness]:
        """One of each mirror pair, and none in which s2 cancels s1 or s3.

        >>> list(Witnesses(Instance(6, 9, 20, 84), "union").folded((1, 2, 3)))[0]
        ((4, 0, 3), (14, 0, 0), (11, 2, 0))
        """
        within = (self._within_face(t, i) for i in range(3) if t[i] == 0 and self.reading == "union")
        seen = set()  # a corner lies in two faces, so a triple can come twice
        for s1, s2, s3 in chain(self._across_faces(t), *within):
            key = min(s1, s3), max(s1, s3)
            if t not in key and key not in seen:
                seen.add(key)
                yield s1, s2, s3

    def all(self, t: Triple) -> Iterator[Witness]:
        """Every ordered triple that the counts count."""
        if self.reading == "faces":
            yield from self._across_faces(t)
            return
        points = dict.fromkeys(s for i in range(3) for s in self.boundary.face(i)) if 0 in t else {}
        for s1, s2, s3 in chain(self.folded(t), ((t, s, s) for s in points)):
            yield s1, s2, s3
            if s1 != s3:
                yield s3, s2, s1
