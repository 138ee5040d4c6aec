"""What runs inside a sandbox: load a solver once, then put instances to it.

Only plain values cross the pipe, since a plug-in's own `solvers` module may have taken that name here.
"""

import errno
import os
import pickle
import pkgutil
import resource
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from crossval.adapters.command import KeptAlive, Reading, run_once
from crossval.adapters.exits import Crash, is_out_of_memory
from crossval.adapters.plugin_file import run_file
from crossval.answers import statements
from crossval.answers.function_result import read_result
from crossval.answers.statements import Unreadable
from crossval.engines.through_pulp import engine_solver
from crossval.limits import TIMEOUT
from crossval.selection import calls
from crossval.selection.spec import SolverSpec
from solvers import registry
from solvers.instance import InputError, Instance
from solvers.interface import Answer, OutOfRange

Answering = Callable[[SolverSpec, Instance, int], Answer | Reading]

_LOADED: dict[str, tuple[SolverSpec, Answering]] = {}
"""The solvers that this process has loaded, by name."""
_UNREAD: list[Reading] = []
"""A program's output, from the call of `answer` until that of `read`."""
_MACHINE_FAULTS = (errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE)
_OF_A_PROGRAM = (Unreadable, Crash, OutOfRange, MemoryError, OSError, UnicodeError)
"""What a program can cause in the code that runs and reads it. Any other exception there is ours, and no verdict."""
_OURS = str(Path(__file__).parents[1]) + os.sep


def foreign_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """The frames of the traceback that are in a file, and not in one of crossval's."""
    frames = traceback.extract_tb(error.__traceback__)
    return [frame for frame in frames if not frame.filename.startswith((_OURS, "<"))]


def _is_the_machines_fault(error: OSError) -> bool:
    """Whether crossval could not start a program for want of processes, memory or files."""
    return error.errno in _MACHINE_FAULTS and all(
        frame.filename == subprocess.__file__ for frame in foreign_frames(error)
    )


def _is_the_readers_fault(error: BaseException) -> bool:
    """Whether it arose in `Statements`. That class is given only plain values, so no solver can make it fail."""
    return any(frame.filename == statements.__file__ for frame in traceback.extract_tb(error.__traceback__))


def _innermost_place(error: BaseException) -> str:
    frames = foreign_frames(error)
    return f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""


def describe(error: BaseException) -> str:
    """The exception, and the line of the solver that raised it."""
    if isinstance(error, InputError) and not foreign_frames(error):
        return str(error)
    return " ".join("".join(traceback.format_exception_only(error)).split())[:300] + _innermost_place(error)


def failure(error: BaseException) -> Answer:
    """The answer of a solver that raised this."""
    if isinstance(error, Unreadable | Crash):
        return error.answer
    if isinstance(error, OutOfRange):
        return Answer("skipped", message=str(error)[:300] or "outside the solver's range")
    message = describe(error)
    if isinstance(error, OSError) and _is_the_machines_fault(error):
        return Answer("skipped", message=f"the machine could not start it: {error.strerror}")
    if isinstance(error, MemoryError) or (
        isinstance(error, OverflowError | ValueError) and is_out_of_memory(str(error))
    ):
        return Answer("out-of-memory", message=message)
    if isinstance(error, RecursionError):  # it strikes at any line of the recursion
        return Answer("error", message=message, cause="out-of-stack", signature="stack overflow")
    if _is_the_readers_fault(error):  # a partial answer without solutions is neither right nor wrong
        return Answer("partial", message=f"a fault in crossval kept its answer from being read: {message}")
    return Answer("error", message=message, signature=type(error).__name__ + _innermost_place(error))


def call_function(solver: SolverSpec, caller: calls.Caller, instance: Instance, most: int) -> Answer:
    """Its answer. If a thread that it started dies, that exception is raised here: the answer may be a mere default."""
    deaths: list[threading.ExceptHookArgs] = []
    older_threads, usual_hook = threading.enumerate(), threading.excepthook
    threading.excepthook = lambda death: usual_hook(death) if death.thread in older_threads else deaths.append(death)
    try:
        answer = read_result(caller.call(instance), instance, most, solver.question, solver.unknowns)
    finally:
        threading.excepthook = usual_hook
        for death in deaths:
            if isinstance(death.exc_value, Exception):  # a thread may end itself with SystemExit
                raise death.exc_value  # the first cause, also of whatever went wrong after it
    return answer


