"""The solvers named `pulp:NAME`, which list solutions with any integer programming engine that PuLP supports.

They use the same model as the built-in solver `cbc`. Unlike `cbc`, they are not restricted to a range of instances on
which the engine is known to be reliable.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from crossval.engines.alone.exported_solves import PROGRAMS, EngineRun
from crossval.engines.alone.interface import AS_IT_IS, EngineProgram, Experiment
from crossval.selection.catalogue import distribution_version
from crossval.selection.spec import ENGINE, SolverSpec
from solvers.independent import cbc, ilp, ranking
from solvers.instance import InputError, Instance, Solution
from solvers.interface import Solver, Unavailable, require

_PACKAGES = {
    "HiGHS": "highspy",
    "SCIP_PY": "pyscipopt",
    "GUROBI": "gurobipy",
    "CPLEX_PY": "cplex",
    "XPRESS_PY": "xpress",
    "MOSEK": "mosek",
    "COPT": "coptpy",
    "CyLP": "cylp",
}
"""Maps PuLP's name for an engine to the Python package that provides it, for the engines that pip can install."""
_REMEDIES = {
    **{engine: f"pip install {package}" for engine, package in _PACKAGES.items()},
    "HiGHS": "pip install highspy, or crossval's extra [highs]",
    "HiGHS_CMD": "put the program `highs` on the PATH, or pip install highspy and use pulp:HiGHS",
    "GLPK_CMD": "apt install glpk-utils, or brew install glpk",
    "PULP_CBC_CMD": f"{cbc.REMEDY}, and use pulp:COIN_CMD",
    "COIN_CMD": cbc.REMEDY,
}
_BUILT_IN = cbc.SOLVER.name


def through_pulp(name: str) -> bool:
    """Return whether the solver called `name` runs an engine through PuLP, as `pulp:NAME` and `cbc` do."""
    return name.startswith(ENGINE) or name == _BUILT_IN


def engine_of(solver: SolverSpec) -> str:
    """Return PuLP's name for the engine that `solver` uses, such as "HiGHS" for the solver `pulp:HiGHS`.

    For the built-in solver `cbc` the result is "cbc", which is not a PuLP name. That solver chooses between
    PULP_CBC_CMD and COIN_CMD only when it is loaded.
    """
    return solver.name.removeprefix(ENGINE)


def program_of(engine: str) -> EngineProgram | None:
    """Return the object that runs `engine` without PuLP, or None if crossval can run that engine only through PuLP."""
    return PROGRAMS.get("PULP_CBC_CMD" if engine == _BUILT_IN else engine)


def version_of(engine: str) -> str:
    """Return the versions of PuLP and of `engine`, as in "pulp 3.3.2, CBC 2.10.3". This may start the engine."""
    if engine == _BUILT_IN:
        engine = cbc.engine()
    if program := PROGRAMS.get(engine):
        own = f"{program.title} {program.release()}"
    elif package := _PACKAGES.get(engine):
        own = f"{package} {distribution_version(package)}"
    else:
        own = f"{engine} of unknown version"
    return f"pulp {distribution_version('pulp')}, {own}"


def engine_title(solver: SolverSpec) -> str:
    """Return the display name of the engine that `solver` uses, such as "CBC 2.10.3".

    If `solver.version` has not been filled in yet, the name has no version number, as in "CBC".
    """
    _pulp, _comma, own = solver.version.partition(", ")
    program = program_of(engine_of(solver))
    return own or (program.title if program else engine_of(solver))


def alone(solver: SolverSpec, suffix: str, experiment: Experiment = AS_IT_IS) -> SolverSpec:
    """Return a copy of the specification `solver` that runs the same engine directly, without PuLP.

    With the copy, crossval itself writes the engine's input files, in the format that has the extension `suffix`.
    `experiment` is an optional change to how the engine is run, such as a tighter tolerance.
    """
    call = f"{suffix} {experiment.name}"
    return replace(solver, name=f"{solver.name} alone {call}", kind="engine", target=engine_of(solver), call=call)


def _engine_run(engine: str, call: str) -> EngineRun:
    """Return an `EngineRun` that runs `engine` without PuLP, with the file format and the change that `call` names.

    For example, the `call` ".mps preprocess off" gives the engine MPS files and turns its preprocessing off. The text
    after the first space is the name of an `Experiment`. The function `alone` builds these strings.
    """
    program = PROGRAMS[cbc.engine() if engine == _BUILT_IN else engine]
    suffix, _space, name = call.partition(" ")
    experiments = {each.name: each for each in (AS_IT_IS, *program.cures, *program.imitations)}
    return EngineRun(program, suffix, experiments[name])


def _solutions(engine: str, instance: Instance) -> Iterator[Solution]:
    """Return an iterator over the solutions that `engine` finds for `instance` through PuLP.

    Raise `OutOfRange` if the model's numbers are too large for the engine to accept, or for PuLP to write exactly. The
    instance is then skipped, so that the engine is not blamed.
    """
    # The model's objective is a weighted sum of the variables. Its weights and its value can be far larger than n.
    program = PROGRAMS.get(engine)
    if program and program.refuses_from:
        limit = f"{program.title} takes no factor of {program.refuses_from:,} or more"
        require(max(instance.coefficients) < program.refuses_from, limit)
        require(
            max(ranking.weights(instance)) < program.refuses_from,
            f"a limit of crossval's model: {limit}, and a weight that orders the solutions is that large",
        )
    if program and (digits := program.digits_through_pulp):
        require(
            ranking.highest_rank(instance) < 10**digits,
            f"a limit of crossval's model: the ranks that order the solutions have more than the {digits} digits "
            "that PuLP writes to the engine's input file",
        )
    return ilp.solutions(engine, instance)


def engine_solver(engine: str, call: str = "") -> tuple[Solver, str]:
    """Return a `Solver` for the engine that PuLP calls `engine`, and a version text like "pulp 3.3.2, CBC 2.10.3".

    Raise `InputError` if PuLP has no such engine, or if the engine cannot start.

    To run the engine without PuLP, pass `call`. For example, ".mps preprocess off" gives the engine MPS files and turns
    its preprocessing off. The version text is then empty.
    """
    if call:
        return Solver(engine, "repeated solves of the export", "exact", "any", _engine_run(engine, call).solutions), ""
    try:
        names = ilp.engine_names()
        if engine not in names:
            raise InputError(f"PuLP has no engine {engine!r}; choose from {', '.join(names)}")
        ilp.working_engine([engine], engine, _REMEDIES.get(engine, "install it as its own manual and PuLP's describe"))
    except Unavailable as reason:
        raise InputError(str(reason)) from None
    return Solver(engine, "PuLP, repeated solves", "exact", "any", partial(_solutions, engine)), version_of(engine)
