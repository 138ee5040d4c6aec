"""Integers and equations as people type them. Whatever could be read in two ways is refused."""

import re
import unicodedata
from collections.abc import Sequence

from solvers.instance import MAX_DIGITS, InputError, Instance, Triple, checked

__all__ = ["integer", "read_equation", "read_instance", "read_triple", "tidy"]

FLOAT_DIGITS = 15
"""What a spreadsheet, or any double, keeps for certain."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\u202a\u202c"))
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([ _'’])\d{3}(?:\1\d{3})*|([.,])\d{3}(?:\2\d{3})+)", re.ASCII)
_TERM = re.compile(r"(.*?)\s*[*·×]?\s*([xyz])", re.IGNORECASE)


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


def integer(name: str, text: str, digits: int = MAX_DIGITS) -> int:
    """The integer that `text` spells.

    >>> integer("n", "84.0"), integer("n", "1,000,000"), integer("n", "12 345")
    (84, 1000000, 12345)
    """
    word = tidy(text)
    if word.isascii() and word.isdigit() and len(word) <= digits:
        return int(word)
    if forced := re.fullmatch(r"""'(.*)|="(.*)\"""", word):  # a spreadsheet's ways to say "keep as text"
        word = forced[1] or forced[2] or ""
    sign, body = (word[0], word[1:]) if word[:1] in ("+", "-") else ("", word)
    shown = repr(word if len(word) <= 40 else word[:37] + "...")
    if not body:
        raise InputError(f"{name} is empty" if not word else f"{name} must be an integer, not {shown}")
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", body):
        plain = re.sub("[.,]", "", body)
        raise InputError(f"{name} is {shown}, which may be a decimal or mean {plain}; write it in plain digits")
    lossy = InputError(f"{name} is {shown}, which may have lost digits; write it in full, in a cell formatted as text")
    if scientific := re.fullmatch(r"([0-9]+)[.,]?([0-9]*)[eE]\+?([0-9]{1,9})", body):
        lead, fraction, places = scientific[1], scientific[2], int(scientific[3])
        if places > len(fraction) or len(lead) + places > FLOAT_DIGITS:
            raise lossy
        body = body if fraction[places:].strip("0") else lead + fraction[:places]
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
        raise InputError(f"{name} has more than {digits} digits, which is the limit")
    return int(sign + body)


def read_equation(text: str) -> Instance:
    """The variables come in any order, and a coefficient of 1 may be left out.

    >>> read_equation("6x + 9y + 20z = 84"), read_equation("14 = 3*z + x + 2·y")
    (Instance(p=6, q=9, l=20, n=84), Instance(p=1, q=2, l=3, n=14))
    """
    sides = tidy(text).split("=")
    sides = [side for side in sides if side] if len(sides) == 3 and not sides[1] else sides
    if len(sides) == 2 and re.search("[xyzXYZ]", sides[1]):
        sides.reverse()
    terms = [_TERM.fullmatch(term.strip()) for term in sides[0].replace("-", "+-").lstrip("+ ").split("+")]
    found = {term[2].lower(): term[1].replace("- ", "-") for term in terms if term}
    if len(sides) != 2 or len(terms) != 3 or len(found) != 3:
        raise InputError(f"an equation is written like 6x + 9y + 20z = 84, not {text.strip()[:60]!r}")
    spelled = {"": "1", "-": "-1"}
    p, q, l = (integer(c, spelled.get(found[v], found[v])) for c, v in zip("pql", "xyz", strict=True))
    return checked(p, q, l, integer("n", sides[1]))


def read_instance(words: Sequence[str]) -> Instance:
    """Four numbers, or an equation in one word or in several."""
    if any("=" in word for word in words):
        return read_equation(" ".join(words))
    if len(words) != 4:
        raise InputError(f"give P Q L N, or an equation like '6x + 9y + 20z = 84'; got {len(words)} value(s)")
    return checked(*map(integer, "pqln", words))


def read_triple(text: str) -> Triple:
    parts = tidy(text).strip("()[] ").split(",")
    if len(parts) != 3:
        raise InputError(f"a solution is written X,Y,Z, not {text[:60]!r}")
    x, y, z = map(integer, "xyz", parts)
    return x, y, z
