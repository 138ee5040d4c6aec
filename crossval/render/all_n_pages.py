"""The pages of `exceptions` and `census`."""

import base64
import zlib
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from math import gcd
from typing import NamedTuple

from crossval.conjecture.census import CLASSES
from crossval.documents import Census, CensusRow, Exceptions
from crossval.render.jinja import render

LEAST_DRAWN = 60
BARS = 400
CELLS = 300
LISTED = 2000


class _Bar(NamedTuple):
    """An interval of n in the strip, and how many of them fail."""

    first: int
    last: int
    failing: int


def _early_exceptions(found: Exceptions) -> Sequence[int]:
    return found["exceptions"] or found["below_threshold"] or []


def _failure_counter(found: Exceptions) -> Callable[[int, int], int]:
    """A function that counts the failing n in range(start, stop), without going through them."""
    early, residues = _early_exceptions(found), found["residues"]

    @cache
    def on_cycle_below(stop: int) -> int:
        periods, rest = divmod(stop, found["period"])
        return periods * len(residues) + bisect_left(residues, rest)

    @cache
    def failing_below(stop: int) -> int:
        from_threshold = on_cycle_below(stop) - on_cycle_below(found["threshold"])
        return bisect_left(early, stop) + max(0, from_threshold)

    return lambda start, stop: failing_below(stop) - failing_below(start)


def _packed(values: Sequence[int], unit: int) -> dict[str, str]:
    """Ascending multiples of `unit` for lookup.js: the least, and a byte for each multiple from there on, compressed.

    There can be tens of millions of values, but they follow patterns that compress well.
    """
    least, greatest = (values[0], values[-1]) if values else (0, 0)
    is_member = bytearray((greatest - least) // unit + 1)
    for value in values:
        is_member[(value - least) // unit] = 1
    return {"least": str(least), "flags": base64.b64encode(zlib.compress(is_member)).decode()}


def exceptions_page(found: Exceptions) -> str:
    """The page of `exceptions`. It draws only multiples of the gcd, since no other n has a solution."""
    unit = gcd(*found["coefficients"])
    failing_in = _failure_counter(found)
    # The strip runs for two periods past the bound, and a twentieth further.
    values_needed = (found["bound"] + 2 * found["period"]) // unit
    values_drawn = max(LEAST_DRAWN, values_needed + values_needed // 20 + 2)
    values_in_a_bar = (values_drawn + BARS - 1) // BARS
    span = unit * values_in_a_bar
    bars = [_Bar(n, n + span - unit, failing_in(n, n + span)) for n in range(0, unit * values_drawn, span)]
    # The cells start at the round hundred before the first exception.
    first = found["first"] or 0
    start = first - first % (100 * unit)
    stop = start + unit * min(values_drawn, CELLS)
    cells = range(start, stop, unit)
    return render(
        "exceptions.html",
        found=found,
        early=_early_exceptions(found),
        packed=[_packed(values, unit) for values in (_early_exceptions(found), found["residues"])],
        listed=LISTED,
        unit=unit,
        width=values_in_a_bar,
        bars=bars,
        bound_at=(found["bound"] // unit + 1) / values_in_a_bar,
        cells=cells,
        failing_cells={n for n in cells if failing_in(n, n + 1)},
    )


def _map_row(row: CensusRow, max_n: int | None) -> list[object]:
    """One triple of a census, ending with its share of failing n. It goes to map.js as a list, for a small page."""
    share = row["density"] if max_n is None else (row["failures"], max_n + 1)
    kind, exceptions = CLASSES.index(row["class"]), row["first_exceptions"]
    return [*row["coefficients"], kind, row["failures"], exceptions, row["last"], *share]


def census_page(census: Census) -> str:
    map_data = {
        "top": census["max_coefficient"],
        "maxN": census["max_n"],
        "classes": CLASSES,
        "rows": [_map_row(row, census["max_n"]) for row in census["rows"]],
    }
    return render("census.html", census=census, map_data=map_data)
