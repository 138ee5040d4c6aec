"""The function `assert_solver`, which gives a user's own test suite the checks of `run` as one assertion."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from crossval.api.arguments import several, variables_from
from crossval.api.run_steps import completed
from crossval.campaign.generation.families import default_families
from crossval.campaign.generation.plan import TURNS
from crossval.campaign.hint_check import passes_with_hint
from crossval.campaign.judging_pass import JudgingPass
from crossval.campaign.runner import fill_store
from crossval.campaign.settings import Limits, Sampling, Settings
from crossval.campaign.store import Store, queries
from crossval.campaign.store.opening import store_in_memory
from crossval.campaign.summary import summarise
from crossval.campaign.task import is_failure
from crossval.documents import SettledFinding, Summary
from crossval.execution.in_process import InProcessRunner
from crossval.execution.pool import ThisThread, silent
from crossval.execution.sandbox import Sandboxes
from crossval.judging.hints import Suggestion
from crossval.judging.reasons import reason
from crossval.judging.repetition import NOT_REPRODUCED
from crossval.render.words.headline import cut_short
from crossval.selection.calls import file_of, from_function
from crossval.selection.spec import EXPECTED, SolverSpec
from crossval.selection.terms import Terms
from solvers import registry
from solvers.instance import InputError, Instance, whole_number

EXAMPLES = TURNS * (len(default_families(fixed_coins=False)) - 1)
"""The number of random instances that `assert_solver` tests by default, which is as many as `crossval run` draws.

Extreme cases and a series of ever larger instances are tested as well, and do not count towards this number.
"""


def _run_name(name: str) -> str:
    """Return the solver name for a user's function: `name`, prefixed with "your " if crossval reserves that name."""
    return f"your {name}" if name in (*registry.NAMES, EXPECTED) else name


def _with_examples(default_run: Sampling, terms: Terms, examples: int) -> Sampling:
    instances = default_run.plan(terms).size(examples)
    if examples < EXAMPLES:
        return replace(default_run, instances=instances, examples=examples, small_instances=0)
    return replace(default_run, instances=max(instances, default_run.instances or 0))


def _failure_message(name: str, case: SettledFinding, hint: Suggestion | None) -> str:
    instance, result = Instance(*case["smallest"]), case["result"]
    if result["verdict"] == "out-of-memory":
        return f"{name}{instance} ran out of memory, which is not a wrong answer; set max_n to avoid this size"
    text = f"{name}{instance}: {result['verdict']}: {reason(_run_name(name), instance, case['count'], result)}"
    if result["missing"]:
        text += f"; missing {[tuple(point) for point in result['missing']]}"
    if case["repeats"] != "always":  # in one process, an effect of earlier calls looks like chance
        return f"{text} ({NOT_REPRODUCED['never']})"
    return f"{text}. {hint.sentence(hint.terms.arguments)}" if hint else text


def _complaint(name: str, store: Store, summary: Summary, hint: Suggestion | None, examples: int) -> str | None:
    """Return the message with which `assert_solver` fails, or None if the assertion passes.

    The assertion passes only if the function had no failure and at least one of its answers was really checked.
    """
    solver = _run_name(name)
    for (failed, verdict, _), case in queries.shrunk_findings(store).items():
        if failed == solver and is_failure(verdict, case["result"]["promise"]):
            return _failure_message(name, case, hint)
    if summary["checked"][solver]["returned_none"]:
        return f"{name} returned no solution on any of the {examples} instances, so nothing was checked"
    if summary["standing"][solver] == "unchecked":
        return f"{name} was not judged on any of the {examples} instances"
    return None


def _caveats(solver: str, summary: Summary) -> list[str]:
    """Return the warnings to issue when `assert_solver` passes, for example that some checks were cut short."""
    sentences = [cut_short(summary)]
    if summary["checked"][solver]["warnings"]:
        sentences.append(f"{solver}: {summary['checked'][solver]['warning_example']}")
    if unverified := summary["solvers"][solver]["unverified"]:
        sentences.append(f"{solver} was shown neither right nor wrong on {unverified:,} of the instances.")
    return [sentence for sentence in sentences if sentence]


