"""The paper's Proposition 3.2: combine three solutions that contain a 0 as (a·s1 + b·s2 + c·s3)/(a + b + c).

The weights a, b and c are integers. Each of the three points may come from any face, as in the paper's Example 3.3,
where the face Ŝ1 is empty.

The weights are unbounded, so the code solves for them instead of searching. Three collinear points that are not all
equal give every rational point of their line. Three points that are not collinear give every rational point of their
plane.
"""

from collections.abc import Iterator
from math import gcd

from solvers.instance import Instance, Triple
from solvers.interface import Combination, paper_combination_solver, require
from solvers.paper.faces import FACE_RANGE, faces
from solvers.paper.hypotheses import OF_REDUCTION

MAX_TARGETS = 2_000_000


def _on_line(s: Triple, t: Triple) -> Iterator[Triple]:
    """Yield every nonnegative integer point on the line through the distinct solutions `s` and `t`.

    These points are the combinations ((g − k)·s + k·t)/g for integers k, where g is the gcd of the coordinates of
    t − s. The point `s` is yielded twice.
    """
    difference = [end - start for start, end in zip(s, t, strict=True)]
    g = gcd(*difference)
    dx, dy, dz = (value // g for value in difference)
    for sign in (1, -1):
        x, y, z = s
        while min(x, y, z) >= 0:
            yield x, y, z
            x, y, z = x + sign * dx, y + sign * dy, z + sign * dz


def _in_plane(instance: Instance, s1: Triple, s2: Triple, s3: Triple) -> Iterator[Triple]:
    """Yield every nonnegative integer point that is an affine combination of the solutions `s1`, `s2` and `s3`.

    The three solutions must not be collinear. Raise `OutOfRange` if there are too many candidate points to try.
    """
    n, coefficients = instance.n, instance.triple
    # Loop over the two coordinates with the largest coefficients, u and v, because they have the fewest values. Each
    # pair (u, v) determines the weights of the combination, and the weights give the third coordinate w.
    w_axis, v_axis, u_axis = sorted(range(3), key=lambda axis: coefficients[axis])
    u_coefficient, v_coefficient = coefficients[u_axis], coefficients[v_axis]
    targets = (n // u_coefficient + 1) * (n // v_coefficient + 1)
    require(targets <= MAX_TARGETS, f"more than {MAX_TARGETS:,} candidate points to try")
    u1, v1, w1 = s1[u_axis], s1[v_axis], s1[w_axis]
    u2, v2, w2 = s2[u_axis], s2[v_axis], s2[w_axis]
    u3, v3, w3 = s3[u_axis], s3[v_axis], s3[w_axis]
    point = [0, 0, 0]
    for u in range(n // u_coefficient + 1):
        for v in range((n - u_coefficient * u) // v_coefficient + 1):
            # Cramer's rule: each weight is twice the signed area of the triangle of (u, v) and the other two points.
            a = (u2 - u) * (v3 - v) - (u3 - u) * (v2 - v)
            b = (u3 - u) * (v1 - v) - (u1 - u) * (v3 - v)
            c = (u1 - u) * (v2 - v) - (u2 - u) * (v1 - v)
            w, rest = divmod(a * w1 + b * w2 + c * w3, a + b + c)
            if rest == 0 and w >= 0:
                point[u_axis], point[v_axis], point[w_axis] = u, v, w
                yield point[0], point[1], point[2]


def _collinear(s1: Triple, s2: Triple, s3: Triple) -> bool:
    """Return whether three solutions lie on one line. Only x and y are compared, because the equation determines z."""
    (x1, y1, _), (x2, y2, _), (x3, y3, _) = s1, s2, s3
    return (x2 - x1) * (y3 - y1) == (x3 - x1) * (y2 - y1)


def solutions(instance: Instance) -> set[Triple]:
    """Return the boundary solutions, and every affine combination of three of them that is a nonnegative integer point.

    A boundary solution is a solution with a zero coordinate.

    >>> (1, 2, 3) in solutions(Instance(6, 9, 20, 84))
    True
    """
    boundary: set[Triple] = set().union(*faces(instance))
    if len(boundary) < 2:
        return boundary
    s1, s2, *others = sorted(boundary)
    for s3 in others:
        if not _collinear(s1, s2, s3):
            # All solutions lie in one plane, and this triple spans it. No other triple can give a further point.
            return boundary.union(_in_plane(instance, s1, s2, s3))
    return boundary.union(_on_line(s1, s2))


SOLVER = paper_combination_solver(
    name="combine-affine",
    place="Proposition 3.2",
    method="Proposition 3.2",
    range=f"three variables; {FACE_RANGE}; with p ≤ q ≤ l, (⌊n/q⌋ + 1)·(⌊n/l⌋ + 1) ≤ {MAX_TARGETS:,}",
    lister=solutions,
    hypotheses=OF_REDUCTION,
    combination=Combination(
        reading="union",
        miss="no weights on boundary points gave {lost}",
        meaning=(
            "That is no fault in Proposition 3.2, which claims that the combinations are solutions, "
            "and not that they are all of them."
        ),
        check=lambda _: (
            "One straight line holds all the points of the three sets, and does not pass through {lost}. Every "
            "weighted combination of those points lies on that line."
        ),
    ),
)
