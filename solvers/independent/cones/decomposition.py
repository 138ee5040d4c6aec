"""Split the cones at the simplex's vertices until each has the modulus 1. docs/explanation/cone-sum.md has the proof.

Cones are worked on in batches, as the columns of arrays, because the benchmark against barvinok needs that.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from solvers.independent.cones.multipliers import multipliers

BATCH = 512
MAX_ENTRIES = 30_000
"""The exponents of one batch's children."""
WORD_MODULUS = 2**31
"""Below this, congruences are kept in int64: their largest number is a product of two residues."""


class Cones(NamedTuple):
    """Many cones. A column stands for sign × the sum of exp(t·(g·x + c)/m) over the x ≥ 0 with b·x + e ≡ 0 (mod m).

    The constants e and c change in a split just as the coefficients do, so each is the last row of its array.
    """

    signs: Any
    moduli: Any
    congruences: Any
    """The rows b_1 … b_d and e."""
    exponents: Any
    """The rows g_1 … g_d and c, always as Python integers."""

    def select(self, columns: Any) -> "Cones":
        return Cones(
            self.signs[columns], self.moduli[columns], self.congruences[:, columns], self.exponents[:, columns]
        )


def vertex_cones(coefficients: Sequence[int], n: int, weights: Sequence[int]) -> Cones:
    """The cone at each vertex i, which eliminates x_i from a·x − n = 0. The coefficients have gcd 1."""
    equation = np.array([*coefficients, -n], object)
    exponent = np.array([*weights, 0], object)
    congruences, exponents = [], []
    for place, (coefficient, weight) in enumerate(zip(coefficients, weights, strict=True)):
        others = np.arange(len(equation)) != place
        congruences.append(equation[others] % coefficient)
        exponents.append(exponent[others] * coefficient - equation[others] * weight)
    signs = np.ones(len(coefficients), np.int64)
    return Cones(signs, equation[:-1], np.array(congruences).T, np.array(exponents).T)


def _small_equations(cones: Cones) -> Any:
    """For each congruence, an equivalent one with |b_j| ≤ m/2, and with the e for which reciprocity holds."""
    moduli, congruences = cones.moduli, cones.congruences % cones.moduli
    if moduli.max() < WORD_MODULUS:
        moduli, congruences = moduli.astype(np.int64), congruences.astype(np.int64)
    rows = congruences * multipliers(moduli, congruences[:-1])
    half = moduli // 2
    rows[:-1] = (rows[:-1] + half) % moduli - half
    least_constant = 1 + np.minimum(rows[:-1], 0).sum(axis=0)
    rows[-1] = (rows[-1] - least_constant) % moduli + least_constant
    return rows


def _split(cones: Cones) -> Cones:
    """The other vertices of b·x + m·w + e = 0, one for each b_j ≠ 0. There, w takes the place of x_j."""
    equations = _small_equations(cones)
    places, parents = np.nonzero(equations[:-1])
    children = np.arange(len(parents))
    pivots = equations[places, parents]
    pivot_signs = np.where(pivots < 0, -1, 1)
    moduli = abs(pivots)
    parent_moduli = cones.moduli[parents]

    congruences = equations[:, parents]
    pivot_exponents = cones.exponents[places, parents] * pivot_signs
    exponents = (cones.exponents[:, parents] * moduli - congruences * pivot_exponents) // parent_moduli
    exponents[places, children] = -pivot_exponents
    congruences[places, children] = parent_moduli
    return Cones(-cones.signs[parents] * pivot_signs, moduli, congruences, exponents)


def end_cones(cones: Cones) -> Iterator[Cones]:
    """Batches of cones with the modulus 1, which have the same sum. Going depth first keeps few in memory."""
    ended = cones.moduli == 1
    if ended.any():
        yield cones.select(ended)
    open_columns = np.flatnonzero(~ended)
    size = min(BATCH, MAX_ENTRIES // len(cones.exponents) ** 2)
    for first in range(0, len(open_columns), size):
        yield from end_cones(_split(cones.select(open_columns[first : first + size])))
