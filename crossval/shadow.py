"""Start-up checks that turn two kinds of import failure into clear error messages.

crossval imports this module first. It detects a user's own module `solvers` that shadows crossval's package of that
name. For the `crossval` command, it also installs an exception hook that reports running out of memory during start-up.
"""

import os
import sys
from importlib.util import find_spec
from os.path import basename, dirname, realpath
from types import TracebackType
from typing import NoReturn


def _is_the_command() -> bool:
    """Return whether this process is `crossval` or `python -m crossval`, and not a program that imports crossval."""
    if sys.argv[:1] == ["-m"]:  # Python is still importing the module, so its name is only in sys.orig_argv
        return sys.orig_argv[-len(sys.argv)].removeprefix("-m") == "crossval"
    return any(basename(program) == "crossval" for program in sys.argv[:1])


def _remedy(folder: str) -> str:
    """Return advice on how to stop a module `solvers` in `folder` from shadowing crossval's package of that name.

    The advice depends on why `folder` is on `sys.path`. Paths are strings here, because importing `pathlib` would slow
    every start.
    """
    listed = os.environ.get("PYTHONPATH")
    if listed and folder in map(realpath, listed.split(os.pathsep)):
        return "rename it, or take its folder out of PYTHONPATH"
    if folder == realpath(sys.path[0]) and not sys.flags.safe_path:
        return "rename it, start Python with -P, or use the `crossval` command, which does not look in that folder"
    return "rename or uninstall it"


def _import_problem() -> str:
    """Return an error message if `import solvers` would not load crossval's own package, and otherwise "".

    The module is located but not imported, because a user's file of that name may be slow or may itself import
    crossval.
    """
    found = find_spec("solvers")
    if found is None or found.origin is None:
        return "crossval's own package 'solvers' is missing; install crossval again"
    folder = realpath(dirname(dirname(found.origin) if found.submodule_search_locations else found.origin))
    if realpath(found.origin) == realpath(f"{dirname(dirname(__file__))}/solvers/__init__.py"):
        return ""
    return f"crossval's own package 'solvers' is shadowed by {found.origin}; {_remedy(folder)}"


def _end(line: str) -> NoReturn:
    """Print `line` on stderr and exit at once with code 2, the command's exit code for bad input.

    Python's normal shutdown is skipped, because it needs memory and waits for threads.
    """
    try:
        print(f"crossval: {line}", file=sys.stderr, flush=True)
    finally:
        os._exit(2)


def _on_uncaught(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    if memory.is_the_cause(error):
        _end(memory.in_words(error))
    sys.__excepthook__(kind, error, traceback)


if _why := _import_problem():
    if _is_the_command():
        _end(_why)
    raise ImportError(_why)

from solvers import memory  # noqa: E402

if _is_the_command():
    sys.excepthook = _on_uncaught
