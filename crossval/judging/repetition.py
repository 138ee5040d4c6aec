"""Does a failure come again in a fresh process: by itself, after certain earlier calls, or by chance?"""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from crossval.documents import Repeats
from solvers.instance import Instance

__all__ = ["Repetition", "Trial", "after_earlier_calls"]

Trial = Callable[[Iterable[Instance]], list[Instance] | None]
"""Ask a fresh process these instances in turn. Gives those asked as far as the first failure, or None."""

MAX_SECONDS = 30.0
CONFIRMATIONS = 4


class Repetition(NamedTuple):
    repeats: Repeats
    calls: Sequence[Instance] = ()
    """With "after earlier calls": the calls that show the failure, the failing one last."""


def _fewer(calls: list[Instance], trial: Trial, deadline: float) -> list[Instance]:
    """Drop stretches of the earlier calls, halving their length down to one (after Zeller's delta debugging)."""
    length = len(calls) // 2
    while length and time.monotonic() < deadline:
        start = 0
        while start < len(calls) - 1 and time.monotonic() < deadline:
            shorter = trial([*calls[:start], *calls[min(start + length, len(calls) - 1) :]])
            calls, start = (shorter, start) if shorter else (calls, start + length)
        length = min(length, len(calls)) // 2
    return calls


def after_earlier_calls(failing: Instance, history: Iterable[Instance], trial: Trial) -> Repetition:
    """For a failure that its instance alone did not show. `history` is the run's instances, in their order."""
    deadline = time.monotonic() + MAX_SECONDS

    def repeats(calls: list[Instance]) -> bool:
        return all(trial(calls) == calls for _ in range(CONFIRMATIONS))

    def in_time() -> Iterable[Instance]:
        for instance in history:
            if time.monotonic() > deadline:
                break
            yield instance
        yield failing

    calls = trial(in_time())
    if calls is None:
        return Repetition("never")
    deadline = time.monotonic() + MAX_SECONDS
    if trial(calls) != calls or not repeats(calls := _fewer(calls, trial, deadline)):
        return Repetition("by chance")
    return Repetition("after earlier calls" if len(calls) > 1 else "always", calls)
