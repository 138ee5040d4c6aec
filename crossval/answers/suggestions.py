"""The `--read` that a refusal suggests: a template that would read the line that could not be read."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from crossval.answers.echoes import without_prompt
from crossval.answers.measurements import cut_measurements
from crossval.answers.numerals import GROUPED, NUMERAL
from crossval.answers.output_lines import Refusal
from crossval.answers.query import Query
from crossval.answers.read_flag import tidy
from crossval.answers.statements import COIN_LISTS_ADVICE, Statements, Unreadable, looks_like_coins
from crossval.answers.template_reader import TemplateReader
from crossval.answers.yes_or_no import negates, word_says
from crossval.assumptions import ASSUMPTIONS
from solvers.instance import InputError

_LONGEST_LINE = 1000
"""A template is made from so much of a line. A longer one is a list of solutions, which runs on to its end."""
_MOST_NUMBERS = 12
"""Among so many, each choice of k is tried as a solution."""
_LINES_TRIED = 50
_MEANINGS = {"{no}": "says that there is no solution", "{yes}": "says that there is a solution"}

_ITEMS = r"-?[0-9](?:[-0-9\s,;+()\[\]{}]*[0-9])?"  # from the first digit to the last
_LIST = re.compile(rf"(?:[(\[{{]\s*+)*+{_ITEMS}(?:\s*[)\]}}])*")  # [(2, 2, 1), (5, 0, 1)], or 6+9+20
_DATA = r"(?<![A-Za-z])-?[0-9](?:[-0-9\s,.;+]*[0-9])?"  # what changes with the instance: 50, or 6, 9, 20
_UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\ufffd]+"
_CHANGING = re.compile(f"{_DATA}|{_UNPRINTABLE}")
_INDEXED_NAME = re.compile(r"(?<![A-Za-z])[A-Za-z]_?(?P<index>[0-9]++) ?[=:]")  # x1 =
_NAME_BEFORE = re.compile(r"""(?<!\w)([A-Za-z]_?[0-9]*)["']?\s*(?:=|:|->|is)?\s*$""")  # "z":
_LAST_WORD = re.compile(r"[\d:=>?]\s*+([^\W\d]++)\W*+$")  # of "Case 1: YES", but not of "No change possible"


def _literal(text: str) -> str:
    """A template for text that holds no answer."""
    return "{}".join(part.replace("{", "{{").replace("}", "}}") for part in _CHANGING.split(text))


def _template(line: str, names: Sequence[str], spans: Sequence[tuple[int, int]]) -> str:
    """A template for the line, with a placeholder of each name at its span."""
    template, position = "", 0
    for name, (start, end) in zip(names, spans, strict=True):
        template += _literal(line[position:start]) + f"{{{name}}}"
        position = end
    return template + _literal(line[position:])


def _stated_by(templates: Sequence[str], lines: Sequence[str], query: Query) -> Statements | None:
    """What the templates make of the lines; None if they read none, or refuse. Of many lines, both ends are tried."""
    try:
        reader = TemplateReader(Statements(query), templates)
        reader.read([*lines[:_LINES_TRIED], *lines[_LINES_TRIED:][-_LINES_TRIED:]])
        stated = reader.finish().stated
    except (Unreadable, InputError):
        return None
    return None if stated.is_silent else stated


def _integers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"-?[0-9]+", text)]


def _numbers(line: str) -> list[re.Match[str]]:
    """The numbers of a line that are neither a measurement nor the index of a name, as in `x1 = 2`."""
    remaining = set(NUMERAL.findall(cut_measurements(line)))
    indexes = {name.start("index") for name in _INDEXED_NAME.finditer(line)}
    return [found for found in NUMERAL.finditer(line) if found[0] in remaining and found.start() not in indexes]


def _as_unknowns(line: str, numbers: Sequence[re.Match[str]], query: Query) -> str:
    """A template with the numbers as the unknowns: by the names that stand before them, or else in order."""
    before = [_NAME_BEFORE.search(line[: number.start()]) for number in numbers]
    names = [found[1] for found in before if found]
    return _template(line, names if query.order_of(names) else query.names, [number.span() for number in numbers])


def _true_solutions(line: str, query: Query) -> Iterator[str]:
    """The templates under which the line holds solutions of the equation."""
    instance, numbers = query.instance, _numbers(line)
    templates = [_template(line, ["solution"], [found.span()]) for found in _LIST.finditer(line)][::-1]
    if len(numbers) <= max(_MOST_NUMBERS, instance.k) and not query.question.coin_lists:
        for chosen in reversed(list(combinations(numbers, instance.k))):
            values = tuple(int(number[0]) for number in chosen if number[0].isdecimal())
            if len(numbers) <= instance.k + 1 or instance.solved_by(values):  # a template is slow to try
                templates.append(_as_unknowns(line, chosen, query))
    for template in templates:
        stated = _stated_by([template], [line], query)
        if stated and stated.solutions and all(map(instance.solved_by, stated.solutions)):
            yield template


