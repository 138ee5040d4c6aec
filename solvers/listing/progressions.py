"""Turn many short arithmetic progressions of points into blocks of an array, with no loop over the points."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

SHORT_LINE = 8
"""Below this mean length, looking each point's line up is quicker than repeating it. The benchmarks need both ways."""


def _repeated(columns: Any, times: Any, total: int) -> Any:
    """Each column, as many `times` as it has. `total` is their sum."""
    if total < SHORT_LINE * len(times):
        return columns.take(np.repeat(np.arange(len(times)), times), axis=1)
    return np.repeat(columns, times, axis=1)


def points_along(origins: Any, step: Sequence[int], lengths: Any, block_size: int) -> Iterator[Any]:
    """Column j of `origins` goes on by `step` for `lengths[j]` points. Gives them all in order, as blocks of columns.

    Number the points 0, 1, 2, … through all the lines. Once each origin is moved back by its own number of steps,
    point i is its line's origin plus i steps. That changes `origins` in place.

    >>> [block.tolist() for block in points_along(np.array([[0, 5], [9, 9]]), [0, -1], np.array([1, 3]), 3)]
    [[[0, 5, 5], [9, 9, 8]], [[5], [7]]]
    """
    lengths = lengths.astype(np.int64)
    ends = np.cumsum(lengths)
    starts = ends - lengths
    total = int(ends[-1])

    step_column = np.array(step, origins.dtype)[:, None]
    first_moving = next((row for row, value in enumerate(step) if value), 0)
    moving_step = step_column[first_moving:]
    origins[first_moving:] -= starts.astype(origins.dtype) * moving_step
    steps_in_a_block = np.arange(min(block_size, total)).astype(origins.dtype) * moving_step

    for first in range(0, total, block_size):
        stop = min(first + block_size, total)
        lines = slice(np.searchsorted(ends, first, "right"), np.searchsorted(starts, stop, "left"))
        shares = np.minimum(ends[lines], stop) - np.maximum(starts[lines], first)
        moved = origins[:, lines]
        if first:
            moved = moved + first * step_column
        block = _repeated(moved, shares, stop - first)
        block[first_moving:] += steps_in_a_block[:, : stop - first]
        yield block
