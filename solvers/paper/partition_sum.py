"""Theorem 2.1: the count as a sum of two-part partition numbers, each from the Brown-Chou-Shiue table."""

from functools import partial
from math import gcd

from solvers.instance import Instance
from solvers.interface import Solver
from solvers.paper.normal_form import SLICE_RANGE, count_in_normal_form


def partitions(a: int, b: int, n: int) -> int:
    """p_{a,b}(n) for coprime a and b, by the table's four cases.

    >>> partitions(2, 3, 28), partitions(2, 3, 8)
    (5, 2)
    """
    q, r = divmod(n, a * b)
    if a * b - a - b < r:
        return q + 1
    if r == a * b - a - b:
        return q
    # The table takes a′ from 1 to b, and b′ from 1 to a, so a residue 0 becomes the modulus.
    a_prime = -r * pow(a, -1, b) % b or b
    b_prime = -r * pow(b, -1, a) % a or a
    total = a * a_prime + b * b_prime + r
    if total == 2 * a * b:
        return q + 1
    if total == a * b:
        return q
    raise ArithmeticError(f"no case of the table applies to a = {a}, b = {b}, n = {n}")


def theorem_2_1(p: int, q: int, l: int, n: int) -> int:
    """N(p, q, l, n), where gcd(p, q, l) = 1 makes j unique.

    >>> theorem_2_1(6, 9, 20, 84)
    7
    """
    u = gcd(p, q)
    j = n * pow(l, -1, u) % u
    last = (n - j * l) // (u * l)
    return sum(partitions(p // u, q // u, (n - j * l) // u - l * k) for k in range(last + 1))


def _cost(instance: Instance) -> int:
    """Estimated nanoseconds.

    Each term takes two modular inverses, whose time grows with the digits of the coefficients.
    """
    p, q, l = sorted(instance.triple)
    terms = instance.n // (l * gcd(p, q) // gcd(p, q, l)) + 1
    bits = q.bit_length()
    return 5_000 + terms * (500 + 50 * bits + bits**2 // 4)


SOLVER = Solver(
    name="partition-sum",
    origin="paper-exact",
    place="Theorem 2.1",
    method="Theorem 2.1 with the Brown-Chou-Shiue table",
    promise="exact",
    variables=[3],
    range=f"three variables; {SLICE_RANGE}",
    counter=partial(count_in_normal_form, theorem_2_1),
    cost=_cost,
)
