"""Decide from a solver's earlier answers whether an instance is too large for that solver to answer quickly.

An answer is slow if it takes much more CPU time than the solver's quickest answer, or if the solver runs out of time,
memory or stack. A solver is too slow for an instance if it was slow on three instances that are no larger, or on one
instance of at most a third of the size. A slow answer is disregarded if the solver has been quick on an instance that
is at least as large.
"""

from math import inf, isqrt, prod
from typing import NamedTuple

from crossval.answers.statements import ErrorWithRemedies
from solvers.independent.plain_search import steps
from solvers.instance import Instance
from solvers.interface import Answer

SLOW_SECONDS = 0.5
"""The default margin, in CPU seconds, by which an answer must exceed twice the solver's quickest time to be slow.

The quickest time is doubled because the time that a program needs to start varies.
"""
SLOW_SHARE_OF_TIMEOUT = 20
"""The divisor that turns the user's time limit into the margin of CPU time above which an answer counts as slow.

For example, a limit of 60 s gives a margin of 3 s. The margin is never less than `SLOW_SECONDS`. A user who allows more
time for an answer thus also gets larger instances tried.
"""
ENOUGH = 3
"""The number of slow answers that show that a solver is too slow for instances of the same size.

One slow answer is not enough, because it may be due to a garbage collection or to a bug on that one instance.
"""


class _Sizes(NamedTuple):
    """Four measures of an instance's size. Different algorithms have running times that grow with different measures.

    Each measure of an instance is a positive integer.
    """

    n: int
    """The right-hand side n plus 1, which is the length of a dynamic-programming table for the instance."""
    choices: int
    """An upper bound on the steps of nested loops that try all variables but one, and solve for that one."""
    box: int
    """The square root of the number of points that a search visits if it loops or recurses over every variable.

    The square root keeps this measure from growing faster than `choices`, the measure for loops over all variables but
    one.
    """
    largest_coefficient: int
    """The largest coefficient, which limits solvers that use floating point or a table of residues."""

    @classmethod
    def of(cls, instance: Instance) -> "_Sizes":
        box = prod(instance.n // coefficient + 1 for coefficient in instance.coefficients)
        return cls(instance.n + 1, max(1, steps(instance)), isqrt(box), max(instance.coefficients))


class SizeCutoff:
    """A record of one solver's quick and slow answers, which predicts whether it is too slow for an instance."""

    def __init__(self, timeout: float, quickest: float = inf, share: float = 1) -> None:
        """Start an empty record for a solver whose time limit is `timeout` seconds for each answer.

        `quickest` is the CPU time of the solver's quickest answer so far. An answer is slow if it exceeds twice that
        time by a margin. `share` multiplies the margin, so a value below 1 makes answers count as slow sooner.
        """
        self._timeout = timeout
        self._share = share
        self._quickest = quickest
        self._largest_quick = _Sizes(0, 0, 0, 0)
        self._slow: list[_Sizes] = []
        self._has_hit_a_limit = False

    @property
    def is_struggling(self) -> bool:
        """Whether the solver has exceeded the time or memory limit, and has had at least two slow answers in all."""
        return self._has_hit_a_limit and len(self._slow) > 1

    def afresh(self) -> "SizeCutoff":
        """Return a new, empty record that keeps only the settings and the time of the solver's quickest answer.

        Use it for a new series of instances that grow in a different way, for example in their coordinates instead of
        their number of solutions.
        """
        return SizeCutoff(self._timeout, self._quickest, self._share)

    def record(self, instance: Instance, answer: Answer, seconds: float) -> None:
        """Record whether the solver's `answer` to `instance` was quick or slow.

        The decision is normally based on the answer's CPU time. `seconds` is the wall-clock time, which matters only if
        it exceeds the time limit. That can happen under `assert_solver`, which does not interrupt a solver.
        """
        sizes = _Sizes.of(instance)
        was_cured_by_more_stack = answer.cause == "fatal-signal" and isinstance(answer, ErrorWithRemedies)
        if answer.status in ("timeout", "out-of-memory"):
            self._has_hit_a_limit = True
            self._slow.append(sizes)
        elif answer.cause == "out-of-stack" or was_cured_by_more_stack or seconds > self._timeout:
            self._slow.append(sizes)
        elif answer.processor_seconds is not None:
            allowance = self._share * max(SLOW_SECONDS, self._timeout / SLOW_SHARE_OF_TIMEOUT)
            if answer.processor_seconds > 2 * self._quickest + allowance:
                self._slow.append(sizes)
            elif answer.status == "whole":
                self._quickest = min(self._quickest, answer.processor_seconds)
                self._largest_quick = _Sizes(*map(max, self._largest_quick, sizes))

    def is_too_slow_for(self, instance: Instance) -> bool:
        """Return whether the solver's slow answers so far predict that it is too slow for `instance`.

        The result is True after three slow answers on instances that are no larger, or after one slow answer on an
        instance of at most a third of the size. In general, each slow answer adds (size of `instance`) // (size of the
        slow instance) to a total that must reach 3.

        Each measure of size, such as n, is tested separately. A slow answer is ignored if the solver has been quick on
        an instance that is at least as large.
        """
        if not self._slow:
            return False
        for measure, size in enumerate(_Sizes.of(instance)):
            slow_at = [sizes[measure] for sizes in self._slow if sizes[measure] > self._largest_quick[measure]]
            if sum(size // slow for slow in slow_at) >= ENOUGH:
                return True
        return False
