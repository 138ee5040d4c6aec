"""Parse integers as people type them and as spreadsheets save them, and refuse any that are ambiguous."""

import re
import unicodedata

from solvers.instance import MAX_DIGITS, InputError

FLOAT_DIGITS = 15
"""The number of significant decimal digits that a double, and therefore a spreadsheet cell, always preserves."""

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
"""An upper bound on the bits per decimal digit. It is used to refuse a huge power before computing it."""


def _plain_form(character: str) -> str:
    is_full_width = "！" <= character <= "～"
    if is_full_width or character.isspace() or character == "ℓ":
        return unicodedata.normalize("NFKC", character)
    return "-" if character == "−" else character


def tidy(text: str) -> str:
    """Strip `text`, remove its invisible characters, and replace Unicode variants by their ASCII characters.

    The variants are full-width characters, unusual spaces, `ℓ` and the Unicode minus sign. Superscripts are
    left alone, because 10² must not become 102.
    """
    if text.isascii():
        return text.strip()
    return "".join(map(_plain_form, text.translate(_INVISIBLE))).strip()


class _TooLong(Exception):
    """Raised when a number in the input has more digits than the limit allows."""


class _Rounded(Exception):
    """Raised when a number such as `1.2E+17` may have been rounded by the program that wrote it."""


def _product(term: str, digits: int) -> int:
    """Return the value of a product of powers, such as `3*10^6`.

    Raise `_TooLong`, without computing the value, if it would have far more than `digits` decimal digits.
    """
    product = 1
    for factor in term.split("*"):
        if len(factor) > digits + 10:
            raise _TooLong
        base_text, _, exponent_text = factor.partition("^")
        base, exponent = int(base_text), int(exponent_text or 1)
        if product.bit_length() + (base.bit_length() - 1) * exponent > BITS_PER_DIGIT * digits:
            raise _TooLong
        if base <= 1:  # all positive powers of 0 or 1 are equal, and a huge exponent would be slow
            exponent = min(exponent, 1)
        product *= base**exponent
    return product


def _with_powers(word: str, digits: int) -> int | None:
    """Return the value of an expression with a power, such as `3*10^6+1`, or None if `word` is not such an expression.

    Arithmetic without a power gives None, so that the date 2024-01-05 is not evaluated as the subtraction 2024 − 1 − 5.
    Raise `_TooLong` if the value has more than `digits` digits.
    """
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
    """Convert a `number` in scientific notation to plain digits, so that `8.4E+01` becomes `84`.

    Raise `_Rounded` for a number such as `1.2E+17`, which a spreadsheet may have rounded. If a person typed the number
    (`typed`), a form such as `2.5e6` is taken as exact. Raise `_TooLong` if the exponent would give more than `digits`
    digits.
    """
    lead, fraction = number["lead"], number["fraction"]
    shift = int(number["exponent"].lstrip("0")[:10] or 0)  # ten digits are past any limit
    # A program that rounds a number writes a signed exponent (1E+17) or at least a fraction (1.2e17).
    exact = not number["sign"] and (typed or not fraction)
    if not exact and (shift > len(fraction) or len(lead) + shift > FLOAT_DIGITS):
        raise _Rounded
    if shift > digits + len(fraction):
        raise _TooLong
    if fraction[shift:].strip("0"):
        # The number is not whole, so it is returned unchanged.
        return number[0]
    return lead + fraction[:shift].ljust(shift, "0")


def _without_zero_fraction(number: re.Match[str]) -> str:
    """Remove the zeros after the decimal point of `number`, so that `84.0` becomes `84`.

    Thousands separators become spaces, so `1,234.00` becomes `1 234`. Raise `_Rounded` if the number is so long that
    the program that wrote it may have rounded it to a float.
    """
    whole = number["whole"]
    if whole.isdigit():
        if len(whole) > FLOAT_DIGITS:
            raise _Rounded
        return whole
    # The zeros may be a group of thousands, as in `1,234,000`, so they must stay.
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
    """Parse `text` as an integer of at most `digits` digits. Raise `InputError` if it is invalid or ambiguous.

    `name` is what the error message calls the value. `typed` is true if a person typed the text on the command line, so
    that no program can have rounded a number such as `2.5e6`.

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
