"""The local files that a user's solver is made of, so that a change in any of them is noticed."""

import ast
import hashlib
import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

__all__ = ["Sources", "changed_files", "fingerprint", "of_command", "of_files"]

Sources = tuple[tuple[str, str], ...]
"""Each file's name, without its folder, and its fingerprint. A solver is the same wherever it lies."""

MAX_FILES = 500
MAX_SCANNED_BYTES = 1 << 20
_CODE = re.compile(
    r".*\.(?:py|sh|g|gap|gp|mzn|dzn|smt2|mac|m|wls?|sage|[cm]?js|ts|rb|p[lm]|jl|r|lua|jar|class|so|hs)", re.I
)
_PATH = re.compile(r"[\w./~+-]+")


def fingerprint(code: bytes) -> str:
    return "sha256 " + hashlib.sha256(code).hexdigest()[:12]


def _is_installed(path: Path) -> bool:
    return "site-packages" in path.parts or path.is_relative_to(sysconfig.get_path("stdlib"))


def _modules(name: str, folders: Iterable[Path]) -> Iterator[Path]:
    """The files that importing `name` would run."""
    for folder in folders:
        for part in name.split("."):
            folder = folder / part
            yield from (folder.with_name(f"{part}.py"), folder / "__init__.py") if part.isidentifier() else ()


def _imported(path: Path, text: bytes, folders: Sequence[Path]) -> Iterator[Path]:
    """Read, not run, so that an import inside a function counts too."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names, where = [alias.name for alias in node.names], folders
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names]
            where = path.parents[node.level - 1 : node.level] if node.level else folders
        elif isinstance(node, ast.Call) and re.search(r"import_module|__import__", ast.unparse(node.func)):
            names = [a.value for a in node.args if isinstance(a, ast.Constant) and isinstance(a.value, str)]
            where = folders
        else:
            continue
        for name in names:
            if name.partition(".")[0] != "crossval":
                yield from _modules(name, where)


def _mentioned(text: str, folders: Sequence[Path]) -> Iterator[Path]:
    """Scripts and programs only: a solver may well name a log that it writes to."""
    for word in set(_PATH.findall(text)):
        if "." in word or "/" in word:
            for path in (folder / os.path.expanduser(word) for folder in folders):
                if _CODE.fullmatch(word) or (not _is_installed(path) and os.access(path, os.X_OK)):
                    yield path


def of_files(files: Iterable[Path]) -> Sources:
    """These files, what they import from outside the installed packages, and the scripts that they name."""
    roots = [path.absolute() for path in files]
    search = [Path(folder) for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if folder]
    folders = list(dict.fromkeys([*(path.parent for path in roots), Path.cwd(), *search]))
    found: dict[str, tuple[str, str]] = {}
    waiting = roots[::-1]
    while waiting and len(found) < MAX_FILES:
        path = waiting.pop()
        if not os.path.isfile(path) or (real := os.path.realpath(path)) in found:
            continue
        try:
            with open(path, "rb") as stream:
                text = stream.read(MAX_SCANNED_BYTES)
                stream.seek(0)
                found[real] = path.name, "sha256 " + hashlib.file_digest(stream, "sha256").hexdigest()[:12]
        except OSError:  # a program may be executable without being readable
            continue
        if b"\0" not in text and not _is_installed(path):
            python = path.suffix == ".py" or b"python" in text.partition(b"\n")[0]
            near = [
                path.parent,
                *folders,
                *([path.parent.parent] if os.path.isfile(path.parent / "__init__.py") else []),
            ]
            more = {*_mentioned(text.decode(errors="replace"), near), *(_imported(path, text, near) if python else ())}
            waiting += sorted(more)
    return tuple(sorted(found.values()))


def of_command(words: Sequence[str], stdin: str = "") -> Sources:
    """The program, its script, and what those use in turn."""
    here = [Path.cwd()]
    files = [Path(shutil.which(words[0]) or words[0]), *_mentioned(" ".join([*words[1:], stdin]), here)]
    files += [Path(word) for word in words[1:] if _CODE.fullmatch(word)]
    files += [Path(word) for word in words[1:2] if "." not in word]  # a script need not have an extension
    if os.path.basename(words[0]).startswith(("python", "pypy")) or words[0] == sys.executable:
        for flag, value in pairwise(words):
            if flag == "-m":
                files += _modules(f"{value}.__main__", here)
            elif flag == "-c":
                files += _imported(here[0] / "-c", value.encode(errors="replace"), here)
    return of_files(files)


def changed_files(then: Sources, now: Sources) -> list[str]:
    """Nothing, where a run of format 1 or a cluster left the files unrecorded."""
    return sorted({name for name, _ in set(then) ^ set(now)}) if then and now else []
