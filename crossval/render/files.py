"""Check the paths of outputs before any work is done, and write a file whole or not at all."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path

from solvers.instance import InputError

_SQLITE_HEADER = b"SQLite format 3\0"


def _is_written_through(path: Path) -> bool:
    """Whether it is a link, a pipe or a device, which must not be replaced."""
    return os.path.islink(path) or (os.path.exists(path) and not os.path.isfile(path))


def require_writable(path: Path) -> None:
    """Refuse a path that cannot be written. It is called before the work is done."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not _is_written_through(path) and not (os.path.isdir(path.parent) and os.access(path.parent, os.W_OK)):
        raise InputError(f"cannot write {path}: {path.parent} is not a writable folder")
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with path.open("rb") as stream:
            if stream.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER:
                raise InputError(f"cannot write {path}: an output must not replace a run's store or another database")


def _is_same_file(one: Path, other: Path) -> bool:
    """Whether writing one path would overwrite the other. Several outputs may share a pipe or a device."""
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def require_apart(outputs: Iterable[Path], others: Iterable[Path], role: str) -> None:
    """Refuse an output that is one of the other files, under any spelling or link. `role` says what those files are."""
    for output, other in product(outputs, others):
        if _is_same_file(output, other):
            raise InputError(f"cannot write {output}: an output must not replace {other}, which is {role}")


def require_outputs(outputs: Sequence[Path]) -> None:
    """Refuse these outputs unless each can be written and no two are the same file."""
    for place, output in enumerate(outputs):
        require_writable(output)
        require_apart([output], outputs[:place], "another output")


def checked_format(path: Path, known: Sequence[str]) -> str:
    """The extension in lower case, if it is known and the file can be written."""
    if path.suffix.lower() not in known:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(known)}")
    require_writable(path)
    return path.suffix.lower()


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Name this file in any failure to write within the block."""
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except Exception as error:
        # A library may fail once more as it tidies up, as Matplotlib does with a PDF.
        cause: BaseException | None = error
        while cause is not None and not isinstance(cause, OSError):
            cause = cause.__context__
        if cause is None:
            raise
        raise InputError(f"cannot write {path}: {cause.strerror or cause}") from None


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes its place only if the block succeeds."""
    draft = path.parent / f".{os.getpid()}.{path.name}"
    try:
        with writing(path):
            if _is_written_through(path):
                yield path
            else:
                yield draft
                draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """Write the file whole or not at all. The text may come in pieces."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace") as stream:
        stream.writelines([text] if isinstance(text, str) else text)
