"""Present the indices of the true entries of a large boolean array as a lazy sequence."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import overload

import numpy as np
from numpy.typing import NDArray

from crossval.conjecture.coprime import Flags
from solvers.listing.line import dtype_for

BLOCK = 65_536


class Positions(Sequence[int]):
    """The lazy sequence of the values `scale * (start + i)` for each index i at which `flags[i]` is true.

    >>> found = Positions(np.array([False, True, True]), 10)
    >>> list(found), found[-1], found[:1]
    ([10, 20], 20, [10])
    """

    def __init__(self, flags: Flags, scale: int, start: int = 0) -> None:
        self._flags = flags
        self._scale = scale
        self._start = start
        sizes = [np.count_nonzero(flags[first : first + BLOCK]) for first in range(0, len(flags), BLOCK)]
        self._before = np.cumsum([0, *sizes])
        """The number of true flags before each block of the array, followed by the total number of true flags."""

    def _indices_in(self, block: int) -> NDArray[np.intp]:
        first = block * BLOCK
        return np.flatnonzero(self._flags[first : first + BLOCK]) + first

    def blocks(self) -> Iterator[list[int]]:
        """Yield the whole sequence as consecutive lists of at most `BLOCK` values, to limit the use of memory."""
        dtype = dtype_for(self._scale, self._scale * (self._start + len(self._flags)))
        for block in range(len(self._before) - 1):
            yield (self._scale * (self._start + self._indices_in(block).astype(dtype))).tolist()

    def __len__(self) -> int:
        return int(self._before[-1])

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.blocks())

    @overload
    def __getitem__(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: slice) -> list[int]: ...

    def __getitem__(self, index: int | slice) -> int | list[int]:
        ranks = range(len(self))  # indexing a range handles negative indices and raises IndexError
        if isinstance(index, slice):
            return [self[rank] for rank in ranks[index]]
        rank = ranks[index]
        block = int(np.searchsorted(self._before, rank, "right")) - 1
        return self._scale * (self._start + int(self._indices_in(block)[rank - self._before[block]]))
