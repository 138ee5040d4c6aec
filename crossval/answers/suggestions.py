"""The `--read` that a refusal suggests: a template that would read the line that could not be read."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from crossval.answers.echoes import without_prompt
from crossval.answers.measurements import cut_measurements
from crossval.answers.numerals import NUMERAL
from crossval.answers.output_lines import Refusal
from crossval.answers.read_flag import Template, escaped, tidy
from crossval.answers.statements import COIN_LISTS_ADVICE, Query, Statements, Unreadable, looks_like_coins
from crossval.answers.template_reader import TemplateReader
from crossval.answers.yes_or_no import negates, word_says
from crossval.assumptions import ASSUMPTIONS
from solvers.instance import InputError

_LONGEST_LINE = 5000
_LONGEST_LITERAL = 100
_MOST_NUMBERS = 12
"""Among so many, each choice of k is tried as a solution."""
_LINES_TRIED = 50
_MEANINGS = {"{no}": "says that there is no solution", "{yes}": "says that there is a solution"}

_INTEGER = re.compile(r"(?:(?<![0-9A-Za-z-])-)?[0-9]+(?:\.[0-9]+)?")  # -2, and 2.5 so that it is not taken for two
_OPENING = r"[(\[{\s]*+"
_ITEMS = r"-?[0-9](?:[-0-9\s,;+()\[\]{}]*[0-9])?"  # from the first digit to the last
_CLOSING = r"(?:\s*[)\]}])*"
_LIST = re.compile(f"{_OPENING}{_ITEMS}{_CLOSING}")  # [(2, 2, 1), (5, 0, 1)], or 6+9+20
_SPACED_THOUSANDS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])")  # 4 629 815
_DATA = r"(?<![A-Za-z])-?[0-9](?:[-0-9\s,.;+]*[0-9])?"  # what changes with the instance: 50, or 6, 9, 20
_UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\ufffd]+"
_CHANGING = re.compile(f"{_DATA}|{_UNPRINTABLE}")
_INDEXED_NAME = re.compile(r"(?<![A-Za-z])[A-Za-z]_?(?P<index>[0-9]++) ?[=:]")  # x1 =
_NAME_BEFORE = re.compile(r"""(?<!\w)([A-Za-z]_?[0-9]*)["']?\s*(?:=|:|->|is)?\s*$""")  # "z":


class _Placeholder(NamedTuple):
    name: str
    start: int
    end: int


def _literal(text: str) -> str:
    """A template for the text between two placeholders."""
    if len(text) > _LONGEST_LITERAL:
        kept = _LONGEST_LITERAL // 3
        return _literal(text[:kept]) + "{}" + _literal(text[-kept:])
    return "{}".join(map(escaped, _CHANGING.split(text)))


def _template(line: str, placeholders: Sequence[_Placeholder]) -> str:
    parts = []
    position = 0
    for placeholder in placeholders:
        parts += [_literal(line[position : placeholder.start]), f"{{{placeholder.name}}}"]
        position = placeholder.end
    return "".join([*parts, _literal(line[position:])])


def _value(numeral: str) -> int | None:
    return int(numeral) if re.fullmatch(r"-?[0-9]{1,1000}", numeral) else None


def _unmeasured(pattern: re.Pattern[str], line: str) -> list[re.Match[str]]:
    """The numbers of a line that are neither a measurement nor the index of a name, as in `x1 = 2`."""
    remaining = set(pattern.findall(cut_measurements(line)))
    indexes = {name.start("index") for name in _INDEXED_NAME.finditer(line)}
    return [found for found in pattern.finditer(line) if found[0] in remaining and found.start() not in indexes]


def _named(line: str, numbers: Sequence[re.Match[str]], query: Query) -> list[_Placeholder]:
    """The numbers as the unknowns: by the names that stand before them, or else in order."""
    before = [_NAME_BEFORE.search(line[: number.start()]) for number in numbers]
    names = [found[1] for found in before if found]
    if query.order_of(names) is None:
        names = list(query.names)
    return [_Placeholder(name, *number.span()) for name, number in zip(names, numbers, strict=True)]


def _lists(line: str) -> list[_Placeholder]:
    """Each run of numbers, with its brackets, as the placeholder of a solution."""
    placeholders = []
    for found in _LIST.finditer(line):
        spaces = len(found[0]) - len(found[0].lstrip())
        placeholders.append(_Placeholder("solution", found.start() + spaces, found.end()))
    return placeholders


def _integers_in(line: str, placeholder: _Placeholder) -> list[int]:
    return [int(digits) for digits in re.findall(r"-?[0-9]{1,1000}", line[placeholder.start : placeholder.end])]


