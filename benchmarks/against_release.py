"""This code beside the last release: the two runs that a new user waits for, and coverage."""

import json
import shutil
from collections.abc import Container, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import released
from benchmarks.measuring import Row, Usage, process, quickest_of, slower, weighed
from benchmarks.released import COMMIT, HERE

RUN_PAIRS = 3
SLOWDOWN = 1.15
"""The most time that each may take, as a multiple of the release's."""
NOT_JUDGED = ("skipped", "timeout", "out-of-memory", "unverified")
NO_WRONG_ANSWER = (0, 3)
"""Exit codes. 3 says that the solver exceeded a limit somewhere."""

# The mended function of the manual's worked case.
RIGHT_TABLE = """
def change(coins, amount):
    ways = [1] + [0] * amount
    for coin in coins:
        for total in range(coin, amount + 1):
            ways[total] += ways[total - coin]
    return ways[amount]
"""


class Run(NamedTuple):
    usage: Usage
    judged: dict[str, int]
    """By solver, the instances on which it got a verdict."""


def _run(source: Path, out: Path, flags: Sequence[str], codes: Container[int]) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    usage = process([*released.command(source), "run", *flags, "--out", out], codes=codes)
    tallies = json.loads((out / "summary.json").read_text())["solvers"]
    judged = {
        solver: sum(times for verdict, times in tally.items() if verdict not in NOT_JUDGED)
        for solver, tally in tallies.items()
    }
    return Run(usage, judged)


def _median_pair(folder: Path, flags: Sequence[str] = (), codes: Container[int] = (0,)) -> tuple[Run, Run]:
    """Our run and the release's, one straight after the other: of several such pairs, that with the median ratio.

    The best time of each could come from a different spell of the machine's.
    """
    release, out = released.checkout(folder), folder / "run"
    pairs = [(_run(HERE, out, flags, codes), _run(release, out, flags, codes)) for _ in range(RUN_PAIRS)]
    pairs.sort(key=lambda pair: pair[0].usage.seconds / pair[1].usage.seconds)
    return pairs[RUN_PAIRS // 2]


def default_run(folder: Path) -> Iterator[Row]:
    ours, theirs = _median_pair(folder)
    yield slower("`crossval run` with no flags", ours.usage.seconds, COMMIT, theirs.usage.seconds, SLOWDOWN)
    now, then = ours.judged, theirs.judged
    least = min(then, key=lambda solver: now[solver] / then[solver])
    work = "instances on which it judges the solver with the least ratio"
    yield Row(work, str(now[least]), f"{COMMIT}, {then[least]}", now[least] / then[least], at_least=1)
    yield weighed("its largest process", ours.usage.megabytes, 500)


def right_table(folder: Path) -> Iterator[Row]:
    """A run with no bounds, so that most of its time can go to sizes that a table cannot reach."""
    (folder / "change.py").write_text(RIGHT_TABLE)
    flags = "--plugin", f"{folder / 'change.py'}:change(coefficients, n)"
    ours, theirs = _median_pair(folder, flags, NO_WRONG_ANSWER)
    work = "a default run on a right table of counts"
    yield slower(work, ours.usage.seconds, COMMIT, theirs.usage.seconds, SLOWDOWN)
    now, then = ours.judged["change"], theirs.judged["change"]
    yield Row("instances on which it is judged", f"{now:,}", f"{COMMIT}, {then:,}", now / then)


def default_rule(folder: Path) -> Iterator[Row]:
    words = ["coverage", "6", "9", "20", "46500"]
    runs = [partial(process, [*released.command(source), *words]) for source in (HERE, released.checkout(folder))]
    ours, theirs = quickest_of(10, *runs)
    yield slower(f"`{' '.join(words)}`, whole process", ours.seconds, COMMIT, theirs.seconds, SLOWDOWN)
