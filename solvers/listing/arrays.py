"""List all solutions in lexicographic order as blocks of NumPy arrays, in a time that depends on their number.

There are three methods:

- By lines. Each choice of values for all variables but the last two leaves an equation in two variables. The solutions
  of that equation lie on a line. This is the usual method.
- Through the lattice. If most lines contain no solution, a reduced lattice basis finds the solutions directly.
- By the walk. If there are many variables, the depth-first search of `walk` lists the solutions.

The private functions of this module store each point as a column of an array. `blocks` and `array` return each point as
a row.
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
"""An array of solutions with the shape (solutions, variables). Its elements are int64 or Python integers.

Each column is contiguous in memory, which halves the time that it takes to build and to check the array.
"""

BLOCK = 32_768
"""The number of solutions in a full block. A block of this size and its temporary arrays fit in the CPU cache."""


def fits_int64(instance: Instance) -> bool:
    """Return whether every value that a variable of `instance` can take fits in int64.

    The product of a value and its coefficient may still overflow int64.
    """
    return instance.n // min(instance.coefficients) < 2**63


def _points_along(origins: Any, step: Sequence[int], lengths: Any) -> Iterator[Any]:
    """Yield the points of several arithmetic progressions, in arrays of the shape (coordinates, points).

    Progression j consists of the points origins[:, j] + i·`step` for 0 ≤ i < `lengths[j]`. The progressions follow each
    other in order, and one array has at most `BLOCK` points. This function modifies `origins` in place.

    >>> [block.tolist() for block in _points_along(np.array([[0, 5], [9, 9]]), [0, -1], np.array([1, 3]))]
    [[[0, 5, 5, 5], [9, 9, 8, 7]]]
    """
    # To vectorize the work, the points are numbered 0, 1, 2, … across all progressions. Each origin is moved back by as
    # many steps as there are points before it. Point i is then its progression's origin plus i steps.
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
    """Yield every way to choose values for the first `length` variables without exceeding n, in lexicographic order.

    The choices come in arrays of the shape (`length` + 1, choices). A column contains the chosen values, and then what
    is left of n. For 3x + 5y + 7z = 6 and `length` = 2, the columns are (0, 0, 6), (0, 1, 1), (1, 0, 3) and (2, 0, 0).
    """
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
    """Yield the solutions in lexicographic order, in blocks that have one column for each solution.

    For each choice of values for all variables but the last two, the remaining equation in two variables is solved
    directly.
    """
    line = Line.of(*instance.coefficients[-2:])
    step = [0] * (instance.k - 2) + [line.du, -line.dv]
    for prefixes in _prefixes(instance, instance.k - 2):
        *fixed, rests = prefixes
        u = line.least(rests)
        v = (rests - line.a * u) // line.b
        yield from _points_along(np.stack([*fixed, u, v]), step, line.size(rests, u))


def _is_sparse(instance: Instance, total: int) -> bool:
    """Return whether the solutions of `instance` are so rare that a lattice search is the quickest way to list them.

    The usual method loops over the values of all variables but the last two. That loop is wasteful if it has far more
    iterations than there are solutions. `total` is the number of solutions.
    """
    lines = points_within(instance.coefficients[:-2], instance.n)
    in_int64 = dtype_for(*instance) == "int64"
    # The thresholds come from measurements.
    if instance.k == 3:  # the lattice has only two dimensions, so searching it is very cheap
        return lines > (40 * total + 100_000 if in_int64 else 10 * total + 1000)
    lines_per_solution = 300 if in_int64 else 10
    return lines > lines_per_solution * total + 100_000


def _through_lattice(instance: Instance, total: int) -> Iterator[Any]:
    """Yield the solutions, unsorted, in arrays of the shape (variables, solutions). `lattice.runs` finds them.

    `total` is the number of solutions. The more solutions there are, the more steps the search is allowed. Raise
    `InputError` if the search exceeds its limits.
    """
    try:
        runs = lattice.runs(instance, lattice.MAX_WORK + 100 * instance.k * total)
        while batch := list(islice(runs, BLOCK // instance.k + 1)):
            origins = np.array([run.first for run in batch], dtype_for(*instance)).T
            lengths = np.array([run.length for run in batch])
            # If every run has only one point, the step is not needed, and it might not fit in int64.
            step = batch[0].step if lengths.max() > 1 else (0,) * instance.k
            yield from _points_along(origins, step, lengths)
    except OutOfRange as reason:
        raise InputError(f"cannot list the {total:,} solutions: {reason}") from None


def _by_walking(instance: Instance) -> Iterator[Any]:
    """Yield the solutions, unsorted, in arrays of the shape (variables, solutions). `walk.solutions` finds them."""
    points = walk.solutions(instance)
    while batch := list(islice(points, BLOCK // length_weight(instance.k) + 1)):
        yield np.array(batch, dtype_for(*instance)).T


def _sorted_rows(instance: Instance, total: int, unordered: Iterable[Any]) -> list[Any]:
    """Sort the solutions in the blocks `unordered` lexicographically, and return one array for each variable.

    To save memory, each array has the narrowest integer type that fits its variable. The last variable has no array,
    because the other variables determine it. Raise `ArithmeticError` if the blocks contain more than `total` solutions.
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
    for place in range(len(rows)):  # reorder one row at a time, so that only one row is ever in memory twice
        rows[place] = rows[place][order]
    return rows


def _completed(instance: Instance, rows: list[Any]) -> Iterator[Any]:
    """Yield whole solutions, given `rows`, which contains the values of every variable except the last.

    `rows[i][j]` is the value of variable i in solution j. The last variable is computed from the equation. The yielded
    arrays have the shape (variables, solutions).
    """
    *others, last = instance.coefficients
    size = BLOCK // length_weight(instance.k) + 1
    for first in range(0, len(rows[0]), size):
        known = np.array([row[first : first + size] for row in rows], dtype_for(*instance))
        block = np.vstack([known, (instance.n - np.array(others, known.dtype) @ known) // last])
        yield block.astype("int64") if fits_int64(instance) else block  # int64 prints several times faster


def _suits_the_walk(instance: Instance, total: int) -> bool:
    """Return whether to list the solutions by depth-first search (True) or by lattice search (False).

    The depth-first search is chosen if it is expected to be quick. It is also the fallback for an instance with too
    many coefficients for the lattice search. `total` is the number of solutions.
    """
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
    """Return an iterator over blocks of the solutions, with one row for each solution, in lexicographic order.

    `total` must be the exact number of solutions. The iterator raises `ArithmeticError` if a point does not solve the
    equation, or if the number of points differs from `total`.

    If the solutions have to be sorted, this call finds and sorts them all before it returns. An `InputError` or
    `MemoryError` from that work is therefore raised before the caller has received any block.
    """
    return _checked(instance, total, _unchecked_blocks(instance, total))


def array(instance: Instance, total: int, dtype: str | None = None) -> Points:
    """Return all `total` solutions in one array, with one row for each solution, in lexicographic order.

    The default `dtype` is int64 if evaluating the equation cannot overflow int64, and Python integers otherwise.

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
