"""Decode the bytes of an input file into text, and issue warnings about what was guessed or ignored in the file."""

import codecs
import contextlib
import re
import warnings
from collections.abc import Iterator
from contextvars import ContextVar

from solvers.instance import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class InputWarning(UserWarning):
    """The warning issued when crossval guesses or ignores something in an input file, such as an unused column."""


_ISSUED_WARNINGS: ContextVar[set[str]] = ContextVar("issued")


@contextlib.contextmanager
def deduplicated_warnings() -> Iterator[None]:
    """Return a context manager inside which each distinct `InputWarning` is issued only once.

    Without it, every line of a file could repeat the same warning.
    """
    token = _ISSUED_WARNINGS.set(set())
    try:
        yield
    finally:
        _ISSUED_WARNINGS.reset(token)


def warn_once(message: str) -> None:
    issued = _ISSUED_WARNINGS.get(set())
    if message not in issued:
        issued.add(message)
        warnings.warn(message, InputWarning, stacklevel=3)


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) // 4:  # in UTF-16 without a BOM, ASCII text has a zero in every other byte
        first_bytes, second_bytes = head[::2], head[1::2]
        return "utf-16-le" if second_bytes.count(0) > first_bytes.count(0) else "utf-16-be"
    return None


def _keeps_the_numbers(data: bytes, encoding: str) -> bool:
    """Return whether decoding `data` with `encoding` preserves all of its digits and delimiters.

    The second byte of a character can be the byte for `|` in Big5, or the byte for a digit in GB18030. A wrong
    guess of such an encoding could therefore change the numbers in a table.
    """
    text = data.decode(encoding, errors="replace")
    marks = '0123456789,;\t\n"'
    if "|" in text:
        marks += "|"
    return all(text.count(mark) == data.count(mark.encode()) for mark in marks)


def _guess(data: bytes) -> str:
    """Return the most likely encoding of `data`, which is not valid UTF-8.

    Only encodings that preserve the digits and delimiters in `data` are considered. A wrong guess can therefore garble
    a row's label, but not its numbers.
    """
    from charset_normalizer import from_bytes

    lenient = data.decode(errors="replace")
    beyond_ascii = len(lenient) - len(lenient.encode("ascii", errors="ignore"))
    if beyond_ascii > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte or two
    western = data.decode("cp1252", errors="replace")
    # Western text has isolated accented letters. Another script that is decoded as cp1252 gives long runs of them.
    if "\ufffd" not in western and not re.search(r"[^\x00-\x7f]{3}", western):
        return "cp1252"
    guesses = (match.encoding for match in from_bytes(data[:1_000_000]) if not match.encoding.startswith("utf"))
    return next((encoding for encoding in guesses if _keeps_the_numbers(data, encoding)), "latin-1")


def decode(data: bytes, name: str, encoding: str | None) -> str:
    """Decode `data`, the content of the file `name`, and return its text with each line ending converted to a newline.

    If `encoding` is None, it is detected or guessed. Markdown code fences are removed. Raise `InputError` if the data
    is not text, or is not valid in the given or detected encoding.
    """
    encoding = encoding or _declared(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            line = data[: getattr(error, "start", 0)].count(b"\n") + 1
            raise InputError(f"{name}, line {line}: not valid {encoding}; give --encoding") from None
        encoding = _guess(data)
        warn_once(f"{name} is not clean UTF-8 and was read as {encoding}; if labels look wrong, give --encoding")
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\x1a\x00")  # DOS's end of file, and padding
    if "\x00" in text:
        raise InputError(f"{name} is not a text file or an xlsx workbook")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text)  # pasted from Markdown
