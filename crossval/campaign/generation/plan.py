"""Which instance has which number in a run.

An instance is a function of the seed and its number alone, so a run is a stream that can be split among any
number of workers, or taken up again anywhere. Only the size sweep goes by how the solvers fare.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from heapq import merge
from random import Random
from typing import NamedTuple

from crossval.assumptions import ASSUMPTIONS, adjusted, first_unmet, has_at_most, in_assumed_order
from crossval.campaign.generation.corners import coprime_corners, corners
from crossval.campaign.generation.doublings import with_far_solution
from crossval.campaign.generation.draw import Draw
from crossval.campaign.generation.families import (
    COPRIME_CORNERS,
    CORNERS,
    COUNTS,
    FAMILIES,
    MULTIPLES,
    SMALL,
    grid_size,
    uniform,
)
from crossval.campaign.generation.growing_counts import SWEEP_STEPS, steps_of_coins, steps_of_large_n, steps_of_ones
from crossval.campaign.generation.multiples import is_small, multiples
from solvers.bounds import FEW_VARIABLES
from solvers.instance import InputError, Instance

ADJUSTED = "adjusted"
"""Stands in a case for a family whose instances do not meet the assumptions or `--max-count`."""

TURNS = 50
"""Instances of each family in a default run: enough to reach every doubling of size."""
FIXED_COIN_TURNS = 450
SMALL_INSTANCES = 5000
"""Those that a default run adds for a quick solver. A fault on one instance in 500 then escapes once in 20,000 runs."""
COORDINATE_STEPS = range(18, 69, 2)
"""The powers of two in a sweep of a coordinate. They go on from those of the family `coordinates`."""
ATTEMPTS = 20
"""At drawing an instance that is within the bounds and meets the assumptions."""
SWEEP_SHARE = 4
"""In a run of fewer than so many times the sweep's steps, the other families get all the numbers."""


def is_quick(answers: int, seconds: float, longest: float) -> bool:
    """Whether a solver that took so long over small instances is asked more: about a millisecond each.

    The longest answer is left out, and half a second is granted, so that a pause does not decide it.
    """
    return seconds - longest <= 0.5 + answers / 1000


class Case(NamedTuple):
    """An instance with its place in a run."""

    number: int
    family: str
    instance: Instance
    label: str = ""
    expected: int | None = None


class Sweep(NamedTuple):
    """The size sweep in k variables, and the numbers that are kept for its steps."""

    plan: "Plan"
    k: int
    numbers: range


