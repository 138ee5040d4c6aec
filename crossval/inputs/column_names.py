"""Classify the name of a table column or a JSON key by what it says about the values under it."""

import re
from collections.abc import Sequence

from crossval.inputs.conditions import OUT_OF_SCOPE
from crossval.inputs.numbers import tidy
from solvers.instance import InputError

LISTS_OF_COEFFICIENTS = ("coefficients", "coeffs", "coins", "denominations", "generators")
NAMES_OF_N = ("n", "amount", "target", "rhs", "total", "sum")

_UNKNOWN = r"(?:[xyz][0-9]*)?"
_EXTREME = r"(?:max|min|m..imum|upper|lower|[ul]b|hi|lo|limits?|caps?|range)"
_RESTRICTION = re.compile(
    f"{_UNKNOWN}{_EXTREME}{_UNKNOWN}"  # max, xmax, ubx1
    r"|\w*bound\w*|capacity|stock|supply|available|most|least"
    r"|constraints?|inequalit\w+|equations|system"
    r"|signs?|signed|free|(?:non)?negative|positive|binary|domain"
    r"|mod|modul\w+"
    r"|op|operator|relation|sense|[<>≤≥]"
)
_PART_OF_AN_EQUATION = re.compile(
    r"[^\W\di_][0-9]*"  # a letter, as in d or x4; i numbers the rows
    r"|(?:coef|coin|weight|denomination|generator)\w*"
    r"|rhs|target|amount|offset|constant"
)
_MEASURES = frozenset(["time", "seconds", "s", "ms", "memory", "mb", "date", "note", "notes", "comment"])

_COUNTED = r"(?:expect(?:ed)?|counts?|solutions|sols|nsol|ways|answers?|ans|combinations|representations|denumerant)"
_AROUND_COUNTED = r"(?:number|num|no|nr|nb|n|of|total|true|correct|known|exact|solution|result|output|value)"
_COUNT = re.compile(f"{_AROUND_COUNTED}{{0,4}}{_COUNTED}(?:{_COUNTED}|{_AROUND_COUNTED}){{0,4}}")

# A column whose name consists of these words is known not to contain counts of solutions.
_NO_COUNTS = _MEASURES | frozenset(
    """
    i id idx index row line unnamed case test example exercise problem item seq key uuid
    label name title description author source page section chapter table comments remark remarks
    year month day timestamp created updated runtime elapsed duration timeout sec secs us ns kb bytes
    seed version batch group family category class tag tags level difficulty priority trial run
    gcd lcm frobenius genus digits bits variables vars dimension missing invalid duplicates checked
    """.split()  # noqa: SIM905
)
_ROW_NUMBERS = ("", "no", "nr", "num", "number")


def normalized_name(name: str) -> str:
    """Return the column `name` in lower case, without spaces, `_`, `-`, quotes, braces, `$` or a leading `#`.

    >>> normalized_name("# Expected count"), normalized_name("$a_{1}$")
    ('expectedcount', 'a1')
    """
    return re.sub(r"""[\s_\-'"{}$]|^#""", "", tidy(name).casefold())


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", tidy(name))  # xMax is two words
    return re.findall(r"[^\W_]+|[<>≤≥]", spaced.casefold())


def names_a_count(name: str) -> bool:
    """Return whether the column name `name` says that the column contains counts of solutions, as `num_solutions` does.

    >>> [names_a_count(name) for name in ("num_solutions", "No. of ways", "expectedOutput", "output", "solver")]
    [True, True, True, False, False]
    """
    return _COUNT.fullmatch("".join(_words(name))) is not None


def is_no_count(name: str, after_n: bool = False) -> bool:
    """Return whether a column called `name` clearly does not contain counts of solutions, as is true of `year`.

    `after_n` is true if the column comes after the column for n. This matters for a column called `No.` or `#`. Before
    n, such a column numbers the rows. After n, it may be the number of solutions.

    >>> [is_no_count(name) for name in ("year", "time (ms)", "No.", "reference count", "Anzahl")]
    [True, True, True, False, False]
    """
    words = _words(name)
    if "".join(words) in _ROW_NUMBERS:
        return not after_n
    if _MEASURES.intersection(words):
        return True
    described = [word for word in words if not word.isdigit() and word not in _ROW_NUMBERS]
    return all(word in _NO_COUNTS for word in described)


def could_matter(name: str) -> bool:
    """Return whether a column or key called `name` could change the equation, so that ignoring it would be unsafe.

    Examples are a bound such as `max_x`, and a single letter, which may be another coefficient.

    >>> could_matter("max_x"), could_matter("s"), could_matter("max time (s)"), could_matter("author")
    (True, True, False, False)
    """
    words = _words(name)
    if not words or (len(words) > 1 and _MEASURES.intersection(words)):
        return False
    if words[0] in ("x", "y", "z") or _PART_OF_AN_EQUATION.fullmatch("".join(words)):
        return True
    if any(_RESTRICTION.fullmatch(word) for word in words):
        return True
    return any(_PART_OF_AN_EQUATION.fullmatch(word) for word in words if len(word) > 2)


def refuse_if_it_matters(names: Sequence[str], what: str) -> None:
    """Raise `InputError` if one of the unused columns or keys in `names` could change the equation, as `max_x` could.

    `what` is the word for the message: "column" or "key".
    """
    if found := [name.strip() for name in names if could_matter(name)]:
        raise InputError(
            f"the {what}(s) {', '.join(map(repr, found))} could change the equation, and cannot be used; "
            f"{OUT_OF_SCOPE}. Remove or rename any that is not part of the equation"
        )
