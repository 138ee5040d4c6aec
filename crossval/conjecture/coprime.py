"""For pairwise coprime coefficients: which n have an uncovered solution, without visiting the solutions.

An uncovered solution is of one of two kinds. Either none of its coordinates is a multiple of another
coordinate's coefficient, and then a few roundings decide whether n has one; or it lies next to a corner,
where there are few enough to test. docs/mathematics.md proves both.
"""

from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.instance import Triple
from solvers.listing.line import Line, mod

__all__ = ["Flags", "failing", "last_possible"]

Flags = NDArray[np.bool_]

CHUNK = 16_384


def last_possible(c: Triple) -> int:
    """The conjecture holds for every larger n."""
    return 0 if 1 in c else 3 * c[0] * c[1] * c[2] - 2 * sum(c)


def _without_multiples(c: Triple, n: Any) -> Any:
    """Those of `n` that have an uncovered solution of the first kind. G and T are named as in the proof."""
    P = c[0] * c[1] * c[2]
    part = [mod(mod(n, v) * (P // v * pow(P // v, -1, v)), P) for v in c]
    least_T = np.array([mod(n - 2 * part[k], P) for k in range(3)])
    wraps = 3 + (n - least_T.sum(axis=0)) // P
    # One candidate for each way of raising `wraps` of the three T by P.
    ways = np.array([[way >> k & 1 for way in range(1, 8)] for k in range(3)])
    way, row = np.nonzero(ways.sum(axis=0)[:, None] == wraps)
    T = least_T[:, row] + P * ways[:, way]
    residue = np.array([part[(k + 2) % 3][row] for k in range(3)])
    G = np.maximum(T - P + 1, 0)
    found = np.zeros(len(n), bool)
    while len(row):
        blocked = np.zeros(len(row), bool)
        for k in range(3):
            if k:
                np.maximum(G[k], G[k - 1] + (P + 1) - T[k - 1], out=G[k])
            G[k] += mod(residue[k] - G[k], P // c[k])
            for _ in range(2):  # each face has two values of G that would make a coordinate a multiple
                skip = (mod(G[k], c[k]) == 0) | (mod(T[k] - G[k], c[k]) == 0)
                G[k] += skip * (P // c[k])
            blocked |= skip & (c[k] == 2)
        floor = G[2] + (P + 1) - T[2]
        alive = (G.max(axis=0) < P) & ~blocked
        found[row[alive & (G[0] >= floor)]] = True
        np.maximum(G[0], floor, out=G[0])
        keep = np.flatnonzero(alive & ~found[row])
        row, G, T, residue = row[keep], G[:, keep], T[:, keep], residue[:, keep]
    return n[found]


def _uncovered(c: Triple, t: Any, n: Any) -> Any:
    """The nine tests on interior solutions, each with its own n. Returns the n of those that fail all."""
    for m in range(3):
        a, b = c[m - 1], c[m - 2]
        least = [mod(n * pow(c[m], -1, d), d) for d in (a, b)]
        keep = Line.of(a, b).size(t[m] - least[0] - least[1]) == 0
        for d, first in zip((a, b), least, strict=True):
            keep &= (mod(t[m], d) > 0) | (c[m] * (t[m] + first) > n)
        t, n = t[:, keep], n[keep]
    return n


def _mark_near_corners(c: Triple, fails: Flags) -> None:
    """Test each solution whose t_j is a multiple of c_k, and for which face i is too short to slide along."""
    size = len(fails)
    for i, j, k in permutations(range(3)):
        t_i = np.arange(1, min(c[j] * c[k], size) // c[i] + 1)
        room = np.minimum(c[j] * mod(t_i * (c[i] * pow(c[j], -1, c[k])), c[k]), size) - c[i] * t_i
        lengths = np.maximum(room - 1, 0) // c[k]
        t_j = c[k] * np.arange(1, min(c[i], size // (c[j] * c[k]) + 1))
        rows = max(1, 64 * CHUNK // (c[j] * len(t_j) + 1))
        for first in range(0, len(t_i), rows):
            part = lengths[first : first + rows]
            own = np.repeat(t_i[first : first + rows], part)
            t_k = np.arange(1, len(own) + 1) - np.repeat(np.cumsum(part) - part, part)
            n = c[i] * own + c[k] * t_k + c[j] * t_j[:, None]
            level, place = np.nonzero((n < size) & ~fails.take(n, mode="clip"))
            t = np.empty((3, len(place)), np.int64)
            t[i], t[j], t[k] = own[place], t_j[level], t_k[place]
            fails[_uncovered(c, t, n[level, place])] = True


def failing(c: Triple, size: int) -> Flags:
    """Whether the union reading fails, for each n below `size`. p·q·l must be below 2^31.

    >>> np.flatnonzero(failing((2, 3, 5), 100)).tolist()
    [10, 12, 16, 22, 42]
    """
    fails = np.zeros(size, bool)
    stop = min(size, last_possible(c) + 1)
    if stop > sum(c):
        for first in range(sum(c), stop, CHUNK):
            fails[_without_multiples(c, np.arange(first, min(first + CHUNK, stop)))] = True
        _mark_near_corners(c, fails[:stop])
    return fails
