"""Exact witness counts in closed form, for interior, face and corner solutions."""

from functools import partial
from typing import TYPE_CHECKING, Any

from crossval.conjecture.boundary import Boundary, Point, others
from crossval.conjecture.patterns import Slide, Split
from solvers.instance import Triple
from solvers.listing.line import Ints

if TYPE_CHECKING:
    from solvers.listing.arrays import Points

__all__ = ["WitnessCounts"]


def _within_face(size: int, position: Ints) -> Ints:
    """The number of u − v + w = position with u, v, w in range(size)."""
    after = size - 1 - position
    return size * size - position * (position + 1) // 2 - after * (after + 1) // 2


class WitnessCounts:
    """Ordered triples are counted, the trivial ones too.

    >>> from solvers.instance import Instance
    >>> counts = WitnessCounts(Boundary(Instance(2, 3, 5, 10)), "union")
    >>> counts.of((1, 1, 1)), counts.of((5, 0, 0))
    (0, 5)
    """

    def __init__(self, boundary: Boundary, reading: str) -> None:
        self.boundary, self.reading = boundary, reading
        self.splits = [Split(boundary, m) for m in range(3)]
        self.slides = {(i, j): Slide(boundary, i, j) for j in range(3) for i in others(j)}

    def _share(self, m: int, value: Ints) -> Ints:
        """What coordinate m adds to half the count of an interior solution."""
        b = self.boundary
        total = self.splits[m].count(value)
        for i in others(m):
            total = total + self.slides[i, m].count(value)
            # A triple with a corner in it fits two patterns: take one off.
            twice = b.corner[m] + (b.corner[3 - i - m] and i == (m + 1) % 3)
            if twice:
                total = total - twice * (value % b.step[i, m] == 0)
        return total

    def _on_face(self, i: int, t: Point) -> Ints:
        """For solutions of face i that are not corners."""
        b = self.boundary
        j, k = others(i)
        half = b.points - b.size[i] - b.corner[i] * (2 + (t[k] % b.step[j, k] == 0))
        for face, m in ((j, k), (k, j)):
            half = half + self.splits[m].count(t[m]) + self.slides[face, m].count(t[m])
            half = half - b.corner[m] * (t[m] % b.step[face, m] == 0)
        return _within_face(b.size[i], b.position(i, t)) + 2 * half

    def _on_corner(self, k: int, value: int) -> Ints:
        b = self.boundary
        i, j = others(k)
        half = b.size[k] + self.splits[k].count(value) - 2 * (b.corner[i] + b.corner[j])
        return _within_face(b.size[i], 0) + _within_face(b.size[j], 0) - 1 + 2 * half

    def of(self, t: Triple) -> int:
        """The count for one solution."""
        if self.reading == "faces":
            return int(self.splits[1].count(t[1]))
        zeros = t.count(0)
        if zeros == 0:
            return int(2 * sum(self._share(m, t[m]) for m in range(3)))
        if zeros == 1:
            return int(self._on_face(t.index(0), t))
        return int(self._on_corner(t.index(max(t)), max(t))) if zeros == 2 else 1

    def of_all(self, points: "Points") -> Any:
        """The counts for an array of solutions."""
        import numpy as np

        def tabulated(function: Any, values: Any) -> Any:
            """A coordinate often takes far fewer values than there are solutions."""
            low, high = values.min(), values.max()
            if points.dtype == object or high - low >= len(values):
                return function(values)
            return function(np.arange(low, high + 1))[values - low]

        columns = np.ascontiguousarray(points.T)
        if self.reading == "faces":
            return tabulated(self.splits[1].count, columns[1])
        counts: Any = 2 * sum(tabulated(partial(self._share, m), columns[m]) for m in range(3))
        zero = columns == 0
        for i in range(3):
            if len(rows := np.flatnonzero(zero[i])):
                counts[rows] = self._on_face(i, tuple(columns[:, rows]))
        for row in np.flatnonzero((zero[0] & zero[1]) | (zero[2] & (zero[0] | zero[1]))):
            counts[row] = self.of(tuple(points[row].tolist()))
        return counts
