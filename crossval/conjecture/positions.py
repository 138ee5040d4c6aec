"""The places at which an array of flags is set, as a sequence that is never held whole."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from crossval.conjecture.coprime import Flags

__all__ = ["Positions"]

BLOCK = 65_536


class Positions(Sequence[int]):
    """Each place is multiplied by `scale`.

    >>> found = Positions(np.array([False, True, True]), 10)
    >>> list(found), found[-1], found[:1]
    ([10, 20], 20, [10])
    """

    def __init__(self, flags: Flags, scale: int) -> None:
        self._flags, self._scale = flags, scale
        self._before = np.cumsum([0, *(np.count_nonzero(flags[k : k + BLOCK]) for k in range(0, len(flags), BLOCK))])

    def _block(self, number: int) -> Any:
        return np.flatnonzero(self._flags[number * BLOCK : (number + 1) * BLOCK]) + number * BLOCK

    def blocks(self) -> Iterator[list[int]]:
        for number in range(len(self._before) - 1):
            places = self._block(number).tolist()
            yield places if self._scale == 1 else [self._scale * place for place in places]

    def __len__(self) -> int:
        return int(self._before[-1])

    def __iter__(self) -> Iterator[int]:
        return (place for block in self.blocks() for place in block)

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[k] for k in chosen]
        number = int(np.searchsorted(self._before, chosen, "right")) - 1
        return self._scale * int(self._block(number)[chosen - self._before[number]])
