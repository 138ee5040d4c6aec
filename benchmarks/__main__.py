"""Measure each row beside its peer, check that their answers are equal, and print Markdown tables.

`python -m benchmarks NAME...` runs some sections or groups only. The exit status is 1 if a target is missed.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import against_release, any_length, campaigns, covering, near_limits, plug_ins, solving
from benchmarks.measuring import Absent, Row

Group = Callable[[Path], Iterator[Row]]
"""Given an empty folder, it measures some rows. It is called by its function's name."""


class Section(NamedTuple):
    name: str
    heading: str
    groups: Sequence[Group]


SECTIONS = (
    Section(
        "three",
        "Three variables",
        [
            solving.cpsat,
            solving.counting,
            solving.startup,
            solving.listing,
            solving.gap,
            covering.coverage,
            covering.summary,
            covering.shares,
            covering.exceptions,
            covering.strict_reading,
        ],
    ),
    Section(
        "more",
        "More variables",
        [any_length.large, any_length.knapsacks, any_length.partitions, any_length.cuww, any_length.five],
    ),
    Section("limits", "Near the limits", [near_limits.sparse, near_limits.outputs, near_limits.reading]),
    Section(
        "campaigns", "Campaigns", [campaigns.throughput, campaigns.scale, campaigns.keep_alive, plug_ins.large_import]
    ),
    Section(
        "release",
        "Beside the last release",
        [against_release.default_run, against_release.right_table, against_release.default_rule],
    ),
)
TABLE_HEAD = "| work | crossval | against | figure | target |\n|---|--:|---|--:|---|"


def _print_rows(group: Group) -> bool:
    """Returns whether every target is met."""
    all_met = True
    with tempfile.TemporaryDirectory() as folder:
        try:
            for row in group(Path(folder)):
                print(row, flush=True)
                all_met = all_met and row.met
        except Absent as peer:
            print(f"| {group.__name__} | | not measured: {peer} is not installed | | |", flush=True)
    return all_met


def _choices() -> str:
    lines = [f"{section.name}: {' '.join(group.__name__ for group in section.groups)}" for section in SECTIONS]
    return "\n".join(["the sections and their groups are", *lines])


def main(names: list[str]) -> int:
    known = {section.name for section in SECTIONS}
    known |= {group.__name__ for section in SECTIONS for group in section.groups}
    if not known.issuperset(names):
        print(_choices(), file=sys.stderr)
        return 2
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each timed process would compile its imports again
    started = time.monotonic()
    all_met = True
    for section in SECTIONS:
        groups = [group for group in section.groups if not names or section.name in names or group.__name__ in names]
        if groups:
            print(f"## {section.heading}\n\n{TABLE_HEAD}", flush=True)
            for group in groups:
                all_met = _print_rows(group) and all_met
            print()
    print(f"{time.monotonic() - started:.0f} s in all", file=sys.stderr)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
