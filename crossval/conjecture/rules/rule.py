"""What every rule answers: how many witnesses a solution has, and what they are."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import compress, islice
from math import gcd
from typing import NamedTuple

import numpy as np

from crossval.conjecture.boundary import Boundary
from crossval.conjecture.reasons import Reason
from crossval.conjecture.smallest_cover import Needs
from crossval.documents import PatternUse, RuleHeading
from solvers.instance import Instance, Triple
from solvers.listing.arrays import Points
from solvers.listing.line import Ints

CONJECTURED = (1, -1, 1)
"""The weights of s1 − s2 + s3."""


def lowest_terms(weights: Triple) -> Triple:
    """The least multiple of the weights that has a positive sum. All multiples give the same point.

    >>> lowest_terms((-2, -6, 4))
    (1, 3, -2)
    """
    a, b, c = weights
    divisor = gcd(a, b, c) if a + b + c > 0 else -gcd(a, b, c)
    return a // divisor, b // divisor, c // divisor


class Witness(NamedTuple):
    """Three solutions, and weights in lowest terms. It gives (a·s1 + b·s2 + c·s3)/(a + b + c)."""

    points: tuple[Triple, Triple, Triple]
    weights: Triple = CONJECTURED

    def __str__(self) -> str:
        """The sum, to be checked by hand.

        >>> print(Witness(((0, 0, 2), (5, 0, 0), (2, 2, 0)), (1, 0, 1)))
        (1*(0, 0, 2) + 0*(5, 0, 0) + 1*(2, 2, 0))/2
        """
        s1, s2, s3 = self.points
        if self.weights == CONJECTURED:
            return f"{s1} - {s2} + {s3}"
        a, b, c = self.weights
        terms = f"{a}*{s1} + {b}*{s2} + {c}*{s3}".replace("+ -", "- ")
        return terms if a + b + c == 1 else f"({terms})/{a + b + c}"

    @property
    def terms(self) -> tuple[tuple[Triple, int], ...]:
        """Each point that counts, with its weight. Mirror images have the same terms."""
        return tuple(sorted(term for term in zip(self.points, self.weights, strict=True) if term[1]))

    @property
    def needed(self) -> frozenset[Triple]:
        """Its points, but for one of weight 0."""
        return frozenset(compress(self.points, self.weights))

    @property
    def is_trivial(self) -> bool:
        """Whether all points but one cancel, as in t − s + s."""
        totals: Counter[Triple] = Counter()
        for point, weight in zip(self.points, self.weights, strict=True):
            totals[point] += weight
        return sum(total != 0 for total in totals.values()) == 1


def fold(t: Triple, witnesses: Iterable[Witness]) -> Iterator[Witness]:
    """These witnesses of t without mirror images; and on the boundary, which needs none, without trivial ones."""
    seen = set()
    for witness in witnesses:
        terms = witness.terms
        if terms not in seen and not (0 in t and witness.is_trivial):
            seen.add(terms)
            yield witness


class Rule(ABC):
    """The combinations that are allowed in one instance.

    A rule must have `name`, `title` and `witnesses`. All else follows from those, and is overridden for speed or to
    say more.
    """

    name: str
    """What the JSON calls it."""
    title: str
    """What a heading calls it."""
    allows = "(a·s1 + b·s2 + c·s3)/(a + b + c), for three solutions and weights that the rule gives"
    """What a witness is, for a page."""
    reading: str | None = None
    weights: tuple[Triple, ...] = ()
    """These two are set if the witnesses are all triples of that reading, with each of these weights."""
    chunk = 65_536
    """The most solutions that `counts` is given at once."""
    is_sampled = False
    """Whether a covered solution has infinitely many witnesses, of which `witnesses` yields one sample."""
    own_starting_points = 0
    """The number of covered interior solutions that are themselves s1, s2 or s3 of a witness."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.boundary = Boundary(instance)
        self.cut_short: set[Triple] = set()
        """The solutions for which `folded` has reached a limit, and so may have left out witnesses."""

    @property
    def is_the_conjecture(self) -> bool:
        return self.weights == (CONJECTURED,)

    def heading(self) -> RuleHeading:
        """The fields with which a document says what it is about."""
        return {
            "instance": list(self.instance),
            "reading": self.reading,
            "rule": self.name,
            "title": self.title,
            "weights": list(map(list, self.weights)) or None,
        }

    @abstractmethod
    def witnesses(self, t: Triple) -> Iterator[Witness]:
        """Every witness of the solution t, each once."""

    def folded(self, t: Triple) -> Iterator[Witness]:
        """The witnesses that are worth showing."""
        return fold(t, self.witnesses(t))

    def count(self, t: Triple) -> int:
        return sum(1 for _ in self.witnesses(t))

    def counts(self, points: Points) -> Ints:
        """`count` for each of an array of solutions."""
        return np.array([self.count((x, y, z)) for x, y, z in points.tolist()], np.int64)

    def count_folded(self, t: Triple, count: int, most: int) -> int:
        """The number of folded witnesses of a solution with this `count`, or `most` if that is less."""
        return sum(1 for _ in islice(self.folded(t), most))

    def reasons(self) -> list[Reason]:
        """Why a solution has no witness, if it has none."""
        return [f"No combination that {self.name} yields gives it."]

    def indispensable(self, points: Points) -> list[Triple]:
        """The solutions that stand in every witness of some interior one among `points`."""
        found: set[Triple] = set()
        for x, y, z in points[(points > 0).all(axis=1)].tolist():
            if in_each := [witness.needed for witness in self.witnesses((x, y, z))]:
                found |= frozenset.intersection(*in_each)
        return sorted(found)

    def needs(self, targets: list[Triple]) -> Needs:
        """For `smallest_cover`: the sets of points that would give each of these covered solutions."""
        return [list(dict.fromkeys(witness.needed for witness in self.witnesses(t))) for t in targets]

    def pattern_use(self, points: Points) -> list[PatternUse] | None:
        """Only the conjecture has patterns."""
        return None


RuleFor = Callable[[Instance], Rule]
"""A rule as the user chose it, before it meets an instance."""
