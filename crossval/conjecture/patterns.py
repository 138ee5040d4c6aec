"""The nine ways in which s1, s2, s3 can lie in two or three faces, up to exchanging s1 and s3.

In each, the witnesses of a solution t form a run whose length depends on one coordinate of t. The code
serves one solution or an array of them.
"""

from itertools import permutations

from crossval.conjecture.boundary import Boundary, Point, ThreePoints, others
from solvers.listing.line import Ints, Line


def only_where(condition: Ints, value: Ints) -> Ints:
    """`value` where the condition holds, and 0 elsewhere. Unlike an `if`, it serves arrays too.

    >>> only_where(True, 5), only_where(False, 5)
    (5, 0)
    """
    return value * condition


def combined(a: Point, b: Point, c: Point) -> Point:
    """a − b + c."""
    return a[0] - b[0] + c[0], a[1] - b[1] + c[1], a[2] - b[2] + c[2]


class Split:
    """Three different faces, with s2 in face m: coordinate m of t is split between s1 and s3.

    `faces` are those of s1, s2 and s3, and `axis` is the coordinate of t that decides the count.
    """

    def __init__(self, boundary: Boundary, m: int) -> None:
        first, last = others(m)
        self.boundary = boundary
        self.axis = m
        self.faces = first, m, last
        self.line = Line.of(boundary.step[first, m], boundary.step[last, m])
        """Its solutions are the numbers of steps that s1 and s3 take along their faces."""
        self.offset = boundary.least[first, m] + boundary.least[last, m]
        """What s1 and s3 give to coordinate m before they take a step."""
        self.possible = boundary.size[first] > 0 and boundary.size[last] > 0

    def count(self, value: Ints) -> Ints:
        """The witnesses of a solution whose coordinate `axis` is `value`: R of Theorem 3."""
        if not self.possible:
            return 0 * value
        return self.line.size(value - self.offset)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Number r of the witnesses that `count` counts."""
        first, m, last = self.faces
        steps_of_s1 = self.line.least(t[m] - self.offset) + r * self.line.du
        s1 = self.boundary.at(first, steps_of_s1, by=m)
        s3 = self.boundary.point(last, m, t[m] - s1[m])
        return s1, combined(s1, t, s3), s3


class Slide:
    """s1 and s2 in face i, s3 in face j: t is s3 moved along face i."""

    def __init__(self, boundary: Boundary, i: int, j: int) -> None:
        self.boundary = boundary
        self.axis = j
        self.faces = i, i, j
        self.step = boundary.step[i, j]
        self.size = boundary.size[i]

    def count(self, value: Ints) -> Ints:
        """The witnesses of a solution whose coordinate `axis` is `value`: S of Theorem 3."""
        steps = value // self.step
        fits = (steps < self.size) & (steps * self.step == value)
        return only_where(fits, self.size - steps)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Number r of the witnesses that `count` counts."""
        i, _, j = self.faces
        s3 = self.boundary.point(j, i, t[i])
        r_for_each = r + 0 * t[i]  # an array, if t holds many solutions
        s2 = self.boundary.at(i, r_for_each, by=j)
        return combined(t, s3, s2), s2, s3


Pattern = Split | Slide


def patterns(boundary: Boundary, reading: str) -> list[Pattern]:
    """The three splits and the six slides. The strict reading allows only the split with s2 in the second face."""
    if reading == "faces":
        return [Split(boundary, 1)]
    splits: list[Pattern] = [Split(boundary, m) for m in range(3)]
    return splits + [Slide(boundary, i, j) for i, j in permutations(range(3), 2)]
