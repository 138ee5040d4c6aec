"""The plan of a run, which maps each instance number 0, 1, 2, … to an instance.

For given settings, an instance depends only on the seed and its number. A run can therefore be split among any number
of workers, and resumed at any point. The exception is the size sweep, a series of ever larger instances that ends when
the solver gets slow.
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
"""The family name recorded for an instance that was adjusted to fit the solver's assumptions and the user's bounds.

Such an instance is a last resort, for when a family fails to draw one that fits.
"""

TURNS = 50
"""The number of instances that each random family contributes to a default run.

A family is a generator of one kind of instance. Some families step through the powers of two, and this number is enough
for them to reach every power.
"""
FIXED_COIN_TURNS = 450
SMALL_INSTANCES = 5000
"""The number of extra small instances that a user's solver gets at the end of a default run, if it is quick.

With so many instances, a bug that affects one small instance in 500 goes undetected in only one run out of 20,000.
"""
COORDINATE_STEPS = range(18, 69, 2)
"""The exponents j for which a solver that lists solutions is tested on a coordinate of about 2^j.

The smaller exponents, up to 17, are tested by the random family `coordinates`.
"""
ATTEMPTS = 20
"""The maximum number of attempts to draw a random instance that meets the user's bounds and assumptions."""
SWEEP_SHARE = 4
"""The size sweeps (series of ever larger instances) may take at most about 1/`SWEEP_SHARE` of a run's instances.

A run that is too short to meet this limit normally has no sweep. The limit does not apply to a run without a random
family.
"""


def is_quick(answers: int, seconds: float, longest: float) -> bool:
    """Return whether a solver averages about a millisecond per answer or less.

    The solver took `seconds` in total for `answers` answers, and `longest` for the slowest one. A run gives a quick
    solver thousands of extra small instances.
    """
    # The slowest answer is left out and an extra half second is allowed, so that one pause does not decide the result.
    return seconds - longest <= 0.5 + answers / 1000


