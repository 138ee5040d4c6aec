"""For pairwise coprime coefficients: which n have an uncovered solution, without visiting the solutions.

An uncovered solution is of one of two kinds. Either none of its coordinates is a multiple of another
coordinate's coefficient, and then a few roundings decide whether n has one; or it lies next to a corner,
where there are few enough to test. Section 4 of docs/mathematics.md proves both, and the letters here are its own.
"""

from itertools import permutations, product
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossval.conjecture.patterns import only_where
from solvers.instance import Triple
from solvers.listing.line import Ints, Line, mod

Flags = NDArray[np.bool_]

CHUNK = 16_384
CORNER_CHUNKS = 64
"""The solutions near a corner are tested in batches of at most this many chunks."""
_WAYS_TO_RAISE = np.array([way for way in product((0, 1), repeat=3) if any(way)]).T
"""A column for each choice among the three T, with 1 in the rows of those that are raised."""


class _Candidates(NamedTuple):
    """Pairs of an n and a choice of (T_1, T_2, T_3), as in section 4 of the proof. Each pair is a column."""

    place_of_n: Ints
    T: Ints
    """A row for each k, as have the next two."""
    G: Ints
    """The least values that are not yet ruled out."""
    class_of_G: Ints
    """Modulo P/c_k."""

    def only(self, columns: Ints) -> "_Candidates":
        return _Candidates(*(field[..., columns] for field in self))


def last_possible(c: Triple) -> int:
    """A bound on the failing n: for the coefficients c, the conjecture holds for every larger n."""
    if 1 in c:
        return 0
    return 3 * prod(c) - 2 * sum(c)


def _candidates(c: Triple, n: Ints) -> _Candidates:
    """Each n with each choice of the T_k. A T_k is its least value or P more, and they add up to n + 3P."""
    P = prod(c)
    # Part k is ≡ n modulo c_k, and ≡ 0 modulo the other two coefficients.
    parts = []
    for coefficient in c:
        cofactor = P // coefficient
        parts.append(mod(mod(n, coefficient) * (cofactor * pow(cofactor, -1, coefficient)), P))
    least_T = np.array([mod(n - 2 * part, P) for part in parts])
    to_raise = (n + 3 * P - least_T.sum(axis=0)) // P
    way, place_of_n = np.nonzero(_WAYS_TO_RAISE.sum(axis=0)[:, np.newaxis] == to_raise)
    T = least_T[:, place_of_n] + P * _WAYS_TO_RAISE[:, way]
    class_of_G = np.array([parts[(k + 2) % 3][place_of_n] for k in range(3)])
    return _Candidates(place_of_n, T, G=np.maximum(T - P + 1, 0), class_of_G=class_of_G)


def _least_after(candidates: _Candidates, k: int, P: int) -> Ints:
    """The least value that G_k permits for the next G."""
    return candidates.G[k] + (P + 1) - candidates.T[k]


def _raise_to_allowed(c: Triple, candidates: _Candidates, k: int) -> Flags:
    """Raise G_k, in place, into its class and past the values that c_k forbids. Returns where none is allowed."""
    G, T = candidates.G[k], candidates.T[k]
    step = prod(c) // c[k]
    G += mod(candidates.class_of_G[k] - G, step)
    for _ in range(2):  # of every c_k values in a row, two at most would make a coordinate a multiple of c_k
        forbidden = (mod(G, c[k]) == 0) | (mod(T - G, c[k]) == 0)
        G += only_where(forbidden, step)
    # Two forbidden values in a row are all the values there are, if c_k is 2.
    impossible: Flags = forbidden & (c[k] == 2)
    return impossible


