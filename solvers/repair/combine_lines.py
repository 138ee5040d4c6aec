"""Build every solution as s1 − s2 + s3 from points on three lines, by crossval's corrected form of the conjecture."""

from collections.abc import Iterator
from math import gcd
from operator import itemgetter

from solvers.instance import Instance, Triple
from solvers.interface import Solver, require
from solvers.repair.lines import Lines

MAX_SPLITS = 1_000_000


def _sums(lines: Lines) -> Iterator[Triple]:
    """Yield every solution once, computed as s1 − s2 + s3 from one point on each of the three `lines`."""
    p, q, l, n = lines.p, lines.q, lines.l, lines.n
    x_on_second = n * pow(p, -1, l) % l
    # The point s2 has y = 0, so the sum gets its y from s1 and s3. Choose those two points first, and then try each s2
    # on line 2 for which the sum has no negative coordinate.
    for y in range(n // q + 1):
        (x1, y1, z1), (x3, y3, z3) = lines.split(y)
        # The sum has x ≥ 0 if x2 ≤ x3, and it has z ≥ 0 if p·x2 ≥ n − l·z1.
        highest = x3 - (x3 - x_on_second) % l
        lowest = (n - l * z1 + p - 1) // p
        for x2 in range(highest, lowest - 1, -l):
            y2, z2 = 0, (n - p * x2) // l
            yield lines.restore((x1 - x2 + x3, y1 - y2 + y3, z1 - z2 + z3))


def solutions(instance: Instance) -> Iterator[Triple]:
    """Return an iterator over all solutions. Raise `OutOfRange` if n // (largest coefficient) exceeds `MAX_SPLITS`.

    The method loops over the values of y. The variables are rotated so that y has the largest coefficient, which makes
    that loop as short as possible.

    >>> sorted(solutions(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    coefficients, n = instance.triple, instance.n
    if n % gcd(*coefficients):
        return iter(())
    largest = max(coefficients)
    require(n // largest <= MAX_SPLITS, f"n / largest coefficient is more than {MAX_SPLITS:,}")
    middle = coefficients.index(largest)
    axes = [(middle - 1) % 3, middle, (middle + 1) % 3]
    rotated = Instance(*(coefficients[axis] for axis in axes), n)
    rotate_back = itemgetter(*(axes.index(axis) for axis in range(3)))
    return map(rotate_back, _sums(Lines(rotated)))


SOLVER = Solver(
    name="combine-lines",
    origin="repair",
    place="s_i from whole lines",
    method="the repaired conjecture: s_i on the integer line i, shifted where it is empty",
    promise="exact",
    variables=[3],
    range=f"three variables; n / largest coefficient ≤ {MAX_SPLITS:,}",
    lister=solutions,
)
