"""Parse equations, instances and solutions as people type them, such as `6x + 9y + 20z = 84` or `2,2,1`."""

import re
from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from crossval.inputs.conditions import OUT_OF_SCOPE, refuse_bounds, split_conditions
from crossval.inputs.numbers import integer, tidy
from solvers.instance import MAX_DIGITS, InputError, Instance, Triple, checked, checked_variables, value_names

MAX_TERM_LENGTH = 3 * MAX_DIGITS

_PLAIN_SIGNS = str.maketrans("₀₁₂₃₄₅₆₇₈₉·⋅×∙∗", "0123456789*****")
_TEX_PRODUCT = re.compile(r"\\(?:cdot|times)(?![a-w])")
_TEX_LAYOUT = re.compile(r"\$|\\[()\[\],;!]|\\\\$|&(?==)")
_INEQUALITY = re.compile(r"[<>≤≥⩽⩾≠∈]|!=|\\[lg]e|\\in")
_RELATION = re.compile("[=<>≤≥]")
_LETTER_OF_AN_UNKNOWN = re.compile(r"[a-zA-Z](?![0-9]++\s*+$)")  # not the e of 1e6
_GAP = re.compile(r"(?<=\d)(?P<separator>[\s,;]++)(?=(?P<group>\d{3}(?!\d))|\d)")  # between two numbers
_SIGN_OR_BRACKET = re.compile(r"[-+()]")

_ITEM_NUMBER = r"(?:[0-9]{1,6}|[a-zA-Z]|[ivx]{2,5})"  # 12, b, iv
_LIST_MARKER = re.compile(
    rf"""(?: {_ITEM_NUMBER} (?: \.\s | \.?\) | :\s(?=.*=) )  # in "84: 6 9 20" the number may be n
           | \( {_ITEM_NUMBER} \) \s++ (?![*·⋅×]|\\cdot|\\times)
           | [*•]\s | \\item\b                              # but no hyphen, which may be a minus sign
        ) \s*+ (?=.*[0-9])""",
    re.VERBOSE,
)
_MARKER_OR_COEFFICIENT = re.compile(r"\([0-9]{1,6}\)\s++[a-zA-Z].*\+")  # (2) x + y = 5

_INDEX = r"_?[0-9]{1,4}|_\{[0-9]{1,4}\}|\[[0-9]{1,4}\]"  # x1, x_1, x_{1}, x[1]
_FACTOR_BEFORE = r"(?P<before>|.*?[^\s*])\s*+\*?\s*+"  # 6x, 6*x
_FACTOR_AFTER = r"\s*+\*\s*+(?P<after>[0-9(].*)"  # x*6
_TERM = re.compile(rf"{_FACTOR_BEFORE}(?P<letter>[a-z])(?P<index>{_INDEX})?(?:{_FACTOR_AFTER})?", re.IGNORECASE)


class InputEntry(NamedTuple):
    instance: Instance
    label: str = ""
    expected: int | None = None
    unknowns: tuple[str, ...] = ()
    """The names of the unknowns in the order of the coefficients, or () if the instance was not written as an equation.

    The names are normalized, so that `x_{1}` becomes `x1`.
    """


class _Summand(NamedTuple):
    coefficient: str
    letter: str
    number: int | None

    @property
    def unknown(self) -> str:
        return self.letter if self.number is None else f"{self.letter}{self.number}"


def has_relation(text: str) -> bool:
    """Return whether `text` contains an equals sign or an inequality sign."""
    return _RELATION.search(text) is not None


def without_list_marker(text: str) -> str:
    """Return `text` without the number or bullet that starts a list item, such as `1.`, `(b)` or `*`.

    Raise `InputError` for `(2) x + y = 5`, where the 2 could be either an item number or a coefficient.

    >>> [without_list_marker(item) for item in ("1. x+2y=5", "(b) 6 9 20 84", "1.5x+y=3")]
    ['x+2y=5', '6 9 20 84', '1.5x+y=3']
    """
    if _MARKER_OR_COEFFICIENT.match(text):
        raise InputError(f"{text[:60]!r} may begin with a coefficient or with an item's number; write 2x, or 2) x")
    marker = _LIST_MARKER.match(text)
    return text[marker.end() :] if marker else text


