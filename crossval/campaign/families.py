"""Seeded instances that reach where methods break.

Instance number k is a function of the seed and k alone, so a campaign is a stream that can be split
among any number of workers, or taken up again anywhere.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from math import gcd, isqrt, prod
from random import Random
from typing import NamedTuple

from crossval.campaign import ladders
from crossval.campaign.draw import Draw, within_reach
from solvers.instance import InputError, Instance

__all__ = ["DEFAULT_FAMILIES", "FAMILIES", "MAGNITUDES", "TURNS", "Case", "Plan", "frobenius_number"]

TURNS = 50
"""Instances of each family in a default run: enough for every rung of the ladders."""

GRID = 6, 30
PAPER = [
    *(Instance(6, 9, 20, n) for n in (39, 46, 50, 84)),
    Instance(1, 2, 3, 14),
    Instance(5, 7, 11, 71),
]
# Each side of int32, of a double's 53 bits and of int64, and far beyond.
MAGNITUDES = (10**3, 10**5, 2**28, 2**31, 2**33, 2**50, 2**53, 2**56, 2**60, 2**63, 2**65, 10**30)


class Case(NamedTuple):
    """An instance with its place in a campaign."""

    number: int
    family: str
    instance: Instance
    label: str = ""
    expected: int | None = None


def frobenius_number(c: Sequence[int]) -> int:
    """The largest n without a solution, for gcd 1, by shortest paths modulo the least coefficient.

    >>> frobenius_number((6, 9, 20))
    43
    """
    modulus, *others = sorted(c)
    least: dict[int, int] = {}
    heap = [0]
    while heap:
        n = heappop(heap)
        if n % modulus not in least:
            least[n % modulus] = n
            for step in others:
                heappush(heap, n + step)
    return max(least.values()) - modulus


def _uniform(draw: Draw) -> Instance:
    """coefficients and n drawn evenly"""
    c = draw.coefficients()
    return draw.shuffled(c, draw.n(c))


def _coprime(draw: Draw) -> Instance:
    """pairwise coprime coefficients"""
    c = draw.coprime()
    return draw.shuffled(c, draw.n(c))


def _shared(draw: Draw) -> Instance:
    """a factor shared by one pair, by each pair of neighbours, or by all"""
    c, factor, places = [1] * draw.k, 1, range(draw.k)
    sharers: list[list[tuple[int, ...]]] = [[(0, 1)], [(i, (i + 1) % draw.k) for i in places], [tuple(places)]]
    groups = draw.random.choice(sharers)
    for group in [*groups, *((i,) for i in places)]:
        room = draw.top() // max(c[i] for i in group)
        shared = len(group) > 1
        drawn = draw.random.randint(min(2, room), min(6, room)) if shared else draw.random.randint(1, room)
        factor = drawn if shared else factor
        for i in group:
            c[i] *= drawn
    n = draw.n(c)
    return draw.shuffled(c, n - n % factor if draw.random.random() < 0.5 else n)


def _repeated(draw: Draw) -> Instance:
    """two or three equal coefficients"""
    a, b, *others = draw.coefficients()
    c = [a, a, a if draw.turn % 4 == 3 else b, *others[1:]][: draw.k]
    n = draw.n(c)
    return draw.shuffled(c, n - n % gcd(*c) if draw.random.random() < 0.7 else n)


def _unit(draw: Draw) -> Instance:
    """one, two or three coefficients equal to 1"""
    c = draw.coefficients()
    ones = min(draw.k, (1, 1, 1, 2, 2, 3)[draw.turn % 6])
    c[:ones] = [1] * ones
    return draw.shuffled(c, draw.n(c))


def _frobenius(draw: Draw) -> Instance:
    """n at or next to the largest value without a solution"""
    c = draw.coefficients(min(draw.top(), 1000), least=2)
    c = [value // gcd(*c) for value in c]
    return draw.shuffled(c, frobenius_number(c) + draw.random.choice((-2, -1, 0, 0, 1, 1, 2)))


def _product(draw: Draw) -> Instance:
    """n on both sides of p·q·l, and on up to 3·p·q·l"""
    p, q, l = c = draw.coprime(9) if draw.turn % 2 else draw.coefficients(9)
    near = draw.random.choice((-1, 0, 1, -p - q - l, draw.random.randint(-p * q * l // 2, 2 * p * q * l)))
    return draw.shuffled(c, p * q * l + near)


def _huge(draw: Draw) -> Instance:
    """coefficients around 2^31, 2^53, 2^63 and beyond, with few solutions"""
    top = draw.top(draw.random.choice(MAGNITUDES))
    c = [draw.random.randint(top // 2 + 1, top) for _ in range(draw.k)]
    if draw.turn % 3 == 0 and top > 100:  # near one multiple, so that rounding finds false solutions
        c = [top // 8 * draw.random.randint(3, 7) + draw.random.randint(-2, 2) for _ in c]
    # Half of the time n is built on a face or a corner, where a rounded bound loses the last solution.
    n = sum(value * draw.random.randint(1, draw.multiple(12)) for value in c[: draw.random.choice((1, 1, 2, 3, 3, 3))])
    return draw.shuffled(c, n + draw.random.choice((0, 0, 0, 1, -1)))


def _rounding(draw: Draw) -> Instance:
    """a corner solution k·c = n beyond 2^53, where a double puts n/c just below k"""
    top = draw.top(draw.random.choice((2**54, 2**56, 2**59, 10**30)))
    for _ in range(200):
        c = [draw.random.randint(top // 2 + 1, top) for _ in range(draw.k)]
        k = draw.random.randint(3, max(3, draw.multiple(12)))
        if top < 2**53 or float(k * c[0]) / float(c[0]) < k:
            break
    return draw.shuffled(c, k * c[0])


def _edge(draw: Draw) -> Instance:
    """n = 0, n below the coefficients, and n on a corner of the triangle"""
    p, q, *_ = c = draw.coefficients()
    choices = (0, min(c) - 1, min(c), max(c), sum(c), p * draw.random.randint(2, 9), p * q // gcd(p, q))
    return draw.shuffled(c, within_reach(c, choices[draw.turn % len(choices)]))


def _many(draw: Draw) -> Instance:
    """about 300 to 2,500 solutions"""
    c = draw.coefficients(min(draw.top(), 100), least=4)
    g, wanted = gcd(*c), draw.random.randint(300, 2500)
    if draw.k != 3:
        return draw.with_solutions(c, wanted)
    n = isqrt(2 * prod(c) * wanted // g)
    return draw.shuffled(c, n - n % g)


def _vast(draw: Draw) -> Instance:
    """n up to 10^60, so that only counts can be compared"""
    c = draw.coefficients(min(draw.top(), 1000))
    n = draw.random.randint(0, 10 ** draw.random.randint(5, 60) if draw.max_n is None else draw.max_n)
    return draw.shuffled(c, n - n % gcd(*c))


def _paper(draw: Draw) -> Instance:
    """the paper's examples, then their coefficients with other n"""
    fitting = [i for i in PAPER if i.l <= draw.top() and (draw.max_n is None or i.n <= draw.max_n)]
    if draw.turn < len(fitting):
        return fitting[draw.turn]
    c = list(draw.random.choice(fitting or PAPER).coefficients)
    return draw.shuffled(c, draw.n(c))


