"""Propose `--read` templates for a program's output that the parser refused.

These are only candidates. The user sees a template only if the output, parsed with it, gives the certified answer or
some true solutions.
"""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

from crossval.answers.echoes import without_prompt
from crossval.answers.measurements import cut_measurements
from crossval.answers.numerals import GROUPED, NUMERAL
from crossval.answers.output_lines import Refusal
from crossval.answers.query import Query
from crossval.answers.read_flag import tidy
from crossval.answers.statements import Statements, Unreadable
from crossval.answers.template_reader import TemplateReader
from crossval.answers.yes_or_no import may_give_up, negates, reports_failure, word_says
from solvers.instance import InputError

_LONGEST_LINE = 1000
"""The number of characters at the start of an output line from which a template is built.

A longer line is assumed to be a list of solutions that continues to the end of the line.
"""
_MOST_NUMBERS = 12
"""The maximum number of numbers on one output line that are tried one by one when crossval builds a `--read` template.

The limit keeps the search fast, because crossval tries every subset of the numbers that could be a solution. A line
with more numbers is still tried as a list, with `{solution}`. The limit also applies to the numbers that are tried as
the count.
"""
_LINES_TRIED = 50
_GENERAL_ADVICE = "if one line holds the answer, give that line a distinct label and describe it with --read"
_MEANINGS = {"{no}": "says that there is no solution", "{yes}": "says that there is a solution"}

_ITEMS = r"-?[0-9](?:[-0-9\s,;+()\[\]{}]*[0-9])?"  # from the first digit to the last
_LIST = re.compile(rf"(?:[(\[{{]\s*+)*+{_ITEMS}(?:\s*[)\]}}])*")  # [(2, 2, 1), (5, 0, 1)], or 6+9+20
_DATA = r"(?<![A-Za-z])-?[0-9](?:[-0-9\s,.;+]*[0-9])?"  # what changes with the instance: 50, or 6, 9, 20
_UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\ufffd]+"
_CHANGING = re.compile(f"{_DATA}|{_UNPRINTABLE}")
_INDEXED_NAME = re.compile(r"(?<![A-Za-z])[A-Za-z]_?(?P<index>[0-9]++) ?[=:]")  # x1 =
_NAME_BEFORE = re.compile(r"""(?<!\w)([A-Za-z]_?[0-9]*)["']?\s*(?:=|:|->|is)?\s*$""")  # "z":
_LAST_WORD = re.compile(r"[\d:=>?]\s*+([^\W\d]++)\W*+$")  # of "Case 1: YES", but not of "No change possible"


class Proposal(NamedTuple):
    """One suggestion of flags that might make a refused output parse.

    `advice` is the text to show, such as `if it holds the answer, add --read 'Case {}:
    {count}'`. `templates` and `query` are the parser's settings if the user follows that advice, so that crossval can
    test it first.
    """

    advice: str
    templates: Sequence[str]
    query: Query


def _literal(text: str) -> str:
    """Convert output `text` that contains no answer into a piece of a template.

    Braces are escaped. Numbers and unprintable characters become the wildcard `{}`, so `Case 12:` becomes `Case {}:`.
    """
    return "{}".join(part.replace("{", "{{").replace("}", "}}") for part in _CHANGING.split(text))


def _template(line: str, names: Sequence[str], spans: Sequence[tuple[int, int]]) -> str:
    """Return a template for `line` in which each (start, end) range in `spans` becomes a placeholder from `names`.

    Other numbers become the wildcard `{}`. For example, `Case 1: 2` may become `Case {}: {count}`.
    """
    template, position = "", 0
    for name, (start, end) in zip(names, spans, strict=True):
        template += _literal(line[position:start]) + f"{{{name}}}"
        position = end
    return template + _literal(line[position:])


def _stated_by(templates: Sequence[str], lines: Sequence[str], query: Query) -> Statements | None:
    """Parse `lines` with `templates` and return what they state, or None if they state nothing or are refused.

    Of a long output, only the first and the last `_LINES_TRIED` lines are parsed.
    """
    try:
        reader = TemplateReader(Statements(query), templates)
        reader.read([*lines[:_LINES_TRIED], *lines[_LINES_TRIED:][-_LINES_TRIED:]])
        stated = reader.finish().stated
    except (Unreadable, InputError):
        return None
    return None if stated.is_silent else stated


