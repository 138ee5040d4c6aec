"""From a file's bytes to its text."""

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
    """Something in an input file was guessed or ignored."""


_MENTIONED: ContextVar[set[str]] = ContextVar("mentioned")


@contextlib.contextmanager
def each_mention_once() -> Iterator[None]:
    """Give each note only once inside the block. Every line of a file may give cause for the same one."""
    token = _MENTIONED.set(set())
    try:
        yield
    finally:
        _MENTIONED.reset(token)


def mention(message: str) -> None:
    mentioned = _MENTIONED.get(set())
    if message not in mentioned:
        mentioned.add(message)
        warnings.warn(message, InputWarning, stacklevel=3)


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) // 4:  # UTF-16 without its mark: ASCII leaves every other byte zero
        first_bytes, second_bytes = head[::2], head[1::2]
        return "utf-16-le" if second_bytes.count(0) > first_bytes.count(0) else "utf-16-be"
    return None


def _keeps_the_numbers(data: bytes, encoding: str) -> bool:
    """Whether digits and delimiters survive this encoding.

    In Big5 and its kin, a bar or a digit can be the second half of a letter, and so be swallowed.
    """
    text = data.decode(encoding, errors="replace")
    marks = '0123456789,;\t\n"'
    if "|" in text:
        marks += "|"
    return all(text.count(mark) == data.count(mark.encode()) for mark in marks)


def _guess(data: bytes) -> str:
    """The likeliest encoding of bytes that are not clean UTF-8. Only labels can suffer from a wrong guess."""
    from charset_normalizer import from_bytes

    lenient = data.decode(errors="replace")
    beyond_ascii = len(lenient) - len(lenient.encode("ascii", errors="ignore"))
    if beyond_ascii > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte or two
    western = data.decode("cp1252", errors="replace")
    # A Western text has its accents inside ASCII words. Other scripts, read so, give long runs of them.
    if "\ufffd" not in western and not re.search(r"[^\x00-\x7f]{3}", western):
        return "cp1252"
    guesses = (match.encoding for match in from_bytes(data[:1_000_000]) if not match.encoding.startswith("utf"))
    return next((encoding for encoding in guesses if _keeps_the_numbers(data, encoding)), "latin-1")


def decode(data: bytes, name: str, encoding: str | None) -> str:
    """The text, with plain line ends."""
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
        mention(f"{name} is not clean UTF-8 and was read as {encoding}; if labels look wrong, give --encoding")
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\x1a\x00")  # DOS's end of file, and padding
    if "\x00" in text:
        raise InputError(f"{name} is not a text file or an xlsx workbook")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text)  # pasted from Markdown
