"""The solvers under test, named by the user and described so that any process can load them."""

import re
import shlex
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

from crossval.external.sources import Sources, fingerprint, of_command, of_files
from crossval.limits import MAX_INPUT_BYTES
from solvers import registry
from solvers.instance import InputError
from solvers.interface import Promise

__all__ = ["EXPECTED", "Plugin", "SolverSpec", "built_in", "choose", "installed"]

ENTRY_POINT_GROUP = "crossval.solvers"
EXPECTED = "expected"
"""The name under which an input file's expected counts are judged."""

Plugin = str | Callable[[int, int, int, int], Any]
Kind = Literal["built-in", "installed", "plugin", "function", "command"]


@dataclass(frozen=True)
class SolverSpec:
    name: str
    kind: Kind
    promise: Promise
    target: str = ""
    """A plug-in's absolute path, an entry point's value or a command's text."""
    code: bytes = b""
    """A plug-in's source or a pickled function. It travels, so that workers need no copy."""
    version: str = ""
    sources: Sources = ()
    ignore: tuple[str, ...] = ()
    """Regular expressions for the lines of a command's output that are no part of its answer."""

    @property
    def flags(self) -> list[str]:
        """What selects this solver on the command line."""
        sound = ["--sound"] if self.promise == "sound" else []
        if self.kind in ("built-in", "installed"):
            return ["--solver", self.name, *(sound if self.kind == "installed" else [])]
        if self.kind == "command":
            return ["--command", self.target, *(f"--ignore={pattern}" for pattern in self.ignore), *sound]
        return ["--plugin", f"{self.target}:{self.name}", *sound]


def built_in(name: str) -> SolverSpec:
    return SolverSpec(name, "built-in", registry.load(name).promise)


def installed(promise: Promise = "exact") -> dict[str, SolverSpec]:
    """Solvers that other packages register. They cannot take a built-in name."""
    from importlib.metadata import entry_points

    return {
        point.name: SolverSpec(
            point.name,
            "installed",
            promise,
            point.value,
            version=f"{point.dist.name} {point.dist.version}" if point.dist else "",
        )
        for point in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: point.name)
        if point.name not in registry.NAMES
    }


def _named(name: str, promise: Promise) -> SolverSpec:
    if name in registry.NAMES:
        return built_in(name)
    others = installed(promise)
    if name not in others:
        raise InputError(f"unknown solver {name!r}; choose from {', '.join([*registry.NAMES, *others])}")
    return replace(others[name], sources=_installed_sources(others[name].target))


def _installed_sources(entry_point: str) -> Sources:
    """An editable install changes without a new version number."""
    parts = entry_point.partition(":")[0].strip().split(".")
    spec = find_spec(parts[0])
    if spec is None or spec.origin is None:
        return ()
    inner = Path(spec.origin).parent.joinpath(*parts[1:])
    return of_files([Path(spec.origin), *([inner.with_suffix(".py"), inner / "__init__.py"] if parts[1:] else [])])


def _from_function(function: Callable[..., Any], promise: Promise) -> SolverSpec:
    import cloudpickle

    name = getattr(function, "__name__", type(function).__name__)
    try:
        code = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(f"cannot send {name} to another process: {error}") from None
    source = getattr(function, "__code__", None)
    if source is None:
        return SolverSpec(name, "function", promise, "FILE.py", code)
    path = Path(source.co_filename)
    text = path.read_bytes() if path.is_file() else source.co_code
    return SolverSpec(name, "function", promise, source.co_filename, code, fingerprint(text), of_files([path]))


def _from_file(spelling: str, promise: Promise) -> SolverSpec:
    file, _, name = spelling.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"a plug-in is written FILE.py:FUNCTION, not {spelling!r}")
    path = Path(file).expanduser().absolute()
    try:
        with path.open("rb") as stream:
            code = stream.read(MAX_INPUT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the plug-in {file}: {error.strerror}") from None
    if len(code) > MAX_INPUT_BYTES:
        raise InputError(f"the plug-in {file} is larger than {MAX_INPUT_BYTES // 2**20} MB")
    return SolverSpec(name, "plugin", promise, str(path), code, fingerprint(code), of_files([path]))


def _from_command(command: str, promise: Promise, local: bool, ignore: Sequence[str]) -> SolverSpec:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the command: {error}") from None
    if not words:
        raise InputError("the command is empty")
    if local and shutil.which(words[0]) is None:
        raise InputError(f"the command's program {words[0]!r} was not found, or is not executable")
    for pattern in ignore:
        try:
            re.compile(pattern)
        except (re.error, OverflowError, RecursionError) as error:
            raise InputError(f"--ignore {pattern!r} is not a regular expression: {error}") from None
    return SolverSpec("command", "command", promise, command, sources=of_command(words), ignore=tuple(ignore))


def choose(
    solvers: Sequence[str] = (),
    plugins: Sequence[Plugin] = (),
    command: str | None = None,
    sound: bool = False,
    local: bool = True,
    ignore: Sequence[str] = (),
) -> tuple[SolverSpec, ...]:
    """The solvers named; with none named, every built-in and installed one."""
    promise: Promise = "sound" if sound else "exact"
    solvers = [solvers] if isinstance(solvers, str) else solvers
    plugins = [plugins] if isinstance(plugins, str) or callable(plugins) else plugins
    chosen = [_named(name, promise) for name in dict.fromkeys(solvers)]
    own = [_from_function(p, promise) if callable(p) else _from_file(str(p), promise) for p in plugins]
    if command is not None:
        own.append(_from_command(command, promise, local, [ignore] if isinstance(ignore, str) else ignore))
    elif ignore:
        raise InputError("--ignore is about a program's output: give --command with it")
    taken = {*registry.NAMES, EXPECTED, *solvers}
    for solver in own:
        if solver.name in taken:
            raise InputError(f"the solver name {solver.name!r} is taken; rename the function")
        taken.add(solver.name)
    chosen = (chosen + own) or [*map(built_in, registry.NAMES), *(_named(name, promise) for name in installed())]
    if sound and all(solver.kind == "built-in" for solver in chosen):
        raise InputError("--sound describes your own solver: give --plugin or --command with it")
    return tuple(chosen)
