"""Coverage and exceptions, against the searches that they replace."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import lcm, prod
from pathlib import Path
from typing import Any

import crossval
from benchmarks.measuring import CROSSVAL, Absent, Row, best_of, faster, process, same, slower, timed, weighed
from crossval.conjecture.rules import PAPERS_RULES

# Freeing a large array makes glibc keep its heap from then on, so that temporary arrays cause no page faults.
_FIRST_AND_WARM = """
import numpy, timeit, crossval.api.conjecture
def count(): crossval.coverage(5, 7, 11, 12400, weights=(2, -3, 2))
first = timeit.timeit(count, number=1)
numpy.ones(3_000_000)
print(first, min(timeit.repeat(count, number=1, repeat=3)))
"""


def _cubic(p: int, q: int, l: int, n: int, weights: tuple[int, int, int]) -> list[int]:
    """Each solution's witnesses, by trying every triple of boundary points."""
    a, b, c = weights
    solutions = crossval.solve(p, q, l, n)
    boundary = [t for t in solutions if 0 in t]
    counts = {tuple((a + b + c) * value for value in t): 0 for t in solutions}
    firsts, seconds, thirds = ([(w * x, w * y, w * z) for x, y, z in boundary] for w in weights)
    for x1, y1, z1 in firsts:
        for x2, y2, z2 in seconds:
            for x3, y3, z3 in thirds:
                t = x1 + x2 + x3, y1 + y2 + y3, z1 + z2 + z3
                if t in counts:
                    counts[t] += 1
    return list(counts.values())


def coverage(_: Path) -> Iterator[Row]:
    instance = 6, 9, 20, 3000
    for weights, target in [((1, -1, 1), 1000), ((1, 3, -2), 200)]:
        ours = timed(partial(crossval.coverage, *instance, weights=weights), rounds=60)
        peer = timed(partial(_cubic, *instance, weights), rounds=2)
        same(ours.result.witnesses.tolist(), peer.result)
        yield faster(f"witness counts of {instance} by {weights}", ours.seconds, "cubic loop", peer.seconds, target)
    first, warm = map(float, subprocess.check_output([sys.executable, "-c", _FIRST_AND_WARM]).split())
    work = "weighted witness counts of (5, 7, 11, 12400), first in a new process"
    yield slower(work, first, "itself with a warm heap", warm, 1.5)


def summary(_: Path) -> Iterator[Row]:
    def summarise(n: int, rule: dict[str, Any]) -> int:
        return int(crossval.coverage(6, 9, 20, n, **rule).summary()["count"])

    cases: list[tuple[list[str], dict[str, Any], int, int, int]] = [
        ([], {}, 14_700, 46_500, 12),
        (["--weights", "1,3,-2"], {"weights": (1, 3, -2)}, 6540, 20_700, 15),
        (["--solver", "four-step"], {"solver": "four-step"}, 6540, 20_700, 15),
    ]
    for flags, rule, small_n, large_n, target in cases:
        small, large = best_of(5, partial(summarise, small_n, rule), partial(summarise, large_n, rule))
        work = " ".join([f"coverage summary of {large.result:,} solutions", *flags])
        yield slower(work, large.seconds, f"itself on {small.result:,}", small.seconds, target)
        usage = process([CROSSVAL, "coverage", 6, 9, 20, large_n, *flags, "--json"])
        yield weighed("the same as JSON, memory", usage.megabytes, 300)
    many_weights = [f"--weights=1,{b},-1" for b in range(2, 102)]
    usage = process([CROSSVAL, "coverage", 5, 7, 11, 9500, *many_weights])
    yield weighed("coverage of 117,492 solutions under 100 `--weights`, memory", usage.megabytes, 300)


def shares(_: Path) -> Iterator[Row]:
    def by_solving() -> list[dict[str, int]]:
        return [{name: len(crossval.solve(5, 7, 11, n, solver=name)) for name in PAPERS_RULES} for n in range(1, 1201)]

    ours, peer = best_of(2, partial(crossval.shares, 5, 7, 11, max_n=1200), by_solving)
    same([row["covered"] for row in ours.result["rows"]], peer.result)
    yield faster("shares of (5, 7, 11) up to n = 1,200", ours.seconds, "`solve` by each method", peer.seconds, 4)


def exceptions(folder: Path) -> Iterator[Row]:
    if not shutil.which("cc"):
        raise Absent("cc")
    subprocess.run(["cc", "-O2", "-o", folder / "peer", Path(__file__).with_name("every_solution.c")], check=True)
    triples = [triple for triple in combinations(range(1, 24), 3) if lcm(*triple) == prod(triple)]
    text = "".join(f"{p} {q} {l}\n" for p, q, l in triples)

    def compiled() -> list[list[int]]:
        lines = subprocess.check_output([folder / "peer", "stop early"], input=text, text=True).splitlines()
        return [list(map(int, line.split())) for line in lines]

    ours = timed(lambda: [crossval.exceptions(*triple)["exceptions"] for triple in triples], rounds=3)
    peer = timed(compiled)
    same(ours.result, peer.result)
    work = f"exception lists of the {len(triples)} pairwise coprime triples up to 23"
    yield faster(work, ours.seconds, "C loop that stops at an n's first failure", peer.seconds, 10)


def strict_reading(_: Path) -> Iterator[Row]:
    """The strict reading beside the union reading, for each way in which coefficients above 1 can share factors."""
    rows = []
    for triple in [(2, 3, 5), (61, 67, 71), (6, 9, 20), (100_000, 3, 3), (20_011, 2, 40_042), (66, 130, 255)]:
        calls = [partial(crossval.exceptions, *triple, reading=reading) for reading in ("faces", "union")]
        faces, union = best_of(5, *calls)
        work = f"exceptions of {triple}, strict reading, the worst of six"
        rows.append(slower(work, faces.seconds, "union reading", union.seconds, 1))
    yield max(rows, key=lambda row: row.figure or 0)
