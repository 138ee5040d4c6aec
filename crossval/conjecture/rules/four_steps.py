"""Implement the paper's Steps 1 to 4 as a rule: s1 − s2 + s3, where s1 is the one point that Step 1 selects.

The points s2 and s3 range over one face each, and only results with three positive coordinates are kept.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crossval.conjecture.boundary import Boundary, Point
from crossval.conjecture.patterns import combined
from crossval.conjecture.reasons import AXES, ByCoordinate, Reason, with_face_descriptions
from crossval.conjecture.rules.rule import Rule, Witness
from solvers.instance import Instance, Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints
from solvers.paper.four_step import least, orders

_ORDERS = (
    "The steps take the faces in three orders, which may coincide: by size; by ascending coefficients; and the "
    "smallest face followed by the faces of the two larger coefficients."
)
_NO_ORDER = "Each of the three orders in which the steps take the faces includes an empty face."


class _Pass(NamedTuple):
    """One execution of the paper's Steps 1 to 4, which forms s1 − s2 + s3 for the fixed point `s1`.

    The fields `subtracted` and `added` say which coordinate is zero in s2 and in s3: 0 for x, 1 for y, or 2 for z. One
    execution gives each positive solution at most once.
    """

    boundary: Boundary
    s1: Triple
    subtracted: int
    added: int

    @property
    def is_split(self) -> bool:
        return self.s1[self.subtracted] > 0 and self.s1[self.added] > 0

    @property
    def axis(self) -> int:
        return self.subtracted if self.is_split else self.added

    def _needed(self, value: Ints) -> tuple[int, int, Ints]:
        """Describe the boundary solution that must exist for s1 − s2 + s3 to give a positive solution t.

        `value` is `t[self.axis]`, the only coordinate of t that matters. For example, the result (2, 1, 4) asks for a
        solution with z = 0 and y = 4. It reads as "coordinate 2 is zero, and coordinate 1 equals 4".
        """
        # The needed point is s3. For example, let s1 = (0, 1, 4), let s2 have y = 0, and let s3 have z = 0.
        # To give y = 5, the steps need an s3 with y = 5 − 1 = 4.
        if self.is_split:
            return self.added, self.axis, value - self.s1[self.axis]
        # Here s1 is zero in the same coordinate as s2 or s3 must be, and the needed point is s2.
        return self.subtracted, self.axis, self.s1[self.axis] - value

    def gives(self, t: Point) -> Ints:
        return self.boundary.takes(*self._needed(t[self.axis]))

    def s2(self, t: Point) -> Point:
        point = self.boundary.point(*self._needed(t[self.axis]))
        return combined(self.s1, t, point) if self.is_split else point

    def why_not(self, value: int) -> str:
        face, axis, needed = self._needed(value)
        sum_ = f"{self.s1} - (a point of face {self.subtracted + 1}) + (a point of face {self.added + 1})"
        return f"For {sum_}, face {face + 1} would need a point with {AXES[axis]} = {needed}; it has none."


class FourSteps(Rule):
    """The rule whose witnesses are the triples (s1, s2, s3) that the paper's Steps 1 to 4 combine.

    >>> print(*FourSteps(Instance(1, 2, 3, 14)).witnesses((1, 5, 1)))
    (0, 1, 4) - (5, 0, 3) + (6, 4, 0)
    """

    name = "four-step"
    title = "Steps 1 to 4"
    allows = "s1 − s2 + s3, for Step 1's point s1 and points of the faces of Steps 2 and 3, with a positive result"

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        passes = []
        for start, subtracted, added in orders(instance.triple, self.boundary.size):
            # The sum of the coordinates changes linearly along a face, so the point with the least sum is at an end.
            passes.append(_Pass(self.boundary, least(self.boundary.ends(start)), subtracted, added))
        self._passes = list(dict.fromkeys(passes))

    def witnesses(self, t: Triple) -> Iterator[Witness]:
        if 0 not in t:
            for s1, s2 in dict.fromkeys((each.s1, each.s2(t)) for each in self._passes if each.gives(t)):
                yield Witness((s1, s2, combined(t, s1, s2)))

    def counts(self, points: Points) -> Ints:
        t = tuple(points.T)
        is_interior = (points > 0).all(axis=1)
        counts = np.zeros(len(points), np.int64)
        for number, each in enumerate(self._passes):
            is_new = is_interior & each.gives(t)
            for earlier in self._passes[:number]:
                if earlier.s1 == each.s1:  # a corner lies in two faces, so two passes can use the same triple
                    is_new &= ~(earlier.gives(t) & np.equal(earlier.s2(t), each.s2(t)).all(axis=0))
            counts += is_new
        return counts

    def reasons(self) -> list[Reason]:
        sentences = [ByCoordinate(each.axis, each.why_not) for each in self._passes]
        return with_face_descriptions(self.boundary, [_ORDERS, *sentences] if sentences else [_NO_ORDER])
