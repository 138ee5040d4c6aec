"""Check a hint, which is an option that might make a failing solver pass, before `assert_solver` shows the hint.

For example, a hint may suggest an assumption such as distinct coefficients. `assert_solver` stops at the first failure,
so its hint is based on one failure and must be tested on other instances.
"""

import time

from crossval.campaign.settings import Settings
from crossval.judging.evidence import Ask
from crossval.judging.examination import result_of
from crossval.selection.terms import Terms
from solvers.instance import InputError, size

MAX_SECONDS = 2.0
"""The time limit, in seconds, for checking a hint by running the solver on further instances."""
SLOW_SECONDS = 0.25
"""The number of seconds above which one answer of the solver counts as slow.

A hint is checked by running the solver on further instances. The check ends after the first slow answer.
"""


def passes_with_hint(hinted: Terms, settings: Settings, ask: Ask) -> bool:
    """Return whether the run's only solver passes when the options in `hinted`, such as a modulus, are added.

    The solver is tried on the instances that a run with those options would draw, from small to large. It cannot be
    interrupted, because it runs in this process. The check therefore ends early, as a pass, once the solver becomes
    slow.
    """
    own = settings.terms
    question, modulo = hinted.question or own.question, hinted.modulo or own.modulo
    terms = Terms(question, hinted.coin_lists or own.coin_lists, modulo, own.assume + hinted.assume).completed()
    (solver,), plan = terms.applied_to(settings.solvers), settings.sampling.plan(terms)
    try:
        plan.check()
    except InputError:  # no instance within the bounds meets these terms
        return False
    instances = {plan.case(number).instance for number in range(settings.instances - plan.sweep_size)}
    instances.update(step for k in plan.variables for step in plan.count_steps(k))
    deadline = time.monotonic() + MAX_SECONDS
    seconds, last_n = 0.0, 0
    for instance in sorted(instances, key=size):
        # Predict the time of the next answer on the assumption that it is proportional to n, as in dynamic programming.
        is_a_leap = seconds > 0 and instance.n // (last_n + 1) > MAX_SECONDS / seconds
        if seconds > SLOW_SECONDS or is_a_leap or time.monotonic() > deadline:
            break
        result = result_of(solver, instance, ask)
        # The answer breaks the solver's promise to be exact or sound.
        if result.broken:
            return False
        seconds, last_n = result.seconds, instance.n
    return True
