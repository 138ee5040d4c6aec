"""More than three variables, against barvinok, the plain table, CP-SAT's textbook model and Normaliz."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import crossval
from benchmarks import solving, textbook
from benchmarks.knapsacks import KNAPSACKS
from benchmarks.large import LARGE
from benchmarks.measuring import Row, best_of, duration, faster, process, same, slower, timed, weighed

FIVE = 11, 13, 15, 19, 23, 2150
PARTITIONS_OF_1000 = 24061467864032622473692149727991
PATIENCE = 3
"""Seconds after which the textbook model is stopped."""


def _memory_of_counting(module: str, equations: str) -> float:
    """The megabytes of a process that counts the `equations`, an expression over the names in `module`."""
    script = f"import crossval\nfrom {module} import *\nfor a, n, _ in {equations}: crossval.count(a, n)"
    return process([sys.executable, "-c", script]).megabytes


def large(_: Path) -> Iterator[Row]:
    rows = []
    for coefficients, n, count in LARGE:
        by_barvinok = solving.barvinok_count(coefficients, n)
        peer = timed(by_barvinok)
        if peer.seconds < 0.5:
            peer = timed(by_barvinok, rounds=5)
        ours = timed(partial(crossval.count, coefficients, n), rounds=9 if peer.seconds < 1 else 2)
        same([ours.result, peer.result], [count, count])
        work = f"counting with {len(coefficients)} coefficients of {len(str(max(coefficients)))} digits"
        rows.append(faster(work, ours.seconds, "barvinok", peer.seconds, 3))
    ratios = [row.figure or 0 for row in rows]
    least = rows[ratios.index(min(ratios))]
    yield least._replace(work=f"{least.work}, the least gain")
    yield rows[-1]
    yield Row("ten such equations, in the geometric mean", "", "barvinok", geometric_mean(ratios), at_least=10)
    yield weighed("their memory", _memory_of_counting("benchmarks.large", "LARGE"), 300)


def knapsacks(_: Path) -> Iterator[Row]:
    by_barvinok = [solving.barvinok_count(coefficients, n) for coefficients, n, _ in KNAPSACKS.values()]
    ours, peer = best_of(
        2,
        lambda: [crossval.count(coefficients, n) for coefficients, n, _ in KNAPSACKS.values()],
        lambda: [count() for count in by_barvinok],
    )
    same(ours.result, peer.result)
    yield faster("counting the 13 knapsacks", ours.seconds, "barvinok", peer.seconds, 2)
    yield weighed("their memory", _memory_of_counting("benchmarks.knapsacks", "KNAPSACKS.values()"), 500)


def _plain_partitions(n: int) -> int:
    ways = [1] + [0] * n
    for part in range(1, n + 1):
        for amount in range(part, n + 1):
            ways[amount] += ways[amount - part]
    return ways[n]


def partitions(_: Path) -> Iterator[Row]:
    parts = range(1, 1001)
    ours, peer = best_of(15, partial(crossval.count, parts, 1000), partial(_plain_partitions, 1000))
    same([ours.result, peer.result], [PARTITIONS_OF_1000, PARTITIONS_OF_1000])
    yield slower("counting the partitions of 1,000", ours.seconds, "the plain table in Python", peer.seconds, 1)
    compared = timed(partial(crossval.compare, parts, 1000, solvers=["coin-table"]))
    same([compared.result["certified"], compared.result["count"]], [True, PARTITIONS_OF_1000])
    yield Row("certifying that count with `compare`", duration(compared.seconds), "")


def cuww(_: Path) -> Iterator[Row]:
    """The peer may be stopped, so the figure is a lower bound. What it found must be in our list."""
    equations = [equation for label, equation in KNAPSACKS.items() if label.startswith("cuww")]
    ours = timed(lambda: [crossval.solve(coefficients, n) for coefficients, n, _ in equations], rounds=5)
    peer_seconds = 0.0
    unfinished = 0
    for (coefficients, n, count), listed in zip(equations, ours.result, strict=True):
        peer = timed(partial(textbook.solve, *coefficients, n, seconds=PATIENCE))
        same(len(listed), count)
        same(set(peer.result) - set(listed), set())
        peer_seconds += peer.seconds
        if peer.seconds >= PATIENCE:
            unfinished += 1
    peer_name = f"textbook CP-SAT, {unfinished} unfinished"
    yield faster("listing the five `cuww`", ours.seconds, peer_name, peer_seconds, 100)


def five(folder: Path) -> Iterator[Row]:
    csv, printed = solving.as_csv(folder, FIVE, rounds=5)
    *coefficients, n = FIVE
    array = timed(partial(crossval.solution_array, coefficients, n), rounds=5)
    same(array.result.tolist(), printed.tolist())
    peer = solving.normaliz(folder, FIVE, printed)
    yield faster(f"{len(printed):,} solutions of {FIVE} as an array", array.seconds, "Normaliz", peer.seconds, 50)
    peer_name = f"Normaliz ({peer.megabytes:,.0f} MB)"
    yield faster("the same as CSV, whole process", csv.seconds, peer_name, peer.seconds, 30)
    yield weighed("its memory", csv.megabytes, 150)
