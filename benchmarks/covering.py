"""Coverage and exceptions, against the searches that they replace."""

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import lcm, prod
from pathlib import Path

import crossval
from benchmarks.measuring import CROSSVAL, Absent, Row, best_of, faster, process, same, slower, timed, weighed


def _cubic(p: int, q: int, l: int, n: int) -> list[int]:
    """Each solution's witnesses, by trying every triple of boundary points."""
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
    ours = timed(partial(crossval.coverage, *instance), rounds=60)
    peer = timed(partial(_cubic, *instance), rounds=2)
    same(ours.result.witnesses.tolist(), peer.result)
    yield faster(f"witness counts of {instance}", ours.seconds, "cubic loop", peer.seconds, 1000)


def summary(_: Path) -> Iterator[Row]:
    def summarise(n: int) -> int:
        return int(crossval.coverage(6, 9, 20, n).summary()["count"])

    small, large = best_of(5, partial(summarise, 14_700), partial(summarise, 46_500))
    work = f"coverage summary of {large.result:,} solutions"
    yield slower(work, large.seconds, f"itself on {small.result:,}", small.seconds, 12)
    yield weighed(
        "the same as JSON, memory", process([CROSSVAL, "coverage", 6, 9, 20, 46_500, "--json"]).megabytes, 300
    )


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


def as_printed(_: Path) -> Iterator[Row]:
    """The faces reading beside the union reading, for each way in which coefficients above 1 can share factors."""
    rows = []
    for triple in [(2, 3, 5), (61, 67, 71), (6, 9, 20), (100_000, 3, 3), (20_011, 2, 40_042), (66, 130, 255)]:
        calls = [partial(crossval.exceptions, *triple, reading=reading) for reading in ("faces", "union")]
        faces, union = best_of(5, *calls)
        work = f"exceptions of {triple}, faces reading, the worst of six"
        rows.append(slower(work, faces.seconds, "union reading", union.seconds, 1))
    yield max(rows, key=lambda row: row.figure or 0)
