"""Coverage and exceptions, against the searches that they replace."""

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import gcd
from pathlib import Path

import crossval
from benchmarks.measuring import CROSSVAL, Absent, Row, best_of, duration, faster, process, same


def _cubic(p: int, q: int, l: int, n: int) -> list[int]:
    counts = dict.fromkeys(crossval.solve(p, q, l, n), 0)
    boundary = [t for t in counts if 0 in t]
    for x1, y1, z1 in boundary:
        for x2, y2, z2 in boundary:
            for x3, y3, z3 in boundary:
                t = x1 - x2 + x3, y1 - y2 + y3, z1 - z2 + z3
                if t in counts:
                    counts[t] += 1
    return list(counts.values())


def coverage(_: Path) -> Iterator[Row]:
    instance = 6, 9, 20, 3000
    rounds = [
        (best_of(20, partial(crossval.coverage, *instance)), best_of(1, partial(_cubic, *instance))) for _ in "123"
    ]
    (seconds, found), (peer, theirs) = (min((r[k][0] for r in rounds), key=lambda pair: pair[0]) for k in (0, 1))
    same(found.witnesses.tolist(), theirs)
    yield faster(f"witness counts of {instance}", seconds, "cubic loop", peer, 1000)


def summary(_: Path) -> Iterator[Row]:
    def summarise(n: int) -> int:
        return int(crossval.coverage(6, 9, 20, n).summary()["count"])

    (small, few), (large, many) = best_of(5, partial(summarise, 14_700), partial(summarise, 46_500))
    work = f"coverage summary of {many:,} solutions"
    yield Row(work, duration(large), f"itself on {few:,}, {duration(small)}", large / small, at_most=12)
    peak = process([CROSSVAL, "coverage", 6, 9, 20, 46_500, "--json"]).megabytes
    yield Row("the same as JSON, memory", f"{peak:.0f} MB", "", peak, at_most=300, unit=" MB")


def exceptions(folder: Path) -> Iterator[Row]:
    if not shutil.which("cc"):
        raise Absent("cc")
    subprocess.run(["cc", "-O2", "-o", folder / "peer", Path(__file__).with_name("every_solution.c")], check=True)
    triples = [c for c in combinations(range(1, 24), 3) if all(gcd(a, b) == 1 for a, b in combinations(c, 2))]
    text = "".join("{} {} {}\n".format(*c) for c in triples)

    def compiled(*flags: str) -> list[list[int]]:
        lines = subprocess.check_output([folder / "peer", *flags], input=text, text=True).splitlines()
        return [list(map(int, line.split())) for line in lines]

    ((seconds, found),) = best_of(3, lambda: [crossval.exceptions(*c)["exceptions"] for c in triples])
    (whole, theirs), (early, also) = best_of(1, compiled, partial(compiled, "stop early"))
    same([found, found], [theirs, also])
    work = f"exception lists of the {len(triples)} pairwise coprime triples up to 23"
    yield faster(work, seconds, "C loop over every solution", whole, 10)
    yield faster("the same", seconds, "C loop that stops at an n's first failure", early)
