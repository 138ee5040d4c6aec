"""Decide for which n the conjecture fails with pairwise coprime coefficients (section 4 of docs/mathematics.md).

The module uses the union reading and does not list all the solutions. Let c be the coefficients, P their product, and t
a solution. An uncovered solution is of one of two kinds. In the first kind, no coordinate is a multiple of another
coordinate's coefficient. A short search over the proof's numbers T_k and G_k decides whether n has such a solution. A
solution of the second kind lies near a corner of the triangle of solutions, where there are few enough to test one by
one.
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
"""The batch size for testing the solutions near a corner of the triangle of solutions, in multiples of `CHUNK`."""
_WAYS_TO_RAISE = np.array([way for way in product((0, 1), repeat=3) if any(way)]).T
"""The seven nonempty subsets of three items, as the columns of a 3 × 7 matrix of zeros and ones.

The proof has three auxiliary integers T_k, each of which is either its least possible value or that value plus p·q·l. A
column is one choice among these, with a 1 in row k if T_k takes the larger value.
"""


class _Candidates(NamedTuple):
    """The state of a vectorised search for uncovered solutions, with one array column for each candidate.

    The proof describes an uncovered solution by six auxiliary integers: T_1, T_2, T_3, for which each n allows at most
    three choices, and the unknowns G_1, G_2, G_3. A candidate is a value of n with one choice of the T_k. The search
    looks for G_k that complete the candidate to an uncovered solution.
    """

    index_of_n: Ints
    T: Ints
    """The proof's auxiliary integers T_1, T_2 and T_3, with a row for each k and a column for each candidate.

    They stay fixed during the search, and satisfy T_1 + T_2 + T_3 = n + 3·p·q·l.
    """
    G: Ints
    """The current lower bounds on the three integers G_1, G_2 and G_3 that the search is trying to find.

    The array has a row for each k and a column for each candidate. The search raises the bounds in place.
    """
    class_of_G: Ints
    """The residue that each of the three integers G_k sought by the search must have, with a row for each k.

    The modulus for G_k is the product of the two coefficients other than coefficient k.
    """

    def only(self, columns: Ints) -> "_Candidates":
        return _Candidates(*(field[..., columns] for field in self))


def last_possible(c: Triple) -> int:
    """Return a bound such that the conjecture holds for every larger n, given the pairwise coprime coefficients `c`."""
    if 1 in c:
        return 0
    return 3 * prod(c) - 2 * sum(c)


def _candidates(c: Triple, n: Ints) -> _Candidates:
    """Return the starting state of the search: each value in `n`, paired with each possible choice of (T_1, T_2, T_3).

    The T_k are numbers from the proof. With P as the product of the coefficients `c`, each T_k is known modulo P and is
    below 2P. A choice is possible if the three T_k add up to n + 3P.
    """
    P = prod(c)
    # Part k is ≡ n modulo c_k, and ≡ 0 modulo the other two coefficients.
    parts = []
    for coefficient in c:
        cofactor = P // coefficient
        parts.append(mod(mod(n, coefficient) * (cofactor * pow(cofactor, -1, coefficient)), P))
    least_T = np.array([mod(n - 2 * part, P) for part in parts])
    to_raise = (n + 3 * P - least_T.sum(axis=0)) // P
    way, index_of_n = np.nonzero(_WAYS_TO_RAISE.sum(axis=0)[:, np.newaxis] == to_raise)
    T = least_T[:, index_of_n] + P * _WAYS_TO_RAISE[:, way]
    class_of_G = np.array([parts[(k + 2) % 3][index_of_n] for k in range(3)])
    return _Candidates(index_of_n, T, G=np.maximum(T - P + 1, 0), class_of_G=class_of_G)


def _least_after(candidates: _Candidates, k: int, P: int) -> Ints:
    """Return the lower bound that the current value of the unknown G_k places on the next unknown, G_(k+1).

    The proof requires G_(k+1) > G_k + P − T_k, where `P` is the product of the coefficients. Indices are cyclic.
    """
    return candidates.G[k] + (P + 1) - candidates.T[k]


def _raise_to_allowed(c: Triple, candidates: _Candidates, k: int) -> Flags:
    """Raise each candidate's unknown G_k, in place, to the next value that the proof allows.

    An allowed value lies in the required residue class, and the coefficient `c[k]` divides neither G_k nor T_k − G_k.
    Return a mask of the candidates for which no value is allowed.
    """
    G, T = candidates.G[k], candidates.T[k]
    step = prod(c) // c[k]
    G += mod(candidates.class_of_G[k] - G, step)
    for _ in range(2):  # among any c_k consecutive values of the class, at most two are forbidden
        forbidden = (mod(G, c[k]) == 0) | (mod(T - G, c[k]) == 0)
        G += only_where(forbidden, step)
    # If c_k is 2 and two consecutive values are forbidden, then every value is forbidden.
    impossible: Flags = forbidden & (c[k] == 2)
    return impossible


def _failing_without_multiples(c: Triple, n: Ints) -> Ints:
    """Return the values in `n` that have an uncovered solution of the proof's first kind, for the coefficients `c`.

    A solution t is of the first kind if `c[k]` does not divide `t[j]` for any j ≠ k. Such a solution is uncovered
    exactly when three auxiliary integers below p·q·l exist, each of which meets a lower bound set by the previous one.
    The function raises the three in cyclic order, until all the bounds are met or one integer reaches p·q·l.
    """
    P = prod(c)
    candidates = _candidates(c, n)
    fails = np.zeros(len(n), bool)
    while len(candidates.index_of_n):
        G = candidates.G
        impossible = _raise_to_allowed(c, candidates, 0)
        for k in (1, 2):
            np.maximum(G[k], _least_after(candidates, k - 1, P), out=G[k])
            impossible |= _raise_to_allowed(c, candidates, k)
        possible = (G.max(axis=0) < P) & ~impossible
        least_first = _least_after(candidates, 2, P)
        bounds_met = possible & (G[0] >= least_first)
        fails[candidates.index_of_n[bounds_met]] = True
        np.maximum(G[0], least_first, out=G[0])
        undecided = possible & ~fails[candidates.index_of_n]
        candidates = candidates.only(np.flatnonzero(undecided))
    return n[fails]


def _n_of_uncovered(c: Triple, t: Ints, n: Ints) -> Ints:
    """Return the entries of `n` whose solution has no witness in the union reading.

    Each column of `t` is an interior solution for the coefficients `c` and the matching entry of `n`. A solution has no
    witness if all nine counts of Theorem 3 in docs/mathematics.md are 0.
    """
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
    """Return the concatenation of the ranges 1, 2, ..., m for each m in `lengths`.

    >>> _count_up_to_each(np.array([2, 0, 3])).tolist()
    [1, 2, 1, 2, 3]
    """
    starts = np.cumsum(lengths) - lengths
    return np.arange(1, lengths.sum() + 1) - np.repeat(starts, lengths)


def _mark_near_corner(c: Triple, fails: Flags, i: int, j: int, k: int) -> None:
    """Set `fails[n]` for each n that has an uncovered solution t of one special form, which lies near a corner.

    In that form, the coefficient `c[k]` divides t_j, but face `i` is too short to contain two points whose coordinates
    `j` differ by t_j. There are few such solutions, so each is tested directly.
    """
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
    """Return a boolean array of length `size` whose entry n says whether the union reading fails for n.

    The coefficients `c` must be pairwise coprime, and their product must be below 2^31.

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
