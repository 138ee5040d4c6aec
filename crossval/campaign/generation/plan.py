"""Which instance has which number in a run.

An instance is a function of the seed and its number alone, so a run is a stream that can be split among any
number of workers, or taken up again anywhere. Only the ladder of counts goes by how the solvers fare.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

from crossval.assumptions import ASSUMPTIONS, adjusted, first_unmet, in_assumed_order
from crossval.campaign.generation.doublings import with_far_solution
from crossval.campaign.generation.draw import Draw
from crossval.campaign.generation.families import COUNTS, FAMILIES, Grid, suits
from crossval.campaign.generation.growing_counts import PLACES, leaps, rungs_of_coins, rungs_of_ones
from solvers.bounds import FEW_VARIABLES
from solvers.instance import InputError, Instance

ADJUSTED = "adjusted"
"""Stands in a case for a family whose instances do not meet the assumptions."""

TURNS = 50
"""Instances of each family in a default run: enough for every rung of the ladders of size."""
FIXED_COIN_TURNS = 450
FAR_RUNGS = range(18, 69, 2)
"""They go on from those of the family `coordinates`."""
ATTEMPTS = 20
"""At drawing an instance that is within the bounds and meets the assumptions."""
LADDER_SHARE = 4
"""In a run of fewer than so many times the ladder's places, the other families get them all."""


class Case(NamedTuple):
    """An instance with its place in a run."""

    number: int
    family: str
    instance: Instance
    label: str = ""
    expected: int | None = None


class Slot(NamedTuple):
    """A family, with the number of variables in which it draws."""

    family: str
    k: int


