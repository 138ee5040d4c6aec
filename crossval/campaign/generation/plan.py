"""The plan of a run, which determines the instance that each instance number gets.

For given settings, an instance depends only on the seed and its number. A run can therefore be split among any number
of workers, and resumed at any point. Only the size sweep depends on how the solvers perform.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from heapq import merge
from random import Random
from typing import NamedTuple

from crossval.assumptions import ASSUMPTIONS, adjusted, first_unmet, has_at_most, in_assumed_order
from crossval.campaign.generation import families
from crossval.campaign.generation.corners import coprime_corners, corners
from crossval.campaign.generation.doublings import with_far_solution
from crossval.campaign.generation.draw import Draw
from crossval.campaign.generation.families import COPRIME_CORNERS, CORNERS, COUNTS, FAMILIES, MULTIPLES, SMALL
from crossval.campaign.generation.growing_counts import SWEEP_STEPS, steps_of_coins, steps_of_large_n, steps_of_ones
from crossval.campaign.generation.multiples import is_small, multiples
from crossval.selection.bounds import NO_BOUNDS, Bounds
from solvers.bounds import FEW_VARIABLES
from solvers.instance import InputError, Instance

ADJUSTED = "adjusted"
"""The family name recorded for a substitute instance.

A substitute is used when a family fails to draw an instance that meets the solver's assumptions and the user's bounds.
"""

TURNS = 50
"""The number of instances that each random family contributes to a default run.

It is enough for the families that step through the powers of two to reach all of them.
"""
FIXED_COIN_TURNS = 450
SMALL_INSTANCES = 5000
"""A default run ends by giving this many extra small instances to a user's solver, if the solver is quick.

A bug that affects one small instance in 500 then goes undetected in only one run out of 20,000.
"""
COORDINATE_STEPS = range(18, 69, 2)
"""The exponents j for testing a solver that lists solutions on ever larger coordinates.

For each j, the size sweep has an instance with a solution in which one coordinate is about 2^j. The exponents up to 17
are left to the family `coordinates`.
"""
ATTEMPTS = 20
"""The number of times a family may try to draw an instance that meets the bounds and the assumptions."""
SWEEP_SHARE = 4
"""A run includes the size sweeps only if it has at least this many times as many instances as the sweeps.

