"""Timing and weighing, and the row that a benchmark reports."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Container, Sequence
from pathlib import Path
from typing import Any, NamedTuple

CROSSVAL = str(Path(sys.executable).parent / "crossval")

# A child's peak memory starts from its parent's, so a small process of its own starts the one measured.
_WEIGH = """
import os, subprocess, sys, time
started = time.perf_counter()
child = subprocess.Popen(sys.argv[2:])  # kept, since dropping it reaps a child that has already ended
_, status, usage = os.wait4(child.pid, 0)
os.write(int(sys.argv[1]), f"{time.perf_counter() - started} {usage.ru_maxrss}".encode())
sys.exit(os.waitstatus_to_exitcode(status))
"""


def _rounded(value: float) -> str:
    """Three significant digits, or the whole number if that has more."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


class Row(NamedTuple):
    """One line of a table. Its figure may have a target, which is a bound from one side."""

    work: str
    ours: str
    peer: str
    figure: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "×"

    @property
    def met(self) -> bool:
        if self.figure is not None and self.at_least is not None:
            return self.figure >= self.at_least
        if self.figure is not None and self.at_most is not None:
            return self.figure <= self.at_most
        return True

    def _shown_target(self) -> str:
        outcome = "met" if self.met else "**missed**"
        if self.at_least is not None:
            return f"≥ {self.at_least:g}{self.unit}: {outcome}"
        if self.at_most is not None:
            return f"≤ {self.at_most:g}{self.unit}: {outcome}"
        return ""

    def __str__(self) -> str:
        figure = "" if self.figure is None else _rounded(self.figure) + self.unit
        return f"| {self.work} | {self.ours} | {self.peer} | {figure} | {self._shown_target()} |"


class Absent(Exception):
    """A peer is not installed."""


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident size of the largest process."""


class Timed(NamedTuple):
    seconds: float
    result: Any


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{_rounded(seconds * 1e6)} µs"
    if seconds < 1:
        return f"{_rounded(seconds * 1e3)} ms"
    return f"{_rounded(seconds)} s"


def megabytes(maxrss: float) -> float:
    """macOS counts a resident size in bytes, and Linux in kilobytes."""
    return maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def faster(work: str, ours: float, peer_name: str, peer: float, at_least: float | None = None) -> Row:
    """A row whose figure is the peer's time over ours."""
    return Row(work, duration(ours), f"{peer_name}, {duration(peer)}", peer / ours, at_least=at_least)


def slower(work: str, ours: float, peer_name: str, peer: float, at_most: float) -> Row:
    """A row whose figure is our time over the peer's."""
    return Row(work, duration(ours), f"{peer_name}, {duration(peer)}", ours / peer, at_most=at_most)


def weighed(work: str, size: float, at_most: float | None = None) -> Row:
    """A row of megabytes."""
    return Row(work, "", "", size, at_most=at_most, unit=" MB")


def same(ours: Any, theirs: Any) -> None:
    if ours != theirs:
        raise SystemExit("the answers differ, so no time is reported")


def best_of(rounds: int, *calls: Callable[[], Any]) -> list[Timed]:
    """Each call's least time, and its result. They take turns, so that a slow spell slows them all."""
    best = [Timed(math.inf, None)] * len(calls)
    for _ in range(rounds):
        for place, call in enumerate(calls):
            started = time.perf_counter()
            result = call()
            best[place] = Timed(min(best[place].seconds, time.perf_counter() - started), result)
    return best


def timed(call: Callable[[], Any], rounds: int = 1) -> Timed:
    """One call's least time, and its result."""
    return best_of(rounds, call)[0]


def process(words: Sequence[object], output: Path | None = None, codes: Container[int] = (0,)) -> Usage:
    """A whole process, from its start to its exit with one of these codes."""
    read, write = os.pipe()
    with open(output or os.devnull, "wb") as stream, open(read) as report:
        command = [sys.executable, "-S", "-c", _WEIGH, str(write), *map(str, words)]
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=stream, stderr=subprocess.DEVNULL, pass_fds=[write]
        )
        if done.returncode not in codes:
            raise subprocess.CalledProcessError(done.returncode, list(map(str, words)))
        os.close(write)
        seconds, peak = map(float, report.read().split())
    return Usage(seconds, megabytes(peak))


def quickest_of(rounds: int, *runs: Callable[[], Usage]) -> list[Usage]:
    """As `best_of`, for calls that measure a process themselves."""
    best = [Usage(math.inf, 0)] * len(runs)
    for _ in range(rounds):
        for place, run in enumerate(runs):
            best[place] = min(best[place], run())
    return best
