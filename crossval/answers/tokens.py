"""Split a piece of a program's output into tokens, such as numbers, brackets, labels and named values."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from crossval.answers.output_lines import GAP
from crossval.answers.query import Query

ANSWER_NOUN = (
    r"(?:sol|solution|triple|tuple|answer|result|output|model|point|way"
    r"|factori[sz]ation|representation|combination|partition)s?"
)
"""A regular expression for the nouns that programs use for their results, such as "solutions" or "ways".

A number next to such a noun may be the answer, so it must not be discarded as a version or a repetition of n.
"""

_LABEL_WORDS = "|".join(
    [
        rf"{ANSWER_NOUN}|n_?solutions|num_solutions|solution_count|found|columns|order",
        r"valid|distinct|unique|non-?negative|integer|feasible|possible",
        r"all|the|there|is|are|was|were|has|have|exists?|exactly|equation|and|or|next",
        r"list|set|frozenset|mat|matrix|vec|vecsmall|vector|array",
        r"done|finished|info|ok",
    ]
)
_LABEL = rf"\b(?:{_LABEL_WORDS})\b(?:\(s\))?"  # a harmless word next to solutions or a count
_COUNT_LABEL = r"\b(?:count|total(?: of)?|num|number(?:[ _]of[ _]\w++)?|no\. of)\b|%%%mzn-stat|[#%]"
_LINK = r"\b(?:of|for|to|in|with|after)\b"  # a number after one of these is not the count
_NO_SOLUTION = r"\b(?:no (?:\w++[ -]){0,3}?solutions?(?:\(s\))?|infeasible|unsatisfiable|none found)(?!\w)"
_TRUE = r"\b(?:true|yes)\b"
_FALSE = r"\b(?:false|no(?!\.? of\b))\b|-?\binf(?:inity)?\b"
_NULL = r"\b(?:none|null)\b"
_INTEGER = r"-?[0-9]++(?![\w.-])"
_ASSIGNS = r"""["']?\s*+(?:==?|:=?|\|?->|=>|<-|→|↦)\s*+"""  # between a name and its value
# A colon between two numbers, as in 12:30, separates nothing.
_SEPARATORS = r"""(?:[\s,|&"'~]|[:=](?![-0-9])|(?<![0-9])[:=]|->|→)*+"""
_INDEXED_ARRAY = r"\[\s*+[0-9]++\s*+:\s++-?[0-9]++(?:\s*+,\s*+[0-9]++\s*+:\s++-?[0-9]++)++\s*+\]"  # [0: 5, 1: 0]


class Token(NamedTuple):
    kind: str
    """The type of the token, such as "number", "open" (a bracket) or "label", or "unknown" for unrecognized text.

    The types are the group names in `_pattern`. A "value" is a number with a name, as in `x = 2`. A "bare" token is the
    name of an unknown without a number, as in a table header.
    """
    text: str
    name: str = ""
    """The name of the unknown if the token is a named value, such as "x" for `x = 2`, and otherwise ""."""


@cache
def _pattern(name: str, yes_or_no: bool) -> re.Pattern[str]:
    """Return the regular expression that matches one token, with a named group for each kind of token.

    `name` is a regular expression for the name of an unknown. If `yes_or_no` is true, words such as `True`, `no` and
    `None` are tokens too.
    """
    kinds = [
        f"(?P<name>{name}){_ASSIGNS}(?P<value>{_INTEGER})",
        rf"(?<![\w.])(?P<number>{_INTEGER})",
        r"(?P<open>[(\[{])",
        r"(?P<close>[)\]}])",
        "(?P<stop>;)",
        f"(?P<gap>{GAP})",
        f"(?P<none>{_NO_SOLUTION})",
        f"(?P<bare>{name})",
        f"(?P<count>{_COUNT_LABEL})",
        f"(?P<label>{_LABEL})",
        f"(?P<link>{_LINK})",
    ]
    if yes_or_no:
        kinds += [f"(?P<true>{_TRUE})", f"(?P<false>{_FALSE})", f"(?P<null>{_NULL})"]
    kinds += [r"(?P<unknown>\w++|.)", "$"]
    return re.compile(f"{_SEPARATORS}(?:{'|'.join(kinds)})", re.IGNORECASE)


def _without_indexes(array: re.Match[str]) -> str:
    """Rewrite an array with explicit indexes, such as `[0: 5, 1: 0]`, as a plain list, such as `[5, 0]`.

    MiniZinc prints the indexes of an array that does not start at 1. The text is returned unchanged unless the indexes
    are 0, 1, 2 and so on.
    """
    pairs = re.findall(r"([0-9]+)\s*:\s+(-?[0-9]+)", array[0])
    if [index for index, _ in pairs] != list(map(str, range(len(pairs)))):
        return array[0]
    return f"[{', '.join(value for _, value in pairs)}]"


@cache
def _rewrites(name: str) -> list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]]:
    """Return the (pattern, replacement) pairs that convert other systems' notation into text that can be tokenized.

    For example, NumPy's `np.int64(2)` becomes `2`, and SMT-LIB's `(define-fun x () Int 2)` becomes `x=2`. `name` is a
    regular expression for the name of an unknown.
    """
    rules: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
        (r"\b(?:np|numpy)\.u?int[0-9]++\((-?[0-9]++)\)", r"\1"),  # np.int64(2)
        (r",\s*+dtype=(?:u?int[0-9]++|object)", ""),
        (r"\barray1d\([0-9]++\.\.[0-9]++,", "array("),  # array1d(1..3, [2, 2, 1])
        (_INDEXED_ARRAY, _without_indexes),
        (r"\b([a-z])(?:\[([0-9]++)\]|_\{([0-9]++)\})", r"\1\2\3"),  # x[1], x_{1}
        (r"\(-\s++([0-9]++)\)", r"-\1"),  # (- 2)
        (rf"\(define-fun\s++({name})\s*+\(\)\s*+Int\s++(-?[0-9]++)\s*+\)", r" \1=\2 "),  # (define-fun x () Int 2)
        (rf"""\(\s*+["']?({name})["']?(?:\s*+(?:,|==?)\s*+|\s++)(-?[0-9]++)\s*+\)""", r" \1=\2 "),  # ('x', 2), (x 2)
        (r"(?<![0-9],)\b([1-9][0-9]{0,2}),([0-9]{3})(?=\s++(?:solutions|ways)\b)", r"\1\2"),  # 1,234 ways
        (r"[.!]$", ""),
    ]
    return [(re.compile(pattern, re.IGNORECASE), replacement) for pattern, replacement in rules]


def tokens(text: str, query: Query) -> list[Token]:
    """Return the tokens of `text`, up to and including the first token that is not recognized.

    >>> from solvers.instance import Instance
    >>> [token.kind for token in tokens("Found: (x = 1, 2) oops 3", Query(Instance(6, 9, 20, 50), 9))]
    ['label', 'open', 'value', 'number', 'close', 'unknown']
    """
    if re.search("[a-zA-Z.!:]", text):
        for pattern, replacement in _rewrites(query.name_pattern):
            text = pattern.sub(replacement, text)
    found = []
    for match in _pattern(query.name_pattern, query.question.kind != "all").finditer(text):
        if kind := match.lastgroup:
            found.append(Token(kind, match[kind], match["name"] or ""))
            if kind == "unknown":
                break
    return found
