"""Decide for which n the conjecture fails for p·x + q·y + l·z = n, if p, q and l are pairwise coprime.

The module uses the union reading and does not list all the solutions. Throughout, `c` is (p, q, l) and P is p·q·l.
Section 4 of docs/mathematics.md has the proofs.

The module looks for two kinds of uncovered solution. In one kind, a coefficient divides the value of another variable,
as when l divides y. Such a solution lies near a corner of the triangle of solutions, where there are few enough to test
one by one. In the other kind, no coefficient does so. The proof describes such a solution by six integers, T_k and G_k
for k = 1, 2, 3, and a short search finds these integers if they exist.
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
"""`_mark_near_corner` tests solutions in batches of about `CORNER_CHUNKS * CHUNK`, to limit its use of memory."""
_WAYS_TO_RAISE = np.array([way for way in product((0, 1), repeat=3) if any(way)]).T
"""A 3 × 7 matrix whose columns are all the triples of zeros and ones except (0, 0, 0).

The search for a counterexample has three integers T_1, T_2 and T_3, and must add p·q·l to at least one of them. Each
column is one way to do that. For example, the column (1, 0, 1) adds p·q·l to T_1 and to T_3.
"""


class _Candidates(NamedTuple):
    """The state of a search for solutions that the conjecture misses. The search handles many values of n at once.

    Section 4 of docs/mathematics.md describes a missed solution by two triples of integers, T and G. Each n allows at
    most three values of T. A candidate is one n with one of these values, and the search looks for a G that fits it.
    Each array has one column for each candidate.
    """

    index_of_n: Ints
    T: Ints
    """An array of shape (3, number of candidates). Each column has three integers T_k that add up to n + 3·p·q·l.

    They are the fixed inputs of the search for a counterexample. Section 4 of docs/mathematics.md defines them.
    """
    G: Ints
    """The current values of the search's three integer unknowns, as an array of shape (3, number of candidates).

    Each unknown starts at a lower bound, and the search only ever increases it. Section 4 of docs/mathematics.md calls
    the unknowns G_1, G_2 and G_3.
    """
    class_of_G: Ints
    """The remainders that the search's three unknowns must have, as an array of shape (3, number of candidates).

    The unknowns are the rows of the array `G`. `G[0]` must be congruent to `class_of_G[0]` modulo q·l. The modulus for
    row 1 is p·l, and the modulus for row 2 is p·q.
    """

    def only(self, columns: Ints) -> "_Candidates":
        return _Candidates(*(field[..., columns] for field in self))


def last_possible(c: Triple) -> int:
    """Return a bound such that the conjecture holds for every larger n, given the pairwise coprime coefficients `c`."""
    if 1 in c:
        return 0
    return 3 * prod(c) - 2 * sum(c)


def _candidates(c: Triple, n: Ints) -> _Candidates:
    """Return the starting state of the search for counterexamples, for the coefficients `c` and the values in `n`.

    The search needs three integers T_1, T_2 and T_3 with the sum n + 3P, where P = p·q·l. Each T_k has a remainder
    modulo P that n determines, and equals either that remainder or that remainder plus P. The result has one candidate
    for each n and each choice that has the right sum.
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
    """Return `G[k] + P - T[k] + 1` for each candidate, where `G` and `T` are the arrays in `candidates`.

    This is the least value that the search allows for its next unknown, `G[(k + 1) % 3]`. `P` is p·q·l.
    """
    return candidates.G[k] + (P + 1) - candidates.T[k]


def _raise_to_allowed(c: Triple, candidates: _Candidates, k: int) -> Flags:
    """Increase each entry of the array `candidates.G[k]`, in place, until it meets three conditions.

    Take k = 0, and let G and T be one candidate's entries in `G[0]` and `T[0]`. Then G must be congruent to
    `class_of_G[0]` modulo q·l, p must not divide G, and p must not divide T − G. For k = 1 and k = 2, q and l take the
    place of p. Return a mask of the candidates for which no G meets the conditions.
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
    """Return the values in `n` for which the conjecture misses a solution of the following kind.

    In such a solution, p divides neither y nor z, q divides neither x nor z, and l divides neither x nor y. Here
    (p, q, l) is `c`.

    By section 4 of docs/mathematics.md, such a solution is missed exactly when three integers below p·q·l satisfy three
    inequalities. The function increases these integers in turn. It stops when all the inequalities hold, or when one
    integer reaches p·q·l.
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
    """Test many solutions at once, and return the right-hand side n of each solution that the conjecture misses.

    `t` has the shape (3, number of solutions). Its column i is a positive solution of the equation with the
    coefficients `c` and the right-hand side `n[i]`. The test is Theorem 3 of docs/mathematics.md.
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
    """Look for missed solutions near one corner of the triangle of solutions, and set `fails[n]` for each one found.

    `i`, `j` and `k` are 0, 1 and 2 in some order, and say which roles x, y and z play. For (0, 1, 2), the function
    tests solutions in which l divides y. The conjecture can miss such a solution only if p·x + l·z < q·l and y < p·l.
    Few points meet these bounds, so they are tested directly.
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
    """Return a boolean array of length `size` whose entry n says whether the conjecture fails for n.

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
