"""Timing and weighing, and the row that a benchmark reports."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

CROSSVAL = str(Path(sys.executable).parent / "crossval")

# A child's peak memory starts from its parent's, so a small process of its own starts the one measured.
_WEIGH = """
import os, subprocess, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
os.write(int(sys.argv[1]), f"{time.perf_counter() - started} {usage.ru_maxrss}".encode())
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    figure: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "×"

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.figure <= (self.at_most or self.figure)

    def __str__(self) -> str:
        bounds = [
            f"{sign} {bound:g}{self.unit}" for sign, bound in (("≥", self.at_least), ("≤", self.at_most)) if bound
        ]
        outcome = f"{bounds[0]}: {'met' if self.met else '**missed**'}" if bounds else ""
        figure = f"{self.figure:,.0f}" if self.figure >= 100 else f"{self.figure:.3g}"
        return f"| {self.work} | {self.ours} | {self.peer} | {figure}{self.unit} | {outcome} |"


class Absent(Exception):
    """A peer is not installed."""


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident size of the largest process."""


def duration(seconds: float) -> str:
    return (
        f"{seconds * 1e6:.3g} µs"
        if seconds < 1e-3
        else f"{seconds * 1e3:.3g} ms"
        if seconds < 1
        else f"{seconds:.3g} s"
    )


def megabytes(maxrss: float) -> float:
    return maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def faster(work: str, ours: float, peer_name: str, peer: float, at_least: float | None = None) -> Row:
    return Row(work, duration(ours), f"{peer_name}, {duration(peer)}", peer / ours, at_least)


def same(ours: Any, theirs: Any) -> None:
    if ours != theirs:
        raise SystemExit("the answers differ, so no time is reported")


def best_of(rounds: int, *calls: Callable[[], Any]) -> list[tuple[float, Any]]:
    """Each call's least time, and its result. They take turns, so that a slow spell slows them all."""
    best: list[tuple[float, Any]] = [(float("inf"), None)] * len(calls)
    for _ in range(rounds):
        for k, call in enumerate(calls):
            started = time.perf_counter()
            result = call()
            best[k] = min(best[k][0], time.perf_counter() - started), result
    return best


def process(words: Sequence[object], output: Path | None = None) -> Usage:
    """A whole process, from start to exit."""
    read, write = os.pipe()
    with open(output or os.devnull, "wb") as stream, open(read) as report:
        command = [sys.executable, "-S", "-c", _WEIGH, str(write), *map(str, words)]
        subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=stream, stderr=subprocess.DEVNULL, pass_fds=[write], check=True
        )
        os.close(write)
        seconds, peak = map(float, report.read().split())
    return Usage(seconds, megabytes(peak))
