"""The three faces of the paper's section 3: the sets Ŝ1, Ŝ2 and Ŝ3 of solutions with x = 0, y = 0 and z = 0."""

from bisect import bisect_left
from collections.abc import Iterable

from solvers.instance import Instance, Triple
from solvers.interface import require
from solvers.paper.two_variables import number_of_solutions, solutions

MAX_POINTS = 250
FACE_RANGE = f"at most {MAX_POINTS} points in the three faces"


def sizes(instance: Instance) -> list[int]:
    """Return the number of solutions in each of the three faces, without listing the solutions."""
    p, q, l, n = instance
    return [number_of_solutions(q, l, n), number_of_solutions(p, l, n), number_of_solutions(p, q, n)]


def faces(instance: Instance, most: int = MAX_POINTS) -> tuple[list[Triple], list[Triple], list[Triple]]:
    """Return the three faces as lists: the solutions with x = 0, those with y = 0, and those with z = 0.

    Raise `OutOfRange` if the three lists together would have more than `most` points. The coefficients p, q and l may
    have a common factor.

    >>> faces(Instance(5, 7, 11, 71))
    ([(0, 7, 2)], [(1, 0, 6), (12, 0, 1)], [(3, 8, 0), (10, 3, 0)])
    """
    require(sum(sizes(instance)) <= most, f"more than {most:,} points in the faces")
    p, q, l, n = instance
    s1 = [(0, y, z) for y, z in solutions(q, l, n)]
    s2 = [(x, 0, z) for x, z in solutions(p, l, n)]
    s3 = [(x, y, 0) for x, y in solutions(p, q, n)]
    return s1, s2, s3


def combine(first: Iterable[Triple], second: Iterable[Triple], third: Iterable[Triple]) -> set[Triple]:
    """Return the points s1 − s2 + s3 that have no negative coordinate.

    The point s1 ranges over `first`, s2 over `second`, and s3 over `third`.
    """
    sums = sorted({(x1 + x3, y1 + y3, z1 + z3) for x1, y1, z1 in first for x3, y3, z3 in third})
    found: set[Triple] = set()
    for x2, y2, z2 in second:
        with_enough_x = sums[bisect_left(sums, (x2,)) :]
        found.update([(x - x2, y - y2, z - z2) for x, y, z in with_enough_x if y >= y2 and z >= z2])
    return found
