"""`pulp:NAME`: the model that `cbc` uses, on any engine that PuLP can drive, with no range to shield it."""

import subprocess
from functools import partial

from crossval.external.catalogue import distribution_version
from solvers.independent import cbc, ilp
from solvers.instance import InputError
from solvers.interface import Solver, Unavailable

__all__ = ["engine_solver"]

_REMEDIES = {
    "HiGHS": "pip install highspy, or crossval's extra [highs]",
    "HiGHS_CMD": "put the program `highs` on the PATH, or pip install highspy and use pulp:HiGHS",
    "GLPK_CMD": "apt install glpk-utils, or brew install glpk",
    "PULP_CBC_CMD": f"{cbc.REMEDY}, and use pulp:COIN_CMD",
    "COIN_CMD": cbc.REMEDY,
    "SCIP_PY": "pip install pyscipopt",
    "GUROBI": "pip install gurobipy",
    "CPLEX_PY": "pip install cplex",
    "XPRESS_PY": "pip install xpress",
    "MOSEK": "pip install mosek",
    "COPT": "pip install coptpy",
    "CYLP": "pip install cylp",
}


def _version(engine: str) -> str:
    versions = [f"pulp {distribution_version('pulp')}"]
    if (remedy := _REMEDIES.get(engine, "")).startswith("pip install"):
        package = remedy.split()[2].rstrip(",")
        versions.append(f"{package} {distribution_version(package)}")
    elif engine == "GLPK_CMD":
        versions.append(
            subprocess.run(["glpsol", "--version"], capture_output=True, text=True).stdout.partition("\n")[0]
        )
    return ", ".join(versions)


def engine_solver(engine: str) -> tuple[Solver, str]:
    """The solver and its version, or an `InputError` that says how to get the engine."""
    try:
        if engine not in (names := ilp.engine_names()):
            raise InputError(f"PuLP has no engine {engine!r}; choose from {', '.join(names)}")
        ilp.working_engine([engine], engine, _REMEDIES.get(engine, "install it as its makers and PuLP's manual say"))
    except Unavailable as reason:
        raise InputError(str(reason)) from None
    return Solver(engine, "PuLP, repeated solves", "exact", "any", partial(ilp.solutions, engine)), _version(engine)
