"""Count the solutions with floor sums, which takes logarithmic time for up to three variables.

With three variables, the solutions are the lattice points of a triangle. With more variables, the code enumerates the
values of all variables except the three with the smallest coefficients. Each choice of values leaves one triangle to
count.
"""

from collections import Counter
from collections.abc import Sequence
from math import gcd

from solvers.bounds import FEW_VARIABLES, points_within
from solvers.instance import MAX_DIGITS, Instance
from solvers.interface import independent_solver, require

MAX_COST = 4 * 10**9


def floor_sum(terms: int, slope: int, offset: int, divisor: int) -> int:
    """Return the sum of ⌊(slope·k + offset)/divisor⌋ over 0 ≤ k < terms.

    The sum counts the lattice points under a line. Each iteration removes the integer part of the slope, and then
    counts the remaining points by rows instead of by columns. That swaps `slope` and `divisor`, as in Euclid's
    algorithm.

    >>> floor_sum(4, 3, 1, 2)
    10
    """
    doubled = 0
    while terms:
        whole, slope = divmod(slope, divisor)
        lift, offset = divmod(offset, divisor)
        doubled += terms * (whole * (terms - 1) + 2 * lift)
        terms, offset = divmod(slope * terms + offset, divisor)
        slope, divisor = divisor, slope
    return doubled // 2


def _triangle(p: int, q: int, l: int, n: int) -> int:
    """Return the number of nonnegative integer solutions of p·x + q·y + l·z = n.

    For a fixed z, the integer solutions are evenly spaced points on a line, which can be numbered by an integer j. The
    conditions x ≥ 0 and y ≥ 0 give a lower and an upper bound on j. Each bound is a linear function of z, rounded to an
    integer. `floor_sum` therefore adds up each bound over all z without a loop over z.

    >>> _triangle(6, 9, 20, 100_000)
    4629815
    """
    # After the common factor is divided out, let g = gcd(p, q), a = p/g and b = q/g. The integer solutions form a plane
    # lattice, origin + k·(dx, dy, g) + j·(b, −a, 0). The two floor sums run over k.
    common = gcd(p, q, l)
    if n % common:
        return 0
    p, q, l, n = p // common, q // common, l // common, n // common
    g = gcd(p, q)
    a, b = p // g, q // g
    least_z = n * pow(l, -1, g) % g
    columns = (n // l - least_z) // g + 1
    rest = (n - l * least_z) // g
    # Bézout: a·s + b·t = 1.
    s = pow(a, -1, b)
    t = (1 - a * s) // b
    return floor_sum(columns, -l * s, rest * s, b) + floor_sum(columns, -l * t, rest * t, a) + columns


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds.

    Each choice of values for all but three variables leaves an equation in three variables. Counting the solutions of
    that equation costs about as much as Euclid's algorithm.
    """
    n = instance.n
    ascending = sorted(instance.coefficients)
    others = [a for a in ascending[3:] if a <= n]
    bits = min(max(ascending[:3]), n).bit_length()
    euclid = bits * (300 + n.bit_length() * (1 + bits // 500))
    finding_rests = 150 * max(0, len(others) - FEW_VARIABLES)
    return points_within(others, n) * (5000 + euclid + finding_rests)


def _rests(coefficients: Sequence[int], n: int) -> Counter[int]:
    """Subtract multiples of the `coefficients` from `n` in every possible way, and count the ways to reach each r ≥ 0.

    For `coefficients` = [2, 4] and `n` = 4 the result is {4: 1, 2: 1, 0: 2}, because 0 is both 4 − 2·2 and 4 − 1·4.
    """
    rests = Counter([n])
    for coefficient in coefficients:
        before, rests = rests, Counter()
        for rest, times in before.items():
            for left in range(rest, -1, -coefficient):
                rests[left] += times
    return rests


def count(instance: Instance) -> int:
    """Return the number of solutions. With more than three variables, raise `OutOfRange` if that would take too long.

    >>> count(Instance(11, 13, 15, 19, 100)), count(Instance(1, 2, 5))
    (8, 3)
    """
    if len(instance) == 4:  # three variables; `len` is quicker than `instance.k`, and the benchmark notices
        return _triangle(*instance)
    if instance.k == 2:  # add a third coefficient above n, whose variable must be 0
        return _triangle(instance[0], instance[1], instance.n + 1, instance.n)
    require(_cost(instance) <= MAX_COST, "it would have to count too many equations in three variables")
    p, q, l, *others = sorted(instance.coefficients)
    rests = _rests([a for a in others if a <= instance.n], instance.n)
    return sum(times * _triangle(p, q, l, rest) for rest, times in rests.items())


SOLVER = independent_solver(
    name="floor-sum",
    place="floor sums",
    method="lattice-point count by floor sums",
    range=f"values of up to {MAX_DIGITS:,} digits; at most about 100,000 choices of values for all variables but three",
    cost=_cost,
    counter=count,
)
