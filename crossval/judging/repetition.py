"""Find out whether a solver's failure can be reproduced in a new process, and which earlier calls it depends on."""

import time
from collections.abc import Callable, Iterable
from itertools import chain, takewhile

from crossval.documents import Repeats
from solvers.instance import Instance

AskInTurn = Callable[[Iterable[Instance]], list[Instance] | None]
"""A callback that runs a solver on a sequence of instances in one new process, and stops at the first failure.

It returns the instances up to and including the failing one, or None if the solver did not fail.
"""

MAX_SECONDS = 30.0
CONFIRMATIONS = 4
"""The number of new processes in which a failure must normally occur before it is reported as reproducible.

One process is enough for a built-in solver, and for an exceeded time or memory limit.
"""

NOT_REPRODUCED = {
    "after earlier calls": "not reproduced by itself: depends on earlier calls, which the command repeats first",
    "by chance": "not reproduced every time: depends on chance, so the command may have to be run several times",
    "never": "not reproduced: depends on earlier calls or chance",
}
"""The messages for a failure that does not always recur when its instance is run alone in a new process.

The key says when the failure does recur: "after earlier calls", "by chance" or "never".
"""


def _fewer(calls: list[Instance], ask_in_turn: AskInTurn) -> list[Instance]:
    """Return a shorter sequence of instances than `calls` that still makes the solver fail, or else `calls` itself.

    The solver fails on the last instance of `calls` after it has been given the earlier ones. Chunks of the earlier
    instances are removed, and each shorter sequence is tried in a new process. The chunk length is halved down to one,
    as in Zeller's delta debugging. The search stops after `MAX_SECONDS`.
    """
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


def after_earlier_calls(
    failing: Instance, history: Iterable[Instance], ask_in_turn: AskInTurn
) -> tuple[Repeats, list[Instance]]:
    """Try to reproduce a failure that may depend on state that the solver keeps between calls, such as a cache.

    The solver failed on the instance `failing` during a run, but passes it in a new process. The run's instances,
    `history`, are therefore replayed first. Return one of these pairs:

    - ("after earlier calls", a short list of instances that ends in a failure).
    - ("always", [instance]), if some instance turns out to fail without any earlier calls.
    - ("by chance", [failing]), if the failure repeats only sometimes.
    - ("never", [failing]), if the replay shows no failure.
    """
    deadline = time.monotonic() + MAX_SECONDS
    history_until_deadline = takewhile(lambda _: time.monotonic() <= deadline, history)
    calls = ask_in_turn(chain(history_until_deadline, [failing]))
    if calls is None:
        return "never", [failing]
    if ask_in_turn(calls) != calls:
        return "by chance", [failing]
    calls = _fewer(calls, ask_in_turn)
    if any(ask_in_turn(calls) != calls for _ in range(CONFIRMATIONS)):
        return "by chance", [failing]
    return "after earlier calls" if len(calls) > 1 else "always", calls
