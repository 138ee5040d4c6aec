"""Count the solutions by the paper's Theorem 2.1, as a sum of the counts of equations in two variables.

Each count for two variables comes from the table of Brown, Chou and Shiue.
"""

from functools import partial
from math import gcd

from solvers.instance import Instance
from solvers.interface import paper_exact_solver
from solvers.paper.normal_form import SLICE_RANGE, count_in_normal_form


def partitions(a: int, b: int, n: int) -> int:
    """Return the number of nonnegative solutions of a·x + b·y = n, for coprime `a` and `b`.

    This is the partition number p_{a,b}(n). It is computed by the four cases in the table of Brown, Chou and Shiue.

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
    """Return the number of solutions of p·x + q·y + l·z = n, by the formula of Theorem 2.1.

    The formula uses the residue j with l·j ≡ n modulo gcd(p, q). The coefficients must have gcd(p, q, l) = 1, so that j
    exists and is unique.

    >>> theorem_2_1(6, 9, 20, 84)
    7
    """
    u = gcd(p, q)
    j = n * pow(l, -1, u) % u
    last = (n - j * l) // (u * l)
    return sum(partitions(p // u, q // u, (n - j * l) // u - l * k) for k in range(last + 1))


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds.

    Each term of the sum needs two modular inverses, whose time grows with the number of digits of the coefficients.
    """
    p, q, l = sorted(instance.triple)
    terms = instance.n // (l * gcd(p, q) // gcd(p, q, l)) + 1
    bits = q.bit_length()
    return 5_000 + terms * (500 + 50 * bits + bits**2 // 4)


SOLVER = paper_exact_solver(
    name="partition-sum",
    place="Theorem 2.1",
    method="Theorem 2.1 with the Brown-Chou-Shiue table",
    variables=[3],
    range=f"three variables; {SLICE_RANGE}",
    counter=partial(count_in_normal_form, theorem_2_1),
    cost=_cost,
)
