"""What the covering of the interior rests on: which face patterns, and which boundary solutions."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from crossval.conjecture.patterns import Pattern
from crossval.documents import PatternUse
from solvers.instance import Triple
from solvers.listing.arrays import Points

__all__ = ["indispensable", "pattern_use"]

CHUNK = 32_768


def _interior_chunks(points: Points, patterns: Sequence[Pattern]) -> Iterator[tuple[Any, Any]]:
    """Coordinate columns of interior solutions, with each pattern's run length for them."""
    for first in range(0, len(points), CHUNK):
        chunk = points[first : first + CHUNK].T
        columns = np.ascontiguousarray(chunk[:, (chunk > 0).all(axis=0)])
        yield columns, np.array([pattern.count(columns[pattern.axis]) for pattern in patterns], np.int64)


def pattern_use(points: Points, patterns: Sequence[Pattern]) -> list[PatternUse]:
    """For each pattern, how many interior solutions it covers, and how many no other pattern does."""
    covers, alone = np.zeros((2, len(patterns)), np.int64)
    for _, counts in _interior_chunks(points, patterns):
        used = counts > 0
        covers += used.sum(axis=1)
        alone += (used & (used.sum(axis=0) == 1)).sum(axis=1)
    return [
        {"faces": [face + 1 for face in pattern.faces], "covers": int(covers[k]), "alone": int(alone[k])}
        for k, pattern in enumerate(patterns)
    ]


def indispensable(points: Points, patterns: Sequence[Pattern]) -> list[Triple]:
    """The boundary solutions that stand in every witness of some interior solution.

    A point that is in three witnesses of a run is in all of them, so three of each run decide.
    """
    found: set[Triple] = set()
    for columns, counts in _interior_chunks(points, patterns):
        # Indexed by place in the first witness, coordinate and solution.
        suspects = np.zeros((3, 3, columns.shape[1]), points.dtype)
        alive = np.zeros((3, columns.shape[1]), bool)
        fresh = np.ones(columns.shape[1], bool)
        for pattern, count in zip(patterns, counts, strict=True):
            for r in range(3):
                rows = np.flatnonzero((count > r) & (fresh | alive.any(axis=0)))
                if not len(rows):
                    break
                witness = np.array(pattern.witness(tuple(columns[:, rows]), r), points.dtype)
                first = fresh[rows]
                suspects[:, :, rows[first]], alive[:, rows[first]] = witness[:, :, first], True
                fresh[rows] = False
                alive[:, rows] &= (suspects[:, None, :2, rows] == witness[None, :, :2]).all(axis=2).any(axis=1)
        found.update(map(tuple, suspects.transpose(0, 2, 1)[alive].tolist()))
    return sorted(found)