class Case(NamedTuple):
    """An instance together with its number in the run and the name of its family (the generator that made it).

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

    A family is a generator of one kind of instance, and the random families take turns. Every instance meets the user's
    bounds and the solver's assumptions.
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

    A caller of `assert_solver` can ask for fewer random instances than the default, to make a test quicker. The run
    still includes every instance that is not random, such as those at the user's bounds.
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

        An example is [("uniform", 3), ("coprime", 3), …].
        """
        names = [name for name in self.families if FAMILIES[name].draw]
        # The user chose no random family. With fixed coefficients, the family `amounts` varies only n.
        if not names:
            names = ["amounts" if self.bounds.coins else "uniform"]
        return [(name, k) for k in self.variables for name in names if k == 3 or not FAMILIES[name].needs_three]

    @cached_property
    def corners(self) -> list[tuple[str, Instance]]:
        """The instances that the run computes in advance instead of drawing them at random, as (family name, instance).

        They lie at the user's bounds, or their number of solutions is a multiple of the solver's modulus.
        """
        found = []
        for k in self.variables:
            # Large instances of `multiples` are left out here if the size sweep includes them.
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
        """Return the large instances in `k` variables whose number of solutions is a multiple of the solver's modulus.

        A correct solver might time out on them. They are therefore moved into the size sweep, a series of ever larger
        instances in which a solver is not blamed for becoming slow.
        """
        # Nothing is moved if the run has no sweep, or if the user has stated with `--max-n` which n the solver accepts.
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

        The total also includes the instances that are not random, such as those at the user's bounds and the series of
        ever larger instances.
        """
        return drawn + len(self.corners) + self.sweep_size

    @property
    def default_size(self) -> int:
        """The number of instances in a run without `--instances` or `--family`, before any extra small instances."""
        turns = FIXED_COIN_TURNS if self.bounds.coins else TURNS
        return self.size(turns * len(self.slots))

    @property
    def grid_size(self) -> int:
        """The number of instances that a run needs to cover the whole family `grid` for every number of variables."""
        largest = max(families.grid_size(self._draw("grid", k)) for k in self.variables)
        return len(self.variables) * largest

    def sweeps(self, total: int) -> list[Sweep]:
        """Return the size sweeps (series of ever larger instances) for a run of `total` instances.

        A run that tests equations in 3 and in 4 variables has two sweeps, one for each length. The sweeps take the
        run's last instance numbers. A short run normally has no sweep.
        """
        # There is no sweep without the family `counts`. An ordinary run with random instances also has none if the
        # sweeps would take more than 1/SWEEP_SHARE of it.
        is_short = total < SWEEP_SHARE * SWEEP_STEPS * len(self.variables) and self.takes_turns and not self.examples
        if not self.sweep_size or is_short:
            return []
        room = total if self.takes_turns else max(0, total - len(self.corners))
        each = min(self.sweep_size, room) // len(self.variables)
        # If a sweep ends early, ordinary instances take its unused numbers.
        first = total - each * len(self.variables)
        starts = (first + place * each for place in range(len(self.variables)))
        return [Sweep(self, k, range(start, start + each)) for k, start in zip(self.variables, starts, strict=True)]

    def count_steps(self, k: int) -> Iterator[Instance]:
        """Return a series of large instances in `k` variables, to test a solver that counts solutions.

        First the number of solutions grows from step to step, and then n does. Every instance meets the user's bounds
        and the solver's assumptions, so the series may be short or empty.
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

        Every instance has few solutions. Along one series, one coordinate of a solution grows past 64 bits. Instances
        outside the user's bounds or the solver's assumptions are dropped, so a series may be short or empty. There is
        no series if the coefficients are fixed, or if `k` exceeds 16.
        """
        if self.bounds.coins or k > FEW_VARIABLES:
            return []
        draw = self._draw(COUNTS, k, turn=1)
        sweeps = []
        # The first, the middle and the last coordinate each get a series. If the solver assumes an order of the
        # coefficients, sorting moves the large coordinate to the same end in every series.
        for place in sorted({0, k // 2, k - 1}):
            steps = [in_assumed_order(self.assume, with_far_solution(draw, power, place)) for power in COORDINATE_STEPS]
            # Random steps meet the other assumptions often enough, but hardly ever this one.
            if "minimal" in self.assume:
                steps = [adjusted(self.assume, step) for step in steps]
            sweeps.append([step for step in steps if draw.admits(step) and first_unmet(self.assume, step) is None])
        return sweeps

    def case(self, number: int) -> Case:
        """Return the instance that has the number `number` in the run.

        A run has random instances and precomputed ones, such as those at the user's bounds. Normally the two alternate
        until the precomputed ones run out, so that even a short run has both.
        """
        # The precomputed instances take the numbers 0, 2, 4, …. They take 0, 1, 2, … if there is no random family to
        # alternate with, or if `examples` is set, because such a run keeps all of them.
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
        """Return a very small instance in `k` variables that meets the solver's assumptions, as a last resort.

        Normally the instance has the smallest allowed coefficients and the smallest allowed n.
        """
        least = self._least(k, n=0)
        if self.bounds.coins or has_at_most(self.bounds.max_count, least):
            return least
        # `least` has more solutions than `--max-count` allows. x1 + 2·x2 + … + 2·xk = 1 has only one.
        return adjusted(self.assume, Instance(1, *[2] * (k - 1), 1))

    def _substitute(self, near: list[Instance], draw: Draw) -> Instance:
        """Return an instance that meets the bounds and the assumptions, for use when a family fails to draw one.

        The function adjusts each instance in `near` to the assumptions, and returns the first that stays within the
        bounds. If none does, it uses the smallest allowed coefficients and a random n.
        """
        for instance in near:
            if draw.admits(mended := adjusted(self.assume, instance)):
                return mended
        coins = self._least(draw.k, n=0).coefficients
        n = draw.n(coins)
        while n and not has_at_most(self.bounds.max_count, self._least(draw.k, n)):
            n //= 2
        return self._least(draw.k, n) if n else self._with_one_solution(draw.k)
