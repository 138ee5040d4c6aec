"""`census`: survey every triple up to a bound, and check a sample of the verdicts another way."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, combinations
from math import gcd
from random import Random
from typing import NamedTuple

from crossval.conjecture.census import CLASSES, Probe, Surveyed, survey_all, totals
from crossval.documents import Census, Rechecked
from crossval.execution.pool import Progress, open_pool, silent
from crossval.execution.sandbox import SHARED, Crashed, Sandboxes
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import examine
from crossval.limits import MAX_CENSUS_COEFFICIENT, MAX_CENSUS_N
from crossval.selection.spec import built_in
from solvers.instance import InputError, Triple, whole_number

SAMPLE = 200
GROUP = 24
"""The triples in one task."""
RECHECK_SECONDS = 60


class _Group(NamedTuple):
    """The triples of coefficients that one task surveys."""

    triples: list[Triple]
    sampled: set[Triple]


class _Recheck(NamedTuple):
    probe: Probe
    fails: bool | None
    """Whether the literal search misses some of CP-SAT's solutions; None if that cannot be told."""


def _groups(triples: list[Triple], sampled: set[Triple]) -> Iterator[_Group]:
    for first in range(0, len(triples), GROUP):
        members = triples[first : first + GROUP]
        yield _Group(members, sampled.intersection(members))


def _survey_in_sandbox(sandboxes: Sandboxes, max_n: int | None, seed: int, group: _Group) -> list[Surveyed]:
    with sandboxes.borrow(SHARED, ours=True) as sandbox:
        try:
            return sandbox.call(survey_all, group.triples, group.sampled, max_n, seed)
        except Crashed as error:
            raise InputError(f"a worker of the census failed: {error}") from None


def _recheck(runner: SolverRunner, probe: Probe) -> _Recheck:
    """Decide the probe's instance again, by holding the literal search against CP-SAT."""
    results = examine(probe.instance, [built_in("cpsat"), built_in("combine-union")], runner).results
    literal = results["combine-union"].verdict
    if results["cpsat"].verdict == "agree" and literal in ("agree", "missing"):
        return _Recheck(probe, fails=literal == "missing")
    return _Recheck(probe, fails=None)


def _rechecked(rechecks: list[_Recheck], seed: int) -> Rechecked:
    decided = [recheck for recheck in rechecks if recheck.fails is not None]
    disputed = [recheck.probe.instance for recheck in decided if recheck.fails != recheck.probe.fails]
    unsettled = [recheck.probe.instance for recheck in rechecks if recheck.fails is None]
    return {
        "seed": seed,
        "verdicts": len(decided),
        "failing": len([recheck for recheck in decided if recheck.fails]),
        "disagreements": sorted(map(list, disputed)),
        "unsettled": sorted(map(list, unsettled)),
    }


def _exit_code(rechecked: Rechecked) -> int:
    if rechecked["disagreements"]:
        return 1
    if rechecked["unsettled"]:
        return 3
    return 0


def _document(max_coefficient: int, max_n: int | None, surveyed: list[Surveyed], rechecked: Rechecked) -> Census:
    rows = sorted((survey.row for survey in surveyed), key=lambda row: row["coefficients"])
    by_class = {name: [row for row in rows if row["class"] == name] for name in CLASSES}
    return {
        "max_coefficient": max_coefficient,
        "max_n": max_n,
        "reading": "union",
        **totals(rows, max_n),
        "classes": {name: totals(members, max_n) for name, members in by_class.items() if members},
        "rechecked": rechecked,
        "rows": rows,
        "exit_code": _exit_code(rechecked),
    }


def census(
    max_coefficient: int,
    max_n: int | None = None,
    *,
    sample: int = SAMPLE,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Census:
    """Decide the conjecture, in the union reading, for all p < q < l ≤ `max_coefficient` with gcd 1.

    Parameters
    ----------
    max_coefficient : int
        From 3 to 100.
    max_n : int, optional
        Take only 0 ≤ n ≤ `max_n`, in place of every n.
    sample : int
        How many verdicts CP-SAT and the literal search check again.
    seed : int
        Chooses that sample.
    jobs : int, optional
        The number of processes; by default one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then do the work.
    progress : callable, optional
        Called with the stage, the work done and all the work.

    Returns
    -------
    Census
        The totals, with `classes` by shared factors and `rows` for each triple. `exit_code` is 0 if the sample agrees.

    Examples
    --------
    >>> import crossval
    >>> found = crossval.census(5, sample=0, jobs=1)
    >>> found["triples"], found["least_counterexample"]
    (10, [2, 3, 4, 9])
    """
    max_coefficient = whole_number("--max-coefficient", max_coefficient, 3)
    if max_coefficient > MAX_CENSUS_COEFFICIENT:
        raise InputError(f"a census takes coefficients up to {MAX_CENSUS_COEFFICIENT}, not {max_coefficient}")
    if max_n is not None:
        max_n = whole_number("--max-n", max_n, 0)
        if max_n > MAX_CENSUS_N:
            raise InputError(f"--max-n is at most {MAX_CENSUS_N:,}; leave it out to decide all n")
    sample = whole_number("--sample", sample, 0)

    triples = [triple for triple in combinations(range(1, max_coefficient + 1), 3) if gcd(*triple) == 1]
    sampled = set(Random(seed).sample(triples, min(sample, len(triples))))
    runner = SolverRunner.within(timeout=RECHECK_SECONDS)
    surveyed: list[Surveyed] = []
    rechecks: list[_Recheck] = []
    with open_pool(jobs, scheduler, runner.sandboxes) as pool:
        for groups in pool.map(partial(_survey_in_sandbox, runner.sandboxes, max_n, seed), _groups(triples, sampled)):
            surveyed += chain.from_iterable(groups)
            progress("census", len(surveyed), len(triples))
        probes = [survey.probe for survey in surveyed if survey.probe]
        for finished in pool.map(partial(_recheck, runner), probes, batch=10):
            rechecks += finished
            progress("re-checking", len(rechecks), len(sampled))
    return _document(max_coefficient, max_n, surveyed, _rechecked(rechecks, seed))
