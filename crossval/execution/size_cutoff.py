"""The one rule for when a solver is too slow for a size.

An answer is slow if it takes much more processor time than the solver's quickest, or never comes. A solver is too slow
for an instance if it was slow on three that are no larger, or on one of a third the size, and never quick that far up.
"""

from math import inf, isqrt, prod
from typing import NamedTuple

from crossval.answers.statements import TriedError
from solvers.independent.plain_search import steps
from solvers.instance import Instance
from solvers.interface import Answer

SLOW_SECONDS = 0.5
"""Of processor time, beyond twice that of the quickest answer, since the cost of a program's start varies."""
SLOW_SHARE_OF_TIMEOUT = 20
"""A user who allows much time for an answer also wants larger sizes to be tried."""
ENOUGH = 3
"""One slow answer may be a garbage collection, or a fault of that one instance."""


class _Sizes(NamedTuple):
    """The measures of an instance that a solver's cost may follow. Each is positive."""

    n: int
    """For a table."""
    choices: int
    """For nested loops that solve for the last variable."""
    box: int
    """For a loop or a recursion over every variable. It is the root of their choices, to grow no faster than those."""
    largest_coefficient: int
    """For floating point, or a table of residues."""

    @classmethod
    def of(cls, instance: Instance) -> "_Sizes":
        box = prod(instance.n // coefficient + 1 for coefficient in instance.coefficients)
        return cls(instance.n + 1, max(1, steps(instance)), isqrt(box), max(instance.coefficients))


class SizeCutoff:
    """What one solver's answers have shown of the sizes that it can take."""

    def __init__(self, timeout: float, quickest: float = inf, share: float = 1) -> None:
        """With a `share` below 1, an answer counts as slow that much sooner."""
        self._timeout = timeout
        self._share = share
        self._quickest = quickest
        self._largest_quick = _Sizes(0, 0, 0, 0)
        self._slow: list[_Sizes] = []
        self._has_hit_a_limit = False

    @property
    def is_struggling(self) -> bool:
        """Whether it has timed out or exceeded the memory limit, and that was not its only slow answer."""
        return self._has_hit_a_limit and len(self._slow) > 1

    def afresh(self) -> "SizeCutoff":
        """For instances that grow in another direction. It remembers only how quick the solver can be."""
        return SizeCutoff(self._timeout, self._quickest, self._share)

    def record(self, instance: Instance, answer: Answer, seconds: float) -> None:
        """`seconds` is wall time, and counts only at the time limit, which `assert_solver` does not enforce."""
        sizes = _Sizes.of(instance)
        was_cured_by_more_stack = answer.cause == "fatal-signal" and isinstance(answer, TriedError)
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
        """By any one measure. Each slow answer counts as many times as its size goes into this one."""
        if not self._slow:
            return False
        for measure, size in enumerate(_Sizes.of(instance)):
            slow_at = [sizes[measure] for sizes in self._slow if sizes[measure] > self._largest_quick[measure]]
            if sum(size // slow for slow in slow_at) >= ENOUGH:
                return True
        return False
