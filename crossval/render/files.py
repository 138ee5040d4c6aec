"""Check output paths before any work is done, and replace regular files atomically, leaving no partial file."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path

from solvers.instance import InputError

_SQLITE_HEADER = b"SQLite format 3\0"


def _is_written_in_place(path: Path) -> bool:
    """Return whether `path` is a symbolic link, a pipe or a device, which must be written to and not replaced."""
    return os.path.islink(path) or (os.path.exists(path) and not os.path.isfile(path))


def require_writable(path: Path) -> None:
    """Raise `InputError` if `path` is a folder, is not in a writable folder, or is an SQLite database.

    Commands call this function before they start their work, so that a long computation is not lost to a bad path. The
    folder of a symbolic link, a pipe or a device is not checked, because such a path is written in place.
    """
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not _is_written_in_place(path) and not (os.path.isdir(path.parent) and os.access(path.parent, os.W_OK)):
        raise InputError(f"cannot write {path}: {path.parent} is not a writable folder")
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with path.open("rb") as stream:
            if stream.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER:
                raise InputError(f"cannot write {path}: an output must not replace a run's store or another database")


def _is_same_file(one: Path, other: Path) -> bool:
    """Return whether writing to the path `one` would overwrite the file at the path `other`.

    Return False for a pipe or a device, because several outputs may safely be written to it.
    """
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def require_apart(outputs: Iterable[Path], others: Iterable[Path], role: str) -> None:
    """Raise `InputError` if a path in `outputs` refers to the same file as a path in `others`, even through a link.

    `role` describes the files in `others` for the error message, for example "the run's store".
    """
    for output, other in product(outputs, others):
        if _is_same_file(output, other):
            raise InputError(f"cannot write {output}: an output must not replace {other}, which is {role}")


def require_outputs(outputs: Sequence[Path]) -> None:
    """Raise `InputError` if a path in `outputs` cannot be written, or if two of the paths refer to the same file."""
    for place, output in enumerate(outputs):
        require_writable(output)
        require_apart([output], outputs[:place], "another output")


def checked_format(path: Path, known: Sequence[str]) -> str:
    """Return the extension of `path` in lower case, such as ".svg".

    Raise `InputError` if the extension is not in `known`, or if `path` cannot be written.
    """
    if path.suffix.lower() not in known:
        raise InputError(f"unknown extension in {path.name!r}; use one of {' '.join(known)}")
    require_writable(path)
    return path.suffix.lower()


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Return a context manager that turns an `OSError` into an `InputError` whose message names `path`.

    A library may catch the `OSError` and raise another exception while it cleans up. That exception is turned into an
    `InputError` too. A `BrokenPipeError` passes through unchanged.
    """
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except Exception as error:
        # Look for an OSError in the chain of exceptions. A library may raise a second exception while it cleans up
        # after the OSError, as Matplotlib does with a PDF.
        cause: BaseException | None = error
        while cause is not None and not isinstance(cause, OSError):
            cause = cause.__context__
        if cause is None:
            raise
        raise InputError(f"cannot write {path}: {cause.strerror or cause}") from None


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Return a context manager that yields a temporary path, and renames that file to `path` if the block succeeds.

    If the block fails, the temporary file is deleted and `path` is unchanged. If `path` is a symbolic link, a pipe or a
    device, `path` itself is yielded and is written in place.
    """
    draft = path.parent / f".{os.getpid()}.{path.name}"
    try:
        with writing(path):
            if _is_written_in_place(path):
                yield path
            else:
                yield draft
                draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """Write `text`, a string or an iterable of strings, to `path` as UTF-8.

    A regular file is replaced atomically, so a failure leaves the old file unchanged.
    """
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace") as stream:
        stream.writelines([text] if isinstance(text, str) else text)
