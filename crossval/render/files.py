"""Write a file whole or not at all."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from solvers.instance import InputError


def _is_written_through(path: Path) -> bool:
    """Whether it is a link, a pipe or a device, which must not be replaced."""
    return os.path.islink(path) or (os.path.exists(path) and not os.path.isfile(path))


def require_writable(path: Path) -> None:
    """Refuse a path that cannot be written. It is called before the work is done."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not _is_written_through(path) and not (os.path.isdir(path.parent) and os.access(path.parent, os.W_OK)):
        raise InputError(f"cannot write {path}: {path.parent} is not a writable folder")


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