def unavailable(name: str) -> str:
    """Why a built-in solver cannot run here. Asking also imports its library."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # PuLP would load highspy, which CBC does not need and OR-Tools cannot always live with (google/or-tools#5246).
    sys.modules.setdefault("highspy", None)  # type: ignore[arg-type]
    return registry.load(name).unavailable()


def load_function(solver: SolverSpec) -> tuple[calls.Caller, Any]:
    """Load a user's function. Returns its caller and itself, whose attribute `promise` may say that it is sound."""
    if solver.kind == "plugin":
        path = Path(solver.target)
        space = run_file(path, solver.code)
        file = os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)
        if solver.call:
            caller = calls.from_call(solver.call, space, file, solver.variables)
        else:
            caller = calls.from_module(space, solver.name, file, solver.variables)
        return caller, space.get(solver.name)
    if solver.kind == "function":
        function = pickle.loads(solver.code)
    else:
        entry_point, _, _extras = solver.target.partition("[")
        function = pkgutil.resolve_name(entry_point.strip())
    return calls.from_function(function, solver.name, calls.file_of(function), solver.variables), function


def _load(solver: SolverSpec, timeout: float) -> tuple[SolverSpec, Answering]:
    if solver.kind == "built-in":
        if why := unavailable(solver.name):
            return solver, lambda solver, instance, most: Answer("skipped", message=why)
        return solver, lambda solver, instance, most: registry.load(solver.name).answer(instance, most)
    if solver.kind == "engine":
        method, version = engine_solver(solver.target, solver.call)
        return replace(solver, version=version), lambda solver, instance, most: method.answer(instance, most)
    if solver.kind == "command":
        return solver, KeptAlive(timeout) if solver.program.keep_alive else partial(run_once, timeout=timeout)
    caller, function = load_function(solver)
    promise = "sound" if getattr(function, "promise", None) == "sound" else solver.promise
    solver = replace(solver, promise=promise, fixed_coins=solver.fixed_coins or not caller.gets_coefficients)
    return solver, lambda solver, instance, most: call_function(solver, caller, instance, most)


def load(solver: SolverSpec, timeout: float = TIMEOUT) -> SolverSpec | str:
    """The solver with what shows only once it is loaded, such as its promise; or why it cannot be loaded."""
    try:
        loaded, answering = _load(solver, timeout)
    except BaseException as error:
        return describe(error)
    _LOADED[solver.name] = loaded, answering
    return loaded


def ensure_loaded(solver: SolverSpec) -> bool:
    """Load the solver unless this process has it already. Returns False if it cannot be loaded."""
    return solver.name in _LOADED or not isinstance(load(solver), str)


def allow_stack(megabytes: int) -> bool:
    """Let the stack of this process, and of the programs that it starts, grow so far, or up to the hard limit.

    Returns False if the system refuses, as macOS may do even below the hard limit (python/cpython#78783).
    """
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    wanted = megabytes * 2**20 if most == resource.RLIM_INFINITY else min(megabytes * 2**20, most)
    try:
        resource.setrlimit(resource.RLIMIT_STACK, (wanted, most))
    except (ValueError, OSError):
        return False
    return True


def _timed(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer | Reading, float]:
    """What a loaded solver gives, or else the answer that its exception amounts to; and the seconds."""
    _, answering = _LOADED[solver.name]
    started = time.perf_counter()
    try:
        return answering(solver, instance, most), time.perf_counter() - started
    except BaseException as error:  # SystemExit too
        if solver.kind == "command" and not isinstance(error, _OF_A_PROGRAM):
            raise
        return failure(error), time.perf_counter() - started


def ask_here(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
    """The answer of a loaded solver, and the seconds that it took."""
    given, seconds = _timed(solver, instance, most)
    return given if isinstance(given, Answer) else given(), seconds


def answer(name: str, terms: dict[str, Any], values: tuple[int, ...], most: int) -> tuple[dict[str, Any] | None, float]:
    """Put an instance to a loaded solver, under the given `SolverSpec.terms`.

    The answer's fields, for the pipe, and its seconds. None says that a program has answered: call `read` next.
    """
    solver, _ = _LOADED[name]
    given, seconds = _timed(replace(solver, **terms), Instance(*values), most)
    if isinstance(given, Answer):
        return vars(given), seconds
    _UNREAD.append(given)
    return None, seconds


def read() -> Answer:
    """The answer in what a program has just printed."""
    try:
        return _UNREAD.pop()()
    except _OF_A_PROGRAM as error:
        return failure(error)
