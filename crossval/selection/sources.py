"""Find and hash the local source files of a user's solver, so that crossval can detect a change in any of them."""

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
"""The source files of a solver, as pairs of a file name and a fingerprint (a short hash of the contents).

The names have no directory, so moving a solver does not count as a change. A large imported package has a single pair
for all its files, whose name ends in a slash.
"""

MAX_FILES = 500
MAX_SCANNED_BYTES = 1 << 20
"""The maximum number of bytes of a source file that crossval searches for imports and for names of other files."""
LIBRARY_BYTES = 300_000
"""The size, in bytes of Python code, above which an imported package counts as a library.

A library gets one hash for all its files, because following its imports file by file would take too long.
"""
_CODE_SUFFIXES = (
    *("py", "sh", "js", "cjs", "mjs", "ts", "rb", "pl", "pm", "jl", "r", "lua", "hs"),  # scripts
    *("g", "gap", "gp", "mac", "m", "wl", "wls", "sage"),  # computer algebra
    *("mzn", "dzn", "smt2"),  # models
    *("jar", "class", "so"),
)
_PATH = re.compile(r"[\w./~+-]+")
"""Matches a word in any text that could be a file path, such as `./lib/count.gp`."""


def _fingerprint_of_stream(stream: io.BufferedIOBase) -> str:
    return f"sha256 {hashlib.file_digest(stream, 'sha256').hexdigest()[:12]}"


def fingerprint(code: bytes) -> str:
    return _fingerprint_of_stream(io.BytesIO(code))


def fingerprint_of_packages(*folders: Path) -> str:
    """Return one short hash of the contents of all Python files in `folders` and their subfolders."""
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    return fingerprint(b"".join(file.read_bytes() for file in files))


def _is_code(word: str) -> bool:
    _, dot, suffix = word.rpartition(".")
    return bool(dot) and suffix.lower() in _CODE_SUFFIXES


def _is_installed(path: Path) -> bool:
    return "site-packages" in path.parts or path.is_relative_to(sysconfig.get_path("stdlib"))


def _modules(name: str, folders: Iterable[Path]) -> Iterator[Path]:
    """Yield every path under `folders` that importing the dotted module name `name` could run.

    The paths need not exist.
    """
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
    """Yield the candidate paths of the modules that the Python source `text`, from the file `path`, imports.

    The source is parsed and not run, so imports inside functions are found too. Absolute imports are looked up in
    `folders`.
    """
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return
    for node in ast.walk(tree):
        searched = folders
        if isinstance(node, ast.ImportFrom) and node.level > 0:  # a relative import searches only one folder
            searched = [path.parents[node.level - 1]] if node.level <= len(path.parents) else []
        for name in _imported_names(node):
            if name.split(".")[0] != "crossval":
                yield from _modules(name, searched)


def _mentioned(text: str, folders: Sequence[Path]) -> Iterator[Path]:
    """Yield the paths of the scripts and executables that `text` may refer to, looking in each of `folders`.

    Other kinds of file are left out, because a solver may name a file that changes on every run, such as its log.
    """
    for word in set(_PATH.findall(text)):
        if "." not in word and "/" not in word:
            continue
        for folder in folders:
            path = folder / os.path.expanduser(word)
            if _is_code(word) or (not _is_installed(path) and os.access(path, os.X_OK)):
                yield path


def _used_by(path: Path, text: bytes, folders: Sequence[Path]) -> set[Path]:
    """Return the candidate paths of the files that the file `path` may import or run.

    `text` is the start of the file's contents. The result is empty for a binary file, and for a file in site-packages
    or in the standard library.
    """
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
    """Return one hash of all the code files in `package`, if the package is large enough to count as a library.

    Return None for a package with at most `LIBRARY_BYTES` bytes of Python code. The caller hashes such a package file
    by file.
    """
    code = [file for file in sorted(package.rglob("*")) if _is_code(file.name) and os.path.isfile(file)]
    if sum(file.stat().st_size for file in code if file.suffix == ".py") <= LIBRARY_BYTES:
        return None
    return fingerprint(" ".join(fingerprint(file.read_bytes()) for file in code if os.access(file, os.R_OK)).encode())


def of_files(files: Iterable[Path]) -> Sources:
    """Return the names and hashes of `files`, and of the modules and scripts that they use directly or indirectly.

    Imports from site-packages and from the standard library are not followed. To save time, a large imported package
    gets a single hash, and the search stops after `MAX_FILES` files.
    """
    roots = [path.absolute() for path in files]
    python_path = [Path(folder) for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if folder]
    folders = list(dict.fromkeys([*(path.parent for path in roots), Path.cwd(), *python_path]))
    by_real_path: dict[str, tuple[str, str]] = {}
    # A package that contains one of `files` is the user's own code, so it is always hashed file by file.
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
        with contextlib.suppress(OSError), open(path, "rb") as stream:  # an executable may lack read permission
            start = stream.read(MAX_SCANNED_BYTES)
            stream.seek(0)
            by_real_path[os.path.realpath(path)] = path.name, _fingerprint_of_stream(stream)
            waiting += sorted(_used_by(path, start, folders))
    return tuple(sorted(by_real_path.values()))


def _run_by_python(arguments: Sequence[str]) -> Iterator[Path]:
    """Yield the paths of the local modules that a `python` command with these `arguments` may load.

    These are the module after `-m`, and the modules that the code after `-c` imports.
    """
    here = Path.cwd()
    for flag, value in pairwise(arguments):
        if flag == "-m":
            yield from _modules(f"{value}.__main__", [here])
        elif flag == "-c":
            yield from _imported(here / "-c", value.encode(errors="replace"), [here])


def of_command(words: Sequence[str], stdin: str = "") -> Sources:
    """Return the names and hashes of a command's executable, of its scripts, and of the files that either uses.

    `words` is the command's argument list. The template `stdin` is also searched for names of scripts.
    """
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
    """Return the names of the source files that were added, removed or changed between `then` and `now`.

    The result is empty if either side has no recorded files, because there is then nothing to compare.
    """
    # No files are recorded in a store of format 1, or for a solver whose files exist only on a cluster.
    if not then or not now:
        return []
    if _has_library(now) and not _has_library(then):  # releases up to 0.5.0 hashed a library file by file
        return sorted({name for name, _ in set(now).difference(then)}.intersection(dict(then)))
    return sorted({name for name, _ in set(then).symmetric_difference(now)})
