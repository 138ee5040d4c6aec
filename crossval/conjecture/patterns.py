"""The nine ways in which s1, s2, s3 can lie in two or three faces, up to exchanging s1 and s3.

In each, the witnesses of a solution t form a run whose length depends on one coordinate of t. The code
serves one solution or an array of them.
"""

from itertools import permutations

from crossval.conjecture.boundary import Boundary, Point, others
from solvers.listing.line import Ints, Line

__all__ = ["Pattern", "Slide", "Split", "patterns"]


def _minus(a: Point, b: Point, c: Point) -> Point:
    return a[0] - b[0] + c[0], a[1] - b[1] + c[1], a[2] - b[2] + c[2]


class Split:
    """Three different faces, with s2 in face m: coordinate m of t is split between s1 and s3."""

    def __init__(self, boundary: Boundary, m: int) -> None:
        a, b = others(m)
        self.boundary, self.axis, self.faces = boundary, m, (a, m, b)
        self.line = Line.of(boundary.step[a, m], boundary.step[b, m])
        self.offset = boundary.least[a, m] + boundary.least[b, m]
        self.possible = boundary.size[a] > 0 and boundary.size[b] > 0

    def count(self, value: Ints) -> Ints:
        return self.line.size(value - self.offset) if self.possible else 0 * value

    def witness(self, t: Point, r: int) -> tuple[Point, Point, Point]:
        a, m, b = self.faces
        s1 = self.boundary.at(a, m, self.line.least(t[m] - self.offset) + r * self.line.du)
        s3 = self.boundary.point(b, m, t[m] - s1[m])
        return s1, _minus(s1, t, s3), s3


class Slide:
    """s1 and s2 in face i, s3 in face j: t is s3 moved along a stretch of face i."""

    def __init__(self, boundary: Boundary, i: int, j: int) -> None:
        self.boundary, self.axis, self.faces = boundary, j, (i, i, j)
        self.step, self.size = boundary.step[i, j], boundary.size[i]

    def count(self, value: Ints) -> Ints:
        steps = value // self.step
        return (self.size - steps) * ((steps < self.size) & (steps * self.step == value))

    def witness(self, t: Point, r: int) -> tuple[Point, Point, Point]:
        i, _, j = self.faces
        s3 = self.boundary.point(j, i, t[i])
        s2 = self.boundary.at(i, j, r + 0 * t[i])
        return _minus(t, s3, s2), s2, s3


Pattern = Split | Slide


def patterns(boundary: Boundary, reading: str) -> list[Pattern]:
    if reading == "faces":
        return [Split(boundary, 1)]
    splits: list[Pattern] = [Split(boundary, m) for m in range(3)]
    return splits + [Slide(boundary, i, j) for i, j in permutations(range(3), 2)]
