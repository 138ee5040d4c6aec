"""All solutions in ascending order, as blocks of an array, at a cost that follows their number.

Each choice of all variables but the last two leaves a line of solutions. Where most of those lines are
empty, a reduced lattice basis finds the solutions directly. With many variables, a walk lists them.
Within this module a point is a column of an array.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.bounds import FEW_VARIABLES, length_weight, points_within
from solvers.independent import lattice
from solvers.instance import InputError, Instance
from solvers.interface import OutOfRange
from solvers.listing import walk
from solvers.listing.line import Line, dtype_for
from solvers.listing.progressions import points_along

Points = NDArray[Any]
"""Shape (solutions, variables); int64, or Python integers where int64 could overflow.

Columns are contiguous, which halves the time that it takes to build and to check them.
"""

BLOCK = 32_768
"""Solutions at a time: a block and its temporaries stay in the processor's cache."""


def _prefixes(instance: Instance, length: int) -> Iterator[Any]:
    """Ascending choices for the first `length` variables, as columns whose last row is what is left of n."""
    if length == 0:
        yield np.array([[instance.n]], dtype_for(*instance))
    else:
        place = length - 1
        coefficient = instance[place]
        step = [0] * place + [1, -coefficient]
        for shorter in _prefixes(instance, length - 1):
            rests = shorter[-1]
            origins = np.insert(shorter, place, 0, axis=0)
            yield from points_along(origins, step, rests // coefficient + 1, BLOCK)


def _by_lines(instance: Instance) -> Iterator[Any]:
    """The solutions as blocks, a line for each choice of all variables but the last two."""
    line = Line.of(*instance.coefficients[-2:])
    step = [0] * (instance.k - 2) + [line.du, -line.dv]
    for prefixes in _prefixes(instance, instance.k - 2):
        *fixed, rests = prefixes
        u = line.least(rests)
        v = (rests - line.a * u) // line.b
        yield from points_along(np.stack([*fixed, u, v]), step, line.size(rests, u), BLOCK)


def _is_sparse(instance: Instance, total: int) -> bool:
    """Whether most lines are so empty that the lattice is the quicker way. The thresholds are measured."""
    lines = points_within(instance.coefficients[:-2], instance.n)
    in_int64 = dtype_for(*instance) == "int64"
    if instance.k == 3:  # a lattice in two dimensions costs next to nothing
        return lines > (40 * total + 100_000 if in_int64 else 10 * total + 1000)
    lines_per_solution = 300 if in_int64 else 10
    return lines > lines_per_solution * total + 100_000


def _points_of(runs: list[lattice.Run], instance: Instance) -> Iterator[Any]:
    origins = np.array([run.first for run in runs], dtype_for(*instance)).T
    lengths = np.array([run.length for run in runs])
    # A step that is never taken may be too long for int64.
    step = runs[0].step if lengths.max() > 1 else (0,) * instance.k
    return points_along(origins, step, lengths, BLOCK)


def _through_lattice(instance: Instance, total: int) -> Iterator[Any]:
    """The solutions as blocks, from the reduced lattice. All are held at once to sort them."""
    parts: list[Any] = []
    try:
        runs = lattice.runs(instance, lattice.MAX_WORK + 100 * instance.k * total)
        while batch := list(islice(runs, BLOCK // length_weight(instance.k) + 1)):
            parts.extend(_points_of(batch, instance))
    except OutOfRange as reason:
        raise InputError(f"cannot list the {total:,} solutions: {reason}") from None
    return _in_order(np.concatenate(parts, axis=1))


def _in_order(points: Any) -> Iterator[Any]:
    """The columns of `points`, ascending, as blocks."""
    order = np.lexsort(points[::-1])  # `lexsort` takes its main key last
    size = max(1, BLOCK // length_weight(len(points)))
    for first in range(0, len(order), size):
        yield points[:, order[first : first + size]]


def _by_walking(instance: Instance) -> Iterator[Any]:
    """The solutions as blocks, from the walk. All are held at once to sort them, in the narrowest type that fits."""
    narrow = np.min_scalar_type(instance.n // min(instance.coefficients))
    rows = np.fromiter(walk.solutions(instance), np.dtype((narrow, instance.k)))
    for block in _in_order(rows.T):
        yield block.astype(dtype_for(*instance))


def _suits_the_walk(instance: Instance, total: int) -> bool:
    """Whether the walk should list them: if it is quick, or if the lattice has no chance."""
    up_to_n = [a for a in instance.coefficients if a <= instance.n]
    if len(up_to_n) > lattice.MAX_COEFFICIENTS:
        return walk.in_range(instance)
    return walk.is_quick(instance, total)


def _unchecked_blocks(instance: Instance, total: int) -> Iterator[Any]:
    if total == 0:
        return
    many_variables = instance.k > FEW_VARIABLES
    if many_variables and _suits_the_walk(instance, total):
        yield from _by_walking(instance)
    elif many_variables or _is_sparse(instance, total):
        yield from _through_lattice(instance, total)
    else:
        yield from _by_lines(instance)


def blocks(instance: Instance, total: int) -> Iterator[Points]:
    """The solutions, each put into the equation; their number is held against `total`, an exact count."""
    listed = 0
    for block in _unchecked_blocks(instance, total):
        values = block[0] * instance[0]
        for row, a in zip(block[1:], instance.coefficients[1:], strict=True):
            values += row * a
        if block.min() < 0 or (values != instance.n).any():
            raise ArithmeticError(f"listed a point that does not solve {instance}")
        listed += block.shape[1]
        yield block.T
    if listed != total:
        raise ArithmeticError(f"listed {listed} solutions of {instance}, but counted {total}")


def array(instance: Instance, total: int) -> Points:
    """All blocks in one array.

    >>> array(Instance(6, 9, 20, 50), 2).tolist()
    [[2, 2, 1], [5, 0, 1]]
    """
    points = np.empty((total, instance.k), dtype_for(*instance), order="F")
    row = 0
    for block in blocks(instance, total):
        points[row : row + len(block)] = block
        row += len(block)
    return points
