"""Turn the arguments of `coverage`, `explain` and `shares` into a rule for combining three solutions."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from crossval.conjecture.boundary import checked_reading
from crossval.conjecture.rules import RULES
from crossval.conjecture.rules.fixed_weights import with_weights
from crossval.conjecture.rules.listed import checked_weights
from crossval.conjecture.rules.rule import CONJECTURED, Rule, RuleFor
from crossval.limits import MAX_WEIGHTS, checked_seconds
from crossval.render.files import require_apart
from crossval.selection.choosing import Plugin, choose
from solvers import registry
from solvers.instance import InputError, Instance, Triple

Weights = Sequence[int] | Sequence[Sequence[int]]


def different_weights(weights: Weights) -> list[Triple]:
    """Validate the user's `weights`, and return them as a list of distinct triples in lowest terms.

    The weights (a, b, c) combine three solutions into (a·s1 + b·s2 + c·s3) / (a + b + c). `weights` may be one triple
    or a list of triples. For example, `[(1, -1, 1), (2, -2, 2)]` gives `[(1, -1, 1)]`.
    """
    given: list[Any] = list(weights) if isinstance(weights, Iterable) else []
    if not given or isinstance(given[0], str) or not isinstance(given[0], Iterable):
        return [checked_weights(weights)]
    different = list(dict.fromkeys(map(checked_weights, given)))
    if len(different) > MAX_WEIGHTS:
        raise InputError(f"a rule takes at most {MAX_WEIGHTS} triples of weights, not {len(different):,}")
    return different


def by_weights(weights: Weights, reading: str) -> RuleFor:
    return partial(with_weights, reading=reading, weights=different_weights(weights))


def by_solver(name: str) -> RuleFor:
    if not isinstance(name, str):
        raise InputError(f"a solver is given by its name, not as {name!r:.60}; a function goes in `plugin`")
    if name not in RULES:
        trouble = f"{name} combines no boundary solutions" if name in registry.NAMES else f"there is no rule {name!r}"
        raise InputError(f"{trouble}; the solvers that have a rule are {', '.join(RULES)}")
    return RULES[name]


@contextlib.contextmanager
def by_plugins(plugins: Sequence[Plugin], timeout: float) -> Iterator[dict[str, RuleFor]]:
    """Load each of the user's `plugins` in a sandbox process, for the duration of a `with` block.

    The block receives {plug-in name: function}. Each function takes an instance and returns a `Rule`, which describes
    how the plug-in combines three solutions of that instance into a new one. The functions stop working when the block
    ends.
    """
    if not plugins:
        yield {}
        return
    from crossval.execution.users_rule import users_rule

    with contextlib.ExitStack() as stack:
        yield {each.name: stack.enter_context(users_rule(each, timeout)) for each in choose(plugins=plugins)}


def require_plugins_kept(plugins: Sequence[Plugin], outputs: Sequence[Path]) -> None:
    """Raise `InputError` if writing one of the `outputs` would overwrite the source file of one of the `plugins`."""
    for plugin in choose(plugins=plugins) if plugins and outputs else ():
        require_apart(outputs, plugin.files, f"code of the plug-in {plugin.name}")


def require_reading_applies(reading: str, solver: str | None, plugin: Plugin | None) -> None:
    """Raise `InputError` if the user passed `--reading` with a plug-in or a named solver that cannot use it.

    The flag says which solutions may serve as the three points that are combined. A plug-in never accepts the flag.
    A named solver accepts only the value that it implements, such as "union" for `combine-union`.
    """
    if plugin is not None or solver not in (None, f"combine-{reading}"):
        raise InputError("--reading goes with the conjecture or with --weights, not with another rule")


def one_rule(
    instance: Instance, reading: str, weights: Weights | None, solver: str | None, plugin: Plugin | None, timeout: float
) -> Rule:
    """Return the `Rule` for `instance` that the arguments of `coverage` or `explain` choose.

    A `Rule` says how three solutions are combined into a new one. At most one of `weights`, `solver` and `plugin` may
    be given. With none of them, the rule is the conjecture.
    """
    reading = checked_reading(reading)
    checked_seconds(timeout)
    kinds = {"--weights": weights, "--solver": solver, "--plugin": plugin}
    given = [flag for flag, value in kinds.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"give one rule, not {' and '.join(given)}; `shares` compares several")
    if solver is None and plugin is None:
        return by_weights(CONJECTURED if weights is None else weights, reading)(instance)
    if reading != "union":  # "union" is the default, so the caller need not have chosen it
        require_reading_applies(reading, solver, plugin)
    if solver is not None:
        return by_solver(solver)(instance)
    with by_plugins([plugin] if plugin is not None else [], timeout) as rules:
        (rule_for,) = rules.values()
        return rule_for(instance)
