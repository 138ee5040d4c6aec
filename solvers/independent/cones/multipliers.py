"""For each congruence b·x ≡ r (mod m), a unit u that makes every u·b_j small modulo m.

Any unit gives the right count. A good one gives few cones.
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
"""Up to this modulus, trying every unit is quicker than reducing a lattice."""
COST_SCALE = 16
MAX_COST = 2**40
"""Costs are whole numbers of 1/`COST_SCALE` cones, and capped so that their sums fit in int64."""


@cache
def _coprime(largest: int) -> Any:
    """Entry [m, u] says whether gcd(m, u) = 1, for m up to `largest` and u up to half of that."""
    table = np.ones((largest + 1, largest // 2 + 1), bool)
    for factor in range(2, largest // 2 + 1):
        if table[factor, factor]:  # no smaller factor has crossed it out, so it is prime
            table[::factor, ::factor] = False
    return table


@cache
def _child_costs(largest: int, dimension: int) -> Any:
    """The work that a residue of each size leaves. The residue 0 gives no child."""
    costs = [0]
    for size in range(1, largest // 2 + 1):
        costs.append(min(MAX_COST, round(COST_SCALE * cones_of_modulus(size, dimension))))
    return np.array(costs, np.int64)


def _by_trying_all(moduli: Any, residues: Any) -> Any:
    """The best unit for each cone. The candidates 1 … m/2 of all stand in one row, for NumPy to try at once."""
    counts = moduli // 2
    starts = np.cumsum(counts) - counts
    candidates = (np.arange(1, counts.sum() + 1) - starts.repeat(counts)).astype(np.int32)
    modulus = moduli.astype(np.int32).repeat(counts)
    products = residues.astype(np.int32).repeat(counts, axis=1) * candidates % modulus
    sizes = np.minimum(products, modulus - products)
    costs = _child_costs(MAX_TRIED, len(residues)).take(sizes).sum(axis=0)
    # With the candidate in the low digits of its cost, the least cost names its candidate.
    is_unit = _coprime(MAX_TRIED)[modulus, candidates]
    keys = np.where(is_unit, costs * MAX_TRIED + candidates, np.iinfo(np.int64).max)
    return np.minimum.reduceat(keys, starts) % MAX_TRIED


def _by_reduction(modulus: int, residues: Sequence[int]) -> int:
    """A good unit for one large modulus.

    The vectors u·b + m·Z^d form a lattice, in which LLL finds short ones. A light last column records u.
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
    """One unit for each modulus, all of which exceed 1. `residues` has a column for each, reduced modulo it.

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
