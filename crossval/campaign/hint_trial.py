"""Try a hint that rests on one failure. `assert_solver` stops there, and has no other results to hold it against."""

import time

from crossval.campaign.settings import Settings
from crossval.judging.evidence import Ask
from crossval.judging.examination import result_of
from crossval.judging.hints import MAX_SECONDS
from crossval.selection.terms import Terms
from solvers.instance import InputError, size

SLOW_SECONDS = 1.0
"""An answer that takes longer ends the trial."""


def survives_trial(hinted: Terms, settings: Settings, ask: Ask) -> bool:
    """Whether the run's one solver keeps its promise on the instances that it would get with the hinted terms added.

    Nothing can interrupt the solver, so the instances ascend, and the trial ends once the solver slows down.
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
        is_a_leap = seconds > 0 and instance.n // (last_n + 1) > MAX_SECONDS / seconds  # a table's time grows with n
        if seconds > SLOW_SECONDS or is_a_leap or time.monotonic() > deadline:
            break
        result = result_of(solver, instance, ask)
        if result.broken:
            return False
        seconds, last_n = result.seconds, instance.n
    return True
