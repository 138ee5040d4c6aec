"""Decide for which n the conjecture fails for p·x + q·y + l·z = n, if p, q and l are pairwise coprime.

The module searches directly for a solution that the conjecture misses, and does not list all the solutions. It uses the
union reading. Section 4 of docs/mathematics.md has the proofs.

There are two searches. One finds missed solutions in which a coefficient divides the value of another variable, as when
l divides y. These lie near a corner of the triangle of solutions, where there are few enough to test one by one.

The other search finds all other missed solutions. Lemma 6 describes such a solution by six integers, T_k and G_k for
k = 1, 2, 3, and the search looks for these integers. Throughout, `c` is (p, q, l) and P is p·q·l.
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
"""The approximate size of the largest batch of solutions that `_mark_near_corner` tests, in multiples of `CHUNK`.

The solutions are tested in batches to save memory.
"""
_WAYS_TO_RAISE = np.array([way for way in product((0, 1), repeat=3) if any(way)]).T
"""A 3 × 7 matrix whose columns are all the triples of zeros and ones except (0, 0, 0).

The search for a counterexample has three integers T_1, T_2 and T_3, and must add p·q·l to at least one of them. Each
column is one choice of the integers to increase. For example, the column (1, 0, 1) adds p·q·l to T_1 and to T_3.
"""


class _Candidates(NamedTuple):
    """The state of many searches for a counterexample to the conjecture, which run side by side in NumPy arrays.

    Each search is called a candidate, and has one column in each array. A candidate fixes n and three integers `T`, and
    looks for three integers `G` that describe a missed solution. One n needs at most three candidates.

    Lemma 6 of docs/mathematics.md defines T and G.
    """

    index_of_n: Ints
    T: Ints
    """An array of shape (3, number of candidates). Each column has three integers T_k that add up to n + 3·p·q·l.

    They are the fixed inputs of the search for a counterexample. Lemma 6 of docs/mathematics.md defines them.
    """
    G: Ints
    """The current values of the search's three integer unknowns, as an array of shape (3, number of candidates).

    Each unknown starts at a lower bound, and the search only ever increases it. Lemma 6 of docs/mathematics.md calls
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
    """Set up the search for counterexamples, for the coefficients `c` and each right-hand side in the array `n`.

    One n can need up to three separate searches, which are called candidates. Section 4 of docs/mathematics.md derives
    their starting values.
    """
    # The search needs three integers T_1, T_2 and T_3 with the sum n + 3P. The value of n determines the remainder of
    # each T_k modulo P. T_k is either that remainder or that remainder plus P. Each choice that has the right sum
    # becomes one candidate.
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
    """Return the lower bound that one unknown of the counterexample search imposes on the next unknown.

    The three unknowns `G[0]`, `G[1]` and `G[2]` bound each other in a cycle: `G[(k + 1) % 3] > G[k] + P - T[k]`. The
    arrays `G` and `T` are fields of `candidates`, and `P` is p·q·l.
    """
    return candidates.G[k] + (P + 1) - candidates.T[k]


def _raise_to_allowed(c: Triple, candidates: _Candidates, k: int) -> Flags:
    """Increase unknown number `k` of the counterexample search in place, unless its value is already allowed.

    A value is allowed if it meets three divisibility conditions, and the unknown moves to the next such value. The
    function handles many searches (`candidates`) at once, and returns a mask of those for which no value is allowed.
    """
    # For k = 0, G must be congruent to `class_of_G[0]` modulo q·l, p must not divide G, and p must not divide T − G.
    # For k = 1 and k = 2, q and l exchange roles with p.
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

    In such a solution, p divides neither y nor z, q divides neither x nor z, and l divides neither x nor y. The
    argument `c` is (p, q, l).
    """
    # By Lemma 6 of docs/mathematics.md, such a solution is missed exactly when three integers below p·q·l satisfy three
    # inequalities and some divisibility conditions. The loop increases these integers in turn, until all the conditions
    # hold or one integer has no allowed value left.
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
    """Set `fails[n]` for each n at which the conjecture misses a solution near one corner of the solution triangle.

    `i`, `j` and `k` are 0, 1 and 2 in some order, and choose the solutions to test. For example, (0, 1, 2) tests the
    solutions in which l divides y.
    """
    # For (0, 1, 2), a solution can be missed only if p·x + l·z < q·l and y < p·l. Few points meet these bounds, so they
    # are tested directly.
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
