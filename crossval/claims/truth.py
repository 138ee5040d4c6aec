"""What the paper is held against: CP-SAT's lists, each certified by the floor-sum count."""

from functools import cache

from solvers.independent import cpsat, floor_sum
from solvers.instance import Instance, Triple
from solvers.interface import BrokenPromise

__all__ = ["count", "faces", "forget", "pairs", "solutions"]


def count(p: int, q: int, l: int, n: int) -> int:
    return len(solutions(p, q, l, n))


@cache
def solutions(p: int, q: int, l: int, n: int) -> frozenset[Triple]:
    if n < 0:
        return frozenset()
    instance = Instance(p, q, l, n)
    listed = list(cpsat.solutions(instance))
    if not len(listed) == len(set(filter(instance.solved_by, listed))) == floor_sum.count(instance):
        raise BrokenPromise(f"cpsat and floor-sum disagree on {instance}, so the audit has no ground")
    return frozenset((x, y, z) for x, y, z in listed)


def pairs(a: int, b: int, m: int) -> set[tuple[int, int]]:
    """The solutions of a·x + b·y = m: a third coefficient above m forces z = 0."""
    return {(x, y) for x, y, _ in solutions(a, b, abs(m) + 1, m)}


def faces(p: int, q: int, l: int, n: int) -> list[set[Triple]]:
    return [{t for t in solutions(p, q, l, n) if t[i] == 0} for i in range(3)]


def forget() -> None:
    solutions.cache_clear()
