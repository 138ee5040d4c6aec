"""Parse a program's output with the user's `--read` templates, and ignore the lines that match no template."""

import re
from collections.abc import Iterable, Sequence

from crossval.answers.echoes import without_prompt
from crossval.answers.forms import FormReader
from crossval.answers.measurements import cut_measurements
from crossval.answers.numerals import exact_integer, integer
from crossval.answers.output_lines import LineReader, ParseResult, quoted
from crossval.answers.read_flag import MARKS, Template, Values, compiled
from crossval.answers.statements import Statements, Unreadable
from crossval.answers.yes_or_no import word_says

_INTEGERS = r"-?[0-9]++(?:(?:\s*+[,;+/|]\s*+|\s++)-?[0-9]++)*+\s*+[,;+]?"  # 2 2 1, 6+9+20, 2/2/1
_STARTS_WITH_NUMBER_OR_HAS_NO_WORD = re.compile(r"\W*\d|[\W_]+$")  # (2, 2, 1), []
_NO_GROUP_OF_THREE = re.compile(r",(?!\d{3}\b)")  # the ,12 of 7,12
_FLAT_LIST = re.compile(rf"{_INTEGERS}|[(\[{{]\s*+{_INTEGERS}\s*+[)\]}}]")


def _intended_match(template: Template, line: str, matches: list[Values]) -> Values:
    """Return the right one of `matches`, the one or two ways in which `line` matches `template`.

    There are two ways if a space in a number may be a thousands separator. For example, with the template `{count} {}`,
    the count in `7 120 left` may be 7 or 7120, so this function raises `Unreadable`. In `7 120 ms` the count is 7,
    because `120 ms` is recognized as a timing.
    """
    if len(matches) == 1:
        return matches[0]
    longer, shorter = (dict(values)["count"] for values in matches)
    is_a_measurement = template.matches(cut_measurements(line)) == matches[1:]
    if longer == shorter or is_a_measurement or _NO_GROUP_OF_THREE.match(longer[len(shorter) :]):
        return matches[1]
    raise Unreadable(
        f"printed {quoted(line)}, where {{count}} may be {shorter[:40]} or {longer[:40]}; "
        "put a tab or a semicolon after the count, both in the output and in --read",
        cause="output-form",
    )


