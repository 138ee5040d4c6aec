"""What the paper assumes. The solvers take any instance, but only one that meets these is held against it."""

from itertools import combinations
from math import gcd

from solvers.instance import Instance
from solvers.interface import Hypotheses


def _standing(instance: Instance) -> bool:
    p, q, l, n = instance
    return gcd(p, q, l) == 1 and p <= q <= l and n > 0


def _reducible(instance: Instance) -> bool:
    return _standing(instance) and any(instance.n % gcd(*pair) == 0 for pair in combinations(instance.triple, 2))


def _reducible_and_distinct(instance: Instance) -> bool:
    return _reducible(instance) and instance.p < instance.q < instance.l


STANDING = Hypotheses("gcd(p, q, l) = 1, p ≤ q ≤ l and n > 0", _standing)
OF_REDUCTION = Hypotheses("gcd(p, q, l) = 1, p ≤ q ≤ l and n > 0; some pair's gcd divides n", _reducible)
OF_FOUR_STEPS = Hypotheses("gcd(p, q, l) = 1, p < q < l and n > 0; some pair's gcd divides n", _reducible_and_distinct)
