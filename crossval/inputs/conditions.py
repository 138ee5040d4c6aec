"""Parse the conditions that may follow an equation and give its unknowns lower bounds, such as `x, y, z >= 0`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from crossval.inputs.decoding import warn_once
from solvers.instance import InputError, Instance, equation_text, left_side

OUT_OF_SCOPE = "crossval takes one equation, in variables that are nonnegative and have no other bounds"


class Condition(NamedTuple):
    names: tuple[str, ...]
    """The names of the unknowns that the condition applies to. An empty tuple means all the unknowns."""
    least: int | None
    """The smallest value that the condition allows, such as 1 for `x > 0`, or None if it only says "integers"."""
    doubtful: bool = False
    """Whether the condition says "natural numbers" or ℕ, which is ambiguous because some authors exclude 0."""


# Regular expressions for TeX and Unicode symbols, each with its plain replacement. They are applied in this order.
_REPLACEMENTS = {
    r"\\(?:mathbb|mathbf|text|mathrm)\s*": "",
    r"\\geq?(?:slant)?|[≥⩾]": ">=",
    r"\\leq?(?:slant)?|[≤⩽]": "<=",
    r"\\in(?![a-z])|∈": " in ",
    r"\\q?quad|\\ |\\land|\\wedge|&&|∧": " ",
    r"ℕ": "N",
    r"ℤ": "Z",
    r"⁺": "+",
    r"[_^{}\[\]()]": "",
    r"(?<=[NZ])(>=?)\s+0": r"\g<1>0",
}
# For each way to name a set of integers, its least element.
_SETS: dict[str, int | None] = {
    **dict.fromkeys(("N", "N0", "Z>=0", "Z0+", "Z+0"), 0),
    **dict.fromkeys(("N+", "N*", "N>0", "N1", "Z+", "Z>0"), 1),
    "Z": None,
}
_ADJECTIVES = {"nonnegative": 0, "natural": 0, "positive": 1, "": None}

_NAME = r"[a-zA-Z](?:[0-9]{1,4}|[ijk])?(?![a-zA-Z0-9])"  # x, x12, or xi for all of x1, x2, …
_DOTS = r"(?:\.\.\.|…|\\l?dots)"
_SPAN = re.compile(rf"(?P<letter>[a-z])(?P<first>\d+)\W*?{_DOTS}\W*(?P=letter)(?P<last>\d+)")  # x2, ..., x4
_AND = rf"(?:\s*+,\s*+{_DOTS}\s*+,(?=\s*+[a-zA-Z][0-9ijk])\s*+|[\s,]++(?:and\s++)?)"
_NAMES = rf"(?P<names>{_NAME}(?:{_AND}{_NAME}){{0,999}}+)"  # x, y and z; x1, x2, …, x9
_NAMES_AFTER_BOUND = rf"(?P<names>{_NAME}(?:{_AND}{_NAME}(?!\s*+[<>]|\s++in\b)){{0,999}}+)"  # not y in 0 < x, y > 1
_BOUND = r"(?P<bound>0|-?[1-9][0-9]{0,99})(?![0-9]|\.[0-9])"
_SET = "|".join(re.escape(name) for name in sorted(_SETS, key=len, reverse=True))
_ADJECTIVE = r"(?P<adjective>non-?negative|natural|positive|)"
# What stands between an equation and its conditions, and between one condition and the next.
_JOINT = re.compile(r"(?:[\s,;.]|(?:and|where|with|for|all|such that|subject to)\b|s\.t\.)*+")
_FORMS = [
    re.compile(_JOINT.pattern + form)
    for form in (
        rf"{_NAMES}\s*+(?P<relation>>=?)\s*+{_BOUND}",  # x, y >= 0
        rf"{_BOUND}\s*+(?P<relation><=?)\s*+{_NAMES_AFTER_BOUND}",  # 0 <= x
        rf"{_NAMES}\s++in\s++(?P<set>{_SET})(?![a-zA-Z0-9<>])",  # x in N
        rf"(?:{_NAMES}\s++)?(?:(?:are|in|over)\s++)?(?:the\s++)?{_ADJECTIVE}\s*+(?:integer|number)s?\b",
        rf"{_NAMES}\s++(?:are\s++)?(?P<adjective>non-?negative|positive)\b",
    )
]
_SIGN_OF_A_CONDITION = re.compile(r"[<>≤≥⩾⩽∈]|\\[gl]e|\\in|\sin\s|integer|number|negative|positive")
_EQUALS = re.compile(r"(?<![<>!=])==?")
_POSSIBLE_START = re.compile(r"(?<=[^\s,;+*=-])(?:[\s,;](?![0-9]{3})|&&|∧|\\q?quad)")  # not inside 1,000
MOST_TRIES = 5
"""The maximum number of places at which the parser tries to split a line into an equation and its conditions.

