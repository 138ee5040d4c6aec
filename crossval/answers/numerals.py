"""Recognize and convert numbers in the formats that programs print, such as `4,629,815` and `9.0`."""

import re

from crossval.answers.statements import Unreadable
from crossval.limits import MAX_ANSWER_DIGITS

THOUSANDS_MARK = "[,._'’\u00a0\u202f\u2009]"
MARKED_THOUSANDS = rf"[1-9][0-9]{{0,2}}(?:{THOUSANDS_MARK}[0-9]{{3}})++"
"""A regular expression for an integer with thousands separators, such as 4,629,815 or 4.629.815 or 4_629_815.

The separator may also be an apostrophe, a non-breaking space or a thin space.
"""

_SIGN = r"(?:(?<![0-9A-Za-z-])-)?"  # not the hyphen of 1-2
_DECIMAL = r"\d++(?:\.\d++)*+(?:[eE][-+]?\d++)?"  # 7, 9.0, 1e+05, 4.12.1
NUMERAL = re.compile(rf"{_SIGN}(?:(?<![0-9],){MARKED_THOUSANDS}(?![.,]?\d)|{_DECIMAL})")
"""Matches any text that is written as one number, whether or not it is an integer: `7`, `9.5`, `1e+05`, `4,629,815`."""

GROUPED = re.compile(rf"-?[1-9][0-9]{{0,2}}(?P<mark>{THOUSANDS_MARK}| )[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*")  # 4 629 815
_WHOLE_DECIMAL = re.compile(r"(?P<whole>-?\d+)\.(?!000$)0+")  # 9.0; but 9.000 is nine thousand in German


def integer(digits: str) -> int:
    if len(digits) > MAX_ANSWER_DIGITS:
        raise Unreadable(f"printed an integer of more than {MAX_ANSWER_DIGITS} digits")
    return int(digits)


def exact_integer(numeral: str, decimals: bool) -> int | None:
    """Return the integer that the text `numeral` denotes, or None if the text is ambiguous or not an integer.

    For example, `4.629` is ambiguous, because the point may be a thousands separator. `9.0` is accepted as 9 only if
    `decimals` is true.

    >>> [exact_integer(text, decimals=True) for text in ("4,629,815", "4.629.815", "4.629", "9.0", "9.5", "1e+05")]
    [4629815, 4629815, None, 9, None, None]
    """
    if re.fullmatch(r"[-+]?\d+", numeral):
        return integer(numeral)
    if (grouped := GROUPED.fullmatch(numeral)) and numeral.count(".") != 1:
        return integer(numeral.replace(grouped["mark"], ""))
    if decimals and (decimal := _WHOLE_DECIMAL.fullmatch(numeral)):
        return integer(decimal["whole"])
    return None
