"""Let found solutions be used again as s1, s2 or s3: how many rounds does it take, and what is left?"""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from solvers.instance import Triple
from solvers.listing.line import Line


class Reuse(NamedTuple):
    gains: list[int]
    """How many solutions each round after the first adds."""
    never_reached: list[Triple]


def _short_basis(coefficients: Triple) -> tuple[Triple, Triple]:
    """A basis of the differences of solutions, reduced (after Lagrange) where the triangle is equilateral."""
    p, q, l = (value // gcd(*coefficients) for value in coefficients)
    line = Line.of(p, q)
    u = line.du, -line.dv, 0  # the step along the face z = 0
    # The second vector raises z by the least amount that x and y can make up for.
    z = line.g
    x = line.least(-l * z)
    v = x, (-l * z - p * x) // q, z

    def dot(a: Triple, b: Triple) -> int:
        return p * p * a[0] * b[0] + q * q * a[1] * b[1] + l * l * a[2] * b[2]

    while True:
        times = (2 * dot(u, v) + dot(u, u)) // (2 * dot(u, u))  # dot(u, v) / dot(u, u), rounded
        v = v[0] - times * u[0], v[1] - times * u[1], v[2] - times * u[2]
        if dot(v, v) >= dot(u, u):
            return u, v
        u, v = v, u


def _keys(coefficients: Triple, points: Sequence[Triple]) -> list[int]:
    """Small integers such that a + c = b + t holds for four points just when it does for their keys.

    A point's two coordinates in the short basis are its row and column in a grid, and its key numbers that cell.
    """
    (_, u_y, u_z), (_, v_y, v_z) = _short_basis(coefficients)
    area = u_y * v_z - u_z * v_y
    _, y0, z0 = points[0]
    rows = [((y - y0) * v_z - (z - z0) * v_y) // area for _, y, z in points]
    columns = [((z - z0) * u_y - (y - y0) * u_z) // area for _, y, z in points]
    top, left = min(rows), min(columns)
    row_length = 2 * (max(columns) - left) + 1  # so that the sum of two columns never runs into the next row
    return [(row - top) * row_length + column - left for row, column in zip(rows, columns, strict=True)]


def reuse(coefficients: Triple, points: Sequence[Triple], covered: Sequence[bool]) -> Reuse:
    """Go on from the solutions that are `covered` in round 1, until a round adds nothing.

    Sets of keys are bit masks, so that adding a key to every member of a set is one shift.
    """
    new = []
    waiting = {}
    for key, point, is_covered in zip(_keys(coefficients, points), points, covered, strict=True):
        if is_covered:
            new.append(key)
        else:
            waiting[key] = point
    found = 0
    sums = 0  # every s1 + s3 of two found solutions
    gains = []
    while waiting:
        for key in new:
            found |= 1 << key
        for key in new:
            sums |= found << key
        # t is reached if s1 + s3 − t is a found solution s2.
        new = [key for key in waiting if (sums >> key) & found]
        if not new:
            break
        gains.append(len(new))
        for key in new:
            del waiting[key]
    return Reuse(gains, never_reached=list(waiting.values()))
