"""Count and construct the witnesses of a solution t: triples with s1 − s2 + s3 = t, where each point has a zero.

Faces 0, 1 and 2 are the solutions with x = 0, y = 0 and z = 0. A pattern says in which face each of s1, s2 and s3 lies.
Up to exchanging s1 and s3, nine patterns can give an interior solution: three of the class `Split` and six of the class
`Slide`. In each pattern, the number of witnesses depends on only one coordinate of t. All the functions accept either
one solution or arrays of coordinates.
"""

from itertools import permutations

from crossval.conjecture.boundary import Boundary, Point, ThreePoints, others
from solvers.listing.line import Ints, Line


def only_where(condition: Ints, value: Ints) -> Ints:
    """Return `value` where `condition` is true, and 0 elsewhere. Unlike an `if`, this also works on arrays.

    >>> only_where(True, 5), only_where(False, 5)
    (5, 0)
    """
    return value * condition


def combined(a: Point, b: Point, c: Point) -> Point:
    """Return the point a − b + c."""
    return a[0] - b[0] + c[0], a[1] - b[1] + c[1], a[2] - b[2] + c[2]


class Split:
    """The witnesses in which s1, s2 and s3 have their zeros in three different coordinates.

    An example for 5x + 7y + 11z = 71 is (1, 0, 6) − (0, 7, 2) + (3, 8, 0) = (4, 1, 4). Here s2 has x = 0, so the
    solution's x is split between s1 and s3, as 4 = 1 + 3.

    The argument `m` says which coordinate of s2 is zero: 0 for x, 1 for y, or 2 for z. It is stored as `axis`. The
    attribute `faces` gives the zero coordinates of all three points, which are (1, 0, 2) in the example.
    """

    def __init__(self, boundary: Boundary, m: int) -> None:
        first, last = others(m)
        self.boundary = boundary
        self.axis = m
        self.faces = first, m, last
        self.line = Line.of(boundary.step[first, m], boundary.step[last, m])
        """A linear equation a·u + b·v = constant, whose solutions (u, v) correspond one to one to the witnesses.

        For example, if s2 has x = 0, then the x-values of s1 and s3 must add up to the x of t. The x of s1 is its least
        possible value plus a·u. The x of s3 is its least possible value plus b·v.
        """
        self.offset = boundary.least[first, m] + boundary.least[last, m]
        """The least possible value of `s1[m] + s3[m]`, where m is the coordinate in which s2 is zero."""
        self.possible = boundary.size[first] > 0 and boundary.size[last] > 0

    def count(self, value: Ints) -> Ints:
        """Return the number of witnesses in which the three points have their zeros in the coordinates `self.faces`.

        The number depends on only one coordinate of the solution t, so the caller passes `t[self.axis]` as `value`.
        Theorem 3 in docs/mathematics.md calls the number R_k.
        """
        if not self.possible:
            return 0 * value
        return self.line.size(value - self.offset)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Return one witness (s1, s2, s3) of the solution `t`. The index `r`, from 0 to `length(t) - 1`, says which."""
        first, m, last = self.faces
        steps_of_s1 = self.line.least(t[m] - self.offset) + r * self.line.du
        s1 = self.boundary.at(first, steps_of_s1, by=m)
        s3 = self.boundary.point(last, m, t[m] - s1[m])
        return s1, combined(s1, t, s3), s3


class Slide:
    """The witnesses in which s1 and s2 have a zero in coordinate `i`, and s3 has a zero in another coordinate, `j`.

    An example for 5x + 7y + 11z = 71 is (10, 3, 0) − (3, 8, 0) + (0, 7, 2) = (7, 2, 2). Here s1 and s2 have z = 0, and
    s3 has x = 0. Adding s1 − s2 slides s3 to the solution without changing its z.
    """

    def __init__(self, boundary: Boundary, i: int, j: int) -> None:
        self.boundary = boundary
        self.axis = j
        self.faces = i, i, j
        self.step = boundary.step[i, j]
        self.size = boundary.size[i]

    def count(self, value: Ints) -> Ints:
        """Return the number of witnesses in which the three points have their zeros in the coordinates `self.faces`.

        The number depends on only one coordinate of the solution t, so the caller passes `t[self.axis]` as `value`.
        Theorem 3 in docs/mathematics.md calls the number S_ij.
        """
        steps = value // self.step
        fits = (steps < self.size) & (steps * self.step == value)
        return only_where(fits, self.size - steps)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Return one witness (s1, s2, s3) of the solution `t`. The index `r`, from 0 to `length(t) - 1`, says which."""
        i, _, j = self.faces
        s3 = self.boundary.point(j, i, t[i])
        r_for_each = r + 0 * t[i]  # an array, if t holds many solutions
        s2 = self.boundary.at(i, r_for_each, by=j)
        return combined(t, s3, s2), s2, s3


Pattern = Split | Slide


def patterns(boundary: Boundary, reading: str) -> list[Pattern]:
    """Return the patterns that `reading` allows. A pattern says which coordinate is zero in each of s1, s2 and s3.

    `reading` is the interpretation of the conjecture. The reading "faces" allows one pattern: s1 has x = 0, s2 has
    y = 0, and s3 has z = 0. The reading "union" allows the zeros anywhere. Nine of its patterns can give a solution
    without a zero, up to exchanging s1 and s3. In the three `Split` patterns, the zeros are in three different
    coordinates. In the six `Slide` patterns, s1 and s2 have their zeros in the same coordinate.
    """
    if reading == "faces":
        return [Split(boundary, 1)]
    splits: list[Pattern] = [Split(boundary, m) for m in range(3)]
    return splits + [Slide(boundary, i, j) for i, j in permutations(range(3), 2)]
