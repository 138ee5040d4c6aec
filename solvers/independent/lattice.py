"""List the solutions as origin + Σ λ_j·b_j, with integers λ_j and an LLL-reduced basis b_j of the lattice a·x = 0.

The method follows Aardal, Hurkens and Lenstra. Every integer solution of a·x = n has the form origin + Σ λ_j·b_j. LLL
makes the b_j short in the coordinates a_i·x_i, in which the simplex of solutions is regular. If there are few
solutions, only a few values of each λ_j then stay inside the simplex, however large the coefficients are.
Fourier-Motzkin elimination gives the bounds on each λ_j, in exact integer arithmetic.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from operator import add, mul
from typing import NamedTuple

from solvers.instance import Instance, Solution, left_side
from solvers.interface import import_library, independent_solver, require
from solvers.presolve import presolve

MAX_WORK = 2_000_000
"""The default limit on the work of one search, counted in evaluations of an inequality.

An evaluation counts several times if the coefficients have many digits.
"""

MAX_COEFFICIENTS = 18
"""The most coefficients that this solver accepts, not counting coefficients that exceed n.

The number of inequalities that bound the λ_j grows exponentially with the number of coefficients.
"""

Vector = list[int]
Inequality = list[int]
"""A linear inequality in the λ_j. The list [c_j, …, c_last, d] means c_j·λ_j + … + c_last·λ_last + d ≥ 0."""
System = dict[int, Inequality]
"""A system of inequalities in the λ_j, as a dictionary whose keys say how each inequality was derived.

