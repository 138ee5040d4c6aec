"""Compute the census: for each of many triples of coefficients, the n for which the conjecture fails.

The census uses the union reading. It has one row for each triple, and totals over the rows.
"""

from fractions import Fraction
from itertools import combinations
from math import gcd
from random import Random
from typing import Literal, NamedTuple

import numpy as np

from crossval.conjecture.all_n import all_n
from crossval.conjecture.boundary import Boundary
from crossval.conjecture.classes import Classes
from crossval.conjecture.coprime import Flags
from crossval.documents import CensusRow, CensusTotals
from solvers.independent import floor_sum
from solvers.instance import Instance, Triple, size

CLASSES = (
    "pairwise coprime",
    "one pair shares a factor",
    "two pairs share factors",
    "all pairs share factors",
)
"""The names of the classes of coefficient triples.

Entry k is the class in which k of the three pairs of coefficients share a factor.
"""
# An instance is re-checked only if it has at most this many solutions and this many boundary solutions. CP-SAT and the
# search through all triples, which takes cubic time, then finish quickly.
CHECKED_SOLUTIONS = 5000
CHECKED_BOUNDARY = 150
LISTED_EXCEPTIONS = 6

Group = list[tuple[Triple, bool]]
"""A batch of work for one worker process, as a list of pairs ((p, q, l), flag).

The flag is true if one of the results for those coefficients is to be checked again by an independent method.
"""


class Probe(NamedTuple):
    """One result of the census, which was picked at random to be checked again by independent solvers.

    `fails` is true if the census found that the conjecture fails on `instance`.
    """

    instance: Instance
    fails: bool


Surveyed = tuple[list[CensusRow], list[Probe]]


def _probe(coefficients: Triple, fails: Flags, seed: int) -> Probe:
    """Pick one of the census's results for `coefficients` at random, so that independent solvers can check it.

    `fails[n]` says whether the conjecture fails for n. The same arguments always give the same choice.
    """
    random = Random(f"{seed}/{coefficients}")
    # A coin toss decides between an n that fails and an n that holds, so that both outcomes get checked.
    should_fail = random.random() < 0.5
    while True:
        candidates = np.flatnonzero(fails == should_fail)
        if len(candidates) == 0:
            candidates = np.arange(len(fails))
        n = int(candidates[random.randrange(len(candidates))])
        instance = Instance(*coefficients, n)
        if floor_sum.count(instance) <= CHECKED_SOLUTIONS and Boundary(instance).points <= CHECKED_BOUNDARY:
            return Probe(instance, bool(fails[n]))
        fails = fails[:n]  # the instance is too large, so draw a smaller n


def _row(coefficients: Triple, fails: Flags, *, fails_later: bool) -> CensusRow:
    """Return the census row for `coefficients`, given that `fails[n]` says whether the conjecture fails for n.

    `fails_later` is true if the conjecture also fails for some n beyond the end of `fails`. The number of failures and
    the last failure are then None in the row.
    """
    sharing = [pair for pair in combinations(coefficients, 2) if gcd(*pair) > 1]
    failing = np.flatnonzero(fails)
    return {
        "coefficients": list(coefficients),
        "class": CLASSES[len(sharing)],
        "failures": None if fails_later else len(failing),
        "first": int(failing[0]) if len(failing) else None,
        "last": int(failing[-1]) if len(failing) and not fails_later else None,
        "first_exceptions": failing[:LISTED_EXCEPTIONS].tolist(),
    }


def _survey(coefficients: Triple, max_n: int | None) -> tuple[CensusRow, Flags]:
    """Return the census row for `coefficients`, and an array whose entry n says whether the conjecture fails for n.

    If `max_n` is None, the row describes all n, and the array covers only the first values of n.
    """
    if max_n is not None:
        fails = Classes(coefficients).failing(max_n + 1)
        return _row(coefficients, fails, fails_later=False), fails
    verdict = all_n(coefficients)
    period = len(verdict.cycle)
    # The array extends a few periods past the proved bound, so that a probe can fall on either side of the bound.
    fails = np.tile(verdict.cycle, max(verdict.bound, 100) // period + 4)
    fails[: len(verdict.early)] = verdict.early
    density = Fraction(int(np.count_nonzero(verdict.cycle)), period)
    row = _row(coefficients, fails, fails_later=density > 0)
    row["finite"] = density == 0
    row["threshold"] = len(verdict.early)
    row["period"] = period
    row["density"] = [density.numerator, density.denominator]
    return row, fails


def survey_all(group: Group, max_n: int | None, seed: int) -> Surveyed:
    """Decide the conjecture for each (p, q, l) in `group`. Return the census rows, and the results to be re-checked.

    `group` marks some of its coefficient triples for a spot check. For each marked triple, one result is picked at
    random. The rows describe 0 ≤ n ≤ `max_n`, or all n if `max_n` is None.
    """
    rows, probes = [], []
    for coefficients, is_sampled in group:
        row, fails = _survey(coefficients, max_n)
        rows.append(row)
        if is_sampled:
            probes.append(_probe(coefficients, fails, seed))
    return rows, probes


def _exceptions(rows: list[CensusRow], which: Literal["first", "last"]) -> list[Instance]:
    """Return one counterexample from each census row, sorted from small to large.

    If `which` is "first", it is the equation with the row's least failing n. If `which` is "last", it is the equation
    with the row's largest failing n. A row that has no such n is skipped.
    """
    instances = [Instance(*row["coefficients"], n) for row in rows if (n := row[which]) is not None]
    return sorted(instances, key=size)


def totals(rows: list[CensusRow], max_n: int | None) -> CensusTotals:
    """Summarise the census `rows`, for example by the smallest counterexample and the conjecture's failure rate.

    There must be at least one row. `max_n` is the largest n that the census covers, or None if it covers all n.
    """
    firsts, lasts = _exceptions(rows, "first"), _exceptions(rows, "last")
    failures = sum(row["failures"] or 0 for row in rows)
    # Over all n, the failure rate is the mean of the rows' densities, where a density is the fraction of the large n
    # that fail. Up to `max_n`, the rate is the fraction of all the equations on which the conjecture fails.
    if max_n is None:
        rate = sum((Fraction(*row["density"]) for row in rows), start=Fraction(0)) / len(rows)
    else:
        rate = Fraction(failures, len(rows) * (max_n + 1))
    found: CensusTotals = {
        "triples": len(rows),
        "never_failing": len(rows) - len(firsts),
        "least_counterexample": list(firsts[0]) if firsts else None,
        "last_exception": list(lasts[-1]) if lasts else None,
        "failure_rate": [rate.numerator, rate.denominator],
    }
    if max_n is None:
        found["finite"] = len([row for row in rows if row["finite"]])
        found["exceptions_where_finite"] = failures
    else:
        found["instances"] = len(rows) * (max_n + 1)
        found["failures"] = failures
    return found
