"""List through a reduced basis of the kernel lattice, after Aardal, Hurkens and Lenstra.

The integer solutions are origin + Σ λ_j·b_j. Once LLL has made the b_j short, measured where the simplex of
solutions is regular, few values of each λ_j stay inside it, however large the coefficients. The bounds on λ_j
come from Fourier-Motzkin elimination, in exact integers.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from operator import add, mul
from typing import NamedTuple

from solvers.instance import Instance, Solution, left_side
from solvers.interface import Solver, import_library, require
from solvers.presolve import presolve

MAX_WORK = 2_000_000
"""Inequalities evaluated, each weighted by the length of its numbers."""

MAX_COEFFICIENTS = 18
"""Of those up to n. The number of bounds on the λ_j grows exponentially with it."""

Vector = list[int]
Inequality = list[int]
"""[c_j, …, c_last, constant] says c_j·λ_j + … + constant ≥ 0."""
System = dict[int, Inequality]
"""Each inequality is a sum of some of the conditions x_i ≥ 0. Its key has a bit for each of those i."""


class Run(NamedTuple):
    """The solutions first + r·step for 0 ≤ r < length. Every run of an instance has the same step."""

    first: Solution
    step: Solution
    length: int


def origin_and_basis(coefficients: Sequence[int], n: int) -> tuple[Vector, list[Vector]]:
    """One integer solution, and a reduced basis of the integer solutions of a·x = 0.

    LLL sees each x_i scaled by a_i. A heavy last column makes it put the kernel first, and leaves one row that
    gives the gcd.
    """
    flint = import_library("flint", "python-flint")
    k = len(coefficients)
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
    """The sum of multiples of a lower and an upper bound on the first variable in which it cancels."""
    row = [high * lower[0] - low * upper[0] for low, high in zip(lower[1:], upper[1:], strict=True)]
    divisor = gcd(*row[:-1]) or 1
    return [value // divisor for value in row]  # the constant rounds down, since the λ are whole


def _eliminate_first(system: System, most_conditions: int) -> System:
    """One step of Fourier-Motzkin elimination.

    An inequality is redundant if it sums more than `most_conditions`, or all the conditions of another
    (Chernikov's rules). Leaving those out keeps their number to some hundreds.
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
        if any(other & conditions == other for other in possible_subsets):
            continue
        reduced[conditions] = _without_first(*pairs[conditions])
        if conditions.bit_count() < most_conditions:
            possible_subsets.append(conditions)
    return reduced


def _bounds_by_level(origin: Vector, basis: list[Vector]) -> list[list[Inequality]]:
    """For each j, the inequalities that bound λ_j by the later ones."""
    system = {}
    for place, column in enumerate(zip(*basis, origin, strict=True)):
        system[1 << place] = list(column)  # the condition x_place ≥ 0
    levels = []
    for level in range(len(basis)):
        levels.append([row for row in system.values() if row[0] != 0])
        system = _eliminate_first(system, most_conditions=level + 2)
    return levels


def _allowed(bounds: list[Inequality], later: Vector) -> range:
    """The values of λ_j that the bounds allow, given the later λ."""
    known = [0, *later, 1]  # leaves out λ_j itself, and takes in the constant
    rests = [(row[0], sum(map(mul, row, known))) for row in bounds]
    lowest = max(-(rest // slope) for slope, rest in rests if slope > 0)
    highest = min(rest // -slope for slope, rest in rests if slope < 0)
    return range(lowest, highest + 1)


def runs(instance: Instance, budget: int = MAX_WORK) -> Iterator[Run]:
    """Every solution once. Raises `OutOfRange` when the work passes `budget`."""
    part = presolve(instance)
    coefficients, k = part.instance.coefficients, part.instance.k
    if instance.n % gcd(*coefficients):
        return
    require(k <= MAX_COEFFICIENTS, f"more than {MAX_COEFFICIENTS} coefficients are at most n")
    weight = 1 + (k * max(coefficients).bit_length() // 1500) ** 2
    work_left = budget - weight * k**4  # the price of LLL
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
    """Every solution once.

    >>> list(solutions(Instance(12223, 12224, 36674, 61119, 85569, 89643482)))
    [(7334, 0, 0, 0, 0)]
    """
    for point, step, length in runs(instance):
        for _ in range(length):
            yield point
            point = tuple(map(add, point, step))


SOLVER = Solver(
    name="kernel-lattice",
    origin="independent",
    place="lattice enumeration",
    method="enumeration in an LLL-reduced basis of the kernel lattice",
    promise="exact",
    range=(
        f"at most {MAX_COEFFICIENTS} coefficients up to n, and a search of at most {MAX_WORK:,} steps, "
        "which few solutions need at any size of the coefficients"
    ),
    lister=solutions,
    library="python-flint",
    module="flint",
)
