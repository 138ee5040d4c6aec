"""Turn the user's choice of solvers into `SolverSpec` records, from which any process can load those solvers."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from crossval.limits import MAX_INPUT_BYTES
from crossval.selection.calls import PLUGIN_SYNTAX, called_name, file_of
from crossval.selection.program import NO_PROGRAM, Program
from crossval.selection.sources import Sources, fingerprint, of_command, of_files
from crossval.selection.spec import ENGINE, EXPECTED, SolverSpec, built_in
from solvers import registry
from solvers.instance import InputError
from solvers.interface import Promise

ENTRY_POINT_GROUP = "crossval.solvers"
Plugin = str | Callable[..., Any]


def installed(promise: Promise = "exact") -> dict[str, SolverSpec]:
    """Return the solvers that other packages register as entry points, keyed by name.

    `promise` is "exact" if these solvers must find every solution, and "sound" if they may miss some. An entry point
    that has the name of a built-in solver is ignored.
    """
    from importlib.metadata import entry_points

    solvers = {}
    for point in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: point.name):
        if point.name not in registry.NAMES:
            version = f"{point.dist.name} {point.dist.version}" if point.dist else ""
            solvers[point.name] = SolverSpec(point.name, "installed", promise, target=point.value, version=version)
    return solvers


def _named(name: str, promise: Promise) -> SolverSpec:
    if name in registry.NAMES:
        return built_in(name)
    if name.startswith(ENGINE):
        return SolverSpec(name, "engine", promise, name.removeprefix(ENGINE))
    others = installed(promise)
    if name not in others:
        raise InputError(f"unknown solver {name!r}; choose from {', '.join([*registry.NAMES, *others, 'pulp:NAME'])}")
    return replace(others[name], sources=_installed_sources(others[name].target))


def _installed_sources(entry_point: str) -> Sources:
    """Return the names and hashes of the source files behind `entry_point`, such as "package.module:function".

    The package's version number is not enough to detect a change, because an editable install can change without a new
    version.
    """
    module, _, _function = entry_point.partition(":")
    package, *inner_parts = module.strip().split(".")
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        return ()
    files = [Path(spec.origin)]
    if inner_parts:
        inner = Path(spec.origin).parent.joinpath(*inner_parts)
        files += [inner.with_suffix(".py"), inner / "__init__.py"]
    return of_files(files)


def _with_fingerprints(solver: SolverSpec, code: bytes) -> SolverSpec:
    """Return `solver` with the hash of `code` as its version, and with the hashes of the source files that it uses."""
    return replace(solver, version=fingerprint(code), sources=of_files([Path(solver.target)]))


def _from_function(function: Callable[..., Any], promise: Promise) -> SolverSpec:
    import cloudpickle

    name = getattr(function, "__name__", type(function).__name__)
    try:
        pickled = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(f"cannot send {name} to another process: {error}") from None
    solver = SolverSpec(name, "function", promise, target=file_of(function), code=pickled)
    if not hasattr(function, "__code__"):
        return solver
    path = Path(solver.target)
    text = path.read_bytes() if path.is_file() else function.__code__.co_code
    return _with_fingerprints(solver, text)


def _file_and_call(argument: str) -> tuple[str, str]:
    """Split a `--plugin` value of the form FILE.py:CALL into the file name and the call.

    Both parts may contain colons, so the split is made at the first colon that follows the name of an existing file.
    """
    file, written = "", argument
    # If no colon follows the name of an existing file, the loop ends with a split at the last colon.
    for place, character in enumerate(argument):
        if character == ":":
            file, written = argument[:place], argument[place + 1 :].strip()
            if os.path.isfile(os.path.expanduser(file)):
                break
    if not file or not written:
        raise InputError(f"{PLUGIN_SYNTAX}, not {argument!r}")
    return file, written


def _from_file(argument: str, promise: Promise) -> SolverSpec:
    file, written = _file_and_call(argument)
    name = called_name(written)
    path = Path(file).expanduser().absolute()
    try:
        with path.open("rb") as stream:
            code = stream.read(MAX_INPUT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the plug-in {file}: {error.strerror}") from None
    if len(code) > MAX_INPUT_BYTES:
        raise InputError(f"the plug-in {file} is larger than {MAX_INPUT_BYTES // 2**20} MB")
    call = "" if written.isidentifier() else written
    return _with_fingerprints(SolverSpec(name, "plugin", promise, target=str(path), code=code, call=call), code)


def _from_command(program: Program, promise: Promise, local: bool) -> SolverSpec:
    program.check()
    words = program.words
    if local and shutil.which(words[0]) is None:
        raise InputError(f"the command's program {words[0]!r} was not found, or is not executable")
    sources = of_command(words, program.stdin or "")
    return SolverSpec("command", "command", promise, program.command or "", sources=sources, program=program)


def default_set(promise: Promise = "exact", drawn: bool = False) -> tuple[SolverSpec, ...]:
    """Return the solvers to test when the user names none: the default built-in solvers and those of other packages.

    `promise` is "exact" if the other packages' solvers must find every solution, and "sound" if they may miss some.
    `drawn` is True if crossval generates the instances, and False if the user supplies them.
    """
    solvers = []
    for name in registry.DEFAULT_NAMES:
        budget = registry.load(name).budget
        # Some slow solvers skip large generated instances, but still attempt large instances that the user supplied.
        solvers.append(replace(built_in(name), unasked=drawn or not (budget and budget.only_drawn)))
    return (*solvers, *(_named(name, promise) for name in installed()))


def choose(
    solvers: Sequence[str] = (),
    plugins: Sequence[Plugin] = (),
    program: Program = NO_PROGRAM,
    sound: bool = False,
    local: bool = True,
) -> tuple[SolverSpec, ...]:
    """Return a `SolverSpec` for each solver that the user chose. If the user chose none, return the default solvers.

    If `sound` is true, the solvers that the user added to crossval may miss solutions. `local` is False for a run on a
    cluster, where the user's program need not exist on this machine.
    """
    promise: Promise = "sound" if sound else "exact"
    if isinstance(solvers, str):
        solvers = [solvers]
    if isinstance(plugins, str) or callable(plugins):
        plugins = [plugins]

    named = [_named(name, promise) for name in dict.fromkeys(solvers)]
    own = [
        _from_function(plugin, promise) if callable(plugin) else _from_file(str(plugin), promise) for plugin in plugins
    ]
    if program != NO_PROGRAM:
        own.append(_from_command(program, promise, local))
    taken = {*registry.NAMES, EXPECTED, *solvers}
    for solver in own:
        if solver.name in taken:
            raise InputError(f"the solver name {solver.name!r} is taken; rename the function")
        taken.add(solver.name)
    chosen = (*named, *own) or default_set(promise)
    if sound and all(solver.kind == "built-in" for solver in chosen):
        raise InputError("--sound describes your own solver: give --plugin or --command with it")
    return chosen


def reload(stored: SolverSpec, local: bool = True) -> SolverSpec:
    """Return the stored solver with its current code, which is read again from its original location.

    A run's store records where the code was, but not the code itself. Raise `InputError` for a solver that was passed
    as a Python function object, because it cannot be read again.
    """
    sound = stored.promise == "sound" and stored.kind != "built-in"
    if stored.kind == "function":
        raise InputError(f"{stored.name} was given as a Python function; give it again in `plugins`")
    if stored.kind == "command":
        (solver,) = choose(program=stored.program, sound=sound, local=local)
    elif stored.kind == "plugin":
        (solver,) = choose(plugins=[stored.plugin], sound=sound)
    else:
        (solver,) = choose([stored.name], sound=sound)
    return solver.on_terms_of(stored)
