"""Split the cones at the vertices of the solution simplex into unimodular cones, by Barvinok's reduction.

A cone is described by a congruence, and is unimodular when the modulus is 1. Such a cone is called an "end cone".
docs/explanation/cone-sum.md has the proof.

The cones are processed in batches, as the columns of NumPy arrays. The benchmark against the barvinok library needs
that speed.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from solvers.independent.cones.multipliers import multipliers

BATCH = 512
MAX_ENTRIES = 30_000
"""The most array entries that the exponents of the new cones may take when one batch of cones is split.

This limit makes the batches smaller in high dimensions.
"""
WORD_MODULUS = 2**31
"""The modulus below which a cone's congruence is stored as int64 instead of as Python integers.

The largest intermediate value is a product of two residues, which then fits in int64.
"""


class Cones(NamedTuple):
    """A batch of signed cones, stored in arrays that have one entry or one column for each cone.

    A cone has a sign, a modulus m, a congruence (b, e) and an exponent (g, c). It represents the sign times the sum of
    exp(t·(g·x + c)/m) over the integer vectors x ≥ 0 with b·x + e ≡ 0 (mod m).

    Splitting a cone transforms the constants e and c in the same way as the vectors b and g. Each constant is therefore
    stored as the last row of its vector's array.
    """

    signs: Any
    moduli: Any
    congruences: Any
    """An array with one column (b_1, …, b_d, e) for each cone, whose points x satisfy b·x + e ≡ 0 (mod m).

    The cone's modulus m is in `moduli`.
    """
    exponents: Any
    """An array of Python integers with one column (g_1, …, g_d, c) for each cone.

    A point x of the cone contributes the term exp(t·(g·x + c)/m) to the generating function, where m is the cone's
    modulus.
    """

    def select(self, columns: Any) -> "Cones":
        return Cones(
            self.signs[columns], self.moduli[columns], self.congruences[:, columns], self.exponents[:, columns]
        )


def vertex_cones(coefficients: Sequence[int], n: int, weights: Sequence[int]) -> Cones:
    """Return the cones at the vertices of the simplex a·x = n, x ≥ 0, where a is `coefficients`.

    Cone i is obtained by eliminating x_i from the equation, and has the modulus a_i. A point x contributes the term
    exp(t·(`weights`·x)) to the generating function. The gcd of the coefficients must be 1.
    """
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
    """Return an equivalent congruence with small coefficients for each cone, as the columns (b, e) of an array.

    Each congruence b·x + e ≡ 0 (mod m) is multiplied by a unit modulo m, and is reduced so that |b_j| ≤ m/2. The
    constant e is then chosen among the m integers just above the sum of the negative b_j. The reciprocity step in
    `_split` is valid only for an e in that interval.
    """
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
    """Replace each cone by cones with at most half its modulus, keeping the sum of the generating functions.

    A cone's congruence is written as an equation b·x + m·w + e = 0 with small b_j and a new variable w. The cone
    belongs to the vertex of w in that equation. It is replaced by the signed cones at the other vertices, one for each
    b_j ≠ 0. The new cone for j has the modulus |b_j|, and has w in the place of x_j.
    """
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
    """Split `cones` repeatedly, and yield batches of the resulting unimodular cones, which have the modulus 1.

    The generating functions of the yielded cones have the same sum as those of `cones`. The recursion is depth first,
    so that few cones are in memory at a time.
    """
    ended = cones.moduli == 1
    if ended.any():
        yield cones.select(ended)
    open_columns = np.flatnonzero(~ended)
    size = min(BATCH, MAX_ENTRIES // len(cones.exponents) ** 2)
    for first in range(0, len(open_columns), size):
        yield from end_cones(_split(cones.select(open_columns[first : first + size])))
