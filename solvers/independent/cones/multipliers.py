"""Choose a multiplier for a cone's congruence b·x + e ≡ 0 (mod m): a u coprime to m that makes each u·b_j mod m small.

Every such u gives the right count. Smaller residues u·b_j make the cone split into fewer cones, which saves time.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import gcd, prod
from typing import Any

import numpy as np

from solvers.independent.cones.effort import cones_of_modulus
from solvers.interface import import_library

MAX_TRIED = 2048
"""The largest modulus m for which the best multiplier is found by trying every candidate u up to m/2.

For a larger modulus, lattice reduction (LLL) is quicker.
"""
COST_SCALE = 16
MAX_COST = 2**40
"""The cap on the estimated cost of splitting one cone. The cap keeps a sum of such costs within int64.

A multiplier u gives one new cone for each nonzero residue u·b_j mod m. The u whose cones cost least in total is chosen.
"""


@cache
def _coprime(largest: int) -> Any:
    """Return a Boolean table whose entry [m, u] says whether gcd(m, u) = 1, for m ≤ `largest`, 0 < u ≤ `largest`/2."""
    table = np.ones((largest + 1, largest // 2 + 1), bool)
    for factor in range(2, largest // 2 + 1):
        if table[factor, factor]:  # no smaller factor has crossed it out, so it is prime
            table[::factor, ::factor] = False
    return table


@cache
def _child_costs(largest: int, dimension: int) -> Any:
    """Return a table of the estimated cost of splitting a cone, for each modulus s from 0 to `largest`/2.

    A cone is split repeatedly until all its pieces have the modulus 1. Entry s is the expected number of those pieces,
    multiplied by `COST_SCALE` and rounded to an integer.
    """
    # A residue u·b_j ≡ ±s gives a new cone with the modulus s. The residue 0 gives no new cone, so it costs nothing.
    costs = [0]
    for size in range(1, largest // 2 + 1):
        costs.append(min(MAX_COST, round(COST_SCALE * cones_of_modulus(size, dimension))))
    return np.array(costs, np.int64)


def _by_trying_all(moduli: Any, residues: Any) -> Any:
    """Return the best multiplier for each of several cones, by trying every u from 1 to m/2 that is coprime to m.

    Cone i has m = `moduli[i]` and b = `residues[:, i]`. The best u is the one for which the cone is expected to split
    into the fewest cones.
    """
    # The candidates of all cones are concatenated into one array, so that NumPy evaluates them together.
    counts = moduli // 2
    starts = np.cumsum(counts) - counts
    candidates = (np.arange(1, counts.sum() + 1) - starts.repeat(counts)).astype(np.int32)
    modulus = moduli.astype(np.int32).repeat(counts)
    products = residues.astype(np.int32).repeat(counts, axis=1) * candidates % modulus
    sizes = np.minimum(products, modulus - products)
    costs = _child_costs(MAX_TRIED, len(residues)).take(sizes).sum(axis=0)
    # A key has the cost in its high bits and the candidate in its low bits, so the least key gives the best candidate.
    is_unit = _coprime(MAX_TRIED)[modulus, candidates]
    keys = np.where(is_unit, costs * MAX_TRIED + candidates, np.iinfo(np.int64).max)
    return np.minimum.reduceat(keys, starts) % MAX_TRIED


def _by_reduction(modulus: int, residues: Sequence[int]) -> int:
    """Return a good multiplier u for one cone with a large `modulus` m, found by lattice reduction (LLL).

    Let b be the vector `residues`. The vectors u·b + m·z, for all integers u and integer vectors z, form a lattice. A
    short vector in that lattice has a u that makes every u·b_j small modulo m. Return 1 if LLL finds no such u that is
    coprime to m.
    """
    # The basis has an extra column of small weight, from which u is read after the reduction.
    flint = import_library("flint", "python-flint")
    dimension = len(residues)
    rows = [[residue * modulus for residue in residues] + [1]]
    for place in range(dimension):
        row = [0] * (dimension + 1)
        row[place] = modulus * modulus
        rows.append(row)
    reduced = flint.fmpz_mat(rows).lll()
    found = [int(reduced[row, dimension]) for row in range(dimension + 1)]
    units = [u for u in found if gcd(u, modulus) == 1]
    if not units:
        mixed = []
        for first, second in combinations(found, 2):
            mixed += [first + second, first - second]
        units = [u for u in mixed if gcd(u, modulus) == 1]

    def size(unit: int) -> int:
        return prod([1 + min(unit * residue % modulus, -unit * residue % modulus) for residue in residues])

    return min(units, key=size, default=1) % modulus


def multipliers(moduli: Any, residues: Any) -> Any:
    """Return an array with one multiplier u for each of several cones.

    Cone i has m = `moduli[i]` and b = `residues[:, i]`. Each m must exceed 1, and each b must be reduced modulo its m.

    >>> multipliers(np.array([101]), np.array([[34], [67]])).tolist()  # 3·34 ≡ 1 and 3·67 ≡ −1
    [3]
    """
    units = np.empty_like(moduli)
    small = moduli <= MAX_TRIED
    if small.any():
        units[small] = _by_trying_all(moduli[small].astype(np.int64), residues[:, small])
    for place in np.flatnonzero(~small):
        units[place] = _by_reduction(int(moduli[place]), residues[:, place].tolist())
    return units