def assert_solver(
    function: Callable[..., Any],
    *,
    sound: bool = False,
    examples: int = EXAMPLES,
    seed: int = 0,
    max_coefficient: int | None = None,
    max_n: int | None = None,
    max_count: int | None = None,
    variables: int | Sequence[int] = 3,
    coefficients: Sequence[int] = (),
    question: str | None = None,
    coin_lists: bool = False,
    modulo: int | None = None,
    assume: Sequence[str] = (),
) -> None:
    """Test the solver `function` on generated equations, and raise `AssertionError` if it fails on one.

    The test stops at the first failure, and shrinks the failing equation to a small one for the error message.

    The function is called on `examples` random equations, and on extreme cases at the limits such as `max_n`. As long
    as it answers quickly, it also gets small equations and ever larger ones. If the test passes but some checks were
    cut short, a warning says so.

    The function runs in this process, so debuggers and coverage tools see it, but no time limit stops it if it hangs.

    Parameters
    ----------
    function
        The solver. It takes either p, q, l and n, or a list of coefficients and n. In the second case, the names of
        its parameters determine which argument comes first.
    sound
        Whether the function may miss solutions. Everything that it returns must still be a solution.
    examples, seed
        How many instances to draw, and from which seed. With fewer than the default, no small instances are added.
    max_coefficient, max_n, max_count, variables, coefficients, question, coin_lists, modulo, assume
        Which instances the function gets, what it answers and what it may assume, as in `run`.

    Examples
    --------
    >>> def ways(coins, n):
    ...     return 1 if n == 0 else sum(ways(coins, n - coin) for coin in coins if coin <= n)
    >>> assert_solver(ways, max_n=8)
    Traceback (most recent call last):
    AssertionError: ways(1, 1, 1, 2): wrong-count: it counts 9, but there are 6
    """
    __tracebackhide__ = True  # pytest then points at the caller
    terms = Terms(question, coin_lists, modulo, several(assume)).completed()
    coins_set_the_length = len(coefficients) > 0 and variables == 3  # 3 is the default, so the user may not mean it
    sampling = Sampling(
        seed=seed,
        max_coefficient=max_coefficient,
        max_n=max_n,
        max_count=max_count,
        variables=() if coins_set_the_length else variables_from(variables),
        coefficients=tuple(coefficients),
    )
    examples = whole_number("examples", examples, 1)
    name = getattr(function, "__name__", "the solver")
    is_sound = sound or getattr(function, "promise", None) == "sound"
    solver = SolverSpec(_run_name(name), "function", "sound" if is_sound else "exact")
    settings = completed(Settings(sampling, Limits(), terms, terms.applied_to([solver])))
    settings = replace(settings, sampling=_with_examples(settings.sampling, terms, examples))
    caller = from_function(function, name, file_of(function), settings.sampling.variables)
    if not caller.gets_coefficients and not settings.sampling.coefficients:
        raise InputError(f"{name} receives only n, so give its fixed coefficients with `coefficients`")

    ask = InProcessRunner(Sandboxes(settings.limits.megabytes), settings.limits.seconds, caller=caller)
    with store_in_memory(settings) as store:
        hints = fill_store(JudgingPass(store, settings, ThisThread(), ask, silent, until_failure=True))
        summary = summarise(store)
        hint = hints.get(solver.name)
        if hint and not passes_with_hint(hint.terms, settings, ask):
            hint = None
        complaint = _complaint(name, store, summary, hint, examples)
    if complaint:
        raise AssertionError(complaint)
    for caveat in _caveats(solver.name, summary):
        warnings.warn(caveat, stacklevel=2)
