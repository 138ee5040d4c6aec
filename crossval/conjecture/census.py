"""The union reading over many triples of coefficients: a row for each, and their totals."""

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
"""By the number of pairs of coefficients that share a factor."""
# What the cubic search and CP-SAT get through in a moment.
CHECKED_SOLUTIONS = 5000
CHECKED_BOUNDARY = 150
LISTED_EXCEPTIONS = 6

Group = list[tuple[Triple, bool]]
"""Triples of coefficients, each with whether it is in the sample."""


class Probe(NamedTuple):
    """One verdict of the census, to be checked another way."""

    instance: Instance
    fails: bool


Surveyed = tuple[list[CensusRow], list[Probe]]


def _probe(coefficients: Triple, fails: Flags, seed: int) -> Probe:
    """A seeded n that the second opinion can take; a failing and a holding one are equally likely."""
    random = Random(f"{seed}/{coefficients}")
    should_fail = random.random() < 0.5
    while True:
        candidates = np.flatnonzero(fails == should_fail)
        if len(candidates) == 0:
            candidates = np.arange(len(fails))
        n = int(candidates[random.randrange(len(candidates))])
        instance = Instance(*coefficients, n)
        if floor_sum.count(instance) <= CHECKED_SOLUTIONS and Boundary(instance).points <= CHECKED_BOUNDARY:
            return Probe(instance, bool(fails[n]))
        fails = fails[:n]  # too large, so draw again below it


def _row(coefficients: Triple, fails: Flags, *, fails_later: bool) -> CensusRow:
    """The triple's row. `fails_later` says that some n beyond `fails` fail too, so there is no last one or total."""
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
    """The triple's row, and its verdicts for the first values of n."""
    if max_n is not None:
        fails = Classes(coefficients).failing(max_n + 1)
        return _row(coefficients, fails, fails_later=False), fails
    verdict = all_n(coefficients)
    period = len(verdict.cycle)
    # They go a few periods past the bound, so that a probe can fall on either side of it.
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
    """A row for each triple of coefficients, over all n if `max_n` is None, and a probe for each in the sample."""
    rows, probes = [], []
    for coefficients, is_sampled in group:
        row, fails = _survey(coefficients, max_n)
        rows.append(row)
        if is_sampled:
            probes.append(_probe(coefficients, fails, seed))
    return rows, probes


def _exceptions(rows: list[CensusRow], which: Literal["first", "last"]) -> list[Instance]:
    """The first or the last exception of each row that has one, from the least instance to the greatest."""
    instances = [Instance(*row["coefficients"], n) for row in rows if (n := row[which]) is not None]
    return sorted(instances, key=size)


def totals(rows: list[CensusRow], max_n: int | None) -> CensusTotals:
    """Add up one row or more. Over all n, the failure rate is the mean of the rows' densities."""
    firsts, lasts = _exceptions(rows, "first"), _exceptions(rows, "last")
    failures = sum(row["failures"] or 0 for row in rows)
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
