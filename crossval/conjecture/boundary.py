"""The three faces as arithmetic progressions. Faces and coordinates are numbered from 0 in the code."""

from itertools import permutations

from solvers.instance import InputError, Instance, Triple
from solvers.listing.line import Ints, Line

READINGS = {"union": "union", "faces": "strict"}
"""For each reading, its value in the code and in JSON, and its name in text for people."""
Point = tuple[Ints, Ints, Ints]
"""One point, or the three coordinate arrays of many."""
ThreePoints = tuple[Point, Point, Point]
_OTHERS = ((1, 2), (0, 2), (0, 1))


def checked_reading(reading: str) -> str:
    """The value of the reading that the user named. The strict reading may be given as "strict" or as "faces"."""
    for value, name in READINGS.items():
        if reading in (value, name):
            return value
    raise InputError(f"the reading is union or strict, not {reading!r}")


def others(i: int) -> tuple[int, int]:
    """The two numbers among 0, 1 and 2 that are not i, in ascending order."""
    return _OTHERS[i]


def third(i: int, j: int) -> int:
    """The number among 0, 1 and 2 that is neither i nor j."""
    return 3 - i - j


class Boundary:
    """The solutions with a zero coordinate. Face i has those whose coordinate i is 0.

    Along face i, coordinate j takes the `size[i]` values `least[i, j] + r·step[i, j]`. docs/mathematics.md writes
    these three as f_i, a(i,j) and d(i,j).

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
        """The number of solutions on each axis. Such a corner lies in both of the other faces."""
        self.points = sum(self.size) - sum(self.corners) if n else 1
        """The number of different solutions in the three faces."""

    def point(self, i: int, j: int, value: Ints) -> Point:
        """The point of face i whose coordinate j is `value`."""
        k = third(i, j)
        zero = 0 * value  # an array of zeros, if `value` is an array
        point = [zero, zero, zero]
        point[j] = value
        point[k] = (self.n - self.coefficients[j] * value) // self.coefficients[k]
        return point[0], point[1], point[2]

    def at(self, i: int, r: Ints, by: int | None = None) -> Point:
        """Point number r of face i, in ascending order, or else in the order of coordinate `by`."""
        j = others(i)[0] if by is None else by
        return self.point(i, j, self.least[i, j] + r * self.step[i, j])

    def takes(self, i: int, j: int, value: Ints) -> Ints:
        """Whether face i has a point whose coordinate j is `value`."""
        beyond, step = value - self.least[i, j], self.step[i, j]
        return (beyond % step == 0) & (beyond >= 0) & (beyond // step < self.size[i])

    def position(self, i: int, point: Point) -> Ints:
        """The point's number in `face(i)`."""
        j, _ = others(i)
        return point[j] // self.step[i, j]

    def ends(self, i: int) -> list[Triple]:
        """The first and the last point of face i, which may be the same; none if it is empty."""
        return [self.at(i, 0), self.at(i, self.size[i] - 1)] if self.size[i] else []

    def union(self) -> list[Triple]:
        """The points of all three faces, each corner once."""
        return list(dict.fromkeys(self.at(i, r) for i in range(3) for r in range(self.size[i])))
