"""A plug-in that lists: crossval run --plugin examples/lister.py:by_slices"""

from collections.abc import Iterator


def by_slices(p: int, q: int, l: int, n: int) -> Iterator[tuple[int, int, int]]:
    for z in range(n // l + 1):
        for y in range((n - l * z) // q + 1):
            x, rest = divmod(n - l * z - q * y, p)
            if rest == 0:
                yield x, y, z
