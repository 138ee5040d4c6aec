"""The function `instances`, which gives a Hypothesis strategy for equations to a user's own test suite."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from crossval.api.arguments import several, variables_from
from crossval.assumptions import checked_assumptions
from crossval.campaign.generation.draw import within_reach
from crossval.campaign.generation.families import MAGNITUDES
from crossval.campaign.generation.plan import Plan
from crossval.selection.bounds import Bounds
from solvers.instance import InputError, Instance, whole_number

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


MAX_SIZE = 30
MAX_OFFSET = 60


class _Term(NamedTuple):
    """The random numbers from which one term of a generated equation, such as `6x`, is built.

    `size` sets the rough size of the coefficient, and `jitter` makes it less round. For example, at a scale of 1000,
    size 6 and jitter 17 give the coefficient 6017. `times` says how many times the coefficient is added to n.
    """

    size: int
    jitter: int
    times: int


def _instance(plan: Plan, scale: int, terms: list[_Term], offset: int) -> Instance:
    """Build an instance from the values that Hypothesis drew, within the bounds of `plan`.

    With large coefficients, a random n would almost never have a solution. So n is built as a sum of multiples of the
    coefficients, plus `offset`. That sum alone is always solvable.
    """
    coins = [scale * term.size + term.jitter % scale for term in terms]
    if plan.bounds.max_coefficient is not None:
        coins = [(coin - 1) % plan.bounds.max_coefficient + 1 for coin in coins]
    paid = [coin * term.times for coin, term in zip(coins, terms, strict=True)]
    n = sum(paid) + offset
    if within_reach(coins, n) < n:  # lower n by dropping whole terms, so that the equation stays solvable
        reachable = [total for total in accumulate(paid) if within_reach(coins, total) == total]
        n = max(reachable, default=min(coins))
    if plan.bounds.max_n is not None:
        n %= plan.bounds.max_n + 1
    return Instance(*coins, n)


def instances(
    max_coefficient: int | None = None,
    max_n: int | None = None,
    *,
    variables: int | Sequence[int] = 3,
    assume: Sequence[str] = (),
) -> "SearchStrategy[Instance]":
    """Return a Hypothesis strategy for equations with few solutions, as tuples (p, q, l, n) or (a1, …, ak, n).

    Parameters
    ----------
    max_coefficient, max_n
        Bounds on each coefficient and on n. Without them, values reach beyond 64 bits.
    variables
        The number of variables, or several such numbers.
    assume
        What every instance must meet, as in `run`: "distinct" or "minimal", for example.

    Examples
    --------
    >>> import crossval, hypothesis
    >>> @hypothesis.given(instances(max_n=100))
    ... def test_count(instance):
    ...     assert len(crossval.solve(*instance)) == crossval.count(*instance)
    >>> test_count()
    """
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise InputError("this needs Hypothesis: install frobenius-crossval with its extra [testing]") from None
    top = None if max_coefficient is None else whole_number("max_coefficient", max_coefficient, 1)
    max_n = None if max_n is None else whole_number("max_n", max_n, 0)
    plan = Plan(0, ("uniform",), Bounds(top, max_n), variables_from(variables), checked_assumptions(several(assume)))
    # About half of the scales are 1.
    scales = [1] * len(MAGNITUDES) + [scale for scale in MAGNITUDES if top is None or MAX_SIZE * scale <= top]
    term = st.builds(_Term, st.integers(1, MAX_SIZE), st.integers(0, 99), st.integers(0, 6))
    terms = st.one_of([st.lists(term, min_size=k, max_size=k) for k in plan.variables])
    # About half of the offsets are 0, so that the chosen point is a solution.
    offsets = st.integers(0, 2 * MAX_OFFSET).map(lambda offset: offset if offset <= MAX_OFFSET else 0)
    drawn = st.builds(partial(_instance, plan), st.sampled_from(scales), terms, offsets)
    if not plan.assume:
        return drawn
    plan.check()
    return drawn.map(plan.nearest)
