"""Run a user's rule in a child process. A rule is a function that builds solutions by combining other solutions.

If the function raises, crashes or does not finish, the user gets an error that names the rule.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

from crossval.conjecture.rules.listed import Listed, witnesses_among
from crossval.conjecture.rules.rule import Rule, RuleFor, Witness
from crossval.execution.in_sandbox import describe, foreign_frames, load_function
from crossval.execution.sandbox import Crashed, Raised, Sandboxes, TimedOut
from crossval.limits import COVERAGE_SECONDS, MEMORY_MB
from crossval.selection.calls import Caller
from crossval.selection.spec import SolverSpec
from solvers.instance import InputError, Instance, Triple

_LOADED: list[Caller] = []
"""Inside the sandbox process, this list has one item after loading: the user's function.

The list stays empty in the main process.
"""


def _load(function: SolverSpec) -> str | None:
    """Load the user's function inside the sandbox. Return None on success, or else a description of the error."""
    try:
        caller, _ = load_function(function)
    except BaseException as error:
        return describe(error)
    _LOADED.append(caller)
    return None


def _combinations(given: Iterator[Any]) -> Iterator[Any]:
    """Yield the items of the iterator that the user's function returned, and turn its exceptions into `InputError`.

    An iterator written in C, such as `map`, can raise without any frame of the user's code in the traceback. The
    exception would otherwise be mistaken for a bug in crossval.
    """
    try:
        yield from given
    except Exception as error:
        raise InputError(describe(error)) from None


def _call_rule(values: tuple[int, ...]) -> dict[Triple, list[Witness]] | str:
    """Call the user's rule on the instance `values` = (p, q, l, n), inside the sandbox.

    The rule is a function that builds solutions as weighted sums of three other solutions. Return a dictionary that
    maps each solution built to its weighted sums. If the rule goes wrong, return an error message instead.
    """
    instance, has_returned = Instance(*values), False
    try:
        given = _LOADED[0].call(instance)
        has_returned = True
        return witnesses_among(instance, _combinations(given) if isinstance(given, Iterator) else given)
    except BaseException as error:  # SystemExit too
        # An exception that does not come from the user's rule is a bug in crossval, and is passed on.
        if has_returned and not isinstance(error, InputError | MemoryError) and not foreign_frames(error):
            raise
        return describe(error)


@contextlib.contextmanager
def users_rule(function: SolverSpec, seconds: float) -> Iterator[RuleFor]:
    """Load the user's `function` in a sandbox, and yield a function `rule_for(instance)` that calls it there.

    `rule_for` returns a `Rule` object with the combinations that the user's function gave for that instance. Each call
    has a time limit of `seconds`. The sandbox process ends with the `with` block.
    """

    def rule_for(instance: Instance) -> Rule:
        try:
            outcome = sandbox.call(_call_rule, tuple(instance), timeout=seconds)
        except TimedOut as error:
            outcome = f"{error}; if the rule only needs more time, give a longer --timeout"
        except Raised:
            raise
        except Crashed as error:
            outcome = str(error)
        if isinstance(outcome, str):
            raise InputError(f"the rule {function.name} fails on {instance}: {outcome}")
        return Listed(instance, function.name, outcome)

    with contextlib.closing(Sandboxes(MEMORY_MB)) as sandboxes, sandboxes.borrow(function.name) as sandbox:
        try:
            load_error = sandbox.call(_load, function, timeout=max(seconds, COVERAGE_SECONDS))
        except (Crashed, TimedOut) as error:
            load_error = str(error)
        if load_error:
            raise InputError(f"cannot load the rule {function.name}: {load_error}")
        yield rule_for