def _failing_without_multiples(c: Triple, n: Ints) -> Ints:
    """Those of `n` that have an uncovered solution of the first kind.

    The three G are raised in turn, round the circle, until they come to rest or one reaches P.
    """
    P = prod(c)
    candidates = _candidates(c, n)
    fails = np.zeros(len(n), bool)
    while len(candidates.place_of_n):
        G = candidates.G
        impossible = _raise_to_allowed(c, candidates, 0)
        for k in (1, 2):
            np.maximum(G[k], _least_after(candidates, k - 1, P), out=G[k])
            impossible |= _raise_to_allowed(c, candidates, k)
        possible = (G.max(axis=0) < P) & ~impossible
        least_first = _least_after(candidates, 2, P)
        at_rest = possible & (G[0] >= least_first)
        fails[candidates.place_of_n[at_rest]] = True
        np.maximum(G[0], least_first, out=G[0])
        undecided = possible & ~fails[candidates.place_of_n]
        candidates = candidates.only(np.flatnonzero(undecided))
    return n[fails]


def _n_of_uncovered(c: Triple, t: Ints, n: Ints) -> Ints:
    """The n of the interior solutions that fail all nine tests. Each solution is a column of t, with its own n."""
    for m in range(3):
        # Along the two other faces, coordinate m has these steps and first values.
        steps = c[m - 1], c[m - 2]
        firsts = [mod(n * pow(c[m], -1, step), step) for step in steps]
        splits = Line.of(*steps).size(t[m] - firsts[0] - firsts[1])
        uncovered = splits == 0
        for step, first in zip(steps, firsts, strict=True):
            face_too_short = c[m] * (t[m] + first) > n
            uncovered &= (mod(t[m], step) > 0) | face_too_short
        t, n = t[:, uncovered], n[uncovered]
    return n


def _count_up_to_each(lengths: Ints) -> Ints:
    """The numbers from 1 to each length, one run after another.

    >>> _count_up_to_each(np.array([2, 0, 3])).tolist()
    [1, 2, 1, 2, 3]
    """
    starts = np.cumsum(lengths) - lengths
    return np.arange(1, lengths.sum() + 1) - np.repeat(starts, lengths)


def _mark_near_corner(c: Triple, fails: Flags, i: int, j: int, k: int) -> None:
    """Test each solution whose t_j is a multiple of c_k, and for which face i is too short to slide along."""
    size = len(fails)
    values_of_t_i = np.arange(1, min(c[j] * c[k], size) // c[i] + 1)
    values_of_t_j = c[k] * np.arange(1, min(c[i], size // (c[j] * c[k]) + 1))
    # The face is too short while c_i·t_i + c_k·t_k < c_j·a(i,j). That bounds t_k for each t_i.
    first_on_face = mod(values_of_t_i * (c[i] * pow(c[j], -1, c[k])), c[k])
    room = np.minimum(c[j] * first_on_face, size) - c[i] * values_of_t_i
    largest_t_k = np.maximum(room - 1, 0) // c[k]
    batch_size = max(1, CORNER_CHUNKS * CHUNK // (c[j] * len(values_of_t_j) + 1))
    for first in range(0, len(values_of_t_i), batch_size):
        batch = slice(first, first + batch_size)
        t_i = np.repeat(values_of_t_i[batch], largest_t_k[batch])
        t_k = _count_up_to_each(largest_t_k[batch])
        n = c[i] * t_i + c[k] * t_k + c[j] * values_of_t_j[:, np.newaxis]  # a row for each t_j
        undecided = (n < size) & ~fails.take(n, mode="clip")
        row, column = np.nonzero(undecided)
        t = np.empty((3, len(column)), np.int64)
        t[i], t[j], t[k] = t_i[column], values_of_t_j[row], t_k[column]
        fails[_n_of_uncovered(c, t, n[row, column])] = True


def failing(c: Triple, size: int) -> Flags:
    """Whether the union reading fails for the coefficients c, for each n below `size`. p·q·l must be below 2^31.

    >>> np.flatnonzero(failing((2, 3, 5), 100)).tolist()
    [10, 12, 16, 22, 42]
    """
    fails = np.zeros(size, bool)
    start, stop = sum(c), min(size, last_possible(c) + 1)
    if stop <= start:
        return fails
    for first in range(start, stop, CHUNK):
        n = np.arange(first, min(first + CHUNK, stop))
        fails[_failing_without_multiples(c, n)] = True
    for i, j, k in permutations(range(3)):
        _mark_near_corner(c, fails[:stop], i, j, k)
    return fails
