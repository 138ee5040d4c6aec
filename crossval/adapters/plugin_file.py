"""Execute a user's Python file (a plug-in) as a module that can import the files next to it."""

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
    """If one of `folders` has a user's module named `solvers`, make `import solvers` load that module.

    crossval has its own package of that name, which would otherwise hide the user's module.
    """
    users_spec = PathFinder.find_spec("solvers", folders)
    if users_spec is None or users_spec.origin == sys.modules["solvers"].__file__:
        return
    for submodule in pkgutil.walk_packages(sys.modules["solvers"].__path__, "solvers."):
        import_module(submodule.name)
    inside = list(users_spec.submodule_search_locations or ())
    # crossval's submodules, such as `solvers.instance`, stay in `sys.modules` so that crossval keeps working. Remove
    # just those that would hide a submodule of the user's.
    for name in [name for name in sys.modules if name.startswith("solvers.")]:
        if PathFinder.find_spec(name.split(".")[1], inside):
            del sys.modules[name]
    del sys.modules["solvers"]
    if users_spec.origin is None:  # a folder without __init__.py would lose the import to crossval's regular package
        sys.modules["solvers"] = ModuleType("solvers")
        sys.modules["solvers"].__path__ = inside


def run_file(path: Path, code: bytes) -> dict[str, Any]:
    """Execute `code`, the source of the file `path`, as a module, and return the module's global variables.

    The code can import modules from the file's folder and from the current working directory.
    """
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
    # Code from sites such as LeetCode uses these names without importing them.
    vars(module).update({name: getattr(typing, name) for name in ("List", "Dict", "Set", "Tuple", "Optional")})
    exec(compile(code, str(path), "exec"), module.__dict__)
    return vars(module)
