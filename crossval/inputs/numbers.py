"""Integers as people type them and as spreadsheets save them. Whatever could be read in two ways is refused."""

import re
import unicodedata

from solvers.instance import MAX_DIGITS, InputError

FLOAT_DIGITS = 15
"""What a spreadsheet, or any double, keeps for certain."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\u202a\u202c"))

_KEPT_AS_TEXT = re.compile(r"""'(?P<marked>.*)|="(?P<quoted>.*)\"""")  # a spreadsheet's '84 and ="84"
_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1.000, 67,529
_MANTISSA = r"(?P<lead>[0-9]++)[.,]?(?P<fraction>[0-9]*+)"  # 8.4
_SCIENTIFIC = re.compile(rf"{_MANTISSA}[eE](?P<sign>\+?)(?P<exponent>[0-9]++)")  # 8.4E+01
_ZERO_FRACTION = re.compile(r"(?P<whole>.*)(?P<mark>[.,])(?P<zeros>0+)")  # 84.0
_GROUPS_BY_SPACES = r"(?P<space>[ _'’])\d{3}(?:(?P=space)\d{3})*"  # 12 345
_GROUPS_BY_MARKS = r"(?P<mark>[.,])\d{3}(?:(?P=mark)\d{3})+"  # 1,234,567
_GROUPED = re.compile(rf"[1-9]\d{{0,2}}(?:{_GROUPS_BY_SPACES}|{_GROUPS_BY_MARKS})", re.ASCII)

_POWER_SIGN = re.compile(r"\s*+(?:\*\*|\^)\s*+(?:\{(?P<braced>[0-9]++)\}|\((?P<bracketed>[0-9]++)\))?")  # **, ^{6}
_FACTOR = r"[0-9]++(?:\^[0-9]++)?"
_ARITHMETIC = re.compile(rf"[-+]?{_FACTOR}(?:[-+*]{_FACTOR}){{0,20}}")  # 3*10^6+1
BITS_PER_DIGIT = 4
"""A decimal digit never takes more."""


def _plain_form(character: str) -> str:
    is_full_width = "！" <= character <= "～"
    if is_full_width or character.isspace() or character == "ℓ":
        return unicodedata.normalize("NFKC", character)
    return "-" if character == "−" else character


def tidy(text: str) -> str:
    """Without invisible marks, and with full-width forms and odd spaces made plain.

    Superscripts are left alone: 10² must not become 102.
    """
    if text.isascii():
        return text.strip()
    return "".join(map(_plain_form, text.translate(_INVISIBLE))).strip()


class _TooLong(Exception):
    """The number has more digits than are allowed."""


class _Rounded(Exception):
    """A program may have dropped some of the number's digits."""


def _product(term: str, digits: int) -> int:
    """The value of a term such as 3*10^6. One that is too long is refused before it is worked out."""
    product = 1
    for factor in term.split("*"):
        if len(factor) > digits + 10:
            raise _TooLong
        base_text, _, exponent_text = factor.partition("^")
        base, exponent = int(base_text), int(exponent_text or 1)
        if product.bit_length() + (base.bit_length() - 1) * exponent > BITS_PER_DIGIT * digits:
            raise _TooLong
        if base <= 1:  # its powers are all alike, and a vast one would take time
            exponent = min(exponent, 1)
        product *= base**exponent
    return product


def _with_powers(word: str, digits: int) -> int | None:
    """A sum of products such as 3*10^6+1, if it has a power: without one, 2024-01-05 would pass for 2018."""
    text = _POWER_SIGN.sub(r"^\g<braced>\g<bracketed>", word)
    text = re.sub(r"[·⋅×]", "*", text)
    text = re.sub(r"\s*+([-+*])\s*+", r"\1", text)
    if "^" not in text or not _ARITHMETIC.fullmatch(text):
        return None
    terms = re.findall(r"([-+]?)([^-+]+)", text)
    total = sum(-_product(term, digits) if sign == "-" else _product(term, digits) for sign, term in terms)
    if abs(total) >= 10**digits:
        raise _TooLong
    return total


def _without_exponent(number: re.Match[str], digits: int, typed: bool) -> str:
    """8.4E+01 as 84. A number that is not whole stays as it is."""
    lead, fraction = number["lead"], number["fraction"]
    shift = int(number["exponent"].lstrip("0")[:10] or 0)  # ten digits are past any limit
    # Programs that round write a sign in the exponent, or at least a fraction.
    exact = not number["sign"] and (typed or not fraction)
    if not exact and (shift > len(fraction) or len(lead) + shift > FLOAT_DIGITS):
        raise _Rounded
    if shift > digits + len(fraction):
        raise _TooLong
    if fraction[shift:].strip("0"):
        return number[0]
    return lead + fraction[:shift].ljust(shift, "0")


def _without_zero_fraction(number: re.Match[str]) -> str:
    """84.0 as 84, and 1,234.00 as 1 234. Zeros that may be a group of three stay."""
    whole = number["whole"]
    if whole.isdigit():
        if len(whole) > FLOAT_DIGITS:
            raise _Rounded
        return whole
    if number["mark"] in whole or len(number["zeros"]) == 3:
        return number[0]
    return re.sub("[.,]", " ", whole)


def _unsigned(body: str, digits: int, typed: bool) -> int | None:
    if scientific := _SCIENTIFIC.fullmatch(body):
        body = _without_exponent(scientific, digits, typed)
    elif decimal := _ZERO_FRACTION.fullmatch(body):
        body = _without_zero_fraction(decimal)
    if _GROUPED.fullmatch(body):
        body = re.sub(r"\D", "", body)
    if not (body.isascii() and body.isdigit()):
        return None
    body = body.lstrip("0") or "0"
    if len(body) > digits:
        raise _TooLong
    return int(body)


def integer(name: str, text: str, digits: int = MAX_DIGITS, typed: bool = False) -> int:
    """The integer that `text` spells. `typed` says that no program can have rounded it on the way.

    >>> integer("n", "84.0"), integer("n", "1,000,000"), integer("n", "12 345"), integer("n", "10^6+3")
    (84, 1000000, 12345, 1000003)
    """
    word = tidy(text)
    if word.isascii() and word.isdigit() and len(word) <= digits:
        return int(word)
    if kept := _KEPT_AS_TEXT.fullmatch(word):
        word = kept["marked"] or kept["quoted"] or ""
    if not word:
        raise InputError(f"{name} is empty")
    shown = repr(word if len(word) <= 80 else word[:77] + "...")
    body = word[1:] if word.startswith(("+", "-")) else word
    if _DECIMAL_OR_THOUSANDS.fullmatch(body):
        plain = re.sub("[.,]", "", body)
        raise InputError(f"{name} is {shown}, which may be a decimal or mean {plain}; write it in plain digits")
    try:
        if (value := _with_powers(word, digits)) is not None:
            return value
        size = _unsigned(body, digits, typed)
    except _TooLong:
        raise InputError(f"{name} has more than {digits} digits, which is the limit") from None
    except _Rounded:
        advice = "write it in full, or like 12*10^16" if typed else "write it in full, in a cell formatted as text"
        raise InputError(f"{name} is {shown}, which may have lost digits; {advice}") from None
    if size is None:
        raise InputError(f"{name} must be an integer, not {shown}")
    return -size if word.startswith("-") else size
