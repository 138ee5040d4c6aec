"""The local files that a user's solver is made of, so that a change in any of them is noticed."""

import ast
import contextlib
import hashlib
import io
import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile
from pathlib import Path

Sources = tuple[tuple[str, str], ...]
"""Each file's name, without its folder, and its fingerprint. A solver is the same wherever it lies.

A library has one entry, whose name ends in a slash.
"""

MAX_FILES = 500
MAX_SCANNED_BYTES = 1 << 20
"""So much of a file is searched for other files."""
LIBRARY_BYTES = 300_000
"""An imported package with more code is a library. It gets one fingerprint, since following its imports takes long."""
_CODE_SUFFIXES = (
    *("py", "sh", "js", "cjs", "mjs", "ts", "rb", "pl", "pm", "jl", "r", "lua", "hs"),  # scripts
    *("g", "gap", "gp", "mac", "m", "wl", "wls", "sage"),  # computer algebra
    *("mzn", "dzn", "smt2"),  # models
    *("jar", "class", "so"),
)
_PATH = re.compile(r"[\w./~+-]+")
"""What may be a file's path in any text, such as `./lib/count.gp`."""


def _fingerprint_of_stream(stream: io.BufferedIOBase) -> str:
    return f"sha256 {hashlib.file_digest(stream, 'sha256').hexdigest()[:12]}"


def fingerprint(code: bytes) -> str:
    return _fingerprint_of_stream(io.BytesIO(code))


def fingerprint_of_packages(*folders: Path) -> str:
    """One fingerprint of all the Python files in these folders."""
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    return fingerprint(b"".join(file.read_bytes() for file in files))


def _is_code(word: str) -> bool:
    _, dot, suffix = word.rpartition(".")
    return bool(dot) and suffix.lower() in _CODE_SUFFIXES


def _is_installed(path: Path) -> bool:
    return "site-packages" in path.parts or path.is_relative_to(sysconfig.get_path("stdlib"))


def _modules(name: str, folders: Iterable[Path]) -> Iterator[Path]:
    """The files that importing `name` could run."""
    for folder in folders:
        for part in name.split("."):
            if part.isidentifier():
                yield folder / f"{part}.py"
                yield folder / part / "__init__.py"
            folder = folder / part


