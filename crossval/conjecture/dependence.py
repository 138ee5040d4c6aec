"""Find which faces and which boundary solutions are needed to cover the interior solutions."""

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from crossval.conjecture.boundary import Point, ThreePoints
from crossval.conjecture.patterns import Pattern
from crossval.documents import PatternUse
from solvers.instance import Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints

CHUNK = 32_768
DECIDING_WITNESSES = 4
"""The number of witnesses of one run that must be examined to find the points that occur in all of them.

A run is a sequence of triples along which each of s1, s2 and s3 either stays fixed or never repeats. A point that
occurs in four triples of a run takes the same place in two of them. It is therefore fixed, and occurs in all.
"""


class Run(Protocol):
    """A sequence of witnesses (s1, s2, s3) of a solution `t`, along which each point stays fixed or never repeats.

    The coordinates of `t` may be arrays, to handle many solutions at once.
    """

    def length(self, t: Point) -> Ints: ...

    def witness(self, t: Point, r: int) -> ThreePoints: ...


def _interior_chunks(points: Points) -> Iterator[Ints]:
    """Yield the solutions in `points` that have no zero coordinate, in chunks of limited size.

    Each chunk is an array with one row for each of x, y and z.
    """
    for first in range(0, len(points), CHUNK):
        coordinates = points[first : first + CHUNK].T
        is_interior = (coordinates > 0).all(axis=0)
        yield np.ascontiguousarray(coordinates[:, is_interior])


def pattern_use(points: Points, patterns: Sequence[Pattern]) -> list[PatternUse]:
    """Count the interior solutions that each pattern covers, and those that no other pattern covers.

    A pattern says in which faces s1, s2 and s3 lie. `points` are all the solutions of the instance.
    """
    covers = np.zeros(len(patterns), np.int64)
    alone = np.zeros(len(patterns), np.int64)
    for chunk in _interior_chunks(points):
        used = np.array([pattern.length(tuple(chunk)) > 0 for pattern in patterns], bool)
        has_one_pattern = np.count_nonzero(used, axis=0) == 1
        covers += np.count_nonzero(used, axis=1)
        alone += np.count_nonzero(used & has_one_pattern, axis=1)
    return [
        {"faces": [face + 1 for face in pattern.faces], "covers": int(covers[row]), "alone": int(alone[row])}
        for row, pattern in enumerate(patterns)
    ]


def _is_among(suspects: Ints, witnesses: Ints) -> Ints:
    """Return, for each solution, whether each of its three `suspects` is one of the three points of its witness.

    Both arguments are arrays of points, indexed by (point, coordinate, solution). The result is indexed by (suspect,
    solution). Only x and y are compared, because they determine z.
    """
    same_coordinates = suspects[:, np.newaxis, :2] == witnesses[np.newaxis, :, :2]
    same_point = same_coordinates.all(axis=2)
    return same_point.any(axis=1)


def _indispensable_to(chunk: Ints, patterns: Sequence[Run]) -> Iterator[Triple]:
    """Return the points that occur in every witness of some solution in `chunk`. A point may be returned repeatedly.

    The three points of a solution's first witness are the candidates, called suspects. Each later witness eliminates
    the suspects that it does not contain. A rule can have thousands of `patterns`, so only one pattern's counts are in
    memory at a time.
    """
    size = chunk.shape[1]
    dtype = chunk.dtype
    suspects = np.zeros((3, 3, size), dtype)  # by point, coordinate and solution
    still_suspect = np.zeros((3, size), bool)
    awaits_witness = np.ones(size, bool)
    for pattern in patterns:
        undecided = np.flatnonzero(awaits_witness | still_suspect.any(axis=0))
        count = pattern.length(tuple(chunk.take(undecided, axis=1)))
        for r in range(DECIDING_WITNESSES):
            is_open = awaits_witness | still_suspect.any(axis=0)
            chosen = undecided[(count > r) & is_open[undecided]]
            if len(chosen) == 0:
                break
            witnesses = np.array(pattern.witness(tuple(chunk[:, chosen]), r), dtype)
            is_first = awaits_witness[chosen]
            suspects[:, :, chosen[is_first]] = witnesses[:, :, is_first]
            still_suspect[:, chosen[is_first]] = True
            awaits_witness[chosen] = False
            still_suspect[:, chosen] &= _is_among(suspects[:, :, chosen], witnesses)
    by_point_and_solution = suspects.transpose(0, 2, 1)
    return map(tuple, by_point_and_solution[still_suspect].tolist())


def indispensable(points: Points, patterns: Sequence[Run]) -> list[Triple]:
    """Return the boundary solutions that occur in every witness of some interior solution among `points`."""
    return sorted({point for chunk in _interior_chunks(points) for point in _indispensable_to(chunk, patterns)})
