"""Does a failure come again in a fresh process: by itself, after certain earlier calls, or by chance?"""

import time
from collections.abc import Callable, Iterable, Iterator

from crossval.documents import Repeats
from solvers.instance import Instance

AskInTurn = Callable[[Iterable[Instance]], list[Instance] | None]
"""Ask a fresh process these instances in turn. Gives those asked as far as the first failure, or None."""

MAX_SECONDS = 30.0
CONFIRMATIONS = 4
"""How many fresh processes must show a failure before it is said to repeat."""

NOT_REPRODUCED = {
    "after earlier calls": "not reproduced by itself: depends on earlier calls, which the command makes first",
    "by chance": "not reproduced every time: depends on chance, so the command may have to be run several times",
    "never": "not reproduced: depends on earlier calls or chance",
}
"""What a reader is told of a failure that does not always repeat."""


def _fewer(calls: list[Instance], ask_in_turn: AskInTurn) -> list[Instance]:
    """Drop chunks of the earlier calls, halving their length down to one (after Zeller's delta debugging)."""
    deadline = time.monotonic() + MAX_SECONDS
    length = len(calls) // 2
    while length and time.monotonic() < deadline:
        start = 0
        while start < len(calls) - 1 and time.monotonic() < deadline:
            stop = min(start + length, len(calls) - 1)  # the last call is the failing one, and stays
            shorter = ask_in_turn([*calls[:start], *calls[stop:]])
            if shorter:
                calls = shorter
            else:
                start += length
        length = min(length, len(calls)) // 2
    return calls


def _history_and_then(history: Iterable[Instance], failing: Instance) -> Iterator[Instance]:
    """As much of the history as there is time for."""
    deadline = time.monotonic() + MAX_SECONDS
    for instance in history:
        if time.monotonic() > deadline:
            break
        yield instance
    yield failing


def after_earlier_calls(
    failing: Instance, history: Iterable[Instance], ask_in_turn: AskInTurn
) -> tuple[Repeats, list[Instance]]:
    """How a failure repeats that its instance alone did not show, and the calls that show it, the failing one last.

    `history` is the run's instances, in their order.
    """
    calls = ask_in_turn(_history_and_then(history, failing))
    if calls is None:
        return "never", [failing]
    if ask_in_turn(calls) != calls:
        return "by chance", [failing]
    calls = _fewer(calls, ask_in_turn)
    if any(ask_in_turn(calls) != calls for _ in range(CONFIRMATIONS)):
        return "by chance", [failing]
    return "after earlier calls" if len(calls) > 1 else "always", calls
