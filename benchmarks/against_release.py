"""This code beside release 0.1.0: what must not have slowed down, and what had to become small."""

import filecmp
import json
import shutil
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from random import Random

import networkx as nx

from benchmarks import released
from benchmarks.measuring import Row, Usage, best_of, duration, faster, process, same
from benchmarks.released import COMMIT, HERE
from crossval.limits import MAX_INPUT_BYTES

SLOWER = 1.1
CALLS = {
    "`cpsat` on (6, 9, 20, 10000)": ("len(crossval.solve(6, 9, 20, 10_000, solver='cpsat'))", 6),
    "the array of (6, 9, 20, 100000)": ("len(crossval.solution_array(6, 9, 20, 100_000))", 20),
    "the array of (6, 9, 20, 10000)": ("len(crossval.solution_array(6, 9, 20, 10_000))", 300),
    "counting (6, 9, 20, 10^6)": ("crossval.count(6, 9, 20, 10**6)", 20_000),
    "counting (1009, 1013, 1019, 10^18)": ("crossval.count(1009, 1013, 1019, 10**18)", 20_000),
    "counting (3^38, 5^26, 7^22, 10^60)": ("crossval.count(3**38, 5**26, 7**22, 10**60)", 3000),
    "witness counts of (6, 9, 20, 3000)": ("crossval.coverage(6, 9, 20, 3000).total_witnesses", 300),
    "coverage summary of (6, 9, 20, 46500)": ("crossval.coverage(6, 9, 20, 46_500).summary()['covered']", 2),
    "exceptions of (21, 22, 23)": ("sum(crossval.exceptions(21, 22, 23)['exceptions'])", 30),
}
COMMANDS = ("--help", "count 6 9 20 84", "solve 6 9 20 100000 --format csv")
_TIMED = "import crossval, timeit\nf = lambda: {}\nprint(f(), min(timeit.repeat(f, number=1, repeat={})))"
_READERS = (
    "from crossval.inputs.reader import read_input as read\nprint(read(sys.argv[1]).description)",
    "from crossval.inputs.reader import read_cases as read\nfrom crossval.campaign.settings import describe_input\n"
    "print(describe_input(read(sys.argv[1])))",
)


def _slower(work: str, ours: float, theirs: float, at_most: float) -> Row:
    return Row(work, duration(ours), f"{COMMIT}, {duration(theirs)}", ours / theirs, at_most=at_most)


def _memory(ours: Usage, theirs: Usage) -> Row:
    return Row(
        "its memory",
        f"{ours.megabytes:.0f} MB",
        f"{COMMIT}, {theirs.megabytes:,.0f} MB",
        ours.megabytes,
        at_most=300,
        unit=" MB",
    )


def default_run(folder: Path) -> Iterator[Row]:
    def run(source: Path) -> Usage:
        shutil.rmtree(folder / "run", ignore_errors=True)
        return process([*released.python(source), "run", "--out", folder / "run"])

    old = released.checkout(folder)
    ours, theirs = map(min, zip(*((run(HERE), run(old)) for _ in range(3)), strict=True))
    yield _slower("`crossval run` with no flags", ours.seconds, theirs.seconds, 1.5)
    yield Row("its largest process", f"{ours.megabytes:.0f} MB", "", ours.megabytes, at_most=500, unit=" MB")


def three_variables(folder: Path) -> Iterator[Row]:
    sources = HERE, released.checkout(folder)
    for work, call in CALLS.items():
        rounds = [
            [subprocess.check_output(released.python(s, _TIMED.format(*call))).split() for s in sources]
            for _ in range(5)
        ]
        same(len({answer for answer, _ in chain(*rounds)}), 1)
        ours, theirs = (min(float(seconds) for _, seconds in side) for side in zip(*rounds, strict=True))
        yield _slower(work, ours, theirs, SLOWER)
    for line in COMMANDS:
        calls = (partial(process, [*released.python(s), *line.split()], folder / str(k)) for k, s in enumerate(sources))
        turns = list(calls)
        ours, theirs = map(
            min, zip(*([call().seconds for call in turns] for _ in range(3 if "csv" in line else 99)), strict=True)
        )
        same(line == "--help" or filecmp.cmp(folder / "0", folder / "1", shallow=False), True)
        yield _slower(f"`crossval {line}`, whole process", ours, theirs, SLOWER)


def sparse(folder: Path) -> Iterator[Row]:
    """The release is stopped after 45 s, so the figure is a lower bound. Our answer is checked by substitution."""
    script = """
import crossval, math
c = 7**680 + 2, 3**1205 + 4, 5**822 + 6
n = math.isqrt(20 * math.prod(c))
found = set(crossval.solve(*c, n))
assert len(found) == 11 and all(min(t) >= 0 and sum(a * x for a, x in zip(c, t)) == n for t in found)
"""
    ((seconds, _),) = best_of(3, partial(subprocess.run, released.python(HERE, script), check=True))
    started, peer = time.perf_counter(), COMMIT
    try:
        subprocess.run(released.python(released.checkout(folder), script), check=True, timeout=45)
    except subprocess.TimeoutExpired:
        peer += ", unfinished"
    yield faster("the 11 solutions at 575 digits, whole process", seconds, peer, time.perf_counter() - started, 30)


def limits(folder: Path) -> Iterator[Row]:
    sources = list(enumerate((HERE, released.checkout(folder))))
    ours, theirs = (
        process([*released.python(s), "coverage", 1, 1, 1, 310, "--graph", folder / f"{k}.graphml"]) for k, s in sources
    )
    graphs = (nx.read_graphml(folder / f"{k}.graphml") for k, _ in sources)
    same(*((dict(graph.nodes(data=True)), sorted(graph.edges(data="role"))) for graph in graphs))
    yield faster("`coverage 1 1 1 310 --graph a.graphml`", ours.seconds, COMMIT, theirs.seconds, 5)
    yield _memory(ours, theirs)

    for flags in ([], ["--json"]):
        ours, theirs = (
            process([*released.python(s), "exceptions", 199, 211, 223, *flags], folder / str(k)) for k, s in sources
        )
        texts = ((folder / str(k)).read_text() for k, _ in sources)
        same(*(map(json.loads, texts) if flags else texts))
        yield _slower(" ".join(["`exceptions 199 211 223", *flags]) + "`", ours.seconds, theirs.seconds, 1)
        yield _memory(ours, theirs)

    random = Random(0)
    text = "".join(
        f"{random.randint(1, 30)} {random.randint(1, 30)} {random.randint(1, 30)} {random.randint(0, 300)}\n"
        for _ in range(1_900_000)
    )
    (folder / "in.txt").write_text(text[: text.rfind("\n", 0, MAX_INPUT_BYTES)])
    ours, theirs = (process([*released.python(s, _READERS[k]), folder / "in.txt"], folder / str(k)) for k, s in sources)
    same((folder / "0").read_text(), (folder / "1").read_text())
    yield faster("reading a 20 MB text file of instances", ours.seconds, COMMIT, theirs.seconds, 5)
    yield _memory(ours, theirs)
