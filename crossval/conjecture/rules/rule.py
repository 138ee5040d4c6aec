"""Define `Rule`, which lists and counts a solution's witnesses: the weighted triples of solutions that give it."""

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
"""The weights of s1, s2 and s3 in the conjecture's combination s1 − s2 + s3."""


def lowest_terms(weights: Triple) -> Triple:
    """Return `weights` divided by their gcd, with the sign chosen so that their sum is positive.

    Scaling the weights (a, b, c) does not change the point (a·s1 + b·s2 + c·s3)/(a + b + c).

    >>> lowest_terms((-2, -6, 4))
    (1, 3, -2)
    """
    a, b, c = weights
    divisor = gcd(a, b, c) if a + b + c > 0 else -gcd(a, b, c)
    return a // divisor, b // divisor, c // divisor


class Witness(NamedTuple):
    """Three solutions s1, s2, s3 and weights a, b, c, which give the point (a·s1 + b·s2 + c·s3)/(a + b + c).

    The weights are in lowest terms.
    """

    points: tuple[Triple, Triple, Triple]
    weights: Triple = CONJECTURED

    def __str__(self) -> str:
        """Return the combination as an arithmetic expression that a reader can check by hand.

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
        """The witness's (point, weight) pairs in sorted order, without any pair whose weight is 0.

        The value is the same for two witnesses that differ only in the order of their terms.
        """
        return tuple(sorted(term for term in zip(self.points, self.weights, strict=True) if term[1]))

    @property
    def needed(self) -> frozenset[Triple]:
        """The set of those points among s1, s2 and s3 whose weight is not 0."""
        return frozenset(compress(self.points, self.weights))

    @property
    def is_trivial(self) -> bool:
        """Whether all the points but one cancel out, as s does in t − s + s."""
        totals: Counter[Triple] = Counter()
        for point, weight in zip(self.points, self.weights, strict=True):
            totals[point] += weight
        return sum(total != 0 for total in totals.values()) == 1


def fold(t: Triple, witnesses: Iterable[Witness]) -> Iterator[Witness]:
    """Yield the `witnesses` of the solution `t`, without those that would tell a reader nothing new.

    A witness is skipped if it only reorders an earlier one, as s3 − s2 + s1 reorders s1 − s2 + s3. If `t` has a zero
    coordinate, then trivial witnesses such as t − s + s are skipped too.
    """
    seen = set()
    for witness in witnesses:
        terms = witness.terms
        if terms not in seen and not (0 in t and witness.is_trivial):
            seen.add(terms)
            yield witness


class Rule(ABC):
    """The base class of the rules. A rule says which combinations of three solutions are allowed in one instance.

    A subclass must define `name`, `title` and `witnesses`. The other members have defaults that follow from those
    three. A subclass may override them to be faster or to give more detail.
    """

    name: str
    """The rule's identifier in JSON output, such as "four-step"."""
    title: str
    """The rule's name in headings that people read, such as "Steps 1 to 4"."""
    allows = "(a·s1 + b·s2 + c·s3)/(a + b + c), for three solutions and weights that the rule gives"
    """A phrase that describes the rule's witnesses. The explorer page uses it to define the word "witness"."""
    reading: str | None = None
    weights: tuple[Triple, ...] = ()
    """The rule's fixed weights, as triples (a, b, c). For the conjecture s1 − s2 + s3, the only triple is (1, −1, 1).

    The rule forms (a·s1 + b·s2 + c·s3)/(a + b + c) for solutions s1, s2 and s3 with a zero coordinate. Its attribute
    `reading` says which coordinates may be the zeros. A rule that works in another way, such as the paper's Steps 1 to
    4, leaves `weights` empty and `reading` as None.
    """
    chunk = 65_536
    """The largest number of solutions that a caller passes to the method `counts` in one call."""
    is_sampled = False
    """Whether every solution that the rule gives has infinitely many witnesses.

    The method `witnesses` yields only one witness of a solution in that case.
    """
    own_starting_points = 0
    """How many positive solutions the rule both produces and uses as an input (s1, s2 or s3).

    The built-in rules use only inputs with a zero coordinate, so only a user's rule can have a value above 0.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.boundary = Boundary(instance)
        self.cut_short: set[Triple] = set()
        """The solutions for which `folded` stopped searching early, because the search would have taken too long.

        The witnesses that are displayed for these solutions may be incomplete.
        """

    @property
    def is_the_conjecture(self) -> bool:
        return self.weights == (CONJECTURED,)

    def heading(self) -> RuleHeading:
        """Return the JSON fields that identify the instance and the rule at the top of a document."""
        return {
            "instance": list(self.instance),
            "reading": self.reading,
            "rule": self.name,
            "title": self.title,
            "weights": list(map(list, self.weights)) or None,
        }

    @abstractmethod
    def witnesses(self, t: Triple) -> Iterator[Witness]:
        """Yield every witness of the solution `t` exactly once. If `is_sampled` is true, yield only one witness."""

    def folded(self, t: Triple) -> Iterator[Witness]:
        """Yield the witnesses of the solution `t` that are displayed to users.

        Witnesses that differ only in the order of their terms are yielded once. Trivial witnesses of a boundary
        solution, such as t − s + s, are left out.
        """
        return fold(t, self.witnesses(t))

    def count(self, t: Triple) -> int:
        return sum(1 for _ in self.witnesses(t))

    def counts(self, points: Points) -> Ints:
        """Return the number of witnesses of each solution in the array `points`."""
        return np.array([self.count((x, y, z)) for x, y, z in points.tolist()], np.int64)

    def count_folded(self, t: Triple, count: int, most: int) -> int:
        """Count the distinct, non-trivial witnesses of the solution `t`, but stop counting at `most`.

        Witnesses that differ only in the order of their terms count once. The argument `count` is the number of all
        witnesses of `t`, from which a subclass may compute the result without listing them.
        """
        return sum(1 for _ in islice(self.folded(t), most))

    def reasons(self) -> list[Reason]:
        """Return the sentences that explain why a solution has no witness, for the solutions that this rule misses."""
        return [f"No combination that {self.name} yields gives this solution."]

    def indispensable(self, points: Points) -> list[Triple]:
        """Return each point that some positive solution in `points` cannot do without.

        A solution cannot do without a point if it has witnesses, and all of them use that point as s1, s2 or s3.
        """
        found: set[Triple] = set()
        for x, y, z in points[(points > 0).all(axis=1)].tolist():
            if in_each := [witness.needed for witness in self.witnesses((x, y, z))]:
                found |= frozenset.intersection(*in_each)
        return sorted(found)

    def needs(self, targets: list[Triple]) -> Needs:
        """Return, for each solution in `targets`, a list of the sets of points that are enough to give that solution.

        For example, if a target equals both A − B + C and A − D + E, then its list is [{A, B, C}, {A, D, E}]. Every
        target must have a witness. `smallest_cover` uses the lists to find the fewest points that give all the targets.
        """
        return [list(dict.fromkeys(witness.needed for witness in self.witnesses(t))) for t in targets]

    def pattern_use(self, points: Points) -> list[PatternUse] | None:
        """Return statistics on which coordinates are zero in the triples that give the positive solutions in `points`.

        One entry might count the solutions that arise when s1 has x = 0, s2 has y = 0, and s3 has z = 0. Only the
        conjecture's rule computes these statistics. Every other rule returns None.
        """
        return None


RuleFor = Callable[[Instance], Rule]
"""A factory that takes an instance and returns the user's chosen `Rule` for that instance."""
