"""Count and construct the witnesses s1 − s2 + s3 = t of a solution t, for each way to assign the points to faces.

Such an assignment is called a pattern. Up to exchanging s1 and s3, nine patterns can give an interior solution: three
splits and six slides. In each pattern, the number of witnesses depends on only one coordinate of t. All the functions
accept either one solution or arrays of coordinates.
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
    """The witnesses in which s1, s2 and s3 lie in three different faces, with s2 in face `m`.

    Coordinate m of s2 is 0, so coordinate m of the solution is split between s1 and s3. The attribute `faces` gives the
    faces of s1, s2 and s3. The attribute `axis` is m, the coordinate that determines the number of witnesses.
    """

    def __init__(self, boundary: Boundary, m: int) -> None:
        first, last = others(m)
        self.boundary = boundary
        self.axis = m
        self.faces = first, m, last
        self.line = Line.of(boundary.step[first, m], boundary.step[last, m])
        """The two-variable linear equation whose solutions (u, v) are the indices of s1 and s3 within their faces.

        Its coefficients are the steps by which coordinate m changes along those two faces.
        """
        self.offset = boundary.least[first, m] + boundary.least[last, m]
        """The least value of coordinate m on the face of s1, plus its least value on the face of s3."""
        self.possible = boundary.size[first] > 0 and boundary.size[last] > 0

    def count(self, value: Ints) -> Ints:
        """Return the number of witnesses of this pattern for a solution whose coordinate `self.axis` equals `value`.

        Theorem 3 in docs/mathematics.md calls this number R.
        """
        if not self.possible:
            return 0 * value
        return self.line.size(value - self.offset)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Return the witness (s1, s2, s3) with index `r` among this pattern's witnesses of the solution `t`."""
        first, m, last = self.faces
        steps_of_s1 = self.line.least(t[m] - self.offset) + r * self.line.du
        s1 = self.boundary.at(first, steps_of_s1, by=m)
        s3 = self.boundary.point(last, m, t[m] - s1[m])
        return s1, combined(s1, t, s3), s3


class Slide:
    """The witnesses in which s1 and s2 lie in face `i`, and s3 lies in face `j`.

    The difference s1 − s2 is parallel to face i, so the solution is reached by sliding s3 in that direction.
    """

    def __init__(self, boundary: Boundary, i: int, j: int) -> None:
        self.boundary = boundary
        self.axis = j
        self.faces = i, i, j
        self.step = boundary.step[i, j]
        self.size = boundary.size[i]

    def count(self, value: Ints) -> Ints:
        """Return the number of witnesses of this pattern for a solution whose coordinate `self.axis` equals `value`.

        Theorem 3 in docs/mathematics.md calls this number S.
        """
        steps = value // self.step
        fits = (steps < self.size) & (steps * self.step == value)
        return only_where(fits, self.size - steps)

    def length(self, t: Point) -> Ints:
        return self.count(t[self.axis])

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Return the witness (s1, s2, s3) with index `r` among this pattern's witnesses of the solution `t`."""
        i, _, j = self.faces
        s3 = self.boundary.point(j, i, t[i])
        r_for_each = r + 0 * t[i]  # an array, if t holds many solutions
        s2 = self.boundary.at(i, r_for_each, by=j)
        return combined(t, s3, s2), s2, s3


Pattern = Split | Slide


def patterns(boundary: Boundary, reading: str) -> list[Pattern]:
    """Return the assignments of s1, s2 and s3 to faces that the given `reading` of the conjecture allows.

    The union reading has three `Split` patterns, which use three faces, and six `Slide` patterns, which use two. The
    strict reading has only the `Split` with each s_i in face i.
    """
    if reading == "faces":
        return [Split(boundary, 1)]
    splits: list[Pattern] = [Split(boundary, m) for m in range(3)]
    return splits + [Slide(boundary, i, j) for i, j in permutations(range(3), 2)]