def _true_solutions(line: str, query: Query) -> Iterator[list[_Placeholder]]:
    """The readings under which the line holds solutions of the equation."""
    instance = query.instance
    numbers = _unmeasured(_INTEGER, line)
    for placeholder in reversed(_lists(line)[-_MOST_NUMBERS:]):
        stated = _stated_by(_template(line, [placeholder]), line, query)
        if stated and stated.solutions and all(map(instance.solved_by, stated.solutions)):
            yield [placeholder]
    if len(numbers) <= max(_MOST_NUMBERS, instance.k) and not query.question.coin_lists:
        for chosen in reversed(list(combinations(numbers, instance.k))):
            if all(_value(number[0]) is not None for number in chosen):
                placeholders = _named(line, chosen, query)
                order = query.order_of(placeholder.name for placeholder in placeholders) or ()
                if instance.solved_by(tuple(int(chosen[index][0]) for index in order)):
                    yield placeholders


def _is_spaced_thousands(line: str) -> bool:
    """Whether all its digits may be one number, as in `Solutions: 4 629 815`."""
    rest, numbers = _SPACED_THOUSANDS.subn("", cut_measurements(line))
    return numbers == 1 and not re.search("[0-9]", rest)


def _numbers(line: str, query: Query) -> Iterator[list[_Placeholder]]:
    """The readings as one number: the last first, and those that may be an echo or a measurement after the others."""
    name = "count" if query.question.kind == "all" else "answer"
    if _is_spaced_thousands(line):
        numbers = list(_SPACED_THOUSANDS.finditer(line))
    else:
        numbers = _unmeasured(NUMERAL, line) or list(NUMERAL.finditer(line))

    def unlikeliness(number: re.Match[str]) -> tuple[bool, bool, int]:
        value = _value(number[0])
        is_n, is_in_instance = value == query.instance.n, value in query.instance
        return is_n, is_in_instance, -number.start()

    for number in sorted(numbers, key=unlikeliness)[:_MOST_NUMBERS]:
        yield [_Placeholder(name, *number.span())]


def _last_word(line: str) -> Iterator[list[_Placeholder]]:
    """The reading of `Case 1: YES`, but not of `No change possible`."""
    word = re.search(r"(?<=[\d:=>?])\s*+([^\W\d]++)\W*+$", line)
    if word and word_says(word[1]) is not None:
        yield [_Placeholder("answer", *word.span(1))]


def _readings(line: str, query: Query) -> Iterator[list[_Placeholder]]:
    """The placeholders at which the line may hold its answer, the likeliest first."""
    instance = query.instance
    numbers = _unmeasured(NUMERAL, line)
    echoes_n = any(_value(number[0]) == instance.n for number in numbers)
    yield from _true_solutions(line, query)
    if query.question.kind != "all":
        yield from _last_word(line)
    if query.question.coin_lists:
        for placeholder in reversed(_lists(line)):
            if len(_integers_in(line, placeholder)) > 1:
                yield [placeholder]
        if instance.n == 0 and line.endswith((":", "=")):
            yield [_Placeholder("solution", len(line), len(line))]
    elif len(numbers) == instance.k and not echoes_n and not _is_spaced_thousands(line):
        yield _named(line, numbers, query)
    yield from _numbers(line, query)


def _marked(line: str, mark: str, query: Query) -> Iterator[str]:
    """Templates for a line that means yes or no as a whole. With {n}, no "not" can hide in a {}."""
    around_n = re.split(rf"(?<![0-9]){query.instance.n}(?![0-9])", line)
    yield "{n}".join(map(_literal, around_n)) + f"{{{mark}}}"
    yield _literal(line) + f"{{{mark}}}"


def _candidates(line: str, query: Query) -> Iterator[str]:
    """Templates for the line, the likeliest first. The user, who knows what it means, is only ever shown one."""
    instance = query.instance
    values = [_value(number[0]) for number in _unmeasured(NUMERAL, line)]
    holds_only_echoes = set(values) <= {instance.n} or Counter(values) == Counter(instance)
    if holds_only_echoes and not ASSUMPTIONS["solvable"].holds(instance):
        yield from _marked(line, "no", query)
    if holds_only_echoes and query.question.kind == "solvable":
        yield from _marked(line, "no" if negates(line) else "yes", query)
    for placeholders in _readings(line, query):
        yield _template(line, placeholders)
    yield from _marked(line, "no", query)


def _stated_by(template: str, line: str, query: Query) -> Statements | None:
    """What the line states under the template; None if the template does not read it."""
    stated = Statements(query)
    try:
        reader = TemplateReader(stated, [Template(template)])
        if not reader.take(line):
            return None
        reader.finish()
    except (Unreadable, InputError):
        return None
    return stated


def _widest(template: str, lines: Sequence[str], query: Query) -> str:
    """The template, or its end alone if that fits more lines: a prompt stands only before the first."""
    first_placeholder = re.search(r"\{\w", template)
    start = template[: first_placeholder.start()] if first_placeholder else ""
    ends = ["{}" + template[colon.end() :] for colon in re.finditer(r"[:?>] (?=[^\W\d])", start)]

    def lines_read(candidate: str) -> int:
        return len([line for line in lines[:_LINES_TRIED] if _stated_by(candidate, line, query) is not None])

    return max([template, *ends], key=lines_read) if ends else template