A size sweep is a series of ever larger instances. With the value 4, the sweeps take at most about a quarter of a run. A
shorter run gives all its instances to the other families.
"""


def is_quick(answers: int, seconds: float, longest: float) -> bool:
    """Return whether a solver averages about a millisecond per answer or less.

    Only such a solver gets the extra small instances at the end of a run. The solver took `seconds` in total for
    `answers` answers, and `longest` for the slowest one. The slowest answer is left out and an extra half second is
    allowed, so that one pause does not decide the result.
    """
    return seconds - longest <= 0.5 + answers / 1000


class Case(NamedTuple):
    """An instance together with its number in the run and the name of its family.

    An instance from an input file can also have a label and an expected count.
    """

    number: int
    family: str
    instance: Instance
    label: str = ""
    expected: int | None = None


class Sweep(NamedTuple):
    """A task that runs the size sweep in `k` variables: it gives a solver ever larger instances until it gets slow.

    `numbers` is the range of instance numbers that the run reserves for the sweep.
    """

    plan: "Plan"
    k: int
    numbers: range


@dataclass(frozen=True)
class Plan:
    """The recipe that generates a run's instances from its seed, families, bounds and assumptions.

    The random families contribute instances in round-robin order, for each number of variables. Every instance meets
    the bounds and the assumptions.
    """

    seed: int
    families: tuple[str, ...]
    bounds: Bounds = NO_BOUNDS
    """The user's bounds, such as `--max-n`, and the coefficients that `--coefficients` fixes for every instance."""
    variables: tuple[int, ...] = (3,)
    assume: tuple[str, ...] = ()
    modulo: int | None = None
    examples: int | None = None
    """The exact number of random instances to draw, or None for an ordinary run.

    It is set when the caller of `assert_solver` passes an `examples` below the default. Only the random instances are
    then reduced. The run keeps all instances at the user's bounds, and the whole size sweep (the series of ever larger
    instances).
    """

    def check(self) -> None:
        """Raise `InputError` if a family is unknown or conflicts with other settings, or if no instance is possible."""
        coins = self.bounds.coins
        for name in self.families:
            if name not in FAMILIES:
                raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
            if coins and FAMILIES[name].coins == "drawn":
                raise InputError(f"the family {name} draws its own coefficients, and cannot go with --coefficients")
            if not coins and FAMILIES[name].coins == "fixed":
                raise InputError(f"the family {name} draws only n; give the coins with --coefficients")
            if FAMILIES[name].needs_bounds and not self.bounds.checked_maxima():
                raise InputError(f"the family {name} needs --max-n, --max-coefficient or --max-count")
            if FAMILIES[name].needs_modulo and self.modulo is None:
                raise InputError(f"the family {name} needs --modulo")
        if not self.slots:
            raise InputError(f"the family {self.families[0]} needs three variables")
        if coins and (unmet := first_unmet(self.assume, Instance(*coins, min(coins)))):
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
        """The pairs (family name, number of variables) through which the run cycles to draw its random instances.

        An example is [("uniform", 3), ("coprime", 3), …]. If the user chose no random family, the family is `uniform`,
        or `amounts` if the coefficients are fixed.
        """
        names = [name for name in self.families if FAMILIES[name].draw]
        if not names:
            names = ["amounts" if self.bounds.coins else "uniform"]
        return [(name, k) for k in self.variables for name in names if k == 3 or not FAMILIES[name].needs_three]

    @cached_property
    def corners(self) -> list[tuple[str, Instance]]:
        """The run's precomputed instances, as pairs (family name, instance).

        They come from the families `corners`, `coprime-corners` and `multiples`, which compute whole lists instead of
        drawing one instance at a time. Large instances of `multiples` are left out if the size sweep includes them.
        """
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
        """Return the instances of the family `multiples` in `k` variables that are moved into the size sweep.

        These instances are so large that a correct solver might time out on them. In the size sweep, a solver gets ever
        larger instances and is not blamed for becoming slow. The list is empty if the run has no sweep, or if the user
        has set `--max-n`.
        """
        is_swept = COUNTS in self.families and self.bounds.max_n is None
        return [instance for instance in self._multiples(k) if is_swept and not is_small(instance)]

    @property
    def sweep_size(self) -> int:
        steps = SWEEP_STEPS + max(len(self._swept_multiples(k)) for k in self.variables)
        return steps * len(self.variables) if COUNTS in self.families else 0

    @property
    def takes_turns(self) -> bool:
        return any(FAMILIES[name].draw for name in self.families)

    def size(self, drawn: int) -> int:
        """Return the total number of instances in a run with `drawn` random instances.

        The total also includes the precomputed instances, such as those at the user's bounds, and the size sweeps.
        """
        return drawn + len(self.corners) + self.sweep_size

    @property
    def default_size(self) -> int:
        """The number of instances in a default run: the random ones, the precomputed ones and the size sweeps."""
        turns = FIXED_COIN_TURNS if self.bounds.coins else TURNS
        return self.size(turns * len(self.slots))

    @property
    def grid_size(self) -> int:
        """The number of instances that a run needs to cover the whole family `grid` for every number of variables."""
        largest = max(families.grid_size(self._draw("grid", k)) for k in self.variables)
        return len(self.variables) * largest

    def sweeps(self, total: int) -> list[Sweep]:
        """Return the size sweeps (series of ever larger instances) for a run of `total` instances.

        There is one sweep for each number of variables. The sweeps reserve the last instance numbers of the run. If a
        sweep ends early, ordinary instances take its unused numbers.

        The list is empty if the run does not include the family `counts`. It is normally also empty if the sweeps would
        take more than 1/`SWEEP_SHARE` of the run.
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
        """Return the size sweep in `k` variables for a solver that counts: instances with ever more solutions.

        Only instances that meet the bounds and the assumptions are included.
        """
        return iter(merge(self._growing_steps(k), self._swept_multiples(k), key=lambda step: step.n))

    def _growing_steps(self, k: int) -> Iterator[Instance]:
        draw = self._draw(COUNTS, k)
        least_coins = self._least(k, n=0).coefficients
        ones_and_equals = in_assumed_order(self.assume, Instance(1, 1, 2, 2, 1))  # as in `steps_of_ones`
        keep_coins = bool(self.bounds.coins) or first_unmet(self.assume, ones_and_equals) is not None
        step = None  # after the loop, this is the last step
        for step in steps_of_coins(least_coins) if keep_coins else steps_of_ones(k):
            # The second choice is for a bound that the step's large, unused coefficients would exceed.
            with_least_coins = Instance(*least_coins, step.n)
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
        """Return series of instances in `k` variables that test a solver's lists of solutions on ever larger numbers.

        Every instance has few solutions. Along one series, one coordinate of a solution grows past 64 bits. There is a
        series for the first, the middle and the last coordinate. The result is empty if the coefficients are fixed, or
        if `k` exceeds 16.
        """
        if self.bounds.coins or k > FEW_VARIABLES:
            return []
        draw = self._draw(COUNTS, k, turn=1)
        sweeps = []
        for place in sorted({0, k // 2, k - 1}):
            steps = [in_assumed_order(self.assume, with_far_solution(draw, power, place)) for power in COORDINATE_STEPS]
            # Random steps meet the other assumptions often enough, but hardly ever this one.
            if "minimal" in self.assume:
                steps = [adjusted(self.assume, step) for step in steps]
            sweeps.append([step for step in steps if draw.admits(step) and first_unmet(self.assume, step) is None])
        return sweeps

    def case(self, number: int) -> Case:
        """Return the instance that has the number `number` in the run.

        A run has random instances and precomputed ones (`self.corners`), such as those at the user's bounds. Normally
        the two kinds alternate, so that even a short run has both: the precomputed ones take the numbers 0, 2, 4, …
        until they run out. They take 0, 1, 2, … instead if the run has no random family, or if `self.examples` is set.
        """
        stride = 2 if self.takes_turns and not self.examples else 1
        corner, is_drawn = divmod(number, stride)
        if corner < len(self.corners) and not is_drawn:
            return Case(number, *self.corners[corner])
        corners_before = min(corner + 1, len(self.corners))
        turn, place = divmod(number - corners_before, len(self.slots))
        return self._drawn(number, *self.slots[place], turn)

    def small_case(self, number: int, first: int) -> Case:
        """Return the extra small instance with the number `number`.

        A default run adds such instances at its end, numbered from `first`.
        """
        turn, place = divmod(number - first, len(self.variables))
        return self._drawn(number, SMALL, self.variables[place], turn)

    def nearest(self, instance: Instance) -> Instance:
        """Return an instance that meets the assumptions and the bounds, and that is close to `instance` if possible."""
        return self._substitute([instance], self._draw(ADJUSTED, instance.k, turn=instance.n))

    def _drawn(self, number: int, family: str, k: int, turn: int) -> Case:
        draw, drawn = self._draw(family, k, turn), FAMILIES[family].draw
        assert drawn is not None  # a family without a draw function is never in `slots`
        admitted = []
        for _ in range(ATTEMPTS):
            instance = in_assumed_order(self.assume, drawn(draw))
            if draw.admits(instance):
                if first_unmet(self.assume, instance) is None:
                    return Case(number, family, instance)
                admitted.append(instance)
        # The family drew no acceptable instance. The substitute must not be reported under the family's name.
        if not self.assume and not self.bounds.coins and draw.admits(substitute := families.uniform(draw)):
            return Case(number, "uniform", substitute)
        return Case(number, ADJUSTED, self._substitute(admitted, draw))

    def _draw(self, family: str, k: int, turn: int = 0) -> Draw:
        name = f"{self.seed}/{family}/{turn}"
        if k != 3:
            name += f"/{k}"
        return Draw(**vars(self.bounds), random=Random(name), turn=turn, k=k)

    def _least(self, k: int, n: int) -> Instance:
        """Return an instance in `k` variables with the smallest coefficients that meet the solver's assumptions.

        If `--coefficients` fixes the coefficients, those are used instead. The right-hand side is `n`, or a nearby
        value if the assumptions exclude `n`.
        """
        coins = self.bounds.coins or (1,) * k
        least = adjusted(self.assume, Instance(*coins, n))
        # To make n positive, the adjustment raises it to the least coefficient. If that exceeds the bound, a smaller n
        # will do, unless the instance must have a solution.
        if self.bounds.max_n and least.n > self.bounds.max_n and "solvable" not in self.assume:
            return Instance(*least.coefficients, self.bounds.max_n)
        return least

    def _with_one_solution(self, k: int) -> Instance:
        """Return a minimal instance in `k` variables that meets the assumptions, as a last resort for the generator.

        The first choice has the smallest allowed coefficients and n. If it has more solutions than `--max-count`
        allows, the function starts from x1 + 2·x2 + … + 2·xk = 1 instead, unless the coefficients are fixed.
        """
        least = self._least(k, n=0)
        if self.bounds.coins or has_at_most(self.bounds.max_count, least):
            return least
        return adjusted(self.assume, Instance(1, *[2] * (k - 1), 1))

    def _substitute(self, near: list[Instance], draw: Draw) -> Instance:
        """Return a substitute instance that meets the bounds and the assumptions.

        The substitute is the first instance in `near` that is still within the bounds after adjustment to the
        assumptions. If there is none, it has the smallest allowed coefficients and a random n.
        """
        for instance in near:
            if draw.admits(mended := adjusted(self.assume, instance)):
                return mended
        coins = self._least(draw.k, n=0).coefficients
        n = draw.n(coins)
        while n and not has_at_most(self.bounds.max_count, self._least(draw.k, n)):
            n //= 2
        return self._least(draw.k, n) if n else self._with_one_solution(draw.k)