@dataclass(frozen=True)
class Plan:
    """The families take turns, with each number of variables. Every instance keeps to the bounds and assumptions."""

    seed: int
    families: tuple[str, ...]
    max_coefficient: int | None = None
    max_n: int | None = None
    variables: tuple[int, ...] = (3,)
    assume: tuple[str, ...] = ()
    coins: tuple[int, ...] = ()
    """The fixed coefficients, if any."""
    max_count: int | None = None
    modulo: int | None = None
    examples: int | None = None
    """Draw just so many, however few, and still ask all the corners and the whole sweep."""

    def check(self) -> None:
        """Refuse a plan that has no instances."""
        for name in self.families:
            if name not in FAMILIES:
                raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
            if self.coins and FAMILIES[name].coins == "drawn":
                raise InputError(f"the family {name} draws its own coefficients, and cannot go with --coefficients")
            if not self.coins and FAMILIES[name].coins == "fixed":
                raise InputError(f"the family {name} draws only n; give the coins with --coefficients")
            if FAMILIES[name].needs_bounds and (self.max_coefficient, self.max_n, self.max_count) == (None,) * 3:
                raise InputError(f"the family {name} needs --max-n, --max-coefficient or --max-count")
            if FAMILIES[name].needs_modulo and self.modulo is None:
                raise InputError(f"the family {name} needs --modulo")
        if not self.slots:
            raise InputError(f"the family {self.families[0]} needs three variables")
        if self.coins and (unmet := first_unmet(self.assume, Instance(*self.coins, min(self.coins)))):
            raise InputError(f"the solver assumes that {ASSUMPTIONS[unmet].words}, and --coefficients do not meet that")
        for k in self.variables:
            least = self._with_one_solution(k)
            if not self._draw("", k).admits(least):
                raise InputError(
                    f"found no instance that meets the assumptions within the bounds; the nearest found is {least}"
                )
        if set(self.families) <= {COPRIME_CORNERS, MULTIPLES} and not self.corners:
            raise InputError(f"the family {self.families[0]} has no instance with these bounds and variables")

    @cached_property
    def slots(self) -> list[tuple[str, int]]:
        """One round of turns, as family and k. Where no family takes turns, a plain one fills what is left."""
        names = [name for name in self.families if FAMILIES[name].draw]
        if not names:
            names = ["amounts" if self.coins else "uniform"]
        return [(name, k) for k in self.variables for name in names if k == 3 or not FAMILIES[name].needs_three]

    @cached_property
    def corners(self) -> list[tuple[str, Instance]]:
        """The instances of the families that are fixed lists, each with its family."""
        found = []
        for k in self.variables:
            found += [(MULTIPLES, each) for each in self._multiples(k) if each not in self._swept_multiples(k)]
            draw = self._draw(CORNERS, k)
            if COPRIME_CORNERS in self.families:
                found += [(COPRIME_CORNERS, corner) for corner in coprime_corners(draw, self.assume)]
            if CORNERS in self.families:
                least_coins = self._least(k, n=0).coefficients
                found += [(CORNERS, corner) for corner in corners(draw, self.assume, least_coins, self.modulo)]
        return found

    @lru_cache(maxsize=16)  # noqa: B019 (a run makes several equal plans, and the search can take half a second)
    def _multiples(self, k: int) -> list[Instance]:
        if MULTIPLES not in self.families or self.modulo is None:
            return []
        return multiples(self._draw(MULTIPLES, k), self.assume, self._least(k, n=0).coefficients, self.modulo)

    def _swept_multiples(self, k: int) -> list[Instance]:
        """Without a bound on n, large multiples are steps of the sweep, where a solver is not blamed for being slow."""
        is_swept = COUNTS in self.families and self.max_n is None
        return [instance for instance in self._multiples(k) if is_swept and not is_small(instance)]

    @property
    def sweep_size(self) -> int:
        steps = SWEEP_STEPS + max(len(self._swept_multiples(k)) for k in self.variables)
        return steps * len(self.variables) if COUNTS in self.families else 0

    @property
    def takes_turns(self) -> bool:
        return any(FAMILIES[name].draw for name in self.families)

    def size(self, drawn: int) -> int:
        """The number of instances in a run that draws so many, beside its corners and its sweep."""
        return drawn + len(self.corners) + self.sweep_size

    @property
    def default_size(self) -> int:
        """The number of instances that gives each family its due."""
        turns = FIXED_COIN_TURNS if self.coins else TURNS
        return self.size(turns * len(self.slots))

    @property
    def grid_size(self) -> int:
        """Enough instances for the whole grid with each number of variables."""
        largest = max(grid_size(self._draw("grid", k)) for k in self.variables)
        return len(self.variables) * largest

    def sweeps(self, total: int) -> list[Sweep]:
        """The size sweeps, one for each number of variables.

        They have the last numbers of a run of `total` instances. `case` fills those that a sweep leaves unused.
        """
        is_short = total < SWEEP_SHARE * SWEEP_STEPS * len(self.variables) and self.takes_turns and not self.examples
        if not self.sweep_size or is_short:
            return []
        room = total if self.takes_turns else max(0, total - len(self.corners))
        each = min(self.sweep_size, room) // len(self.variables)
        first = total - each * len(self.variables)
        starts = (first + place * each for place in range(len(self.variables)))
        return [Sweep(self, k, range(start, start + each)) for k, start in zip(self.variables, starts, strict=True)]

    def count_steps(self, k: int) -> Iterator[Instance]:
        """The sweep for solvers that count, as far as the bounds and the assumptions allow."""
        return iter(merge(self._growing_steps(k), self._swept_multiples(k), key=lambda step: step.n))

    def _growing_steps(self, k: int) -> Iterator[Instance]:
        draw = self._draw(COUNTS, k)
        least_coins = self._least(k, n=0).coefficients
        ones_and_equals = in_assumed_order(self.assume, Instance(1, 1, 2, 2, 1))  # as in `steps_of_ones`
        keep_coins = bool(self.coins) or first_unmet(self.assume, ones_and_equals) is not None
        step = None  # after the loop, the last one
        for step in steps_of_coins(least_coins) if keep_coins else steps_of_ones(k):
            with_least_coins = Instance(*least_coins, step.n)  # for a bound that the unused coefficients would pass
            choices = [adjusted(self.assume, choice) for choice in (step, with_least_coins)]
            if admitted := next(filter(draw.admits, choices), None):
                yield admitted
            elif keep_coins:  # n only grows, and each further step takes many counts to find
                return
        if step is None or k > FEW_VARIABLES:
            return
        for large in steps_of_large_n(step, draw.random, keep_coins):
            if draw.admits(large) and draw.admits(mended := adjusted(self.assume, large)):
                yield mended

    def coordinate_sweeps(self, k: int) -> list[list[Instance]]:
        """The sweeps for solvers that list: in each, one coordinate grows past 64 bits."""
        if self.coins or k > FEW_VARIABLES:
            return []
        draw = self._draw(COUNTS, k, turn=1)
        sweeps = []
        for place in sorted({0, k // 2, k - 1}):
            steps = [in_assumed_order(self.assume, with_far_solution(draw, power, place)) for power in COORDINATE_STEPS]
            if "minimal" in self.assume:  # chance meets the others often enough, but this one hardly ever
                steps = [adjusted(self.assume, step) for step in steps]
            sweeps.append([step for step in steps if draw.admits(step) and first_unmet(self.assume, step) is None])
        return sweeps

    def case(self, number: int) -> Case:
        """The instance with this number.

        The corners have every other number while they last, so that a short run has some of them and some drawn ones.
        """
        stride = 2 if self.takes_turns and not self.examples else 1
        corner, is_drawn = divmod(number, stride)
        if corner < len(self.corners) and not is_drawn:
            return Case(number, *self.corners[corner])
        corners_before = min(corner + 1, len(self.corners))
        turn, place = divmod(number - corners_before, len(self.slots))
        return self._drawn(number, *self.slots[place], turn)

    def small_case(self, number: int, first: int) -> Case:
        """One of the small instances that a run adds at its end, from the number `first` on."""
        turn, place = divmod(number - first, len(self.variables))
        return self._drawn(number, SMALL, self.variables[place], turn)

    def nearest(self, instance: Instance) -> Instance:
        """An instance like this one that meets the assumptions and the bounds."""
        return self._stand_in([instance], self._draw(ADJUSTED, instance.k, turn=instance.n))

    def _drawn(self, number: int, family: str, k: int, turn: int) -> Case:
        draw, drawn = self._draw(family, k, turn), FAMILIES[family].draw
        assert drawn is not None  # such a family has no slot
        admitted = []
        for _ in range(ATTEMPTS):
            instance = in_assumed_order(self.assume, drawn(draw))
            if draw.admits(instance):
                if first_unmet(self.assume, instance) is None:
                    return Case(number, family, instance)
                admitted.append(instance)
        # The family has no room here. Do not report the stand-in under its name.
        if not self.assume and not self.coins and draw.admits(stand_in := uniform(draw)):
            return Case(number, "uniform", stand_in)
        return Case(number, ADJUSTED, self._stand_in(admitted, draw))

    def _draw(self, family: str, k: int, turn: int = 0) -> Draw:
        name = f"{self.seed}/{family}/{turn}"
        if k != 3:
            name += f"/{k}"
        return Draw(Random(name), turn, self.max_coefficient, self.max_n, k, self.coins, self.max_count)

    def _least(self, k: int, n: int) -> Instance:
        """The least coefficients that meet the assumptions, with this n or the nearest that does."""
        coins = self.coins or (1,) * k
        return adjusted(self.assume, Instance(*coins, n))

    def _with_one_solution(self, k: int) -> Instance:
        """The least instance that meets the assumptions, and has as few solutions as `--max-count` may ask."""
        least = self._least(k, n=0)
        if self.coins or has_at_most(self.max_count, least):
            return least
        return adjusted(self.assume, Instance(1, *[2] * (k - 1), 1))

    def _stand_in(self, near: list[Instance], draw: Draw) -> Instance:
        """An instance that meets the bounds and the assumptions, and if possible is like one of these."""
        for instance in near:
            if draw.admits(mended := adjusted(self.assume, instance)):
                return mended
        coins = self._least(draw.k, n=0).coefficients
        n = draw.n(coins)
        while n and not has_at_most(self.max_count, self._least(draw.k, n)):
            n //= 2
        return self._least(draw.k, n) if n else self._with_one_solution(draw.k)
