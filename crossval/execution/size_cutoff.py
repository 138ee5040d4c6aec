"""Decide from a solver's earlier answers whether an instance is too large for that solver to answer quickly.

An answer is slow if it takes much more CPU time than the solver's quickest answer, or if the solver runs out of time,
memory or stack. For example, one slow answer at n = 1000 predicts that the solver is too slow for n = 4000.
"""

from math import inf, isqrt, prod
from typing import NamedTuple

from crossval.answers.statements import ErrorWithRemedies
from solvers.independent.plain_search import steps
from solvers.instance import Instance
from solvers.interface import Answer

SLOW_SECONDS = 0.5
"""The minimum margin, in seconds, in the test for a slow answer: CPU time > 2 · (the solver's best time) + margin.

The best time is doubled because the time that a program needs to start varies. A long time limit widens the margin.
"""
SLOW_SHARE_OF_TIMEOUT = 20
"""The divisor that turns a solver's time limit into the margin beyond which an answer counts as slow.

An answer is slow if its CPU time > 2 · (the solver's best time) + margin. For example, a limit of 60 s gives a margin
of 60 / 20 = 3 s. The margin is never less than `SLOW_SECONDS`.
"""
ENOUGH = 3
"""The number of slow answers at one instance size after which a solver counts as too slow for that size.

One slow answer is not enough, because it may be due to a garbage collection or to a bug on a single instance.
"""


class _Sizes(NamedTuple):
    """Four measures of an instance's size. Different algorithms have running times that grow with different measures.

    Each measure of an instance is a positive integer.
    """

    n: int
    """The right-hand side n plus 1, which is the length of a dynamic-programming table for the instance."""
    choices: int
    """An upper bound on the steps of a brute-force search that loops over all variables but one, and computes the last.
    """
    box: int
    """A measure of the work of a search that tries every value of every variable.

    That search visits ∏ (n // a + 1) points, where a runs over the coefficients. The measure is the integer square root
    of that product, so that it grows no faster than the work of a search with one loop fewer.
    """
    largest_coefficient: int
    """The largest coefficient. As it grows, a table of residues gets longer and floating point gets less accurate."""

    @classmethod
    def of(cls, instance: Instance) -> "_Sizes":
        box = prod(instance.n // coefficient + 1 for coefficient in instance.coefficients)
        return cls(instance.n + 1, max(1, steps(instance)), isqrt(box), max(instance.coefficients))


class SizeCutoff:
    """A record of one solver's quick and slow answers, which predicts whether it is too slow for an instance."""

    def __init__(self, timeout: float, quickest: float = inf, share: float = 1) -> None:
        """Start an empty record for a solver whose time limit is `timeout` seconds for each answer.

        `quickest` is the CPU time of the solver's quickest answer so far. An answer is slow if its CPU time exceeds
        `2 * quickest + share * max(0.5, timeout / 20)` seconds. A `share` below 1 thus makes answers count as slow
        sooner.
        """
        self._timeout = timeout
        self._share = share
        self._quickest = quickest
        self._largest_quick = _Sizes(0, 0, 0, 0)
        self._slow: list[_Sizes] = []
        self._has_hit_a_limit = False

    @property
    def is_struggling(self) -> bool:
        """Whether the solver has been slow at least twice, and at least once ran out of time or memory."""
        return self._has_hit_a_limit and len(self._slow) > 1

    def afresh(self) -> "SizeCutoff":
        """Return a new `SizeCutoff` that has forgotten which instances were quick or slow.

        It keeps the time limit, the other settings and the time of the solver's quickest answer. Use it when a
        different kind of instance starts, on which the old sizes say nothing. For example, instances with many
        solutions may be followed by instances with a few very large solutions.
        """
        return SizeCutoff(self._timeout, self._quickest, self._share)

    def record(self, instance: Instance, answer: Answer, seconds: float) -> None:
        """Record whether the solver's `answer` to `instance` was quick or slow. `seconds` is its wall-clock time.

        An answer is slow if its CPU time is far above that of the solver's quickest answer. Exceeding the limit on
        time, memory or stack also counts as slow.
        """
        sizes = _Sizes.of(instance)
        was_cured_by_more_stack = answer.cause == "fatal-signal" and isinstance(answer, ErrorWithRemedies)
        if answer.status in ("timeout", "out-of-memory"):
            self._has_hit_a_limit = True
            self._slow.append(sizes)
        # An answer can arrive after the time limit under `assert_solver`, which never interrupts a solver.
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

        One slow answer is enough if `instance` is three times as large as the instance that was slow. If the two sizes
        are equal, three slow answers are needed. Size is measured in several ways, such as by n and by the largest
        coefficient, and any one measure can decide.
        """
        if not self._slow:
            return False
        for measure, size in enumerate(_Sizes.of(instance)):
            # A slow answer was a fluke if the solver has been quick on an instance that is at least as large.
            slow_at = [sizes[measure] for sizes in self._slow if sizes[measure] > self._largest_quick[measure]]
            if sum(size // slow for slow in slow_at) >= ENOUGH:
                return True
        return False
