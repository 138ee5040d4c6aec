"""What runs inside a sandbox: load a solver once, then put instances to it.

Only plain values cross the pipe, since a plug-in's own `solvers` module may have taken that name here.
"""

import os
import pickle
import pkgutil
import sys
import time
import traceback
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from crossval.external.command import run_command
from crossval.external.function_result import Unreadable, read_result
from crossval.external.selection import SolverSpec
from solvers import registry
from solvers.instance import Instance
from solvers.interface import Answer, OutOfRange

__all__ = ["answer", "ask_here", "call_function", "describe", "load"]

_LOADED: dict[str, Callable[[Instance, int], Answer]] = {}


def describe(error: BaseException) -> str:
    """The exception, and the line of the solver that raised it."""
    if isinstance(error, Unreadable):
        return str(error)
    text = " ".join("".join(traceback.format_exception_only(error)).split())[:300]
    ours = str(Path(__file__).parent)
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith((ours, "<"))]
    return f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else text


def _make_way_for_solvers(folders: list[str]) -> None:
    """Give the name `solvers` to the user's module, if there is one.

    Our submodules stay loaded unless the user's have their names, so that the plug-in can use crossval.
    """
    theirs = PathFinder.find_spec("solvers", folders)
    if theirs is None or theirs.origin == sys.modules["solvers"].__file__:
        return
    for ours in pkgutil.walk_packages(sys.modules["solvers"].__path__, "solvers."):
        import_module(ours.name)
    inside = list(theirs.submodule_search_locations or ())
    for name in [name for name in sys.modules if name.startswith("solvers.")]:
        if PathFinder.find_spec(name.split(".")[1], inside):
            del sys.modules[name]
    del sys.modules["solvers"]
    if theirs.origin is None:  # without __init__.py their folder would lose to any real package
        sys.modules["solvers"] = ModuleType("solvers")
        sys.modules["solvers"].__path__ = inside


def _from_source(solver: SolverSpec) -> Any:
    """Run the file as a module that can import what lies beside it and in the working folder."""
    path = Path(solver.target)
    folders = [str(path.parent), os.getcwd()]
    _make_way_for_solvers(folders)
    sys.path[:0] = folders
    sys.dont_write_bytecode = True  # cached bytecode would hide an edit made within the same second
    module = ModuleType(path.stem if path.stem not in sys.modules else "crossval_plugin")
    module.__file__ = str(path)
    if (path.parent / "__init__.py").is_file():  # let relative imports work
        sys.path.insert(2, str(path.parent.parent))
        module.__package__ = path.parent.name
    sys.modules[module.__name__] = module
    exec(compile(solver.code, str(path), "exec"), module.__dict__)
    if not hasattr(module, solver.name):
        raise Unreadable(f"{path.name} has no function {solver.name}")
    return getattr(module, solver.name)


def call_function(function: Callable[..., Any], instance: Instance, most: int) -> Answer:
    try:
        return read_result(function(*instance), len(instance) - 1, most)
    except OutOfRange as reason:
        return Answer("skipped", message=str(reason)[:300] or "outside the solver's range")


def _load(solver: SolverSpec) -> str:
    if solver.kind == "built-in":
        method = registry.load(solver.name)
        if method.module:
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
            import_module(method.module)
        _LOADED[solver.name] = method.answer
        return method.promise
    if solver.kind == "command":
        _LOADED[solver.name] = lambda instance, most: run_command(solver.target, instance, most, solver.ignore)
        return solver.promise
    if solver.kind == "plugin":
        function = _from_source(solver)
    elif solver.kind == "function":
        function = pickle.loads(solver.code)
    else:
        function = pkgutil.resolve_name(solver.target.partition("[")[0].strip())
    if not callable(function):
        raise Unreadable(f"{solver.name} is not a function")
    _LOADED[solver.name] = lambda instance, most: call_function(function, instance, most)
    return "sound" if getattr(function, "promise", None) == "sound" else solver.promise


def load(solver: SolverSpec) -> tuple[bool, str]:
    """(True, the solver's promise), or (False, why it cannot be loaded)."""
    try:
        return True, _load(solver)
    except BaseException as error:
        return False, describe(error)


def ask_here(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
    """The answer, and the seconds that it took."""
    if solver.name not in _LOADED:
        _load(solver)
    return _timed(solver.name, instance, most)


def _timed(name: str, instance: Instance, most: int) -> tuple[Answer, float]:
    started = time.perf_counter()
    try:
        given = _LOADED[name](instance, most)
    except BaseException as error:  # SystemExit too
        given = Answer("error", message=describe(error))
    return given, time.perf_counter() - started


def answer(name: str, values: tuple[int, ...], most: int) -> tuple[tuple[Any, ...], float]:
    """The same in plain values, for the pipe."""
    given, seconds = _timed(name, Instance(*values), most)
    return (given.status, given.count, given.solutions, given.message), seconds
