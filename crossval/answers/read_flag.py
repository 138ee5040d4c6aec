"""`--read`: the user's own word on the form of the lines that hold a program's answer."""

import re
from functools import lru_cache
from string import Formatter

from crossval.answers.numerals import THOUSANDS_MARK
from solvers.instance import InputError

MARKS = {"yes": True, "no": False}
"""Placeholders that match no text. They say what the line means."""
_ECHOES = ("p", "q", "l", "n")
_PLACEHOLDERS = "{count}, {answer}, {solution}, an unknown such as {x} or {x1}, {yes}, {no} and {}"

Values = list[tuple[str, str]]
"""Each placeholder that has a name, with the text that it matched."""

_NAME = re.compile(r"[A-Za-z](?:_?[0-9]{1,4})?")  # x, w, x1, x_1
# These match more than integers, so that `1.5` is refused where it would else be ignored.
_NUMBER = r"[-+]?(?:(?<!\d)\d++(?:\.\d++)?(?:e[-+]?\d++)?|nan|inf)(?!\d)"
_GROUP = rf"{THOUSANDS_MARK}\d++| \d{{3}}"  # the ,629 of 4,629,815
_LONGEST_COUNT = rf"[-+]?(?:\d++(?:{_GROUP})*(?:e[-+]?\d++)?|nan|inf|infinity)(?!\d)"
_SHORTEST_COUNT = rf"[-+]?\d++(?:{_GROUP})*?(?!\d)"
_TEXTS = ("", "answer", "solution")
"""The placeholders that match any text."""


def tidy(text: str) -> str:
    """With one space for each run of spaces and tabs, since programs pad their columns."""
    return re.sub(r"[ \t]+", " ", text.strip())


class Template:
    """One value of `--read`. Raises `InputError` if it cannot work.

    >>> Template("Case {}: {count}").readings("Case  1: 4,629,815")
    [[('count', '4,629,815')]]
    >>> Template("{count} {}").readings("7 120 nodes")
    [[('count', '7 120')], [('count', '7')]]
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self._pieces = self._split()
        """Each literal text, with the placeholder after it if there is one."""
        self.placeholders = [placeholder for _, placeholder in self._pieces if placeholder is not None]
        """In their order. The placeholder for any text has the empty name."""
        self.own_characters = sum(len(literal.strip()) for literal, _ in self._pieces)
        """How much text it has beside its placeholders. By that its lines are told from others."""
        self._patterns = [self._compile(_LONGEST_COUNT, text="(.*?)")]
        if "count" in self.placeholders:  # the text after a short count does not start inside a number
            self._patterns.append(self._compile(_SHORTEST_COUNT, text=rf"(?!(?<=\d){THOUSANDS_MARK}\d)(.*?)"))
        if not any(placeholder and placeholder not in _ECHOES for placeholder in self.placeholders):
            raise self._error(f"has no placeholder for an answer; the placeholders are {_PLACEHOLDERS}")
        if self.marks_only and not self.own_characters:
            raise self._error("would match any line; give the words that mean yes or no")

    @property
    def marks_only(self) -> bool:
        """Whether it only says that a line means yes or no."""
        return all(
            not placeholder or placeholder in MARKS or placeholder in _ECHOES for placeholder in self.placeholders
        )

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
        """The template as a pattern with a group for each placeholder, given those of a count and of any text.

        Any text ends at the first point where what follows it fits. An atomic group keeps that choice from being
        tried again, so the time grows only with the line's length, however many {} there are.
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

    def readings(self, line: str) -> list[Values]:
        """Empty if the line has another form. Two if its count may end at either of two points, the longer first."""
        line = re.sub(r"[ \t]{2,}", "\t", line.strip())  # only a single space can mark thousands
        # An empty list at either end has taken its space with it.
        for padded in (line, f"{line} ", f" {line}"):
            readings = []
            for found in filter(None, [pattern.match(padded) for pattern in self._patterns]):
                texts = zip(self.placeholders, found.groups(), strict=True)
                values = [(placeholder, text.strip()) for placeholder, text in texts if placeholder]
                if values not in readings:
                    readings.append(values)
            if readings:
                return readings
        return []


compiled = lru_cache(Template)
"""A value of `--read` is the same for each instance, so it is compiled once."""
