"""The true solutions, with which the audit compares the paper. CP-SAT lists them, and a separate count checks them."""

from functools import cache
from typing import NamedTuple

from solvers.independent import cpsat, floor_sum
from solvers.instance import Instance, Triple
from solvers.interface import BrokenPromise

Pair = tuple[int, int]


class Residues(NamedTuple):
    """The three numbers with which the paper's Theorem 2.2 describes the solutions of a·x + b·y = m.

    `a1` is the smallest x of any solution, `b1` is the smallest y, and `M` is the number of solutions minus 1.
    """

    a1: int
    b1: int
    M: int


@cache
def solutions(p: int, q: int, l: int, n: int) -> frozenset[Triple]:
    if n < 0:
        return frozenset()
    instance = Instance(p, q, l, n)
    listed = list(cpsat.solutions(instance))
    valid = frozenset((x, y, z) for x, y, z in listed if instance.solved_by((x, y, z)))
    if not len(listed) == len(valid) == floor_sum.count(instance):
        raise BrokenPromise(f"cpsat and floor-sum disagree on {instance}, so the audit has no certified answer to use")
    return valid


def count(p: int, q: int, l: int, n: int) -> int:
    return len(solutions(p, q, l, n))


def pairs(a: int, b: int, m: int) -> set[Pair]:
    """Return the nonnegative solutions (x, y) of a·x + b·y = m.

    They are computed from an equation in three variables whose third coefficient is greater than m, which forces z = 0.
    """
    if a > b:
        return {(x, y) for y, x in pairs(b, a, m)}
    return {(x, y) for x, y, _ in solutions(a, b, abs(m) + 1, m)}


def residues(a: int, b: int, m: int) -> Residues:
    """Return the smallest x, the smallest y, and the number of solutions minus 1, for a·x + b·y = m.

    The paper calls these numbers a1, b1 and M. They are taken from the true list of solutions, which must not be empty.
    """
    found = pairs(a, b, m)
    return Residues(a1=min(x for x, _ in found), b1=min(y for _, y in found), M=len(found) - 1)


def faces(p: int, q: int, l: int, n: int) -> list[set[Triple]]:
    """Return the sets of solutions with x = 0, with y = 0 and with z = 0, which the paper calls Ŝ1, Ŝ2 and Ŝ3."""
    return [{solution for solution in solutions(p, q, l, n) if solution[axis] == 0} for axis in range(3)]


def boundary(p: int, q: int, l: int, n: int) -> set[Triple]:
    return {solution for solution in solutions(p, q, l, n) if 0 in solution}


def interior(p: int, q: int, l: int, n: int) -> set[Triple]:
    return {solution for solution in solutions(p, q, l, n) if 0 not in solution}


def forget() -> None:
    """Clear the cache of solution sets, to free its memory when an audit ends."""
    solutions.cache_clear()
