"""Decide for every n at once whether the conjecture fails, given the coefficients of p·x + q·y + l·z = n."""

from dataclasses import dataclass
from itertools import count
from math import gcd, isqrt

import numpy as np

from crossval.conjecture.classes import Classes
from crossval.conjecture.coprime import Flags
from crossval.conjecture.positions import Positions
from crossval.conjecture.strict_reading import StrictReading
from crossval.documents import Exceptions
from crossval.limits import MAX_EXCEPTION_SCAN, MAX_EXCEPTION_WORK
from solvers.instance import InputError, Triple


@dataclass(frozen=True)
class AllN:
    """The values of n for which the conjecture fails, for fixed coefficients p, q and l with gcd 1.

    From some n on, the failures repeat periodically. The array `cycle` stores one period, and the array `early` stores
    the failures before that n.
    """

    early: Flags
    """The results for the small n, before the failures become periodic.

    `early[i]` is true if the conjecture fails for n = `start` + i.
    """
    cycle: Flags
    """One period of the failures for large n. Such an n fails exactly when `cycle[n % len(cycle)]` is true."""
    bound: int
    """A proved bound: for every larger n, the failures follow the periodic pattern `cycle`."""
    start: int = 0
    """The value of n that `early[0]` describes. The conjecture holds for every smaller n."""


_NEVER_FAILS = AllN(early=np.zeros(0, bool), cycle=np.zeros(1, bool), bound=0)


def _shortest_period(cycle: Flags) -> Flags:
    """Return the shortest prefix of `cycle` that reproduces the whole of `cycle` when it is repeated."""
    size = len(cycle)
    small_divisors = [divisor for divisor in range(1, isqrt(size) + 1) if size % divisor == 0]
    divisors = sorted({*small_divisors, *(size // divisor for divisor in small_divisors)})
    period = next(period for period in divisors if np.array_equal(cycle[period:], cycle[: size - period]))
    return cycle[:period]


def _start_of_cycle(fails: Flags, cycle: Flags) -> int:
    """Return the index from which the array `fails` follows the repeating pattern `cycle`.

    From that index on, `fails[i] == cycle[i % len(cycle)]`. For example, [0, 0, 0, 1, 0, 1] follows the pattern [0, 1]
    from index 2 on.
    """
    differs = np.tile(cycle, len(fails) // len(cycle) + 1)[: len(fails)]  # the cycle, repeated
    differs ^= fails  # in place, since the array can have tens of millions of entries
    # `rfind` finds the last difference without listing all the differences. It returns −1 if the arrays are equal.
    return differs.tobytes().rfind(1) + 1


def _require_few_enough(values_of_n: int) -> None:
    if values_of_n > MAX_EXCEPTION_SCAN:
        raise InputError(f"{values_of_n:,} values of n would have to be decided; the limit is {MAX_EXCEPTION_SCAN:,}")


def _require_little_work(classes: Classes) -> None:
    least, middle, largest = sorted(classes.reduced)
    work = middle * largest**2
    if least > 1 and work > MAX_EXCEPTION_WORK:
        raise InputError(
            f"the coefficients are too large: with shared factors divided out, middle × largest² is {work:,}; "
            f"the limit is {MAX_EXCEPTION_WORK:,}"
        )


def all_n(coefficients: Triple) -> AllN:
    """Return the values of n for which the conjecture fails, for `coefficients` with gcd 1.

    The failures are proved to be periodic above a known bound, so it is enough to test each n up to one period past
    that bound. Raise `InputError` if this would take too long.

    The result is for the union reading, in which s1, s2 and s3 may each have a zero in any coordinate.
    """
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


def _all_n_strict(coefficients: Triple) -> AllN:
    """Return the values of n for which the conjecture fails if each of s1, s2 and s3 has a prescribed zero.

    In this form of the conjecture, called the strict reading, s1 has x = 0, s2 has y = 0, and s3 has z = 0. The
    `coefficients` must have gcd 1. Above a known bound, a formula says which n fail. Only the n up to that bound are
    tested one by one.
    """
    p, q, l = coefficients
    if p * l <= 2 and gcd(p * l, q) == 1:
        return _NEVER_FAILS
    strict = StrictReading(coefficients)
    _require_few_enough(max(strict.bound - strict.start, strict.period))
    fails, cycle = strict.failing(), strict.cycle()
    cycle_from_start = np.roll(cycle, -strict.start % strict.period)
    return AllN(fails[: _start_of_cycle(fails, cycle_from_start)], cycle, strict.bound, strict.start)


def exceptions_of(p: int, q: int, l: int, reading: str) -> Exceptions:
    """Return the `Exceptions` document, which says for which n the conjecture fails.

    `reading` says whether s1, s2 and s3 may have their zeros anywhere ("union"), or must have x = 0, y = 0 and z = 0
    respectively ("faces"). The coefficients may have a common factor. The lists in the document are lazy `Positions`
    sequences, because they can have tens of millions of entries.
    """
    common = gcd(p, q, l)  # only multiples of the gcd have solutions, so every n below is scaled by it
    decide = all_n if reading == "union" else _all_n_strict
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
