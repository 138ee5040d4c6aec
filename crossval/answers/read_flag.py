"""`--read`: the user's own word on the form of the lines that hold a program's answer."""

import re
from functools import cache
from string import Formatter
from typing import Any

from solvers.instance import InputError

MARKS = {"yes": True, "no": False}
"""Placeholders that match no text. They say what the line means."""
_ECHOES = ("p", "q", "l", "n")
_PLACEHOLDERS = "{count}, {answer}, {solution}, an unknown such as {x} or {x1}, {yes}, {no} and {}"

_NAME = re.compile(r"[A-Za-z](?:_?[0-9]{1,4})?")  # x, w, x1, x_1
# These match more than integers, so that `1.5` is refused where it would else be ignored.
_NUMBER = r"[-+]?(?:\d+(?:\.\d+)?(?:e[-+]?\d+)?|nan|inf)(?!\d)"
_GROUP = r"[,._'’\u00a0\u202f\u2009]\d+| \d{3}"  # the ,629 of 4,629,815
_MARKED_NUMBER = rf"[-+]?(?:\d+(?:{_GROUP})*(?:e[-+]?\d+)?|nan|inf|infinity)(?!\d)"


_PATTERNS = {"Text": ".*?", "Mark": "(?:)", "Number": _NUMBER, "Marked": _MARKED_NUMBER}
"""What each kind of placeholder matches."""


def _parser(library_format: str) -> Any:
    """A parser of the library `parse`, in which each placeholder gives the text that it matched, unconverted."""
    import parse  # every command would else pay for its import

    kinds = {name: parse.with_pattern(pattern)(lambda text: text) for name, pattern in _PATTERNS.items()}
    return parse.compile(library_format, extra_types=kinds)


def escaped(text: str) -> str:
    """The template that matches just this text."""
    return text.replace("{", "{{").replace("}", "}}")


def tidy(text: str) -> str:
    """With one space for each run of spaces and tabs, since programs pad their columns."""
    return re.sub(r"[ \t]+", " ", text.strip())


class Template:
    """One value of `--read`. Raises `InputError` if it cannot work.

    >>> Template("Case {}: {count}").match("Case  1: 4,629,815")
    [('count', '4,629,815')]
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.placeholders: list[str] = []
        """In their order. The placeholder for any text has the empty name."""
        self.own_characters = 0
        """How much text it has beside its placeholders. By that its lines are told from others."""
        self._parser = _parser(self._library_format())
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

    def _kind_of(self, placeholder: str, literal: str) -> str:
        """The placeholder's key in `_PATTERNS`. `literal` is the text between it and the placeholder before."""
        if placeholder in ("", "answer", "solution"):
            return "Text"
        if placeholder in MARKS:
            return "Mark"
        if placeholder == "count":
            # In "{} {count}", the line "6 9 234" does not end in the number 9 234.
            may_end_a_row = self.placeholders and not literal.strip(" ,.")
            return "Number" if may_end_a_row else "Marked"
        if _NAME.fullmatch(placeholder):
            return "Number"
        raise self._error(f"has the unknown placeholder {{{placeholder}}}; the placeholders are {_PLACEHOLDERS}")

    def _library_format(self) -> str:
        """The template as `parse` takes it. This also fills in `placeholders` and `own_characters`."""
        if "\n" in self.text:
            raise self._error("has a line break; give one --read for each line")
        try:
            pieces = list(Formatter().parse(tidy(self.text)))
        except ValueError:
            raise self._error("has a brace that is no placeholder; write a brace of the output as {{ or }}") from None
        parts = []
        for literal, placeholder, format_spec, conversion in pieces:
            self.own_characters += len(literal.strip())
            parts.append(escaped(literal))
            if placeholder is None:
                continue
            if conversion or format_spec not in ("", "d", "n"):
                raise self._error("has a placeholder with a format; write its name alone, and a brace as {{ or }}")
            if placeholder in MARKS:
                parts[-1] = parts[-1].rstrip()
            parts.append(f"{{:{self._kind_of(placeholder, literal)}}}")
            self.placeholders.append(placeholder)
        return "".join(parts)

    def match(self, line: str) -> list[tuple[str, str]] | None:
        """Each placeholder that has a name, with its text; None if the line has another form."""
        line = tidy(line)
        # An empty list at either end has taken its space with it.
        for padded in (line, f"{line} ", f" {line}"):
            if (found := self._parser.parse(padded)) is not None:
                return [
                    (placeholder, text.strip())
                    for placeholder, text in zip(self.placeholders, found.fixed, strict=True)
                    if placeholder
                ]
        return None


@cache
def template(text: str) -> Template:
    """The template for a value of `--read`. It is the same for each instance, so it is compiled once."""
    return Template(text)
