"""Find which points s1, s2 and s3 are needed to give the interior solutions, which have no zero coordinate."""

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
"""The number of triples (s1, s2, s3) that must be examined to decide whether a whole sequence of triples uses a point.

Along such a sequence, each of s1, s2 and s3 either stays constant or never repeats. A point that occurs in four triples
fills one of those three slots twice. That slot is then constant, so the point occurs in every triple.
"""


class Run(Protocol):
    """The interface of a sequence of triples (s1, s2, s3) that all give the same solution `t`.

    `length(t)` is the number of triples, and `witness(t, r)` is the triple with index r. Along the sequence, each of
    s1, s2 and s3 either is constant or never repeats. The coordinates of `t` may be arrays, to handle many solutions at
    once.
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
    """For each of the `patterns`, count the interior solutions that it gives, and those that only it gives.

    A pattern says which coordinate is zero in each of s1, s2 and s3. An example is "s1 has x = 0, s2 has y = 0, s3 has
    z = 0". `points` are all the solutions of the equation.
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
    """Test which points of one triple also occur in another triple, for many pairs of triples at once.

    Both arguments have the shape (3 points, 3 coordinates, number of pairs). Entry [i, k] of the result says whether
    the point `suspects[i, :, k]` is one of the three points `witnesses[:, :, k]`. Only x and y are compared, because
    they determine z.
    """
    same_coordinates = suspects[:, np.newaxis, :2] == witnesses[np.newaxis, :, :2]
    same_point = same_coordinates.all(axis=2)
    return same_point.any(axis=1)


def _indispensable_to(chunk: Ints, patterns: Sequence[Run]) -> Iterator[Triple]:
    """Return each point that some solution in `chunk` cannot do without. A point may be returned repeatedly.

    For example, if a solution equals A − B + C and A − D + E and nothing else, then A is returned. `patterns` supply
    these triples.
    """
    # For each solution, the suspects start as the three points of its first triple. A suspect is dropped when a later
    # triple lacks it.
    size = chunk.shape[1]
    dtype = chunk.dtype
    suspects = np.zeros((3, 3, size), dtype)  # by point, coordinate and solution
    still_suspect = np.zeros((3, size), bool)
    awaits_witness = np.ones(size, bool)
    # There can be thousands of patterns, so they are processed one at a time.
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
    """Return each point that some interior solution in `points` cannot do without.

    A solution cannot do without a point if every triple that gives the solution contains that point. `patterns` supply
    the triples.
    """
    return sorted({point for chunk in _interior_chunks(points) for point in _indispensable_to(chunk, patterns)})
