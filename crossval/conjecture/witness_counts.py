"""Count the witnesses of a solution t by formulas. A witness is a triple of boundary solutions with s1 − s2 + s3 = t.

Section 3 of docs/mathematics.md derives the formulas. Most witnesses come in mirror pairs, (s1, s2, s3) and
(s3, s2, s1), so the formulas count pairs and double the result.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from crossval.conjecture.boundary import Boundary, Point, others, third
from crossval.conjecture.patterns import Slide, Split, only_where
from solvers.instance import Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints


def _within_face(size: int, position: Ints) -> Ints:
    """Return the number of triples (u, v, w) in `range(size)` with u − v + w = `position`."""
    after = size - 1 - position
    return size * size - position * (position + 1) // 2 - after * (after + 1) // 2


def _tabulated(function: Callable[[Ints], Ints], values: Ints) -> Ints:
    """Return `function(values)`, using a lookup table if the range of the values is shorter than the array."""
    low, high = values.min(), values.max()
    if values.dtype == object or high - low >= len(values):
        return function(values)
    table = function(np.arange(low, high + 1))
    return table[values - low]


class WitnessCounts:
    """Counts the witnesses of the solutions of one instance, as ordered triples.

    The counts include trivial witnesses such as t − s + s = t.

    >>> from solvers.instance import Instance
    >>> counts = WitnessCounts(Boundary(Instance(2, 3, 5, 10)), "union")
    >>> counts.of((1, 1, 1)), counts.of((5, 0, 0))
    (0, 5)
    """

    def __init__(self, boundary: Boundary, reading: str) -> None:
        self.boundary = boundary
        self.reading = reading
        self.splits = [Split(boundary, m) for m in range(3)]
        self.slides = {(i, j): Slide(boundary, i, j) for j in range(3) for i in others(j)}

    def _is_whole_steps(self, face: int, axis: int, value: Ints) -> Ints:
        """Return whether `value` is a multiple of the spacing of coordinate `axis` among the points of `face`.

        For example, the solutions of 5x + 7y + 11z = 71 with z = 0 have x = 3 and x = 10. The spacing of x on that face
        is 7.
        """
        return value % self.boundary.step[face, axis] == 0

    def _interior_pairs(self, m: int, value: Ints) -> Ints:
        """Return one term of the formula for the number of witnesses of a solution with no zero coordinate.

        The solution (x, y, z) has 2·(f(0, x) + f(1, y) + f(2, z)) witnesses, where f(m, value) is this method. The
        factor 2 is there because f counts (s1, s2, s3) and (s3, s2, s1) as one pair.
        """
        corners = self.boundary.corners
        pairs = self.splits[m].count(value)
        for face in others(m):
            pairs = pairs + self.slides[face, m].count(value)
            # A triple that contains a corner fits two patterns. If the corner is s1, they are a split and this slide.
            counted_twice = corners[m]
            # If the corner is s2, they are this slide and the opposite slide. Only one of the two subtracts the triple.
            if face == (m + 1) % 3:
                counted_twice += corners[third(face, m)]
            if counted_twice:
                pairs = pairs - only_where(self._is_whole_steps(face, m, value), counted_twice)
        return pairs

    def _on_face(self, i: int, t: Point) -> Ints:
        """Return the number of witnesses of a solution `t` whose only zero coordinate is coordinate `i`."""
        boundary = self.boundary
        j, k = others(i)
        pairs = boundary.points - boundary.size[i]  # s1 = t, and s2 = s3 is any point off the face
        for face, m in ((j, k), (k, j)):
            pairs = pairs + self.splits[m].count(t[m]) + self.slides[face, m].count(t[m])
            pairs = pairs - only_where(self._is_whole_steps(face, m, t[m]), boundary.corners[m])
        if boundary.corners[i]:
            # The corner on axis i is in one trivial triple of each split. It may also be s2 of a triple in both slides.
            pairs = pairs - 2 - only_where(self._is_whole_steps(j, k, t[k]), 1)
        return _within_face(boundary.size[i], boundary.position(i, t)) + 2 * pairs

    def _on_corner(self, k: int, value: int) -> Ints:
        """Return the number of witnesses of the solution whose coordinate `k` is `value` and whose other two are 0."""
        boundary = self.boundary
        i, j = others(k)
        within_faces = _within_face(boundary.size[i], 0) + _within_face(boundary.size[j], 0) - 1  # (t, t, t) is in both
        other_corners = boundary.corners[i] + boundary.corners[j]
        pairs = boundary.size[k] + self.splits[k].count(value) - 2 * other_corners
        return within_faces + 2 * pairs

    def of(self, t: Triple) -> int:
        """Return the number of witnesses of the solution `t`."""
        if self.reading == "faces":
            return int(self.splits[1].count(t[1]))
        zeros = t.count(0)
        if zeros == 0:
            return int(2 * sum(self._interior_pairs(m, t[m]) for m in range(3)))
        if zeros == 1:
            return int(self._on_face(t.index(0), t))
        if zeros == 2:
            return int(self._on_corner(t.index(max(t)), max(t)))
        return 1  # n = 0

    def of_all(self, points: Points) -> Ints:
        """Return the number of witnesses of each solution in the array `points`.

        The formula for interior solutions is applied to every row first. The rows with a zero coordinate are then
        corrected.
        """
        columns = np.ascontiguousarray(points.T)
        if self.reading == "faces":
            return _tabulated(self.splits[1].count, columns[1])
        counts: Ints = 2 * sum(_tabulated(partial(self._interior_pairs, m), columns[m]) for m in range(3))
        is_zero = columns == 0
        for i in range(3):
            rows = np.flatnonzero(is_zero[i])
            if len(rows):
                counts[rows] = self._on_face(i, tuple(columns[:, rows]))
        no_x, no_y, no_z = is_zero
        for row in np.flatnonzero((no_x & no_y) | (no_x & no_z) | (no_y & no_z)):
            counts[row] = self.of(tuple(points[row].tolist()))
        return counts
