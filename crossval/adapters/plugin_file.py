"""Run a user's Python file as a module, beside what it imports."""

import os
import pkgutil
import sys
import typing
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any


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


def run_file(path: Path, code: bytes) -> dict[str, Any]:
    """The module's names. It can import what lies beside it and in the working folder."""
    folders = [str(path.parent), os.getcwd()]
    _make_way_for_solvers(folders)
    sys.path[:0] = folders  # in front of all others
    sys.dont_write_bytecode = True  # cached bytecode would hide an edit made within the same second
    module = ModuleType(path.stem if path.stem not in sys.modules else "crossval_plugin")
    module.__file__ = str(path)
    if (path.parent / "__init__.py").is_file():  # let relative imports work
        sys.path.insert(len(folders), str(path.parent.parent))
        module.__package__ = path.parent.name
    sys.modules[module.__name__] = module
    # Code from practice sites uses these without importing them.
    vars(module).update({name: getattr(typing, name) for name in ("List", "Dict", "Set", "Tuple", "Optional")})
    exec(compile(code, str(path), "exec"), module.__dict__)
    return vars(module)
