"""Split cones by Barvinok's reduction. A cone is the set of integer vectors x ≥ 0 with b·x + e ≡ 0 (mod m).

The reduction starts from one cone for each vertex of the simplex of solutions. It ends with unimodular cones, whose
modulus m is 1. Such a cone is called an "end cone". docs/explanation/cone-sum.md has the proof.

The cones are processed in batches, as the columns of NumPy arrays. The benchmark against the barvinok library needs
that speed.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from solvers.independent.cones.multipliers import multipliers

BATCH = 512
MAX_ENTRIES = 30_000
"""The limit on the size of the arrays of new cones that result from splitting one batch of cones.

Splitting a cone in d dimensions gives up to d new cones, each with d + 1 entries in the array `exponents`. A batch
therefore has at most `MAX_ENTRIES` // (d + 1)² cones.
"""
WORD_MODULUS = 2**31
"""The bound on the modulus m below which the congruences of cones are computed in int64.

If any modulus in a batch of cones reaches the bound, the whole batch is computed with Python integers. The largest
intermediate value is a product of two numbers below m, which fits in int64 under this limit.
"""


class Cones(NamedTuple):
    """A batch of cones, stored in NumPy arrays. Each cone represents one generating function in t:

    sign · Σ exp(t·(g·x + c)/m), summed over the integer vectors x ≥ 0 with b·x + e ≡ 0 (mod m).

    For cone i, the sign is `signs[i]` and m is `moduli[i]`. The column `congruences[:, i]` is (b_1, …, b_d, e), and the
    column `exponents[:, i]` is (g_1, …, g_d, c).

    The constants e and c share these arrays because splitting a cone transforms them in the same way as b and g.
    """

    signs: Any
    moduli: Any
    congruences: Any
    """An array of the shape (d + 1, cones), which contains each cone's congruence b·x + e ≡ 0 (mod m).

    A cone's column is (b_1, …, b_d, e), where d is the dimension. The modulus m is in `moduli`.
    """
    exponents: Any
    """An array of Python integers that defines each cone's generating function. Its shape is (dimension + 1, cones).

    If a cone's column is (g_1, …, g_d, c), its generating function is Σ exp(t·(g·x + c)/m), summed over its points x.
    """

    def select(self, columns: Any) -> "Cones":
        return Cones(
            self.signs[columns], self.moduli[columns], self.congruences[:, columns], self.exponents[:, columns]
        )


def vertex_cones(coefficients: Sequence[int], n: int, weights: Sequence[int]) -> Cones:
    """Return one cone for each vertex of the simplex a·x = n, x ≥ 0, where a is `coefficients` and has gcd 1.

    Cone i is obtained by eliminating x_i. It consists of the values of the other variables for which x_i is an integer,
    that is, Σ_(j≠i) a_j·x_j ≡ n (mod a_i).

    By Brion's theorem, the cones' generating functions add up to Σ exp(t·(`weights`·x)), summed over the solutions x.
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
    """Rewrite each cone's congruence with small coefficients, and return an array with the columns (b_1, …, b_d, e).

    The congruence is multiplied by a number coprime to m, which does not change its solutions. It is then reduced
    modulo m so that:

    - |b_j| ≤ m/2 for every j.
    - S < e ≤ S + m, where S is the sum of the negative b_j. The function `_split` is valid only for such an e.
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
    """Replace each cone by several cones with at most half its modulus. This is one step of Barvinok's reduction.

    The signed generating functions of the new cones add up to that of the old cone, so the final count is unchanged.
    """
    # The congruence is first rewritten so that |b_j| ≤ m/2. It says that b·x + m·w + e = 0 for some integer w. Solving
    # this equation for x_j instead of w gives a congruence modulo |b_j| in the other variables, with w in the place of
    # x_j. That congruence defines one new cone for each b_j ≠ 0.
    # In geometric terms, the old cone belongs to the equation's vertex for w, and the new cones to its other vertices.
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
    # A new cone has the sign of the old cone if b_j < 0, and the opposite sign if b_j > 0.
    return Cones(-cones.signs[parents] * pivot_signs, moduli, congruences, exponents)


def end_cones(cones: Cones) -> Iterator[Cones]:
    """Split `cones` repeatedly until every modulus m is 1, and yield the resulting (unimodular) cones in batches.

    The generating functions of the yielded cones have the same sum as the generating functions of `cones`. The
    recursion is depth first, so that few cones are in memory at a time.
    """
    ended = cones.moduli == 1
    if ended.any():
        yield cones.select(ended)
    open_columns = np.flatnonzero(~ended)
    size = min(BATCH, MAX_ENTRIES // len(cones.exponents) ** 2)
    for first in range(0, len(open_columns), size):
        yield from end_cones(_split(cones.select(open_columns[first : first + size])))
