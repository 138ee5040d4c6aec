"""Learn at which sizes a solver runs out of time or memory, so that a run stops paying for them."""

from solvers.independent.plain_search import steps
from solvers.instance import Instance

__all__ = ["NOT_TRIED", "Stamina"]

NOT_TRIED = "not tried: it had already run out of time or memory several times at this size"
SEVERAL = 3


def _sizes(instance: Instance) -> tuple[int, int, int]:
    """What a table's cost follows, what that of nested loops does, and what troubles floating point."""
    return instance.n, steps(instance), max(instance.coefficients)


class Stamina:
    """One solver's record. A measure of size counts only while no answer has come from that far."""

    def __init__(self) -> None:
        self._answered = -1, -1, -1
        self._exhausted: list[tuple[int, int, int]] = []

    def record(self, instance: Instance, status: str) -> None:
        if status in ("timeout", "out-of-memory"):
            self._exhausted.append(_sizes(instance))
        elif status == "whole":
            n, choices, largest = map(max, self._answered, _sizes(instance))
            self._answered = n, choices, largest

    def is_hopeless(self, instance: Instance) -> bool:
        """Once it has failed several times at or below this size; after twice as many failures, once is enough."""
        for measure, size in enumerate(_sizes(instance) if len(self._exhausted) >= SEVERAL else ()):
            beyond = [sizes[measure] for sizes in self._exhausted if sizes[measure] > self._answered[measure]]
            if sum(failed <= size for failed in beyond) >= (SEVERAL if len(beyond) < 2 * SEVERAL else 1):
                return True
        return False