class TemplateReader(LineReader):
    """Parses a program's output with the user's `--read` templates, such as `Case {}: {count}`."""

    def __init__(self, stated: Statements, templates: Sequence[str]) -> None:
        super().__init__(stated)
        self._templates = sorted(map(compiled, templates), key=lambda template: -template.own_characters)
        """The compiled templates, sorted so that the one with the most literal text comes first.

        The first template that matches a line is used, so the more specific template wins.
        """

    def read(self, lines: Iterable[str]) -> None:
        for line in lines:
            if not self.take(line):
                self.parsed.ignored.append(line)
            if self._stated.is_full:
                return

    def finish(self) -> ParseResult:
        self._require_whole_solution()
        return self.parsed

    def take(self, line: str) -> bool:
        """Record what `line` states if it matches a template, with or without its prompt. Return whether it matched."""
        for text in dict.fromkeys([line, without_prompt(line).rest]):
            for template in self._templates:
                matches = template.matches(text)
                if matches and self._is_meant(template, matches[0]):
                    self._lines = [line]
                    self._note_answer_line()
                    for placeholder, value in _intended_match(template, text, matches):
                        self._take_placeholder(placeholder, value)
                    return True
        return False

    def _is_meant(self, template: Template, values: Values) -> bool:
        """Return whether a line that matches `template` is really an answer. `values` has the text that was captured.

        A bare template such as `{solution}` matches every line, even a banner. The captured text must then look like an
        answer: it starts with a number, has no words, or is a yes or a no.
        """
        # A template with literal text, such as `ways: {count}`, is specific enough to be trusted.
        if template.own_characters:
            return True
        texts = [text for placeholder, text in values if placeholder in ("answer", "solution")]
        return all(_STARTS_WITH_NUMBER_OR_HAS_NO_WORD.match(text) or word_says(text) is not None for text in texts)

    def _integer(self, placeholder: str, text: str) -> int:
        number = exact_integer(text, decimals=True)
        if number is None:
            raise self._refusal(f"where {{{placeholder}}} is {text[:40]!r}, which is not clearly an integer")
        return number

    def _take_placeholder(self, placeholder: str, text: str) -> None:
        instance = self._query.instance
        if placeholder in MARKS:
            self._stated.add_yes_or_no(MARKS[placeholder])
        elif placeholder in ("count", "answer", "solution") and (says := self._says(placeholder, text)) is not None:
            self._stated.add_yes_or_no(says)
        elif placeholder == "count":
            self._add_number(self._integer(placeholder, text))
        elif placeholder == "answer":
            if text or self._query.question.coin_lists:  # otherwise the line is a bare label, which states nothing
                self._take_answer(text)
        elif placeholder == "solution":
            self._take_solution(text)
        elif placeholder in instance._asdict() and placeholder not in self._query.names:
            if self._integer(placeholder, text) != instance._asdict()[placeholder]:
                raise self._refusal(f"where {{{placeholder}}} is not the {placeholder} that it was given")
        elif placeholder in dict(self._named):  # the next solution begins
            self._require_whole_solution()
        else:
            self._take_named_value(placeholder, self._integer(placeholder, text))

    def _says(self, placeholder: str, text: str) -> bool | None:
        """Return True if `text` means "there is a solution", False if it means "there is none", or else None.

        `placeholder` names the part of the `--read` template that captured the text, such as "count" for `{count}`.
        """
        # In these two cases, the text must be parsed as a number and not as a yes or a no.
        is_count = placeholder == "count" and self._query.question.kind == "all"
        is_minus_one = text == "-1" and placeholder != "solution"
        return None if is_count or is_minus_one else word_says(text)

    def _take_answer(self, text: str) -> None:
        """Record the `text` that the placeholder `{answer}` captured, as a number (`7`) or as a solution (`2 2 1`)."""
        number = exact_integer(text, decimals=True)
        question = self._query.question
        items = len(re.split(r"[,\s]", text))
        has_shape_of_a_solution = items == self._query.instance.k or (question.coin_lists and items > 1)
        is_one_coin = question.kind == "one" and question.coin_lists
        if number is None or has_shape_of_a_solution or is_one_coin:
            self._take_solution(text, placeholder="answer")
        else:
            self._add_number(number)

    def _take_solution(self, text: str, placeholder: str = "solution") -> None:
        query = self._query
        if not text.strip("()[]{} "):
            self._stated.add_empty_list(is_a_solution=True)
        elif _FLAT_LIST.fullmatch(text) and not (";" in text and "," in text):
            numbers = re.findall(r"-?[0-9]+", text)
            values = list(map(integer, numbers))
            if len(values) != query.instance.k and not query.question.coin_lists and values != [-1]:
                raise self._wrong_length(numbers)
            self._stated.add_values(values)
        else:
            self._take_forms(text, placeholder)

    def _take_forms(self, text: str, placeholder: str) -> None:
        """Parse the `text` that `placeholder` captured with the built-in formats, or raise `Refusal` if that fails.

        This handles text that is more than a flat list of numbers, such as `[(2, 2, 1), (5, 0, 1)]` or `x=2 y=2 z=1`.
        """
        before = self._stated.lists_given
        reader = FormReader(self._stated)
        try:
            reader.read([text])
            parsed = reader.finish()
        except Unreadable:
            parsed = None
        states_nothing = self._stated.is_silent or (placeholder == "solution" and self._stated.lists_given == before)
        if parsed is None or parsed.ignored or states_nothing:
            raise self._refusal(f"where {{{placeholder}}} is {text[:40]!r}, which cannot be read")
