"""The three faces as arithmetic progressions. Faces and coordinates are numbered from 0 in the code."""

from collections.abc import Iterator
from itertools import permutations

from solvers.instance import InputError, Instance, Triple
from solvers.listing.line import Ints, Line

__all__ = ["READINGS", "Boundary", "Point", "checked_reading", "others"]

READINGS = ("union", "faces")
Point = tuple[Ints, Ints, Ints]
"""One point, or the three coordinate arrays of many."""


def checked_reading(reading: str) -> str:
    if reading not in READINGS:
        raise InputError(f"the reading is union or faces, not {reading!r}")
    return reading


def others(i: int) -> tuple[int, int]:
    return ((1, 2), (0, 2), (0, 1))[i]


class Boundary:
    """Along face i, coordinate j takes the `size[i]` values `least[i, j] + r·step[i, j]`.

    >>> boundary = Boundary(Instance(5, 7, 11, 71))
    >>> boundary.size, list(boundary.face(2))
    ([1, 2, 2], [(3, 8, 0), (10, 3, 0)])
    """

    def __init__(self, instance: Instance) -> None:
        self.c, self.n = c, n = instance.coefficients, instance.n
        self.size = [0, 0, 0]
        self.least: dict[tuple[int, int], int] = {}
        self.step: dict[tuple[int, int], int] = {}
        for i, j, k in permutations(range(3)):
            line = Line.of(c[j], c[k])
            self.size[i], self.least[i, j], self.step[i, j] = line.size(n), line.least(n), line.du
        self.corner = [n % value == 0 for value in c]
        """Whether there is a solution on each axis. It lies in both of the other faces."""
        self.points = sum(self.size) - sum(self.corner) if n else 1

    def point(self, i: int, j: int, value: Ints) -> Point:
        """The point of face i whose coordinate j is `value`."""
        k = 3 - i - j
        t = [0 * value] * 3
        t[j], t[k] = value, (self.n - self.c[j] * value) // self.c[k]
        return t[0], t[1], t[2]

    def at(self, i: int, j: int, r: Ints) -> Point:
        """Point number r of face i, in the order of coordinate j."""
        return self.point(i, j, self.least[i, j] + r * self.step[i, j])

    def position(self, i: int, t: Point) -> Ints:
        """The number of t in `face(i)`."""
        j = others(i)[0]
        return t[j] // self.step[i, j]

    def face(self, i: int) -> Iterator[Triple]:
        return (self.at(i, others(i)[0], r) for r in range(self.size[i]))