def _candidates(line: str, query: Query) -> Iterator[str]:
    """Templates for the line, the likeliest first. The user, who knows what it means, is only ever shown one."""
    instance, question = query.instance, query.question
    numbers, lists = _numbers(line), list(_LIST.finditer(line))
    numerals, n, echoes = [number[0] for number in numbers], str(instance.n), list(map(str, instance))
    name_of_a_number = "count" if question.kind == "all" else "answer"
    # For a line that means yes or no as a whole. With {n}, no "not" can hide in a {}.
    sentence = "{n}".join(map(_literal, re.split(rf"(?<![0-9.-]){n}(?![.,]?[0-9])", line)))

    if set(numerals) <= {n} or Counter(numerals) == Counter(echoes):
        if not ASSUMPTIONS["solvable"].holds(instance):
            yield sentence + "{no}"
        if question.kind == "solvable":
            yield sentence + ("{no}" if negates(line) else "{yes}")
    yield from _true_solutions(line, query)
    if question.kind != "all" and (word := _LAST_WORD.search(line)) and word_says(word[1]) is not None:
        yield _template(line, ["answer"], [word.span(1)])
    if question.coin_lists:
        for found in reversed(lists):
            if len(_integers(found[0])) > 1:
                yield _template(line, ["solution"], [found.span()])
        if instance.n == 0 and line.endswith((":", "=")):
            yield _literal(line) + "{solution}"
    elif len(lists) == 1 and GROUPED.fullmatch(lists[0][0]):  # 4 629 815
        yield _template(line, [name_of_a_number], [lists[0].span()])
    elif len(numbers) == instance.k and n not in numerals:
        yield _as_unknowns(line, numbers, query)
    # The last number is the likeliest, unless it may be an echo.
    last_first = reversed(numbers or list(NUMERAL.finditer(line)))
    for number in sorted(last_first, key=lambda number: (number[0] == n, number[0] in echoes))[:_MOST_NUMBERS]:
        yield _template(line, [name_of_a_number], [number.span()])
    yield sentence + "{no}"
    yield _literal(line) + "{no}"


def _suggested_template(line: str, lines: Sequence[str], query: Query) -> str:
    """A template that reads the line; empty if none does."""
    text = tidy(without_prompt(line).rest or line)
    if len(text) > _LONGEST_LINE and (found := _LIST.search(text, 0, _LONGEST_LINE)):
        candidates = iter([_literal(text[: found.start()]) + "{solution}"])
    else:
        candidates = _candidates(text[:_LONGEST_LINE], query)
    template = next((candidate for candidate in candidates if _stated_by([candidate], [line], query)), "")

    def lines_read(candidate: str) -> int:
        return len([other for other in lines[:_LINES_TRIED] if _stated_by([candidate], [other], query)])

    # Its end alone may fit more lines, since a prompt stands only before the first.
    start, *_ = re.split(r"\{\w", template)
    ends = ["{}" + template[colon.end() :] for colon in re.finditer(r"[:?>] (?=[^\W\d])", start)]
    return max([template, *ends], key=lines_read) if ends else template


def _template_for_coins(refused: str, lines: Sequence[str], query: Query) -> str:
    """A template for another line that ends in a list of coins, and is no echo of them all; empty if there is none."""
    coefficients = list(query.instance.coefficients)
    for line in lines[:_LINES_TRIED]:
        text = tidy(without_prompt(line).rest)[:_LONGEST_LINE]
        lists = list(_LIST.finditer(text))
        if line != refused and lists:
            coins = _integers(lists[-1][0])
            if set(coins) <= set(coefficients) and coins != coefficients:
                return _template(text, ["solution"], [lists[-1].span()])
    return ""


def _step_to_read(refused: str, lines: Sequence[str], query: Query, given: Sequence[str], flags: str) -> str:
    """Advice on the refused line; or on the last, if a table that the program prints first is in the way."""
    for line in dict.fromkeys([refused, *lines[-1:]]):
        suggested = _suggested_template(line, lines, query)
        if not _stated_by([suggested], lines, query):
            continue
        meaning = _MEANINGS.get(suggested[suggested.rfind("{") :], "holds the answer")
        would_ignore_coins = query.question.coin_lists and "{solution}" not in suggested
        if would_ignore_coins and (of_coins := _template_for_coins(line, lines, query)):
            flags += f" {shlex.quote(of_coins)} --read"
        verb = "add" if _stated_by([*given, suggested], lines, query) else "use only"
        return f"if {'it' if line == refused else 'the last line'} {meaning}, {verb} {flags} {shlex.quote(suggested)}"
    labelled = "answer: {count}" if query.question.kind == "all" else "answer: {answer}"
    return f"if only one such line is the answer, print 'answer: ' before it and use only --read '{labelled}'"


def _may_list_coins(line: str, query: Query) -> bool:
    """Whether some run of its numbers is two or more coins that add up to n, and none is a solution as it stands."""
    runs = map(_integers, re.findall(r"[0-9]++(?:[\s,;+]++[0-9]++)++", line))
    return any(looks_like_coins(run, query.instance) for run in runs) and not any(_true_solutions(tidy(line), query))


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
    elif not question.coin_lists and _may_list_coins(line, query):
        as_coins = replace(query, question=replace(question, coin_lists=True))
        steps = [COIN_LISTS_ADVICE, _step_to_read(refusal.line, lines, as_coins, given, "--coin-lists --read")]
    else:
        steps = [_step_to_read(refusal.line, lines, query, given, "--read")]
    if refusal.may_be_noise and len(lines) > 1:
        pattern = ".*".join(re.escape(part).replace("\\ ", " ") for part in _CHANGING.split(line))
        to_paste = shlex.quote(rf"^\s*{pattern}\s*$") if len(line) <= 100 and re.search(r"[^\W\d]", line) else "REGEX"
        steps.append(f"if it is no part of the answer, leave it out with --ignore {to_paste}")
    return "; ".join(steps)
