"""The verdict on the conjecture for every n at once, in either reading."""

from dataclasses import dataclass
from itertools import count
from math import gcd, isqrt

import numpy as np

from crossval.conjecture.as_printed import AsPrinted
from crossval.conjecture.classes import Classes
from crossval.conjecture.coprime import Flags
from crossval.conjecture.positions import Positions
from crossval.documents import Exceptions
from crossval.limits import MAX_EXCEPTION_SCAN, MAX_EXCEPTION_WORK
from solvers.instance import InputError, Triple


@dataclass(frozen=True)
class AllN:
    """Which n fail, for coefficients with gcd 1: the early n one by one, and then a cycle for ever."""

    early: Flags
    """Whether n fails, for each n from `start` until the cycle takes over."""
    cycle: Flags
    """Whether any later n fails, by n modulo `len(cycle)`."""
    bound: int
    """The proofs give the cycle for every n above this; below it, every n was decided."""
    start: int = 0
    """No n below this fails."""


_NEVER_FAILS = AllN(early=np.zeros(0, bool), cycle=np.zeros(1, bool), bound=0)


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


def _require_few_enough(values_of_n: int) -> None:
    if values_of_n > MAX_EXCEPTION_SCAN:
        raise InputError(f"{values_of_n:,} values of n would have to be decided; the limit is {MAX_EXCEPTION_SCAN:,}")


def _require_little_work(classes: Classes) -> None:
    least, middle, largest = sorted(classes.reduced)
    work = middle * largest**2
    if least > 1 and work > MAX_EXCEPTION_WORK:
        raise InputError(
            f"with shared factors divided out, (middle coefficient) × (largest)² is {work:,}; "
            f"the limit is {MAX_EXCEPTION_WORK:,}"
        )


def all_n(coefficients: Triple) -> AllN:
    """The union reading. It decides every n up to the proved bound, and one period beyond it."""
    if 1 in coefficients:
        return _NEVER_FAILS
    classes = Classes(coefficients)
    periodic_from = classes.bound + 1
    values_of_n = periodic_from + classes.period
    _require_few_enough(values_of_n)
    _require_little_work(classes)
    fails = classes.failing(values_of_n)
    by_residue = np.roll(fails[periodic_from:], periodic_from)
    cycle = _shortest_period(by_residue)
    return AllN(early=fails[: _start_of_cycle(fails, cycle)], cycle=cycle, bound=classes.bound)


def _all_n_as_printed(coefficients: Triple) -> AllN:
    """The strict reading, whose cycle has a formula."""
    p, q, l = coefficients
    if p * l <= 2 and gcd(p * l, q) == 1:
        return _NEVER_FAILS
    faces = AsPrinted(coefficients)
    _require_few_enough(max(faces.bound - faces.start, faces.period))
    fails, cycle = faces.failing(), faces.cycle()
    cycle_from_start = np.roll(cycle, -faces.start % faces.period)
    return AllN(fails[: _start_of_cycle(fails, cycle_from_start)], cycle, faces.bound, faces.start)


def exceptions_of(p: int, q: int, l: int, reading: str) -> Exceptions:
    """The document for any coefficients. Its lists are `Positions`, since they can run to tens of millions."""
    common = gcd(p, q, l)  # only its multiples have solutions, so every n is scaled by it
    decide = all_n if reading == "union" else _all_n_as_printed
    verdict = decide((p // common, q // common, l // common))
    early = Positions(verdict.early, common, verdict.start)
    residues = Positions(verdict.cycle, common)
    finite = len(residues) == 0
    end_of_early = verdict.start + len(verdict.early)
    threshold = max(0, common * (end_of_early - 1) + 1)
    period = 1 if finite else common * len(verdict.cycle)
    first = early[0] if early else None
    if first is None and not finite:
        first = common * next(n for n in count(end_of_early) if verdict.cycle[n % len(verdict.cycle)])
    return {
        "coefficients": [p, q, l],
        "reading": reading,
        "finite": finite,
        "exceptions": early if finite else None,
        "first": first,
        "bound": common * verdict.bound,
        "threshold": threshold,
        "below_threshold": None if finite else early,
        "period": period,
        "residues": residues,
    }
