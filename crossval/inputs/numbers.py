"""Integers as people type them and as spreadsheets save them. Whatever could be read in two ways is refused."""

import re
import unicodedata

from solvers.instance import MAX_DIGITS, InputError

__all__ = ["FLOAT_DIGITS", "integer", "tidy"]

FLOAT_DIGITS = 15
"""What a spreadsheet, or any double, keeps for certain."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\u202a\u202c"))
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([ _'’])\d{3}(?:\1\d{3})*|([.,])\d{3}(?:\2\d{3})+)", re.ASCII)
_FACTOR = r"[0-9]++(?:\^[0-9]++)?"
_ARITHMETIC = re.compile(rf"[-+]?{_FACTOR}(?:[-+*]{_FACTOR}){{0,20}}")


def tidy(text: str) -> str:
    """Without invisible marks, and with full-width forms and odd spaces made plain.

    Superscripts are left alone: 10² must not become 102.
    """
    if text.isascii():
        return text.strip()
    plain = (
        unicodedata.normalize("NFKC", c) if c.isspace() or "！" <= c <= "～" or c == "ℓ" else c
        for c in text.translate(_INVISIBLE).replace("−", "-")
    )
    return "".join(plain).strip()


def _too_long(name: str, digits: int) -> InputError:
    return InputError(f"{name} has more than {digits} digits, which is the limit")


def _with_powers(name: str, word: str, digits: int) -> int | None:
    """A sum of products such as 3*10^6+1, if it has a power: without one, 2024-01-05 would pass for 2018."""
    text = re.sub(r"\s*+(?:\*\*|\^)\s*+(?:\{([0-9]++)\}|\(([0-9]++)\))?", r"^\1\2", word)
    text = re.sub(r"\s*+([-+*])\s*+", r"\1", re.sub(r"[·⋅×]", "*", text))
    if "^" not in text or not _ARITHMETIC.fullmatch(text):
        return None
    total, most_bits = 0, 4 * digits
    for sign, term in re.findall(r"([-+]?)([^-+]+)", text):
        product = 1
        for factor in term.split("*"):
            if len(factor) > digits + 10:
                raise _too_long(name, digits)
            base, exponent = map(int, f"{factor}^1".split("^")[:2])
            if product.bit_length() + (base.bit_length() - 1) * exponent > most_bits:
                raise _too_long(name, digits)
            product *= base ** (exponent if base > 1 else min(exponent, 1))
        total += -product if sign == "-" else product
    if abs(total) >= 10**digits:
        raise _too_long(name, digits)
    return total


def integer(name: str, text: str, digits: int = MAX_DIGITS, typed: bool = False) -> int:
    """The integer that `text` spells. `typed` says that no program can have rounded it on the way.

    >>> integer("n", "84.0"), integer("n", "1,000,000"), integer("n", "12 345"), integer("n", "10^6+3")
    (84, 1000000, 12345, 1000003)
    """
    word = tidy(text)
    if word.isascii() and word.isdigit() and len(word) <= digits:
        return int(word)
    if forced := re.fullmatch(r"""'(.*)|="(.*)\"""", word):  # a spreadsheet's ways to say "keep as text"
        word = forced[1] or forced[2] or ""
    if (power := _with_powers(name, word, digits)) is not None:
        return power
    sign, body = (word[0], word[1:]) if word[:1] in ("+", "-") else ("", word)
    shown = repr(word if len(word) <= 80 else word[:77] + "...")
    if not body:
        raise InputError(f"{name} is empty" if not word else f"{name} must be an integer, not {shown}")
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", body):
        plain = re.sub("[.,]", "", body)
        raise InputError(f"{name} is {shown}, which may be a decimal or mean {plain}; write it in plain digits")
    advice = "write it in full, or like 12*10^16" if typed else "write it in full, in a cell formatted as text"
    lossy = InputError(f"{name} is {shown}, which may have lost digits; {advice}")
    if scientific := re.fullmatch(r"([0-9]++)[.,]?([0-9]*+)[eE](\+?)([0-9]++)", body):
        lead, fraction, places = scientific[1], scientific[2], int(scientific[4].lstrip("0")[:10] or 0)
        # Programs that round write a sign in the exponent, or at least a fraction.
        exact = not scientific[3] and (typed or not fraction)
        if not exact and (places > len(fraction) or len(lead) + places > FLOAT_DIGITS):
            raise lossy
        if places > digits + len(fraction):
            raise _too_long(name, digits)
        body = body if fraction[places:].strip("0") else lead + fraction[:places].ljust(places, "0")
    elif whole := re.fullmatch(r"(.*)([.,])(0+)", body):
        rest, mark, zeros = whole.groups()
        if rest.isdigit() and len(rest) > FLOAT_DIGITS:
            raise lossy
        if rest.isdigit() or (mark not in rest and len(zeros) != 3):  # else the zeros are a group of three
            body = re.sub("[.,]", " ", rest)
    if _GROUPED.fullmatch(body):
        body = re.sub(r"\D", "", body)
    if not (body.isascii() and body.isdigit()):
        raise InputError(f"{name} must be an integer, not {shown}")
    body = body.lstrip("0") or "0"
    if len(body) > digits:
        raise _too_long(name, digits)
    return int(sign + body)
