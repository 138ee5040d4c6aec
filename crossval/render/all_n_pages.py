"""The pages of `exceptions` and `census`."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import gcd
from typing import Any

from crossval.conjecture.census import CLASSES
from crossval.documents import Census, CensusRow, Exceptions
from crossval.render.templating import render

__all__ = ["census_page", "exceptions_page"]

BARS = 400
CELLS = 300
LISTED = 2000


def exceptions_page(found: Exceptions) -> str:
    """Only multiples of the coefficients' gcd can have solutions, so only they are drawn."""
    unit = gcd(*found["coefficients"])
    early = found["exceptions"] or found["below_threshold"] or []
    threshold, period, residues = found["threshold"], found["period"], found["residues"]

    @cache
    def by_cycle(stop: int) -> int:
        return int(stop // period) * len(residues) + bisect_left(residues, stop % period)

    @cache
    def failing_below(stop: int) -> int:
        return bisect_left(early, stop) + max(0, by_cycle(stop) - by_cycle(threshold))

    values = max(60, (found["bound"] + 2 * period) // unit * 21 // 20 + 2)
    width = -(-values // BARS)
    edges = [unit * width * k for k in range(-(-values // width) + 1)]
    bars = [(a, b - unit, failing_below(b) - failing_below(a)) for a, b in pairwise(edges)]
    start = max(0, (found["first"] or 0) // unit // 100 * 100)
    cells = [
        (unit * k, failing_below(unit * k + 1) > failing_below(unit * k))
        for k in range(start, start + min(values, CELLS))
    ]
    return render(
        "exceptions.html",
        found=found,
        early=early,
        listed=LISTED,
        unit=unit,
        width=width,
        bars=bars,
        bound_at=(found["bound"] // unit + 1) / width,
        cells=cells,
    )


def census_page(census: Census) -> str:
    def cells(row: CensusRow) -> list[Any]:
        share: Sequence[int | None] = (
            row["density"] if census["max_n"] is None else [row["failures"], census["max_n"] + 1]
        )
        return [
            *row["coefficients"],
            CLASSES.index(row["class"]),
            row["failures"],
            row["first"],
            row["last"],
            *share,
        ]

    data = {"top": census["max_coefficient"], "maxN": census["max_n"], "classes": CLASSES}
    return render("census.html", c=census, data=data | {"rows": list(map(cells, census["rows"]))})