def _without_tex(text: str) -> str:
    text = _TEX_PRODUCT.sub("*", tidy(text).translate(_PLAIN_SIGNS))
    return _TEX_LAYOUT.sub("", text).replace("{,}", ",").strip()


def _summands(side: str) -> list[str]:
    """Split one `side` of an equation into its terms, at each plus or minus sign outside parentheses.

    A minus sign stays with its term, so `6x+(2+7)y-z` gives `6x`, `(2+7)y` and `-z`.
    """
    side = side.strip().removeprefix("+")
    summands = []
    start = depth = 0
    for mark in _SIGN_OR_BRACKET.finditer(side):
        if mark[0] == "(":
            depth += 1
        elif mark[0] == ")":
            depth -= 1
        elif depth == 0 and mark.start() > 0:
            summands.append(side[start : mark.start()])
            start = mark.end() if mark[0] == "+" else mark.start()
    return [*summands, side[start:]]


def _term(text: str) -> _Summand | None:
    found = _TERM.fullmatch(text.strip()) if len(text) <= MAX_TERM_LENGTH else None
    if found is None or (found["before"] and found["after"]):
        return None
    coefficient = found["before"] or found["after"] or "1"
    if coefficient.startswith("(") and coefficient.endswith(")"):
        coefficient = coefficient[1:-1]
    coefficient = "-1" if coefficient == "-" else coefficient.replace("- ", "-")
    number = int(found["index"].strip("_{}[]")) if found["index"] else None
    return _Summand(coefficient, found["letter"], number)


def _in_order(terms: list[_Summand]) -> list[_Summand]:
    """Sort the `terms` of an equation if their unknowns have a conventional order, so `9y + 6x` becomes `6x + 9y`.

    Return [] if the names are faulty: an unknown is repeated, or the numbering has a gap, as in x1, x3.
    """
    k = len(terms)
    if len({term.unknown.lower() for term in terms}) < k:
        return []
    letters = sorted(term.letter.lower() for term in terms)
    numbers = {term.number for term in terms}
    if numbers == {None}:
        # Only x, y, z and a, b, c, … have a conventional order. Other letters stay as they were written.
        if "".join(letters) in ("xyz"[:k], ascii_lowercase[:k]):
            return sorted(terms, key=lambda term: term.letter.lower())
        return terms
    # Numbered unknowns must share one letter, and count up from 0 or from 1.
    if len(set(letters)) == 1 and numbers in (set(range(k)), set(range(1, k + 1))):
        return sorted(terms, key=lambda term: term.number or 0)
    return []


def read_equation(text: str, typed: bool = False) -> InputEntry:
    """Parse an equation such as `6x + 9y + 20z = 84`, or raise `InputError`.

    The terms may come in any order, and a coefficient of 1 may be left out. `typed` is true if a person typed the text
    on the command line, so that no program can have rounded a number such as `2.5e6`.

    >>> read_equation("14 = 3*z + x + 2·y, x, y, z >= 0")
    InputEntry(instance=Instance(p=1, q=2, l=3, n=14), label='', expected=None, unknowns=('x', 'y', 'z'))
    """
    shown = repr(text.strip()[:60])
    malformed = InputError(f"an equation is written like 6x + 9y + 20z = 84, not {shown}")
    plain, conditions = split_conditions(_without_tex(text))
    if _INEQUALITY.search(plain):
        raise InputError(f"{shown} has an inequality or a bound; {OUT_OF_SCOPE}")
    sides = plain.replace("==", "=").split("=")
    if len(sides) > 2:
        raise InputError(f"{shown} is a system of equations, or has a label with '='; {OUT_OF_SCOPE}")
    if len(sides) < 2:
        raise malformed
    total, n = sides
    if not _LETTER_OF_AN_UNKNOWN.search(total):
        n, total = sides
    summands = _summands(total)
    terms = _in_order([term for term in map(_term, summands) if term])
    if len(terms) < 2 or len(terms) < len(summands) or len(n) > MAX_TERM_LENGTH * 10:
        raise malformed
    instance = read_numbers([*(term.coefficient for term in terms), n], typed)
    unknowns = tuple(term.unknown for term in terms)
    if conditions:
        refuse_bounds(instance, unknowns, conditions, shown)
    return InputEntry(instance, unknowns=unknowns)


