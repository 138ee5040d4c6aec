"""Count the solutions of an equation with two or three variables in logarithmic time, by Dedekind sums.

This module uses no floor sums and shares no code with `floor_sum`, so that the two counts check each other.

For pairwise coprime coefficients, the count is a quadratic in n plus one periodic term for each coefficient (Beck and
Robins, "Computing the Continuous Discretely", chapter 1). Each periodic term is a shifted Dedekind sum. The reciprocity
law evaluates such a sum along the steps of Euclid's algorithm (Knuth, "The Art of Computer Programming", section
3.3.3).
"""

from fractions import Fraction
from math import gcd

from solvers.instance import MAX_DIGITS, Instance
from solvers.interface import independent_solver


def dedekind(h: int, k: int, c: int) -> int:
    """Return 12·k times the shifted Dedekind sum Σ ((j/k))·(((h·j + c)/k)), taken over 0 ≤ j < k.

    Here ((x)) is the sawtooth function, which is 0 at the integers and x − ⌊x⌋ − 1/2 elsewhere. `h` and `k` must be
    coprime.

    >>> dedekind(1, 3, 0)
    2
    """
    descent = []  # the steps of Euclid's algorithm; the reciprocity law is then applied to them in reverse
    h, c = h % k, c % k
    while h:
        descent.append((h, k, c))
        h, k, c = k % h, h, c % h
    total = 0
    for h, k, c in reversed(descent):
        jump = 6 * (c // h)
        if c == 0 or c % h != 0:
            jump += 3
        total = (h * h + k * k + 1 + 6 * c * c - h * k * jump - k * total) // h
    return total


def _periodic(a: int, b: int, c: int, n: int) -> Fraction:
    """Return the periodic term that the coefficient `a` contributes to the count of a·x + b·y + c·z = n.

    The term is the sum of λ^−n / (a·(1 − λ^b)·(1 − λ^c)) over the a-th roots of unity λ ≠ 1. The coefficients must be
    pairwise coprime.
    """
    c_inverse = pow(c, -1, a)
    slope = -b * c_inverse % a
    shift = n * c_inverse % a
    zero = n * pow(b, -1, a) % a
    # At an integer x the sawtooth is 0, although x − ⌊x⌋ − 1/2 is −1/2. `corners` corrects the two terms that this
    # affects, j = 0 and j = `zero`.
    corners = Fraction(a - shift - zero, 2 * a) if shift else Fraction(1, 4)
    return Fraction(dedekind(slope, a, shift), 12 * a) + corners - Fraction(1, 4 * a)


def _without_shared_factor(a: int, b: int, c: int, n: int) -> tuple[int, int, int]:
    """Remove the factor g = gcd(a, b) from a·x + b·y + c·z = n, and return the new values of (a, b, n).

    The new equation has the same `c` and the same number of solutions. `c` must be coprime to g.

    Let r be the least z ≥ 0 with c·z ≡ n (mod g). Every solution has z = r + g·z' for an integer z' ≥ 0. Substituting
    that and dividing by g gives (a/g)·x + (b/g)·y + c·z' = (n − c·r)/g. The new n can be negative.
    """
    shared = gcd(a, b)
    least = n * pow(c, -1, shared) % shared
    return a // shared, b // shared, (n - c * least) // shared


def count(instance: Instance) -> int:
    """Return the number of solutions of `instance`, which must have two or three variables.

    >>> count(Instance(1000003, 1000033, 1000037, 10**14))
    4999635250
    """
    if instance.k == 2:  # add a third coefficient above n, whose variable must be 0
        instance = Instance(*instance.coefficients, instance.n + 1, instance.n)
    common = gcd(*instance.coefficients)
    if instance.n % common:
        return 0
    p, q, l, n = (value // common for value in instance)
    q, l, n = _without_shared_factor(q, l, p, n)
    p, l, n = _without_shared_factor(p, l, q, n)
    p, q, n = _without_shared_factor(p, q, l, n)
    if n < 0:
        return 0
    quadratic = Fraction(6 * n * (n + p + q + l) + p * p + q * q + l * l + 3 * (p * q + p * l + q * l), 12 * p * q * l)
    total = quadratic + _periodic(p, q, l, n) + _periodic(q, l, p, n) + _periodic(l, p, q, n)
    if total.denominator != 1:
        raise ArithmeticError(f"the Dedekind sums for {instance} do not add up to an integer")
    return total.numerator


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds.

    The estimate is a fixed cost for the arithmetic on fractions, plus three runs of Euclid's algorithm.
    """
    bits = max(instance.coefficients).bit_length()
    return 40_000 + bits * (1000 + bits * (1 + bits // 500)) + 100 * instance.n.bit_length()


SOLVER = independent_solver(
    name="dedekind-sum",
    place="Dedekind sums",
    method="count by Dedekind sums and their reciprocity",
    range=f"two or three variables (up to {MAX_DIGITS:,} digits)",
    counter=count,
    cost=_cost,
    variables=[2, 3],
)
