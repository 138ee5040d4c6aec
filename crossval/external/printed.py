"""Read triples or a count as GAP, PARI/GP, Sage or a C program prints them.

A line that starts like data must be data: guessing at `1.5 2 3` could turn a wrong answer into a right
one. Lines of other text, such as banners, are passed over and counted in the answer's message.
"""

import re

from crossval.external.returned import Nonsense
from crossval.limits import MAX_ANSWER_DIGITS
from solvers.instance import Triple
from solvers.interface import Answer

__all__ = ["read_printed"]

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_DECORATION = re.compile(
    r"""^(?:%\d+\s*=|gap>|sage:|\?)                       # prompts
      | ^(?:solutions?|triple)(?:\s*\#?\d+)?\s*[:=]
      | \b(?:List|Set|Mat|Vec|Vecsmall|set|frozenset)(?=\()
      | \b[xyz]\s*(?:==?|:)
      | ~""",
    re.VERBOSE | re.IGNORECASE,
)
_COUNT = re.compile(
    r"(?:(?:count|total|number\ of\ solutions)\s*[:=]\s*)?(-?[0-9]+)(?:\s+solutions?)?\s*[;.]?", re.IGNORECASE
)
_NONE = re.compile(r"no solutions?(?: found)?\.?", re.IGNORECASE)
_DATA = re.compile(r"(?:[\s,;()\[\]{}]|-?[0-9]++(?!-))*+")
_STARTS_LIKE_DATA = re.compile(r"[\s,;()\[\]{}]*(?:[-+.]?[0-9]|-?(?:nan|inf)\b)", re.IGNORECASE)
_TOKEN = re.compile(r"-?[0-9]+|[;()\[\]{}\n]")


def _integer(digits: str) -> int:
    if len(digits) > MAX_ANSWER_DIGITS:
        raise Nonsense(f"printed an integer of more than {MAX_ANSWER_DIGITS} digits")
    return int(digits)


def _triples(text: str) -> list[Triple]:
    """Brackets and semicolons end a triple; so does a line break, outside brackets."""
    found: list[Triple] = []
    group: list[int] = []
    depth = 0
    for token in _TOKEN.findall(text + "\n"):
        if token[-1].isdigit():
            group.append(_integer(token))
        elif token != "\n" or depth == 0:
            if len(group) == 3:
                found.append((group[0], group[1], group[2]))
            elif group:
                raise Nonsense(f"printed {len(group)} numbers where a triple was due")
            group = []
            depth += (token in "([{") - (token in ")]}")
    if depth:
        raise Nonsense("printed brackets that do not match; the output may be cut short")
    return found


def read_printed(text: str, most: int) -> Answer:
    """The answer in a program's output. No output at all is the empty list.

    >>> read_printed("[ [ 2, 2, 1 ],\\n  [ 5, 0, 1 ] ]", 9).solutions
    [(2, 2, 1), (5, 0, 1)]
    >>> read_printed("%1 = 7", 9).count
    7
    """
    data: list[str] = []
    counts: list[int] = []
    noise: list[str] = []
    depth = 0
    # GAP continues a long integer on the next line after a backslash.
    for raw in re.sub(r"\\\r?\n", "", _COLOUR.sub("", text)).lstrip("\ufeff").splitlines():
        line = _DECORATION.sub(" ", raw.strip()).strip()
        if not line or re.fullmatch(r"x[\s,;]+y[\s,;]+z", line, re.IGNORECASE):
            continue
        if depth == 0 and (count := _COUNT.fullmatch(line)):
            counts.append(_integer(count[1]))
        elif _NONE.fullmatch(line):
            data.append("")
        elif _DATA.fullmatch(line):
            # Bare semicolons separate a triple's fields; inside brackets they separate a matrix's rows.
            bare = depth == 0 and re.fullmatch(r"-?[0-9]+(\s*;\s*-?[0-9]+){2}", line)
            data.append(line.replace(";", " ") if bare else line)
            depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        elif depth or _STARTS_LIKE_DATA.match(line):
            raise Nonsense(f"printed {raw.strip()[:80]!r}, which is not made of integers")
        else:
            noise.append(raw.strip())
    if noise and not data and not counts:
        raise Nonsense(f"printed neither triples nor a count: {noise[0][:120]!r}")
    if len(counts) > 1:
        raise Nonsense(f"printed {len(counts)} lone numbers; print one count, or three numbers a line")
    message = f"passed over {len(noise)} line(s) of other text, such as {noise[0][:60]!r}" if noise else ""
    if counts and not data:
        return Answer("whole", counts[0], None, message)
    found = _triples("\n".join(data))
    if len(found) >= most:
        return Answer("partial", None, found[:most], f"stopped after {most:,} triples")
    return Answer("whole", counts[0] if counts else None, found, message)
