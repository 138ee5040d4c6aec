"""Equations, instances and solutions as people type them."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from crossval.inputs.numbers import integer, tidy
from solvers.instance import InputError, Instance, Triple, checked, checked_variables, value_names

__all__ = ["OUT_OF_SCOPE", "read_equation", "read_instance", "read_numbers", "read_triple", "split_list"]

OUT_OF_SCOPE = "crossval takes one equation, in variables that are nonnegative and have no other bounds"
MAX_LENGTH = 40_000

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉·⋅×∙∗", "0123456789*****")
_UNKNOWN = r"([a-z])(?:_?([0-9]{1,2})|_\{([0-9]{1,2})\}|\[([0-9]{1,2})\])?"
_TERM = re.compile(rf"(?P<before>|.*?[^\s*])\s*+\*?\s*+{_UNKNOWN}(?:\s*+\*\s*+(?P<after>[0-9(].*))?", re.IGNORECASE)
_NONNEGATIVE = re.compile(r"[,;]\s*+(?:[a-z]_?[0-9]*+[\s,]*+)++(?:>=|≥|\\geq?)\s*0$", re.IGNORECASE)


def _plain(text: str) -> str:
    """Without TeX's marks."""
    text = re.sub(r"\\(?:cdot|times)(?![a-w])", "*", tidy(text).translate(_SUBSCRIPTS))
    text = re.sub(r"\$|\\[()\[\],;!]|\\\\$|&(?==)", "", text).replace("{,}", ",")
    return _NONNEGATIVE.sub("", text.strip()).strip()


def _in_order(unknowns: list[tuple[str, int | None]]) -> list[int] | None:
    """Numbered unknowns go by number, and x, y, z or a, b, c, … by the alphabet; others stay as written."""
    letters, numbers = [letter for letter, _ in unknowns], [number for _, number in unknowns]
    places = list(range(len(unknowns)))
    if len(set(unknowns)) < len(unknowns):
        return None
    if set(numbers) == {None}:
        alphabetical = "".join(sorted(letters)) in ("xyz"[: len(letters)], ascii_lowercase[: len(letters)])
        return sorted(places, key=letters.__getitem__) if alphabetical else places
    complete = len(set(letters)) == 1 and set(numbers) in (set(places), {place + 1 for place in places})
    return sorted(places, key=lambda place: numbers[place] or 0) if complete else None


def read_equation(text: str, typed: bool = False) -> Instance:
    """The terms come in any order, and a coefficient of 1 may be left out.

    >>> read_equation("14 = 3*z + x + 2·y"), read_equation("$6 a + 9b + 20c = 10^2$")
    (Instance(p=1, q=2, l=3, n=14), Instance(p=6, q=9, l=20, n=100))
    """
    shown = repr(text.strip()[:60])
    malformed = InputError(f"an equation is written like 6x + 9y + 20z = 84, not {shown}")
    if len(text) > MAX_LENGTH:
        raise malformed
    plain = _plain(text)
    if re.search(r"[<>≤≥≠]|!=|\\[lg]e", plain):
        raise InputError(f"{shown} has an inequality or a bound; {OUT_OF_SCOPE}")
    sides = plain.replace("==", "=").split("=")
    if len(sides) > 2:
        raise InputError(f"{shown} is a system of equations, or has a label with '='; {OUT_OF_SCOPE}")
    if len(sides) != 2:
        raise malformed
    if not re.search(r"[a-zA-Z](?![0-9]++\s*+$)", sides[0]):
        sides.reverse()
    parts = re.split(r"(?:\+|(?=-))(?![^()]*+\))", sides[0].strip().removeprefix("+"))
    terms = [_TERM.fullmatch(part.strip()) for part in parts if part or not sides[0].strip().startswith("-")]
    found = [term for term in terms if term and not (term["before"] and term["after"])]
    indices = [next((int(index) for index in term.groups()[2:5] if index), None) for term in found]
    order = _in_order([(term[2].lower(), index) for term, index in zip(found, indices, strict=True)])
    if len(found) != len(terms) or order is None or len(found) < 2:
        raise malformed
    spelled = [
        re.sub(r"^\((.*)\)$", r"\1", term["before"] or term["after"] or "1").replace("- ", "-") for term in found
    ]
    return read_numbers([*("-1" if spelled[k] == "-" else spelled[k] for k in order), sides[1]], typed)


def read_numbers(words: Sequence[str], typed: bool = False) -> Instance:
    """The coefficients, and then n."""
    names = value_names(checked_variables(len(words) - 1))
    return checked(*(integer(name, word, typed=typed) for name, word in zip(names, words, strict=True)))


def split_list(text: str) -> list[str]:
    """
    >>> split_list("[6, 9, 20]"), split_list("6 9 20")
    (['6', '9', '20'], ['6', '9', '20'])
    """
    words = re.split(r"\s*[,;]\s*|\s+", tidy(text).strip("()[]{}<> "))
    if grouped := next((word for word in words[1:] if re.fullmatch(r"0[0-9]{2}", word)), None):
        raise InputError(f"{grouped!r} in {text[:60]!r} may be the thousands of the number before it; use plain digits")
    return words


def read_instance(words: Sequence[str]) -> Instance:
    """From the command line: the coefficients and n, or an equation in one word or in several."""
    if any(re.search("[=<>≤≥]", word) for word in words):
        return read_equation(" ".join(words), typed=True)
    if len(words) < 3:
        raise InputError(f"give P Q L N, or an equation like '6x + 9y + 20z = 84'; got {len(words)} value(s)")
    return read_numbers(words, typed=True)


def read_triple(text: str) -> Triple:
    parts = tidy(text).strip("()[] ").split(",")
    if len(parts) != 3:
        raise InputError(f"a solution is written X,Y,Z, not {text[:60]!r}")
    x, y, z = (integer(name, part, typed=True) for name, part in zip("xyz", parts, strict=True))
    return x, y, z
