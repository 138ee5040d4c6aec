"""Join the lines of an output into chunks. A chunk is a line, or the lines from a bracket to its close."""

import re
from collections.abc import Iterable, Iterator

from crossval.answers.echoes import Echoes, without_prompt
from crossval.answers.measurements import cut_measurements, is_prose
from crossval.answers.output_lines import GAP, open_brackets
from crossval.answers.query import Query
from crossval.answers.sums import rewrite_sums
from crossval.answers.tokens import tokens
from crossval.answers.yes_or_no import reports_trouble

_INDEX = r"\s*+#?[0-9]++"  # the #2 of "Solution #2"
_BEFORE_VALUES = r"[:=]|(?=[(\[{]|[xyzabc][0-9]*\s*=)"  # a colon, or ahead a bracket or x =
# Solution 2 of 7:
_NAMED_ORDINAL = rf"(?:solution|sol|triple|model|answer|result){_INDEX}(?:\s++of\s++[0-9]++)?\s*+(?:{_BEFORE_VALUES})"
_HEADING = rf"(?:solution|model){_INDEX}$"  # Solution 1
_LIST_NUMBER = r"#?[0-9]++[:.)]\s++(?=[(\[{a-z]|-?[0-9]++[\s,]++-?[0-9])"  # 1) before 2 2 1
_BULLET = r"[-*•]\s++(?=[(\[{a-z])"
_ORDINAL = re.compile(f"{_NAMED_ORDINAL}|{_HEADING}|{_LIST_NUMBER}|{_BULLET}", re.IGNORECASE)
_TIMED_HEADING = re.compile(rf"(?:solution|model){_INDEX}[\s,;(]++{GAP}\)?:?", re.IGNORECASE)  # Solution 0, time = 0 s

_ONLY_NUMBERS = re.compile(r"[0-9][0-9 ,]*+")
_KEY_OF_AN_ANSWER = r"[xyz]|solutions?|count"
_OTHER_KEY = rf"""(?P<quote>["'])(?!(?:{_KEY_OF_AN_ANSWER})(?P=quote))\w++(?P=quote)"""
_STRING = r"""(?P<opening>["'])(?P<value>[^"']*+)(?P=opening)"""
_TEXT_FIELD = re.compile(rf"{_OTHER_KEY}\s*+:\s*+(?:{_STRING}|(?P<true>[Tt]rue\b))")  # "solver": "mine 1.0"


def without_ordinal(text: str) -> str:
    """Without the number or bullet that a list gives to its items. A `GAP` if nothing else is left.

    >>> without_ordinal("Solution 2: (5, 0, 1)"), without_ordinal("Solution 0, time = 0.00 s") == GAP
    ('(5, 0, 1)', True)
    """
    if ordinal := _ORDINAL.match(text):
        return text[ordinal.end() :].lstrip() or GAP
    may_be_a_heading = text.startswith(("S", "s", "M", "m"))  # this spares most lines the slow cutting
    if may_be_a_heading and _TIMED_HEADING.fullmatch(cut_measurements(text)):
        return GAP
    return text


class Chunker:
    """Splits the output for one query, and cuts out of each chunk what is no part of an answer."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self.echoes = Echoes(query)
        self.replies: list[int] = []
        """Numbers after a prompt that may be its echo, or else the answer."""

    def _without_field(self, field: re.Match[str]) -> str:
        """A `GAP` for a field of a JSON object that says nothing of the answer."""
        if field["true"]:
            return GAP if self._query.question.kind == "all" else field[0]
        value = self.echoes.cut(field["value"])
        is_routine = not (reports_trouble(value) or re.search(r"(?i)\bnot?\b", value))
        return GAP if is_routine and is_prose(value, self._query) else field[0]

    def cut(self, text: str) -> str:
        """With a `GAP` for each echo and measurement, and with sums spelled as other solutions are."""
        text = self.echoes.cut(_TEXT_FIELD.sub(self._without_field, text))
        return rewrite_sums(text, self._query)

    def _could_be_data(self, start: str) -> bool:
        """Whether all its tokens are known. A banner's stray bracket must not swallow the lines after it."""
        return "(define-fun" in start or all(token.kind != "unknown" for token in tokens(self.cut(start), self._query))

    def _content(self, line: str, starts_a_chunk: bool) -> str:
        """The line without its prompt and its ordinal."""
        text = line
        if not line[0].isdigit():
            prompted = without_prompt(line)
            if self.echoes.may_be_reply(prompted):
                self.replies.append(int(prompted.rest))
                return GAP
            text = prompted.rest
        return without_ordinal(text) if starts_a_chunk else text

    def of(self, lines: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
        """Each chunk's text, without prompts and ordinals, and its lines as they were printed."""
        printed: list[str] = []
        parts: list[str] = []
        depth = 0
        for line in lines:
            if not parts and _ONLY_NUMBERS.fullmatch(line):  # as most lines of a long output are
                yield line, [line]
                continue
            text = self._content(line, starts_a_chunk=not parts)
            depth += open_brackets(text)
            goes_on = depth > 0 and (parts or self._could_be_data(text))
            printed.append(line)
            parts.append(text)
            if not goes_on:
                yield " ".join(parts), printed
                printed, parts, depth = [], [], 0
        if parts:
            yield " ".join(parts), printed
