"""Work close to a stated limit. There is no peer, and what matters is that the memory stays small."""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

import crossval
from benchmarks.measuring import CROSSVAL, Row, Usage, duration, process, same
from crossval.limits import MAX_INPUT_BYTES

MEGABYTES = 300
VERY_SPARSE = (
    (1000000000039, 1414213562373, 1732050807569, 4949232003936284573696),
    (110612570161021470, 891462002120104399, 936851074946028789, 708315300796905351, 980487297567475965, 17 * 10**23),
)
_SPARSE = """
import crossval, math
c = 7**680 + 2, 3**1205 + 4, 5**822 + 6
n = math.isqrt(20 * math.prod(c))
found = set(crossval.solve(*c, n))
assert len(found) == 11 and all(min(t) >= 0 and sum(a * x for a, x in zip(c, t)) == n for t in found)
"""
_READ = """
import sys
from crossval.inputs.reader import read_input
assert len(read_input(sys.argv[1])) == int(sys.argv[2])
"""


def _row(work: str, usage: Usage) -> Row:
    return Row(work, duration(usage.seconds), "", usage.megabytes, at_most=MEGABYTES, unit=" MB")


def sparse(folder: Path) -> Iterator[Row]:
    yield _row("listing 11 solutions at 575 digits", process([sys.executable, "-c", _SPARSE]))
    for values in VERY_SPARSE:
        *coefficients, n = values
        total = crossval.count(coefficients, n)
        usage = process([CROSSVAL, "solve", *values, "--format", "csv"], folder / "out.csv")
        with (folder / "out.csv").open() as lines:
            same(sum(1 for _ in lines) - 1, total)
        work = f"{total:,} very sparse solutions in {len(coefficients)} variables as CSV, the whole process"
        size = usage.megabytes * 2**20 / total
        yield Row(work, duration(usage.seconds), "", size, at_most=50, unit=" bytes a solution")


def outputs(folder: Path) -> Iterator[Row]:
    graph = process([CROSSVAL, "coverage", 1, 1, 1, 310, "--graph", folder / "a.graphml"])
    yield _row("`coverage 1 1 1 310 --graph a.graphml`", graph)
    yield _row("`exceptions 199 211 223 --json`", process([CROSSVAL, "exceptions", 199, 211, 223, "--json"]))


def reading(folder: Path) -> Iterator[Row]:
    random = Random(0)
    lines = []
    for _ in range(1_900_000):
        p, q, l = (random.randint(1, 30) for _ in range(3))
        lines.append(f"{p} {q} {l} {random.randint(0, 300)}\n")
    text = "".join(lines)
    text = text[: text.rfind("\n", 0, MAX_INPUT_BYTES) + 1]
    (folder / "in.txt").write_text(text)
    usage = process([sys.executable, "-c", _READ, folder / "in.txt", text.count("\n")])
    yield _row("reading a 20 MB text file of instances", usage)
