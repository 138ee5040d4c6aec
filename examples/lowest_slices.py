"""A rule: s1 − s2 + s3, with the lowest slices in place of the faces. See Theorem 8 of docs/mathematics.md."""

from collections.abc import Iterator
from itertools import product
from math import gcd

import crossval

Point = tuple[int, ...]


def lowest_slices(p: int, q: int, l: int, n: int) -> Iterator[tuple[Point, Point, Point]]:
    # The equation fixes each coordinate modulo a step. A lowest slice has the least value that this allows.
    common = gcd(p, q, l)
    x_step, y_step, z_step = gcd(q, l) // common, gcd(p, l) // common, gcd(p, q) // common
    lowest = [(x, y, z) for x, y, z in crossval.solve(p, q, l, n) if x < x_step or y < y_step or z < z_step]
    yield from product(lowest, lowest, lowest)
