"""The functions that run inside a sandbox (a solver's child process) to load a solver and get its answers.

The function `answer` exchanges plain tuples and dictionaries with the main process. crossval's own classes might fail
to unpickle here, because a user's module named `solvers` can hide crossval's package of that name.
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

from crossval.adapters.command import DeferredParse, KeptAlive, run_once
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

Answering = Callable[[SolverSpec, Instance, int], Answer | DeferredParse]

_LOADED: dict[str, tuple[SolverSpec, Answering]] = {}
"""The solvers that this process has loaded, keyed by name. Each has its description and the function that calls it."""
_UNPARSED: list[DeferredParse] = []
"""The callback that will parse the latest output of a user's program. The list has at most one item.

The function `answer` runs the program and stores the callback here. The function `read` later removes and calls it.
These are two steps so that parsing does not count towards the solver's time.
"""
_MACHINE_FAULTS = (errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE)
_PROGRAM_ERRORS = (Unreadable, Crash, OutOfRange, MemoryError, OSError, UnicodeError)
"""The exception types that count as a failure of a user's external program.

They can arise while crossval runs the program or parses its output. Any other exception at that stage is a bug in
crossval, and the program must not be blamed for it.
"""
_CROSSVAL_FOLDER = str(Path(__file__).parents[1]) + os.sep


def foreign_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """Return the frames of the traceback of `error` that belong to source files outside the crossval package.

    Frames without a real file, such as "<string>", are left out.
    """
    frames = traceback.extract_tb(error.__traceback__)
    return [frame for frame in frames if not frame.filename.startswith((_CROSSVAL_FOLDER, "<"))]


def _is_the_machines_fault(error: OSError) -> bool:
    """Return whether `error` means that a subprocess could not start for lack of processes, memory or file handles.

    The result is False if the user's own code is in the traceback.
    """
    return error.errno in _MACHINE_FAULTS and all(
        frame.filename == subprocess.__file__ for frame in foreign_frames(error)
    )


def _is_a_parser_bug(error: BaseException) -> bool:
    """Return whether `error` was raised in `answers/statements.py`, where an unexpected error is crossval's bug.

    That module collects the values that a solver returned, and never calls the solver's code. It rejects a bad answer
    by raising `Unreadable`, so the caller must handle that exception before it calls this function.
    """
    return any(frame.filename == statements.__file__ for frame in traceback.extract_tb(error.__traceback__))


def _innermost_place(error: BaseException) -> str:
    frames = foreign_frames(error)
    return f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""


def describe(error: BaseException) -> str:
    """Return a one-line description of `error`: its type, its message, and the innermost source line outside crossval.

    For an `InputError` that crossval itself raised, return only the message.
    """
    if isinstance(error, InputError) and not foreign_frames(error):
        return str(error)
    return " ".join("".join(traceback.format_exception_only(error)).split())[:300] + _innermost_place(error)


def failure(error: BaseException) -> Answer:
    """Convert the exception `error`, which was raised while a solver was answering, into an `Answer`.

    The answer's status is usually "error". It is "skipped" if the solver declined the instance or could not be started,
    "out-of-memory" if memory ran out, and "partial" if crossval's own parsing code failed.
    """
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
    if isinstance(error, RecursionError):  # an overflow can occur at any line, so the signature names none
        return Answer("error", message=message, cause="out-of-stack", signature="stack overflow")
    if _is_a_parser_bug(error):  # a partial answer without solutions is judged neither right nor wrong
        return Answer("partial", message=f"the answer could not be parsed because of a fault in crossval: {message}")
    return Answer("error", message=message, signature=type(error).__name__ + _innermost_place(error))


def call_function(solver: SolverSpec, caller: calls.Caller, instance: Instance, most: int) -> Answer:
    """Call the user's function on `instance`, and convert its result into an `Answer` with at most `most` solutions.

    If a thread that the function started dies with an exception, that exception is raised here. The function's return
    value cannot be trusted after such a death, because it may be a default that the thread never replaced.
    """
    deaths: list[threading.ExceptHookArgs] = []
    older_threads, usual_hook = threading.enumerate(), threading.excepthook
    threading.excepthook = lambda death: usual_hook(death) if death.thread in older_threads else deaths.append(death)
    try:
        answer = read_result(caller.call(instance), instance, most, solver.question, solver.unknowns)
    finally:
        threading.excepthook = usual_hook
        for death in deaths:
            if isinstance(death.exc_value, Exception):  # a thread may end itself with SystemExit
                raise death.exc_value  # this replaces any later exception, which it probably caused
    return answer


def unavailable(name: str) -> str:
    """Return the reason why the built-in solver `name` cannot run on this machine, or "" if it can run.

    As a side effect, the solver's third-party library is imported.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Keep PuLP from importing highspy. CBC does not need it, and it can keep OR-Tools from loading
    # (google/or-tools#5246).
    sys.modules.setdefault("highspy", None)  # type: ignore[arg-type]
    return registry.load(name).unavailable()


