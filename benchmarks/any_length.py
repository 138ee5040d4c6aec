"""More than three variables, against barvinok, CP-SAT's textbook model and Normaliz."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import crossval
from benchmarks import solving, textbook
from benchmarks.knapsacks import KNAPSACKS
from benchmarks.measuring import CROSSVAL, Row, best_of, faster, process, same

FIVE = 11, 13, 15, 19, 23, 2150
PATIENCE = 8


def knapsacks(_: Path) -> Iterator[Row]:
    polytopes = [solving.polytope(c, n) for c, n, _ in KNAPSACKS.values()]
    (seconds, counts), (peer, theirs) = best_of(
        3, lambda: [crossval.count(c, n) for c, n, _ in KNAPSACKS.values()], lambda: [p.card() for p in polytopes]
    )
    same(counts, [int(str(count).strip("{ }")) for count in theirs])
    yield faster("counting the 13 knapsacks", seconds, "barvinok", peer, 2)
    script = "import crossval, benchmarks.knapsacks as k; [crossval.count(c, n) for c, n, _ in k.KNAPSACKS.values()]"
    peak = process([sys.executable, "-c", script]).megabytes
    yield Row("its memory", f"{peak:.0f} MB", "", peak, at_most=500, unit=" MB")


def cuww(_: Path) -> Iterator[Row]:
    """The peer is stopped after 8 s on each, so the figure is a lower bound. What it found must be in our list."""
    rows = [row for label, row in KNAPSACKS.items() if label.startswith("cuww")]
    ((seconds, lists),) = best_of(5, lambda: [crossval.solve(c, n) for c, n, _ in rows])
    same(list(map(len, lists)), [count for _, _, count in rows])
    peer, unfinished = 0.0, 0
    for (c, n, _count), ours in zip(rows, lists, strict=True):
        started = time.perf_counter()
        same(set(textbook.solve(*c, n, seconds=PATIENCE)) - set(ours), set())
        peer += (spent := time.perf_counter() - started)
        unfinished += spent >= PATIENCE
    yield faster("listing the five `cuww`", seconds, f"textbook CP-SAT, {unfinished} unfinished", peer, 100)


def five(folder: Path) -> Iterator[Row]:
    csv = min(process([CROSSVAL, "solve", *FIVE, "--format", "csv"], folder / "out.csv") for _ in range(5))
    ours = np.loadtxt(folder / "out.csv", np.int64, delimiter=",", skiprows=1)
    peer = solving.normaliz(folder, FIVE, ours)
    work = f"{len(ours):,} solutions of {FIVE} as CSV, whole process"
    yield faster(work, csv.seconds, f"Normaliz ({peer.megabytes:,.0f} MB)", peer.seconds, 50)
    yield Row("its memory", f"{csv.megabytes:.0f} MB", "", csv.megabytes, at_most=150, unit=" MB")
