"""All solutions in ascending order, as blocks of an array, at a cost that follows their number.

Each x leaves a line of solutions in y and z. Counting tells which stretches of x hold none, so
sparse instances are listed as fast as dense ones.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.independent import floor_sum
from solvers.instance import Instance
from solvers.listing.line import Line, dtype_for

__all__ = ["Points", "array", "blocks"]

Points = NDArray[Any]
"""Shape (k, 3); int64, or Python integers where int64 could overflow.

Columns are contiguous, which halves the time that it takes to build and to check them.
"""

BLOCK = 32_768  # rows: a block and its temporaries stay in the processor's cache
STRETCH = 65_536


def _stretches(instance: Instance, total: int) -> Iterator[range]:
    """Ascending ranges of x that hold every solution and are not mostly empty."""
    p, q, l, n = instance
    pending = [(0, n // p + 1, total, 0)]  # low, high, and the number of solutions with x at least each
    while pending:
        low, high, from_low, from_high = pending.pop()
        if from_low == from_high:
            continue
        if high - low <= min(STRETCH, 64 * (from_low - from_high) + 256):
            yield range(low, high)
        else:
            middle = (low + high) // 2
            from_middle = floor_sum.count(Instance(p, q, l, n - p * middle))
            pending += [(middle, high, from_middle, from_high), (low, middle, from_low, from_middle)]


def _unchecked_blocks(instance: Instance, total: int) -> Iterator[Points]:
    p, q, l, n = instance
    dtype = dtype_for(*instance)
    line = Line.of(q, l)
    step = np.array([[0], [line.du], [-line.dv]], dtype)
    ramp = np.arange(min(BLOCK, total)).astype(dtype) * step
    for stretch in _stretches(instance, total):
        x = np.arange(len(stretch)).astype(dtype) + stretch.start
        rest = n - p * x
        sizes = line.size(rest).astype(np.int64)
        y = line.least(rest)
        ends = np.cumsum(sizes)
        starts = ends - sizes
        # Row r of the stretch, on the line of some x, is that line's origin + r·step.
        origins = np.stack([x, y, (rest - q * y) // l]) - starts.astype(dtype) * step
        for first in range(0, int(ends[-1]), BLOCK):
            stop = min(first + BLOCK, int(ends[-1]))
            lines = slice(np.searchsorted(ends, first, "right"), np.searchsorted(starts, stop, "left"))
            shares = np.minimum(ends[lines], stop) - np.maximum(starts[lines], first)
            block = np.repeat(origins[:, lines] + first * step, shares, axis=1)
            block += ramp[:, : stop - first]
            yield block.T


def blocks(instance: Instance) -> Iterator[Points]:
    """The solutions, each put into the equation; their number is held against the floor-sum count."""
    p, q, l, n = instance
    total = floor_sum.count(instance)
    listed = 0
    for block in _unchecked_blocks(instance, total):
        if block.min() < 0 or (block[:, 0] * p + block[:, 1] * q + block[:, 2] * l != n).any():
            raise ArithmeticError(f"listed a triple that does not solve {instance}")
        listed += len(block)
        yield block
    if listed != total:
        raise ArithmeticError(f"listed {listed} solutions of {instance}, but counted {total}")


def array(instance: Instance) -> Points:
    """All blocks in one array.

    >>> array(Instance(6, 9, 20, 50)).tolist()
    [[2, 2, 1], [5, 0, 1]]
    """
    points = np.empty((floor_sum.count(instance), 3), dtype_for(*instance), order="F")
    row = 0
    for block in blocks(instance):
        points[row : row + len(block)] = block
        row += len(block)
    return points
