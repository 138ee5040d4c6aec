"""Describe the solutions with x = 0, with y = 0 and with z = 0, which the code calls faces 0, 1 and 2.

Each face is an arithmetic progression of points. The code also numbers the coordinates x, y and z as 0, 1 and 2. The
manual and all output number both from 1.
"""

from itertools import permutations

from solvers.instance import InputError, Instance, Triple
from solvers.listing.line import Ints, Line

READINGS = {"union": "union", "faces": "strict"}
"""The names that users see for the two interpretations (readings) of the conjecture, by their JSON name.

In "union", s1, s2 and s3 may have their zeros anywhere. In "faces", s1 has x = 0, s2 has y = 0, and s3 has z = 0.
"""
Point = tuple[Ints, Ints, Ints]
"""A point (x, y, z). To represent many points at once, each coordinate may be a NumPy array."""
ThreePoints = tuple[Point, Point, Point]
_OTHERS = ((1, 2), (0, 2), (0, 1))


def checked_reading(reading: str) -> str:
    """Validate the user's name for an interpretation of the conjecture, and return the code's identifier for it.

    "union" gives "union". Both "strict" and "faces" give "faces". Any other name raises `InputError`.
    """
    for value, name in READINGS.items():
        if reading in (value, name):
            return value
    raise InputError(f"the reading is union or strict, not {reading!r}")


def others(i: int) -> tuple[int, int]:
    """Return the two numbers among 0, 1 and 2 that are not `i`, in ascending order."""
    return _OTHERS[i]


def third(i: int, j: int) -> int:
    """Return the number among 0, 1 and 2 that is neither `i` nor `j`."""
    return 3 - i - j


class Boundary:
    """The solutions of one equation that have a zero coordinate, grouped into three faces.

    Face i has `size[i]` points. Along face i, coordinate j starts at `least[i, j]` and grows by `step[i, j]`. For
    example, the face z = 0 of 5x + 7y + 11z = 71 consists of (3, 8, 0) and (10, 3, 0). Its size is 2, its least x is 3,
    and its step in x is 7.

    docs/mathematics.md writes the size, the least value and the step as f_i, a(i,j) and d(i,j).

    >>> boundary = Boundary(Instance(5, 7, 11, 71))
    >>> boundary.size, boundary.at(2, 0), boundary.at(2, 1)
    ([1, 2, 2], (3, 8, 0), (10, 3, 0))
    """

    def __init__(self, instance: Instance) -> None:
        self.coefficients = instance.coefficients
        self.n = n = instance.n
        self.size = [0, 0, 0]
        self.least: dict[tuple[int, int], int] = {}
        self.step: dict[tuple[int, int], int] = {}
        for i, j, k in permutations(range(3)):
            line = Line.of(self.coefficients[j], self.coefficients[k])
            self.size[i] = line.size(n)
            self.least[i, j] = line.least(n)
            self.step[i, j] = line.du
        self.corners = [1 if n % coefficient == 0 else 0 for coefficient in self.coefficients]
        """Three flags, each 0 or 1, that say whether (n/p, 0, 0), (0, n/q, 0) and (0, 0, n/l) are integer solutions.

        A solution with two zero coordinates is called a corner. It belongs to two faces.
        """
        self.points = sum(self.size) - sum(self.corners) if n else 1
        """The number of distinct solutions that have a zero coordinate. A solution in two faces counts once."""

    def point(self, i: int, j: int, value: Ints) -> Point:
        """Return the point of face `i` whose coordinate `j` is `value`. The face must contain such a point."""
        k = third(i, j)
        zero = 0 * value  # an array of zeros, if `value` is an array
        point = [zero, zero, zero]
        point[j] = value
        point[k] = (self.n - self.coefficients[j] * value) // self.coefficients[k]
        return point[0], point[1], point[2]

    def at(self, i: int, r: Ints, by: int | None = None) -> Point:
        """Return the point with index `r` in face `i`, counting from 0.

        The points are indexed in ascending order of the coordinate `by`. By default they are in lexicographic order.
        """
        j = others(i)[0] if by is None else by
        return self.point(i, j, self.least[i, j] + r * self.step[i, j])

    def takes(self, i: int, j: int, value: Ints) -> Ints:
        """Return whether face `i` has a point whose coordinate `j` is `value`."""
        beyond, step = value - self.least[i, j], self.step[i, j]
        return (beyond % step == 0) & (beyond >= 0) & (beyond // step < self.size[i])

    def position(self, i: int, point: Point) -> Ints:
        """Return the index of `point` in face `i`, whose points are numbered in lexicographic order from 0."""
        j, _ = others(i)
        return point[j] // self.step[i, j]

    def ends(self, i: int) -> list[Triple]:
        """Return the first and the last point of face `i`, which may be equal. Return [] if the face is empty."""
        return [self.at(i, 0), self.at(i, self.size[i] - 1)] if self.size[i] else []

    def union(self) -> list[Triple]:
        """Return the points of all three faces. A point that lies in several faces is listed once."""
        return list(dict.fromkeys(self.at(i, r) for i in range(3) for r in range(self.size[i])))