class Ladder(NamedTuple):
    """The ladder of counts in k variables, and the numbers that are kept for its rungs."""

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

    def check(self) -> None:
        """Refuse a plan that has no instances."""
        for name in self.families:
            if name not in FAMILIES:
                raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
            if self.coins and not suits(FAMILIES[name], fixed_coins=True):
                raise InputError(f"the family {name} draws its own coefficients, and cannot go with --coefficients")
            if not self.coins and not suits(FAMILIES[name], fixed_coins=False):
                raise InputError(f"the family {name} draws only n; give the coins with --coefficients")
        if not self.slots:
            raise InputError(f"the family {self.families[0]} needs three variables")
        if self.coins and (unmet := first_unmet(self.assume, Instance(*self.coins, min(self.coins)))):
            raise InputError(f"the solver assumes that {ASSUMPTIONS[unmet].words}, and --coefficients do not meet that")
        for k in self.variables:
            least = self._least(k, n=0)
            if not self._draw(Slot("", k), turn=0).admits(least):
                raise InputError(f"no instance within the bounds meets the assumptions; the least that does is {least}")

    @cached_property
    def slots(self) -> list[Slot]:
        """One round of turns. The ladder of counts takes none: where it stands alone, a plain family fills in."""
        names = [name for name in self.families if name != COUNTS]
        if not names:
            names = ["amounts" if self.coins else "uniform"]
        return [Slot(name, k) for k in self.variables for name in names if k == 3 or not FAMILIES[name].needs_three]

    @property
    def ladder_places(self) -> int:
        return PLACES * len(self.variables) if COUNTS in self.families else 0

    @property
    def default_size(self) -> int:
        """The number of instances that gives each family its due."""
        turns = FIXED_COIN_TURNS if self.coins else TURNS
        return turns * len(self.slots) + self.ladder_places

    @property
    def grid_size(self) -> int:
        """Enough instances for the whole grid with each number of variables."""
        largest = max(Grid.within(self.max_coefficient, self.max_n, k).size for k in self.variables)
        return len(self.variables) * largest

    def ladders(self, total: int) -> list[Ladder]:
        """The ladders of counts, one for each number of variables.

        They have the last numbers of a run of `total` instances. `case` fills those that a climb leaves unused.
        """
        places = self.ladder_places
        stands_alone = self.families == (COUNTS,)
        if not places or (total < LADDER_SHARE * places and not stands_alone):
            return []
        each = min(PLACES, total // len(self.variables))
        first = total - each * len(self.variables)
        starts = (first + place * each for place in range(len(self.variables)))
        return [Ladder(k, range(start, start + each)) for k, start in zip(self.variables, starts, strict=True)]

    def rungs(self, k: int) -> Iterator[Instance]:
        """The ladder of counts and the leaps above it, as far as the bounds and the assumptions allow."""
        draw = self._draw(Slot(COUNTS, k), turn=0)
        least_coins = self._least(k, n=0).coefficients
        ones_and_equals = in_assumed_order(self.assume, Instance(1, 1, 2, 2, 1))  # as in `rungs_of_ones`
        keep_coins = bool(self.coins) or first_unmet(self.assume, ones_and_equals) is not None
        ladder = rungs_of_coins(least_coins) if keep_coins else rungs_of_ones(k)
        rung = None  # after the loop, the top one
        for rung in ladder:
            with_least_coins = Instance(*least_coins, rung.n)  # for a bound that the unused coefficients would pass
            choices = [adjusted(self.assume, choice) for choice in (rung, with_least_coins)]
            if admitted := next(filter(draw.admits, choices), None):
                yield admitted
            elif keep_coins:  # n only grows, and each further rung takes many counts to find
                return
        if rung is None or k > FEW_VARIABLES:
            return
        for leap in leaps(rung, draw.random, keep_coins):
            if draw.admits(leap) and draw.admits(mended := adjusted(self.assume, leap)):
                yield mended

    def far_ladders(self, k: int) -> list[list[Instance]]:
        """For solvers that list: on each ladder, one coordinate grows past 64 bits."""
        if self.coins or k > FEW_VARIABLES:
            return []
        draw = self._draw(Slot(COUNTS, k), turn=1)
        ladders = []
        for place in sorted({0, k // 2, k - 1}):
            rungs = [in_assumed_order(self.assume, with_far_solution(draw, rung, place)) for rung in FAR_RUNGS]
            ladders.append([rung for rung in rungs if draw.admits(rung) and first_unmet(self.assume, rung) is None])
        return ladders

    def case(self, number: int) -> Case:
        """The instance with this number."""
        turn, place = divmod(number, len(self.slots))
        slot = self.slots[place]
        draw = self._draw(slot, turn)
        admitted = []
        for _ in range(ATTEMPTS):
            instance = in_assumed_order(self.assume, self._instance(slot.family, draw))
            if draw.admits(instance):
                if first_unmet(self.assume, instance) is None:
                    return Case(number, slot.family, instance)
                admitted.append(instance)
        # The family has no room here. Do not report the stand-in under its name.
        if not self.assume and not self.coins:
            return Case(number, "uniform", self._instance("uniform", draw))
        return Case(number, ADJUSTED, self._stand_in(admitted, draw))

    def _draw(self, slot: Slot, turn: int) -> Draw:
        name = f"{self.seed}/{slot.family}/{turn}"
        if slot.k != 3:
            name += f"/{slot.k}"
        return Draw(Random(name), turn, self.max_coefficient, self.max_n, slot.k, self.coins)

    def _instance(self, family: str, draw: Draw) -> Instance:
        drawn = FAMILIES[family].draw
        assert drawn is not None  # the size sweep has no slot
        return drawn(draw)

    def _least(self, k: int, n: int) -> Instance:
        """The least coefficients that meet the assumptions, with this n or the nearest that does."""
        coins = self.coins or (1,) * k
        return adjusted(self.assume, Instance(*coins, n))

    def _stand_in(self, near: list[Instance], draw: Draw) -> Instance:
        """An instance that meets the bounds and the assumptions, and if possible is like one of these."""
        for instance in near:
            if draw.admits(mended := adjusted(self.assume, instance)):
                return mended
        coins = self._least(draw.k, n=0).coefficients
        return self._least(draw.k, draw.n(coins))
