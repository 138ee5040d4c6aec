"""For a cone's congruence b·x ≡ r (mod m), choose a multiplier: a unit u that makes every u·b_j small modulo m.

Every unit gives the right count. Smaller residues u·b_j make the cone split into fewer cones, which saves time.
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
"""The largest modulus for which the multiplier is found by trying every unit.

For a larger modulus, lattice reduction (LLL) is quicker.
"""
COST_SCALE = 16
MAX_COST = 2**40
"""The cap on the score of one residue u·b_j, which keeps a sum of scores within int64.

Candidate multipliers u are compared by the total score, or cost, of their residues. A residue's score is the expected
number of cones into which it makes the cone split, times `COST_SCALE`, rounded to an integer.
"""


@cache
def _coprime(largest: int) -> Any:
    """Return a Boolean table whose entry [m, u] says whether gcd(m, u) = 1, for m ≤ `largest` and u ≤ `largest`/2."""
    table = np.ones((largest + 1, largest // 2 + 1), bool)
    for factor in range(2, largest // 2 + 1):
        if table[factor, factor]:  # no smaller factor has crossed it out, so it is prime
            table[::factor, ::factor] = False
    return table


@cache
def _child_costs(largest: int, dimension: int) -> Any:
    """Return an array that gives the cost of a residue u·b_j for each absolute value from 0 to `largest`/2.

    When a cone is split, a residue of absolute value s gives a child cone with the modulus s. The cost is the expected
    number of unimodular cones from that child, times `COST_SCALE`. The residue 0 gives no child, and costs 0.
    """
    costs = [0]
    for size in range(1, largest // 2 + 1):
        costs.append(min(MAX_COST, round(COST_SCALE * cones_of_modulus(size, dimension))))
    return np.array(costs, np.int64)


def _by_trying_all(moduli: Any, residues: Any) -> Any:
    """Return the multiplier with the lowest estimated cost for each cone, by trying every unit from 1 to m/2.

    Each cone has its modulus m in `moduli`, and its b_j in one column of `residues`. The candidates of all cones are
    concatenated into one array, so that NumPy evaluates them together.
    """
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
    """Return a good multiplier for one large `modulus`, found by lattice reduction (LLL).

    Let b be the vector of the d `residues`. The vectors u·b + `modulus`·Z^d, for all integers u, form a lattice, and a
    short vector in it corresponds to a good u. The basis has an extra column of small weight, from which u is read
    after the reduction. Return 1 if the reduced basis gives no unit.
    """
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
    """Return one multiplier for each cone, as an array like `moduli`.

    `moduli[i]` is the modulus m of cone i, and must exceed 1. Column i of `residues` contains that cone's b_j, reduced
    modulo m.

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
