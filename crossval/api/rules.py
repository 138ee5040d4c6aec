"""The arguments that choose a rule, which `coverage`, `explain` and `shares` have in common."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.rules import RULES
from crossval.conjecture.rules.fixed_weights import with_weights
from crossval.conjecture.rules.listed import checked_weights
from crossval.conjecture.rules.rule import CONJECTURED, Rule, RuleFor
from crossval.limits import MAX_WEIGHTS, checked_seconds
from solvers import registry
from solvers.instance import InputError, Instance, Triple

Weights = Sequence[int] | Sequence[Sequence[int]]
Plugin = str | Callable[..., Any]


def different_weights(weights: Weights) -> list[Triple]:
    """One triple of weights or several, in lowest terms and each once."""
    given: list[Any] = list(weights) if isinstance(weights, Iterable) else []
    if not given or isinstance(given[0], str) or not isinstance(given[0], Iterable):
        return [checked_weights(weights)]
    different = list(dict.fromkeys(map(checked_weights, given)))
    if len(different) > MAX_WEIGHTS:
        raise InputError(f"a rule takes at most {MAX_WEIGHTS} triples of weights, not {len(different):,}")
    return different


def by_weights(weights: Weights, reading: str) -> RuleFor:
    return partial(with_weights, reading=checked_reading(reading), weights=different_weights(weights))


def by_solver(name: str) -> RuleFor:
    if not isinstance(name, str):
        raise InputError(f"a solver is given by its name, not as {name!r:.60}; a function goes in `plugin`")
    if name not in RULES:
        trouble = f"{name} combines no boundary solutions" if name in registry.NAMES else f"there is no rule {name!r}"
        raise InputError(f"{trouble}; the solvers that have a rule are {', '.join(RULES)}")
    return RULES[name]


@contextlib.contextmanager
def by_plugins(plugins: Sequence[Plugin], timeout: float) -> Iterator[dict[str, RuleFor]]:
    """The user's rules by name, for as long as the block lasts."""
    from crossval.execution.users_rule import users_rule
    from crossval.selection.choosing import choose

    with contextlib.ExitStack() as stack:
        functions = choose(plugins=plugins) if plugins else ()
        yield {function.name: stack.enter_context(users_rule(function, timeout)) for function in functions}


def one_rule(
    instance: Instance, reading: str, weights: Weights | None, solver: str | None, plugin: Plugin | None, timeout: float
) -> Rule:
    """The rule that these arguments choose, on this instance."""
    checked_reading(reading)
    checked_seconds(timeout)
    kinds = {"--weights": weights, "--solver": solver, "--plugin": plugin}
    given = [flag for flag, value in kinds.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"give one rule, not {' and '.join(given)}; `shares` compares several")
    if solver is None and plugin is None:
        return by_weights(CONJECTURED if weights is None else weights, reading)(instance)
    if reading != "union" and solver != f"combine-{reading}":
        raise InputError("--reading goes with the conjecture or with --weights, not with another rule")
    if solver is not None:
        return by_solver(solver)(instance)
    with by_plugins([plugin] if plugin is not None else [], timeout) as rules:
        (rule_for,) = rules.values()
        return rule_for(instance)
