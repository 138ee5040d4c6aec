"""The paper's hypotheses for each of its methods that combine boundary solutions.

The solvers also accept instances that violate the hypotheses. A missed solution can count against the paper only if the
instance meets them. See docs/explanation/methods.md#which-misses-count-against-the-paper.
"""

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
