"""Implement the paper's Proposition 3.2 as a rule: any weights may combine three solutions that each contain a 0.

A covered solution then has infinitely many witnesses, so the rule yields one sample.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import numpy as np

from crossval.conjecture.boundary import Point, others
from crossval.conjecture.reasons import Reason, with_face_descriptions
from crossval.conjecture.rules.as_conjectured import AsConjectured
from crossval.conjecture.rules.rule import Rule, Witness, lowest_terms
from crossval.conjecture.smallest_cover import Needs
from solvers.instance import Instance, Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints

SEARCHED = 30
"""The largest number of boundary solutions for which the rule tries every triple of them.

The rule shows the user one triple for each solution, and prefers small weights (a small |a| + |b| + |c|). With more
boundary solutions, it compares only a few promising triples.
"""


def _area(s1: Point, s2: Point, s3: Point) -> Ints:
    """Return twice the signed area of the triangle s1, s2, s3 in the x-y plane. It is 0 if the points are collinear.

    The coordinate z can be ignored, because x and y determine it.
    """
    (x1, y1, _), (x2, y2, _), (x3, y3, _) = s1, s2, s3
    return (x2 - x1) * (y3 - y1) - (x3 - x1) * (y2 - y1)


class AnyWeights(Rule):
    """The rule that allows any weights. It gives exactly the solutions in the affine hull of the boundary solutions.

    >>> print(*AnyWeights(Instance(2, 3, 5, 10)).witnesses((1, 1, 1)))
    (1*(0, 0, 2) + 0*(5, 0, 0) + 1*(2, 2, 0))/2
    """

    name = "combine-affine"
    title = "Proposition 3.2"
    allows = "(a·s1 + b·s2 + c·s3)/(a + b + c), for three boundary solutions and any weights"
    is_sampled = True

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._ends = sorted({end for i in range(3) for end in self.boundary.ends(i)})
        """The end points of the three faces, which are the line segments of solutions with x = 0, y = 0 and z = 0.

        Every other boundary solution lies between two of these points, so they alone decide what the rule can give.
        """
        self._triangles_of_ends = [triple for triple in combinations(self._ends, 3) if _area(*triple)]
        self._spans_the_plane = bool(self._triangles_of_ends)
        # An area is below twice the square of a coordinate, and three areas are added.
        self._dtype = np.int64 if instance.n // min(instance.triple) < 2**30 else object

    def _reaches(self, t: Point) -> Ints:
        if self._spans_the_plane or len(self._ends) < 2:
            return self._spans_the_plane or (t[0] == 0) | (t[1] == 0) | (t[2] == 0)
        return _area(self._ends[0], self._ends[1], t) == 0

    def count(self, t: Triple) -> int:
        return int(self._reaches(t))

    def counts(self, points: Points) -> Ints:
        return np.zeros(len(points), np.int64) + self._reaches(tuple(points.astype(self._dtype, copy=False).T))

    @cached_property
    def _all_triangles(self) -> Ints:
        """All the triples of boundary solutions that are not collinear.

        The array has the shape (3 points, 3 coordinates, number of triples). Three collinear boundary solutions all
        have a zero in the same coordinate, so they cannot give a positive solution.
        """
        return self._as_array([triple for triple in combinations(self.boundary.union(), 3) if _area(*triple)])

    def _as_array(self, triangles: list[tuple[Triple, Triple, Triple]]) -> Ints:
        return np.ascontiguousarray(np.array(triangles, self._dtype).transpose(1, 2, 0))

    def _narrow_triangles(self, t: Triple) -> Ints:
        """Return a few triples of boundary solutions that give the solution `t` with small weights.

        The boundary solutions lie on the three sides of a triangle. To build a triple, take the first or last solution
        on one side. Draw the line from that point through `t`, and see where it crosses another side. The two
        neighbouring solutions nearest to the crossing complete the triple.
        """
        boundary, triangles = self.boundary, []
        for i in range(3):
            j, _ = others(i)
            for end in self._ends:
                if boundary.size[i] > 1 and end[i] > 0:
                    # Coordinate j of the place where the line from `end` through t meets face i, if it does.
                    meeting = (end[i] * t[j] - t[i] * end[j]) // (end[i] - t[i] or 1)
                    r = min(max(0, (meeting - boundary.least[i, j]) // boundary.step[i, j]), boundary.size[i] - 2)
                    triangles.append((boundary.at(i, r), boundary.at(i, r + 1), end))
        return self._as_array(triangles)

    @cached_property
    def _conjecture(self) -> Rule:
        return AsConjectured(self.instance, "union")

    def _inside(self, t: Triple) -> Witness:
        """Return one triple of boundary solutions, with weights, that gives the solution `t`.

        `t` must have no zero coordinate, and the caller must have checked that such a triple exists.
        """
        if not self._spans_the_plane:
            s1, s2 = self._ends
            axis = 0 if s1[0] != s2[0] else 1
            return Witness((s1, s2, s2), lowest_terms((s2[axis] - t[axis], t[axis] - s1[axis], 0)))
        if self.boundary.points <= SEARCHED:
            triangles = self._all_triangles
        elif conjectured := next(self._conjecture.folded(t), None):
            return conjectured
        else:
            triangles = self._narrow_triangles(t)
        # Cramer's rule: each weight is the area that t spans with the other two points.
        s1, s2, s3 = map(tuple, triangles)
        a, b, c = _area(t, s2, s3), _area(s1, t, s3), _area(s1, s2, t)
        best = np.argmin((abs(a) + abs(b) + abs(c)) // np.gcd(np.gcd(a, b), c))
        s1, s2, s3 = map(tuple, triangles[:, :, best].tolist())
        return Witness((s1, s2, s3), lowest_terms((int(a[best]), int(b[best]), int(c[best]))))

    def witnesses(self, t: Triple) -> Iterator[Witness]:
        if 0 in t:
            yield Witness((t, t, t), (1, 0, 0))
        elif self._reaches(t):
            yield self._inside(t)

    def reasons(self) -> list[Reason]:
        where = "consists of one point" if len(self._ends) == 1 else "lies on one line"
        return with_face_descriptions(self.boundary, [f"The boundary {where}, and so does its affine hull."])

    def needs(self, targets: list[Triple]) -> Needs:
        """Return the smallest sets of boundary solutions that are enough to give all the solutions in `targets`.

        Two points are enough if the line through them contains every target. Three points that are not collinear are
        always enough. The result has the form `[[set, set, ...]]`, or is `[]` if there are no targets.
        """
        if not targets:
            return []
        in_line = [point for point in self.boundary.union() if _area(targets[0], targets[-1], point) == 0]
        pairs = [pair for pair in combinations(in_line, 2) if not any(_area(*pair, t) for t in targets)]
        # All suitable pairs are returned. If there is none, one triangle is enough, since any other would do as well.
        return [list(map(frozenset, pairs or self._triangles_of_ends[:1]))]
