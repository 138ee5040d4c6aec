"""This code beside the last release: the two runs that a new user waits for."""

import json
import shutil
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import released
from benchmarks.measuring import Row, Usage, process, slower, weighed
from benchmarks.released import COMMIT, HERE

RUN_PAIRS = 3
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


class Pair(NamedTuple):
    """The seconds of both, one straight after the other."""

    ours: float
    theirs: float


def _median_row(work: str, pairs: list[Pair], at_most: float) -> Row:
    """The pair with the median ratio. The best time of each could come from a different spell of the machine's."""
    ordered = sorted(pairs, key=lambda pair: pair.ours / pair.theirs)
    median = ordered[len(ordered) // 2]
    return slower(work, median.ours, COMMIT, median.theirs, at_most)


def _summary_of_run(source: Path, out: Path, *flags: object, codes: Container[int] = (0,)) -> tuple[Usage, Any]:
    shutil.rmtree(out, ignore_errors=True)
    usage = process([*released.command(source), "run", *flags, "--out", out], codes=codes)
    return usage, json.loads((out / "summary.json").read_text())


def _judged(summary: Any) -> dict[str, int]:
    """By solver, the instances on which it got a verdict."""
    return {
        solver: sum(times for verdict, times in tally.items() if verdict not in NOT_JUDGED)
        for solver, tally in summary["solvers"].items()
    }


def default_run(folder: Path) -> Iterator[Row]:
    release = released.checkout(folder)
    pairs = []
    for _ in range(RUN_PAIRS):
        ours, summary_now = _summary_of_run(HERE, folder / "run")
        theirs, summary_then = _summary_of_run(release, folder / "run")
        pairs.append(Pair(ours.seconds, theirs.seconds))
    yield _median_row("`crossval run` with no flags", pairs, at_most=0.6)
    now, then = _judged(summary_now), _judged(summary_then)
    cbc_then = then.pop("cbc")
    yield Row("instances on which it judges `cbc`", "", f"{COMMIT}, {cbc_then}", now["cbc"], at_least=250, unit="")
    least = min(then, key=lambda solver: now[solver] / then[solver])
    work = "the same for the other solver with the least ratio"
    yield Row(work, str(now[least]), f"{COMMIT}, {then[least]}", now[least] / then[least], at_least=1)
    yield weighed("its largest process", ours.megabytes, 500)


def right_table(folder: Path) -> Iterator[Row]:
    """A run with no bounds, so that most of its time can go to sizes that a table cannot reach."""
    (folder / "change.py").write_text(RIGHT_TABLE)
    flags = "--plugin", f"{folder / 'change.py'}:change(coefficients, n)"
    ours, summary_now = _summary_of_run(HERE, folder / "run", *flags, codes=NO_WRONG_ANSWER)
    theirs, summary_then = _summary_of_run(released.checkout(folder), folder / "run", *flags, codes=NO_WRONG_ANSWER)
    yield slower("a default run on a right table of counts", ours.seconds, COMMIT, theirs.seconds, 0.3)
    now, then = _judged(summary_now)["change"], _judged(summary_then)["change"]
    yield Row("instances on which it is judged", f"{now:,}", f"{COMMIT}, {then:,}", now / then)
