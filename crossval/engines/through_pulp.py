"""`pulp:NAME`: the model that `cbc` uses, on any engine that PuLP can drive, with no range to shield it."""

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
"""The engines that pip installs."""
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
    """Whether the solver of this name is an engine that PuLP drives."""
    return name.startswith(ENGINE) or name == _BUILT_IN


def engine_of(solver: SolverSpec) -> str:
    """PuLP's name for its engine. The built-in `cbc` keeps its own, since it chooses between two when it is loaded."""
    return solver.name.removeprefix(ENGINE)


def program_of(engine: str) -> EngineProgram | None:
    """What is known of running it alone, if anything."""
    return PROGRAMS.get("PULP_CBC_CMD" if engine == _BUILT_IN else engine)


def version_of(engine: str) -> str:
    """PuLP's version and the engine's own, as in "pulp 3.3.2, CBC 2.10.3". It starts the engine."""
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
    """The engine's own name, with its version if the solver has been loaded."""
    _pulp, _comma, own = solver.version.partition(", ")
    program = program_of(engine_of(solver))
    return own or (program.title if program else engine_of(solver))


def alone(solver: SolverSpec, suffix: str, experiment: Experiment = AS_IT_IS) -> SolverSpec:
    """The engine of `solver` by itself, on the exports with this suffix, as a solver that can be asked."""
    call = f"{suffix} {experiment.name}"
    return replace(solver, name=f"{solver.name} alone {call}", kind="engine", target=engine_of(solver), call=call)


def _engine_run(engine: str, call: str) -> EngineRun:
    """The run that `alone` wrote into a solver's `call`."""
    program = PROGRAMS[cbc.engine() if engine == _BUILT_IN else engine]
    suffix, _space, name = call.partition(" ")
    experiments = {each.name: each for each in (AS_IT_IS, *program.cures, *program.imitations)}
    return EngineRun(program, suffix, experiments[name])


def _solutions(engine: str, instance: Instance) -> Iterator[Solution]:
    """Skips what the engine says that it does not take, and any instance whose ranks would not reach it intact."""
    program = PROGRAMS.get(engine)
    if program and program.refuses_from:
        limit = f"{program.title} takes no factor of {program.refuses_from:,} or more"
        require(max(instance.coefficients) < program.refuses_from, limit)
        require(
            max(ranking.weights(instance)) < program.refuses_from,
            f"a limit of our model: {limit}, and the weights by which we order the solutions reach that",
        )
    if program and (digits := program.digits_through_pulp):
        require(
            ranking.highest_rank(instance) < 10**digits,
            f"a limit of our model: the ranks by which it orders the solutions have more than the {digits} digits "
            "that PuLP's file keeps",
        )
    return ilp.solutions(engine, instance)


def engine_solver(engine: str, call: str = "") -> tuple[Solver, str]:
    """The solver and its version, or an `InputError` that says how to get the engine. `call` is set by `alone`."""
    if call:
        return Solver(engine, "repeated solves of the export", "exact", "any", _engine_run(engine, call).solutions), ""
    try:
        names = ilp.engine_names()
        if engine not in names:
            raise InputError(f"PuLP has no engine {engine!r}; choose from {', '.join(names)}")
        ilp.working_engine([engine], engine, _REMEDIES.get(engine, "install it as its makers and PuLP's manual say"))
    except Unavailable as reason:
        raise InputError(str(reason)) from None
    return Solver(engine, "PuLP, repeated solves", "exact", "any", partial(_solutions, engine)), version_of(engine)