In a line such as `x + 2y = 9, y > 0`, the conditions could start at any space or comma after the right side. Each try
parses the whole rest of the line, so the limit keeps a very long line from being slow.
"""


def _names(listed: str) -> tuple[str, ...]:
    """Return the sorted names of the unknowns in the text `listed`, with a range such as `x2, ..., x4` expanded.

    Return an empty tuple for a generic name such as `xi`, which means all the unknowns.

    >>> _names("x and y"), _names("x2, ..., x4"), _names("xi")
    (('x', 'y'), ('x2', 'x3', 'x4'), ())
    """
    listed = listed.lower()
    names = re.findall(rf"\b{_NAME}", listed)
    if any(re.fullmatch("[a-z][ijk]", name) for name in names):
        return ()
    for span in _SPAN.finditer(listed):
        names += [f"{span['letter']}{number}" for number in range(int(span["first"]), int(span["last"]))]
    return tuple(sorted(set(names)))


def _condition(found: re.Match[str]) -> Condition:
    parts = found.groupdict()
    names = _names(parts["names"] or "")
    if "set" in parts:
        return Condition(names, _SETS[parts["set"]], doubtful=parts["set"] == "N")
    if "adjective" in parts:
        adjective = parts["adjective"].replace("-", "")
        return Condition(names, _ADJECTIVES[adjective], doubtful=adjective == "natural")
    bound = int(parts["bound"])
    return Condition(names, bound if parts["relation"].endswith("=") else bound + 1)


def _read_conditions(text: str) -> list[Condition]:
    """Parse `text` as a sequence of conditions, such as `x > 0, y in N`. Return [] if it contains anything else."""
    for pattern, plain in _REPLACEMENTS.items():
        text = re.sub(pattern, plain, text)
    conditions = []
    start = 0
    while not _JOINT.fullmatch(text, start):
        found = next(filter(None, (form.match(text, start) for form in _FORMS)), None)
        if found is None:
            return []
        conditions.append(_condition(found))
        start = found.end()
    return conditions


def split_conditions(text: str) -> tuple[str, list[Condition]]:
    """Split `text` into an equation and the parsed conditions after it, such as `y > 0`.

    If no conditions are recognized, return the whole text and an empty list.

    >>> split_conditions("x + 2y = 9, y > 0")
    ('x + 2y = 9', [Condition(names=('y',), least=1, doubtful=False)])
    """
    equals = _EQUALS.search(text)
    sign = _SIGN_OF_A_CONDITION.search(text)
    if equals is None or sign is None or sign.start() < equals.end():
        return text, []
    # A sum is part of the equation, so the conditions begin after the last term.
    earliest = max(equals.end(), text.rfind("+", 0, sign.start()))
    starts = [found.start() for found in _POSSIBLE_START.finditer(text, earliest, sign.end())]
    for start in starts[:MOST_TRIES]:
        if conditions := _read_conditions(text[start:]):
            return text[:start], conditions
    return text, []


def _least_values(unknowns: Sequence[str], conditions: Sequence[Condition]) -> list[int] | None:
    """Return the lower bound that `conditions` give to each of `unknowns`. An unknown without a condition gets 0.

    For example, the condition `y > 0` on the unknowns x, y, z gives [0, 1, 0]. Return None if the conditions cannot be
    expressed as such bounds, as with `x in Z` or `n > 5`.
    """
    bounds: dict[str, list[int | None]] = {name.lower(): [] for name in unknowns}
    for condition in conditions:
        for name in condition.names or bounds:
            if name in bounds:
                bounds[name].append(condition.least)
            elif condition.least != 0:
                # The condition restricts a name that is not an unknown. Only a harmless one such as `n >= 0` is
                # allowed.
                return None
    values = []
    for stated in bounds.values():
        numbers = [bound for bound in stated if bound is not None]
        # An unknown may be negative if its only condition is one such as `x in Z`.
        if stated and not numbers:
            return None
        values.append(max(numbers, default=0))
    if not any(values) and any(condition.doubtful for condition in conditions):
        warn_once("taking the natural numbers to include 0")
    return values


def refuse_bounds(instance: Instance, unknowns: Sequence[str], conditions: Sequence[Condition], shown: str) -> None:
    """Raise `InputError` if `conditions` give the `unknowns` a range other than the nonnegative integers.

    For example, `x >= 0` is accepted, but `x >= 1` is refused. For a lower bound, the message suggests an equation
    without bounds that has the same number of solutions: `6x + 9y = 84, x >= 1` becomes `6x + 9y = 78`. `shown` is the
    user's text, which the message quotes.
    """
    least = _least_values(unknowns, conditions)
    if least is None:
        raise InputError(f"{shown} has signed variables, or a bound on something else; {OUT_OF_SCOPE}")
    if not any(least):
        return
    rest = instance.n - left_side(instance.coefficients, least)
    if rest < 0:
        advice = "With these bounds it has no solution"
    else:
        advice = f"'{equation_text(instance.coefficients, unknowns, rest)}' has the same count"
    raise InputError(f"{shown} has a bound; {OUT_OF_SCOPE}. {advice}")