def read_numbers(words: Sequence[str], typed: bool = False, names: Sequence[str] = ()) -> Instance:
    """Parse `words`, which are the coefficients followed by n, into an `Instance`, or raise `InputError`.

    `names` has the name of each value for error messages. `typed` is true if a person typed the words on the command
    line, so that no program can have rounded a number such as `2.5e6`.
    """
    names = names or value_names(checked_variables(len(words) - 1))
    return checked(*(integer(name, word, typed=typed) for name, word in zip(names, words, strict=True)), names=names)


def _kind_of_separator(separator: str) -> str:
    """Normalize the `separator` between two numbers, so that separators which differ only in padding compare equal.

    Each run of spaces, tabs and line breaks becomes one space, and a space before a comma or semicolon is dropped. A
    thin space is kept, because it may separate thousands.
    """
    return re.sub(r"[ \t\n]+", " ", separator).lstrip(" ") or " "


def refuse_mixed_separators(text: str) -> None:
    """Raise `InputError` if the list of numbers in `text` has two kinds of separator and one may be part of a number.

    For example, `1,500; 2,500` may be two numbers or four.
    """
    gaps = list(_GAP.finditer(text))
    kinds = {_kind_of_separator(gap["separator"]) for gap in gaps}
    with_semicolon = {kind for kind in kinds if ";" in kind}
    if with_semicolon:
        doubtful = with_semicolon != kinds
    else:
        doubtful = len(kinds) > 1 and any(gap["group"] and len(gap["separator"]) == 1 for gap in gaps)
    if doubtful:
        raise InputError(
            f"{text.strip()[:60]!r} has two kinds of separator, and one may mark thousands or decimals; "
            "use plain digits, and one kind"
        )


def split_list(text: str) -> list[str]:
    """Split a list of numbers, with or without brackets and commas, into one string for each number.

    Raise `InputError` if a leading zero or mixed separators suggest a thousands separator, as in `6,9,1,000`. The list
    `6,9,1,500` has neither a leading zero nor mixed separators, so it is four numbers.

    >>> split_list("[6, 9, 20]"), split_list("6 9 20")
    (['6', '9', '20'], ['6', '9', '20'])
    """
    refuse_mixed_separators(text)
    words = re.split(r"\s*[,;]\s*|\s+", tidy(text).strip("()[]{}<> "))
    for word in words[1:]:
        if re.fullmatch(r"0[0-9]{2}", word):
            raise InputError(
                f"{word!r} in {text[:60]!r} may be the thousands of the number before it; use plain digits"
            )
    return words


def read_typed(words: Sequence[str]) -> InputEntry:
    """Parse an instance from the command-line arguments `words`.

    The arguments are either the coefficients followed by n, or an equation, which may span several arguments.
    """
    if any(map(has_relation, words)):
        return read_equation(" ".join(words), typed=True)
    if len(words) < 3:
        raise InputError(f"give P Q L N, or an equation like '6x + 9y + 20z = 84'; got {len(words)} value(s)")
    return InputEntry(read_numbers(words, typed=True))


def read_triple(text: str) -> Triple:
    parts = tidy(text).strip("()[] ").split(",")
    if len(parts) != 3:
        raise InputError(f"a solution is written X,Y,Z, not {text[:60]!r}")
    x, y, z = (integer(name, part, typed=True) for name, part in zip("xyz", parts, strict=True))
    return x, y, z