def _suggested_template(line: str, lines: Sequence[str], query: Query) -> str:
    """A template that reads the line; empty if none does."""
    text = tidy(without_prompt(line).rest or line)
    if len(text) > _LONGEST_LINE:
        # So long a line can only be a list of solutions, which runs from its first number to its end.
        lists = _lists(text[:_LONGEST_LINE])
        if not lists:
            return ""
        candidate = _literal(text[: lists[0].start]) + "{solution}"
        return candidate if _stated_by(candidate, line, query) else ""
    for candidate in _candidates(text, query):
        if _stated_by(candidate, line, query) is not None:
            return _widest(candidate, lines, query)
    return ""


def _template_for_coins(refused: str, lines: Sequence[str], query: Query) -> str:
    """A template for another line that ends in a list of coins, and is no echo of them all; empty if there is none."""
    coefficients = list(query.instance.coefficients)
    for line in lines[:_LINES_TRIED]:
        text = tidy(without_prompt(line).rest)[:_LONGEST_LINE]
        lists = _lists(text)
        if line != refused and lists:
            coins = _integers_in(text, lists[-1])
            if set(coins) <= set(coefficients) and coins != coefficients:
                return _template(text, [lists[-1]])
    return ""


def _may_list_coins(line: str, query: Query) -> bool:
    """Whether some run of its numbers is two or more coins that add up to n."""
    for run in re.findall(r"[0-9]{1,1000}(?:[\s,;+]++[0-9]{1,1000})++", line):
        if looks_like_coins([int(digits) for digits in re.findall("[0-9]{1,1000}", run)], query.instance):
            return True
    return False


def _pattern_to_ignore(line: str, lines: Sequence[str]) -> str:
    """A space and a pattern to paste, if the line has words to know it by and is not the whole output."""
    if len(lines) < 2 or len(line) > _LONGEST_LITERAL or not re.search(r"[^\W\d]", line):
        return ""
    pattern = ".*".join(re.escape(part).replace("\\ ", " ") for part in _CHANGING.split(line))
    return " " + shlex.quote(rf"^\s*{pattern}\s*$")


def _reads_all(templates: Sequence[str], lines: Sequence[str], query: Query) -> bool:
    """Whether the templates read the output without a contradiction. Of a long one, both ends are tried."""
    try:
        reader = TemplateReader(Statements(query), list(map(Template, templates)))
        reader.read([*lines[:_LINES_TRIED], *lines[_LINES_TRIED:][-_LINES_TRIED:]])
    except Unreadable:
        return False
    return True


def _step_to_read(refused: str, lines: Sequence[str], query: Query, given: Sequence[str], flags: str) -> str:
    """Advice on the refused line; or on the last, if a table that the program prints first is in the way."""
    step = ""
    for line in dict.fromkeys([refused, *lines[-1:]]):
        if not (suggested := _suggested_template(line, lines, query)):
            return step
        if not _reads_all([suggested], lines, query):
            labelled = "answer: {count}" if query.question.kind == "all" else "answer: {answer}"
            step = f"if only one such line is the answer, print 'answer: ' before it and use only --read '{labelled}'"
            continue
        meaning = _MEANINGS.get(suggested[suggested.rfind("{") :], "holds the answer")
        would_ignore_coins = query.question.coin_lists and "{solution}" not in suggested
        if would_ignore_coins and (of_coins := _template_for_coins(line, lines, query)):
            flags += f" {shlex.quote(of_coins)} --read"
        verb = "add" if _reads_all([*given, suggested], lines, query) else "use only"
        return f"if {'it' if line == refused else 'the last line'} {meaning}, {verb} {flags} {shlex.quote(suggested)}"
    return step


def advice(refusal: Refusal, lines: Sequence[str], query: Query, given: Sequence[str] = ()) -> str:
    """What the user can do about a refusal. `lines` is the whole output, and `given` the values of `--read`.

    >>> from solvers.instance import Instance
    >>> print(advice(Refusal("Case 1: 2", "…"), ["Case 1: 2"], Query(Instance(6, 9, 20, 50), 9)))
    if it holds the answer, add --read 'Case {}: {count}'
    """
    line = refusal.line[:_LONGEST_LINE]
    question = query.question
    if question.kind == "all" and word_says(without_prompt(line).rest) is not None:
        steps = ["if it says whether there is a solution, add --question solvable"]
    elif not question.coin_lists and _may_list_coins(line, query) and not any(_true_solutions(tidy(line), query)):
        as_coins = replace(query, question=replace(question, coin_lists=True))
        steps = [COIN_LISTS_ADVICE, _step_to_read(refusal.line, lines, as_coins, given, "--coin-lists --read")]
    else:
        steps = [_step_to_read(refusal.line, lines, query, given, "--read")]
    if refusal.may_be_noise:
        steps.append(f"if it is no part of the answer, leave it out with --ignore{_pattern_to_ignore(line, lines)}")
    return "; ".join(filter(None, steps))
