"""Compile and match the templates of `--read`, such as `Case {}: {count}`, which describe a program's answer lines."""

import re
from functools import lru_cache
from string import Formatter

from crossval.answers.numerals import THOUSANDS_MARK
from solvers.instance import InputError

MARKS = {"yes": True, "no": False}
"""The meaning of the placeholders `{yes}` and `{no}`: True for "there is a solution", and False for "there is none".

These placeholders capture no text, and only give the line a meaning. For example, with the template `Cannot pay{no}`,
the output line `Cannot pay` means that there is no solution.
"""
_ECHOES = ("p", "q", "l", "n")
_PLACEHOLDERS = "{count}, {answer}, {solution}, an unknown such as {x} or {x1}, {yes}, {no} and {}"

Values = list[tuple[str, str]]
"""The result of matching a line against a template: a (placeholder name, matched text) pair for each named placeholder.
"""

_NAME = re.compile(r"[A-Za-z](?:_?[0-9]{1,4})?")  # x, w, x1, x_1
# These patterns also match non-integers, so that a line with `1.5` is refused instead of being ignored.
_NUMBER = r"[-+]?(?:(?<!\d)\d++(?:\.\d++)?(?:e[-+]?\d++)?|nan|inf)(?!\d)"
_GROUP = rf"{THOUSANDS_MARK}\d++| \d{{3}}"  # the ,629 of 4,629,815
_LONGEST_COUNT = rf"[-+]?(?:\d++(?:{_GROUP})*(?:e[-+]?\d++)?|nan|inf|infinity)(?!\d)"
_SHORTEST_COUNT = rf"[-+]?\d++(?:{_GROUP})*?(?!\d)"
_TEXTS = ("", "answer", "solution")
"""The names of the placeholders that match arbitrary text: `{}`, `{answer}` and `{solution}`."""


def tidy(text: str) -> str:
    """Return `text` stripped, with each run of spaces and tabs replaced by one space, because programs pad columns."""
    return re.sub(r"[ \t]+", " ", text.strip())


class Template:
    """One compiled `--read` template, such as `Case {}: {count}`, which describes a line that contains the answer.

    The constructor raises `InputError` if the template is malformed, has no placeholder for an answer, or would take
    every line for a yes or a no.

    >>> Template("Case {}: {count}").matches("Case  1: 4,629,815")
    [[('count', '4,629,815')]]
    >>> Template("{count} {}").matches("7 120 nodes")
    [[('count', '7 120')], [('count', '7')]]
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self._pieces = self._split()
        """The template as a list of (literal text, name of the placeholder after it) pairs.

        The name is None if no placeholder follows. `ways: {count}.` gives `[("ways: ", "count"), (".", None)]`.
        """
        self.placeholders = [placeholder for _, placeholder in self._pieces if placeholder is not None]
        """The names of the template's placeholders, from left to right. The wildcard `{}` has the name ""."""
        self.own_characters = sum(len(literal.strip()) for literal, _ in self._pieces)
        """The number of characters in the template outside its placeholders, such as 5 for `ways: {count}`.

        Spaces next to a placeholder are not counted. If two templates match a line, the one with the larger value is
        used.
        """
        self._patterns = [self._compile(_LONGEST_COUNT, text="(.*?)")]
        if "count" in self.placeholders:  # the text after a short count does not start inside a number
            self._patterns.append(self._compile(_SHORTEST_COUNT, text=rf"(?!(?<=\d){THOUSANDS_MARK}\d)(.*?)"))
        if set(self.placeholders) <= {"", *_ECHOES}:
            raise self._error(f"has no placeholder for an answer; the placeholders are {_PLACEHOLDERS}")
        if self.marks_only and not self.own_characters:
            raise self._error("would match any line; give the words that mean yes or no")

    @property
    def marks_only(self) -> bool:
        """Whether the template captures no answer and only marks a line as a yes or a no, like `Cannot pay{no}`."""
        return set(self.placeholders) <= {"", *MARKS, *_ECHOES}

    def _error(self, problem: str) -> InputError:
        return InputError(f"--read {self.text!r} {problem}")

    def _split(self) -> list[tuple[str, str | None]]:
        if "\n" in self.text:
            raise self._error("has a line break; give one --read for each line")
        try:
            pieces = list(Formatter().parse(tidy(self.text)))
        except ValueError:
            raise self._error("has a brace that is no placeholder; write a brace of the output as {{ or }}") from None
        for _, name, format_spec, conversion in pieces:
            if conversion or format_spec not in (None, "", "d", "n"):
                raise self._error("has a placeholder with a format; write its name alone, and a brace as {{ or }}")
            if name and name not in (*_TEXTS, *MARKS, "count") and not _NAME.fullmatch(name):
                raise self._error(f"has the unknown placeholder {{{name}}}; the placeholders are {_PLACEHOLDERS}")
        return [(literal.rstrip() if name in MARKS else literal, name) for literal, name, _, _ in pieces]

    def _compile(self, count: str, text: str) -> re.Pattern[str]:
        """Compile the template into a regular expression that has one capturing group for each placeholder.

        `count` is the pattern for `{count}`, and `text` is the pattern for free-text placeholders such as `{}`.

        A free-text placeholder ends as soon as the next part of the template matches. An atomic group makes that choice
        final, because backtracking would take exponential time on a template with many `{}`.
        """
        pattern = ""
        for index, (literal, placeholder) in enumerate(self._pieces):
            pattern += r"[ \t]".join(map(re.escape, literal.split(" ")))
            # In "{} {count}", the line "6 9 234" does not end in the number 9 234.
            may_end_a_row = index > 0 and re.fullmatch(f"(?: |{THOUSANDS_MARK})*", literal)
            if placeholder in _TEXTS:
                pattern += f")(?>{text}"
            elif placeholder in MARKS:
                pattern += "()"
            elif placeholder == "count" and not may_end_a_row:
                pattern += f"({count})"
            elif placeholder:
                pattern += f"({_NUMBER})"
        return re.compile(f"(?>{pattern}$)", re.IGNORECASE)

    def matches(self, line: str) -> list[Values]:
        """Return the ways in which `line` matches the template, each as a list of (placeholder name, text) pairs.

        The result is empty if the line does not match. It has two entries if the end of the count is ambiguous, and the
        longer count comes first. For example, under `{count} {}`, the count in `7 120 nodes` may be 7120 or 7.
        """
        line = re.sub(r"[ \t]{2,}", "\t", line.strip())  # only a single space can mark thousands
        # If a placeholder at either end is empty, the space next to it was stripped from the line. Put it back.
        for padded in (line, f"{line} ", f" {line}"):
            matches = []
            for found in filter(None, [pattern.match(padded) for pattern in self._patterns]):
                texts = zip(self.placeholders, found.groups(), strict=True)
                values = [(placeholder, text.strip()) for placeholder, text in texts if placeholder]
                if values not in matches:
                    matches.append(values)
            if matches:
                return matches
        return []


compiled = lru_cache(Template)
"""A cached constructor of `Template`, so that a `--read` template is compiled once and not once for each instance."""
