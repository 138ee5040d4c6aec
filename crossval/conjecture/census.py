"""`census`: the union reading over every triple up to a bound, with a sample checked another way."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import chain, combinations
from math import gcd
from random import Random
from typing import Any

import numpy as np

from crossval.conjecture.all_n import all_n
from crossval.conjecture.boundary import Boundary
from crossval.conjecture.classes import Classes
from crossval.execution.asking import Asker
from crossval.execution.pool import Progress, open_pool, silent
from crossval.execution.sandbox import Crashed, Sandboxes
from crossval.external.entrants import built_in
from crossval.judging.examination import examine
from crossval.judging.shrinking import size
from crossval.limits import MAX_CENSUS_COEFFICIENT, MAX_CENSUS_N
from solvers.independent import floor_sum
from solvers.instance import InputError, Instance, Triple, whole_number

__all__ = ["CLASSES", "census"]

CLASSES = (
    "pairwise coprime",
    "one pair shares a factor",
    "two pairs share factors",
    "all pairs share factors",
)
SAMPLE = 200
GROUP = 24
# What the cubic search and CP-SAT get through in a moment.
CHECKED_SOLUTIONS = 5000
CHECKED_BOUNDARY = 150

Row = dict[str, Any]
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


def _survey(c: Triple, max_n: int | None) -> tuple[Row, Any]:
    """The triple's row, and its verdicts for a first stretch of n."""
    sharing = sum(gcd(a, b) > 1 for a, b in combinations(c, 2))
    row: Row = {"coefficients": list(c), "class": CLASSES[sharing]}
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


def _survey_all(group: list[tuple[Triple, bool]], max_n: int | None, seed: int) -> list[tuple[Row, Probe | None]]:
    surveys = ((c, sampled, *_survey(c, max_n)) for c, sampled in group)
    return [(row, _probe(c, fails, seed) if sampled else None) for c, sampled, row, fails in surveys]


def _in_sandbox(sandboxes: Sandboxes, max_n: int | None, seed: int, group: Any) -> list[tuple[Row, Probe | None]]:
    with sandboxes.borrow("", ours=True) as sandbox:
        try:
            return sandbox.call(_survey_all, group, max_n, seed)
        except Crashed as error:
            raise InputError(f"a worker of the census failed: {error}") from None


def _recheck(ask: Asker, probe: Probe) -> tuple[Probe, bool | None]:
    """Whether the literal search misses some of CP-SAT's solutions; None if that cannot be told."""
    results = examine(probe[0], [built_in("cpsat"), built_in("combine-union")], ask).results
    literal = results["combine-union"].verdict
    settled = results["cpsat"].verdict == "agree" and literal in ("agree", "missing")
    return probe, literal == "missing" if settled else None


def _extreme(rows: list[Row], key: str) -> list[int] | None:
    """The least first exception, or the greatest last one, as an instance."""
    found = [Instance._make([*row["coefficients"], row[key]]) for row in rows if row[key] is not None]
    return list((min if key == "first" else max)(found, key=size)) if found else None


def _totals(rows: list[Row], max_n: int | None) -> Row:
    totals: Row = {
        "triples": len(rows),
        "never_failing": sum(row["first"] is None for row in rows),
        "least_counterexample": _extreme(rows, "first"),
        "last_exception": _extreme(rows, "last"),
    }
    failures = sum(row["failures"] or 0 for row in rows)
    if max_n is not None:
        rate = Fraction(failures, len(rows) * (max_n + 1) or 1)
        totals |= {"instances": len(rows) * (max_n + 1), "failures": failures}
    else:
        rate = sum((Fraction(*row["density"]) for row in rows), Fraction()) / (len(rows) or 1)
        totals |= {"finite": sum(row["finite"] for row in rows), "exceptions_where_finite": failures}
    return totals | {"failure_rate": [rate.numerator, rate.denominator]}


def _groups(triples: list[Triple], sampled: set[Triple]) -> Iterator[list[tuple[Triple, bool]]]:
    for first in range(0, len(triples), GROUP):
        yield [(c, c in sampled) for c in triples[first : first + GROUP]]


def census(
    max_coefficient: int,
    max_n: int | None = None,
    *,
    sample: int = SAMPLE,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:
    """The document that `crossval census --json` prints: all p < q < l ≤ `max_coefficient` with gcd 1."""
    top = whole_number("--max-coefficient", max_coefficient, 3)
    if top > MAX_CENSUS_COEFFICIENT:
        raise InputError(f"a census takes coefficients up to {MAX_CENSUS_COEFFICIENT}, not {top}")
    if max_n is not None and (max_n := whole_number("--max-n", max_n, 0)) > MAX_CENSUS_N:
        raise InputError(f"--max-n is at most {MAX_CENSUS_N:,}; leave it out to settle all n")
    triples = [c for c in combinations(range(1, top + 1), 3) if gcd(*c) == 1]
    sampled = set(Random(seed).sample(triples, min(whole_number("--sample", sample, 0), len(triples))))

    ask = Asker.within(timeout=60)
    surveyed: list[tuple[Row, Probe | None]] = []
    checks: list[tuple[Probe, bool | None]] = []
    with open_pool(jobs, scheduler, ask.sandboxes) as pool:
        for batch in pool.map(partial(_in_sandbox, ask.sandboxes, max_n, seed), _groups(triples, sampled)):
            surveyed += chain.from_iterable(batch)
            progress("census", len(surveyed), len(triples))
        for checked in pool.map(partial(_recheck, ask), [probe for _, probe in surveyed if probe], 10):
            checks += checked
            progress("re-checking", len(checks), len(sampled))

    rows = sorted((row for row, _ in surveyed), key=lambda row: row["coefficients"])
    disputed = sorted(list(instance) for (instance, said), seen in checks if seen is not None and seen != said)
    unsettled = sorted(list(instance) for (instance, _), seen in checks if seen is None)
    by_class = {name: [row for row in rows if row["class"] == name] for name in CLASSES}
    return {
        "max_coefficient": top,
        "max_n": max_n,
        "reading": "union",
        **_totals(rows, max_n),
        "classes": {name: _totals(members, max_n) for name, members in by_class.items() if members},
        "rechecked": {
            "seed": seed,
            "verdicts": len(checks) - len(unsettled),
            "failing": sum(seen is True for _, seen in checks),
            "disagreements": disputed,
            "unsettled": unsettled,
        },
        "rows": rows,
        "exit_code": 1 if disputed else 3 if unsettled else 0,
    }
