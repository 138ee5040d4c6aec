"""List the solutions with an integer programming engine through PuLP, by solving one integer program per solution.

The solutions are ordered by their rank (see `ranking`). Each integer program finds the solution of least rank, and the
next program excludes that solution by requiring a higher rank.

This is the only module that uses PuLP. It changes the working directory while it solves, so it should run only in a
sandbox.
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
"""The maximum number of solutions that an instance may have for an engine to be asked to list them.

The limit is low because each solution takes a separate solve, and most engines start a subprocess for each solve.
"""
EXACT_IN_DOUBLES = 2**53
"""The bound up to which a double-precision float represents every integer exactly."""


def library() -> Any:
    """Import and return the module `pulp`. Raise `Unavailable` if it cannot be imported or is not PuLP 3."""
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
    """Return the PuLP solver object for the engine that PuLP calls `engine`, with its log output turned off."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # PuLP 3 warns about the changes in PuLP 4
        driver = library().getSolver(engine, msg=False)
        if "gapRel" in inspect.signature(type(driver)).parameters:
            # With an optimality gap, the engine could rightly return a solution whose rank is not the least. The next
            # solve would then exclude solutions that were never listed.
            driver = library().getSolver(engine, msg=False, gapRel=0)
    driver.tmpDir = os.curdir
    return driver


def program_of(engine: str) -> str:
    """Return the path of the executable that PuLP starts for `engine`, which must be a command-line engine."""
    return str(_driver(engine).path)


def _model(instance: Instance, floor: int) -> tuple[Any, list[Any]]:
    """Return a PuLP problem and its variables. The problem's optimum is the solution of least rank ≥ `floor`.

    A solution's rank is a weighted sum of its coordinates, and is different for each solution (see `ranking`).
    """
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
    """Solve `problem` with `engine`, and return the values of `variables` rounded to integers.

    Return None if the engine reports that the problem is infeasible. Raise `Stopped` if the engine ends without proving
    that its point is optimal.
    """
    pulp = library()
    # PuLP splits a command at spaces, prefers TMP to TMPDIR, and leaves its files behind after an error.
    # PuLP is therefore run inside a temporary directory, where it needs only bare file names.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        status = problem.solve(_driver(engine))
    if status == pulp.LpStatusInfeasible:
        return None
    if status != pulp.LpStatusOptimal:
        raise Stopped(f"the engine ended with status {pulp.LpStatus[status]}")
    # PuLP also reports the status "optimal" for a search that was cut short. Only `sol_status` shows the difference.
    # The drivers of CyLP and COPT leave `sol_status` unset, so the test is for the bad value and not the good one.
    if problem.sol_status == pulp.LpSolutionIntegerFeasible:
        raise Stopped("the engine stopped before it had proved that its point is optimal")
    return tuple(round(variable.value() or 0) for variable in variables)


@cache
def _startup_error(engine: str) -> str:
    """Run `engine` on a trivial equation, and return the text of the error, or "" if there is no error.

    It is not enough to check that the engine's executable exists. For example, the CBC that PuLP 3 bundles for macOS
    runs only on Intel processors.
    """
    trivial = _model(Instance(1, 1, 1), 0)
    try:
        _least(engine, *trivial)
    except Exception as error:  # each engine's driver fails in its own way
        memory.raise_if_the_cause(error)
        return " ".join(str(error).split())[:120] or type(error).__name__
    return ""


def working_engine(engines: list[str], title: str, remedy: str) -> str:
    """Return the first name in `engines` whose engine runs on this machine.

    If no engine runs, raise `Unavailable`. Its message calls the engine `title`, and ends with the advice `remedy`.
    """
    for engine in engines:
        if not _startup_error(engine):
            return engine
    raise Unavailable(f"{title} cannot start here ({_startup_error(engines[0])}); {remedy}")


def solutions(engine: str, instance: Instance) -> Iterator[Solution]:
    """Yield every point that `engine` reports as a solution of `instance`, rounded to integers.

    Each point takes one solve, and a last solve shows that no point is left. Raise `OutOfRange` if the model's numbers
    are too large for doubles. Raise `Stopped` if a solve ends early, or if the engine reports more than `BUDGET`
    points.
    """
    require(
        max(instance) <= EXACT_IN_DOUBLES,
        "a limit of crossval's model: it is solved in doubles, which cannot represent every integer above 2^53",
    )
    require(
        ranking.highest_rank(instance) < EXACT_IN_DOUBLES,
        "a limit of crossval's model: the ranks that order the solutions reach 2^53, and doubles would round them",
    )
    floor = 0
    for _ in range(BUDGET + 1):
        try:
            point = _least(engine, *_model(instance, floor))
        except (OSError, library().PulpSolverError):
            # If the engine now fails on a trivial equation too, the machine is at fault, and `working_engine` raises
            # `Unavailable`.
            _startup_error.cache_clear()
            working_engine([engine], engine, "it ran earlier, so check what has changed on this machine")
            raise
        if point is None:
            return
        yield point
        floor = max(floor, ranking.rank(instance, point)) + 1
    raise Stopped(f"the engine was still reporting points after the limit of {BUDGET + 1} solves")