def _numbers(line: str) -> list[re.Match[str]]:
    """Return the numbers in `line`, except for measurements such as `0.1 s` and indexes such as the 1 in `x1 = 2`."""
    remaining = set(NUMERAL.findall(cut_measurements(line)))
    indexes = {name.start("index") for name in _INDEXED_NAME.finditer(line)}
    return [found for found in NUMERAL.finditer(line) if found[0] in remaining and found.start() not in indexes]


def _as_unknowns(line: str, numbers: Sequence[re.Match[str]], query: Query) -> str:
    """Return a template for `line` in which each of `numbers` becomes the placeholder of one unknown, such as `{x}`.

    If the line names each unknown before its number, as in `z is 1`, those names are used. Otherwise the numbers are
    assigned to the unknowns from left to right.
    """
    before = [_NAME_BEFORE.search(line[: number.start()]) for number in numbers]
    names = [found[1] for found in before if found]
    return _template(line, names if query.order_of(names) else query.names, [number.span() for number in numbers])


def _true_solutions(line: str, query: Query) -> Iterator[str]:
    """Yield `--read` templates that extract correct solutions from the output line `line`.

    A template is yielded only if it extracts at least one solution, and all that it extracts solve the equation.
    """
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
    """Yield candidate `--read` templates for the output line `line`, the most plausible first."""
    instance, question = query.instance, query.question
    numbers, lists = _numbers(line), list(_LIST.finditer(line))
    numerals, n, echoes = [number[0] for number in numbers], str(instance.n), list(map(str, instance))
    name_of_a_number = "count" if question.kind == "all" else "answer"
    # The template for a line that means yes or no as a whole. It uses {n}, because {} could also match a "not".
    sentence = "{n}".join(map(_literal, re.split(rf"(?<![0-9.-]){n}(?![.,]?[0-9])", line)))

    only_echoes = set(numerals) <= {n} or Counter(numerals) == Counter(echoes)
    if only_echoes and question.kind == "solvable" and not negates(line):
        yield sentence + "{yes}"
    if only_echoes or negates(line):
        yield sentence + "{no}"
    if as_solutions := list(_true_solutions(line, query)):
        yield from as_solutions
        if not question.coin_lists:  # the numbers are coordinates, so none of them is the count
            return
    if question.kind != "all" and (word := _LAST_WORD.search(line)) and word_says(word[1]) is not None:
        yield _template(line, ["answer"], [word.span(1)])
    if question.coin_lists and instance.n == 0 and line.endswith((":", "=")):
        yield _literal(line) + "{solution}"
    if len(lists) == 1 and GROUPED.fullmatch(lists[0][0]):  # 4 629 815
        yield _template(line, [name_of_a_number], [lists[0].span()])
    # The last number is the likeliest, unless it may be an echo.
    last_first = reversed(numbers or list(NUMERAL.finditer(line)))
    for number in sorted(last_first, key=lambda number: (number[0] == n, number[0] in echoes))[:_MOST_NUMBERS]:
        yield _template(line, [name_of_a_number], [number.span()])


def _templates_for(line: str, lines: Sequence[str], query: Query) -> Iterator[str]:
    """Yield the templates that parse `line` and also work on the whole output `lines`, the most plausible first.

    Nothing is yielded for a line that reports a failure, such as `Error 2`.
    """
    text = tidy(without_prompt(line).rest or line)
    if reports_failure(cut_measurements(text[:_LONGEST_LINE])):
        return
    if len(text) > _LONGEST_LINE and (found := _LIST.search(text, 0, _LONGEST_LINE)):
        candidates = [_literal(text[: found.start()]) + "{solution}"]
    else:
        candidates = list(dict.fromkeys(_candidates(text[:_LONGEST_LINE], query)))

    def lines_read(candidate: str) -> int:
        return len([other for other in lines[:_LINES_TRIED] if _stated_by([candidate], [other], query)])

    for template in candidates:
        if _stated_by([template], [line], query) and _stated_by([template], lines, query):
            # The end of the template may match more lines, because only the first line has a prompt before it.
            start, *_ = re.split(r"\{\w", template)
            ends = ["{}" + template[colon.end() :] for colon in re.finditer(r"[:?>] (?=[^\W\d])", start)]
            yield max([template, *ends], key=lines_read) if ends else template


