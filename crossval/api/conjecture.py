"""`coverage`, `explain` and `exceptions`: the conjecture on one instance, on one solution, and for every n."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crossval.conjecture.all_n import exceptions_of
from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.coverage import CoverageTable
from crossval.conjecture.explanation import explanation
from crossval.conjecture.graph import TripleGraph
from crossval.documents import Exceptions, Explanation
from crossval.limits import MAX_COVERAGE
from crossval.render.graph_files import write_graph
from solvers.counting import count_within
from solvers.instance import InputError, checked, left_side, whole_number

KEPT_WITNESSES = 3
SHOWN = 10
MOST_SHOWN = 10_000


class Coverage(CoverageTable):
    """Made by `coverage`. `solutions`, `witnesses`, `on_boundary` and `is_covered` are arrays in one order."""

    def graph(self, witnesses: int = KEPT_WITNESSES, whole: bool = False) -> Any:
        """A `networkx.MultiDiGraph` with up to `witnesses` folded triples a solution, or with all triples."""
        return TripleGraph(self, witnesses, whole).to_networkx()

    def write(
        self,
        file: str | os.PathLike[str],
        witnesses: int = KEPT_WITNESSES,
        whole: bool = False,
        *,
        valid_ids: bool = False,
    ) -> None:
        """Write the graph, a picture or the explorer page, by the file's extension.

        A node's id is its name, such as `2,4,3`, which the GraphML schema does not allow. With `valid_ids`, a GraphML
        file has `2_4_3`, and the name as the node's `label`. The other formats are valid either way.
        """
        write_graph(self, Path(file), witnesses, whole, valid_ids)


def coverage(p: int, q: int, l: int, n: int, *, reading: str = "union") -> Coverage:
    """Which solutions are s1 − s2 + s3, and in how many ways.

    >>> found = coverage(2, 3, 5, 10)
    >>> found.covered, found.uncovered, found.witnesses.tolist()
    (3, [(1, 1, 1)], [5, 0, 5, 5])
    """
    instance = checked(p, q, l, n)
    count_within(instance, MAX_COVERAGE, "`coverage` takes", "use --explain for one of them")
    return Coverage(instance, checked_reading(reading))


def explain(
    p: int, q: int, l: int, n: int, solution: Sequence[int], *, reading: str = "union", show: int = SHOWN
) -> Explanation:
    """Up to `show` witnesses, mirror images and trivial ones aside. No other solution is listed for it.

    An uncovered solution gets a `repair`: three points of the lines of the repaired conjecture.

    >>> explain(6, 9, 20, 84, (1, 2, 3), show=1)["sums"]
    ['(4, 0, 3) - (14, 0, 0) + (11, 2, 0) = (1, 2, 3)']
    """
    instance = checked(p, q, l, n)
    if len(solution) != 3:
        raise InputError(f"a solution has three coordinates, not {len(solution)}")
    x, y, z = (whole_number(name, value, 0) for name, value in zip("xyz", solution, strict=True))
    point = x, y, z
    if not instance.solved_by(point):
        gives = left_side(instance.coefficients, point)
        raise InputError(f"{point} is no solution: {p}·{x} + {q}·{y} + {l}·{z} = {gives}, not {n}")
    if whole_number("the number of witnesses", show, 0) > MOST_SHOWN:
        raise InputError(f"at most {MOST_SHOWN:,} witnesses are written out")
    return explanation(instance, point, checked_reading(reading), show)


def exceptions(p: int, q: int, l: int, *, reading: str = "union") -> Exceptions:
    """The document that `crossval exceptions --json` prints. All of it is proved; nothing is only observed.

    >>> exceptions(2, 3, 5)["exceptions"]
    [10, 12, 16, 22, 42]
    >>> found = exceptions(6, 9, 20)
    >>> found["finite"], found["first"], found["period"], found["residues"]
    (False, 35, 6, [1, 2, 3, 4, 5])
    """
    found = lazy_exceptions(p, q, l, reading)
    if found["exceptions"] is not None:
        found["exceptions"] = list(found["exceptions"])
    if found["below_threshold"] is not None:
        found["below_threshold"] = list(found["below_threshold"])
    found["residues"] = list(found["residues"])
    return found


def lazy_exceptions(p: int, q: int, l: int, reading: str) -> Exceptions:
    """The document of `exceptions`, with lists that are worked out as they are read, for the command to stream."""
    return exceptions_of(*checked(p, q, l, 0).triple, checked_reading(reading))
