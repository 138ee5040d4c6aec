"""Provide `census`, which decides the conjecture for all small coefficients and re-checks a sample of the results."""

from functools import partial
from itertools import combinations
from math import gcd
from random import Random

from crossval.conjecture.census import CLASSES, Group, Probe, Surveyed, survey_all, totals
from crossval.documents import Census, CensusRow, Rechecked
from crossval.execution.pool import Progress, open_pool, silent
from crossval.execution.sandbox import SHARED, Crashed, Raised, Sandboxes
from crossval.execution.solver_runner import SolverRunner
from crossval.judging.examination import examine
from crossval.limits import MAX_CENSUS_COEFFICIENT, MAX_CENSUS_N
from crossval.selection.spec import built_in
from solvers.instance import InputError, whole_number

SAMPLE = 200
GROUP = 24
"""The batch size of the census: how many coefficient triples (p, q, l) are sent to a worker in one task."""
RECHECK_SECONDS = 60


def _survey_in_sandbox(sandboxes: Sandboxes, max_n: int | None, seed: int, group: Group) -> Surveyed:
    with sandboxes.borrow(SHARED, built_in=True) as sandbox:
        try:
            return sandbox.call(survey_all, group, max_n, seed)
        except Raised:  # an exception in the worker is a bug in crossval
            raise
        except Crashed as error:
            raise InputError(f"a worker of the census failed: {error}") from None


def _recheck(runner: SolverRunner, probe: Probe) -> tuple[Probe, bool | None]:
    """Check one result of the census by brute force. Return `probe`, and whether the conjecture fails on its equation.

    CP-SAT lists all the solutions, and a second solver tries every triple s1 − s2 + s3. The conjecture fails if the
    second solver misses a solution. The outcome is None if either solver gives no usable answer, as after a timeout.
    """
    results = examine(probe.instance, [built_in("cpsat"), built_in("combine-union")], runner).results
    literal = results["combine-union"].verdict
    if results["cpsat"].verdict == "agree" and literal in ("agree", "missing"):
        return probe, literal == "missing"
    return probe, None


def _rechecked(rechecks: dict[Probe, bool | None], seed: int) -> Rechecked:
    decided = {probe: fails for probe, fails in rechecks.items() if fails is not None}
    disputed = [probe.instance for probe, fails in decided.items() if fails != probe.fails]
    undecided = [probe.instance for probe in rechecks if probe not in decided]
    return {
        "seed": seed,
        "verdicts": len(decided),
        "failing": sum(decided.values()),
        "disagreements": sorted(map(list, disputed)),
        "unsettled": sorted(map(list, undecided)),
    }


def _exit_code(rechecked: Rechecked) -> int:
    if rechecked["disagreements"]:
        return 1
    if rechecked["unsettled"]:
        return 3
    return 0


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
    """Decide whether the conjecture holds, for all coefficients p < q < l ≤ `max_coefficient` with gcd 1.

    The conjecture says that every solution is s1 − s2 + s3. Here s1, s2 and s3 may be any solutions with a zero
    coordinate, which the manual calls the union reading.

    Parameters
    ----------
    max_coefficient : int
        The largest coefficient, from 3 to 100.
    max_n : int, optional
        Decide only 0 ≤ n ≤ `max_n`. By default every n is decided.
    sample : int
        The number of results that are re-checked with CP-SAT and a search through all triples of boundary solutions.
        At most one result is re-checked for each (p, q, l).
    seed : int
        The random seed that chooses the results to re-check.
    jobs, scheduler, progress
        These have the same meaning as in `run`.

    Returns
    -------
    Census
        A dictionary of totals. `classes` splits them by how many pairs of coefficients share a factor, and `rows` has
        an entry for each triple of coefficients. `exit_code` is 0 if every re-check confirms the census.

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
    marked = [(triple, triple in sampled) for triple in triples]
    groups = (marked[first : first + GROUP] for first in range(0, len(marked), GROUP))
    runner = SolverRunner.within(timeout=RECHECK_SECONDS)
    rows: list[CensusRow] = []
    probes: list[Probe] = []
    rechecks: dict[Probe, bool | None] = {}
    with open_pool(jobs, scheduler, runner.sandboxes) as pool:
        for batch in pool.map(partial(_survey_in_sandbox, runner.sandboxes, max_n, seed), groups):
            for new_rows, new_probes in batch:
                rows += new_rows
                probes += new_probes
            progress("census", len(rows), len(triples))
        for finished in pool.map(partial(_recheck, runner), probes, batch=10):
            rechecks.update(finished)
            progress("re-checking", len(rechecks), len(sampled))

    rows.sort(key=lambda row: row["coefficients"])
    by_class = {name: [row for row in rows if row["class"] == name] for name in CLASSES}
    rechecked = _rechecked(rechecks, seed)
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
