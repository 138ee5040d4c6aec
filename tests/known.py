"""Figures from a plain search over all triples, made apart from this code."""

from typing import NamedTuple

COMBINERS = ("combine-union", "combine-faces", "four-step", "combine-affine")


class Known(NamedTuple):
    instance: tuple
    solutions: int
    face_sizes: tuple
    found: tuple  # by each of COMBINERS
    witnesses: tuple  # in all, for the union and the faces reading


KNOWN = [
    Known((6, 9, 20, 39), 2, (0, 0, 2), (2, 2, 2, 2), (6, 0)),
    Known((6, 9, 20, 46), 1, (0, 1, 0), (1, 1, 1, 1), (1, 0)),
    Known((6, 9, 20, 50), 2, (0, 1, 0), (1, 1, 1, 1), (1, 0)),
    Known((6, 9, 20, 84), 7, (0, 2, 5), (7, 6, 6, 7), (114, 0)),
    Known((1, 2, 3, 14), 24, (3, 5, 8), (24, 24, 24, 24), (1020, 27)),
    Known((5, 7, 11, 71), 9, (1, 2, 2), (9, 5, 5, 9), (53, 0)),
    Known((2, 3, 5, 10), 4, (1, 2, 2), (3, 3, 3, 4), (15, 3)),
    Known((2, 3, 4, 9), 3, (1, 0, 2), (2, 2, 2, 2), (6, 0)),
    Known((2, 2, 3, 7), 3, (1, 1, 0), (2, 2, 2, 3), (6, 0)),
    Known((4, 6, 7, 17), 1, (0, 0, 0), (0, 0, 0, 0), (0, 0)),
    Known((2, 3, 4, 11), 4, (1, 0, 2), (3, 3, 3, 4), (15, 0)),
    Known((1, 2, 3, 7), 8, (1, 3, 4), (8, 7, 7, 8), (151, 3)),
    Known((6, 9, 20, 43), 0, (0, 0, 0), (0, 0, 0, 0), (0, 0)),
    Known((6, 9, 20, 0), 1, (1, 1, 1), (1, 1, 1, 1), (1, 1)),
    Known((4, 6, 10, 20), 4, (1, 2, 2), (3, 3, 3, 4), (15, 3)),
    Known((4, 6, 10, 21), 0, (0, 0, 0), (0, 0, 0, 0), (0, 0)),
    Known((20, 6, 9, 84), 7, (5, 0, 2), (7, 6, 6, 7), (114, 0)),
    Known((3, 3, 3, 9), 10, (4, 4, 4), (10, 10, 10, 10), (303, 20)),
    Known((117, 131, 191, 67529), 784, (3, 3, 4), (52, 14, 13, 784), (342, 4)),
]
