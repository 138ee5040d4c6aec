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


@dataclass(frozen=True)
class AllN:
    """Which n fail, for coefficients with gcd 1: a first stretch of n one by one, and then a cycle for ever."""

    early: Flags
    """Whether n fails, for n below `len(early)`."""
    cycle: Flags
    """Whether any later n fails, by n modulo `len(cycle)`."""
    bound: int
    """The proofs give the cycle for every n above this; below it, every n was decided."""


def _shortest_period(cycle: Flags) -> Flags:
    """The shortest start of the cycle that gives all of it when repeated."""
    size = len(cycle)
    small_divisors = [divisor for divisor in range(1, isqrt(size) + 1) if size % divisor == 0]
    divisors = sorted({*small_divisors, *(size // divisor for divisor in small_divisors)})
    period = next(period for period in divisors if np.array_equal(cycle[period:], cycle[: size - period]))
    return cycle[:period]


def _start_of_cycle(fails: Flags, cycle: Flags) -> int:
    """The least n from which `fails` follows the cycle."""
    differs = np.tile(cycle, len(fails) // len(cycle) + 1)[: len(fails)]  # so far, the cycle alone
    differs ^= fails  # in place, since there can be tens of millions
    # Searching the bytes finds the last difference without a list of them all. It gives −1 if there is none.
    return differs.tobytes().rfind(1) + 1


def _require_within_limits(classes: Classes, values_of_n: int) -> None:
    if values_of_n > MAX_EXCEPTION_SCAN:
        raise InputError(f"{values_of_n:,} values of n would have to be decided; the limit is {MAX_EXCEPTION_SCAN:,}")
    least, middle, largest = sorted(classes.reduced)
    work = middle * largest**2
    if least > 1 and work > MAX_EXCEPTION_WORK:
        raise InputError(
            f"with shared factors divided out, (middle coefficient) × (largest)² is {work:,}; "
            f"the limit is {MAX_EXCEPTION_WORK:,}"
        )


def all_n(coefficients: Triple) -> AllN:
    """Decide every n up to the proved bound, and one period beyond it."""
    if 1 in coefficients:
        return AllN(early=np.zeros(0, bool), cycle=np.zeros(1, bool), bound=0)
    classes = Classes(coefficients)
    periodic_from = classes.bound + 1
    values_of_n = periodic_from + classes.period
    _require_within_limits(classes, values_of_n)
    fails = classes.failing(values_of_n)
    by_residue = np.roll(fails[periodic_from:], periodic_from)
    cycle = _shortest_period(by_residue)
    return AllN(early=fails[: _start_of_cycle(fails, cycle)], cycle=cycle, bound=classes.bound)


def exceptions_of(p: int, q: int, l: int) -> Exceptions:
    """The document for any coefficients. Its lists are `Positions`, since they can run to tens of millions."""
    common = gcd(p, q, l)  # only its multiples have solutions, so every n is scaled by it
    verdict = all_n((p // common, q // common, l // common))
    early = Positions(verdict.early, common)
    residues = Positions(verdict.cycle, common)
    finite = len(residues) == 0
    last_early = common * (len(verdict.early) - 1)
    threshold = max(0, last_early + 1)
    period = 1 if finite else common * len(verdict.cycle)
    first: int | None
    if early:
        first = early[0]
    else:
        first_of_each_residue = (threshold + (residue - threshold) % period for residue in residues)
        first = min(first_of_each_residue, default=None)
    return {
        "coefficients": [p, q, l],
        "reading": "union",
        "finite": finite,
        "exceptions": early if finite else None,
        "first": first,
        "bound": common * verdict.bound,
        "threshold": threshold,
        "below_threshold": None if finite else early,
        "period": period,
        "residues": residues,
    }
