"""The union reading over many triples of coefficients: a row for each, and their totals."""

from fractions import Fraction
from itertools import combinations
from math import gcd
from random import Random
from typing import Any, Literal

import numpy as np

from crossval.conjecture.all_n import all_n
from crossval.conjecture.boundary import Boundary
from crossval.conjecture.classes import Classes
from crossval.documents import CensusRow, CensusTotals
from solvers.independent import floor_sum
from solvers.instance import Instance, Triple, size

__all__ = ["CLASSES", "Probe", "survey_all", "totals"]

CLASSES = (
    "pairwise coprime",
    "one pair shares a factor",
    "two pairs share factors",
    "all pairs share factors",
)
# What the cubic search and CP-SAT get through in a moment.
CHECKED_SOLUTIONS = 5000
CHECKED_BOUNDARY = 150

Probe = tuple[Instance, bool]
"""An instance, and whether the census says that it fails."""


def _probe(c: Triple, fails: Any, seed: int) -> Probe:
    """A seeded n that the second opinion can take; a failing and a holding one are equally likely."""
    random = Random(f"{seed}/{c}")
    wanted = random.random() < 0.5
    while True:
        pool = np.flatnonzero(fails == wanted)
        n = int(pool[random.randrange(len(pool))]) if len(pool) else random.randrange(len(fails))
        instance = Instance(*c, n)
        if floor_sum.count(instance) <= CHECKED_SOLUTIONS and Boundary(instance).points <= CHECKED_BOUNDARY:
            return instance, bool(fails[n])
        fails = fails[:n]


def _survey(c: Triple, max_n: int | None) -> tuple[CensusRow, Any]:
    """The triple's row, and its verdicts for a first stretch of n."""
    sharing = sum(gcd(a, b) > 1 for a, b in combinations(c, 2))
    row: CensusRow = {"coefficients": list(c), "class": CLASSES[sharing], "failures": None, "first": None, "last": None}
    if max_n is not None:
        fails = Classes(c).failing(max_n + 1)
        finite = True
    else:
        verdict = all_n(c)
        finite, period = not verdict.cycle.any(), len(verdict.cycle)
        fails = np.tile(verdict.cycle, max(verdict.bound, 100) // period + 4)
        fails[: len(verdict.early)] = verdict.early
        density = Fraction(int(verdict.cycle.sum()), period)
        row |= {"finite": finite, "threshold": len(verdict.early), "period": period}
        row["density"] = [density.numerator, density.denominator]
    failing = np.flatnonzero(fails)
    row["failures"] = len(failing) if finite else None
    row["first"] = int(failing[0]) if len(failing) else None
    row["last"] = int(failing[-1]) if finite and len(failing) else None
    return row, fails


def survey_all(group: list[tuple[Triple, bool]], max_n: int | None, seed: int) -> list[tuple[CensusRow, Probe | None]]:
    surveys = ((c, sampled, *_survey(c, max_n)) for c, sampled in group)
    return [(row, _probe(c, fails, seed) if sampled else None) for c, sampled, row, fails in surveys]


def _extreme(rows: list[CensusRow], key: Literal["first", "last"]) -> list[int] | None:
    """The least first exception, or the greatest last one, as an instance."""
    found = [Instance._make([*row["coefficients"], n]) for row in rows if (n := row[key]) is not None]
    return list((min if key == "first" else max)(found, key=size)) if found else None


def totals(rows: list[CensusRow], max_n: int | None) -> CensusTotals:
    found: CensusTotals = {
        "triples": len(rows),
        "never_failing": sum(row["first"] is None for row in rows),
        "least_counterexample": _extreme(rows, "first"),
        "last_exception": _extreme(rows, "last"),
        "failure_rate": [],
    }
    failures = sum(row["failures"] or 0 for row in rows)
    if max_n is not None:
        rate = Fraction(failures, len(rows) * (max_n + 1) or 1)
        found |= {"instances": len(rows) * (max_n + 1), "failures": failures}
    else:
        rate = sum((Fraction(*row["density"]) for row in rows), Fraction()) / (len(rows) or 1)
        found |= {"finite": sum(row["finite"] for row in rows), "exceptions_where_finite": failures}
    return found | {"failure_rate": [rate.numerator, rate.denominator]}
