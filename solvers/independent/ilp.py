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
from typing import Any

from solvers import memory
from solvers.independent import ranking
from solvers.instance import Instance, Solution, unknowns
from solvers.interface import Stopped, Unavailable, import_library, require

BUDGET = 24
"""The most solutions that an engine is asked for: each takes a solve of its own, and most engines a process."""
EXACT_IN_DOUBLES = 2**53
"""A double holds every integer up to this one."""


def library() -> Any:
    """PuLP, if it is a release that this module can drive."""
    pulp = import_library("pulp", "pulp")
    if not pulp.__version__.startswith("3."):
        raise Unavailable(f"crossval cannot drive PuLP {pulp.__version__}; pip install --upgrade 'pulp<4'")
    return pulp


def engine_names() -> list[str]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(dict.fromkeys(library().listSolvers()))


@cache
def _driver(engine: str) -> Any:
    """PuLP's object that talks to the engine."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # announces PuLP 4
        driver = library().getSolver(engine, msg=False)
        if "gapRel" in inspect.signature(type(driver)).parameters:
            # A nearly least solution would make the next cut lose one, through no fault of the engine.
            driver = library().getSolver(engine, msg=False, gapRel=0)
    driver.tmpDir = os.curdir
    return driver


def program_of(engine: str) -> str:
    """The program that PuLP starts, for an engine that it drives through files."""
    return str(_driver(engine).path)


def _model(instance: Instance, floor: int) -> tuple[Any, list[Any]]:
    """PuLP's problem for the solution of least rank at or above `floor`, and its variables."""
    pulp = library()
    problem = pulp.LpProblem("frobenius", pulp.LpMinimize)
    variables = [
        problem.add_variable(name, 0, most, pulp.LpInteger)
        for name, most in zip(unknowns(instance.k), ranking.bounds(instance), strict=True)
    ]

    def weighted_sum(factors: list[int]) -> Any:
        return pulp.lpSum(factor * variable for factor, variable in zip(factors, variables, strict=True) if factor)

    rank = weighted_sum(ranking.weights(instance))
    problem.setObjective(rank)
    problem.addConstraint(weighted_sum(list(instance.coefficients)) == instance.n)
    problem.addConstraint(rank >= floor)
    return problem, variables


def _least(engine: str, problem: Any, variables: list[Any]) -> Solution | None:
    """The point that the engine gives. None if it finds none."""
    pulp = library()
    # PuLP splits a command at spaces, prefers TMP to TMPDIR, and leaves its files behind after an error.
    # So it gets bare file names, in a folder of ours.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        status = problem.solve(_driver(engine))
    if status == pulp.LpStatusInfeasible:
        return None
    if status != pulp.LpStatusOptimal:
        raise Stopped(f"the engine ended with status {pulp.LpStatus[status]}")
    # PuLP also says "optimal" of a search that was cut short, and tells the two apart only in `sol_status`.
    # The drivers of CyLP and COPT leave that unset.
    if problem.sol_status == pulp.LpSolutionIntegerFeasible:
        raise Stopped("the engine stopped before it had shown its point to be the least")
    return tuple(round(variable.value() or 0) for variable in variables)


@cache
def _trouble(engine: str) -> str:
    """Why the engine fails on a trivial equation; empty if it does not.

    That a file exists does not show that it runs: PuLP 3's CBC for macOS needs an Intel processor.
    """
    trivial = _model(Instance(1, 1, 1), 0)
    try:
        _least(engine, *trivial)
    except Exception as error:  # each engine's driver fails in its own way
        memory.raise_if_the_cause(error)
        return " ".join(str(error).split())[:120] or type(error).__name__
    return ""


def working_engine(engines: list[str], title: str, remedy: str) -> str:
    """The first of `engines` that starts here."""
    for engine in engines:
        if not _trouble(engine):
            return engine
    raise Unavailable(f"{title} cannot start here ({_trouble(engines[0])}); {remedy}")


def solutions(engine: str, instance: Instance) -> Iterator[Solution]:
    """Every point that the engine reports, rounded to integers, at one solve each and a last that finds nothing."""
    require(
        max(instance) <= EXACT_IN_DOUBLES,
        "a limit of our model: it is solved in doubles, which do not hold every integer past 2^53",
    )
    require(
        ranking.highest_rank(instance) < EXACT_IN_DOUBLES,
        "a limit of our model: the ranks by which it orders the solutions pass 2^53, which doubles cannot tell apart",
    )
    floor = 0
    for _ in range(BUDGET + 1):
        try:
            point = _least(engine, *_model(instance, floor))
        except (OSError, library().PulpSolverError):
            # If it now fails on a trivial equation too, the machine is at fault, and this raises `Unavailable`.
            _trouble.cache_clear()
            working_engine([engine], engine, "it started before, so look at the machine")
            raise
        if point is None:
            return
        yield point
        floor = max(floor, ranking.rank(instance, point)) + 1
    raise Stopped(f"the budget of {BUDGET + 1} solves ran out")