def _imported_names(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" if node.module else alias.name for alias in node.names]
    if isinstance(node, ast.Call) and re.search(r"import_module|__import__", ast.unparse(node.func)):
        constants = [argument.value for argument in node.args if isinstance(argument, ast.Constant)]
        return [value for value in constants if isinstance(value, str)]
    return []


def _imported(path: Path, text: bytes, folders: Sequence[Path]) -> Iterator[Path]:
    """What a Python file may import. It is read, not run, so that an import inside a function counts too."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return
    for node in ast.walk(tree):
        searched = folders
        if isinstance(node, ast.ImportFrom) and node.level > 0:  # a relative import has one folder, if that exists
            searched = [path.parents[node.level - 1]] if node.level <= len(path.parents) else []
        for name in _imported_names(node):
            if name.split(".")[0] != "crossval":
                yield from _modules(name, searched)


def _mentioned(text: str, folders: Sequence[Path]) -> Iterator[Path]:
    """The scripts and programs that a text names. Other files do not count: a solver may well name its log."""
    for word in set(_PATH.findall(text)):
        if "." not in word and "/" not in word:
            continue
        for folder in folders:
            path = folder / os.path.expanduser(word)
            if _is_code(word) or (not _is_installed(path) and os.access(path, os.X_OK)):
                yield path


def _used_by(path: Path, text: bytes, folders: Sequence[Path]) -> set[Path]:
    """The files that this one may import or run."""
    is_binary = b"\0" in text
    if is_binary or _is_installed(path):
        return set()
    near = [path.parent, *folders]
    if os.path.isfile(path.parent / "__init__.py"):
        near.append(path.parent.parent)
    used = set(_mentioned(text.decode(errors="replace"), near))
    first_line, _, _ = text.partition(b"\n")
    if path.suffix == ".py" or b"python" in first_line:
        used.update(_imported(path, text, near))
    return used


def _outermost_package(path: Path) -> Path | None:
    packages = list(takewhile(lambda folder: os.path.isfile(folder / "__init__.py"), path.absolute().parents))
    return packages[-1] if packages else None


def _fingerprint_of_library(package: Path) -> str | None:
    """One fingerprint of all the code in the package, or None if the package is too small to be a library."""
    code = [file for file in sorted(package.rglob("*")) if _is_code(file.name) and os.path.isfile(file)]
    if sum(file.stat().st_size for file in code if file.suffix == ".py") <= LIBRARY_BYTES:
        return None
    return fingerprint(" ".join(fingerprint(file.read_bytes()) for file in code if os.access(file, os.R_OK)).encode())


def of_files(files: Iterable[Path]) -> Sources:
    """These files, what they import from outside the installed packages, and the scripts that they name.

    A package that holds one of these files is the user's own, and is never taken for a library.
    """
    roots = [path.absolute() for path in files]
    python_path = [Path(folder) for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if folder]
    folders = list(dict.fromkeys([*(path.parent for path in roots), Path.cwd(), *python_path]))
    by_real_path: dict[str, tuple[str, str]] = {}
    libraries: dict[Path | None, str | None] = dict.fromkeys(map(_outermost_package, roots))
    waiting = list(reversed(roots))
    while waiting and len(by_real_path) < MAX_FILES:
        path = waiting.pop()
        if not os.path.isfile(path) or os.path.realpath(path) in by_real_path:
            continue
        if package := _outermost_package(path):
            if package not in libraries:
                libraries[package] = _fingerprint_of_library(package)
            if whole := libraries[package]:
                by_real_path[os.path.realpath(package)] = f"{package.name}/", whole
                continue
        with contextlib.suppress(OSError), open(path, "rb") as stream:  # a program may be run but not read
            start = stream.read(MAX_SCANNED_BYTES)
            stream.seek(0)
            by_real_path[os.path.realpath(path)] = path.name, _fingerprint_of_stream(stream)
            waiting += sorted(_used_by(path, start, folders))
    return tuple(sorted(by_real_path.values()))


def _run_by_python(arguments: Sequence[str]) -> Iterator[Path]:
    """The local modules behind `-m MODULE` and `-c CODE`."""
    here = Path.cwd()
    for flag, value in pairwise(arguments):
        if flag == "-m":
            yield from _modules(f"{value}.__main__", [here])
        elif flag == "-c":
            yield from _imported(here / "-c", value.encode(errors="replace"), [here])


def of_command(words: Sequence[str], stdin: str = "") -> Sources:
    """The program, its script, and what those use in turn."""
    program, *arguments = words
    files = [Path(shutil.which(program) or program)]
    files += _mentioned(" ".join([*arguments, stdin]), [Path.cwd()])
    files += [Path(argument) for argument in arguments if _is_code(argument)]
    if arguments and "." not in arguments[0]:  # a script need not have an extension
        files.append(Path(arguments[0]))
    if os.path.basename(program).startswith(("python", "pypy")) or program == sys.executable:
        files += _run_by_python(arguments)
    return of_files(files)


def _has_library(sources: Sources) -> bool:
    return any(name.endswith("/") for name, _ in sources)


def changed_files(then: Sources, now: Sources) -> list[str]:
    """The names of the files that differ. None do where a run of format 1 or a cluster left them unrecorded."""
    if not then or not now:
        return []
    if _has_library(now) and not _has_library(then):  # up to 0.5.0, a run listed some of a library's files instead
        return sorted({name for name, _ in set(now).difference(then)}.intersection(dict(then)))
    return sorted({name for name, _ in set(then).symmetric_difference(now)})
