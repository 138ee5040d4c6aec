"""Which instances a solver may be asked. `Bounds.why_not` is the one test of that, for every question of any kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crossval.assumptions import ASSUMPTIONS, first_unmet, has_at_most
from solvers.instance import Instance, whole_number

_LEAST_VALUES = {"max_coefficient": 1, "max_n": 0, "max_count": 1}
"""The bounds that `run` and `compare` both take as flags, each with the least value that it may have."""


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Bounds:
    """The user's bounds on the instances. A field that has its default sets no bound."""

    max_coefficient: int | None = None
    max_n: int | None = None
    max_count: int | None = None
    coins: tuple[int, ...] = ()
    """The fixed coefficients, in their order."""
    max_variables: int | None = None
    """The largest value of `--variables`. Shrinking may ask instances with fewer variables."""
    named: frozenset[tuple[int, ...]] = frozenset()
    """The instances that the user gave to `compare`. They are asked even if they lie outside the bounds."""

    def checked_maxima(self) -> dict[str, Any]:
        """The `max_` flags that were given, as integers by field name. Raises `InputError` for a bad value."""
        given = [name for name in _LEAST_VALUES if getattr(self, name) is not None]
        return {name: whole_number(_flag(name), getattr(self, name), _LEAST_VALUES[name]) for name in given}

    @property
    def flags(self) -> list[str]:
        """The flags that give these bounds to `compare`."""
        flags = ["--fixed-coins"] if self.coins else []
        for name, value in self.checked_maxima().items():
            flags += [_flag(name), str(value)]
        return flags

    def admits(self, instance: Instance) -> bool:
        """Whether the instance is within the bounds."""
        if self.coins and instance.coefficients != self.coins:
            return False
        if self.max_variables is not None and instance.k > self.max_variables:
            return False
        if self.max_coefficient is not None and max(instance.coefficients) > self.max_coefficient:
            return False
        if self.max_n is not None and instance.n > self.max_n:
            return False
        return has_at_most(self.max_count, instance)

    def why_not(self, instance: Instance, assume: Sequence[str]) -> str:
        """Why a solver with these bounds and assumptions must not be asked the instance. Empty if it may be asked.

        >>> Bounds(max_n=40).why_not(Instance(6, 9, 20, 50), []), Bounds().why_not(Instance(1, 1, 5), ["distinct"])
        ('the instance is outside the bounds', 'it assumes that the coefficients are distinct')
        """
        if tuple(instance) not in self.named and not self.admits(instance):
            return "the instance is outside the bounds"
        unmet = first_unmet(assume, instance)
        return f"it assumes that {ASSUMPTIONS[unmet].words}" if unmet else ""


NO_BOUNDS = Bounds()
