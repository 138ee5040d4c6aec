"""Call GLPK's C library through ctypes to change the integrality tolerance, for which `glpsol` has no option."""

import ctypes
from ctypes import c_char_p, c_double, c_int, c_void_p
from ctypes.util import find_library
from functools import cache
from pathlib import Path

from crossval.engines.alone.interface import EXPERIMENT_SECONDS, Values
from solvers.interface import Stopped

# These constants have the values that glpk.h defines.
_FREE_MPS = 2
_NO_FEASIBLE_POINT = 4
_OPTIMAL = 5
_RELAXATION_INFEASIBLE = 10


class _Parameters(ctypes.Structure):
    """GLPK's C struct `glp_iocp`, which contains the parameters of its integer optimiser.

    The fields are declared only up to `presolve`, the last one that this module sets. `rest` is padding that leaves
    room for the struct's remaining fields.
    """

    _fields_ = (
        ("msg_lev", c_int),
        ("br_tech", c_int),
        ("bt_tech", c_int),
        ("tol_int", c_double),
        ("tol_obj", c_double),
        ("tm_lim", c_int),
        ("out_frq", c_int),
        ("out_dly", c_int),
        ("cb_func", c_void_p),
        ("cb_info", c_void_p),
        ("cb_size", c_int),
        ("pp_tech", c_int),
        ("mip_gap", c_double),
        ("cuts", c_int * 4),
        ("presolve", c_int),
        ("rest", c_double * 128),
    )


@cache
def _library() -> ctypes.CDLL:
    name = find_library("glpk")
    if name is None:
        raise Stopped("GLPK's library was not found")
    glpk = ctypes.CDLL(name)
    glpk.glp_create_prob.restype = c_void_p
    glpk.glp_get_col_name.restype = c_char_p
    glpk.glp_mip_col_val.restype = c_double
    glpk.glp_term_out(0)
    return glpk


def _answer(glpk: ctypes.CDLL, problem: c_void_p, tolerance: float | None) -> Values | None:
    parameters = _Parameters()
    glpk.glp_init_iocp(ctypes.byref(parameters))
    parameters.presolve = 1  # glpsol turns the presolver on by default
    parameters.tm_lim = round(1000 * EXPERIMENT_SECONDS)
    if tolerance is not None:
        parameters.tol_int = tolerance
    failure = glpk.glp_intopt(problem, ctypes.byref(parameters))
    status = glpk.glp_mip_status(problem)
    if failure == _RELAXATION_INFEASIBLE or (not failure and status == _NO_FEASIBLE_POINT):
        return None
    if failure or status != _OPTIMAL:
        raise Stopped("it did not finish")
    columns = range(1, glpk.glp_get_num_cols(problem) + 1)
    return {
        glpk.glp_get_col_name(problem, column).decode(): glpk.glp_mip_col_val(problem, column) for column in columns
    }


def solve_with_library(file: Path, tolerance: float | None) -> Values | None:
    """Solve the model in `file` with GLPK's library, using the settings of `glpsol`, and return the variables' values.

    Return None if GLPK reports that the model is infeasible. `tolerance` is the largest distance from an integer at
    which a value still counts as an integer; None keeps GLPK's default.
    """
    glpk = _library()
    problem = c_void_p(glpk.glp_create_prob())
    try:
        if file.suffix == ".lp":
            failure = glpk.glp_read_lp(problem, None, bytes(file))
        else:
            failure = glpk.glp_read_mps(problem, _FREE_MPS, None, bytes(file))
        if failure:
            raise Stopped("it could not read the file")
        return _answer(glpk, problem, tolerance)
    finally:
        glpk.glp_delete_prob(problem)