def _template_for_coins(refused: str, lines: Sequence[str], query: Query) -> str:
    """Find a line such as `Coins: 6 6 20` in the output `lines`, and return a template such as `Coins: {solution}`.

    The line `refused` is skipped. Return "" if no other line lists coins.
    """
    coefficients = list(query.instance.coefficients)
    for line in lines[:_LINES_TRIED]:
        text = tidy(without_prompt(line).rest)[:_LONGEST_LINE]
        lists = list(_LIST.finditer(text))
        if line != refused and lists:
            coins = [int(digits) for digits in re.findall(r"-?[0-9]+", lists[-1][0])]
            # Each coin must be a coefficient. A list of exactly the coefficients may just repeat the input.
            if set(coins) <= set(coefficients) and coins != coefficients:
                return _template(text, ["solution"], [lists[-1].span()])
    return ""


def proposals(refusal: Refusal, lines: Sequence[str], query: Query, given: Sequence[str] = ()) -> Iterator[Proposal]:
    """Yield suggestions of `--read` templates that could parse the line that `refusal` rejected.

    Templates for the last line are suggested too, because the rejected line may belong to a table that the program
    prints before its answer. `lines` is the whole output, and `given` has the templates that the user already passed.

    >>> from solvers.instance import Instance
    >>> print(next(proposals(Refusal("Case 1: 2", "…"), ["Case 1: 2"], Query(Instance(6, 9, 20, 50), 9))).advice)
    if it holds the answer, add --read 'Case {}: {count}'
    """
    # If the instance has no solution, {no} makes any line a right answer, even a line that reports a failure.
    may_mean_none = not any("{count" in text for text in given) and not any(map(may_give_up, lines[-_LINES_TRIED:]))
    # A lone n may be an echo, so it is not offered as a list of one coin.
    variants = [query]
    if not query.question.coin_lists and query.instance.n not in (0, *query.instance.coefficients):
        variants.append(replace(query, question=replace(query.question, coin_lists=True)))
    for variant, line in product(variants, dict.fromkeys([refusal.line, lines[-1]])):
        for template in _templates_for(line, lines, variant):
            if (template.endswith("{no}") and not may_mean_none) or (variant != query and "{solution}" not in template):
                continue
            new = [template]
            would_ignore_coins = query.question.coin_lists and "{solution}" not in template
            if would_ignore_coins and (of_coins := _template_for_coins(line, lines, query)):
                new.insert(0, of_coins)
            meaning = _MEANINGS.get(template[template.rfind("{") :], "holds the answer")
            condition = f"if {'it' if line == refusal.line else 'the last line'} {meaning}"
            flags = [] if variant == query else ["--coin-lists"]
            flags += [f"--read {shlex.quote(text)}" for text in new]
            yield Proposal(f"{condition}, add {' '.join(flags)}", [*given, *new], variant)
            if given:
                yield Proposal(f"{condition}, use only {' '.join(flags)}", new, variant)


def explained(refusal: Refusal, lines: Sequence[str], advice: str = _GENERAL_ADVICE) -> str:
    """Return the message of `refusal`, followed by `advice` on how to make the output `lines` parse.

    If the refused line may be unrelated to the answer, and is not the only line, the message also suggests `--ignore`.
    """
    line, steps = refusal.line[:_LONGEST_LINE], [str(refusal), advice]
    if refusal.may_be_noise and len(lines) > 1:
        pattern = ".*".join(re.escape(part).replace("\\ ", " ") for part in _CHANGING.split(line))
        to_paste = shlex.quote(rf"^\s*{pattern}\s*$") if len(line) <= 100 and re.search(r"[^\W\d]", line) else "REGEX"
        steps.append(f"if it is not part of the answer, leave it out with --ignore {to_paste}")
    return "; ".join(steps)
