"""Find a solution t's witnesses: the triples with a·s1 + b·s2 + c·s3 = (a + b + c)·t, for given weights a, b and c.

Each of s1, s2 and s3 comes from a given face, which is the set of the solutions with x = 0, with y = 0 or with z = 0.
The search does not try all triples. A face is an arithmetic progression, so each of its points is identified by an
index. The condition then gives two linear equations in three bounded indices, one for x and one for y. They imply the
equation for z. Their solutions form an arithmetic progression, which is called a run. The exception is when all the
points of nonzero weight lie in one face, because the two equations are then equivalent.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from crossval.conjecture.boundary import Boundary, Point, ThreePoints, others
from crossval.conjecture.patterns import only_where
from solvers.counting import count
from solvers.instance import Instance, Triple
from solvers.listing.line import Ints

SHORT = 32
"""The number of indices at or below which the bisection in `WithinFace.runs` stops halving a range.

For so few indices, trying each is faster than further halving.
"""


class Progression(NamedTuple):
    """Equally spaced solutions on one face (x = 0, y = 0 or z = 0): `first + r·step` for each r in `range(size)`."""

    face: int
    first: Triple
    step: Triple
    size: int

    @classmethod
    def of_face(cls, boundary: Boundary, i: int) -> "Progression":
        j, k = others(i)
        step = [0, 0, 0]
        step[j], step[k] = boundary.step[i, j], -boundary.step[i, k]
        return cls(i, boundary.at(i, 0), (step[0], step[1], step[2]), boundary.size[i])

    def at(self, r: Ints) -> Point:
        (x, y, z), (dx, dy, dz) = self.first, self.step
        return x + r * dx, y + r * dy, z + r * dz

    def without_earlier_faces(self) -> "Progression":
        """Return this progression without the points that an earlier face contains, so that no point is used twice.

        The faces are ordered x = 0, y = 0, z = 0. For example, (0, 0, 2) is removed from the face y = 0, because it
        also has x = 0. Only the first and the last point of a progression can lie in two faces.
        """
        rest = self
        if rest.size and 0 in rest.first[: self.face]:
            rest = rest._replace(first=rest.at(1), size=rest.size - 1)
        if rest.size and 0 in rest.at(rest.size - 1)[: self.face]:
            rest = rest._replace(size=rest.size - 1)
        return rest


def _larger(first: Ints, second: Ints) -> Ints:
    return first + only_where(second > first, second - first)


def _eliminate(columns: list[list[int]], row: int) -> tuple[list[int], list[list[int]]]:
    """Subtract integer multiples of the `columns` from each other, until at most one has a nonzero entry in `row`.

    This is Euclid's algorithm on the entries in `row`. Return that one column, and the list of the other columns.
    """
    pivot, *rest = columns
    cleared = []
    for other in rest:
        while other[row]:
            times = pivot[row] // other[row]
            pivot, other = other, [mine - times * theirs for mine, theirs in zip(pivot, other, strict=True)]
        cleared.append(other)
    return pivot, cleared


class _TwoEquations:
    """Solves two independent linear equations in three integer unknowns, where unknown i lies in `range(sizes[i])`.

    `upper` has the three coefficients of the first equation, and `lower` has those of the second. The right-hand sides
    are given later, to `solve`. The solutions form an arithmetic progression with the difference `step`.
    """

    def __init__(self, upper: Sequence[int], lower: Sequence[int], sizes: Sequence[int]) -> None:
        # Column operations make the 2 × 3 matrix triangular. The same operations are applied to an identity matrix,
        # which `solve` uses to recover the original unknowns.
        columns = [[upper[place], lower[place], *(int(row == place) for row in range(3))] for place in range(3)]
        self._first, rest = _eliminate(columns, row=0)
        self._second, (third,) = _eliminate(rest, row=1)
        self.step = third[2:]
        self._sizes = sizes

    def largest_value(self, side: int) -> int:
        """Return a bound on every intermediate value in `solve`, so that the caller can rule out int64 overflow.

        `side` is a bound on the absolute values of the two right-hand sides.
        """
        of_first = (side // abs(self._first[0]) + 1) * max(map(abs, self._first))
        of_second = ((side + of_first) // abs(self._second[1]) + 1) * max(map(abs, self._second))
        return 4 * (side + of_first + of_second + max(map(abs, self.step)) + max(self._sizes))

    def solve(self, upper: Ints, lower: Ints) -> tuple[list[Ints], Ints]:
        """Solve the two linear equations for their three integer unknowns.

        `upper` and `lower` are the right-hand sides of the two equations, and may be arrays. Each unknown is confined
        to a range, so the solutions form a finite arithmetic progression with the difference `step`. Return the first
        term of that progression, and the number of its terms.
        """
        firsts = upper // self._first[0]
        rest = lower - firsts * self._first[1]
        seconds = rest // self._second[1]
        solvable = (firsts * self._first[0] == upper) & (seconds * self._second[1] == rest)
        if solvable is False:
            return [], 0
        origin = [firsts * self._first[row] + seconds * self._second[row] for row in (2, 3, 4)]
        steps_back, steps_on = [], []
        for start, step, size in zip(origin, self.step, self._sizes, strict=True):
            if step == 0:
                solvable = solvable & (start >= 0) & (start < size)
            else:
                behind, ahead = (0, size - 1) if step > 0 else (size - 1, 0)
                steps_back.append(-((start - behind) // step))
                steps_on.append(-((ahead - start) // step))
        low, high = reduce(_larger, steps_back), -reduce(_larger, steps_on)
        solvable = solvable & (low <= high)
        low = only_where(solvable, low)  # where there is no solution, the product below might overflow
        first = [start + low * step for start, step in zip(origin, self.step, strict=True)]
        return first, only_where(solvable, high - low + 1)


class _Placing:
    """The base class of a search for the witnesses that have the given `weights` and take their points from `pools`.

    `pools` has three arithmetic progressions of points. s1 comes from the first, s2 from the second, and s3 from the
    third.
    """

    def __init__(self, weights: Triple, pools: Sequence[Progression]) -> None:
        self.weights = weights
        self._pools = pools
        self._sizes = [pool.size for pool in pools]
        terms = list(zip(weights, pools, strict=True))
        self._steps = [[weight * pool.step[axis] for weight, pool in terms] for axis in range(3)]
        self._at_start = [sum(weight * pool.first[axis] for weight, pool in terms) for axis in range(3)]

    def _side(self, t: Point, axis: int) -> Ints:
        """Return how far the three points must move in one coordinate, in weighted total, to give the solution `t`.

        Each of s1, s2 and s3 moves along an arithmetic progression. For `axis` = 0, which means x, the result is (a + b
        + c)·x − (a·x1 + b·x2 + c·x3). Here x is the x of `t`, and x1, x2 and x3 are the x-values at which the
        progressions start.
        """
        return sum(self.weights) * t[axis] - self._at_start[axis]

    def _points(self, first: Sequence[Ints], step: Sequence[int], r: int) -> ThreePoints:
        s1, s2, s3 = (pool.at(start + r * move) for pool, start, move in zip(self._pools, first, step, strict=True))
        return s1, s2, s3

    def _run(self, equations: _TwoEquations, upper: int, lower: int) -> Iterator[ThreePoints]:
        first, length = equations.solve(upper, lower)
        return (self._points(first, equations.step, r) for r in range(length))


class AcrossFaces(_Placing):
    """Finds the witnesses when s1, s2 and s3 come from at least two different faces (x = 0, y = 0 or z = 0).

    A point with the weight 0 is ignored when the faces are counted. The witnesses of one solution form a single
    arithmetic progression, so solving two linear equations finds them all.
    """

    def __init__(self, weights: Triple, pools: Sequence[Progression], instance: Instance) -> None:
        super().__init__(weights, pools)
        self._equations = _TwoEquations(self._steps[0], self._steps[1], self._sizes)
        side = 2 * sum(map(abs, weights)) * (instance.n // min(instance.triple) + 1)
        largest = max(self._equations.largest_value(side), *instance.triple)
        self._dtype = np.int64 if largest < 2**63 else object

    def _solve_arrays(self, t: Point) -> tuple[list[Ints], Ints]:
        x, y, z = (coordinate.astype(self._dtype, copy=False) for coordinate in t)
        return self._equations.solve(self._side((x, y, z), 0), self._side((x, y, z), 1))

    def length(self, t: Point) -> Ints:
        """Return the number of witnesses of each solution, where `t` holds the solutions as three coordinate arrays."""
        _, length = self._solve_arrays(t)
        return length.astype(np.int64, copy=False)

    def witness(self, t: Point, r: int) -> ThreePoints:
        """Return the witness with index `r` of each solution, where `t` holds the solutions as three coordinate arrays.

        Every solution must have more than `r` witnesses.
        """
        first, _ = self._solve_arrays(t)
        points = self._points(first, self._equations.step, r)
        # A point of weight 0 is not needed, so it is replaced by the preceding point of the triple.
        s1, s2, s3 = (points[place if weight else place - 1] for place, weight in enumerate(self.weights))
        return s1, s2, s3

    def count(self, t: Triple) -> int:
        _, length = self._equations.solve(self._side(t, 0), self._side(t, 1))
        return int(length)

    def runs(self, t: Triple) -> Iterator[Iterator[ThreePoints]]:
        yield self._run(self._equations, self._side(t, 0), self._side(t, 1))


def _bounded_count(coins: Sequence[int], ranges: Sequence[range], total: int) -> int:
    """Return the number of ways to choose one x_i from each of the `ranges` so that Σ coins[i]·x_i equals `total`.

    The `coins` may have any sign. The function counts without the upper bounds, and then corrects the count by
    inclusion and exclusion.

    >>> _bounded_count([1, -1, 1], [range(3)] * 3, 0)
    6
    """
    free_choices = 1
    positive, spans = [], []
    for coin, numbers in zip(coins, ranges, strict=True):
        if coin == 0:
            free_choices *= numbers.stop - numbers.start
        else:
            total -= min(coin * numbers.start, coin * (numbers.stop - 1))
            positive.append(abs(coin))
            spans.append(abs(coin) * (numbers.stop - numbers.start))
    terms = [(total, 1)] if total >= 0 else []
    for span in spans:
        terms += [(rest - span, -sign) for rest, sign in terms if rest >= span]
    if len(positive) == 1:
        return free_choices * sum(sign for rest, sign in terms if rest % positive[0] == 0)
    return free_choices * sum(sign * count(Instance(*positive, rest)) for rest, sign in terms)


class WithinFace(_Placing):
    """Finds the witnesses when s1, s2 and s3 all come from the same face, for example when they all have x = 0.

    The search tries the possible values of one point, and solves a linear equation for the other two. A point with the
    weight 0 does not affect the sum, so it may come from any face.
    """

    def __init__(self, weights: Triple, pools: Sequence[Progression], face: int) -> None:
        super().__init__(weights, pools)
        self.face = face
        self._axis, _ = others(face)
        self._coins = self._steps[self._axis]
        # Choose the point with the smallest weight, so that the equation still has an unknown with a nonzero weight.
        self._chosen = min(range(3), key=lambda place: abs(weights[place]))
        self._equations = _TwoEquations(self._coins, [int(place == self._chosen) for place in range(3)], self._sizes)

    def _count_among(self, t: Triple, chosen: range) -> int:
        # Points of one face can only give a solution t in the same face.
        if t[self.face]:
            return 0
        ranges = [chosen if place == self._chosen else range(size) for place, size in enumerate(self._sizes)]
        return _bounded_count(self._coins, ranges, self._side(t, self._axis))

    def count(self, t: Triple) -> int:
        return self._count_among(t, range(self._sizes[self._chosen]))

    def runs(self, t: Triple) -> Iterator[Iterator[ThreePoints]]:
        """Yield the witnesses of `t` in groups. Within a group, one of the three points is fixed.

        The fixed point can have very many possible values, so bisection finds the values that have a witness.
        """
        # The fixed point is the point whose weight is nearest to 0. A formula counts the witnesses for a whole range of
        # its values, so a range without a witness is skipped at once.
        waiting = [range(self._sizes[self._chosen])]
        while waiting:
            numbers = waiting.pop()
            if self._count_among(t, numbers) == 0:
                continue
            if numbers.stop - numbers.start > SHORT:
                middle = (numbers.start + numbers.stop) // 2
                waiting += [range(middle, numbers.stop), range(numbers.start, middle)]
            else:
                yield from (self._run(self._equations, self._side(t, self._axis), number) for number in numbers)


def placing(weights: Triple, pools: Sequence[Progression], instance: Instance) -> AcrossFaces | WithinFace:
    faces = {pool.face for weight, pool in zip(weights, pools, strict=True) if weight}
    return AcrossFaces(weights, pools, instance) if len(faces) > 1 else WithinFace(weights, pools, faces.pop())
