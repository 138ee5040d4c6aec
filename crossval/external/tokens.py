"""Split a stretch of a program's output into the pieces of which an answer is made."""

import re
from functools import cache
from typing import NamedTuple

from crossval.external.harmless import GAP
from crossval.external.names import name_pattern

__all__ = ["Token", "tokens"]

_LABELS = """solutions?|sols?|n_?solutions|num_solutions|solution_count|found|triples?|tuples?|answers?|results?|output
    |models?|points?|ways?|factori[sz]ations?|representations?|combinations?|partitions?|columns|order|valid|distinct|unique
    |non-?negative|integer|feasible|possible|all|the|there|is|are|was|were|has|have|exists?|exactly|equation|and|or|next
    |list|set|frozenset|mat|matrix|vec|vecsmall|vector|array|done|finished|info|ok"""
_COUNT_LABELS = r"count|total(?:\ of)?|num|number(?:[ _]of[ _]\w++)?|no\.\ of|%%%mzn-stat"
_INTEGER = r"-?[0-9]++(?![\w.-])"


class Token(NamedTuple):
    kind: str
    """The name of the group in `_pattern` that matched; `unknown` for text that is none of them."""
    text: str
    name: str = ""
    """For a value that is given a name."""


@cache
def _pattern(k: int) -> re.Pattern[str]:
    name = name_pattern(k)
    return re.compile(
        rf"""(?:[\s,|&"'~]|[:=](?![-0-9])|(?<![0-9])[:=]|->|→)*+
          (?: (?P<name>{name})["']?\s*+(?:==?|:=?|\|?->|=>|<-|→|↦)\s*+(?P<value>{_INTEGER})
            | (?<![\w.])(?P<number>{_INTEGER})
            | (?P<open>[(\[{{]) | (?P<close>[)\]}}]) | (?P<stop>;) | (?P<gap>{GAP})
            | (?P<none>\b(?:no\ (?:\w++[ -]){{0,3}}?solutions?(?:\(s\))?|infeasible|unsatisfiable|none\ found)(?!\w))
            | (?P<bare>{name})
            | (?P<count>(?:\b(?:{_COUNT_LABELS})\b|%%%mzn-stat|[\#%]))
            | (?P<label>\b(?:{_LABELS})\b(?:\(s\))?)
            | (?P<link>\b(?:of|for|to|in|with|after)\b)
            | (?P<unknown>\w++|.) | $)""",
        re.IGNORECASE | re.VERBOSE,
    )


@cache
def _rewrites(k: int) -> list[tuple[re.Pattern[str], str]]:
    """Other systems' spellings, brought to ours."""
    name = name_pattern(k)
    rules = [
        (r"\b(?:np|numpy)\.u?int[0-9]++\((-?[0-9]++)\)", r"\1"),
        (r",\s*+dtype=(?:u?int[0-9]++|object)", ""),
        (r"\barray1d\([0-9]++\.\.[0-9]++,", "array("),
        (r"\bx(?:\[([0-9]++)\]|_\{([0-9]++)\})", r"x\1\2"),
        (r"\(-\s++([0-9]++)\)", r"-\1"),
        (rf"\(define-fun\s++({name})\s*+\(\)\s*+Int\s++(-?[0-9]++)\s*+\)", r" \1=\2 "),
        (rf"""\(\s*+["']?({name})["']?(?:\s*+(?:,|==?)\s*+|\s++)(-?[0-9]++)\s*+\)""", r" \1=\2 "),
        (r"\b([1-9][0-9]{0,2}),([0-9]{3})(?=\s++(?:solutions|ways)\b)", r"\1\2"),
        (r"[.!]$", ""),
    ]
    return [(re.compile(pattern, re.IGNORECASE), replacement) for pattern, replacement in rules]


def tokens(text: str, k: int) -> list[Token]:
    """The tokens of `text`, as far as the first that is unknown.

    >>> [token.kind for token in tokens("Found: (x = 1, 2) oops 3", 3)]
    ['label', 'open', 'value', 'number', 'close', 'unknown']
    """
    if re.search("[a-zA-Z.!]", text):
        for pattern, replacement in _rewrites(k):
            text = pattern.sub(replacement, text)
    found = []
    for match in _pattern(k).finditer(text):
        if kind := match.lastgroup:
            found.append(Token(kind, match[kind], match["name"] or ""))
            if kind == "unknown":
                break
    return found