def load_function(solver: SolverSpec) -> tuple[calls.Caller, Any]:
    """Load the user's Python function that `solver` describes, and return the pair (wrapper, original function).

    The wrapper takes an instance and passes its numbers to the function. The original is returned too, because users
    can declare a solver's properties by setting attributes on it.
    """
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
    # A user sets `function.promise = "sound"` to declare that the function may miss solutions.
    promise = "sound" if getattr(function, "promise", None) == "sound" else solver.promise
    solver = replace(solver, promise=promise, fixed_coins=solver.fixed_coins or not caller.gets_coefficients)
    return solver, lambda solver, instance, most: call_function(solver, caller, instance, most)


def load(solver: SolverSpec, timeout: float = TIMEOUT) -> SolverSpec | str:
    """Load `solver` in this process, and return an updated `SolverSpec`, or an error message if loading fails.

    The update fills in what only loading reveals, such as the solver's version and whether it promises to find all
    solutions. A user's program may later be run on extra instances to learn its output format, and `timeout` is the
    limit in seconds for each of those runs.
    """
    try:
        loaded, answering = _load(solver, timeout)
    except BaseException as error:
        return describe(error)
    _LOADED[solver.name] = loaded, answering
    return loaded


def ensure_loaded(solver: SolverSpec) -> bool:
    """Load `solver` unless this process has already loaded it. Return False if it cannot be loaded."""
    return solver.name in _LOADED or not isinstance(load(solver), str)


def allow_stack(megabytes: int) -> bool:
    """Set the stack size limit to `megabytes` for this process and for the programs that it starts.

    If the hard limit is lower, the hard limit is used. Return False if the operating system refuses the change, as
    macOS may do even below the hard limit (python/cpython#78783).
    """
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    wanted = megabytes * 2**20 if most == resource.RLIM_INFINITY else min(megabytes * 2**20, most)
    try:
        resource.setrlimit(resource.RLIMIT_STACK, (wanted, most))
    except (ValueError, OSError):
        return False
    return True


def _timed(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer | DeferredParse, float]:
    """Call an already loaded solver on `instance`, and return its result and the elapsed seconds.

    The result is an `Answer` with at most `most` solutions. For a user's program, it is instead a callback that parses
    the program's output. An exception from the solver is converted into an `Answer` that describes the failure.
    """
    _, answering = _LOADED[solver.name]
    started = time.perf_counter()
    try:
        return answering(solver, instance, most), time.perf_counter() - started
    except BaseException as error:  # SystemExit too
        if solver.kind == "command" and not isinstance(error, _PROGRAM_ERRORS):
            raise
        return failure(error), time.perf_counter() - started


def ask_here(solver: SolverSpec, instance: Instance, most: int) -> tuple[Answer, float]:
    """Call an already loaded solver in this process, and return its answer and the elapsed seconds.

    At most `most` solutions are taken from the solver.
    """
    given, seconds = _timed(solver, instance, most)
    return given if isinstance(given, Answer) else given(), seconds


def answer(name: str, terms: dict[str, Any], values: tuple[int, ...], most: int) -> tuple[dict[str, Any] | None, float]:
    """Run the solver `name` on one instance, and return (its answer as a dictionary, the elapsed seconds).

    `values` is the instance as (coefficients…, n), and `most` limits the number of solutions taken. `terms` overrides
    some of the solver's settings for this call. For an external program, the answer is None, and the caller must call
    `read` next to parse the output.
    """
    solver, _ = _LOADED[name]
    given, seconds = _timed(replace(solver, **terms), Instance(*values), most)
    if isinstance(given, Answer):
        return vars(given), seconds
    _UNPARSED.append(given)
    return None, seconds


def read() -> Answer:
    """Parse the output that a user's program printed during the last call of `answer`, and return it as an `Answer`."""
    try:
        return _UNPARSED.pop()()
    except _PROGRAM_ERRORS as error:
        return failure(error)
