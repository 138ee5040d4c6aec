"""Count and list the solutions by the paper's Theorem 2.2, which solves for x and y at each value of z."""

from collections.abc import Iterator
from functools import partial
from math import gcd

from solvers.instance import Instance, Triple
from solvers.interface import paper_exact_solver
from solvers.paper.normal_form import SLICE_RANGE, count_in_normal_form, list_in_normal_form


def slices(p: int, q: int, l: int, n: int) -> Iterator[tuple[int, int, int, int]]:
    """Yield a tuple (z, a1, b1, M) for each z ≥ 0 for which m = n − l·z is a nonnegative multiple of gcd(p, q).

    The other three numbers describe the equation p·x + q·y = m, in the notation of Theorem 2.2:

    - a1 is the least x ≥ 0 in any integer solution.
    - b1 is the least y ≥ 0 in any integer solution.
    - M is the number of nonnegative solutions minus 1.

    >>> list(slices(6, 9, 20, 50))
    [(1, 2, 0, 1)]
    """
    # The results are plain tuples because there can be a million of them, and named tuples are slower to create.
    u = gcd(p, q)
    a, b = p // u, q // u
    a_inverse, b_inverse = pow(a, -1, b), pow(b, -1, a)
    for z in range(n // l + 1):
        m, rest = divmod(n - z * l, u)
        if rest == 0:
            a1, b1 = m * a_inverse % b, m * b_inverse % a
            M = max(-1, u * (n - z * l - p * a1 - q * b1) // (p * q))
            yield z, a1, b1, M


def count(p: int, q: int, l: int, n: int) -> int:
    """Return the number of solutions of p·x + q·y + l·z = n, by the formula of Theorem 2.2."""
    return sum(1 + M for _z, _a1, _b1, M in slices(p, q, l, n))


def solutions(p: int, q: int, l: int, n: int) -> Iterator[Triple]:
    """Yield every solution of p·x + q·y + l·z = n, by the formula of Theorem 2.2.

    >>> list(solutions(6, 9, 20, 39))
    [(2, 3, 0), (5, 1, 0)]
    """
    u = gcd(p, q)
    a, b = p // u, q // u
    for z, a1, b1, M in slices(p, q, l, n):
        for i in range(M + 1):
            yield b * i + a1, (M - i) * a + b1, z


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds.

    Each value of z takes a few multiplications and divisions.
    """
    values_of_z = instance.n // max(instance.triple) + 1
    bits = instance.n.bit_length()
    return 5_000 + values_of_z * (800 + 10 * bits + bits**2 // 100)


SOLVER = paper_exact_solver(
    name="residue-formula",
    place="Theorem 2.2",
    method="Theorem 2.2",
    variables=[3],
    range=f"three variables; {SLICE_RANGE}",
    counter=partial(count_in_normal_form, count),
    cost=_cost,
    lister=partial(list_in_normal_form, solutions),
)
