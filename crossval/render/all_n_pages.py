"""Render the HTML pages of the commands `exceptions` and `census`, which show for which n the conjecture fails."""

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
    """One bar of the chart of failures: the values of n from `first` to `last`, and how many of them fail."""

    first: int
    last: int
    failing: int


def _early_exceptions(found: Exceptions) -> Sequence[int]:
    return found["exceptions"] or found["below_threshold"] or []


def _failure_counter(found: Exceptions) -> Callable[[int, int], int]:
    """Return a function `count(start, stop)` that says for how many n in `range(start, stop)` the conjecture fails.

    The failing n repeat periodically beyond a threshold. The function counts whole periods at once and uses bisection
    for the rest, so it is fast even for a very long range.
    """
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
    """Encode `values`, which are ascending multiples of `unit`, compactly for the script lookup.js.

    The result has the keys "least" and "flags". "least" is the first value. Byte i of "flags" is 1 if least + i·unit is
    in `values`, and 0 otherwise. For example, [6, 8, 12] with unit 2 gives the bytes 1, 1, 0, 1. The bytes are
    compressed with zlib and encoded in base64. There can be tens of millions of values, but their regular patterns
    compress well.
    """
    least, greatest = (values[0], values[-1]) if values else (0, 0)
    is_member = bytearray((greatest - least) // unit + 1)
    for value in values:
        is_member[(value - least) // unit] = 1
    return {"least": str(least), "flags": base64.b64encode(zlib.compress(is_member)).decode()}


def exceptions_page(found: Exceptions) -> str:
    """Return the HTML page for a result of the command `exceptions`.

    The page draws only the n that are multiples of gcd(p, q, l), because no other n has a solution.
    """
    unit = gcd(*found["coefficients"])
    failing_in = _failure_counter(found)
    # The bar chart extends two periods past the proved bound, plus a margin of 5%.
    values_needed = (found["bound"] + 2 * found["period"]) // unit
    values_drawn = max(LEAST_DRAWN, values_needed + values_needed // 20 + 2)
    values_in_a_bar = (values_drawn + BARS - 1) // BARS
    span = unit * values_in_a_bar
    bars = [_Bar(n, n + span - unit, failing_in(n, n + span)) for n in range(0, unit * values_drawn, span)]
    # The grid of single values of n starts at the last multiple of 100·unit that does not exceed the first exception.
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
    """Return the census's result for one triple of coefficients, as the list of values that map.js reads.

    The list is [p, q, l, index in `CLASSES`, number of failing n, first failures, last failing n, a, b], where a/b
    is the fraction of n for which the conjecture fails. A list keeps the page smaller than a dictionary would.
    """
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
