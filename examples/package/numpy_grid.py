"""A solver that returns a NumPy array, and registers through the entry point in pyproject.toml."""

import numpy as np
from numpy.typing import NDArray

import crossval


def solve(p: int, q: int, l: int, n: int) -> NDArray[np.int64]:
    if max(p, q, l, n) >= 2**61 or (n // q + 1) * (n // l + 1) > 10**7:
        raise crossval.OutOfRange("too large for a grid of int64")
    y, z = np.mgrid[: n // q + 1, : n // l + 1]
    rest = n - q * y - l * z
    fits = (rest >= 0) & (rest % p == 0)
    return np.column_stack([rest[fits] // p, y[fits], z[fits]])
