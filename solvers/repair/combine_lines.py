"""The repaired conjecture as a solver: every solution is built as s1 − s2 + s3, with s_i on line i."""

from collections.abc import Iterator
from math import gcd
from operator import itemgetter

from solvers.instance import Instance, Triple
from solvers.interface import Solver, require
from solvers.repair.lines import Lines

__all__ = ["SOLVER", "solutions"]

MAX_SPLITS = 1_000_000


def _sums(lines: Lines) -> Iterator[Triple]:
    """For each y, fix s1 and s3. Then s2 runs along the stretch of line 2 that leaves the sum nonnegative."""
    p, q, l, n = lines.p, lines.q, lines.l, lines.n
    on_second = n * pow(p, -1, l) % l
    for y in range(n // q + 1):
        s1, s3 = lines.split(y)
        highest = s3[0] - (s3[0] - on_second) % l
        for x in range(highest, -((l * s1[2] - n) // p) - 1, -l):
            s2 = x, 0, (n - p * x) // l
            yield lines.restore((s1[0] - s2[0] + s3[0], s1[1] - s2[1] + s3[1], s1[2] - s2[2] + s3[2]))


def solutions(instance: Instance) -> Iterator[Triple]:
    """The largest coefficient takes the place of q, which leaves the fewest values to split.

    >>> sorted(solutions(Instance(2, 3, 5, 10)))
    [(0, 0, 2), (1, 1, 1), (2, 2, 0), (5, 0, 0)]
    """
    c, n = instance.triple, instance.n
    if n % gcd(*c):
        return iter(())
    require(n // max(c) <= MAX_SPLITS, f"more than {MAX_SPLITS:,} values to split")
    order = [(c.index(max(c)) + shift) % 3 for shift in (-1, 0, 1)]
    return map(itemgetter(*map(order.index, range(3))), _sums(Lines(Instance(*(c[i] for i in order), n))))


SOLVER = Solver(
    name="combine-lines",
    method="our repair of the conjecture: s_i on the shifted integer line i",
    promise="exact",
    variables=[3],
    range=f"three variables; n / largest coefficient ≤ {MAX_SPLITS:,}",
    lister=solutions,
)
