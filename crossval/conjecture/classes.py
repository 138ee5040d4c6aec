"""Which n fail for any coefficients with gcd 1.

With g1 = gcd(q, l) and so on, n fixes x modulo g1, y modulo g2 and z modulo g3. Dividing these out
leaves a pairwise coprime instance in which only some faces are *live*: face i is when g_i divides n.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import gcd, lcm
from typing import Any

import numpy as np

from crossval.conjecture import coprime
from crossval.conjecture.boundary import others
from crossval.conjecture.coprime import Flags
from solvers.instance import Triple

__all__ = ["Classes"]

CHUNK = 1 << 20


def _running_sum(values: Any, stride: int) -> Any:
    """Each entry plus those a multiple of `stride` before it."""
    if stride >= len(values):
        return values
    padded = np.concatenate([values, np.zeros(-len(values) % stride, values.dtype)])
    return np.add.accumulate(padded.reshape(-1, stride), dtype=values.dtype).ravel()[: len(values)]


def _on_a_line(c: Triple, start: int, size: int) -> Flags:
    """With at most one live face nothing leaves it, so n fails if n − `start` has any solution."""
    fails: Flags = np.arange(size) == start
    for value in c:
        fails = _running_sum(fails, value)
    return fails


def _two_faces(p: int, q: int, l: int, size: int) -> Flags:
    """Face 1 is dead, and only slides are left: they need p to divide y or z."""
    m = np.arange(size)
    # As power series: y and z run over the positive numbers that p does not divide, and x over all.
    with_y = ((m % q == 0) & (m % (p * q) > 0)).astype(np.int64)
    fails: Flags = _running_sum(_running_sum(with_y, l) > _running_sum(with_y, p * l), p)
    for a, b in ((q, l), (l, q)):
        # m = p·x + a·(its coordinate), and b's coordinate is a multiple of p, but the face is too short.
        stuck = (a * (m % p * pow(a, -1, p) % p) <= m) & (m < b * (m % p * pow(b, -1, p) % p))
        fails[p * b :] |= _running_sum(stuck, p * b)[: max(0, size - p * b)]
    return fails


@dataclass(frozen=True)
class _Rule:
    """For one set of live faces: from `threshold` on, the reduced n fail with the given period."""

    threshold: int
    period: int
    table: Callable[[int], Flags]


def _rule(c: Triple, live: tuple[bool, ...]) -> _Rule:
    if all(live):
        return _Rule(coprime.last_possible(c) + 1, 1, partial(coprime.failing, c))
    if sum(live) < 2:
        start = c[live.index(True)] if any(live) else 0
        a, b, _ = sorted(c)
        return _Rule(start + (a - 1) * (b - 1), 1, partial(_on_a_line, c, start))
    dead = live.index(False)
    p, (q, l) = c[dead], sorted(c[i] for i in others(dead))
    table = partial(_two_faces, p, q, l)
    if p == 2:
        return _Rule(2 * l, 2 * l, table)
    return _Rule(0 if p == 1 else 2 * l + (p - 1) * q, 1, table)


class Classes:
    """For every n > `bound`, whether n fails depends on n modulo `period` alone.

    >>> int(np.argmax(Classes((6, 9, 20)).failing(100)))
    35
    """

    def __init__(self, c: Triple) -> None:
        self._c = c
        self._g = g = [gcd(*(c[j] for j in others(i))) for i in range(3)]
        self._modulus = g[0] * g[1] * g[2]
        p, q, l = (c[i] * g[i] // self._modulus for i in range(3))
        self.reduced = p, q, l
        choices = product(*([True, False] if value > 1 else [True] for value in g))
        self._rules = {live: _rule(self.reduced, live) for live in choices}
        self.period = self._modulus * lcm(*(rule.period for rule in self._rules.values()))
        self.bound = max(
            self._modulus * (rule.threshold - 1) + sum(c[i] * (g[i] - 1) for i in range(3) if not live[i])
            for live, rule in self._rules.items()
        )

    def failing(self, size: int) -> Flags:
        """Whether the union reading fails, for each n below `size`."""
        tables = {
            live: rule.table(min(rule.threshold + rule.period, size // self._modulus + 1))
            for live, rule in self._rules.items()
        }
        fails = np.zeros(size, bool)
        if self._modulus == 1:  # nothing to map, and nothing fails beyond the table
            (table,) = tables.values()
            fails[: len(table)] = table[:size]
            return fails
        for first in range(0, size, CHUNK):
            n = np.arange(first, min(first + CHUNK, size))
            least = [n * pow(c, -1, g) % g if g > 1 else 0 for c, g in zip(self._c, self._g, strict=True)]
            reduced = (n - sum(c * t for c, t in zip(self._c, least, strict=True))) // self._modulus
            for live, rule in self._rules.items():
                rows = reduced >= 0
                for t, alive in zip(least, live, strict=True):
                    rows &= (t == 0) == alive
                m = reduced[rows]
                fails[n[rows]] = tables[live][np.minimum(m, rule.threshold + (m - rule.threshold) % rule.period)]
        return fails
