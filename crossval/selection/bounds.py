"""The user's bounds on the instances that a solver may be given.

`Bounds.why_not` decides whether a solver may be given an instance. It also applies to the extra instances that crossval
runs to find a smaller failing instance, to test a suggested flag, or to learn a program's output format.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crossval.assumptions import ASSUMPTIONS, first_unmet, has_at_most
from solvers.instance import Instance, whole_number

_LEAST_VALUES = {"max_coefficient": 1, "max_n": 0, "max_count": 1}
"""The lowest value that the user may give for `--max-coefficient`, `--max-n` and `--max-count`, by field name."""


def flag_for(name: str) -> str:
    """Return the command-line flag that sets the field `name` of a run's settings, such as "--max-n" for "max_n"."""
    return "--family" if name == "families" else "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Bounds:
    """The user's bounds on the instances that a solver may be given. A field with its default value sets no bound."""

    max_coefficient: int | None = None
    max_n: int | None = None
    max_count: int | None = None
    coins: tuple[int, ...] = ()
    """The coefficients that every instance must have, in this order. The tuple is empty if they are not fixed."""
    max_variables: int | None = None
    """The maximum number of variables of an instance. In a run, this is the largest value of `--variables`.

    There is no minimum, because the search for a smaller failing instance may remove variables.
    """
    named: frozenset[tuple[int, ...]] = frozenset()
    """The instances that the user passed to `crossval compare`. A solver gets these even if they are out of bounds."""

    def checked_maxima(self) -> dict[str, Any]:
        """Return those of `max_coefficient`, `max_n` and `max_count` that are set, as integers keyed by field name.

        Raise `InputError` if a value is not an integer or is too small.
        """
        given = [name for name in _LEAST_VALUES if getattr(self, name) is not None]
        return {name: whole_number(flag_for(name), getattr(self, name), _LEAST_VALUES[name]) for name in given}

    @property
    def flags(self) -> list[str]:
        """Return the command-line arguments that pass these bounds to `crossval compare`."""
        flags = ["--fixed-coins"] if self.coins else []
        for name, value in self.checked_maxima().items():
            flags += [flag_for(name), str(value)]
        return flags

    def admits(self, instance: Instance) -> bool:
        """Return whether `instance` is within these bounds."""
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
        """Return the reason why a solver must not be given `instance`, or "" if there is none.

        The instance may be outside these bounds. Or it may violate a condition named in `assume`, such as "distinct"
        for the coefficients.

        >>> Bounds(max_n=40).why_not(Instance(6, 9, 20, 50), []), Bounds().why_not(Instance(1, 1, 5), ["distinct"])
        ('the instance is outside the bounds', 'it assumes that the coefficients are distinct')
        """
        if tuple(instance) not in self.named and not self.admits(instance):
            return "the instance is outside the bounds"
        unmet = first_unmet(assume, instance)
        return f"it assumes that {ASSUMPTIONS[unmet].words}" if unmet else ""


NO_BOUNDS = Bounds()
