"""The integer program that PuLP hands to an engine: find the least solution in a fixed order, cut it off, solve again.

This is the only module that touches PuLP. It changes the working folder, so it belongs in a sandbox.
"""

import contextlib
import inspect
import os
import tempfile
import warnings
from collections.abc import Iterator
from functools import cache
from operator import mul
from typing import Any

from solvers.independent import ranking
from solvers.instance import Instance, Solution, unknowns
from solvers.interface import Stopped, Unavailable, import_library

__all__ = ["BUDGET", "engine_names", "library", "solutions", "working_engine"]

BUDGET = 24
"""Solutions: each takes a solve of its own, and most engines a process."""


def library() -> Any:
    return import_library("pulp", "pulp")


def engine_names() -> list[str]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(library().listSolvers())


@cache
def _driver(engine: str) -> Any:
    driver = library().getSolver(engine, msg=False)
    if "gapRel" in inspect.signature(type(driver)).parameters:
        # A nearly least solution would make the next cut lose one, through no fault of the engine.
        driver = library().getSolver(engine, msg=False, gapRel=0)
    driver.tmpDir = os.curdir
    return driver


def _least_from(engine: str, instance: Instance, floor: int) -> tuple[int, Solution] | None:
    """The solution of least rank at or above `floor`, with its rank."""
    pulp, n = library(), instance.n
    weights = ranking.weights(instance)
    problem = pulp.LpProblem("frobenius", pulp.LpMinimize)
    t = [
        problem.add_variable(name, 0, n // a, pulp.LpInteger)
        for name, a in zip(unknowns(instance.k), instance, strict=False)
    ]
    rank = pulp.lpSum(weight * variable for weight, variable in zip(weights, t, strict=True) if weight)
    problem += rank
    problem += pulp.lpSum(map(mul, instance, t)) == n
    problem += rank >= floor
    # PuLP splits a command at spaces, prefers TMP to TMPDIR, and leaves its files behind after an error.
    # So it gets bare file names, in a folder of ours.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # announces PuLP 4
        status = problem.solve(_driver(engine))
    if status == pulp.LpStatusInfeasible:
        return None
    if problem.sol_status != pulp.LpSolutionOptimal:
        raise Stopped(f"the engine ended with status {pulp.LpStatus[status]}")
    found = tuple(round(variable.value() or 0) for variable in t)
    return ranking.rank(instance, found), found


@cache
def _trouble(engine: str) -> str:
    """That a file exists does not show that it runs: PuLP 3's CBC for macOS needs an Intel processor."""
    try:
        _least_from(engine, Instance(1, 1, 1), 0)
    except Unavailable:
        raise
    except Exception as error:  # each engine's driver fails in its own way
        return " ".join(str(error).split())[:120] or type(error).__name__
    return ""


def working_engine(engines: list[str], what: str, remedy: str) -> str:
    """The first of `engines` that starts here."""
    for engine in engines:
        if not _trouble(engine):
            return engine
    raise Unavailable(f"{what} cannot start here ({_trouble(engines[0])}); {remedy}")


def solutions(engine: str, instance: Instance) -> Iterator[Solution]:
    """Every point that the engine reports, rounded to integers, at one solve each and a last that finds nothing."""
    floor = 0
    for _ in range(BUDGET + 1):
        try:
            least = _least_from(engine, instance, floor)
        except (OSError, library().PulpSolverError):
            _trouble.cache_clear()
            working_engine([engine], engine, "it started before, so look at the machine")
            raise
        if least is None:
            return
        yield least[1]
        floor = max(floor, least[0]) + 1
    raise Stopped(f"the budget of {BUDGET + 1} solves ran out")
