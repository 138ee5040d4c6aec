"""Learn at which sizes a solver runs out of time or memory, so that a run stops paying for them."""

from typing import NamedTuple

from solvers.independent.plain_search import steps
from solvers.instance import Instance

NOT_TRIED = "not tried: it had already run out of time or memory several times at this size"
SEVERAL = 3


class _Sizes(NamedTuple):
    """The measures of an instance that a solver's cost may follow."""

    n: int
    """For a table."""
    choices: int
    """For nested loops."""
    largest_coefficient: int
    """For floating point."""

    @classmethod
    def of(cls, instance: Instance) -> "_Sizes":
        return cls(instance.n, steps(instance), max(instance.coefficients))


class Stamina:
    """One solver's record. A measure of size counts only while no answer has come from that far."""

    def __init__(self) -> None:
        self._answered = _Sizes(-1, -1, -1)
        """The largest of each measure at which it has answered."""
        self._exhausted: list[_Sizes] = []

    def record(self, instance: Instance, status: str) -> None:
        if status in ("timeout", "out-of-memory"):
            self._exhausted.append(_Sizes.of(instance))
        elif status == "whole":
            self._answered = _Sizes(*map(max, self._answered, _Sizes.of(instance)))

    def is_hopeless(self, instance: Instance) -> bool:
        """Whether the solver should not be asked this instance.

        Once it has failed several times at or below this size; after twice as many failures, once is enough.
        """
        if len(self._exhausted) < SEVERAL:
            return False
        exhausted_by_measure = zip(*self._exhausted, strict=True)
        for size, answered, exhausted in zip(_Sizes.of(instance), self._answered, exhausted_by_measure, strict=True):
            failed_at = [failed for failed in exhausted if failed > answered]
            enough = SEVERAL if len(failed_at) < 2 * SEVERAL else 1
            at_or_below = [failed for failed in failed_at if failed <= size]
            if len(at_or_below) >= enough:
                return True
        return False
