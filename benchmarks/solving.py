"""Listing and counting, against CP-SAT's textbook model, Normaliz, GAP and barvinok."""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import crossval
from benchmarks import textbook
from benchmarks.measuring import CROSSVAL, Absent, Row, Usage, best_of, duration, faster, process, same

LARGE = 6, 9, 20, 100_000
COUNTED = {
    "(6, 9, 20, 10^6)": (6, 9, 20, 10**6),
    "(1009, 1013, 1019, 10^18)": (1009, 1013, 1019, 10**18),
    "(3^38, 5^26, 7^22, 10^60)": (3**38, 5**26, 7**22, 10**60),
}


def normaliz(folder: Path, values: Sequence[int], ours: Any) -> Usage:
    if not shutil.which("normaliz"):
        raise Absent("normaliz")
    *c, n = values
    (folder / "peer.in").write_text(
        f"amb_space {len(c)}\ninhom_equations 1\n{' '.join(map(str, c))} -{n}\nLatticePoints\n"
    )
    peer = process(["normaliz", folder / "peer.in"])
    text = (folder / "peer.out").read_text().partition("(module generators):")[2].partition("\n\n")[0]
    theirs = np.fromstring(text, np.int64, sep=" ").reshape(-1, len(values))[:, :-1]
    same(True, np.array_equal(ours, theirs[np.lexsort(theirs.T[::-1])]))
    return peer


def polytope(c: Sequence[int], n: int) -> Any:
    try:
        import islpy

        islpy.Set.card  # noqa: B018  (only the build with barvinok has it)
    except (ImportError, AttributeError):
        raise Absent("islpy-barvinok") from None
    names = [f"x{i}" for i in range(len(c))]
    terms = " + ".join(f"{a}{name}" for a, name in zip(c, names, strict=True))
    return islpy.Set(f"{{ [{', '.join(names)}] : {terms} = {n} and {', '.join(names)} >= 0 }}")


def cpsat(_: Path) -> Iterator[Row]:
    ours = partial(crossval.solve, 6, 9, 20, solver="cpsat")
    (small, found), (large, more), (peer, theirs) = best_of(
        3, partial(ours, 10_000), partial(ours, 31_620), partial(textbook.solve, 6, 9, 20, 10_000)
    )
    same(found, theirs)
    same(more, crossval.solve(6, 9, 20, 31_620))
    yield faster("`cpsat` on (6, 9, 20, 10000)", small, "textbook model", peer, 6)
    work = f"`cpsat` on {len(more):,} solutions"
    yield Row(work, duration(large), f"itself on {len(found):,}, {duration(small)}", large / small, at_most=12)


def listing(folder: Path) -> Iterator[Row]:
    shape = crossval.count(*LARGE), 3
    (seconds, array), (filling, _) = best_of(9, partial(crossval.solution_array, *LARGE), partial(np.full, shape, 1))
    work = f"all {shape[0]:,} solutions of {LARGE} as an array"
    yield Row(work, duration(seconds), f"filling such an array, {duration(filling)}", seconds / filling, at_most=5)
    csv = min(process([CROSSVAL, "solve", *LARGE, "--format", "csv"], folder / "out.csv") for _ in range(3))
    same(True, np.array_equal(array, np.loadtxt(folder / "out.csv", np.int64, delimiter=",", skiprows=1)))
    yield Row("the same as CSV, memory", f"{csv.megabytes:.0f} MB", "", csv.megabytes, at_most=150, unit=" MB")
    peer = normaliz(folder, LARGE, array)
    yield faster("the array", seconds, "Normaliz", peer.seconds, 200)
    yield faster("the CSV, whole process", csv.seconds, f"Normaliz ({peer.megabytes:,.0f} MB)", peer.seconds, 20)


def gap(_: Path) -> Iterator[Row]:
    if not shutil.which("gap"):
        raise Absent("gap")
    script = (
        "t := Runtime();; r := RestrictedPartitions(10000, [6, 9, 20]);;"
        "Print([Runtime() - t, List(r, s -> List([6, 9, 20], c -> Number(s, v -> v = c)))]); QUIT;"
    )
    milliseconds, theirs = json.loads(subprocess.check_output(["gap", "-q", "-A"], input=script, text=True))
    ((seconds, array),) = best_of(9, partial(crossval.solution_array, 6, 9, 20, 10_000))
    same(array.tolist(), sorted(theirs))
    yield faster("the array for n = 10000", seconds, "GAP's RestrictedPartitions", milliseconds / 1000)


def counting(_: Path) -> Iterator[Row]:
    for name, (p, q, l, n) in COUNTED.items():
        (seconds, count), (peer, theirs) = best_of(
            200, partial(crossval.count, p, q, l, n), polytope((p, q, l), n).card
        )
        same(count, int(str(theirs).strip("{ }")))
        yield faster(f"counting {name}", seconds, "barvinok", peer, 10)


def startup(folder: Path) -> Iterator[Row]:
    commands = {
        "import": [sys.executable, "-c", "import ortools.sat.python.cp_model"],
        "--help": [CROSSVAL, "--help"],
        "count 6 9 20 84": [CROSSVAL, "count", "6", "9", "20", "84"],
    }
    rounds = [[process(words, folder / "out").seconds for words in commands.values()] for _ in range(9)]
    same((folder / "out").read_text(), "7\n")
    peer, *ours = map(min, zip(*rounds, strict=True))
    for name, seconds in zip(list(commands)[1:], ours, strict=True):
        yield faster(f"`crossval {name}`, whole process", seconds, "importing `cp_model`", peer, 2)
