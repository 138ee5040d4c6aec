"""Group the lines of a program's output into chunks, which are the units that the parser handles.

A chunk is usually one line. If a line leaves a bracket open, as in a JSON list that spans several lines, then the chunk
continues to the line that closes the bracket.
"""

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
_BEFORE_VALUES = r"[:=]|(?=[(\[{]|[xyzabc][0-9]*\s*=)"  # a colon or =, or a lookahead for a bracket or "x ="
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
    """Return `text` without the item number or bullet at its start, such as `Solution 2:`, `1)` or `*`.

    If the whole text is such a heading, return `GAP`, the placeholder character that marks removed text.

    >>> without_ordinal("Solution 2: (5, 0, 1)"), without_ordinal("Solution 0, time = 0.00 s") == GAP
    ('(5, 0, 1)', True)
    """
    if ordinal := _ORDINAL.match(text):
        return text[ordinal.end() :].lstrip() or GAP
    may_be_a_heading = text.startswith(("S", "s", "M", "m"))  # lets most lines skip the slow cut_measurements
    if may_be_a_heading and _TIMED_HEADING.fullmatch(cut_measurements(text)):
        return GAP
    return text


class Chunker:
    """Groups the output lines for one instance into chunks, and removes the text that is not part of an answer.

    A chunk is one line, or all the lines from an opening bracket to its closing bracket. The removed text includes
    prompts, timings and repetitions of the instance.
    """

    def __init__(self, query: Query) -> None:
        self._query = query
        self.echoes = Echoes(query)
        self.replies: list[int] = []
        """The numbers that seem to be input echoed after a prompt, like the 50 in `Enter n: 50` when n = 50.

        They are kept because an answer can happen to equal the input. If the output has exactly one such number and no
        other answer, that number is taken as the answer.
        """

    def _without_field(self, field: re.Match[str]) -> str:
        """Return `GAP`, the placeholder for removed text, if the JSON `field` is irrelevant to the answer.

        For example, `"solver": "mine"` is irrelevant. A field that may matter, such as `"status": "timeout"`, is
        returned unchanged. The value of `field` is always a string or `true`.
        """
        if field["true"]:
            # `"ok": true` is irrelevant beside a count or a list of all solutions. Elsewhere, `true` may be the answer.
            return GAP if self._query.question.kind == "all" else field[0]
        value = self.echoes.cut(field["value"])
        is_routine = not (reports_trouble(value) or re.search(r"(?i)\bnot?\b", value))
        return GAP if is_routine and is_prose(value, self._query) else field[0]

    def cut(self, text: str) -> str:
        """Return `text` with its irrelevant parts replaced by the placeholder `GAP`, and with its sums rewritten.

        The irrelevant parts are repetitions of the instance, measurements such as `0.1 s`, and harmless JSON fields. A
        solution that is written as a sum, such as `6*2 + 9*2 + 20*1`, becomes `x=2 y=2 z=1`.
        """
        text = self.echoes.cut(_TEXT_FIELD.sub(self._without_field, text))
        return rewrite_sums(text, self._query)

    def _could_be_data(self, start: str) -> bool:
        """Return whether the line `start`, which leaves a bracket open, may begin an answer that spans several lines.

        For example, `[(2, 2, 1),` may, and so may a line with SMT-LIB's `define-fun`. The banner `Welcome :(` may not,
        because it has text that the tokenizer does not recognize. Its stray bracket must not swallow the later lines.
        """
        return "(define-fun" in start or all(token.kind != "unknown" for token in tokens(self.cut(start), self._query))

    def _content(self, line: str, starts_a_chunk: bool) -> str:
        """Return `line` without its prompt and, if `starts_a_chunk` is true, without an item number such as `1)`.

        If the line is only a prompt and the value that it asked for, as in `Enter n: 50`, then record the value in
        `replies` and return the placeholder `GAP`.
        """
        text = line
        if not line[0].isdigit():
            prompted = without_prompt(line)
            if self.echoes.may_be_reply(prompted):
                self.replies.append(int(prompted.rest))
                return GAP
            text = prompted.rest
        return without_ordinal(text) if starts_a_chunk else text

    def of(self, lines: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
        """Group `lines` into chunks, and yield a pair for each chunk: its text and its original lines.

        A chunk is one line, or all the lines from an opening bracket to its closing bracket. The text is those lines
        joined by spaces, without prompts and without an item number such as `Solution 1:`.
        """
        printed: list[str] = []
        parts: list[str] = []
        depth = 0
        for line in lines:
            if not parts and _ONLY_NUMBERS.fullmatch(line):  # a fast path for most lines of a long output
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
