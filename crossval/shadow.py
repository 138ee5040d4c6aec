"""The first import: it sees that the others can succeed, or fail in plain words.

A user's own `solvers` may hide the one that crossval needs, and memory may run out before the command has begun.
"""

import os
import sys
from importlib.util import find_spec
from os.path import basename, dirname, realpath
from types import TracebackType
from typing import NoReturn


def _is_the_command() -> bool:
    """Whether this process is `crossval` or `python -m crossval`, and no program that imports us."""
    if sys.argv[:1] == ["-m"]:  # Python is still looking for the module, whose name comes before its arguments
        return sys.orig_argv[-len(sys.argv)].removeprefix("-m") == "crossval"
    return any(basename(program) == "crossval" for program in sys.argv[:1])


def _remedy(folder: str) -> str:
    """What takes this folder off Python's path. `pathlib` would slow every start."""
    listed = os.environ.get("PYTHONPATH")
    if listed and folder in map(realpath, listed.split(os.pathsep)):
        return "rename it, or take its folder out of PYTHONPATH"
    if folder == realpath(sys.path[0]) and not sys.flags.safe_path:
        return "rename it, start Python with -P, or use the `crossval` command, which does not look in that folder"
    return "rename or uninstall it"


def _trouble() -> str:
    """Look without importing: the user's file may be slow, or may itself import crossval."""
    found = find_spec("solvers")
    if found is None or found.origin is None:
        return "crossval's own package 'solvers' is missing; install crossval again"
    folder = realpath(dirname(dirname(found.origin) if found.submodule_search_locations else found.origin))
    if realpath(found.origin) == realpath(f"{dirname(dirname(__file__))}/solvers/__init__.py"):
        return ""
    return f"crossval's own package 'solvers' is shadowed by {found.origin}; {_remedy(folder)}"


def _end(line: str) -> NoReturn:
    """End as the command does on bad input, without the orderly exit that needs memory and waits for threads."""
    try:
        print(f"crossval: {line}", file=sys.stderr, flush=True)
    finally:
        os._exit(2)


def _on_uncaught(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    if memory.is_the_cause(error):
        _end(memory.in_words(error))
    sys.__excepthook__(kind, error, traceback)


if _why := _trouble():
    if _is_the_command():
        _end(_why)
    raise ImportError(_why)

from solvers import memory  # noqa: E402

if _is_the_command():
    sys.excepthook = _on_uncaught
