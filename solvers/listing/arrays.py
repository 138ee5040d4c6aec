"""All solutions in ascending order, as blocks of an array, at a cost that follows their number.

Each choice of all variables but the last two leaves a line of solutions. Where most of those lines are
empty, a reduced lattice basis finds the solutions directly. With many variables, a walk lists them.
Within this module a point is a column of an array.
"""

from collections.abc import Iterable, Iterator, Sequence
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

Points = NDArray[Any]
"""Shape (solutions, variables); int64 or Python integers.

Columns are contiguous, which halves the time that it takes to build and to check them.
"""

BLOCK = 32_768
"""Solutions at a time: a block and its temporaries stay in the processor's cache."""


def fits_int64(instance: Instance) -> bool:
    """Whether int64 holds every value that a variable can have. Their products with the coefficients may overflow."""
    return instance.n // min(instance.coefficients) < 2**63


def _points_along(origins: Any, step: Sequence[int], lengths: Any) -> Iterator[Any]:
    """Column j of `origins` goes on by `step` for `lengths[j]` points. Gives them all in order, as blocks of columns.

    Number the points 0, 1, 2, … through all the lines. Once each origin is moved back by its own number of steps,
    point i is its line's origin plus i steps. That changes `origins` in place.

    >>> [block.tolist() for block in _points_along(np.array([[0, 5], [9, 9]]), [0, -1], np.array([1, 3]))]
    [[[0, 5, 5, 5], [9, 9, 8, 7]]]
    """
    lengths = lengths.astype(np.int64)
    ends = np.cumsum(lengths)
    starts = ends - lengths
    total = int(ends[-1])

    step_column = np.array(step, origins.dtype)[:, None]
    first_moving = next((row for row, value in enumerate(step) if value), 0)
    moving_step = step_column[first_moving:]
    origins[first_moving:] -= starts.astype(origins.dtype) * moving_step
    steps_in_a_block = np.arange(min(BLOCK, total)).astype(origins.dtype) * moving_step

    for first in range(0, total, BLOCK):
        stop = min(first + BLOCK, total)
        lines = slice(np.searchsorted(ends, first, "right"), np.searchsorted(starts, stop, "left"))
        shares = np.minimum(ends[lines], stop) - np.maximum(starts[lines], first)
        moved = origins[:, lines] + first * step_column
        block = np.repeat(moved, shares, axis=1)
        block[first_moving:] += steps_in_a_block[:, : stop - first]
        yield block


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
            yield from _points_along(origins, step, rests // coefficient + 1)


def _by_lines(instance: Instance) -> Iterator[Any]:
    """The solutions as blocks, a line for each choice of all variables but the last two."""
    line = Line.of(*instance.coefficients[-2:])
    step = [0] * (instance.k - 2) + [line.du, -line.dv]
    for prefixes in _prefixes(instance, instance.k - 2):
        *fixed, rests = prefixes
        u = line.least(rests)
        v = (rests - line.a * u) // line.b
        yield from _points_along(np.stack([*fixed, u, v]), step, line.size(rests, u))


def _is_sparse(instance: Instance, total: int) -> bool:
    """Whether most lines are so empty that the lattice is the quicker way. The thresholds are measured."""
    lines = points_within(instance.coefficients[:-2], instance.n)
    in_int64 = dtype_for(*instance) == "int64"
    if instance.k == 3:  # a lattice in two dimensions costs next to nothing
        return lines > (40 * total + 100_000 if in_int64 else 10 * total + 1000)
    lines_per_solution = 300 if in_int64 else 10
    return lines > lines_per_solution * total + 100_000


def _through_lattice(instance: Instance, total: int) -> Iterator[Any]:
    """The solutions as blocks in no order, from the reduced lattice."""
    try:
        runs = lattice.runs(instance, lattice.MAX_WORK + 100 * instance.k * total)
        while batch := list(islice(runs, BLOCK // instance.k + 1)):
            origins = np.array([run.first for run in batch], dtype_for(*instance)).T
            lengths = np.array([run.length for run in batch])
            # A step that is never taken may be too long for int64.
            step = batch[0].step if lengths.max() > 1 else (0,) * instance.k
            yield from _points_along(origins, step, lengths)
    except OutOfRange as reason:
        raise InputError(f"cannot list the {total:,} solutions: {reason}") from None


def _by_walking(instance: Instance) -> Iterator[Any]:
    """The solutions as blocks in no order, from the walk."""
    points = walk.solutions(instance)
    while batch := list(islice(points, BLOCK // length_weight(instance.k) + 1)):
        yield np.array(batch, dtype_for(*instance)).T


def _sorted_rows(instance: Instance, total: int, unordered: Iterable[Any]) -> list[Any]:
    """All the points at once, ascending, in little memory.

    Each variable has a row of the narrowest type that holds it, but for the last, which the others determine.
    """
    rows = [np.empty(total, np.min_scalar_type(instance.n // a)) for a in instance.coefficients[:-1]]
    filled = 0
    for block in unordered:
        end = filled + block.shape[1]
        if end > total:
            raise ArithmeticError(f"listed more solutions of {instance} than the {total} that were counted")
        for row, values in zip(rows, block[:-1], strict=True):
            row[filled:end] = values
        filled = end
    order = np.lexsort([row[:filled] for row in reversed(rows)])  # `lexsort` takes its main key last
    order = order.astype(np.min_scalar_type(total))
    for place in range(len(rows)):  # one at a time, so that no second copy of all is held
        rows[place] = rows[place][order]
    return rows


def _completed(instance: Instance, rows: list[Any]) -> Iterator[Any]:
    """The points that have these values for all variables but the last, as blocks."""
    *others, last = instance.coefficients
    size = BLOCK // length_weight(instance.k) + 1
    for first in range(0, len(rows[0]), size):
        known = np.array([row[first : first + size] for row in rows], dtype_for(*instance))
        block = np.vstack([known, (instance.n - np.array(others, known.dtype) @ known) // last])
        yield block.astype("int64") if fits_int64(instance) else block  # int64 prints several times faster


def _suits_the_walk(instance: Instance, total: int) -> bool:
    """Whether the walk should list them: if it is quick, or if the lattice has no chance."""
    up_to_n = [a for a in instance.coefficients if a <= instance.n]
    if len(up_to_n) > lattice.MAX_COEFFICIENTS:
        return walk.in_range(instance)
    return walk.is_quick(instance, total)


def _unchecked_blocks(instance: Instance, total: int) -> Iterable[Any]:
    if total == 0:
        return ()
    many_variables = instance.k > FEW_VARIABLES
    if many_variables and _suits_the_walk(instance, total):
        return _completed(instance, _sorted_rows(instance, total, _by_walking(instance)))
    if many_variables or _is_sparse(instance, total):
        return _completed(instance, _sorted_rows(instance, total, _through_lattice(instance, total)))
    return _by_lines(instance)


def _checked(instance: Instance, total: int, unchecked: Iterable[Any]) -> Iterator[Points]:
    listed = 0
    for block in unchecked:
        exact = block.astype(dtype_for(*instance), copy=False)
        values = exact[0] * instance[0]
        for row, a in zip(exact[1:], instance.coefficients[1:], strict=True):
            values += row * a
        if block.min() < 0 or (values != instance.n).any():
            raise ArithmeticError(f"listed a point that does not solve {instance}")
        listed += block.shape[1]
        yield block.T
    if listed != total:
        raise ArithmeticError(f"listed {listed} solutions of {instance}, but counted {total}")


def blocks(instance: Instance, total: int) -> Iterator[Points]:
    """The solutions, each put into the equation; their number is held against `total`, an exact count.

    A list that must be sorted is refused, or runs out of memory, in this call and not part of the way through.
    """
    return _checked(instance, total, _unchecked_blocks(instance, total))


def array(instance: Instance, total: int, dtype: str | None = None) -> Points:
    """All blocks in one array. By default its type is one in which the equation cannot overflow.

    >>> array(Instance(6, 9, 20, 50), 2).tolist()
    [[2, 2, 1], [5, 0, 1]]
    """
    all_blocks = blocks(instance, total)
    points = np.empty((total, instance.k), dtype or dtype_for(*instance), order="F")
    row = 0
    for block in all_blocks:
        points[row : row + len(block)] = block
        row += len(block)
    return points
