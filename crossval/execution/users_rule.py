"""Run a user's rule in a sandbox, so that one that raises, dies or never ends is an error that names it."""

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
"""Inside the sandbox, the one function that it serves."""


def _load(function: SolverSpec) -> str | None:
    """Why it cannot be loaded, if it cannot."""
    try:
        caller, _ = load_function(function)
    except BaseException as error:
        return describe(error)
    _LOADED.append(caller)
    return None


def _combinations(given: Iterator[Any]) -> Iterator[Any]:
    """The items of the rule's iterator. A compiled one, such as `map`, can fail without a frame of the user's."""
    try:
        yield from given
    except Exception as error:
        raise InputError(describe(error)) from None


def _ask(values: tuple[int, ...]) -> dict[Triple, list[Witness]] | str:
    """The witnesses by solution, or what the rule did wrong. An exception is a fault of ours."""
    instance, has_returned = Instance(*values), False
    try:
        given = _LOADED[0].call(instance)
        has_returned = True
        return witnesses_among(instance, _combinations(given) if isinstance(given, Iterator) else given)
    except BaseException as error:  # SystemExit too
        if has_returned and not isinstance(error, InputError | MemoryError) and not foreign_frames(error):
            raise
        return describe(error)


@contextlib.contextmanager
def users_rule(function: SolverSpec, seconds: float) -> Iterator[RuleFor]:
    """The function as a rule, with so many seconds for each instance. Its process ends with the block."""

    def rule_for(instance: Instance) -> Rule:
        try:
            said = sandbox.call(_ask, tuple(instance), timeout=seconds)
        except TimedOut as error:
            said = f"{error}; if it does end, give a longer --timeout"
        except Raised:
            raise
        except Crashed as error:
            said = str(error)
        if isinstance(said, str):
            raise InputError(f"the rule {function.name} fails on {instance}: {said}")
        return Listed(instance, function.name, said)

    with contextlib.closing(Sandboxes(MEMORY_MB)) as sandboxes, sandboxes.borrow(function.name) as sandbox:
        try:
            trouble = sandbox.call(_load, function, timeout=max(seconds, COVERAGE_SECONDS))
        except (Crashed, TimedOut) as error:
            trouble = str(error)
        if trouble:
            raise InputError(f"cannot load the rule {function.name}: {trouble}")
        yield rule_for
