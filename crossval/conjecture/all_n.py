"""The verdict on the union reading for every n at once."""

from dataclasses import dataclass
from math import gcd, isqrt

import numpy as np

from crossval.conjecture.classes import Classes
from crossval.conjecture.coprime import Flags
from crossval.conjecture.positions import Positions
from crossval.documents import Exceptions
from crossval.limits import MAX_EXCEPTION_SCAN, MAX_EXCEPTION_WORK
from solvers.instance import InputError, Triple

__all__ = ["AllN", "all_n", "exceptions_of"]


@dataclass(frozen=True)
class AllN:
    """For coefficients with gcd 1. n fails if `early[n]`, or from `len(early)` on if `cycle[n % period]`."""

    early: Flags
    cycle: Flags
    bound: int
    """The proofs give the cycle for every n above this; below it, every n was decided."""

    def fails(self, n: int) -> bool:
        return bool(self.early[n] if n < len(self.early) else self.cycle[n % len(self.cycle)])


def _shortest(cycle: Flags) -> Flags:
    size = len(cycle)
    divisors = {d for k in range(1, isqrt(size) + 1) if size % k == 0 for d in (k, size // k)}
    return next(cycle[:d] for d in sorted(divisors) if np.array_equal(cycle[d:], cycle[: size - d]))


def all_n(c: Triple) -> AllN:
    if 1 in c:
        return AllN(np.zeros(0, bool), np.zeros(1, bool), 0)
    classes = Classes(c)
    size = classes.bound + 1 + classes.period
    if size > MAX_EXCEPTION_SCAN:
        raise InputError(f"{size:,} values of n would have to be decided; the limit is {MAX_EXCEPTION_SCAN:,}")
    _, middle, largest = sorted(classes.reduced)
    if (work := middle * largest**2) > MAX_EXCEPTION_WORK and 1 not in classes.reduced:
        raise InputError(
            f"with shared factors divided out, (middle coefficient) × (largest)² is {work:,}; "
            f"the limit is {MAX_EXCEPTION_WORK:,}"
        )
    fails = classes.failing(size)
    cycle = _shortest(np.roll(fails[classes.bound + 1 :], classes.bound + 1))
    off_cycle = np.tile(cycle, size // len(cycle) + 1)[:size]
    off_cycle ^= fails
    return AllN(fails[: off_cycle.tobytes().rfind(1) + 1], cycle, classes.bound)


def exceptions_of(p: int, q: int, l: int) -> Exceptions:
    """Its lists are `Positions`, since they can run to tens of millions."""
    g = gcd(p, q, l)
    verdict = all_n((p // g, q // g, l // g))
    early, residues = Positions(verdict.early, g), Positions(verdict.cycle, g)
    threshold = g * (len(verdict.early) - 1) + 1 if len(verdict.early) else 0
    period = g * len(verdict.cycle) if residues else 1
    first = early[0] if early else min((threshold + (r - threshold) % period for r in residues), default=None)
    return {
        "coefficients": [p, q, l],
        "reading": "union",
        "finite": not residues,
        "exceptions": None if residues else early,
        "first": first,
        "bound": g * verdict.bound,
        "threshold": threshold,
        "below_threshold": early if residues else None,
        "period": period,
        "residues": residues,
    }