Each inequality is a sum of positive multiples of some of the conditions x_i ≥ 0. Its key is a bit mask of those i. For
example, an inequality that was derived from x_0 ≥ 0 and x_2 ≥ 0 has the key 0b101.
"""


class Run(NamedTuple):
    """An arithmetic progression of solutions: the points first + r·step for 0 ≤ r < length.

    The search yields the solutions of an instance as many such progressions, which all have the same `step`.
    """

    first: Solution
    step: Solution
    length: int


def origin_and_basis(coefficients: Sequence[int], n: int) -> tuple[Vector, list[Vector]]:
    """Return one integer solution of a·x = n, and an LLL-reduced basis of the integer solutions of a·x = 0.

    The vector a is `coefficients`. The gcd of its entries must divide `n`. The solution may have negative coordinates.
    """
    flint = import_library("flint", "python-flint")
    k = len(coefficients)
    # LLL reduces the lattice of the vectors (a_1·x_1, …, a_k·x_k, weight·(a·x)). The weight is so large that a vector
    # is short only if a·x = 0, so the first k − 1 reduced vectors give the basis. The last reduced vector has
    # a·x = ±gcd(a), and a multiple of it solves a·x = n.
    weight = sum(coefficients) ** 2 * 2**k
    rows = []
    for place, a in enumerate(coefficients):
        row = [0] * k + [weight * a]
        row[place] = a
        rows.append(row)
    unscaled = []
    for reduced in flint.fmpz_mat(rows).lll().tolist():
        unscaled.append([int(value) // a for value, a in zip(reduced[:k], coefficients, strict=True)])
    *basis, gcd_row = unscaled
    if abs(flint.fmpz_mat(unscaled).det()) != 1 or any(left_side(coefficients, vector) for vector in basis):
        raise ArithmeticError("LLL did not return a basis of the kernel")
    times = n // left_side(coefficients, gcd_row)
    return [times * value for value in gcd_row], basis


def _without_first(lower: Inequality, upper: Inequality) -> Inequality:
    """Return the inequality that results from eliminating the first variable from `lower` and `upper`.

    `lower` must bound that variable from below, and `upper` from above. The result is a positive combination of the two
    inequalities, divided by the gcd of its coefficients.
    """
    row = [high * lower[0] - low * upper[0] for low, high in zip(lower[1:], upper[1:], strict=True)]
    divisor = gcd(*row[:-1]) or 1
    return [value // divisor for value in row]  # the constant may be rounded down, because the λ_j are integers


def _eliminate_first(system: System, most_conditions: int) -> System:
    """Eliminate the first variable from the inequalities `system`, by one step of Fourier-Motzkin elimination.

    Redundant inequalities are dropped by Chernikov's rules, which keeps the result to a few hundred inequalities. For
    example, an inequality is redundant if it combines more than `most_conditions` of the original conditions x_i ≥ 0.
    """
    lowers = {conditions: row for conditions, row in system.items() if row[0] > 0}
    uppers = {conditions: row for conditions, row in system.items() if row[0] < 0}
    pairs = {}
    for lower_conditions, lower in lowers.items():
        for upper_conditions, upper in uppers.items():
            conditions = lower_conditions | upper_conditions
            if conditions.bit_count() <= most_conditions:
                pairs[conditions] = lower, upper

    reduced = {conditions: row[1:] for conditions, row in system.items() if row[0] == 0}
    possible_subsets = list(reduced)
    for conditions in sorted(pairs, key=int.bit_count):
        # Chernikov's second rule: an inequality is redundant if its conditions include all those of another one.
        if any(other & conditions == other for other in possible_subsets):
            continue
        reduced[conditions] = _without_first(*pairs[conditions])
        if conditions.bit_count() < most_conditions:
            possible_subsets.append(conditions)
    return reduced


def _bounds_by_level(origin: Vector, basis: list[Vector]) -> list[list[Inequality]]:
    """Return a list whose entry j contains the inequalities that bound λ_j in terms of λ_(j+1), λ_(j+2), ….

    The inequalities follow from the condition that origin + Σ λ_j·basis[j] has no negative coordinate.
    """
    # The system starts with the condition x_place ≥ 0 for each place.
    system = {1 << place: list(column) for place, column in enumerate(zip(*basis, origin, strict=True))}
    levels = []
    for level in range(len(basis)):
        levels.append([row for row in system.values() if row[0] != 0])
        system = _eliminate_first(system, most_conditions=level + 2)
    return levels


def _allowed(bounds: list[Inequality], later: Vector) -> range:
    """Return the range of the integers λ_j that satisfy `bounds`, given the values `later` of λ_(j+1), λ_(j+2), …."""
    known = [0, *later, 1]  # the 0 drops the term of λ_j, and the 1 keeps the constant term
    rests = [(row[0], sum(map(mul, row, known))) for row in bounds]
    lowest = max(-(rest // slope) for slope, rest in rests if slope > 0)
    highest = min(rest // -slope for slope, rest in rests if slope < 0)
    return range(lowest, highest + 1)


def runs(instance: Instance, budget: int = MAX_WORK) -> Iterator[Run]:
    """Yield the solutions as arithmetic progressions (`Run`), which together contain every solution exactly once.

    Raise `OutOfRange` if the instance has too many coefficients, or as soon as the work exceeds `budget` steps.
    """
    part = presolve(instance)
    coefficients, k = part.instance.coefficients, part.instance.k
    if instance.n % gcd(*coefficients):
        return
    require(k <= MAX_COEFFICIENTS, f"more than {MAX_COEFFICIENTS} of the coefficients are ≤ n")
    weight = 1 + (k * max(coefficients).bit_length() // 1500) ** 2
    work_left = budget - weight * k**4  # subtract the estimated cost of LLL
    refusal = f"the search through the lattice takes more than {budget:,} steps"
    require(work_left >= 0, refusal)
    origin, basis = origin_and_basis(coefficients, instance.n)
    bounds = _bounds_by_level(origin, basis)
    step = part.spread(basis[0])

    def descend(level: int, later: Vector, point: Vector) -> Iterator[Run]:
        nonlocal work_left
        work_left -= weight * (len(bounds[level]) + 3)
        require(work_left >= 0, refusal)
        values = _allowed(bounds[level], later)
        if not values:
            return
        point = [x + values.start * b for x, b in zip(point, basis[level], strict=True)]
        if level == 0:
            yield Run(part.spread(point), step, values.stop - values.start)
            return
        for value in values:
            yield from descend(level - 1, [value, *later], point)
            point = list(map(add, point, basis[level]))

    yield from descend(len(basis) - 1, [], origin)


def solutions(instance: Instance) -> Iterator[Solution]:
    """Yield every solution exactly once. Raise `OutOfRange` if the search exceeds this solver's limits.

    >>> list(solutions(Instance(12223, 12224, 36674, 61119, 85569, 89643482)))
    [(7334, 0, 0, 0, 0)]
    """
    for point, step, length in runs(instance):
        for _ in range(length):
            yield point
            point = tuple(map(add, point, step))


SOLVER = independent_solver(
    name="kernel-lattice",
    place="lattice enumeration",
    method="enumeration in an LLL-reduced basis of the kernel lattice",
    range=(
        f"at most {MAX_COEFFICIENTS} coefficients that are ≤ n, and a search of at most {MAX_WORK:,} steps, "
        "which is usually enough if there are few solutions, however large the coefficients are"
    ),
    lister=solutions,
    library="python-flint",
    module="flint",
)