def _grid_sides(max_coefficient: int | None, max_n: int | None, k: int) -> tuple[int, int]:
    return max_coefficient or GRID[0], 1 + (GRID[1] * 3 // max(k, 3) if max_n is None else max_n)


def _grid(draw: Draw) -> Instance:
    """every instance within the bounds once, in an order that spreads any first part over the whole"""
    side, values = _grid_sides(draw.max_coefficient, draw.max_n, draw.k)
    cells = side**draw.k * values
    stride = cells * 618 // 1000 + 1
    while gcd(stride, cells) > 1:
        stride += 1
    cell, n = divmod(draw.turn * stride % cells, values)
    return Instance(*(cell // side**i % side + 1 for i in range(draw.k)), n)


FAMILIES: dict[str, Callable[[Draw], Instance]] = {
    "uniform": _uniform,
    "coprime": _coprime,
    "shared": _shared,
    "repeated": _repeated,
    "unit": _unit,
    "frobenius": _frobenius,
    "product": _product,
    "huge": _huge,
    "rounding": _rounding,
    "edge": _edge,
    "many": _many,
    "paper": _paper,
    "grid": _grid,
    "coefficients": ladders.coefficients,
    "totals": ladders.totals,
    "coordinates": ladders.coordinates,
    "lengths": ladders.lengths,
    "vast": _vast,
}
# Most solvers, rightly, would never finish a vast instance.
DEFAULT_FAMILIES = tuple(name for name in FAMILIES if name != "vast")
THREE_ONLY = ("product", "paper")


@dataclass(frozen=True)
class Plan:
    """The families take turns, with each number of variables. The bounds, where given, hold for every instance."""

    seed: int
    families: tuple[str, ...]
    max_coefficient: int | None = None
    max_n: int | None = None
    variables: tuple[int, ...] = (3,)

    def __post_init__(self) -> None:
        for name in self.families:
            if name not in FAMILIES:
                raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
        if self.families and not self.slots:
            raise InputError(f"the family {self.families[0]} needs three variables")

    @cached_property
    def slots(self) -> list[tuple[str, int]]:
        return [(name, k) for k in self.variables for name in self.families if k == 3 or name not in THREE_ONLY]

    @cached_property
    def grid_size(self) -> int:
        """Enough instances for the whole grid with each number of variables."""
        sides = {k: _grid_sides(self.max_coefficient, self.max_n, k) for k in self.variables}
        return len(sides) * max(int(side**k) * values for k, (side, values) in sides.items())

    def case(self, number: int) -> Case:
        turn, place = divmod(number, len(self.slots))
        family, k = self.slots[place]
        random = Random(f"{self.seed}/{family}/{turn}" + f"/{k}" * (k != 3))
        draw = Draw(random, turn, self.max_coefficient, self.max_n, k)
        for _ in range(20):
            instance = FAMILIES[family](draw)
            fits = max(instance.coefficients) <= (self.max_coefficient or max(instance))
            if fits and (self.max_n is None or instance.n <= self.max_n):
                return Case(number, family, instance)
        # The bounds leave this family no room. Do not report the stand-in under its name.
        return Case(number, "uniform", _uniform(draw))
