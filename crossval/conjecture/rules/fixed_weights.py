"""Implement the rule that combines three boundary solutions as (a·s1 + b·s2 + c·s3)/(a + b + c) with given weights."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

import numpy as np

from crossval.conjecture import dependence
from crossval.conjecture.boundary import READINGS
from crossval.conjecture.reasons import Reason, with_face_descriptions
from crossval.conjecture.rules.as_conjectured import AsConjectured
from crossval.conjecture.rules.placings import AcrossFaces, Progression, WithinFace, placing
from crossval.conjecture.rules.rule import CONJECTURED, Rule, Witness, fold
from crossval.limits import MAX_SEARCHED_RUNS
from solvers.instance import Instance, Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints


class FixedWeights(Rule):
    """The rule that gives the solutions (a·s1 + b·s2 + c·s3)/(a + b + c), for each (a, b, c) in the list `weights`.

    The points s1, s2 and s3 are solutions with a zero coordinate. In the union reading, the zeros may be anywhere. In
    the strict reading ("faces"), s1 has x = 0, s2 has y = 0, and s3 has z = 0.

    The entries of `weights` must be distinct, and each must have gcd 1 and a positive sum.

    >>> print(next(FixedWeights(Instance(2, 3, 5, 10), "union", [(1, 3, -2)]).witnesses((1, 1, 1))))
    (1*(0, 0, 2) + 3*(2, 2, 0) - 2*(2, 2, 0))/2
    """

    name = "weights"
    chunk = 8192
    """The largest number of solutions that a caller passes to the method `counts` in one call.

    This rule's `counts` creates many temporary arrays. Larger arrays would get freshly mapped memory each time, and
    page faults would then dominate the running time.
    """

    def __init__(self, instance: Instance, reading: str, weights: Sequence[Triple]) -> None:
        super().__init__(instance)
        self.reading = reading
        self.weights = tuple(weights)
        listed = " or ".join(map(str, weights))
        self.title = f"weights {listed}, {READINGS[reading]} reading"
        self.allows = f"(a·s1 + b·s2 + c·s3)/(a + b + c), for three boundary solutions and (a, b, c) = {listed}"
        faces = [Progression.of_face(self.boundary, i) for i in range(3)]
        pools = [[face] for face in faces]
        if reading == "union":
            pools = [[face.without_earlier_faces() for face in faces]] * 3
        self._pools = [[part for part in pool if part.size] for pool in pools]
        """Three lists, which give the boundary solutions that are allowed as s1, as s2 and as s3.

        Each list consists of disjoint arithmetic progressions, with at most one for each face.
        """
        self._placings = [placing(each, pools, instance) for each in weights for pools in product(*self._pools)]

    @cached_property
    def _placings_to_show(self) -> list[AcrossFaces | WithinFace]:
        """The searches that find, for a given solution, the triples (s1, s2, s3) that are shown to the user.

        A point with the weight 0 does not affect the sum, so these searches try only one value for it. They are
        otherwise the same as the searches in `_placings`, which are used for counting.
        """
        # There is one search for each choice of the weights and of the zero coordinates of s1, s2 and s3.
        placings = []
        for weights in self.weights:
            pools = []
            for weight, pool in zip(weights, self._pools, strict=True):
                pools.append(pool if weight else [part._replace(size=1) for part in pool[:1]])
            placings += [placing(weights, choice, self.instance) for choice in product(*pools)]
        return placings

    def witnesses(self, t: Triple) -> Iterator[Witness]:
        for each in self._placings:
            for run in each.runs(t):
                yield from (Witness(points, each.weights) for points in run)

    def _without_trivial_runs(self, t: Triple) -> Iterator[Witness]:
        """Yield the weighted triples that give `t`, but skip most of the trivial ones, such as t − s + s.

        If the search for triples would take very long, it stops early and records `t` in the set `self.cut_short`.
        """
        for each in self._placings_to_show:
            for searched, run in enumerate(each.runs(t)):
                if searched == MAX_SEARCHED_RUNS:
                    self.cut_short.add(t)
                    break
                for number, points in enumerate(run):
                    witness = Witness(points, each.weights)
                    if 0 not in t or not witness.is_trivial:
                        yield witness
                        yield from (Witness(later, each.weights) for later in run)
                    # A run is an arithmetic progression of triples, and can be very long. Either all its triples are
                    # trivial or at most three are, so four trivial triples are enough to skip it.
                    elif number == 3:
                        break

    def folded(self, t: Triple) -> Iterator[Witness]:
        return fold(t, self._without_trivial_runs(t))

    def count(self, t: Triple) -> int:
        return sum(each.count(t) for each in self._placings)

    def counts(self, points: Points) -> Ints:
        counts = np.zeros(len(points), np.int64)
        for each in self._placings:
            if isinstance(each, AcrossFaces):
                counts += each.length(tuple(points.T))
            else:
                rows = np.flatnonzero(points[:, each.face] == 0)
                counts[rows] += np.array([each.count((x, y, z)) for x, y, z in points[rows].tolist()], np.int64)
        return counts

    def reasons(self) -> list[Reason]:
        source = "three of these points" if self.reading == "union" else "points of faces 1, 2 and 3 in that order"
        return with_face_descriptions(self.boundary, [f"With these weights, no {source} give the solution."])

    def indispensable(self, points: Points) -> list[Triple]:
        across = [each for each in self._placings if isinstance(each, AcrossFaces)]
        return dependence.indispensable(points, across)


def with_weights(instance: Instance, reading: str, weights: Sequence[Triple]) -> Rule:
    """Return the rule that combines three solutions s1, s2 and s3, each with a zero coordinate, using `weights`.

    `reading` says whether the zeros may be anywhere ("union"), or must be the x of s1, the y of s2 and the z of s3
    ("faces"). If the only weights are (1, −1, 1), the result is the conjecture's rule, which has faster formulas.
    """
    if tuple(weights) == (CONJECTURED,):
        return AsConjectured(instance, reading)
    return FixedWeights(instance, reading, weights)
