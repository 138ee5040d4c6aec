"""From a file's bytes to its text."""

import codecs
import re
import warnings

from solvers.instance import InputError

__all__ = ["InputWarning", "decode", "mention"]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class InputWarning(UserWarning):
    """Something in an input file was guessed or passed over."""


def mention(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) // 4:  # UTF-16 without its mark: ASCII leaves every other byte zero
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _keeps_the_numbers(data: bytes, encoding: str) -> bool:
    """In Big5 and its kin, a bar or a digit can be the second half of a letter, and so be swallowed."""
    text = data.decode(encoding, errors="replace")
    marks = '0123456789,;\t\n"' + "|" * ("|" in text)
    return all(text.count(mark) == data.count(mark.encode()) for mark in marks)


def _guess(data: bytes) -> str:
    """For bytes that are not clean UTF-8. Only labels can suffer from a wrong guess."""
    from charset_normalizer import from_bytes

    lenient = data.decode(errors="replace")
    if sum(c > "\x7f" for c in lenient) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte or two
    western = data.decode("cp1252", errors="replace")
    # A Western text has its accents inside ASCII words. Other scripts, read so, give long runs of them.
    if "\ufffd" not in western and not re.search(r"[^\x00-\x7f]{3}", western):
        return "cp1252"
    guesses = (match.encoding for match in from_bytes(data[:1_000_000]) if not match.encoding.startswith("utf"))
    return next((encoding for encoding in guesses if _keeps_the_numbers(data, encoding)), "latin-1")


def decode(data: bytes, name: str, encoding: str | None) -> str:
    encoding = encoding or _declared(data)
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            encoding = _guess(data)
            text = data.decode(encoding, errors="replace")
            advice = "if labels look wrong, give --encoding"
            mention(f"{name} is not clean UTF-8 and was read as {encoding}; {advice}")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(f"{name}, line {line}: not valid {encoding}; give --encoding") from None
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{name} is not a text file or an xlsx workbook")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text)  # pasted from Markdown
