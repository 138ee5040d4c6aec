"""Let found solutions be used again as s1, s2 or s3: how many rounds does it take, and what is left?"""

from collections.abc import Sequence
from math import gcd

from solvers.instance import Triple
from solvers.listing.line import Line

__all__ = ["reuse"]


def _short_basis(c: Triple) -> tuple[Triple, Triple]:
    """A basis of the differences of solutions, reduced (after Lagrange) where the triangle is equilateral."""
    p, q, l = (value // gcd(*c) for value in c)
    line = Line.of(p, q)
    x = line.least(-l * line.g)
    u, v = (line.du, -line.dv, 0), (x, (-l * line.g - p * x) // q, line.g)

    def dot(a: Triple, b: Triple) -> int:
        return p * p * a[0] * b[0] + q * q * a[1] * b[1] + l * l * a[2] * b[2]

    while True:
        times = (2 * dot(u, v) + dot(u, u)) // (2 * dot(u, u))
        v = v[0] - times * u[0], v[1] - times * u[1], v[2] - times * u[2]
        if dot(v, v) >= dot(u, u):
            return u, v
        u, v = v, u


def _keys(c: Triple, points: Sequence[Triple]) -> list[int]:
    """Small integers such that a + c = b + t holds for four points just when it does for their keys."""
    u, v = _short_basis(c)
    area = u[1] * v[2] - u[2] * v[1]
    _, y0, z0 = points[0]
    rows = [((y - y0) * v[2] - (z - z0) * v[1]) // area for _, y, z in points]
    columns = [((z - z0) * u[1] - (y - y0) * u[2]) // area for _, y, z in points]
    top, left = min(rows), min(columns)
    stride = 2 * (max(columns) - left) + 1
    return [(row - top) * stride + column - left for row, column in zip(rows, columns, strict=True)]


def reuse(c: Triple, points: Sequence[Triple], covered: Sequence[bool]) -> tuple[list[int], list[Triple]]:
    """From the solutions `covered` in round 1: how many each later round adds, and those never reached.

    Sets of keys are bit masks, so that adding a key to every member of a set is one shift.
    """
    keys = _keys(c, points)
    new = [key for key, has in zip(keys, covered, strict=True) if has]
    waiting = {key: t for key, t, has in zip(keys, points, covered, strict=True) if not has}
    found = sums = 0
    gains = []
    while waiting:
        for key in new:
            found |= 1 << key
        for key in new:
            sums |= found << key
        new = [key for key in waiting if (sums >> key) & found]
        if not new:
            break
        gains.append(len(new))
        for key in new:
            del waiting[key]
    return gains, list(waiting.values())
