"""Validate the combinations of three solutions that a user's function yields, and turn them into a rule."""

from collections.abc import Iterable, Iterator, Mapping
from operator import index
from typing import Any

import numpy as np

from crossval.conjecture.rules.rule import CONJECTURED, Rule, Witness, lowest_terms
from crossval.limits import MAX_LISTED_WITNESSES
from solvers.instance import InputError, Instance, Triple

FORM = "(s1, s2, s3) or (s1, s2, s3, (a, b, c))"


def _three_integers(values: Any, what: str) -> Triple:
    try:
        if isinstance(values, set | frozenset | dict | bytes):  # these are unordered, or not meant as numbers
            raise TypeError
        first, second, third = values
        if bool in (type(first), type(second), type(third)):
            raise TypeError
        return index(first), index(second), index(third)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be three integers, not {values!r:.80}") from None


def checked_weights(values: Any) -> Triple:
    """Return the weights in `values`, reduced to lowest terms.

    Raise `InputError` unless `values` are three integers with a nonzero sum.
    """
    weights = _three_integers(values, "weights")
    if sum(weights) == 0:
        raise InputError(f"the weights {weights} add up to 0, and a combination is divided by their sum")
    return lowest_terms(weights)


def witnesses_among(instance: Instance, combinations: Any) -> dict[Triple, list[Witness]]:
    """Check the `combinations` from a user's function, and return them grouped by the solution that each gives.

    Duplicates are dropped, and so are combinations whose result has a negative or fractional coordinate. A malformed
    combination, or a point that does not solve `instance`, raises `InputError`.

    >>> witnesses_among(Instance(1, 1, 1, 2), [((2, 0, 0), (0, 2, 0), (0, 0, 2))])
    {}
    """
    if not isinstance(combinations, Iterable) or isinstance(combinations, str | Mapping):
        raise InputError(f"it must yield combinations, each {FORM}, but returned {combinations!r:.80}")
    solutions: dict[Triple, object] = {}
    checked: dict[int, Triple] = {}

    def solution(values: Any) -> Triple:
        """Return `values` as a triple of integers. Raise `InputError` if it is not a solution of the instance.

        Most rules yield the same few tuple objects millions of times, so a checked tuple is cached by its `id`.
        """
        if id(values) in checked:
            return checked[id(values)]
        point = _three_integers(values, f"in {FORM}, a point")
        if not instance.solved_by(point):
            raise InputError(f"its point {point} is no solution")
        if point not in solutions and type(values) is tuple:
            solutions[point] = values  # this reference keeps the tuple alive, so that its id is not reused
            checked[id(values)] = point
        return point

    results: dict[Witness, Triple] = {}
    for combination in combinations:
        if not isinstance(combination, tuple | list | np.ndarray) or len(combination) not in (3, 4):
            raise InputError(f"a combination is {FORM}, not {combination!r:.80}")
        points = solution(combination[0]), solution(combination[1]), solution(combination[2])
        a, b, c = weights = checked_weights(combination[3]) if len(combination) == 4 else CONJECTURED
        (x1, y1, z1), (x2, y2, z2), (x3, y3, z3) = points
        x, y, z = a * x1 + b * x2 + c * x3, a * y1 + b * y2 + c * y3, a * z1 + b * z2 + c * z3
        total = a + b + c
        if x >= 0 and y >= 0 and z >= 0 and x % total == y % total == z % total == 0:
            results[Witness(points, weights)] = x // total, y // total, z // total
            if len(results) > MAX_LISTED_WITNESSES:
                raise InputError(f"it gives more than {MAX_LISTED_WITNESSES:,} witnesses, which is the limit")
    by_solution: dict[Triple, list[Witness]] = {}
    for witness, result in results.items():
        by_solution.setdefault(result, []).append(witness)
    return by_solution


class Listed(Rule):
    def __init__(self, instance: Instance, name: str, by_solution: Mapping[Triple, list[Witness]]) -> None:
        super().__init__(instance)
        self.name = name
        self.title = f"the rule {name}"
        self._by_solution = by_solution
        used = {point for witnesses in by_solution.values() for witness in witnesses for point in witness.needed}
        self.own_starting_points = sum(0 not in point and point in by_solution for point in used)

    def witnesses(self, t: Triple) -> Iterator[Witness]:
        return iter(self._by_solution.get(t, ()))
